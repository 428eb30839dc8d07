package joint

import (
	"iter"
	"maps"
	"slices"

	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// Bounds returns the edges at which sectors end, of those that touch a node that a step holds.
func (j *Joints) Bounds(set *Set) (bounds []structure.Bound) {
	held := maps.Clone(set.turnedBack)
	whole := span{vec.Axes(), 3}
	for i := range j.s.Links {
		if link := &j.s.Links[i]; link.Kind == model.Rigid && joinsAll(link) {
			for _, node := range link.Nodes {
				held[int32(node)] = restraint{whole, whole}
			}
		}
	}
	for face := range int32(len(j.s.Faces)) {
		f := &j.s.Faces[face]
		for index, nodes := range f.Shape.Edges() {
			_, first := held[f.Nodes[nodes[0]]]
			_, second := held[f.Nodes[nodes[1]]]
			e := structure.Edge{Face: face, Index: int32(index)}
			if (first || second) && j.s.Bounds(e) {
				bounds = append(bounds, j.bound(e, held))
			}
		}
	}
	return bounds
}

// bound finds what can pass through an edge: all, if other faces are on it or tied to it, and else what is held at each of its nodes.
func (j *Joints) bound(e structure.Edge, held restraints) structure.Bound {
	f := &j.s.Faces[e.Face]
	nodes := f.Shape.Edges()[e.Index]
	along := j.s.X[f.Nodes[nodes[1]]].Sub(j.s.X[f.Nodes[nodes[0]]]).Unit()
	b := structure.Bound{Edge: e, Couple: true, Twist: true, Held: true}
	for _, k := range nodes {
		r := held[f.Nodes[k]]
		normal := j.s.Sectors[f.Sectors[k]].Normal()
		b.Held = b.Held && r.translations.nearly(normal)
		b.Couple = b.Couple && r.rotations.nearly(along)
		b.Twist = b.Twist && r.rotations.nearly(along.Cross(normal).Unit())
	}
	inner := slices.ContainsFunc(j.s.FacesOn(nil, e), func(other structure.Edge) bool { return !f.Covers(&j.s.Faces[other.Face]) })
	inner = inner || !slices.ContainsFunc(nodes, func(k int) bool { return !j.tied[f.Nodes[k]] })
	b.Couple = b.Couple || inner
	b.Twist = b.Twist || inner
	b.Shear = b.Held || inner
	return b
}

// joinsAll reports whether a link joins all six degrees of freedom.
func joinsAll(link *model.Link) bool {
	translations, rotations := joined(link)
	return len(translations)+len(rotations) == 6
}

// GuidedEdges yields the ends of the edges along which a step holds all three rotations of smooth nodes, but not all their
// translations. A face whose nodes are all held so is left out: that is how a membrane is made.
func (j *Joints) GuidedEdges(set *Set) iter.Seq2[int32, int32] {
	guided := func(node int32) bool {
		_, idle := set.idle[node]
		return idle && set.turnedBack[node].rotations.rank == 3 && !set.parked[node]
	}
	return func(yield func(from, to int32) bool) {
		for _, w := range set.wholes {
			if !guided(w.node) || set.turnedBack.pinned(w.node) {
				continue
			}
			for _, c := range j.s.CornersAt(w.node) {
				f := &j.s.Faces[c.Face]
				corners := f.Nodes[:f.Shape.Corners()]
				if int(c.Index) >= len(corners) || !slices.ContainsFunc(corners, func(n int32) bool { return set.turnedBack[n].rotations.rank < 3 }) {
					continue
				}
				if next := corners[(int(c.Index)+1)%len(corners)]; guided(next) && !yield(w.node, next) {
					return
				}
			}
		}
	}
}
