package structure

import (
	"slices"
)

// Edge is an edge of a face, by its index into the shape's Edges.
type Edge struct{ Face, Index int32 }

// Bound is an edge at which a sector ends, and what can pass through it: the couple across it, the twisting couple
// and the shear force.
type Bound struct {
	Edge
	Couple, Twist, Shear bool

	Held bool // supports or links keep it from deflecting
}

// Clamps reports whether the shell can neither deflect at the edge nor turn freely about it. The couple then has its
// peak and its steepest slope there. That is so along a built-in edge, a rigid link and a supported inner line.
func (b Bound) Clamps() bool { return b.Held && b.Couple }

// FacesOn appends the edges that lie on an edge, itself included.
func (s *Structure) FacesOn(edges []Edge, e Edge) []Edge {
	ends := s.ends(e)
	if len(s.CornersAt(ends[1])) < len(s.CornersAt(ends[0])) { // the apex of a cone may have thousands
		ends[0], ends[1] = ends[1], ends[0]
	}
	for _, c := range s.CornersAt(ends[0]) {
		f := &s.Faces[c.Face]
		n := int32(f.Shape.Corners())
		if c.Index >= n {
			continue
		}
		if before := (c.Index + n - 1) % n; f.Nodes[before] == ends[1] {
			edges = append(edges, Edge{c.Face, before})
		}
		if f.Nodes[(c.Index+1)%n] == ends[1] {
			edges = append(edges, Edge(c))
		}
	}
	return edges
}

func (s *Structure) ends(e Edge) [2]int32 {
	f := &s.Faces[e.Face]
	a, b := f.Nodes[e.Index], f.Nodes[(int(e.Index)+1)%f.Shape.Corners()]
	return [2]int32{min(a, b), max(a, b)}
}

// Bounds reports whether an edge is on the border of the shell or of a sector.
func (s *Structure) Bounds(e Edge) bool {
	f := &s.Faces[e.Face]
	own := f.Shape.Edges()[e.Index]
	return !slices.ContainsFunc(s.FacesOn(nil, e), func(other Edge) bool {
		sectors := s.Faces[other.Face].Sectors
		return other != e && slices.Contains(sectors, f.Sectors[own[0]]) && slices.Contains(sectors, f.Sectors[own[1]])
	})
}

// Covers reports whether another face has all the corners of this one.
func (f *Face) Covers(g *Face) bool {
	return !slices.ContainsFunc(f.Nodes[:f.Shape.Corners()], func(node int32) bool { return !slices.Contains(g.Nodes, node) })
}
