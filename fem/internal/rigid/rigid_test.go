package rigid_test

import (
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/internal/constraint"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/rigid"
	"github.com/lamina/lamina/fem/internal/structure/structuretest"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// panel is a rectangle 3 × 4 in the plane z = 0, with any further surfaces.
func panel(more ...build.Surface) *build.Shell {
	s := build.Square(mesh.Quad4, 2).Mesh(append([]build.Surface{build.Rectangle(3, 4)}, more...)...)
	s.Isotropic(1, 0.3, 0.1)
	return s
}

// hold returns the rows that hold some nodes along some directions.
func hold(nodes []int, directions ...vec.V) (rows []*constraint.Row) {
	for _, node := range nodes {
		for _, along := range directions {
			rows = append(rows, &constraint.Row{Linear: []constraint.Linear{{Node: int32(node), Along: along}}})
		}
	}
	return rows
}

func pin(nodes []int) []*constraint.Row { return hold(nodes, vec.V{X: 1}, vec.V{Y: 1}, vec.V{Z: 1}) }

func free(t *testing.T, shell *build.Shell, rows []*constraint.Row) ([]rigid.Motion, *motion.State) {
	t.Helper()
	s := structuretest.Of(t, shell.Model)
	state := structuretest.AtRest(s)
	return rigid.NewBodies(s).Free(state, slices.Values(rows), true), state
}

func TestFreeMotionsAreCountedAndNamed(t *testing.T) {
	s := panel()
	for want, c := range map[string]struct {
		rows  []*constraint.Row
		count int
	}{
		"to move along x (ux) and y (uy) and z (uz), and to turn about x (rx) and y (ry) and z (rz)": {nil, 6},

		"to move along x (ux) and y (uy), and to turn about z (rz)": {hold(s.All(), vec.V{Z: 1}), 3},
		"to turn about x (rx) and y (ry) and z (rz)":                {pin(s.At(vec.V{})), 3},
		"to turn about (0.6, 0.8, 0)":                               {pin(s.Along(vec.V{}, vec.V{X: 3, Y: 4})), 1},
		"to move along y (uy)":                                      {hold(s.All(), vec.V{X: 1}, vec.V{Z: 1}), 1},
	} {
		motions, state := free(t, s, c.rows)
		if len(motions) != c.count {
			t.Fatalf("%s: there are %d motions, want %d", want, len(motions), c.count)
		}
		if got := rigid.Describe(motions); got != "the shell is free "+want {
			t.Errorf("got %q, want %q", got, want)
		}
		for _, m := range motions {
			for _, row := range c.rows {
				if rate := m.Through(row, state); !(math.Abs(rate) < 1e-12) {
					t.Errorf("%s: a motion breaks %v by %g", want, row.Linear, rate)
				}
			}
		}
	}
	if motions, _ := free(t, s, pin(s.At(vec.V{}, vec.V{X: 3}, vec.V{Y: 4}))); len(motions) > 0 {
		t.Errorf("on three pins, %s", rigid.Describe(motions))
	}
}

func TestAHingeIsSeenThroughRoundedCoordinates(t *testing.T) {
	for bow, want := range map[float64]int{math.Pi * 1e-7: 1, math.Pi * 1e-3: 0} {
		s := panel()
		edge := s.On(build.Y, 0)
		s.Mesh.Points[s.At(vec.V{X: 1.5})[0]][1] = bow
		if motions, _ := free(t, s, pin(edge)); len(motions) != want {
			t.Errorf("an edge that bows by %g leaves %d motions, want %d", bow, len(motions), want)
		}
	}
}

// One panel is fixed. Each row between the two takes one motion from the other.
func TestRowsJoinBodies(t *testing.T) {
	s := panel(build.Parallelogram(vec.V{X: 5}, vec.V{X: 1}, vec.V{Y: 4}))
	rows := pin(s.On(build.X, 0, 3))
	ends := s.At(vec.V{X: 3}, vec.V{X: 5})
	for k := range 3 {
		terms := []constraint.Linear{{Node: int32(ends[0]), Along: vec.Axis(k)}, {Node: int32(ends[1]), Along: vec.Axis(k).Scale(-1)}}
		rows = append(rows, &constraint.Row{Linear: terms})
		motions, _ := free(t, s, rows)
		if len(motions) != 5-k || !strings.HasPrefix(rigid.Describe(motions), "the part with node 10 is free") {
			t.Fatalf("%d rows leave %d motions: %s", k+1, len(motions), rigid.Describe(motions))
		}
	}
}

// flap returns the turn of a panel about its edge on the x axis, and a node of its far edge.
func flap(t *testing.T) (turn []rigid.Motion, state *motion.State, s *build.Shell, tip int) {
	t.Helper()
	s = panel()
	turn, state = free(t, s, pin(s.On(build.Y, 0)))
	if len(turn) != 1 || !turn[0].Turns() || turn[0].Idle() {
		t.Fatalf("there are %d motions, want one turn", len(turn))
	}
	return turn, state, s, s.At(vec.V{Y: 4})[0]
}

func TestATurnHasTheVelocitiesOfARigidBody(t *testing.T) {
	turn, state, s, tip := flap(t)
	velocities := maps.Collect(turn[0].Velocities(state))
	omega := vec.V{X: velocities[int32(tip)].Angular.X}
	for _, node := range s.All() {
		v := velocities[int32(node)]
		if !(v.Angular.Sub(omega).Norm()+v.Linear.Sub(omega.Cross(s.Point(node))).Norm() < 1e-12*omega.Norm()) {
			t.Errorf("node %d has %+v, where the panel turns by %v", node, v, omega)
		}
	}
	var load vec.Resultant
	load.Add(vec.V{X: 1, Y: 2, Z: 3}, s.Point(tip))
	if work, most := turn[0].Work([]vec.Resultant{load}); !(math.Abs(work/omega.X-3*4) < 1e-12 && most >= math.Abs(work)) {
		t.Errorf("the work is %g of at most %g, want %g", work, most, 3*4*omega.X)
	}
}

func TestAPullHoldsAPendulumAndAPushDoesNot(t *testing.T) {
	turn, state, s, tip := flap(t)
	for force, want := range map[vec.V]int{{Y: 1}: 1, {Y: -1}: 0, {X: 1}: 0, {}: 0} {
		forces := make([]vec.V, len(s.Mesh.Points))
		forces[tip] = force
		if slack, held := rigid.Split(turn, state, forces); len(held) != want || len(slack) != 1-want {
			t.Errorf("the force %v holds %d motions and leaves %d", force, len(held), len(slack))
		}
	}
}

// The gauge of a slide is the mean displacement by area, in which the corner of a mesh of 2 × 2 faces has a sixteenth.
func TestAGaugeKeepsTheMeanWhereItIs(t *testing.T) {
	s := panel()
	rows := hold(s.All(), vec.V{X: 1}, vec.V{Z: 1})
	slide, state := free(t, s, rows)
	corner := s.At(vec.V{})[0]
	state.U[corner].Y = 16
	for _, gauge := range rigid.Gauges(slide, state, nil) {
		rows = append(rows, &gauge)
		for node := range state.U {
			state.U[node].Y = 1
		}
		if value := gauge.Value(state); !(math.Abs(value/gauge.Target-1) < 1e-14) {
			t.Errorf("the same mean gives %g for %g", value, gauge.Target)
		}
	}
	if left, _ := free(t, s, rows); len(slide) != 1 || len(left) > 0 {
		t.Errorf("the gauges leave %d of %d motions", len(left), len(slide))
	}
}
