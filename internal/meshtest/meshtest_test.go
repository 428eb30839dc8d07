package meshtest_test

import (
	"math"
	"slices"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/meshtest"
)

var everywhere = meshtest.Recipe{Locations: []mesh.Location{mesh.OnNodes, mesh.OnCells, mesh.OnCellNodes, mesh.OnMesh}, Steps: 2}

func TestARandomMeshIsValidAndSetByItsSeed(t *testing.T) {
	for seed := range uint64(5) {
		m := meshtest.Random(seed, everywhere)
		if err := m.Validate(); err != nil || len(m.Fields) != 2*4*2 {
			t.Errorf("seed %d gives %d fields and %v", seed, len(m.Fields), err)
		}
		facts := meshtest.Facts(m)
		if diff := meshtest.Diff(meshtest.Facts(meshtest.Random(seed, everywhere)), facts); diff != "" {
			t.Errorf("seed %d gives two meshes:%s", seed, diff)
		}
		if slices.Equal(meshtest.Facts(meshtest.Random(seed+1, everywhere)), facts) {
			t.Errorf("seeds %d and %d give one mesh", seed, seed+1)
		}
	}
}

func TestARandomMeshKeepsToItsRecipe(t *testing.T) {
	m := meshtest.Random(1, meshtest.Recipe{Shapes: []mesh.Shape{mesh.Tri6}})
	if len(m.Fields) > 0 || slices.ContainsFunc(m.Cells, func(c mesh.Cell) bool { return c.Shape != mesh.Tri6 }) {
		t.Errorf("it has %d fields and the cells %v", len(m.Fields), m.Cells)
	}
}

func square() *mesh.Mesh {
	return &mesh.Mesh{
		Points:  [][3]float64{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}},
		NodeIDs: []int{10, 20, 30, 40},
		Cells:   []mesh.Cell{{Shape: mesh.Tri3, ID: 7, Nodes: []int{0, 1, 2}}, {Shape: mesh.Tri3, ID: 5, Nodes: []int{0, 2, 3}}},
		Groups:  []mesh.Group{{Name: "half", Dimension: 2, Cells: []int{0}}, {Name: "edge", Nodes: []int{0, 1}}},
		Fields:  []mesh.Field{{Name: "h", Location: mesh.OnCells, Width: 1, Values: []float64{0.1, 0.2}}},
	}
}

// The tests of every format see a loss only through Facts and Diff.
func TestEveryChangeShows(t *testing.T) {
	for name, change := range map[string]func(m *mesh.Mesh){
		"a coordinate's last bit": func(m *mesh.Mesh) { m.Points[2][1] = math.Nextafter(1, 2) },
		"a node's id":             func(m *mesh.Mesh) { m.NodeIDs[3]++ },
		"a cell's id":             func(m *mesh.Mesh) { m.Cells[1].ID++ },
		"a cell's shape":          func(m *mesh.Mesh) { m.Cells[1].Shape = mesh.Line3 },
		"a flipped cell":          func(m *mesh.Mesh) { slices.Reverse(m.Cells[1].Nodes) },
		"a group's name":          func(m *mesh.Mesh) { m.Groups[0].Name = "HALF" },
		"a group's dimension":     func(m *mesh.Mesh) { m.Groups[0].Dimension = 1 },
		"a group's cell":          func(m *mesh.Mesh) { m.Groups[0].Cells[0] = 1 },
		"a group's node":          func(m *mesh.Mesh) { m.Groups[1].Nodes[0] = 3 },
		"a repeated group":        func(m *mesh.Mesh) { m.Groups = append(m.Groups, m.Groups[0]) },
		"swapped values":          func(m *mesh.Mesh) { slices.Reverse(m.Fields[0].Values) },
		"a field's location":      func(m *mesh.Mesh) { m.Fields[0].Location = mesh.OnMesh },
		"a field's time":          func(m *mesh.Mesh) { m.Fields[0].Time = 1 },
		"a field's step":          func(m *mesh.Mesh) { m.Fields[0].Step = 1 },
		"a field's labels":        func(m *mesh.Mesh) { m.Fields[0].Components = []string{"h"} },
		"a field's type":          func(m *mesh.Mesh) { m.Fields[0].Integer = true },
		"a lost field":            func(m *mesh.Mesh) { m.Fields = nil },
	} {
		m := square()
		change(m)
		if meshtest.Diff(meshtest.Facts(m), meshtest.Facts(square())) == "" {
			t.Errorf("%s does not show", name)
		}
	}
}

func TestTheOrderOfCellsAndGroupsDoesNotShow(t *testing.T) {
	m := square()
	slices.Reverse(m.Cells)
	slices.Reverse(m.Fields[0].Values)
	m.Groups[0].Cells[0] = 1
	slices.Reverse(m.Groups[1].Nodes)
	slices.Reverse(m.Groups)
	if got, want := meshtest.Facts(m), meshtest.Facts(square()); !slices.Equal(got, want) {
		t.Error(meshtest.Diff(got, want))
	}
}

func TestDiffListsTheFirstLossesAndExtras(t *testing.T) {
	got := meshtest.Diff([]string{"kept", "new"}, []string{"d", "c", "b", "a", "kept"})
	if want := "\n\tlost:  a\n\tlost:  b\n\tlost:  c\n\textra: new"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
