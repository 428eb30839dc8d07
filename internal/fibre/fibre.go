// Package fibre finds the direction and the length of the thickness fibre at each node of each face, in whatever form
// a model or its mesh gives them. The solver, the readers and the writers all ask here, so that they agree.
//
// Its tables are laid out as a field OnCellNodes is. The rows of cells that are no faces stay empty.
package fibre

import (
	"fmt"
	"iter"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/vec"
)

// Warnf hears of what a mesh holds that cannot be used.
type Warnf func(format string, args ...any)

// Quiet is the Warnf of a caller that leaves the warnings to a later reading.
func Quiet(string, ...any) {}

// Corner is the place of a node in a face. The node may be a mid-side or inner one.
type Corner struct {
	Row        int // in a table
	Cell, Node int
}

// Corners yields the nodes of every face.
func Corners(m *mesh.Mesh) iter.Seq[Corner] {
	return func(yield func(Corner) bool) {
		row := 0
		for cell, c := range m.Cells {
			for k, node := range c.Nodes {
				if c.Shape.Dimension() == 2 && !yield(Corner{row + k, cell, node}) {
					return
				}
			}
			row += len(c.Nodes)
		}
	}
}

// FirstRows returns where each cell's rows start in a table.
func FirstRows(m *mesh.Mesh) []int {
	first := make([]int, len(m.Cells))
	row := 0
	for i, c := range m.Cells {
		first[i] = row
		row += len(c.Nodes)
	}
	return first
}

// In returns a corner's row of a field on nodes, on cells or on the nodes of cells.
func (c Corner) In(f *mesh.Field) []float64 {
	switch f.Location {
	case mesh.OnNodes:
		return f.Row(c.Node)
	case mesh.OnCells:
		return f.Row(c.Cell)
	}
	return f.Row(c.Row)
}

func (c Corner) vector(f *mesh.Field) vec.V { return vec.Of([3]float64(c.In(f))) }

// OnCellNodes returns a nodal field with a row for each node of each cell.
func OnCellNodes(m *mesh.Mesh, f mesh.Field) mesh.Field {
	values := make([]float64, 0, f.Width*m.Rows(mesh.OnCellNodes))
	for _, c := range m.Cells {
		for _, n := range c.Nodes {
			values = append(values, f.Row(n)...)
		}
	}
	f.Location = mesh.OnCellNodes
	f.Values = values
	return f
}

// ByNode returns the row that each node has in its first face, and marks the nodes where another face has another.
func ByNode[T any](m *mesh.Mesh, table []T, same func(a, b T) bool) (values []T, split []bool) {
	values = make([]T, len(m.Points))
	split = make([]bool, len(m.Points))
	seen := make([]bool, len(m.Points))
	for c := range Corners(m) {
		if !seen[c.Node] {
			seen[c.Node] = true
			values[c.Node] = table[c.Row]
		} else if !same(values[c.Node], table[c.Row]) {
			split[c.Node] = true
		}
	}
	return values, split
}

// normals returns the table of the faces' own unit normals.
func normals(m *mesh.Mesh) []vec.V {
	// Below this share of the face's area, the tangents at a node are too nearly parallel to give a normal.
	const collapsed = 1e-3
	table := make([]vec.V, m.Rows(mesh.OnCellNodes))
	slopes := map[mesh.Shape][]basis.Values{}
	var x []vec.V
	for cell, first := range FirstRows(m) {
		face := m.Cells[cell]
		if face.Shape.Dimension() != 2 {
			continue
		}
		if slopes[face.Shape] == nil {
			for _, at := range basis.Nodes(face.Shape) {
				slopes[face.Shape] = append(slopes[face.Shape], basis.At(face.Shape, at.R, at.S))
			}
		}
		area := vec.Of(m.VectorArea(face))
		x = x[:0]
		for k, node := range face.Nodes {
			x = append(x, vec.Of(m.Points[node]).Sub(vec.Of(m.Points[face.Nodes[0]])))
			table[first+k] = area.Unit()
		}
		for k, at := range slopes[face.Shape] {
			if n := vec.Combine(at.R, x).Cross(vec.Combine(at.S, x)); n.Dot(area) > collapsed*area.Dot(area) {
				table[first+k] = n.Unit()
			}
		}
	}
	return table
}

// sine returns that of the angle between two vectors.
func sine(a, b vec.V) float64 { return a.Unit().Cross(b.Unit()).Norm() }

// tally counts the nodes at which something is amiss, for one warning.
type tally struct {
	nodes map[int]bool
	first int
}

func (t *tally) add(node int) {
	if t.nodes == nil {
		t.nodes = map[int]bool{}
		t.first = node
	}
	t.nodes[node] = true
}

// report warns if any node was added. The format's first verb takes the words for the nodes.
func (t *tally) report(m *mesh.Mesh, warnf Warnf, format string, args ...any) {
	if len(t.nodes) > 0 {
		warnf(format, append([]any{some("node", m.NodeID(t.first), len(t.nodes))}, args...)...)
	}
}

// some names the first of count things.
func some(what string, id, count int) string {
	if count == 1 {
		return fmt.Sprintf("%s %d", what, id)
	}
	return fmt.Sprintf("%s %d (and %d more)", what, id, count-1)
}
