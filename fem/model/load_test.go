package model_test

import (
	"testing"

	"github.com/lamina/lamina/fem/model"
)

func TestWhatALoadIsLike(t *testing.T) {
	type nature struct {
		dimension   int
		always, may bool // it follows the shell
	}
	for kind, want := range map[model.LoadKind]nature{
		model.Force:        {0, false, true},
		model.Moment:       {0, false, true},
		model.LineForce:    {1, false, true},
		model.LineMoment:   {1, false, true},
		model.EdgePressure: {1, true, false},
		model.EdgeMoment:   {1, true, false},
		model.Pressure:     {2, true, false},
		model.Traction:     {2, false, true},
		model.BodyForce:    {2, false, false},
		model.Gravity:      {2, false, false},
		-1:                 {-1, false, false},
	} {
		if got := (nature{kind.Dimension(), kind.AlwaysFollows(), kind.MayFollow()}); got != want {
			t.Errorf("kind %d is %+v, want %+v", kind, got, want)
		}
	}
}

// At (3, 4, 9), the axes about z are radial (0.6, 0.8, 0) and tangential (−0.8, 0.6, 0).
func TestALoadsValueAtAPoint(t *testing.T) {
	type v = [3]float64
	aboutZ := &model.Axes{B: v{0, 0, 1}, Cylindrical: true}
	height := func(p v) v { return v{p[2] + 1} }
	for name, c := range map[string]struct {
		load model.Load
		want v
	}{
		"a value":           {model.Load{Kind: model.Force, Value: v{1, 2, 3}}, v{1, 2, 3}},
		"a formula":         {model.Load{Kind: model.Force, Value: v{1, 2, 3}, ValueAt: height}, v{10}},
		"a value in axes":   {model.Load{Kind: model.Traction, Value: v{1, 2, 3}, Axes: aboutZ}, v{-1, 2, 3}},
		"a formula in axes": {model.Load{Kind: model.Gravity, ValueAt: height, Axes: aboutZ}, v{6, 8}},
		"a pressure":        {model.Load{Kind: model.Pressure, Value: v{5}, Axes: aboutZ}, v{5}},
	} {
		if got := c.load.At(v{3, 4, 9}); !near(got, c.want) {
			t.Errorf("%s gives %v, want %v", name, got, c.want)
		}
	}
}

// The step lasts for 4. The quintic ξ³(10 − 15ξ + 6ξ²) is 53/512 at ¼ and 459/512 at ¾. Every number here is exact in binary.
func TestAmplitudes(t *testing.T) {
	times := []float64{-1, 1, 1.5, 2, 2.5, 3, 3.5, 4, 6}
	for curve, want := range map[model.Curve][]float64{
		model.Ramp:       {-0.25, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1, 1.5},
		model.Hold:       {1, 1, 1, 1, 1, 1, 1, 1, 1},
		model.Fade:       {1.25, 0.75, 0.625, 0.5, 0.375, 0.25, 0.125, 0, -0.5},
		model.Table:      {2, 2, 130, 258, 386, 514, 256, -2, -2},
		model.SmoothStep: {2, 2, 55, 258, 461, 514, 256, -2, -2},
	} {
		a := model.Amplitude{Curve: curve}
		if curve.Tabulated() != (curve == model.Table || curve == model.SmoothStep) {
			t.Fatalf("curve %d is tabulated: %v", curve, curve.Tabulated())
		}
		if curve.Tabulated() {
			a.Times = []float64{1, 3, 4}
			a.Values = []float64{2, 514, -2}
		}
		for i, time := range times {
			if got := a.At(time, 4); got != want[i] {
				t.Errorf("curve %d at %g is %g, want %g", curve, time, got, want[i])
			}
		}
	}
}

func TestATableJumpsJustAfterARepeatedTime(t *testing.T) {
	a := model.Amplitude{Curve: model.Table, Times: []float64{0, 1, 1, 2}, Values: []float64{0, 4, 10, 12}}
	for time, want := range map[float64]float64{0.5: 2, 1: 4, 1.5: 11} {
		if got := a.At(time, 2); got != want {
			t.Errorf("at %g it is %g, want %g", time, got, want)
		}
	}
}
