package eigen

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lamina/lamina/fem/internal/sparse"
	"gonum.org/v1/gonum/mat"
)

// uncoupled returns a diagonal matrix.
func uncoupled(values []float64) *sparse.Matrix {
	a := sparse.NewMatrix(sparse.NewPattern(slices.Repeat([]int32{1}, len(values)), slices.Values([][]int32{})))
	copy(a.Values, values)
	return a
}

// Many copies of one part, equal but for the rounding of their coordinates, put a crowd at each eigenvalue.
func TestCrowds(t *testing.T) {
	for seed := range uint64(*seeds / 4) {
		for _, c := range []struct {
			copies int
			spread float64
		}{{400, 0}, {100, 1e-7}, {600, 1e-6}, {300, 1e-5}} {
			t.Run(fmt.Sprint(c, seed), func(t *testing.T) {
				r, values := rand.New(rand.NewPCG(seed, 1)), []float64{0.3, 0.5}
				for i := range 2 * c.copies {
					values = append(values, float64(1+i/c.copies)*(1+c.spread*r.Float64()))
				}
				k, m, g := uncoupled(values), uncoupled(slices.Repeat([]float64{1}, len(values))), uncoupled(slices.Repeat([]float64{-1}, len(values)))
				slices.Sort(values)
				solver, count := factored(t, k), 3+r.IntN(15)
				result, err := Buckling(t.Context(), solver, k, g, count)
				if err != nil {
					t.Fatal(err)
				}
				checkValues(t, result.Modes, values[:count], crowd, 0)
				modes, err := Vibration(t.Context(), solver, k, m, Request{Count: count})
				if err != nil {
					t.Fatal(err)
				}
				checkValues(t, modes, values[:count], crowd, 0)
				if c.spread == 0 && solver.solves > c.copies/4 {
					t.Errorf("%d solves: it found the whole crowd", solver.solves)
				}
			})
		}
	}
}

// Springs and stresses of 0 and ±1 give a singular G, exact repeats, and pivots that cancel exactly at a large shift.
// Gonum's dense solver gives the factors.
func TestAllFactorsOfIntegerLattices(t *testing.T) {
	for seed := range uint64(*seeds * 25) {
		r := rand.New(rand.NewPCG(seed, 9))
		n, stride := 40+r.Int32N(30), 2+r.Int32N(7)
		var links [][]int32
		for i := int32(1); i < n; i++ {
			links = append(links, []int32{i - 1, i})
			if i >= stride {
				links = append(links, []int32{i - stride, i})
			}
		}
		pattern := sparse.NewPattern(slices.Repeat([]int32{1}, int(n)), slices.Values(links))
		k, g := sparse.NewMatrix(pattern), sparse.NewMatrix(pattern)
		k.Add([]int32{0}, []float64{1}, 1)
		for _, link := range links {
			stress := float64(r.IntN(3) - 1)
			k.Add(link, []float64{1, -1, -1, 1}, 2)
			g.Add(link, []float64{stress, -stress, -stress, stress}, 2)
		}
		result, err := Buckling(t.Context(), factored(t, k), k, g, int(n))
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		checkValues(t, result.Modes, denseFactors(t, k, g), 1e-6, 0)
	}
}

func full(a *sparse.Matrix) *mat.SymDense {
	s := mat.NewSymDense(a.Equations(), nil)
	for e := range a.Entries() {
		s.SetSym(e.Row, e.Column, e.Value)
	}
	return s
}

// denseFactors returns the finite buckling factors, in the order of Result.Modes, from the eigenvalues of L⁻¹G L⁻ᵀ.
func denseFactors(t *testing.T, k, g *sparse.Matrix) []float64 {
	var cholesky mat.Cholesky
	var l mat.TriDense
	var reduced mat.Dense
	var decomposition mat.EigenSym
	if !cholesky.Factorize(full(k)) {
		t.Fatal("K is not positive definite")
	}
	cholesky.LTo(&l)
	if err := l.InverseTri(&l); err != nil {
		t.Fatal(err)
	}
	reduced.Product(&l, full(g), l.T())
	decomposition.Factorize(mat.NewSymDense(k.Equations(), reduced.RawMatrix().Data), false)
	var positive, negative []float64
	for _, theta := range decomposition.Values(nil) {
		switch {
		case math.Abs(theta) < 1e-10:
		case theta < 0:
			positive = append(positive, -1/theta)
		default:
			negative = slices.Insert(negative, 0, -1/theta)
		}
	}
	return append(positive, negative...)
}
