package abaqus

import (
	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/model"
)

// knowsCurves reports whether a deck has a form for each of a step's amplitudes, and refuses those for which it has none.
func (w *writer) knowsCurves(s *model.Step) bool {
	known := true
	check := func(a model.Amplitude, at diag.Position) {
		switch a.Curve {
		case model.Ramp, model.Hold, model.Fade, model.Table, model.SmoothStep:
		default:
			w.lacks(at, "an amplitude on this curve")
			known = false
		}
	}
	for _, support := range s.Supports {
		check(support.Amplitude, support.Origin)
	}
	for _, load := range s.Loads {
		check(load.Amplitude, load.Origin)
	}
	for _, t := range s.Temperatures {
		check(t.Amplitude, t.Origin)
	}
	return known
}

// timing returns the parameter that makes a support or temperature follow a table, and the factor on its value.
// In a linear step only the end counts.
func (w *writer) timing(s *model.Step, a model.Amplitude, at diag.Position) (parameter string, factor float64) {
	if !s.Incremental() || a.Curve == model.Ramp {
		return "", a.At(s.Duration(), s.Duration())
	}
	return w.amplitude(s, a, at), 1
}

// amplitude returns the parameter that gives a curve.
func (w *writer) amplitude(s *model.Step, a model.Amplitude, at diag.Position) string {
	if s.Kind == model.ArcLength {
		w.faults.Addf(at, "a deck's arc-length step can only scale the change of its loads; remove the amplitude, or apply this in an earlier step")
	}
	if !a.Curve.Tabulated() {
		a = model.Amplitude{Curve: model.Table, Times: []float64{0, s.Duration()}, Values: []float64{a.At(0, 1), a.At(1, 1)}}
	}
	if a.Curve == model.SmoothStep {
		w.beyond("a smooth-step amplitude", calculix)
	}
	lines := make([]string, len(a.Times))
	for i, t := range a.Times {
		lines[i] = fields(t, a.Values[i])
	}
	return "AMPLITUDE=" + w.definition("AMPLITUDE", when(a.Curve == model.SmoothStep, "DEFINITION=SMOOTH STEP"), lines...)
}
