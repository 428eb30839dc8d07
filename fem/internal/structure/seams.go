package structure

import (
	"math/bits"
	"slices"

	"github.com/lamina/lamina/fem/internal/memory"
	"github.com/lamina/lamina/fem/model"
)

// A seam is an edge inside the shell across which the resultants jump, though the surface may run on smoothly: another
// face branches off there, or a support, a constraint or a load acts along it. Sectors end at seams
// (theory.md, "Folds and sectors").

// seams holds the two corners of each seam, the lower first, and marks the nodes on them.
type seams struct {
	ends map[[2]int32]bool
	on   []bool
}

func (b *builder) findSeams() {
	b.seams = seams{map[[2]int32]bool{}, make([]bool, len(b.X))}
	var along []Edge
	for face := range int32(len(b.Faces)) {
		f := &b.Faces[face]
		for index := range int32(f.Shape.Corners()) {
			along = b.FacesOn(along[:0], Edge{face, index})
			if len(along) > 2 && !b.layered(along) {
				b.addSeam(Edge{face, index})
			}
		}
	}
	b.findLines(b.joinedNodes())
	for i := range b.Steps {
		b.findLines(b.stepNodes(&b.Steps[i]))
	}
}

func (b *builder) addSeam(e Edge) {
	f := &b.Faces[e.Face]
	b.seams.ends[b.ends(e)] = true
	for _, k := range f.Shape.Edges()[e.Index] {
		b.seams.on[f.Nodes[k]] = true
	}
}

// layered reports whether the faces on an edge are layers that cover each other, and end there together or all run on.
func (b *builder) layered(along []Edge) bool {
	var counts []int // of the layers in each place
	var places []*Face
	for _, e := range along {
		f := &b.Faces[e.Face]
		place := slices.IndexFunc(places, f.Covers)
		if place < 0 {
			place = len(places)
			places = append(places, f)
			counts = append(counts, 0)
		}
		counts[place]++
	}
	return len(places) == 1 || len(places) == 2 && counts[0] == counts[1]
}

// agents has a bit for each kind of thing that acts on a node. Those from byForce on are loads.
// Supports count by their number, since neighbours may have them in different axes.
type agents uint16

const (
	byTranslations agents = 1      // the first of three bits: one is held, two are, all are
	byRotations    agents = 1 << 3 // the same
	byJoint        agents = 1 << 6 // an equation, link or tie
	byForce        agents = 1 << 7
	byMoment       agents = 1 << 8
)

func (b *builder) joinedNodes() []agents {
	marks := make([]agents, len(b.X))
	for node := range Joined(b.Model) {
		marks[node] = byJoint
	}
	for node := range b.Tied {
		marks[node] = byJoint
	}
	for _, mass := range b.Masses {
		marks[mass.Node] |= byForce
	}
	return marks
}

func (b *builder) stepNodes(step *model.Step) []agents {
	marks := make([]agents, len(b.X))
	mark := func(nodes []int, agent agents) {
		for _, node := range nodes {
			marks[node] |= agent
		}
	}
	held := make([]uint8, len(b.X)) // a bit for each degree of freedom
	for _, s := range step.Supports {
		for _, node := range s.Nodes {
			held[node] |= 1 << (s.Dof - model.UX)
		}
	}
	for node, dofs := range held {
		translations := bits.OnesCount8(dofs & 0b111)
		rotations := bits.OnesCount8(dofs & 0b111000)
		marks[node] = byTranslations*(1<<translations-1) | byRotations*(1<<rotations-1)
	}
	for _, l := range step.Loads {
		agent := byForce
		switch {
		case l.Value == [3]float64{} && l.ValueAt == nil:
			continue
		case l.Kind == model.Moment, l.Kind == model.LineMoment, l.Kind == model.EdgeMoment:
			agent = byMoment
		}
		mark(l.Nodes, agent)
		for _, e := range l.Edges {
			cell := &b.Mesh.Cells[e.Cell]
			for _, k := range cell.Shape.Edges()[e.Side] {
				marks[cell.Nodes[k]] |= agent
			}
		}
	}
	return marks
}

// findLines makes seams of the lines along which something acts, and of the borders of regions that are held.
// What acts on a whole face is spread over it, as a deck's pressure may be over its nodes, and is no line.
func (b *builder) findLines(marks []agents) {
	common := func(f *Face, indices []int) agents {
		all := ^agents(0)
		for _, k := range indices {
			all &= marks[f.Nodes[k]]
		}
		return all
	}
	spread := func(f *Face) agents {
		nodes := f.Nodes
		if len(nodes) > f.Shape.Corners() { // a pressure may leave the corners of such a face unloaded
			nodes = nodes[f.Shape.Corners():]
		}
		all := ^agents(0)
		for _, node := range nodes {
			all &= marks[node]
		}
		return all
	}
	var along []Edge
	for face := range int32(len(b.Faces)) {
		f := &b.Faces[face]
		whole := spread(f)
		for index, edge := range f.Shape.Edges() {
			line := common(f, edge) &^ whole
			e := Edge{face, int32(index)}
			if line == 0 {
				continue
			}
			along = b.FacesOn(along[:0], e)
			for _, other := range along {
				g := &b.Faces[other.Face]
				held := line&(byForce-1) != 0 && !b.cutsCorner(other)
				if !f.Covers(g) && (line&^spread(g) != 0 || held) {
					b.addSeam(e)
				}
			}
		}
	}
}

// cutsCorner reports whether an edge is the only inner one of a three-node triangle. Supports along the border then
// hold all the triangle's nodes, without meaning a region.
func (b *builder) cutsCorner(e Edge) bool {
	f := &b.Faces[e.Face]
	inner := func(step int32) bool {
		return slices.ContainsFunc(b.FacesOn(nil, Edge{e.Face, (e.Index + step) % 3}), func(other Edge) bool { return !f.Covers(&b.Faces[other.Face]) })
	}
	return len(f.Nodes) == 3 && !inner(1) && !inner(2)
}

// compartments gives each of a node's corners the number of the first that it is joined to without crossing a seam.
// It reuses the storage of its first argument.
func (b *builder) compartments(of []int, node int32) []int {
	corners := b.CornersAt(node)
	of = memory.Resize(of, len(corners))
	clear(of)
	if !b.seams.on[node] {
		return of
	}
	var sets cornerSets
	sets.gather(b.Structure, node, b.seams.ends)
	for i := range of {
		of[i] = sets.first(i)
	}
	return of
}
