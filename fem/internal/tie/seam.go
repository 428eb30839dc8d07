package tie

import (
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/internal/fibre"
	"github.com/lamina/lamina/internal/vec"
)

// seam is tied nodes that hang together by the dependent shell's edges, or one that stands alone.
type seam struct {
	*pairing
	nodes []int32          // those that are tied
	feet  map[int32]foot   // theirs, and those of the nodes that both sides share
	edges []structure.Edge // of which the tie names all nodes, whether it reaches them or not

	lines []*cell // the edges that lie on the main surface, but for those inside a lap
	laps  []*cell // the faces that lie on it
}

// seams splits the tied nodes into seams.
func (p *pairing) seams() (seams []*seam) {
	open := map[int32]bool{} // the nodes that the tie names, and whether they are yet to join a seam
	for _, node := range slices.Concat(sortedKeys(p.feet), p.far, p.overhang) {
		open[node] = true
	}
	named := func(node int32) bool {
		_, ok := open[node]
		return ok || p.main.hasNode(node)
	}
	for _, start := range sortedKeys(p.feet) {
		if !open[start] {
			continue
		}
		m, seen := &seam{pairing: p, feet: map[int32]foot{}}, map[[2]int32]bool{}
		open[start] = false
		for queue := []int32{start}; len(queue) > 0; queue = queue[1:] {
			node := queue[0]
			if f, tied := p.feet[node]; tied {
				m.nodes = append(m.nodes, node)
				m.feet[node] = f
			}
			for _, c := range p.s.CornersAt(node) {
				f := &p.s.Faces[c.Face]
				joined := f.Nodes[:len(f.Sectors)]
				if !all(joined, named) {
					joined = nil
				}
				for index, edge := range f.Shape.Edges() {
					e := structure.Edge{Face: c.Face, Index: int32(index)}
					nodes := pick(f.Nodes, edge)
					if slices.Contains(nodes, node) && !seen[ends(nodes)] && all(nodes, named) {
						m.edges = append(m.edges, e)
						seen[ends(nodes)] = true
						joined = slices.Concat(joined, nodes)
					}
				}
				for _, other := range joined {
					if open[other] {
						queue = append(queue, other)
						open[other] = false
					}
				}
			}
		}
		slices.Sort(m.nodes)
		m.findCells()
		seams = append(seams, m)
	}
	return seams
}

// findCells finds the seam's laps and lines.
func (m *seam) findCells() {
	lapped := map[int32]bool{}
	for _, node := range m.nodes {
		for _, c := range m.s.CornersAt(node) {
			f := &m.s.Faces[c.Face]
			if _, seen := lapped[c.Face]; seen || !all(f.Nodes[:len(f.Sectors)], m.stands) {
				continue
			}
			lap := m.cutFace(f)
			lapped[c.Face] = lap != nil
			if lap != nil {
				m.laps = append(m.laps, lap)
			}
		}
	}
	for _, e := range m.edges {
		if !all(nodesOf(m.s, e), m.stands) || m.inside(e, lapped) {
			continue
		}
		if line := m.cutEdge(e); line != nil {
			m.lines = append(m.lines, line)
		}
	}
}

// stands reports whether a node has a foot. One that the main surface shares is given itself.
func (m *seam) stands(node int32) bool {
	if _, ok := m.feet[node]; ok {
		return true
	}
	for _, c := range m.s.CornersAt(node) {
		if m.main.hasFace(c.Face) {
			m.feet[node] = footAt(m.s, c)
			return true
		}
	}
	return false
}

// inside reports whether no force can enter the dependent shell along an edge: it lies in the smooth interior of a lap,
// or only cuts off a triangle at a corner of the seam. lapped has the faces whose nodes all have feet.
func (m *seam) inside(e structure.Edge, lapped map[int32]bool) bool {
	on := m.s.FacesOn(nil, e)
	if len(on) != 2 {
		return false
	}
	if a, b := on[0].Face, on[1].Face; lapped[a] && lapped[b] {
		return facing(area(m.s, &m.s.Faces[a]).Unit(), area(m.s, &m.s.Faces[b]).Unit())
	}
	return slices.ContainsFunc(on, func(e structure.Edge) bool {
		free := func(step int32) bool {
			return len(m.s.FacesOn(nil, structure.Edge{Face: e.Face, Index: (e.Index + step) % 3})) == 1
		}
		lap, footed := lapped[e.Face]
		return footed && !lap && len(m.s.Faces[e.Face].Sectors) == 3 && free(1) && free(2)
	})
}

// crosspoints returns the nodes at which the force per length along the seam may jump: its ends, branches and corners,
// and where its rigidity changes or the two sides share a node. They follow their feet alone, so that supports and other
// ties there repeat the tie exactly, and the nodes next to them take their share of the mean.
func (m *seam) crosspoints() map[int32]bool {
	meeting := map[int32][]*cell{}
	for _, line := range m.lines {
		for _, node := range line.nodes[:2] {
			meeting[node] = append(meeting[node], line)
		}
	}
	crosspoints := map[int32]bool{}
	for node, lines := range meeting {
		crosspoints[node] = len(lines) != 2 || m.breaks(node, lines[0], lines[1])
	}
	for _, line := range m.lines {
		// A line between two crosspoints needs a node to take the mean. If it has none, a loose end does.
		if len(line.nodes) == 2 && all(line.nodes, func(node int32) bool { return crosspoints[node] }) {
			for _, node := range line.nodes {
				crosspoints[node] = len(meeting[node]) > 1
			}
		}
	}
	for node := range m.feet {
		crosspoints[node] = crosspoints[node] || m.main.hasNode(node)
	}
	return crosspoints
}

// breaks reports whether two lines do not continue each other at a node.
func (m *seam) breaks(node int32, a, b *cell) bool {
	const step = 0.01 // the change of rigidity that is more than a difference in how a section is written
	first, second := m.rigidity(node, a), m.rigidity(node, b)
	return math.Abs(first-second) > step*max(first, second) || -m.leaving(node, a).Dot(m.leaving(node, b)) < fibre.FoldCosine
}

// rigidity returns how the faces on a line resist a spherical curvature, at one of its nodes.
func (m *seam) rigidity(node int32, line *cell) (sum float64) {
	var scratch material.Stack
	sphere := material.Plane{XX: 1, YY: 1}
	for _, e := range m.s.FacesOn(nil, line.edge) {
		f := &m.s.Faces[e.Face]
		sector := &m.s.Sectors[f.Sectors[slices.Index(f.Nodes, node)]]
		couple, _ := m.s.Sections[sector.Section].Stack(m.s.X[node], sector.Axes, &scratch).Bending(sector.Depth, sphere)
		sum += couple.Dot(sphere)
	}
	return sum
}

// leaving returns the direction in which a line leaves one of its ends.
func (m *seam) leaving(end int32, line *cell) vec.V {
	r := float64(2*slices.Index(line.nodes, end) - 1)
	_, tangent := curve(pick(m.s.X, line.nodes)).at(r)
	return tangent.Unit().Scale(-r)
}

// landings returns the main surface's edges that the seam's lines run along, for at least half their length.
func (m *seam) landings() (edges []structure.Edge) {
	lacking := map[[2]int32]float64{}
	for _, line := range m.lines {
		for _, sample := range line.samples {
			for index := range sample.face.Shape.Corners() {
				e := structure.Edge{Face: m.s.FaceOf[sample.face.Cell], Index: int32(index)}
				nodes := nodesOf(m.s, e)
				if !sample.among(func(node int32) bool { return slices.Contains(nodes, node) }) {
					continue
				}
				before, seen := lacking[ends(nodes)]
				if !seen {
					before = (0.5 - snap) * curve(pick(m.s.X, nodes)).chord().Norm()
				}
				lacking[ends(nodes)] = before - sample.weight
				if before > 0 && before <= sample.weight {
					edges = append(edges, e)
				}
			}
		}
	}
	return edges
}

// gaps returns the least and the greatest distance between the two sides.
func (m *seam) gaps() (least, greatest float64) {
	least = math.Inf(1)
	for _, f := range m.feet {
		least, greatest = min(least, f.gap.Norm()), max(greatest, f.gap.Norm())
	}
	for _, c := range slices.Concat(m.lines, m.laps) {
		for _, sample := range c.samples {
			least = min(least, sample.gap.Norm())
			greatest = max(greatest, sample.gap.Norm())
		}
	}
	return least, greatest
}
