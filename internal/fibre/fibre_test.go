package fibre

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/vec"
)

// angle is a floor and a wall that share nodes 0 and 1, with some loose points for lines to lead to.
func angle(lines ...[]int) *model.Model {
	m := &mesh.Mesh{
		Points: [][3]float64{{}, {0, 1, 0}, {1, 0, 0}, {0, 0, -1}, {1, 0, 4}, {4, 0, 1}, {2, 0, 8}, {2, 0, 4}},
		Cells:  []mesh.Cell{{Shape: mesh.Tri3, ID: 1, Nodes: []int{0, 2, 1}}, {Shape: mesh.Tri3, ID: 2, Nodes: []int{0, 1, 3}}},
		Groups: []mesh.Group{{Name: "Part-1.FICTITIOUS", Dimension: 1}},
	}
	for _, ends := range lines {
		m.Groups[0].Cells = append(m.Groups[0].Cells, len(m.Cells))
		m.Cells = append(m.Cells, mesh.Cell{Shape: mesh.Line2, ID: len(m.Cells) + 1, Nodes: ends})
	}
	return &model.Model{Mesh: m}
}

func with(m *model.Model, name string, at mesh.Location, step int, row ...float64) *model.Model {
	f := mesh.Field{Name: name, Location: at, Width: len(row), Step: step, Values: slices.Repeat(row, m.Mesh.Rows(at))}
	m.Mesh.Fields = append(m.Mesh.Fields, f)
	return m
}

func TestWhichDirectorHolds(t *testing.T) {
	claimed := angle([]int{0, 4})
	claimed.Directors = []model.Director{{Node: 0, Cells: []int{0}, Fictitious: 4}}
	for name, c := range map[string]struct {
		*model.Model
		want, warning string // the floor's and the wall's at node 0
	}{
		"a line, either way round":   {angle([]int{4, 0}), "{1 0 4} {1 0 4}", ""},
		"a line in two elements":     {angle([]int{4, 6}, []int{0, 4}), "{1 0 4} {1 0 4}", ""},
		"a line for each side":       {angle([]int{0, 5}, []int{0, 4}), "{1 0 4} {4 0 1}", ""},
		"a line too many":            {angle([]int{0, 5}, []int{0, 4}, []int{0, 7}), "{1 0 4} {4 0 1}", "node 1 has more lines"},
		"lines on and off the shell": {angle([]int{0, 4}, []int{0, 2}, []int{5, 7}), "{1 0 4} {1 0 4}", "line 4 (and 1 more)"},
		"a line that is spoken for":  {claimed, "{1 0 4} {0 0 0}", ""},
		"a line and a field":         {with(angle([]int{0, 4}), "director", mesh.OnNodes, 0, 1, 1, 1), "{1 0 4} {1 0 4}", "node 1 takes its director from the lines"},
		"fields that agree":          {with(with(angle(), "Director", mesh.OnCells, 0, -2, 0, -2), "director", mesh.OnNodes, 0, 1, 0, 1), "{1 0 1} {1 0 1}", ""},
		"fields that compete":        {with(with(angle(), "Director", mesh.OnCells, 0, 1, 0, 2), "director", mesh.OnNodes, 0, 1, 0, 1), "{1 0 1} {1 0 1}", "node 1 (and 3 more) takes"},
		"equal time steps":           {with(with(angle(), "director", mesh.OnNodes, 0, 1, 0, 1), "director", mesh.OnNodes, 1, 1, 0, 1), "{1 0 1} {1 0 1}", ""},
		"time steps that differ":     {with(with(angle(), "director", mesh.OnNodes, 1, 1, 0, 2), "director", mesh.OnNodes, 0, 1, 0, 1), "{1 0 2} {1 0 2}", "only the last"},
	} {
		var warnings []string
		table := Directors(c.Model, func(format string, args ...any) { warnings = append(warnings, fmt.Sprintf(format, args...)) })
		if got := fmt.Sprint(table[0].Vector, table[3].Vector); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
		if len(warnings) != min(len(c.warning), 1) || !strings.Contains(strings.Join(warnings, ""), c.warning) {
			t.Errorf("%s: the warnings are %q, want %q", name, warnings, c.warning)
		}
	}
}

// The faces lie on a cylinder. Directors at all corners give the direction of their linear interpolation,
// and a normal given at one corner leaves the other nodes on the normal.
func TestInterpolate(t *testing.T) {
	for _, shape := range []mesh.Shape{mesh.Tri6, mesh.Tri10, mesh.Quad8, mesh.Quad9} {
		m := &mesh.Mesh{Cells: []mesh.Cell{{Shape: shape}}}
		for n, at := range basis.Nodes(shape) {
			m.Points = append(m.Points, [3]float64{math.Sin(at.R / 4), at.S, math.Cos(at.R / 4)})
			m.Cells[0].Nodes = append(m.Cells[0].Nodes, n)
		}
		all, one, own := make([]Director, shape.Nodes()), make([]Director, shape.Nodes()), normals(m)
		corners := []vec.V{{X: 0.6, Z: 0.8}, {Y: 0.6, Z: 0.8}, {Z: 1}, {X: -0.6, Z: 0.8}}[:shape.Corners()]
		for k, d := range corners {
			all[k].Vector = d.Scale(float64(2*k - 3)) // of any length and sign
		}
		one[0].Vector = own[0]
		Interpolate(m, all)
		Interpolate(m, one)
		linear := map[int]mesh.Shape{3: mesh.Tri3, 4: mesh.Quad4}[shape.Corners()]
		for k, at := range basis.Nodes(shape) {
			tolerance := 1e-12
			if k == len(centreWeights[shape]) && k > 0 {
				tolerance = 0.03 // the centre blends the edges' unit vectors
			}
			if want := vec.Combine(basis.At(linear, at.R, at.S).N, corners); !(sine(all[k].Vector, want) < tolerance) {
				t.Errorf("%v, node %d: got %v, want %v", shape, k, all[k].Vector, want)
			}
			if !(sine(one[k].Vector, own[k]) < 1e-12) {
				t.Errorf("%v, node %d: got %v, want the normal %v", shape, k, one[k].Vector, own[k])
			}
		}
	}
}

func TestASectionIsCutWhereItsThicknessJumps(t *testing.T) {
	m := angle()
	m.Mesh.Fields = []mesh.Field{{Name: "Thickness", Location: mesh.OnCellNodes, Width: 1, Values: []float64{1, 1, 1, 2, 3, 4}}}
	m.Sections = []model.Section{{Cells: []int{0, 1}, NodalThickness: true}}
	cut := WithNodalThickness(m, t.Errorf)
	if got := fmt.Sprint(len(cut.Sections), Sections(cut, t.Errorf), cut.Mesh.Fields, m.Sections[0].Cells); got != "2 [1 1 1 2 3 4] [] [0 1]" {
		t.Error(got)
	}
}
