package stray_test

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/stray"
)

// triangle is one face, and some further points.
func triangle(more ...[3]float64) *mesh.Mesh {
	return &mesh.Mesh{
		Points: append([][3]float64{{0, 0, 0}, {3, 0, 0}, {0, 4, 0}}, more...),
		Cells:  []mesh.Cell{{Shape: mesh.Tri3, Nodes: []int{0, 1, 2}}},
	}
}

func TestAFarNodeIsNamed(t *testing.T) {
	if err := stray.Measurable(triangle([3]float64{1e70})); err != nil {
		t.Error(err)
	}
	if err := stray.Measurable(triangle([3]float64{2: -1e80})); err == nil || !strings.Contains(err.Error(), "node 4 ") {
		t.Errorf("got %v, want an error about node 4", err)
	}
}

func TestALooseNodeIsAnOrphanUnlessItHasAGroupOfItsOwn(t *testing.T) {
	m := triangle(make([][3]float64, 4)...)
	m.Cells = append(m.Cells, mesh.Cell{Shape: mesh.Point, Nodes: []int{4}})
	m.Groups = []mesh.Group{{Name: "all", Nodes: []int{0, 5}}, {Name: "hub", Nodes: []int{6}}}
	if got, want := stray.Orphans(m), []bool{3: true, 4: true, 5: true, 6: false}; !slices.Equal(got, want) {
		t.Errorf("the orphans are %v, want %v", got, want)
	}
}

// The usual tolerance is a millionth of the diagonal of 5. Nodes 5 and 6 are fictitious: one far off, and one on a corner.
func TestHeirsAreTheFirstNodesWithinTheTolerance(t *testing.T) {
	m := triangle([3]float64{3, 4e-6, 0}, [3]float64{6e-6, 4, 0}, [3]float64{0, 0, 1000}, [3]float64{})
	m.Cells = append(m.Cells, mesh.Cell{Shape: mesh.Line2, Nodes: []int{0, 5}}, mesh.Cell{Shape: mesh.Line2, Nodes: []int{1, 6}})
	m.Groups = []mesh.Group{{Name: "fictitious", Dimension: 1, Cells: []int{1, 2}}}
	for given, want := range map[float64][]int{0: {0, 1, 2, 1, 4, 5, 6}, 1e-5: {0, 1, 2, 1, 2, 5, 6}} {
		if heirs, within := stray.Heirs(m, given); !slices.Equal(heirs, want) || !(math.Abs(within-cmp.Or(given, 5e-6)) < 1e-18) {
			t.Errorf("within %g the heirs are %v, want %v", within, heirs, want)
		}
	}
}
