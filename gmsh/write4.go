package gmsh

import (
	"cmp"
	"iter"
	"math"
	"slices"
)

// orderRows4 keeps the cells' order, unless that takes so many blocks that other readers would crawl.
func (w *writer) orderRows4() {
	const spareBlocks = 200
	for i, c := range w.cells {
		w.rows = append(w.rows, row{cell: i, tag: c.ID})
	}
	blocks := 0
	for range w.runs(w.sameBlock) {
		blocks++
	}
	if blocks > len(w.parts)+spareBlocks {
		slices.SortStableFunc(w.rows, func(a, b row) int {
			return cmp.Or(w.partOf[a.cell]-w.partOf[b.cell], cmp.Compare(w.cells[a.cell].Shape, w.cells[b.cell].Shape))
		})
	}
}

func (w *writer) sameBlock(a, b int) bool {
	return w.partOf[a] == w.partOf[b] && w.cells[a].Shape == w.cells[b].Shape
}

// writeEntities returns the entity that is to hold the nodes. One holds them all, so that they keep their order.
func (w *writer) writeEntities() (home key) {
	parts := slices.Clone(w.parts)
	if len(parts) == 0 {
		parts = []part{{key: key{0, 1}}}
	}
	slices.SortStableFunc(parts, func(a, b part) int { return a.Dimension - b.Dimension })
	var counts [4]int
	for _, p := range parts {
		counts[p.Dimension]++
	}
	w.printf("$Entities\n")
	w.sizes(counts[:]...)
	w.endRow()
	for _, p := range parts {
		low, high := w.bounds(p.cells)
		w.ints(p.Tag)
		w.floats(low[:]...)
		if p.Dimension > 0 {
			w.floats(high[:]...)
		}
		if p.physicals == nil && len(w.groups) > 0 {
			p.physicals = []int{0} // meshio fails unless all entities or none have a physical tag
		}
		w.sizes(len(p.physicals))
		w.ints(p.physicals...)
		if p.Dimension > 0 {
			w.sizes(0) // bounding entities
		}
		w.endRow()
	}
	w.endSection("Entities")
	return key{parts[len(parts)-1].Dimension, 1}
}

func (w *writer) bounds(cells []int) (low, high [3]float64) {
	if len(cells) > 0 {
		low = w.mesh.Points[w.cells[cells[0]].Nodes[0]]
		high = low
	}
	for _, c := range cells {
		for _, n := range w.cells[c].Nodes {
			for i, x := range w.mesh.Points[n] {
				low[i] = min(low[i], x)
				high[i] = max(high[i], x)
			}
		}
	}
	return low, high
}

// writeBlocksHeader starts a section of blocks that hold n tags in all.
func (w *writer) writeBlocksHeader(section string, blocks, n int, tag func(i int) int) {
	least, most := math.MaxInt, 0
	for i := range n {
		least = min(least, tag(i))
		most = max(most, tag(i))
	}
	w.printf("$%s\n", section)
	w.sizes(blocks, n, min(least, most), most)
	w.endRow()
}

func (w *writer) writeNodes4(home key) {
	w.writeBlocksHeader("Nodes", 1, len(w.nodes), func(i int) int { return w.nodeTags[w.nodes[i]] })
	w.ints(home.Dimension, home.Tag, 0)
	w.sizes(len(w.nodes))
	w.endRow()
	for _, n := range w.nodes {
		w.sizes(w.nodeTags[n])
		w.endRow()
	}
	for _, n := range w.nodes {
		w.floats(w.mesh.Points[n][:]...)
		w.endRow()
	}
	w.endSection("Nodes")
}

func (w *writer) writeElements4() {
	blocks := slices.Collect(w.runs(w.sameBlock))
	w.writeBlocksHeader("Elements", len(blocks), len(w.rows), func(i int) int { return w.rows[i].tag })
	for _, block := range blocks {
		first := block[0].cell
		p := w.parts[w.partOf[first]]
		w.ints(p.Dimension, p.Tag, elementTypes[w.cells[first].Shape])
		w.sizes(len(block))
		w.endRow()
		for _, r := range block {
			w.sizes(r.tag)
			for _, n := range w.cells[r.cell].Nodes {
				w.sizes(w.nodeTags[n])
			}
			w.endRow()
		}
	}
	w.endSection("Elements")
}

// runs yields the stretches of rows whose cells are alike.
func (w *writer) runs(alike func(a, b int) bool) iter.Seq[[]row] {
	return func(yield func([]row) bool) {
		for rows := w.rows; len(rows) > 0; {
			n := 1
			for n < len(rows) && alike(rows[0].cell, rows[n].cell) {
				n++
			}
			if !yield(rows[:n]) {
				return
			}
			rows = rows[n:]
		}
	}
}
