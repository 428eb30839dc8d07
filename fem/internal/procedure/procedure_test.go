package procedure

import (
	"math"
	"testing"

	"github.com/lamina/lamina/fem/internal/stage"
	"github.com/lamina/lamina/fem/internal/stage/stagetest"
	"github.com/lamina/lamina/fem/internal/system"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// The expected values are those of beam theory, from which the strip differs by its shear and its mesh.
const (
	length, rigidity = stagetest.Length, stagetest.Rigidity
	beamTheory       = 1e-3
)

// record is a Reporter that follows the strip's tip.
type record struct {
	node       int
	tip        vec.V
	increments []Increment
	modes      []Mode
}

func (r *record) Response(st *stage.Stage, response system.Response, _ bool) error {
	r.tip = st.System.Displacement(response.Direction.Y, int32(r.node))
	return nil
}

func (r *record) Increment(st *stage.Stage, i Increment) error {
	r.tip = st.System.State.Nodes.U[r.node]
	r.increments = append(r.increments, i)
	return nil
}

func (r *record) Modes(_ *stage.Stage, modes []Mode) error {
	r.modes = append(r.modes, modes...)
	return nil
}

func tipOf(s *build.Shell) []int { return s.On(build.X, length) }

func perform(t *testing.T, s *build.Shell) *record {
	t.Helper()
	p, _ := For(s.Step())
	r := &record{node: tipOf(s)[0]}
	stagetest.Must(t, p.Solve(stagetest.Start(t, s, p.Needs), r))
	return r
}

func TestEveryKindHasAProcedureAndNoOther(t *testing.T) {
	kinds := model.Kinds()
	for _, kind := range kinds {
		if p, known := For(&model.Step{Kind: kind}); !known || (p.Needs.Modes > 0) != kind.Modal() {
			t.Errorf("a %v step has the procedure %+v", kind, p)
		}
	}
	if _, known := For(&model.Step{Kind: model.Kind(len(kinds))}); known {
		t.Error("a kind that does not exist has a procedure")
	}
}

func TestStatic(t *testing.T) {
	s := stagetest.Strip()
	s.LineForce(tipOf(s), vec.V{Z: 0.01})
	stagetest.Near(t, "the deflection", perform(t, s).tip.Z, 0.01*length*length*length/(3*rigidity), beamTheory)
}

// A moment rolls the strip into a quarter of a circle.
func TestPaths(t *testing.T) {
	const radius = length / (math.Pi / 2)
	for _, step := range []model.Step{
		{Kind: model.Nonlinear, Increments: model.Increments{First: 0.25, Fixed: true}},
		{Kind: model.ArcLength, Increments: model.Increments{First: 0.25}, Stop: model.Stop{LoadFactor: 1}},
	} {
		s := stagetest.Strip()
		step.Supports = s.Step().Supports
		*s.Step() = step
		s.LineMoment(tipOf(s), vec.V{Y: -rigidity / radius})
		r := perform(t, s)
		stagetest.Near(t, "the rise", r.tip.Z, radius, beamTheory)
		stagetest.Near(t, "the shortening", r.tip.X, radius-length, beamTheory)
		for k, i := range r.increments {
			if last := k == len(r.increments)-1; i.Number != k+1 || i.Last != last || last != (i.LoadFactor == 1) {
				t.Errorf("%v: increment %d is %+v", step.Kind, k+1, i)
			}
		}
	}
}

// Euler's loads of a column that is clamped at one end are (2n − 1)² π²EI/4L².
func TestBuckling(t *testing.T) {
	s := stagetest.Strip().Modes(model.Buckling, 2)
	s.LineForce(tipOf(s), vec.V{X: -1})
	modes := perform(t, s).modes
	euler := math.Pi * math.Pi * rigidity / (4 * length * length)
	stagetest.Near(t, "the first factor", modes[0].BucklingFactor, euler, beamTheory)
	stagetest.Near(t, "the second", modes[1].BucklingFactor, 9*euler, beamTheory)
	stagetest.Near(t, "its peak", modes[1].Peak, 1, 0)
}

// A cantilever's first mode has βL = 1.8751, and 61.31% of its mass (Blevins, "Formulas for Natural Frequency and Mode Shape").
func TestVibration(t *testing.T) {
	modes := perform(t, stagetest.Strip().Modes(model.Frequency, modesAtOnce+1)).modes
	first := modes[0]
	omega := math.Pow(1.8751/length, 2) * math.Sqrt(rigidity/stagetest.LineMass)
	stagetest.Near(t, "the frequency", first.Frequency, omega/(2*math.Pi), beamTheory)
	stagetest.Near(t, "the effective mass", first.Participation[2]*first.Participation[2]/first.TotalMass[2], 0.6131, beamTheory)
	if last := modes[len(modes)-1]; last.Number != modesAtOnce+1 || !last.Last || first.Last {
		t.Errorf("the last of %d modes has the number %d", len(modes), last.Number)
	}
}
