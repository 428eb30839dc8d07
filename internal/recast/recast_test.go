package recast_test

import (
	"fmt"
	"reflect"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/meshtest"
	"github.com/lamina/lamina/internal/recast"
)

// square is two triangles that share the nodes 0 and 2.
func square(fields ...mesh.Field) *mesh.Mesh {
	return &mesh.Mesh{
		Points:  [][3]float64{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}},
		NodeIDs: []int{10, 20, 30, 40},
		Cells:   []mesh.Cell{{Shape: mesh.Tri3, ID: 7, Nodes: []int{0, 1, 2}}, {Shape: mesh.Tri3, ID: 8, Nodes: []int{0, 2, 3}}},
		Groups:  []mesh.Group{{Name: "all", Dimension: 2, Cells: []int{0, 1}}, {Name: "top", Nodes: []int{2, 3}}},
		Fields:  fields,
	}
}

func scalars(name string, at mesh.Location, values ...float64) mesh.Field {
	return mesh.Field{Name: name, Location: at, Width: 1, Values: values}
}

// stepped is a thickness that jumps between the triangles.
func stepped() mesh.Field { return scalars("thickness", mesh.OnCellNodes, 1, 1, 1, 2, 2, 2) }

func same(t *testing.T, what string, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func TestDroppedCellsAndReplacedNodesTakeTheirRowsAlong(t *testing.T) {
	m := square(scalars("a", mesh.OnNodes, 1, 2, 3, 4), scalars("b", mesh.OnCells, 5, 6), stepped())
	recast.DropCells(m, func(cell int) bool { return cell == 0 })
	same(t, "the new indices", recast.ReplaceNodes(m, []int{0, -1, 2, 2}), []int{0, -1, 1, 1})
	same(t, "the ids", m.NodeIDs, []int{10, 30})
	same(t, "the cells", m.Cells, []mesh.Cell{{Shape: mesh.Tri3, ID: 8, Nodes: []int{0, 1, 1}}})
	same(t, "the groups", [][]int{m.Groups[0].Cells, m.Groups[1].Nodes}, [][]int{{0}, {1}})
	same(t, "the fields", [][]float64{m.Fields[0].Values, m.Fields[1].Values, m.Fields[2].Values}, [][]float64{{1, 3}, {6}, {2, 2, 2}})
}

func TestSplitRepeatsTheNodesOfAJump(t *testing.T) {
	m := square(stepped(), scalars("a", mesh.OnNodes, 1, 2, 3, 4))
	facts := meshtest.Facts(m)
	split := recast.Split(m)
	same(t, "the ids", split.NodeIDs, []int{10, 10, 20, 30, 30, 40})
	same(t, "the second face", split.Cells[1].Nodes, []int{1, 4, 5})
	same(t, "the node set", split.Groups[1].Nodes, []int{3, 4, 5})
	same(t, "the fields", split.Fields, []mesh.Field{scalars("thickness", mesh.OnNodes, 1, 2, 1, 1, 2, 2), scalars("a", mesh.OnNodes, 1, 1, 2, 3, 3, 4)})
	same(t, "the change of the mesh itself", meshtest.Diff(meshtest.Facts(m), facts), "")
	same(t, "what Unsplit leaves", meshtest.Diff(meshtest.Facts(recast.Unsplit(split)), facts), "")
}

func TestAThicknessIsNodalUnlessItJumps(t *testing.T) {
	m := square()
	recast.StoreThickness(m, stepped().Values)
	same(t, "a step", m.Fields, []mesh.Field{stepped()})
	recast.StoreThickness(m, []float64{1, 2, 3, 1, 3, 4})
	same(t, "a taper", m.Fields, []mesh.Field{scalars("thickness", mesh.OnNodes, 1, 2, 3, 4)})
}

func TestStripKeepsThicknessAndDirectorsAndNamesTheRest(t *testing.T) {
	m := &model.Model{
		Mesh:      square(),
		Sections:  []model.Section{{Cells: []int{0}, Thickness: 1}, {Cells: []int{1}, Thickness: 2}},
		Directors: []model.Director{{Node: 1, Vector: [3]float64{0, 0.6, 0.8}}},
		Probes:    []model.Probe{{Name: "A"}},
	}
	var said []string
	bare := recast.Strip(m, func(format string, args ...any) { said = append(said, fmt.Sprintf(format, args...)) })
	same(t, "the warnings", said, []string{"only the mesh is written, without the sections and materials, probes"})
	same(t, "the fields", bare.Mesh.Fields, []mesh.Field{
		scalars("thickness", mesh.OnCells, 1, 2),
		{Name: "director", Width: 3, Values: []float64{4: 0.6, 5: 0.8, 11: 0}},
	})
	same(t, "the model's own mesh", m.Mesh, square())
}
