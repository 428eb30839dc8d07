// Package recast gives a mesh the form that a file or the solver needs, and keeps its directors and thickness on the way.
// A function that returns no mesh changes the one it is given. It may renumber the indices, though never the ids.
package recast

import (
	"slices"

	"github.com/lamina/lamina/fem/mesh"
)

// ReplaceNodes keeps the nodes that are their own heirs. Each of the others is replaced by its heir,
// an earlier node that is kept, or is dropped if its heir is −1. It returns the new index of each.
func ReplaceNodes(m *mesh.Mesh, heirs []int) []int {
	index := slices.Repeat([]int{none}, len(heirs))
	ids := []int{}
	for n, heir := range heirs {
		switch {
		case heir == n:
			index[n] = len(ids)
			ids = append(ids, m.NodeID(n))
		case heir >= 0:
			index[n] = index[heir]
		}
	}
	kept := func(n int) bool { return heirs[n] == n }
	m.Points = keepRows(m.Points, 1, kept)
	m.NodeIDs = ids
	for i, f := range m.Fields {
		if f.Location == mesh.OnNodes {
			m.Fields[i].Values = keepRows(f.Values, f.Width, kept)
		}
	}
	for i, c := range m.Cells {
		m.Cells[i].Nodes = reindex(c.Nodes, index)
	}
	for i, g := range m.Groups {
		seen := map[int]bool{}
		m.Groups[i].Nodes = slices.DeleteFunc(reindex(g.Nodes, index), func(n int) bool {
			again := seen[n]
			seen[n] = true
			return again
		})
	}
	return index
}

// DropCells removes some cells from a mesh, its groups and its fields.
func DropCells(m *mesh.Mesh, drop func(cell int) bool) {
	index := slices.Repeat([]int{none}, len(m.Cells))
	count := 0
	var cellOfRow []int // in a field OnCellNodes
	for i, c := range m.Cells {
		if !drop(i) {
			index[i] = count
			count++
		}
		for range c.Nodes {
			cellOfRow = append(cellOfRow, i)
		}
	}
	kept := func(c int) bool { return index[c] >= 0 }
	m.Cells = keepRows(m.Cells, 1, kept)
	for i, f := range m.Fields {
		switch f.Location {
		case mesh.OnCells:
			m.Fields[i].Values = keepRows(f.Values, f.Width, kept)
		case mesh.OnCellNodes:
			m.Fields[i].Values = keepRows(f.Values, f.Width, func(row int) bool { return kept(cellOfRow[row]) })
		}
	}
	for i, g := range m.Groups {
		m.Groups[i].Cells = reindex(g.Cells, index)
	}
}

// keepRows returns a copy of a table with only some of its rows.
func keepRows[T any](table []T, width int, keep func(row int) bool) []T {
	kept := make([]T, 0, len(table))
	for row := range len(table) / width {
		if keep(row) {
			kept = append(kept, table[row*width:(row+1)*width]...)
		}
	}
	return kept
}

// reindex returns the new indices of a list's members, less those that have none.
func reindex(list, index []int) []int {
	mapped := slices.Grow([]int(nil), len(list))
	for _, i := range list {
		if index[i] >= 0 {
			mapped = append(mapped, index[i])
		}
	}
	return mapped
}
