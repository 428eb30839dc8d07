package constraint_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/lamina/lamina/fem/internal/constraint"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/internal/vec"
)

// newState returns nodes that each have six degrees of freedom.
func newState(nodes int) *motion.State {
	s := motion.New(nodes)
	s.Layout = &motion.Layout{}
	for node := range int32(nodes + 1) {
		s.First = append(s.First, motion.Rigid*node)
	}
	return &s
}

// gradient returns a row's forces over all degrees of freedom.
func gradient(row *constraint.Row, s *motion.State) []float64 {
	g := make([]float64, s.Total())
	row.Forces(s, func(node int32, force, moment vec.V) { s.AddVectors(s.Of(g, node), node, force, moment) })
	return g
}

func near(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tolerance }) {
		t.Errorf("%s is %.8g, want %.8g", what, got, want)
	}
}

// between is the vector from node 0 to node 1, which is (3, 0, 0) at first.
var between = constraint.Vector{Initial: vec.V{X: 3}, Terms: []constraint.Term{{Node: 1, Weight: 1}, {Node: 0, Weight: -1}}}

func TestValueIsTheChangeOfTheRow(t *testing.T) {
	s := newState(2)
	s.U[0] = vec.V{X: 1}
	s.U[1] = vec.V{X: 1, Y: 4} // so between is (3, 4, 0)
	s.Turn[0] = vec.V{Z: math.Pi / 2}
	s.R[0] = vec.Exp(s.Turn[0])
	arm := constraint.Turning(0, vec.V{X: 2}) // now (0, 2, 0)
	for name, c := range map[string]struct {
		row  constraint.Row
		want float64
	}{
		"a displacement":   {constraint.Row{Linear: []constraint.Linear{{Node: 1, Along: vec.V{X: 2, Y: -1}}}}, -2},
		"a rotation":       {constraint.Row{Linear: []constraint.Linear{{Rotation: true, Along: vec.V{Z: 2}}}}, math.Pi},
		"a squared length": {constraint.Row{Products: [][2]constraint.Vector{{between, between}}}, 25 - 9},
		"an arm":           {constraint.Row{Products: [][2]constraint.Vector{{arm, between}}}, 8 - 6},
		"a sum of vectors": {constraint.Row{Products: [][2]constraint.Vector{{between.Plus(-1.5, arm), between}}}, 13 - 0},
	} {
		near(t, name, []float64{c.row.Value(s)}, []float64{c.want}, 1e-14)
	}
}

// Forces and Stiffness are held to central differences of Value, far from the undeformed state.
func TestForcesAndStiffnessAreDerivatives(t *testing.T) {
	const step, multiplier = 1e-4, 2.5
	director := vec.V{Y: 0.6, Z: 0.8}
	row := constraint.Row{
		Linear: []constraint.Linear{{Node: 0, Along: vec.V{X: 1, Z: -2}}},
		Products: [][2]constraint.Vector{
			{constraint.Turning(0, vec.V{X: 1, Y: -2, Z: 0.5}), between.Plus(0.7, constraint.Turning(1, director))},
			{between, between},
		},
	}
	moved := func(dofs []int, steps ...float64) *motion.State {
		s := motion.New(2)
		s.Layout = &motion.Layout{First: []int32{0, motion.Rigid, motion.Rigid + motion.Smooth}, Directors: []vec.V{1: director}}
		s.Advance([]float64{0.1, -0.4, 0.3, 0.9, -0.5, 0.7, 0.6, 0.2, -0.8, -0.6, 1.1})
		y := make([]float64, s.Total())
		for k, dof := range dofs {
			y[dof] += steps[k]
		}
		s.Advance(y)
		return &s
	}
	s := moved(nil)
	var piece motion.Piece
	if !row.Stiffness(s, multiplier, &piece) || !slices.Equal(piece.Nodes, []int32{0, 1}) || piece.Skew {
		t.Fatalf("the stiffness is %+v", piece)
	}
	var slopes []float64
	for i := range s.Total() {
		slopes = append(slopes, (row.Value(moved([]int{i}, step))-row.Value(moved([]int{i}, -step)))/(2*step))
		var want []float64
		for j := range s.Total() {
			at := func(a, b float64) float64 { return row.Value(moved([]int{i, j}, a*step, b*step)) }
			want = append(want, -multiplier*(at(1, 1)-at(1, -1)-at(-1, 1)+at(-1, -1))/(4*step*step))
		}
		near(t, fmt.Sprint("row ", i, " of the stiffness"), piece.K.Row(i)[:s.Total()], want, 1e-5)
	}
	near(t, "the gradient", gradient(&row, s), slopes, 1e-7)
}
