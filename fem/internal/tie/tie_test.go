package tie_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/internal/structure/structuretest"
	"github.com/lamina/lamina/fem/internal/tie"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// tied is the unit square in the plane z = 0, with the nodes of another surface that lie at x = 1 tied to it.
// The walls are 0.1 thick, and the meshes irregular and unlike.
func tied(shape mesh.Shape, other build.Surface) *build.Shell {
	s := build.Grid{Shape: shape, U: 1, V: 2, Shake: 0.2}.Mesh(build.Rectangle(1, 1))
	main, first := s.Faces(), len(s.Mesh.Points)
	part := build.Grid{Shape: shape, U: 1, V: 3, Shake: 0.2}.Mesh(other)
	s.Mesh.Points = append(s.Mesh.Points, part.Mesh.Points...)
	for _, cell := range part.Mesh.Cells {
		for k := range cell.Nodes {
			cell.Nodes[k] += first
		}
		cell.ID += len(main)
		s.Mesh.Cells = append(s.Mesh.Cells, cell)
	}
	s.Isotropic(1, 0.3, 0.1)
	s.Ties = []model.Tie{{Cells: main, Nodes: slices.DeleteFunc(s.On(build.X, 1), func(node int) bool { return node < first })}}
	return s
}

// beside continues the square along x, at some height.
func beside(lift float64) build.Surface {
	return build.Parallelogram(vec.V{X: 1, Z: lift}, vec.V{X: 1}, vec.V{Y: 1})
}

// state returns a shell's ties, and all that was said of them.
func state(t *testing.T, shell *build.Shell) (*structure.Structure, *tie.Ties, diag.List) {
	t.Helper()
	s := structuretest.Of(t, shell.Model)
	var said diag.List
	ties := tie.New(s, &said, func(e diag.Error) { said = append(said, e) })
	return s, ties, said
}

func misfit(ties *tie.Ties, state *motion.State) (worst float64) {
	for i := range ties.Rows {
		worst = max(worst, math.Abs(ties.Rows[i].Value(state)))
	}
	return worst
}

var shapes = []mesh.Shape{mesh.Tri3, mesh.Tri6, mesh.Tri10, mesh.Quad4, mesh.Quad8, mesh.Quad9}

// A tied node has a row for each translation, and for each rotation that a shared node would pass.
func TestTiesAllowARigidMotionOfBothPartsOnly(t *testing.T) {
	for name, c := range map[string]struct {
		surface    build.Surface
		noRotation bool
		rows       int
	}{
		"a butt joint": {beside(0), false, 5},
		"a gap":        {beside(0.05), false, 5},
		"a hinge":      {beside(0), true, 3},
		"a fold":       {build.Parallelogram(vec.V{X: 1}, vec.V{X: 0.3, Z: 1}, vec.V{Y: 1}), false, 4},
	} {
		for _, shape := range shapes {
			shell := tied(shape, c.surface)
			shell.Ties[0].NoRotation = c.noRotation
			s, ties, said := state(t, shell)
			nodes := shell.Ties[0].Nodes
			if len(ties.Rows) != c.rows*len(nodes) || len(said) > 0 {
				t.Fatalf("%s of %v has %d rows for %d nodes, and the findings %q", name, shape, len(ties.Rows), len(nodes), said)
			}
			moved := structuretest.Turned(s, vec.V{X: 1, Y: -2, Z: 0.5}, vec.V{X: 3, Z: 4})
			if miss := misfit(ties, moved); !(miss < 1e-13) {
				t.Errorf("%s of %v: a rigid motion breaks it by %g", name, shape, miss)
			}
			moved = structuretest.AtRest(s)
			moved.R[nodes[1]] = vec.Exp(vec.V{Y: 0.1})
			if miss := misfit(ties, moved); !(miss > 0.05) != c.noRotation {
				t.Errorf("%s of %v: a node that turns about the seam breaks it by %g", name, shape, miss)
			}
		}
	}
}

// The patch test of a mortar: the nodal forces of a uniform pull on one side come out as those of the same pull on the other.
// On a quadratic edge they are Simpson's weights.
func TestAUniformForcePassesUnchanged(t *testing.T) {
	for shape, weights := range map[mesh.Shape][]float64{mesh.Quad4: {0.5, 0.5}, mesh.Quad9: {1.0 / 6, 1.0 / 6, 4.0 / 6}} {
		shell := tied(shape, beside(0))
		s, ties, _ := state(t, shell)
		shares := map[int32]float64{}
		for _, e := range shell.Edges(shell.On(build.X, 1)) {
			nodes, edge := shell.Mesh.Cells[e.Cell].Nodes, shape.Edges()[e.Side]
			length := s.X[nodes[edge[0]]].Sub(s.X[nodes[edge[1]]]).Norm()
			for i, k := range edge {
				shares[int32(nodes[k])] += weights[i] * length
			}
		}
		pulls, rest := make([]float64, len(s.X)), structuretest.AtRest(s)
		for _, row := range ties.Rows {
			var own vec.V
			row.Forces(rest, func(node int32, force, _ vec.V) {
				if node == row.Node {
					own = own.Add(force)
				}
			})
			row.Forces(rest, func(node int32, force, _ vec.V) { pulls[node] += shares[row.Node] * own.X * force.X })
		}
		for node, got := range pulls {
			want := -shares[int32(node)]
			if slices.Contains(shell.Ties[0].Nodes, node) {
				want = -want
			}
			if !(math.Abs(got-want) < 1e-12) || ties.Lines[int32(node)] != (want != 0) {
				t.Errorf("%v: the node at %v takes %g, want %g; it is on a line: %v", shape, s.X[node], got, want, ties.Lines[int32(node)])
			}
		}
	}
}

func TestNodesThatAreLeftOutAreNamed(t *testing.T) {
	for want, surface := range map[string]build.Surface{
		"none of its nodes is near its faces": beside(0.5),
		"past the edge of its faces":          build.Parallelogram(vec.V{X: 1}, vec.V{X: 1}, vec.V{Y: 1.5}),
		"too far from its faces":              build.Parallelogram(vec.V{X: 1}, vec.V{Z: 1}, vec.V{Y: 1}),
	} {
		if _, _, said := state(t, tied(mesh.Quad4, surface)); !strings.Contains(said.Error(), want) {
			t.Errorf("got %q, want %q", said, want)
		}
	}
}

// Two walls that are 0.1 thick touch when their mid-surfaces are 0.1 apart.
func TestAdjustClosesAGapUntilTheWallsTouch(t *testing.T) {
	for lift, want := range map[float64]float64{0.3: 0.1, 0.05: 0.05} {
		shell := tied(mesh.Quad4, beside(lift))
		shell.Ties[0].Adjust = true
		shell.Ties[0].Tolerance = 0.5
		s := structuretest.Of(t, shell.Model)
		x := slices.Clone(s.X)
		if moved := tie.Adjust(s, x); moved != (lift != want) {
			t.Errorf("at a height of %g, it moves nodes: %v", lift, moved)
		}
		for node, place := range s.X {
			if slices.Contains(shell.Ties[0].Nodes, node) {
				place.Z = want
			}
			if !(x[node].Sub(place).Norm() < 1e-14) {
				t.Errorf("node %d is at %v, want %v", node, x[node], place)
			}
		}
	}
}
