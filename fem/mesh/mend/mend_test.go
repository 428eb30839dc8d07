package mend

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
)

// unglued is two triangles with a seam between them, a circle's centre with its point cell, and a reference node.
func unglued() *mesh.Mesh {
	return &mesh.Mesh{
		Points: [][3]float64{{5, 5}, {}, {1}, {0, 1}, {1, 1e-9}, {1, 1}, {0, 1}, {9, 9}},
		Cells: []mesh.Cell{
			{Shape: mesh.Point, ID: 1, Nodes: []int{0}},
			{Shape: mesh.Tri3, ID: 2, Nodes: []int{1, 2, 3}},
			{Shape: mesh.Tri3, ID: 3, Nodes: []int{4, 5, 6}},
		},
		Groups: []mesh.Group{
			{Name: "right", Dimension: 2, Cells: []int{2}}, {Name: "some", Nodes: []int{0, 2, 4}}, {Name: "reference", Nodes: []int{7}},
		},
		Fields: []mesh.Field{
			{Name: "thickness", Width: 1, Values: []float64{0, 1, math.NaN(), 3, 2, 5, 4, 7}},
			{Name: "c", Location: mesh.OnCells, Width: 1, Values: []float64{1, 2, 3}},
			{Name: "cn", Location: mesh.OnCellNodes, Width: 1, Values: []float64{0, 1, 2, 3, 4, 5, 6}},
		},
	}
}

func check(t *testing.T, want string, got ...any) {
	t.Helper()
	if text := strings.TrimSpace(fmt.Sprintln(got...)); text != want {
		t.Errorf("got  %s\nwant %s", text, want)
	}
}

func TestDropOrphans(t *testing.T) {
	m := unglued()
	check(t, "1", DropOrphans(m))
	check(t, "<nil> [2 3 4 5 6 7 8] [{tri3 2 [0 1 2]} {tri3 3 [3 4 5]}]", m.Validate(), m.NodeIDs, m.Cells)
	check(t, "[1] [1 3] [6]", m.Groups[0].Cells, m.Groups[1].Nodes, m.Groups[2].Nodes)
	check(t, "[1 NaN 3 2 5 4 7] [2 3] [1 2 3 4 5 6]", m.Fields[0].Values, m.Fields[1].Values, m.Fields[2].Values)
}

func TestMerge(t *testing.T) {
	m := unglued()
	m.Fields = append(m.Fields, mesh.Field{Name: "heat", Width: 1, Values: slices.Clone(m.Fields[0].Values)})
	merged, err := Merge(m, 0, func(w diag.Error) { t.Error(w) })
	check(t, "2 [heat] <nil> <nil>", merged.Nodes, merged.Differing, err, m.Validate())
	check(t, "[1 2 3 4 6 8] [2 4 3] [0 2] [0 1 2 3 5 7]", m.NodeIDs, m.Cells[2].Nodes, m.Groups[1].Nodes, m.Field("heat", mesh.OnNodes).Values)
	check(t, "[NaN 1 2 3 2 5 4]", m.Field("thickness", mesh.OnCellNodes).Values)

	_, err = Merge(unglued(), 1.1, nil)
	check(t, "merging within 1.1 would collapse element 2; give a smaller tolerance", err)
}

func TestScale(t *testing.T) {
	m := unglued()
	var warning string
	err := Scale(m, 1000, func(w diag.Error) { warning += w.Message })
	check(t, "<nil> [5000 5000 0] 1000 2", err, m.Points[0], m.Fields[0].Values[1], m.Fields[1].Values[1])
	check(t, "these fields are not scaled: c, cn", warning)
}

func TestImpossibleNumbersAreRefused(t *testing.T) {
	for _, v := range []float64{-1, math.NaN(), math.Inf(1)} {
		if _, err := Merge(unglued(), v, nil); err == nil {
			t.Errorf("a tolerance of %g is taken", v)
		}
		if err := Scale(unglued(), v, nil); err == nil {
			t.Errorf("a factor of %g is taken", v)
		}
	}
}

func TestStripKeepsDirectors(t *testing.T) {
	m := &model.Model{Mesh: unglued(), Steps: make([]model.Step, 1), Directors: []model.Director{
		{Node: 1, Vector: [3]float64{0, 1, 1}},
		{Node: 2, Fictitious: 7},
		{Node: 3, Vector: [3]float64{1, 0, 1}, Cells: []int{1}}, // one of its two faces
		{Node: 5, Vector: [3]float64{0, 0, 2}, Cells: []int{2}}, // its only face
	}}
	m.Mesh.Cells[2].Nodes[2] = 3
	var warnings []string
	bare := Strip(m, func(w diag.Error) { warnings = append(warnings, w.Message) })
	check(t, "<nil> [0 0 0 0 1 1 0 0 0 1 0 1 0 0 0 0 0 2 0 0 0]", bare.Validate(), bare.Field("director", mesh.OnCellNodes).Values[:21])
	check(t, "{line2 4 [2 7]} {fictitious 1 0 [3] []}", bare.Cells[3], bare.Groups[3])
	check(t, "3 3 <nil>", len(m.Mesh.Cells), len(m.Mesh.Fields), m.Mesh.Validate())
	check(t, "[only the mesh is written, without the steps (supports and loads)]", warnings)
}

func TestStripKeepsThickness(t *testing.T) {
	m := &model.Model{Mesh: unglued(), Sections: []model.Section{
		{Cells: []int{1}, Thickness: 3},
		{Cells: []int{2}, Plies: []model.Ply{{Thickness: 0.5}, {Thickness: 0.25}}},
	}}
	check(t, "[NaN 3 0.75]", Strip(m, nil).Field("thickness", mesh.OnCells).Values)

	m.Sections[0].ThicknessAt = func(p [3]float64) float64 { return 1 + p[0] }
	m.Sections[1].NodalThickness = true
	check(t, "[1 2 1 2 5 4]", Strip(m, nil).Field("thickness", mesh.OnNodes).Values[1:7])
}

func TestStripNamesThePerfectShape(t *testing.T) {
	var warning string
	Strip(&model.Model{Mesh: unglued(), PerfectPoints: unglued().Points}, func(w diag.Error) { warning += w.Message })
	check(t, "only the mesh is written, without the perfect shape under the imperfection", warning)
}
