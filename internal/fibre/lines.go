package fibre

import (
	"math"
	"slices"
	"strings"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// IsFictitious reports whether a group holds the lines to fictitious nodes. In a deck, an instance's name may precede its own.
func IsFictitious(g mesh.Group) bool {
	return g.Dimension == 1 && isNamed(g.Name[strings.LastIndex(g.Name, ".")+1:], FictitiousGroup)
}

// Lines returns the lines in the group "fictitious", in order.
func Lines(m *mesh.Mesh) (cells []int) {
	for _, g := range m.Groups {
		if IsFictitious(g) {
			cells = append(cells, g.Cells...)
		}
	}
	slices.Sort(cells)
	return slices.DeleteFunc(slices.Compact(cells), func(c int) bool { return m.Cells[c].Shape.Dimension() != 1 })
}

// OnShell marks the nodes of faces.
func OnShell(m *mesh.Mesh) []bool {
	shell := make([]bool, len(m.Points))
	for c := range Corners(m) {
		shell[c.Node] = true
	}
	return shell
}

// FictitiousNodes marks the nodes off the shell that lines of the group "fictitious" lead to from it.
// A line that Gmsh has cut into several elements has several.
func FictitiousNodes(m *mesh.Mesh) []bool {
	marks := make([]bool, len(m.Points))
	lines := Lines(m)
	if lines == nil {
		return marks
	}
	shell := OnShell(m)
	linesAt := map[int][]int{}
	var reached []int
	for _, line := range lines {
		for _, node := range m.Cells[line].Nodes {
			linesAt[node] = append(linesAt[node], line)
			if shell[node] {
				reached = append(reached, line)
			}
		}
	}
	for i := 0; i < len(reached); i++ {
		for _, node := range m.Cells[reached[i]].Nodes {
			if !shell[node] && !marks[node] {
				marks[node] = true
				reached = append(reached, linesAt[node]...)
			}
		}
	}
	return marks
}

// drawnDirectors returns the directors that the lines give each node. A line that one of the model's own Directors
// follows is left to that, which may apply it to only some faces.
func drawnDirectors(m *model.Model, lines []int, warnf Warnf) map[int][]Director {
	named := map[[2]int]bool{}
	for _, d := range m.Directors {
		named[[2]int{d.Node, d.Fictitious}] = true
	}
	shell := OnShell(m.Mesh)
	fictitious := FictitiousNodes(m.Mesh)
	drawn := map[int][]Director{}
	var strays []int
	for _, line := range lines {
		from, to := m.Mesh.Cells[line].Nodes[0], m.Mesh.Cells[line].Nodes[1]
		if !shell[from] {
			from, to = to, from
		}
		d := Aimed(m.Mesh, from, to)
		switch {
		case named[[2]int{from, to}], fictitious[from]:
		case shell[from] && fictitious[to] && d.Given():
			drawn[from] = append(drawn[from], d)
		default:
			strays = append(strays, line)
		}
	}
	if strays != nil {
		warnf("%s of the group %q gives no director, since it does not lead from a node of the shell to a point off it; "+
			"start each line at a point of the surface's mesh", some("line", m.Mesh.Cells[strays[0]].ID, len(strays)), FictitiousGroup)
	}
	return drawn
}

// lineSources returns the group "fictitious", if the mesh has it. Of several lines at a node, as on a fold,
// each face takes the one nearest to its normal.
func lineSources(m *model.Model, warnf Warnf) []source {
	lines := Lines(m.Mesh)
	if lines == nil {
		return nil
	}
	drawn := drawnDirectors(m, lines, warnf)
	own := normals(m.Mesh)
	at := func(c Corner) Director { return nearest(drawn[c.Node], own[c.Row]) }

	taken := map[int][]Director{}
	for c := range Corners(m.Mesh) {
		if len(drawn[c.Node]) > 1 {
			taken[c.Node] = append(taken[c.Node], at(c))
		}
	}
	var crowded tally
	for c := range Corners(m.Mesh) {
		for _, d := range drawn[c.Node] {
			if taken[c.Node] != nil && !slices.ContainsFunc(taken[c.Node], func(e Director) bool { return SameDirection(d, e) }) {
				crowded.add(c.Node)
			}
		}
	}
	crowded.report(m.Mesh, warnf, "%s has more lines in the group %q than the shell has sides there, and the one nearest to the normal is used; "+
		"remove the others", FictitiousGroup)
	return []source{{`the lines of the group "` + FictitiousGroup + `"`, at}}
}

func nearest(directors []Director, normal vec.V) (best Director) {
	least := math.Inf(1)
	for _, d := range directors {
		if lean := sine(d.Vector, normal); lean < least {
			best, least = d, lean
		}
	}
	return best
}
