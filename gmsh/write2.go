package gmsh

// orderRows2 repeats a cell for each further group, as Gmsh does.
func (w *writer) orderRows2() {
	for i, c := range w.cells {
		w.rows = append(w.rows, row{cell: i, tag: c.ID})
		for j, physical := range w.parts[w.partOf[i]].physicals {
			if j > 0 {
				w.rows = append(w.rows, row{cell: i, tag: w.cellTags.fresh()})
			}
			w.rows[len(w.rows)-1].physical = physical
		}
	}
}

func (w *writer) writeNodes2() {
	w.printf("$Nodes\n%d\n", len(w.nodes))
	for _, n := range w.nodes {
		w.ints(w.nodeTags[n])
		w.floats(w.mesh.Points[n][:]...)
		w.endRow()
	}
	w.endSection("Nodes")
}

func (w *writer) writeElements2() {
	const tags = 2 // the group and the entity
	w.printf("$Elements\n%d\n", len(w.rows))
	for run := range w.runs(func(a, b int) bool { return w.cells[a].Shape == w.cells[b].Shape }) {
		elementType := elementTypes[w.cells[run[0].cell].Shape]
		if w.binary {
			w.ints(elementType, len(run), tags)
		}
		for _, r := range run {
			w.ints(r.tag)
			if !w.binary {
				w.ints(elementType, tags)
			}
			w.ints(r.physical, w.parts[w.partOf[r.cell]].Tag)
			for _, n := range w.cells[r.cell].Nodes {
				w.ints(w.nodeTags[n])
			}
			w.endRow()
		}
	}
	w.endSection("Elements")
}
