package tie

import (
	"slices"

	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/internal/vec"
)

// preferFiner swaps the two sides of each seam that joins edge to edge, if the main one has more nodes there.
// The few rows of a coarse edge would let a fine one gape between them.
//
// An edge that several seams join stays as it is: tied to each of them, it could take only the shapes that all have.
// So does one whose motion is prescribed, since the coarse edge could not follow it.
func preferFiner(s *structure.Structure, seams []*seam) []*seam {
	reversed := make([]*seam, len(seams))
	claims := map[int32]int{}
	for i, m := range seams {
		for _, node := range m.nodes {
			claims[node]++
		}
		reversed[i] = m.reverse()
		if reversed[i] != nil {
			for _, node := range reversed[i].nodes {
				claims[node]++
			}
		}
	}
	for _, step := range s.Steps {
		for _, support := range step.Supports {
			for _, node := range support.Nodes {
				if support.Value != 0 || support.ValueAt != nil {
					claims[int32(node)]++
				}
			}
		}
	}
	for i, r := range reversed {
		if r != nil && r.free(claims) && r.betterThan(seams[i]) {
			seams[i] = r
		}
	}
	return seams
}

// free reports whether nothing else claims a node of the seam, but at its crosspoints.
func (m *seam) free(claims map[int32]int) bool {
	crosspoints := m.crosspoints()
	return all(m.nodes, func(node int32) bool { return claims[node] == 1 || crosspoints[node] })
}

// betterThan reports whether a seam joins more of the length than its reverse does, or as much with more nodes.
func (m *seam) betterThan(reverse *seam) bool {
	length := func(m *seam) (sum float64) {
		for _, line := range m.lines {
			sum += line.measure()
		}
		return sum
	}
	if own, other := length(m), length(reverse); own > (1+snap)*other {
		return true
	}
	return len(m.nodes) > len(reverse.nodes)
}

// reverse returns the seam that ties the main surface's border to this one's edges, or nil if that would not join the same.
func (m *seam) reverse() *seam {
	if len(m.laps) > 0 || len(m.edges) == 0 {
		return nil
	}
	var faces []int32
	for _, e := range m.edges {
		faces = append(faces, e.Face)
	}
	p := &pairing{s: m.s, tie: m.tie, source: m.source, main: newSurface(m.s, faces)}
	r := &seam{pairing: p, feet: map[int32]foot{}}
	r.edges = m.border()
	onBorder := map[int32]bool{}
	for _, e := range r.edges {
		for _, node := range nodesOf(m.s, e) {
			onBorder[node] = true
		}
	}
	least, _ := m.gaps()
	for _, node := range m.nodes {
		f := m.feet[node]
		movesHinge := m.tie.NoRotation && least > snap*size(m.s, f.face)
		if movesHinge || !f.among(func(node int32) bool { return onBorder[node] }) {
			return nil
		}
	}
	for _, node := range sortedKeys(onBorder) {
		if !p.main.hasNode(node) {
			r.nodes = append(r.nodes, node)
			r.feet[node] = p.main.nearest(m.s.X[node])[0]
		}
	}
	r.findCells()
	return r
}

// border returns the edges at which the main surface ends, of those that lie along the seam's edges.
func (m *seam) border() (edges []structure.Edge) {
	_, gap := m.gaps()
	opposite := map[int32]vec.V{} // the nearest point of the seam's edges to each node near them
	var candidates []int32
	for _, e := range m.edges {
		c := curve(pick(m.s.X, nodesOf(m.s, e)))
		margin := gap + astray*c.chord().Norm()
		for _, f := range m.main.around(c, margin) {
			candidates = append(candidates, m.s.FaceOf[f.Cell])
			for _, node := range f.Nodes[:len(f.Sectors)] {
				x := m.s.X[node]
				_, offset := c.nearest(x)
				old, seen := opposite[node]
				if offset.Norm() <= margin && (!seen || offset.Norm() < x.Sub(old).Norm()) {
					opposite[node] = x.Sub(offset)
				}
			}
		}
	}
	for _, face := range slices.Compact(slices.Sorted(slices.Values(candidates))) {
		for index := range int32(m.s.Faces[face].Shape.Corners()) {
			e := structure.Edge{Face: face, Index: index}
			nodes := nodesOf(m.s, e)
			slack := astray * curve(pick(m.s.X, nodes)).chord().Norm()
			// A node lies along the seam if it is the foot of the point opposite it.
			along := func(node int32) bool {
				x, near := opposite[node]
				return near && x.Sub(m.main.nearest(x)[0].gap).Sub(m.s.X[node]).Norm() <= slack
			}
			if len(m.s.FacesOn(nil, e)) == 1 && all(nodes, along) {
				edges = append(edges, e)
			}
		}
	}
	return edges
}
