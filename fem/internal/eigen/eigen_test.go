package eigen

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/lamina/lamina/fem/internal/sparse"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

var seeds = flag.Int("seeds", 4, "random pencils of each kind")

// spectra are the awkward kinds: each gives 1/λᵢ for i from 0 to n, where 0 is an infinite eigenvalue.
var spectra = map[string]func(r *rand.Rand, i, n int) float64{
	"plain":      func(r *rand.Rand, i, _ int) float64 { return 1 / math.Pow(float64(i)+1+r.Float64(), 2) },
	"repeated":   func(_ *rand.Rand, i, _ int) float64 { return 1 / float64(1+i/11) },
	"all equal":  func(*rand.Rand, int, int) float64 { return 1 },
	"clustered":  func(r *rand.Rand, i, _ int) float64 { return 1 / (1 + 1e-5*float64(i*i)*r.Float64()) },
	"near twins": func(r *rand.Rand, i, _ int) float64 { return 1 / (float64(1+i/3) + math.Pow(10, -3-7*r.Float64())) },
	"wide":       func(r *rand.Rand, _, _ int) float64 { return math.Pow(10, -6*r.Float64()) },
	"outlier": func(r *rand.Rand, i, _ int) float64 {
		return choose(i == 0, 1, 1e-5/(1+0.01*r.Float64()*float64(i)))
	},
	"low rank": func(r *rand.Rand, i, n int) float64 { return choose(i <= n/10, 1+r.Float64(), 0) },
}

func choose(condition bool, a, b float64) float64 {
	if condition {
		return a
	}
	return b
}

// congruent returns Xᵀ diag(a) X and Xᵀ diag(b) X for a random X whose columns have very different units.
// The eigenvalues of that pencil are aᵢ/bᵢ.
func congruent(r *rand.Rand, a, b []float64) (*sparse.Matrix, *sparse.Matrix) {
	n := len(a)
	x := mat.NewDense(n, n, nil)
	for j := range n {
		unit := math.Pow(10, 6*r.Float64()-3)
		for i := range n {
			x.Set(i, j, unit*(0.3*r.NormFloat64()/math.Sqrt(float64(n))+choose(i == j, 1, 0)))
		}
	}
	sizes, all := slices.Repeat([]int32{1}, n), make([]int32, n)
	for i := range all {
		all[i] = int32(i)
	}
	pattern := sparse.NewPattern(sizes, slices.Values([][]int32{all}))
	build := func(d []float64) *sparse.Matrix {
		var product mat.Dense
		product.Product(x.T(), mat.NewDiagDense(n, d), x)
		m := sparse.NewMatrix(pattern)
		m.Add(all, product.RawMatrix().Data, n)
		return m
	}
	return build(a), build(b)
}

// counter counts the work asked of a solver, and can spoil it.
type counter struct {
	sparse.Solver
	factors, solves int
	spoil           func(call int, p *sparse.Pivots) error
}

func (c *counter) Factor(ctx context.Context, a *sparse.Matrix) (sparse.Pivots, error) {
	c.factors++
	pivots, err := c.Solver.Factor(ctx, a)
	if err == nil && c.spoil != nil {
		err = c.spoil(c.factors, &pivots)
	}
	return pivots, err
}

func (c *counter) Solve(ctx context.Context, x []float64) error {
	c.solves++
	return c.Solver.Solve(ctx, x)
}

func analysed(t testing.TB, k *sparse.Matrix) *counter {
	t.Helper()
	solver := newSolver(2)
	if _, err := solver.Analyse(t.Context(), k.Pattern); err != nil {
		t.Fatal(err)
	}
	return &counter{Solver: solver}
}

func factored(t testing.TB, k *sparse.Matrix) *counter {
	t.Helper()
	c := analysed(t, k)
	if _, err := c.Solver.Factor(t.Context(), k); err != nil {
		t.Fatal(err)
	}
	return c
}

func times(a *sparse.Matrix, x []float64) []float64 {
	y := make([]float64, len(x))
	a.MulVec(y, x)
	return y
}

// checkModes holds modes to the expected values, within a relative 1e-7 of |λ| + floor, and to K x = sign λ B x.
func checkModes(t *testing.T, modes []Mode, want []float64, k, b *sparse.Matrix, sign, floor float64) {
	t.Helper()
	if len(modes) != len(want) {
		t.Fatalf("%d modes, want %d", len(modes), len(want))
	}
	kd, bd := diagonal(k), diagonal(b)
	for i, m := range modes {
		size := math.Abs(want[i]) + floor
		if !(math.Abs(m.Value-want[i]) <= 1e-7*size) {
			t.Fatalf("eigenvalue %d is %.12g, want %.12g", i, m.Value, want[i])
		}
		kx, bx := times(k, m.Vector), times(b, m.Vector)
		var residual, length float64
		for j, x := range m.Vector {
			scale := math.Abs(kd[j]) + size*math.Abs(bd[j])
			residual += math.Pow(kx[j]-sign*m.Value*bx[j], 2) / scale
			length += x * x * scale
		}
		if !(residual <= 1e-10*length) {
			t.Fatalf("mode %d has a relative residual of %.2g", i, math.Sqrt(residual/length))
		}
		for j, other := range modes[:i] {
			own := floats.Dot(other.Vector, times(b, other.Vector)) * floats.Dot(m.Vector, bx)
			if cosine := floats.Dot(other.Vector, bx) / math.Sqrt(math.Abs(own)); !(math.Abs(cosine) < 1e-5) {
				t.Fatalf("modes %d and %d are not orthogonal: %.2g", j, i, cosine)
			}
		}
	}
}

// eachPencil runs a test on random instances of every spectrum, in every variant.
func eachPencil(t *testing.T, variants []string, test func(t *testing.T, r *rand.Rand, variant string, inverse []float64)) {
	for name, spectrum := range spectra {
		for v, variant := range variants {
			for seed := range *seeds {
				t.Run(fmt.Sprint(name, "/", variant, "/", seed), func(t *testing.T) {
					r := rand.New(rand.NewPCG(uint64(seed), uint64(10*len(name)+v)))
					inverse := make([]float64, 1+r.IntN([]int{4, 20, 50, 120}[seed%4]))
					for i := range inverse {
						inverse[i] = spectrum(r, i, len(inverse))
					}
					test(t, r, variant, inverse)
				})
			}
		}
	}
}

func TestVibrationOfKnownSpectra(t *testing.T) {
	eachPencil(t, []string{"held", "free", "unstable", "band"}, func(t *testing.T, r *rand.Rand, variant string, inverse []float64) {
		unit, special := math.Pow(10, 24*r.Float64()-12), 1+r.IntN(13)
		var a, b, want []float64
		for i, mass := range inverse {
			stiffness := 1.0
			if i < special && mass > 0 && i+1 < len(inverse) {
				stiffness = map[string]float64{"held": 1, "band": 1, "free": 0, "unstable": -1}[variant]
			}
			a, b = append(a, stiffness*unit), append(b, mass)
			if mass > 0 {
				want = append(want, stiffness*unit/mass)
			}
		}
		slices.Sort(want)
		request := Request{Count: 1 + r.IntN(24)}
		if variant == "band" {
			request.Min = want[r.IntN(len(want))] * (1 - 1e-4*r.Float64())
			request.Max, request.Count = request.Min*(1+3*r.Float64()), request.Count*r.IntN(2)
			want = slices.DeleteFunc(want, func(v float64) bool { return v < request.Min || v > request.Max })
		}
		if request.Count > 0 {
			want = want[:min(request.Count, len(want))]
		}
		k, m := congruent(r, a, b)
		modes, err := Vibration(t.Context(), analysed(t, k), k, m, request)
		if err != nil {
			t.Fatal(err)
		}
		checkModes(t, modes, want, k, m, 1, unit)
		for i, mode := range modes {
			if mass := floats.Dot(mode.Vector, times(m, mode.Vector)); !(math.Abs(mass-1) <= 1e-8) {
				t.Errorf("mode %d has mass %g", i, mass)
			}
		}
	})
}

func TestBucklingOfKnownSpectra(t *testing.T) {
	variants := []string{"compression", "tension", "shear", "mixed", "mostly tension"}
	eachPencil(t, variants, func(t *testing.T, r *rand.Rand, variant string, inverse []float64) {
		load := math.Pow(10, 14*r.Float64()-6)
		var b, positive, negative []float64
		for i, v := range inverse {
			switch {
			case variant == "tension", variant == "mixed" && r.IntN(2) == 0, variant == "mostly tension" && i%7 != 6:
				v = -v
			case variant == "shear" && i%2 == 1:
				v = -inverse[i-1]
			case variant == "mostly tension":
				v = min(v, max(1e-4*v, 1e-7))
			}
			b = append(b, -v*load)
			if v > 0 {
				positive = append(positive, 1/(v*load))
			} else if v < 0 {
				negative = append(negative, 1/(v*load))
			}
		}
		slices.Sort(positive)
		slices.Sort(negative)
		slices.Reverse(negative)
		count, want := 1+r.IntN(24), slices.Concat(positive, negative)

		k, g := congruent(r, slices.Repeat([]float64{1}, len(b)), b)
		result, err := Buckling(t.Context(), factored(t, k), k, g, count)
		if err != nil {
			t.Fatal(err)
		}
		checkModes(t, result.Modes, want[:min(count, len(want))], k, g, -1, 0)
		reversed := 0.0
		if len(negative) > 0 {
			lead := 1.0 // by how much the reversed load comes first
			if len(positive) > 0 {
				lead += negative[0] / positive[0]
			}
			if lead > 1e-12 && lead < 1e-5 {
				return // a tie, to the precision of the proof
			}
			reversed = choose(lead > 1e-12, negative[0], 0)
		}
		if !(math.Abs(result.Reversed-reversed) <= 1e-7*math.Abs(reversed)) {
			t.Errorf("reversed factor %g, want %g", result.Reversed, reversed)
		}
	})
}

func TestRefusals(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	ones := slices.Repeat([]float64{1}, 30)
	k, zero := congruent(r, ones, make([]float64, 30))
	if _, err := Buckling(t.Context(), factored(t, k), k, zero, 3); !errors.Is(err, ErrNoStress) {
		t.Errorf("no stress: %v", err)
	}
	if _, err := Vibration(t.Context(), analysed(t, k), k, zero, Request{Count: 3}); !errors.Is(err, ErrNoMass) {
		t.Errorf("no mass: %v", err)
	}
	zero.Values[0] = math.NaN()
	if _, err := Buckling(t.Context(), factored(t, k), k, zero, 3); !errors.Is(err, errNotFinite) {
		t.Errorf("NaN: %v", err)
	}

	mass := slices.Concat([]float64{0}, ones[1:])
	for _, first := range []float64{-1, -1e-6} {
		k, b := congruent(r, slices.Concat([]float64{first}, ones[1:]), mass)
		if _, err := Buckling(t.Context(), factored(t, k), k, b, 3); !errors.As(err, new(*IndefiniteError)) {
			t.Errorf("buckling with a stiffness of %g: %v", first, err)
		}
		if _, err := Vibration(t.Context(), analysed(t, k), k, b, Request{Count: 3}); !errors.As(err, new(*IndefiniteError)) {
			t.Errorf("a stiffness of %g without mass: %v", first, err)
		}
	}
}

func TestFaultsOfTheSolver(t *testing.T) {
	k, m, want := membrane(12, 1)
	solver := analysed(t, k)
	solver.spoil = func(call int, _ *sparse.Pivots) error {
		if call == 2 || call == 3 {
			return &sparse.SingularError{}
		}
		return nil
	}
	modes, err := Vibration(t.Context(), solver, k, m, Request{Count: 6})
	if err != nil {
		t.Fatal(err)
	}
	checkModes(t, modes, want[:6], k, m, 1, 0)

	for _, miscount := range []int{-1, 1} {
		solver.spoil = func(_ int, p *sparse.Pivots) error {
			if p.Negative > 1 {
				p.Negative += miscount
			}
			return nil
		}
		if _, err := Vibration(t.Context(), solver, k, m, Request{Count: 6}); !errors.Is(err, ErrUnproven) {
			t.Errorf("with the inertia wrong by %d: %v", miscount, err)
		}
	}

	ctx, cancel := context.WithCancel(t.Context())
	solver.spoil = func(int, *sparse.Pivots) error { cancel(); return nil }
	if _, err := Vibration(ctx, solver, k, m, Request{Count: 6}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	k, m, _ := membrane(30, 3)
	var results [][]Mode
	for _, threads := range []int{1, 3} {
		solver := newSolver(threads)
		if _, err := solver.Analyse(t.Context(), k.Pattern); err != nil {
			t.Fatal(err)
		}
		modes, err := Vibration(t.Context(), solver, k, m, Request{Count: 8})
		if err != nil {
			t.Fatal(err)
		}
		results = append(results, modes)
	}
	if !reflect.DeepEqual(results[0], results[1]) {
		t.Error("the modes differ")
	}
}
