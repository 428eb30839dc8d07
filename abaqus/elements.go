package abaqus

import (
	"bytes"
	"slices"
	"sort"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/deckio"
	"github.com/lamina/lamina/internal/fibre"
	"github.com/lamina/lamina/internal/scan"
)

// block is a run of cells of one type, which lasts until the next block.
type block struct {
	first int
	name  string
	at    diag.Position
}

func (d *deck) blockOf(cell int) block {
	return d.blocks[sort.Search(len(d.blocks), func(i int) bool { return d.blocks[i].first > cell })-1]
}

func (c *card) startBlock(name string) {
	c.blocks = append(c.blocks, block{len(c.mesh.Cells), name, c.at})
}

func readElement(c *card) {
	name := key(c.need("TYPE"))
	shape, known := shapeOfType(name)
	into := c.optionalSet(element, "ELSET", c.lineCount())
	if !known && c.meshOnly {
		c.Warnf(c.at, "elements of the unknown type %.40s are left out", name)
		return
	} else if !known {
		c.fail("the element type %.40s is not supported; use shells such as S3, S4, S6 or S8R", name)
		return
	}
	c.startBlock(name)
	loose := looseTypes.MatchString(name)
	space := make([]int, 0, c.lineCount()*min(shape.Nodes(), 9))
	var numbers []int         // the element's own, then those of its nodes so far
	borrowed := map[int]int{} // by their place among the numbers, the nodes that are named with their instance
	var last row
	for r := range c.lines() {
		if len(numbers) == 0 && len(borrowed) > 0 {
			clear(borrowed)
		}
		numbers = r.integers(numbers, borrowed)
		if r.bad {
			numbers = numbers[:0]
			continue
		}
		// Gmsh breaks the line of a cubic quadrilateral, which it calls CPS4, after 16 entries.
		if len(numbers) <= shape.Nodes() || loose && len(numbers) == 16 && bytes.HasSuffix(r.line, []byte(",")) {
			last = *r
			continue
		}
		actual := shape
		if len(numbers)-1 > shape.Nodes() {
			actual = r.widerShape(name, shape, loose, numbers)
		}
		if cap(space)-len(space) < actual.Nodes() {
			space = make([]int, 0, 4096)
		}
		start := len(space)
		space = space[:start+actual.Nodes()]
		nodes := space[start:len(space):len(space)]
		r.findNodes(numbers, borrowed, deckOrder[actual], nodes)
		if !r.bad {
			into.add(r.addCell(mesh.Cell{Shape: actual, ID: numbers[0], Nodes: nodes}))
		}
		numbers = numbers[:0]
	}
	if len(numbers) > 0 {
		last.fail("element %d has %d of the %d nodes of type %s; the data is cut short", numbers[0], len(numbers)-1, shape.Nodes(), name)
	}
}

// integers appends the numbers on the line. A node that is written as Instance.17 is noted in borrowed too.
func (r *row) integers(to []int, borrowed map[int]int) []int {
	if all, plain := deckio.PlainNumbers(r.line, to, scan.IntPrefix); plain {
		return all
	}
	r.split()
	for i := range r.fields {
		_, isNumber := deckio.Float(r.field(i))
		if isNumber || len(to) == 0 || len(r.root.instances.names) == 0 || !bytes.Contains(r.field(i), []byte(".")) {
			to = append(to, r.integer(i))
			continue
		}
		n, ok := r.numbered(node, i)
		if !ok {
			r.fail("there is no node %.80s; correct the instance's name or the number", r.name(i))
			return to
		}
		borrowed[len(to)] = n
		to = append(to, r.mesh.NodeIDs[n])
	}
	return to
}

// widerShape returns the shape of an element that lists more nodes than its type has.
func (r *row) widerShape(name string, shape mesh.Shape, loose bool, numbers []int) mesh.Shape {
	if !slices.ContainsFunc(numbers[1+shape.Nodes():], func(id int) bool { return id != 0 }) {
		return shape // the line is padded with zeros
	}
	if wider, ok := deckio.Relative(shape, len(numbers)-1); ok && loose && (!beamTypes.MatchString(name) || wider != mesh.Line3) {
		return wider
	}
	if beamTypes.MatchString(name) && len(numbers)-1 == shape.Nodes()+1 {
		return shape // the last node only orients the beam's section
	}
	r.fail("element %d has %d nodes, but type %s has %d; correct the type, this line or the one before",
		numbers[0], len(numbers)-1, name, shape.Nodes())
	return shape
}

// findNodes fills a cell's nodes from an element's numbers.
func (r *row) findNodes(numbers []int, borrowed map[int]int, order, nodes []int) {
	for i, id := range numbers[1 : 1+len(nodes)] {
		n, ok := borrowed[1+i]
		if !ok {
			n, ok = r.numbering[node].Index(id)
		}
		if !ok {
			r.fail("element %d uses node %d, which is not defined; add it to a *NODE card", numbers[0], id)
		}
		if order != nil {
			i = order[i]
		}
		nodes[i] = n
	}
}

// addCell defines an element and returns its index.
func (r *row) addCell(cell mesh.Cell) int {
	m, numbers := r.mesh, &r.numbering[element]
	if numbers.Len() == 0 {
		numbers.first = len(m.Cells)
	}
	if cell.ID < 0 || cell.ID > largestID {
		r.fail("%d cannot be the number of an element; use 1 to %d", cell.ID, largestID)
	}
	if !numbers.Add(cell.ID, len(m.Cells)) {
		r.fail("element %d is defined twice; give each element its own number", cell.ID)
		earlier, _ := numbers.Index(cell.ID)
		return earlier
	}
	m.Cells = append(m.Cells, cell)
	if !r.meshOnly {
		r.model.CellOrigins = append(r.model.CellOrigins, r.at)
	}
	return len(m.Cells) - 1
}

// collapseAll turns degenerate quadrilaterals into the triangles that they are. A plain mesh is left as it is.
func (d *deck) collapseAll() {
	if !d.analysed {
		return
	}
	for i, cell := range d.mesh.Cells {
		if triangle, lost := basis.Collapse(cell, d.mesh.Points); lost >= 0 {
			d.mesh.Cells[i] = triangle
			d.collapsed[i] = lost
		}
	}
}

// checkElements refuses the elements that an analysis would lose. Faces without a section are left to the solver.
func (d *deck) checkElements() {
	if len(d.model.Steps) == 0 {
		return
	}
	fictitious := fibre.Lines(d.mesh)
	for i, b := range d.blocks {
		end := len(d.mesh.Cells)
		if i+1 < len(d.blocks) {
			end = d.blocks[i+1].first
		}
		if end == b.first {
			continue
		}
		onlyRigid := true
		for cell := b.first; cell < end && onlyRigid; cell++ {
			onlyRigid = d.rigid[cell]
		}
		onlyFictitious := sort.SearchInts(fictitious, end)-sort.SearchInts(fictitious, b.first) == end-b.first
		switch dimension := d.mesh.Cells[b.first].Shape.Dimension(); {
		case dimension == 2, b.name == includedType, b.name == "MASS", b.name == "ROTARYI", b.name == "DCOUP3D":
		case b.name == "RB3D2" && onlyRigid:
		case bareTypes.MatchString(b.name) && onlyFictitious:
		case bareTypes.MatchString(b.name):
			d.ignore("line elements without a section")
		default:
			d.faults.Addf(b.at, "elements of type %s are not supported, as they are not shells; model the part with shells, or remove it", b.name)
		}
	}
}
