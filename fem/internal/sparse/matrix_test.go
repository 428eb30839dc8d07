package sparse

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestNewPattern(t *testing.T) {
	sizes, cliques := []int32{2, 0, 1, 3, 1}, [][]int32{{3, 1, 0, 3}, {}, {2, 3}, {0, 3}}
	got := NewPattern(sizes, slices.Values(cliques))
	want := &Pattern{First: []int32{0, 2, 2, 3, 6, 7}, Start: []int{0, 1, 1, 2, 4, 4}, Neighbours: []int32{3, 3, 0, 2}}
	if !got.Equal(want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if got.Equal(nil) || got.Equal(NewPattern(sizes, slices.Values(cliques[:2]))) {
		t.Error("different patterns are equal")
	}
}

func TestMatrixAgainstFullOne(t *testing.T) {
	for seed := range uint64(50) {
		r := rand.New(rand.NewPCG(seed, 8))
		a, full := tangle(r, 1+r.IntN(30)).both(r, 3)
		n := len(full)

		x := randomVector(r, 3*n)
		got, want := randomVector(r, 3*n), make([]float64, 3*n)
		for i := range want {
			for j, v := range full[i%n] {
				want[i] += v * x[i/n*n+j]
			}
		}
		a.MulVec(got, x)
		if !(distance(got, want) < 1e-12) {
			t.Fatalf("seed %d: MulVec is out by %g", seed, distance(got, want))
		}

		a.Diagonal(got)
		for i := range full {
			if got[i] != full[i][i] {
				t.Fatalf("seed %d: diagonal entry %d is %g, want %g", seed, i, got[i], full[i][i])
			}
		}

		twice := NewMatrix(a.Pattern)
		twice.Combine(4, a, -2, a)
		for e := range twice.Entries() {
			full[e.Row][e.Column] -= e.Value / 2
		}
		for i, row := range full {
			if distance(row[:i+1], make([]float64, n)) != 0 {
				t.Fatalf("seed %d: the entries of row %d are wrong", seed, i)
			}
		}

		a.Zero()
		if distance(a.Values, make([]float64, len(a.Values))) != 0 {
			t.Fatal("Zero left entries")
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space") }

func TestWriteMatrixMarket(t *testing.T) {
	a := NewMatrix(NewPattern([]int32{2, 1, 1}, slices.Values([][]int32{{0, 2}})))
	a.Add([]int32{2, 0}, []float64{6, 4, 5, 4, 1.0 / 3, 2, 5, 2, -3e-300}, 3)
	const want = `%%MatrixMarket matrix coordinate real symmetric
4 4 7
1 1 0.3333333333333333
2 1 2
4 1 4
2 2 -3e-300
4 2 5
3 3 0
4 4 6
`
	var got strings.Builder
	if err := a.WriteMatrixMarket(&got); err != nil || got.String() != want {
		t.Errorf("got %v and\n%s", err, &got)
	}
	if grid(20, 5).assemble(rand.New(rand.NewPCG(9, 9)), 0, nil).WriteMatrixMarket(fullDisk{}) == nil {
		t.Error("a failed write was not reported")
	}
}

func BenchmarkMatrix(b *testing.B) {
	p := grid(100, 5)
	a := p.assemble(rand.New(rand.NewPCG(9, 9)), 0, nil)
	k, x, y := make([]float64, 20*20), make([]float64, a.Equations()), make([]float64, a.Equations())
	b.Run("pattern", func(b *testing.B) {
		for b.Loop() {
			NewPattern(p.sizes, slices.Values(p.cliques))
		}
	})
	b.Run("assemble", func(b *testing.B) {
		for b.Loop() {
			for _, clique := range p.cliques {
				a.Add(clique, k, 20)
			}
		}
	})
	b.Run("multiply", func(b *testing.B) {
		for b.Loop() {
			a.MulVec(y, x)
		}
	})
}

// Condensing the inner unknowns of a very thin element leaves its matrix unsymmetric from the sixth digit on.
func TestProductAndFactorAgreeOnSkewedBlocks(t *testing.T) {
	a := NewMatrix(NewPattern([]int32{2}, slices.Values([][]int32{})))
	a.Add([]int32{0}, []float64{2, 1, 1.001, 3}, 2)
	s, _, _ := factored(t, a, 1, defaultGrain)
	x, b := []float64{5, 7}, make([]float64, 2)
	a.MulVec(b, x)
	if d := distance(solved(t, s, b), x); !(d < 1e-14) {
		t.Errorf("out by %g", d)
	}
}
