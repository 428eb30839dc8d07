package mesh

import (
	"slices"

	"github.com/lamina/lamina/internal/ids"
)

// Rejoined returns the mesh with one point for each node. A result has one for each side of a node, all with its id
// and its place, and falls apart there if it is solved as it stands. A nodal field that differs between the sides becomes
// a field OnCellNodes. Cells keep their indices. The mesh is not changed, and is itself returned if no node repeats.
func (m *Mesh) Rejoined() *Mesh {
	index, kept := m.distinctNodes()
	if len(kept) == len(m.Points) {
		return m
	}
	renumbered := func(nodes []int) []int {
		nodes = slices.Clone(nodes)
		for i, n := range nodes {
			nodes[i] = index[n]
		}
		return nodes
	}
	joined := &Mesh{Cells: slices.Clone(m.Cells), Groups: slices.Clone(m.Groups), Fields: slices.Clone(m.Fields)}
	for _, n := range kept {
		joined.Points = append(joined.Points, m.Points[n])
		joined.NodeIDs = append(joined.NodeIDs, m.NodeID(n))
	}
	var cellNodes []int
	for i, c := range m.Cells {
		joined.Cells[i].Nodes = renumbered(c.Nodes)
		cellNodes = append(cellNodes, c.Nodes...)
	}
	for i, g := range m.Groups {
		joined.Groups[i].Nodes = joined.NodesOf(Group{Nodes: renumbered(g.Nodes)})
	}
	for i, f := range m.Fields {
		if f.Location != OnNodes {
			continue
		}
		rows := kept
		for n := range m.Points {
			if slices.Compare(f.Row(n), f.Row(kept[index[n]])) != 0 { // unlike Equal, it takes two NaN as one
				rows = cellNodes
				joined.Fields[i].Location = OnCellNodes
				break
			}
		}
		values := make([]float64, 0, len(rows)*f.Width)
		for _, n := range rows {
			values = append(values, f.Row(n)...)
		}
		joined.Fields[i].Values = values
	}
	return joined
}

// distinctNodes numbers the nodes. It returns the number of each point's node, and the first point of each node.
func (m *Mesh) distinctNodes() (index, first []int) {
	type node struct {
		id    int
		place [3]float64
	}
	var seen ids.Map
	repeats := map[node]int{} // those whose id came before in another place
	index = make([]int, len(m.Points))
	for n, p := range m.Points {
		id := m.NodeID(n)
		i, known := seen.Index(id)
		if !known {
			seen.Add(id, len(first))
		} else if m.Points[first[i]] != p {
			i, known = repeats[node{id, p}]
			if !known {
				repeats[node{id, p}] = len(first)
			}
		}
		if !known {
			i = len(first)
			first = append(first, n)
		}
		index[n] = i
	}
	return index, first
}
