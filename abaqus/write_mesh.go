package abaqus

import (
	"slices"
	"strconv"
	"strings"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/deckio"
	"github.com/lamina/lamina/internal/fibre"
)

func (w *writer) writeMesh() {
	if w.ccx && w.whole {
		w.dropCentres()
	}
	m := w.Mesh
	w.id[node] = w.number(node, len(m.Points), m.NodeID)
	w.id[element] = w.number(element, len(m.Cells), func(i int) int { return m.Cells[i].ID })
	if title := strings.TrimLeft(strings.Join(strings.Fields(w.Title), " "), "* "); title != "" {
		w.head.keepName(w.Title, title)
		w.head.card("HEADING")
		w.head.line(title)
	}
	w.writeNodes()
	w.writeElements()
	for _, g := range m.Groups {
		if w.drawn != nil && fibre.IsFictitious(g) {
			continue
		}
		if len(g.Cells) > 0 && w.keeps(m.Cells[g.Cells[0]]) || len(g.Cells) == 0 && g.Dimension > 0 {
			w.newSet(element, groupName(g), g.Cells)
		} else {
			w.newSet(node, groupName(g), m.NodesOf(g))
		}
	}
}

// nodal returns a nodal field if it has the given width, or nil.
func (w *writer) nodal(name string, width int) *mesh.Field {
	if f := w.Mesh.Field(name, mesh.OnNodes); f != nil && f.Width == width {
		return f
	}
	return nil
}

// dropCentres makes 8-node faces of those with 9, which CalculiX lacks.
func (w *writer) dropCentres() {
	m := *w.Mesh
	m.Cells = slices.Clone(m.Cells)
	w.Mesh = &m
	w.centres = map[int]bool{}
	for i, c := range m.Cells {
		if c.Shape == mesh.Quad9 {
			w.centres[c.Nodes[8]] = true
			m.Cells[i].Shape = mesh.Quad8
			m.Cells[i].Nodes = c.Nodes[:8]
		}
	}
	if len(w.centres) > 0 {
		w.warnf("CalculiX has no 9-node shell, so those faces are written without their centre nodes")
	}
}

// centresAreIdle reports whether the deck would lose no load or constraint with the centre nodes of its 9-node faces.
func (w *writer) centresAreIdle() bool {
	if len(w.Directors)+len(w.Equations)+len(w.Links)+len(w.Ties)+len(w.Masses) > 0 {
		return false
	}
	centre := map[int]bool{}
	for _, c := range w.Mesh.Cells {
		if c.Shape == mesh.Quad9 {
			centre[c.Nodes[8]] = true
		}
	}
	return !slices.ContainsFunc(w.Steps, func(s model.Step) bool {
		return slices.ContainsFunc(s.Loads, func(l model.Load) bool {
			spread := l.Kind == model.Traction || l.Kind == model.BodyForce || l.Kind == model.Pressure && l.ValueAt != nil
			return spread || slices.ContainsFunc(l.Nodes, func(n int) bool { return centre[n] })
		})
	})
}

// number returns the ids for the deck: the mesh's own, unless some repeat or are out of range.
func (w *writer) number(k kind, count int, id func(int) int) []int {
	const largest = 999_999_999
	numbers, kept := deckio.IDs(count, largest, id)
	if !kept {
		w.warnf("the %vs are numbered afresh, since a deck's numbers are distinct and run from 1 to %d", k, largest)
	}
	return numbers
}

func (w *writer) writeNodes() {
	w.head.card("NODE")
	for n, p := range w.Mesh.Points {
		if w.centres[n] {
			continue
		}
		line := appendNumbers(append(strconv.AppendInt(w.head.buffer[:0], int64(w.id[node][n]), 10), ", "...), p[:]...)
		if v, ok := w.nodeNormal(n); ok {
			line = appendNumbers(append(line, ", "...), v.X, v.Y, v.Z)
		}
		w.head.flush(line)
	}
}

// keeps reports whether a cell becomes an element. A deck has no plain points, and an analysis no elements without a section.
func (w *writer) keeps(c mesh.Cell) bool { return isFace(c) || !w.whole && c.Shape != mesh.Point }

func (w *writer) writeElements() {
	var left [4]int
	var numbers []int
	current := mesh.Point
	types := map[mesh.Shape]string{}
	for i, c := range w.Mesh.Cells {
		w.lastID = max(w.lastID, w.id[element][i])
		if w.drawn[i] {
			continue
		}
		if !w.keeps(c) {
			left[c.Shape.Dimension()]++
			continue
		}
		if c.Shape != current {
			current = c.Shape
			if types[current] == "" {
				types[current] = w.typeOf(current)
			}
			w.head.card("ELEMENT", "TYPE="+types[current])
		}
		numbers = append(numbers[:0], w.id[element][i])
		for j := range c.Nodes {
			if order := deckOrder[c.Shape]; order != nil {
				j = order[j]
			}
			numbers = append(numbers, w.id[node][c.Nodes[j]])
		}
		w.head.integers(numbers)
	}
	for dimension, name := range []string{"point", "line", 3: "solid"} {
		if left[dimension] > 0 {
			w.warnf("the deck has no place for %s elements (%d), so their groups become node sets", name, left[dimension])
		}
	}
}

func (w *writer) typeOf(shape mesh.Shape) string {
	name, standard := writtenTypes[shape]
	switch {
	case !standard:
		name = ownType(shape)
		w.beyond("the element type "+name+", which only Lamina has", abaqus, calculix)
	case shape == mesh.Tri6 && w.out.Settings["dialect"] == "abaqus":
		name = "STRI65"
	case shape == mesh.Tri6 && !w.ccx:
		w.beyond("the type S6, which is CalculiX's (--dialect abaqus writes STRI65)", abaqus)
	case shape == mesh.Quad9 && w.whole && w.out.Settings["dialect"] == "" && w.centresAreIdle():
		name = "S8R"
		w.warnf("9-node shells are written as S8R with a ninth node, which Lamina reads and CalculiX skips; --dialect abaqus writes S9R5")
	case shape == mesh.Quad9 && w.whole:
		w.beyond("9-node shells (--dialect ccx writes them with 8)", calculix)
	}
	return name
}
