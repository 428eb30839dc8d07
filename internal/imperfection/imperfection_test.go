package imperfection

import (
	"math"
	"slices"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/vec"
)

func TestFramesTakeTheLabelsOfTheirTimeStep(t *testing.T) {
	label := func(name string, step int, v float64) mesh.Field {
		return mesh.Field{Name: name, Location: mesh.OnMesh, Width: 1, Step: step, Values: []float64{v}}
	}
	result := &mesh.Mesh{Fields: []mesh.Field{
		{Name: "displacement", Width: 3}, {Name: "rotation", Width: 3}, {Name: "displacement", Width: 3, Step: 1},
		label("step", 0, 1), label("increment", 0, 7), label("mode", 0, math.NaN()), label("step", 1, 2), label("mode", 1, 3),
	}}
	want := []Frame{{1, 0, 7, &result.Fields[0]}, {2, 3, 0, &result.Fields[2]}}
	if got := Frames(result); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// The face's extent is 5, so a point may be 0.05 from its node. The far node is on no face, and does not count towards that.
// The fourth point is nowhere near its node, so the result is not of a like mesh.
func TestANodeNeedsItsNumberItsPlaceAndAValue(t *testing.T) {
	m := &mesh.Mesh{
		Points: [][3]float64{{0, 0}, {3, 0}, {3, 4}, {0, 4}, {100}},
		Cells:  []mesh.Cell{{Shape: mesh.Quad4, Nodes: []int{0, 1, 2, 3}}},
	}
	result := &mesh.Mesh{Points: [][3]float64{{3, 4, 0.051}, {3, 0, 0.049}, {0, 0}, {9, 4}}, NodeIDs: []int{3, 2, 1, 4}}
	displacement := &mesh.Field{Width: 3, Values: []float64{0, 0, 30, 0, 0, 20, 0, 0, 10, 0, 0, math.NaN()}}
	match := NewMatch(m, result)
	for node, z := range []float64{10, 20, 0, 0, 0} {
		if shift, found := match.Shift(displacement, node); found != (z != 0) || found && shift != (vec.V{Z: z}) {
			t.Errorf("node %d: got %v, %v", node+1, shift, found)
		}
	}
}

func TestALikeMeshMayLieElsewhere(t *testing.T) {
	m := &mesh.Mesh{Points: [][3]float64{{0, 0}, {3, 0}, {3, 4}, {0, 4}}, Cells: []mesh.Cell{{Shape: mesh.Quad4, Nodes: []int{0, 1, 2, 3}}}}
	for name, c := range map[string]struct {
		points [][3]float64
		want   Match
	}{
		"moved and twice the size": {[][3]float64{{5, 0}, {11, 0}, {11, 8}, {5, 8}}, Match{0, 1, 2, 3}},
		"imperfect":                {[][3]float64{{0, 0}, {3, 0, 0.5}, {3, 4, 0.5}, {0, 4}}, Match{0, 1, 2, 3}},
		"numbered from the end":    {[][3]float64{{3, 0}, {0, 0}, {0, 4}, {3, 4}}, Match{-1, -1, -1, -1}},
	} {
		if got := NewMatch(m, &mesh.Mesh{Points: c.points}); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
