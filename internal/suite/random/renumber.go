package random

import (
	"math/rand/v2"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
)

// Renumber returns a model with its nodes and cells in another order, each face starting at another corner, and its lists
// of nodes and cells reversed. Nodes and cells keep their ids, by which results can be compared.
func Renumber(m *model.Model, r *rand.Rand) *model.Model {
	m = Clone(m)
	starts := make([]int, len(m.Mesh.Cells)) // the corner that comes first
	for c, cell := range m.Mesh.Cells {
		starts[c] = r.IntN(cell.Shape.Corners())
		reorder(m.Mesh, c, startingAt(cell.Shape, starts[c]))
	}
	each(m, func(e *model.Edge) {
		corners := m.Mesh.Cells[e.Cell].Shape.Corners()
		e.Side = (e.Side + corners - starts[e.Cell]) % corners
	})

	newNode, newCell := r.Perm(len(m.Mesh.Points)), r.Perm(len(m.Mesh.Cells))
	shuffleMesh(m.Mesh, newNode, newCell)
	if m.PerfectPoints != nil {
		m.PerfectPoints = moved(m.PerfectPoints, newNode)
	}
	node := func(n *int) { *n = newNode[*n] }
	nodes, cells := relist(newNode), relist(newCell)
	each(m, func(g *mesh.Group) { g.Nodes, g.Cells = nodes(g.Nodes), cells(g.Cells) })
	each(m, func(s *model.Section) { s.Cells = cells(s.Cells) })
	each(m, func(d *model.Director) {
		node(&d.Node)
		node(&d.Fictitious)
		d.Cells = cells(d.Cells)
	})
	each(m, func(p *model.PointMass) { node(&p.Node) })
	each(m, func(p *model.Probe) { node(&p.Node) })
	each(m, func(t *model.Term) { node(&t.Node) })
	each(m, func(l *model.Link) {
		node(&l.Reference)
		l.Nodes = nodes(l.Nodes)
		slices.Reverse(l.Weights)
	})
	each(m, func(t *model.Tie) { t.Nodes, t.Cells = nodes(t.Nodes), cells(t.Cells) })
	each(m, func(s *model.Support) { s.Nodes = nodes(s.Nodes) })
	each(m, func(l *model.Load) { l.Nodes, l.Cells = nodes(l.Nodes), cells(l.Cells) })
	each(m, func(e *model.Edge) { e.Cell = newCell[e.Cell] })
	each(m, func(t *model.Temperature) { t.Nodes = nodes(t.Nodes) })
	each(m, func(s *model.Stop) { node(&s.Node) })
	return m
}

// relist returns the function that renumbers a list in place, and reverses it.
func relist(to []int) func([]int) []int {
	return func(list []int) []int {
		for i, old := range list {
			list[i] = to[old]
		}
		slices.Reverse(list)
		return list
	}
}

// startingAt returns the order of a face's nodes that starts at another corner.
func startingAt(shape mesh.Shape, corner int) []int {
	order := make([]int, shape.Nodes())
	for k := range order {
		order[k] = k // an inner node stays
	}
	edges := shape.Edges()
	for e, edge := range edges {
		for k, at := range edge {
			order[at] = edges[(e+corner)%len(edges)][k]
		}
	}
	return order
}

// reorder puts the nodes of a cell in another order, with their rows of any field.
func reorder(m *mesh.Mesh, c int, order []int) {
	first := 0
	for _, cell := range m.Cells[:c] {
		first += len(cell.Nodes)
	}
	old := slices.Clone(m.Cells[c].Nodes)
	for k, from := range order {
		m.Cells[c].Nodes[k] = old[from]
	}
	for _, f := range m.Fields {
		if f.Location == mesh.OnCellNodes {
			was := f
			was.Values = slices.Clone(f.Values)
			for k, from := range order {
				copy(f.Row(first+k), was.Row(first+from))
			}
		}
	}
}

// shuffleMesh moves each node and cell to a new index.
func shuffleMesh(m *mesh.Mesh, newNode, newCell []int) {
	for i := range m.Fields {
		f := &m.Fields[i]
		rows := slices.Collect(slices.Chunk(f.Values, f.Width))
		switch f.Location {
		case mesh.OnNodes:
			rows = moved(rows, newNode)
		case mesh.OnCells:
			rows = moved(rows, newCell)
		case mesh.OnCellNodes:
			byCell := make([][]float64, len(m.Cells))
			for c, cell := range m.Cells {
				byCell[c] = slices.Concat(rows[:len(cell.Nodes)]...)
				rows = rows[len(cell.Nodes):]
			}
			rows = moved(byCell, newCell)
		}
		f.Values = slices.Concat(rows...)
	}
	for _, cell := range m.Cells {
		for k, n := range cell.Nodes {
			cell.Nodes[k] = newNode[n]
		}
	}
	m.Points = moved(m.Points, newNode)
	m.NodeIDs = moved(m.NodeIDs, newNode)
	m.Cells = moved(m.Cells, newCell)
}

func moved[T any](items []T, to []int) []T {
	result := make([]T, len(items))
	for i, item := range items {
		result[to[i]] = item
	}
	return result
}
