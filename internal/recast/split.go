package recast

import (
	"math"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/fibre"
)

// Split returns a mesh whose fields on the nodes of cells are nodal ones, with a point for each side of a node where
// they jump. That goes for all of a result's fields, and otherwise for directors and thickness. The mesh is not changed.
func Split(m *mesh.Mesh) *mesh.Mesh {
	result := fibre.IsResult(m)
	moves := func(f mesh.Field) bool {
		return f.Location == mesh.OnCellNodes && (result || fibre.IsFibre(f)) && m.Field(f.Name, mesh.OnNodes) == nil
	}
	moving := slices.DeleteFunc(slices.Clone(m.Fields), func(f mesh.Field) bool { return !moves(f) })
	if len(moving) == 0 {
		return m
	}
	sides, sideOf := findSides(m, moving)
	split := &mesh.Mesh{Cells: slices.Clone(m.Cells), Groups: slices.Clone(m.Groups), Fields: slices.Clone(m.Fields)}
	first := make([]int, len(m.Points)) // of each node's points
	var nodes, firstOnly []int
	for n, rows := range sides {
		first[n] = len(nodes)
		for side := range rows {
			split.Points = append(split.Points, m.Points[n])
			split.NodeIDs = append(split.NodeIDs, m.NodeID(n))
			nodes = append(nodes, n)
			firstOnly = append(firstOnly, none)
			if side == 0 {
				firstOnly[first[n]] = n
			}
		}
	}
	for cell, row := range fibre.FirstRows(m) {
		points := slices.Clone(m.Cells[cell].Nodes)
		for k, n := range points {
			points[k] = first[n] + sideOf[row+k]
		}
		split.Cells[cell].Nodes = points
	}
	for i, g := range m.Groups {
		split.Groups[i].Nodes = nil
		for _, n := range g.Nodes {
			for side := range sides[n] {
				split.Groups[i].Nodes = append(split.Groups[i].Nodes, first[n]+side)
			}
		}
	}
	rows := slices.Concat(sides...)
	for i, f := range m.Fields {
		switch {
		case moves(f):
			split.Fields[i] = atPoints(f, rows, math.NaN())
		case f.Location != mesh.OnNodes:
		case result && (f.Name == "reaction_force" || f.Name == "reaction_moment"): // so that their sums hold
			split.Fields[i] = atPoints(f, firstOnly, 0)
		default:
			split.Fields[i] = atPoints(f, nodes, 0)
		}
	}
	return split
}

// none stands for the row of a point that has no value, or the index of what is dropped.
const none = -1

// findSides sorts the faces at each node by their values, NaN included, in some fields on the nodes of cells. It returns a row
// of those fields for each side of each node, and the side of each row. Other cells are on the first side, which every node has.
func findSides(m *mesh.Mesh, fields []mesh.Field) (sides [][]int, sideOf []int) {
	sides = make([][]int, len(m.Points))
	sideOf = make([]int, m.Rows(mesh.OnCellNodes))
	for c := range fibre.Corners(m) {
		side := slices.IndexFunc(sides[c.Node], func(row int) bool {
			return !slices.ContainsFunc(fields, func(f mesh.Field) bool { return slices.Compare(f.Row(row), f.Row(c.Row)) != 0 })
		})
		if side < 0 {
			side = len(sides[c.Node])
			sides[c.Node] = append(sides[c.Node], c.Row)
		}
		sideOf[c.Row] = side
	}
	for cell, row := range fibre.FirstRows(m) {
		for k, n := range m.Cells[cell].Nodes {
			if sides[n] == nil {
				sides[n] = []int{row + k}
			}
		}
	}
	for n := range sides {
		if sides[n] == nil {
			sides[n] = []int{none}
		}
	}
	return sides, sideOf
}

// atPoints returns a nodal field made of some rows of another, with a filler for none.
func atPoints(f mesh.Field, rows []int, filler float64) mesh.Field {
	values := slices.Repeat([]float64{filler}, len(rows)*f.Width)
	for point, row := range rows {
		if row != none {
			copy(values[point*f.Width:], f.Row(row))
		}
	}
	f.Location = mesh.OnNodes
	f.Values = values
	return f
}

// Unsplit undoes Split for a mesh that is no result. One whose other fields jump too keeps its points.
func Unsplit(m *mesh.Mesh) *mesh.Mesh {
	if fibre.IsResult(m) || !slices.ContainsFunc(m.Fields, fibre.IsFibre) {
		return m
	}
	joined := m.Rejoined()
	for i, f := range joined.Fields {
		if f.Location != m.Fields[i].Location && !fibre.IsFibre(f) {
			return m
		}
	}
	return joined
}
