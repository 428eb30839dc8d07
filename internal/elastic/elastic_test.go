package elastic

import (
	"math"
	"testing"
)

func TestLimits(t *testing.T) {
	nan := math.NaN()
	for name, c := range map[string]struct {
		possible        func(float64) bool
		inside, outside []float64
	}{
		"Poisson's ratio":     {PossiblePoisson, []float64{-0.999, 0, 0.5}, []float64{-1, 0.501, nan}},
		"ν12 at E1/E2 = 4":    {func(nu float64) bool { return PossibleNu12(nu, 8, 2) }, []float64{-1.99, 1.99}, []float64{-2, 2, nan}},
		"Tsai-Wu interaction": {PossibleInteraction, []float64{-0.99, 0.99}, []float64{-1, 1, nan}},
	} {
		for _, v := range c.inside {
			if !c.possible(v) {
				t.Errorf("%s: %g is refused", name, v)
			}
		}
		for _, v := range c.outside {
			if c.possible(v) {
				t.Errorf("%s: %g is taken", name, v)
			}
		}
	}
}

func TestAsymmetryGoesByTheDiagonal(t *testing.T) {
	for gap, want := range map[float64]bool{5e-6: false, 7e-6: true, math.NaN(): true} { // √(4 · 9) = 6
		abd := [6][6]float64{1: {1: 4, 3: 1}, 3: {1: 1 + gap, 3: -9}}
		if row, column, found := Asymmetry(&abd); found != want || found && (row != 3 || column != 1) {
			t.Errorf("a gap of %g gives %d, %d, %v", gap, row, column, found)
		}
	}
}

// With ν = 0 a homogeneous plate has A11 = A22 = 2Gh and A33 = Gh, so the default is Gh.
func TestDefaultShear(t *testing.T) {
	if k := DefaultShear(&[6][6]float64{{0: 6}, {1: 6}, {2: 3}}); k != 3 {
		t.Errorf("got %g, want 3", k)
	}
}
