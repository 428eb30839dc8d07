package lamina_test

import (
	"math"
	"testing"

	"github.com/lamina/lamina"
	"github.com/lamina/lamina/fem/model"
)

// The case and the deck share no file, so each reader is checked by the other, and both by beam theory.
func TestCaseAndDeckOfOneCantileverAgree(t *testing.T) {
	const length, bending, shear, mass, force = 10.0, 10.0, 5000.0, 0.2, 0.03 // L, EI, κGA, ρA and P
	const root = 1.8751040687                                                 // the first of cos x cosh x = −1
	euler := math.Pi * math.Pi * bending / (4 * length * length)
	theory := [3]struct {
		name             string
		value, tolerance float64
	}{
		// Euler and Bernoulli's beam, which leaves out shear and rotary inertia, of the order (h/L)² = 1e-4.
		{"frequency", root * root / (2 * math.Pi * length * length) * math.Sqrt(bending/mass), 1e-4},
		// Euler's load with Engesser's correction for shear (Timoshenko and Gere, Theory of Elastic Stability).
		{"buckling load", euler / (1 + euler/shear), 2e-5},
		// Timoshenko's beam, whose deflection the elements have exactly at their ends.
		{"deflection", force*math.Pow(length, 3)/(3*bending) + force*length/shear, 1e-8},
	}
	solve := func(input string) (found [3]float64) {
		keep := func(f *model.Frame) { // of each step, the last frame
			found[f.Step] = [3]float64{f.Frequency, f.BucklingFactor, f.Probes[0].Displacement[2]}[f.Step]
		}
		if _, err := lamina.Run(t.Context(), lamina.Job{Input: input, Outputs: []string{}, Frame: keep}); err != nil {
			t.Fatal(err)
		}
		return found
	}
	fromCase := solve("testdata/cantilever.toml")
	fromDeck := solve("testdata/cantilever.inp")
	for i, want := range theory {
		if !(math.Abs(fromCase[i]/want.value-1) <= want.tolerance) {
			t.Errorf("the case's %s is %.10g, want %.10g", want.name, fromCase[i], want.value)
		}
		if !(math.Abs(fromDeck[i]/fromCase[i]-1) <= 1e-8) {
			t.Errorf("the deck's %s is %.10g, and the case's %.10g", want.name, fromDeck[i], fromCase[i])
		}
	}
}
