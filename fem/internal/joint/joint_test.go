package joint_test

import (
	"math"
	"strings"
	"testing"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/constraint"
	"github.com/lamina/lamina/fem/internal/joint"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/internal/structure/structuretest"
	"github.com/lamina/lamina/fem/internal/tie"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// sheet is the square 2 × 2 in the plane z = 0, of four faces.
func sheet() *build.Shell {
	s := build.Square(mesh.Quad4, 2).Mesh(build.Rectangle(2, 2))
	s.Isotropic(1, 0.3, 0.1)
	return s
}

// centre is the sheet's node at (1, 1, 0).
const centre = 2

// stated is the constraints of a shell's last step, with all that was said of them.
type stated struct {
	*joint.Set
	structure      *structure.Structure
	errs, warnings diag.List
}

// state judges the constraints after a rigid turn.
func state(t *testing.T, shell *build.Shell, turn vec.V, spins ...constraint.Linear) *stated {
	t.Helper()
	s := &stated{structure: structuretest.Of(t, shell.Model)}
	joints := joint.New(s.structure, &tie.Ties{}, &s.errs, func(e diag.Error) { s.warnings = append(s.warnings, e) })
	s.Set = joints.Step(shell.Step(), joint.Situation{State: structuretest.Turned(s.structure, turn, vec.V{}), Spins: spins})
	return s
}

// misfit returns the largest value of any row.
func (s *stated) misfit(state *motion.State) (worst float64) {
	for i := range s.Rows {
		worst = max(worst, math.Abs(s.Rows[i].Value(state)))
	}
	return worst
}

// The cases are those of docs/results.md, "Folds and rotations".
func TestWhatBecomesOfRotationSupportsAtASmoothNode(t *testing.T) {
	type outcome struct{ dofs, own, parked, warnings int }
	leaning := func(degrees float64) []vec.V {
		return []vec.V{{X: math.Cos(degrees * build.Degree), Z: math.Sin(degrees * build.Degree)}}
	}
	for name, c := range map[string]struct {
		axes []vec.V
		turn vec.V
		want outcome
	}{
		"none":                        {nil, vec.V{}, outcome{5, 0, 0, 0}},
		"one near the surface":        {leaning(19), vec.V{}, outcome{5, 1, 0, 0}},
		"one far from the surface":    {leaning(21), vec.V{}, outcome{5, 0, 0, 1}},
		"one that the shell has left": {leaning(0), vec.V{Y: 1}, outcome{5, 0, 0, 1}},
		"a plane of symmetry":         {[]vec.V{{X: 1}, {Z: 1}}, vec.V{}, outcome{6, 2, 0, 0}},
		"both in the surface":         {[]vec.V{{X: 1}, {Y: 1}}, vec.V{}, outcome{6, 2, 1, 0}},
		"all three":                   {[]vec.V{{X: 1}, {Y: 1}, {Z: 1}}, vec.V{}, outcome{6, 3, 0, 0}},
	} {
		shell := sheet()
		for _, axis := range c.axes {
			shell.FixAlong([]int{centre}, model.RX, axis)
		}
		s := state(t, shell, c.turn)
		if got := (outcome{s.Layout.Size(centre), s.Own(), len(s.Held) - s.Own(), len(s.warnings)}); got != c.want || len(s.errs) > 0 {
			t.Errorf("%s: got %+v, want %+v; it said %q and %q", name, got, c.want, s.errs, s.warnings)
		}
	}
}

func TestASupportHasItsOwnValueAndAxisAtEachNode(t *testing.T) {
	shell := sheet()
	shell.Support(model.Support{
		Nodes: shell.At(vec.V{X: 2}, vec.V{Y: 1}), Dof: model.UY, Axes: &model.Axes{B: [3]float64{2: 1}, Cylindrical: true},
		ValueAt: func(p [3]float64) float64 { return p[0] + 10*p[1] },
	})
	s := state(t, shell, vec.V{})
	for i, tangent := range []vec.V{{Y: 1}, {X: -1}} {
		if term := s.Rows[i].Linear[0]; term.Along != tangent || term.Rotation || s.Held[i].Value != []float64{2, 10}[i] {
			t.Errorf("support %d is %+v, with the value %g", i, term, s.Held[i].Value)
		}
	}
}

func TestSupportsThatCannotActAreRefused(t *testing.T) {
	for want, support := range map[string]model.Support{
		"a rotation about the shell's normal": {Dof: model.RZ, Value: 0.1},
		"holds nothing":                       {Dof: model.Stretch, Value: 0.1},
		"on their axis":                       {Dof: model.UX, Axes: &model.Axes{B: [3]float64{1, 1}, Cylindrical: true}},
	} {
		shell := sheet()
		support.Nodes = []int{centre}
		shell.Support(support)
		if s := state(t, shell, vec.V{}); !strings.Contains(s.errs.Error(), want) {
			t.Errorf("got %q, want %q", s.errs, want)
		}
	}
}

// A moment about the normal gives a node its third rotation, and one row that makes it the surface's: ½ curl u.
func TestASpinFollowsTheSurface(t *testing.T) {
	s := state(t, sheet(), vec.V{}, constraint.Linear{Node: centre, Rotation: true, Along: vec.V{Z: 1}})
	if s.Layout.Total() != 8*motion.Smooth+motion.Rigid || len(s.Rows) != 1 {
		t.Fatalf("there are %d degrees of freedom and %d rows", s.Layout.Total(), len(s.Rows))
	}
	var ofShear, ofSpin float64 // the row's rates under u = (0, x, 0), and under a unit spin of the node
	s.Rows[0].Forces(structuretest.AtRest(s.structure), func(node int32, force, moment vec.V) {
		ofShear += force.Y * s.structure.X[node].X
		ofSpin += moment.Z
	})
	if spin := -ofShear / ofSpin; !(math.Abs(spin-0.5) < 1e-14) {
		t.Errorf("a unit shear spins the node by %g, want 0.5", spin)
	}
}

// Each link joins the three nodes of an edge to a fourth.
func TestLinksAllowARigidMotionAndHoldTheirReference(t *testing.T) {
	for name, c := range map[string]struct {
		link model.Link
		rows int
	}{
		"rigid":        {model.Link{Kind: model.Rigid}, 3 * 6},
		"distributing": {model.Link{Kind: model.Distributing, Weights: []float64{1, 2, 4}}, 2 * 6},
	} {
		shell := sheet()
		c.link.Nodes = shell.On(build.X, 2)
		c.link.Reference = shell.AddNode(vec.V{X: 3, Y: 0.5, Z: 1})
		shell.Links = []model.Link{c.link}
		s := state(t, shell, vec.V{})
		moved := func() *motion.State {
			return structuretest.Turned(s.structure, vec.V{X: 1, Y: -2, Z: 0.5}, vec.V{X: 3, Z: 4})
		}
		if misfit := s.misfit(moved()); len(s.Rows) != c.rows || !(misfit < 1e-13) {
			t.Errorf("%s: there are %d rows, which a rigid motion breaks by %g", name, len(s.Rows), misfit)
		}
		for dof := range motion.Rigid {
			nudged := moved()
			y := make([]float64, nudged.Total())
			nudged.Of(y, int32(c.link.Reference))[dof] = 0.1
			nudged.Advance(y)
			if misfit := s.misfit(nudged); !(misfit > 0.05) {
				t.Errorf("%s: the reference node moves alone in %v, with a misfit of %g", name, model.UX+model.Dof(dof), misfit)
			}
		}
	}
}

func TestAnEquationIsItsSum(t *testing.T) {
	shell := sheet()
	shell.Equations = []model.Equation{{Terms: []model.Term{
		{Node: centre, Dof: model.UX, Axes: &model.Axes{A: [3]float64{0, 3, 4}}, Coefficient: 5},
		{Node: 0, Dof: model.RY, Coefficient: -2},
	}}}
	s := state(t, shell, vec.V{})
	moved := structuretest.AtRest(s.structure)
	moved.U[centre] = vec.V{X: 100, Y: 10, Z: 1}
	moved.Turn[0] = vec.V{X: 7, Y: 0.5}
	if got := s.misfit(moved); len(s.Rows) != 1 || !(math.Abs(got-33) < 1e-13) {
		t.Errorf("%d rows give %g, want one that gives 30 + 4 − 1", len(s.Rows), got)
	}
}

// A pin becomes a roller along z, so its reactions along x and y are set free.
func TestAReleasedSupportGivesUpItsReaction(t *testing.T) {
	pinned, rolling := sheet(), sheet()
	pinned.Pin([]int{centre})
	rolling.Fix([]int{centre}, model.UZ)
	before := state(t, pinned, vec.V{})
	var freed vec.V
	state(t, rolling, vec.V{}).Released(before.Set, []float64{2, 3, 4}, structuretest.AtRest(before.structure), func(_ int32, force, _ vec.V) {
		freed = freed.Add(force)
	})
	if freed != (vec.V{X: 2, Y: 3}) {
		t.Errorf("it sets %v free", freed)
	}
}

// A node has turned about x, and its supports ask for a rotation vector along y. One increment must take it there.
func TestThreeRotationsAimAtARotationVector(t *testing.T) {
	shell := sheet()
	shell.FixRotations([]int{centre})
	s := state(t, shell, vec.V{X: 1})
	moved := structuretest.Turned(s.structure, vec.V{X: 1}, vec.V{})
	s.Rows[1].Target = 1.5
	s.Aim(moved)
	increment := vec.V{X: s.Rows[0].Target, Y: s.Rows[1].Target, Z: s.Rows[2].Target}.Sub(moved.Turn[centre])
	if got := moved.R[centre].Then(vec.Exp(increment)).Log(vec.V{}); !(got.Sub(vec.V{Y: 1.5}).Norm() < 1e-14) {
		t.Errorf("it ends at the rotation vector %v", got)
	}
}
