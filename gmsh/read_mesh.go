package gmsh

import (
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/vec"
)

// entity is a piece of the geometry: a point, curve, surface or volume.
type entity struct {
	number    int // from 1, in order of first mention
	listed    bool
	physicals []int // the groups that version 4 gives all its elements
	first     int   // the first group that version 2 gave one of them
	shared    bool  // it is in several groups, so the file may repeat its elements
}

// element is what a file says of a cell beyond its nodes.
type element struct {
	entity   *entity
	physical int // in version 2; 0 for none
}

func (r *reader) entity(k key) *entity {
	e := r.entities[k]
	if e == nil {
		e = &entity{number: len(r.entities) + 1}
		r.entities[k] = e
	}
	return e
}

func (r *reader) partitions() {
	r.warnf(r.here(), "the division into %d partitions is ignored", r.size())
	for range r.count(r.size(), 2, "ghost entities") {
		r.ghosts[r.int()] = true
		r.int()
	}
	r.entityList(true)
}

func (r *reader) entityList(partitioned bool) {
	counts := [4]int{r.size(), r.size(), r.size(), r.size()}
	for dimension, n := range counts {
		for i := r.count(n, 5, "entities"); i > 0 && !r.stopped; i-- {
			r.entityRow(dimension, partitioned)
		}
	}
}

func (r *reader) entityRow(dimension int, partitioned bool) {
	at := r.startRow()
	tag := r.int()
	parentDimension := dimension
	if partitioned {
		parentDimension, _ = r.int(), r.int()
		r.ints("partitions")
	}
	r.skipFloats(3)
	if dimension > 0 || r.version == version40 {
		r.skipFloats(3)
	}
	physicals := r.ints("physical tags")
	if dimension > 0 {
		r.ints("bounding entities")
	}
	if parentDimension > dimension { // a cut between partitions carries the tags of what it cuts
		physicals = nil
	}
	for i, p := range physicals {
		physicals[i] = abs(p)
		if p < 0 && dimension == 2 {
			r.warnf(at, "physical surface %d lists surface %d with a minus sign, which does not turn its faces; use ReverseMesh to do that", -p, tag)
		}
	}
	slices.Sort(physicals)
	physicals = slices.Compact(physicals)
	e := r.entity(key{dimension, tag})
	e.listed = true
	e.physicals = physicals
	e.shared = len(physicals) > 1
}

func (r *reader) nodes2(parametric bool) {
	n := r.count(r.textInt(), 4, "nodes")
	r.endText()
	r.reserveNodes(n)
	for ; n > 0 && !r.stopped; n-- {
		at := r.startRow()
		tag := r.int()
		point := r.point()
		if parametric {
			if dimension, _ := r.int(), r.int(); dimension == 1 || dimension == 2 {
				r.skipFloats(dimension)
			}
		}
		r.addNode(at, tag, point)
	}
}

func (r *reader) nodes4() {
	blocks, total := r.blocksHeader("nodes")
	r.reserveNodes(total)
	var tags []int
	for ; blocks > 0 && !r.stopped; blocks-- {
		owner, parametric, n := r.blockHeader("nodes")
		total -= n
		tags = tags[:0]
		for r.version == version41 && len(tags) < n && !r.stopped {
			tags = append(tags, r.size())
		}
		for i := 0; i < n && !r.stopped; i++ {
			at := r.startRow()
			if r.version == version40 {
				tags = append(tags, r.int())
			}
			point := r.point()
			if parametric != 0 && owner.Dimension < 3 {
				r.skipFloats(owner.Dimension)
			}
			r.addNode(at, tags[i], point)
		}
	}
	r.checkTotal(total, "nodes")
}

// blocksHeader starts the nodes or the elements of version 4.
func (r *reader) blocksHeader(what string) (blocks, total int) {
	blocks, total = r.count(r.size(), 4, "blocks"), r.count(r.size(), 2, what)
	if r.version == version41 {
		_, _ = r.size(), r.size() // the range of the tags
	}
	return blocks, total
}

// blockHeader starts one entity's nodes or elements. Kind says whether nodes are parametric, or the elements' type.
func (r *reader) blockHeader(what string) (owner key, kind, n int) {
	owner = key{r.int(), r.int()}
	if r.version == version40 {
		owner = key{owner.Tag, owner.Dimension}
	}
	return owner, r.int(), r.count(r.size(), 2, what)
}

func (r *reader) checkTotal(missing int, what string) {
	if missing != 0 {
		r.stopf("the section's total of %s differs from that of its blocks by %d; correct the count", what, abs(missing))
	}
}

func (r *reader) point() [3]float64 { return [3]float64{r.float(), r.float(), r.float()} }

func (r *reader) reserveNodes(n int) {
	r.mesh.Points = slices.Grow(r.mesh.Points, n)
	r.mesh.NodeIDs = slices.Grow(r.mesh.NodeIDs, n)
}

func (r *reader) addNode(at diag.Position, tag int, point [3]float64) {
	r.endRow(at, "node", tag)
	if !vec.Of(point).Finite() {
		r.errorf(at, "node %d is at %v; coordinates must be finite", tag, point)
	}
	if r.nodeIndex.Add(tag, len(r.mesh.Points)) {
		r.mesh.Points = append(r.mesh.Points, point)
		r.mesh.NodeIDs = append(r.mesh.NodeIDs, tag)
	} else if first, _ := r.nodeIndex.Index(tag); r.mesh.Points[first] != point {
		r.errorf(at, "node %d is defined twice, in different places; give each node its own number", tag)
	}
}

func (r *reader) elements2() {
	n := r.count(r.textInt(), 4, "elements")
	r.endText()
	r.reserveCells(n)
	var shape mesh.Shape
	var run, tagCount int // binary elements come in runs that share a header
	for ; n > 0 && !r.stopped; n-- {
		for r.binary() && run == 0 && !r.stopped {
			shape = r.shape(r.int())
			run = r.count(r.int(), 2, "elements")
			tagCount = r.int()
		}
		run--
		at, tag := r.startRow(), r.int()
		if !r.binary() {
			shape, tagCount = r.shape(r.int()), r.int()
		}
		r.addCell(at, tag, shape, r.elementTags(shape, tagCount))
	}
}

// elementTags reads the tags of an element of version 2: its group, its entity, then its partitions.
func (r *reader) elementTags(shape mesh.Shape, n int) element {
	var tags [3]int
	for i := range r.count(n, 1, "tags") {
		tags[min(i, 2)] = r.int()
	}
	physical := abs(tags[0])
	e := r.entity(key{shape.Dimension(), tags[1]})
	if e.first == 0 {
		e.first = physical
	}
	e.shared = e.shared || physical != 0 && physical != e.first
	return element{e, physical}
}

func (r *reader) elements4() {
	blocks, total := r.blocksHeader("elements")
	r.reserveCells(total)
	for ; blocks > 0 && !r.stopped; blocks-- {
		owner, kind, n := r.blockHeader("elements")
		shape, e := r.shape(kind), r.entity(owner)
		if shape.Dimension() != owner.Dimension && len(e.physicals) > 0 {
			r.stopf("an entity of dimension %d holds %v elements; correct the block's header", owner.Dimension, shape)
		}
		total -= n
		r.roomFor(n)
		for ; n > 0 && !r.stopped; n-- {
			if !r.ghosts[owner.Tag] || e.listed {
				r.addCell(r.startRow(), r.tag(), shape, element{entity: e})
				continue
			}
			for range 1 + shape.Nodes() {
				r.tag()
			}
		}
	}
	r.checkTotal(total, "elements")
}

// tag reads the number of a node or an element.
func (r *reader) tag() int {
	if r.version == version41 {
		return r.size()
	}
	return r.int()
}

func (r *reader) shape(elementType int) mesh.Shape {
	shape := slices.Index(elementTypes[:], elementType)
	if shape < 0 {
		r.stopf("element type %d is not supported; mesh with order 3 at most, or 2 for solids", elementType)
		return mesh.Point
	}
	return mesh.Shape(shape)
}

// roomFor stops if a file of this size should not hold n more cells.
func (r *reader) roomFor(n int) bool {
	if int64(len(r.mesh.Cells)+n) > r.mostCells {
		r.stopf("the elements exceed the limit of %d for a file of this size; if it is genuine, store it as a plain, uncompressed file", r.mostCells)
	}
	return !r.stopped
}

func (r *reader) reserveCells(n int) {
	r.hasElements = true
	if !r.roomFor(n) {
		return
	}
	r.mesh.Cells = slices.Grow(r.mesh.Cells, n)
	r.elements = slices.Grow(r.elements, n)
	r.origins = slices.Grow(r.origins, n)
}

// addCell reads the nodes that end an element's row.
func (r *reader) addCell(at diag.Position, tag int, shape mesh.Shape, e element) {
	n := shape.Nodes()
	if len(r.pool) < n {
		r.pool = make([]int, 4096)
	}
	nodes := r.pool[:n:n]
	r.pool = r.pool[n:]
	for i := range nodes {
		nodes[i] = r.tag()
	}
	r.endRow(at, "element", tag)
	for i, id := range nodes {
		var ok bool
		nodes[i], ok = r.nodeIndex.Index(id)
		if !ok {
			r.errorf(at, "element %d uses node %d, which is not defined; add the node or correct the number", tag, id)
		}
	}
	r.mesh.Cells = append(r.mesh.Cells, mesh.Cell{Shape: shape, ID: tag, Nodes: nodes})
	r.elements = append(r.elements, e)
	r.origins = append(r.origins, at)
}
