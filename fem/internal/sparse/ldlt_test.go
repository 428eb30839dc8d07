package sparse

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// factored returns a solver that has factored a.
func factored(t testing.TB, a *Matrix, threads int, g grain) (*ldlt, Analysis, Pivots) {
	t.Helper()
	s := NewLDLT(threads, nil).(*ldlt)
	s.grain = g
	t.Cleanup(func() {
		if err := s.Close(); err != nil {
			t.Error(err)
		}
	})
	analysis, err := s.Analyse(t.Context(), a.Pattern)
	if err != nil {
		t.Fatal(err)
	}
	if s.memory != nil {
		t.Fatal("Analyse claimed the factor's memory")
	}
	pivots, err := s.Factor(t.Context(), a)
	if err != nil {
		t.Fatal(err)
	}
	return s, analysis, pivots
}

func solved(t testing.TB, s Solver, b []float64) []float64 {
	t.Helper()
	x := slices.Clone(b)
	if err := s.Solve(t.Context(), x); err != nil {
		t.Fatal(err)
	}
	return x
}

// plainLDLT is the oracle: the textbook factorisation of a full matrix, with its equations in the given order.
func plainLDLT(a [][]float64, order []int) (l [][]float64, d []float64) {
	for i, e := range order {
		row, pivot := make([]float64, i), a[e][e]
		for j := range row {
			row[j] = a[e][order[j]]
			for k := range j {
				row[j] -= row[k] * d[k] * l[j][k]
			}
			row[j] /= d[j]
			pivot -= row[j] * row[j] * d[j]
		}
		l, d = append(l, row), append(d, pivot)
	}
	return l, d
}

// expand returns the solver's order of equations and its L in full.
func (s *ldlt) expand() (order []int, l [][]float64) {
	for _, b := range s.order {
		for e := s.pattern.First[b]; e < s.pattern.First[b+1]; e++ {
			order, l = append(order, int(e)), append(l, make([]float64, len(l)))
		}
	}
	for _, p := range s.panels {
		for i := range int(p.width) {
			copy(l[int(p.first)+i][p.first:], s.l[p.triangleRow(i):][:i])
		}
		for _, r := range p.runs {
			for e := r.first; e < r.end; e++ {
				copy(l[e][p.first:], new(s.rectangle(&p)).Row(int(p.row(e))))
			}
		}
	}
	return order, l
}

func TestAgainstPlainFactorisation(t *testing.T) {
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 1))
		p := tangle(r, 1+r.IntN(60))
		if seed%8 == 0 {
			p = grid(2+r.Int32N(8), 1+r.Int32N(6))
		}
		g := grain{width: 1 + r.Int32N(70), entries: 1 + r.IntN(500)}
		if seed%5 == 0 {
			g = defaultGrain
		}
		a, full := p.both(r, r.IntN(4))
		s, analysis, pivots := factored(t, a, 1+r.IntN(4), g)

		order, l := s.expand()
		wantL, wantD := plainLDLT(full, order)
		want, nonzeros := Pivots{Smallest: math.Inf(1)}, int64(len(l))
		for i, e := range order {
			if !(distance(l[i], wantL[i]) < 1e-13 && math.Abs(s.d[i]/wantD[i]-1) < 1e-13) {
				t.Fatalf("seed %d: row %d of the factor is wrong", seed, i)
			}
			if full[e][e] < 0 { // by Gershgorin's theorem
				want.Negative++
			}
			if ratio := s.d[i] / full[e][e]; ratio < want.Smallest {
				want.Smallest, want.Equation = ratio, e
			}
			nonzeros += int64(len(slices.DeleteFunc(wantL[i], func(v float64) bool { return v == 0 })))
		}
		if pivots != want || analysis.Nonzeros < nonzeros || analysis.Bytes != 8*int64(len(s.memory.Values)) {
			t.Fatalf("seed %d: got %+v and %+v, want %+v and %d nonzeros", seed, pivots, analysis, want, nonzeros)
		}

		for _, columns := range []int{1, 2 + r.IntN(2*maxColumns)} {
			x := randomVector(r, columns*len(full))
			b := make([]float64, len(x))
			a.MulVec(b, x)
			if d := distance(solved(t, s, b), x); !(d < 1e-12) {
				t.Fatalf("seed %d: %d solutions are out by %g", seed, columns, d)
			}
		}
	}
}

// The five-point Laplacian on an m×m grid has eigenvalues 4 - 2cos(iπ/(m+1)) - 2cos(jπ/(m+1)).
func TestInertiaOfShiftedLaplacian(t *testing.T) {
	const m = 30
	pattern := NewPattern(grid(m, 1).sizes, slices.Values(grid(m, 1).cliques))
	k, identity, a := NewMatrix(pattern), NewMatrix(pattern), NewMatrix(pattern)
	for b := range int32(m * m) {
		identity.Add([]int32{b}, []float64{1}, 1)
		if b%m > 0 {
			k.Add([]int32{b, b - 1}, []float64{0, -1, -1, 0}, 2)
		}
		if b >= m {
			k.Add([]int32{b - m, b}, []float64{0, -1, -1, 0}, 2)
		}
	}
	s, _, _ := factored(t, identity, 2, defaultGrain)
	for _, shift := range []float64{0.01, 0.0613, 0.777, 3.1415, 7.99} {
		want := 0
		for b := range m * m {
			if 4-2*math.Cos(float64(b/m+1)*math.Pi/(m+1))-2*math.Cos(float64(b%m+1)*math.Pi/(m+1)) < shift {
				want++
			}
		}
		a.Combine(1, k, 4-shift, identity)
		if pivots, err := s.Factor(t.Context(), a); err != nil || pivots.Negative != want {
			t.Errorf("shift %g: got %+v, %v; want %d negative pivots", shift, pivots, err, want)
		}
	}
}

func TestSameBitsForAnyThreads(t *testing.T) {
	for _, c := range []struct {
		side int32
		grain
	}{{20, grain{width: 16, entries: 300}}, {45, defaultGrain}} { // the second is too large for the heap
		r := rand.New(rand.NewPCG(2, 2))
		a := grid(c.side, 5).assemble(r, 7, nil)
		want := randomVector(r, (maxColumns+1)*a.Equations())
		b := make([]float64, len(want))
		a.MulVec(b, want)
		for _, threads := range []int{1, 2, 3, 16} {
			s, _, _ := factored(t, a, threads, c.grain)
			if d := distance(solved(t, s, b), want); threads == 1 && !(d < 1e-12) || threads > 1 && d != 0 {
				t.Errorf("side %d, %d threads: out by %g", c.side, threads, d)
			}
			want = solved(t, s, b)
		}
	}
}

func TestBadPivotIsNamed(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	p := grid(12, 3)
	p.sizes = append(p.sizes, 2) // a block that nothing holds
	loose := int32(len(p.sizes) - 1)
	sound := p.assemble(r, 0, nil)
	sound.Add([]int32{loose}, []float64{1, 0, 0, 1}, 2)
	s, _, _ := factored(t, sound, 3, grain{width: 16, entries: 100})
	for _, c := range []struct {
		block int32
		add   []float64
	}{
		{loose, []float64{0, 1, 1, 0}},
		{70, []float64{0, 0, 0, 0, math.NaN(), 0, 0, 0, 0}},
		{5, []float64{0, 0, 0, 0, math.Inf(-1), 0, 0, 0, 0}},
	} {
		a := NewMatrix(sound.Pattern)
		copy(a.Values, sound.Values)
		a.Add([]int32{c.block}, c.add, a.size(c.block))
		_, err := s.Factor(t.Context(), a)
		if singular, ok := errors.AsType[*SingularError](err); !ok || singular.Equation != int(a.First[c.block])+1 {
			t.Errorf("block %d: got %v", c.block, err)
		}
		if s.Solve(t.Context(), make([]float64, a.Equations())) == nil {
			t.Error("solved with a spoiled factor")
		}
		if _, err := s.Factor(t.Context(), sound); err != nil {
			t.Errorf("the failure left a trace: %v", err)
		}
	}
}

func TestProgressAndCancellation(t *testing.T) {
	a := grid(20, 5).assemble(rand.New(rand.NewPCG(4, 4)), 0, nil)
	for _, threads := range []int{1, 4} {
		s, _, _ := factored(t, a, threads, grain{width: 16, entries: 300})
		var seen []float64
		s.progress = func(f float64) { seen = append(seen, f) }
		if _, err := s.Factor(t.Context(), a); err != nil || !slices.IsSorted(seen) || !(seen[0] > 0) || seen[len(seen)-1] != 1 {
			t.Errorf("progress %v, error %v", seen, err)
		}

		ctx, cancel := context.WithCancel(t.Context())
		s.progress = func(float64) { cancel() }
		_, err := s.Factor(ctx, a)
		if threads == 1 && !errors.Is(err, context.Canceled) {
			t.Errorf("Factor returned %v", err)
		}
		if _, err := s.Factor(t.Context(), a); err != nil {
			t.Fatal(err)
		}
		if err := s.Solve(ctx, make([]float64, a.Equations())); !errors.Is(err, context.Canceled) {
			t.Errorf("Solve returned %v", err)
		}
		if _, err := s.Analyse(ctx, a.Pattern); !errors.Is(err, context.Canceled) {
			t.Errorf("Analyse returned %v", err)
		}
	}
}

func TestMisuseIsRefused(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	a, other := grid(3, 2).assemble(r, 0, nil), grid(4, 2).assemble(r, 0, nil)
	s, _, _ := factored(t, a, 1, defaultGrain)
	if s.Solve(t.Context(), make([]float64, a.Equations()+1)) == nil {
		t.Error("solved for a vector of the wrong length")
	}
	if _, err := s.Factor(t.Context(), other); err == nil {
		t.Error("factored a matrix of another pattern")
	}
	if _, err := s.Analyse(t.Context(), other.Pattern); err != nil || s.Solve(t.Context(), nil) == nil {
		t.Errorf("the factor outlived a new analysis (%v)", err)
	}
	if _, err := s.Factor(t.Context(), other); err != nil {
		t.Error(err)
	}
}

func TestNoEquations(t *testing.T) {
	for _, p := range []problem{{}, grid(2, 0)} {
		s, analysis, pivots := factored(t, p.assemble(nil, 0, nil), 2, defaultGrain)
		if x := solved(t, s, nil); len(x) > 0 || analysis != (Analysis{}) || pivots.Negative != 0 {
			t.Errorf("got %+v, %+v", analysis, pivots)
		}
	}
}

func TestRefactoringAllocatesAlmostNothing(t *testing.T) {
	a := grid(30, 5).assemble(rand.New(rand.NewPCG(6, 6)), 0, nil)
	s, _, _ := factored(t, a, 2, defaultGrain)
	x := make([]float64, a.Equations())
	allocations := testing.AllocsPerRun(3, func() {
		if _, err := s.Factor(t.Context(), a); err != nil || s.Solve(t.Context(), x) != nil {
			t.Fatal("failed")
		}
	})
	if allocations > 20 { // a few closures and goroutines
		t.Errorf("%g allocations", allocations)
	}
}

// BenchmarkLDLT times each phase on square grids of nodes with five equations.
func BenchmarkLDLT(b *testing.B) {
	for _, side := range []int32{3, 60, 300} {
		b.Run(fmt.Sprint(side), func(b *testing.B) {
			r := rand.New(rand.NewPCG(7, 7))
			a := grid(side, 5).assemble(r, 0, nil)
			s, analysis, _ := factored(b, a, 0, defaultGrain)
			phase := func(name string, flops float64, do func() error) {
				b.Run(name, func(b *testing.B) {
					for b.Loop() {
						if err := do(); err != nil {
							b.Fatal(err)
						}
					}
					if flops > 0 {
						b.ReportMetric(flops*float64(b.N)/float64(b.Elapsed()), "GFLOP/s")
					}
				})
			}
			phase("analyse", 0, func() error { _, err := NewLDLT(0, nil).Analyse(b.Context(), a.Pattern); return err })
			phase("refactor", analysis.Flops, func() error { _, err := s.Factor(b.Context(), a); return err })
			for _, columns := range []int{1, 4, 16} {
				rhs := randomVector(r, columns*a.Equations())
				x := slices.Clone(rhs)
				phase(fmt.Sprint("solve", columns), 4*float64(columns)*float64(analysis.Nonzeros), func() error {
					copy(x, rhs)
					return s.Solve(b.Context(), x)
				})
			}
		})
	}
}
