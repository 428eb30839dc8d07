package stage_test

import (
	"maps"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/internal/loading"
	"github.com/lamina/lamina/fem/internal/stage"
	"github.com/lamina/lamina/fem/internal/stage/stagetest"
	"github.com/lamina/lamina/fem/internal/system"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// A unit force and a unit displacement, both on an amplitude that starts at 2, rises to 6 and falls to 4, in a period of 4.
func TestCourses(t *testing.T) {
	amplitude := model.Amplitude{Curve: model.Table, Times: []float64{0, 1, 2, 4}, Values: []float64{2, 3, 6, 4}}
	s := stagetest.Strip().Nonlinear(1)
	tip := s.On(build.X, stagetest.Length)[:1]
	s.Step().Period = 4
	s.Load(model.Load{Kind: model.Force, Nodes: tip, Value: [3]float64{1, 0, 0}, Amplitude: amplitude})
	s.Support(model.Support{Nodes: tip, Dof: model.UZ, Value: 1, Amplitude: amplitude})
	st := stagetest.Start(t, s, system.Needs{})
	onset, _ := st.Onset()

	for _, c := range []struct {
		name           string
		course         stage.Course
		t, value, rate float64
	}{
		{"the amplitude", st.At, 1.5, 4.5, 12},
		{"the chord", st.Chord(1, 3), 2, 4, 4},
		{"the onset", onset, 1, 0.5, 2},
	} {
		c.course(c.t)
		value, _ := st.System.SumLoads(loading.Blend{Value: 1})
		rate, _ := st.System.SumLoads(loading.Blend{Rate: 1})
		stagetest.Near(t, "the force on "+c.name, value.Force.X, c.value, 1e-14)
		stagetest.Near(t, "its rate", rate.Force.X, c.rate, 1e-14)
		var target, speed float64 // the clamp's are zero
		for _, row := range st.System.Supports() {
			target += row.Target
			speed += row.Rate
		}
		stagetest.Near(t, "the displacement on "+c.name, target, c.value, 1e-14)
		stagetest.Near(t, "its rate", speed, c.rate, 1e-14)
	}
	if got, want := maps.Collect(st.Corners()), map[float64]bool{0: true, 1: false, 2: true, 4: true}; !maps.Equal(got, want) {
		t.Errorf("the corners and peaks are %v, want %v", got, want)
	}
}

func TestFreeSlideGetsARowAndMustNotBeLoaded(t *testing.T) {
	s := stagetest.Strip()
	s.Step().Supports = nil
	s.Fix(s.On(build.X, 0), model.UX, model.UZ, model.RY)
	s.Force(s.On(build.X, stagetest.Length)[:1], vec.V{Z: 1})
	st := stagetest.Start(t, s, system.Needs{})
	if added := len(st.Set.Rows) - len(st.System.Supports()); added != 1 || len(st.Run.Warnings) != 1 {
		t.Fatalf("%d rows were added, with the warnings %q", added, st.Run.Warnings)
	}
	multipliers := make([]float64, len(st.Set.Rows))
	stagetest.Must(t, st.CheckFree(loading.Blend{Rate: 1}, multipliers))
	multipliers[len(multipliers)-1] = 1
	if err := st.CheckFree(loading.Blend{Rate: 1}, multipliers); err == nil || !strings.Contains(err.Error(), "mainly in uy") {
		t.Errorf("a force in that row gives %v", err)
	}
}

func TestInspectionRefusesModesWithoutMass(t *testing.T) {
	s := stagetest.Strip().Modes(model.Frequency, 1)
	s.Sections[0].Material.Density = 0
	st := stagetest.Start(t, s, system.Needs{Mass: true})
	stagetest.Must(t, st.Inspect())
	if err := st.Run.Errs.Err(); err == nil || !strings.Contains(err.Error(), "a frequency step needs mass") {
		t.Errorf("the error is %v", err)
	}
}
