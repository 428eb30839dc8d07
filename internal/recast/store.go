package recast

import (
	"math"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/fibre"
)

// StoreThickness replaces a mesh's thickness by a table: on the nodes, unless it jumps.
func StoreThickness(m *mesh.Mesh, table []float64) {
	f := mesh.Field{Name: fibre.ThicknessField, Location: mesh.OnCellNodes, Width: 1, Values: table}
	nodal, jumps := fibre.ByNode(m, table, fibre.SameThickness)
	if !slices.Contains(jumps, true) {
		f.Location = mesh.OnNodes
		f.Values = nodal
	}
	m.Fields = append(slices.DeleteFunc(m.Fields, fibre.IsThickness), f)
}

// StoreDirectors replaces the directors of a mesh that is no result by a table, which may be nil. A node whose faces
// all aim at one fictitious node gets a line to it. The rest go in a field: on the nodes, unless they differ by face.
func StoreDirectors(m *mesh.Mesh, table []fibre.Director) {
	if table == nil {
		table = make([]fibre.Director, m.Rows(mesh.OnCellNodes))
	}
	nodal, split := fibre.ByNode(m, table, fibre.SameDirection)
	shell := fibre.OnShell(m)
	var lines [][2]int
	drawn := make([]bool, len(m.Points))
	for n, d := range nodal {
		aimed := d.Aimed && !split[n] && !shell[d.Fictitious]
		if aimed && fibre.SameDirection(d, fibre.Aimed(m, n, d.Fictitious)) { // merging may have moved the node
			lines = append(lines, [2]int{n, d.Fictitious})
			drawn[n] = true
		}
	}

	f := mesh.Field{Name: fibre.DirectorField, Width: 3}
	if slices.Contains(split, true) {
		f.Location = mesh.OnCellNodes
	}
	f.Values = make([]float64, 3*m.Rows(f.Location))
	needed := false
	for c := range fibre.Corners(m) {
		if d := table[c.Row]; d.Given() && !drawn[c.Node] {
			d.Vector.Store(c.In(&f))
			needed = true
		}
	}
	m.Fields = slices.DeleteFunc(m.Fields, fibre.IsDirector)
	if needed {
		m.Fields = append(m.Fields, f)
	}
	storeLines(m, lines)
}

// storeLines makes the group "fictitious" hold just the lines between these pairs of nodes.
// It uses the lines that the mesh has where it can, and drops its former ones unless another group has them.
func storeLines(m *mesh.Mesh, pairs [][2]int) {
	stale := map[int]bool{}
	for _, line := range Unshared(m, fibre.Lines(m)) {
		stale[line] = true
	}
	between := map[[2]int]int{}
	lastID := 0
	for i, c := range m.Cells {
		lastID = max(lastID, c.ID)
		if c.Shape.Dimension() == 1 {
			between[[2]int{c.Nodes[0], c.Nodes[1]}] = i
			between[[2]int{c.Nodes[1], c.Nodes[0]}] = i
		}
	}
	group := mesh.Group{Name: fibre.FictitiousGroup, Dimension: 1}
	for _, ends := range pairs {
		line, exists := between[ends]
		if !exists {
			line = len(m.Cells)
			lastID++
			m.Cells = append(m.Cells, mesh.Cell{Shape: mesh.Line2, ID: lastID, Nodes: ends[:]})
		}
		delete(stale, line)
		group.Cells = append(group.Cells, line)
	}
	m.Groups = slices.DeleteFunc(m.Groups, fibre.IsFictitious)
	if group.Cells != nil {
		m.Groups = append(m.Groups, group)
	}
	for i, f := range m.Fields {
		if f.Location == mesh.OnCells || f.Location == mesh.OnCellNodes {
			gap := slices.Repeat([]float64{math.NaN()}, f.Width*m.Rows(f.Location)-len(f.Values))
			m.Fields[i].Values = slices.Concat(f.Values, gap)
		}
	}
	if len(stale) > 0 {
		DropCells(m, func(cell int) bool { return stale[cell] })
	}
}

// Unshared returns those of some lines that are in no group but "fictitious".
func Unshared(m *mesh.Mesh, lines []int) []int {
	shared := map[int]bool{}
	for _, g := range m.Groups {
		if g.Dimension == 1 && !fibre.IsFictitious(g) {
			for _, c := range g.Cells {
				shared[c] = true
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(lines), func(line int) bool { return shared[line] })
}
