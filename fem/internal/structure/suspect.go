package structure

import (
	"cmp"
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/internal/near"
	"github.com/lamina/lamina/internal/vec"
)

// Suspect returns warnings of what is legal in a mesh but seldom meant.
func (s *Structure) Suspect() (warnings diag.List) {
	joined := Joined(s.Model)
	file := diag.Position{File: s.Origin.File}
	if pairs := s.coincident(joined); len(pairs) > 0 {
		a, b := s.foremost(pairs)
		warnings.Addf(file, "%s and %s coincide at %s but are not joined%s, so the surfaces there are unglued; "+
			"unless that is a slit, merge them (in Gmsh: Coherence or BooleanFragments)", s.NodeName(a), s.NodeName(b), Place(s.X[a]), AndMore(len(pairs)-1))
	}

	pair := func(pairs [][2]int, what string) {
		if len(pairs) > 0 {
			a, b := int32(pairs[0][0]), int32(pairs[0][1])
			warnings.Addf(s.CellOrigin(a), "%s and %s%s %s", s.CellName(a), s.CellName(b), AndMore(len(pairs)-1), what)
		}
	}
	misfits := s.misfits()
	pair(misfits.flipped, "are neighbours whose normals disagree, so a pressure, an offset and top and bottom change sides between them; turn one round")
	pair(misfits.doubled, "have the same nodes, so stiffness, mass and loads count twice there; unless they are layers, remove one")
	pair(misfits.unmatched, "are neighbours of different order, so the edge between them can open; mesh at one order")
	if faces := s.misdirected(); len(faces) > 0 {
		f := &s.Faces[faces[0]]
		warnings.Addf(s.Sections[f.Section].Origin, "the section's direction is normal to a part of %s%s, so its fibres jump to another direction there "+
			"and its stresses are not to be trusted; give it a direction that lies along the shell", s.CellName(f.Cell), AndMore(len(faces)-1))
	}
	if hinges := s.hinges(joined); len(hinges) > 0 {
		warnings.Addf(file, "faces meet at %s%s without sharing an edge, and are hinged there about each one's normal; join them along an edge",
			s.NodeName(hinges[0]), AndMore(len(hinges)-1))
	}
	return warnings
}

// misdirected returns the faces of anisotropic sections whose directions have a projection at some nodes and none at others.
func (s *Structure) misdirected() (faces []int) {
	for i := range s.Faces {
		f, lost := &s.Faces[i], 0
		section := s.Sections[f.Section]
		for k := 0; k < len(f.Sectors) && !section.Isotropic; k++ {
			if sector := &s.Sectors[f.Sectors[k]]; !section.Projects(s.Perfect(sector.Node), sector.PerfectNormal) {
				lost++
			}
		}
		if lost > 0 && lost < len(f.Sectors) {
			faces = append(faces, i)
		}
	}
	return faces
}

// hinges returns the nodes at which the corners of faces meet without hanging together by edges, unless a constraint names them.
func (s *Structure) hinges(joined map[int]bool) (nodes []int32) {
	var sets cornerSets
	for node := range int32(len(s.Mesh.Points)) {
		sets.gather(s, node, nil)
		set, apart := -1, false
		for i, c := range s.CornersAt(node) {
			if int(c.Index) < s.Faces[c.Face].Shape.Corners() {
				apart = apart || set >= 0 && sets.first(i) != set
				set = sets.first(i)
			}
		}
		if apart && !joined[int(node)] {
			nodes = append(nodes, node)
		}
	}
	return nodes
}

// coincident returns the pairs of shell nodes that lie at one place, unless a constraint names either.
func (s *Structure) coincident(joined map[int]bool) (pairs [][2]int32) {
	const edgeShare = 1e-3 // of the shortest edge, so that the nodes of a tiny face are not taken for one
	tolerance := near.Share * s.Length
	for i := range s.Faces {
		nodes := s.Faces[i].Nodes
		tolerance = min(tolerance, edgeShare*s.X[nodes[0]].Sub(s.X[nodes[1]]).Norm())
	}
	nodes := make([]int32, 0, len(s.X))
	points := make([][3]float64, 0, len(s.X))
	for node, kind := range s.Kinds {
		if (kind == Smooth || kind == Fold) && !joined[node] {
			nodes = append(nodes, int32(node))
			points = append(points, s.X[node].Array())
		}
	}
	for i, first := range near.First(points, tolerance) {
		if first != i {
			pairs = append(pairs, [2]int32{nodes[first], nodes[i]})
		}
	}
	return pairs
}

// foremost picks one of some pairs of nodes by its place, so that a message names the same place however they are numbered.
func (s *Structure) foremost(pairs [][2]int32) (a, b int32) {
	askew := vec.V{X: 0.5377, Y: 0.6142, Z: 0.5776} // a direction to which no row of nodes is likely to be square
	pair := slices.MinFunc(pairs, func(p, q [2]int32) int { return cmp.Compare(askew.Dot(s.X[p[0]]), askew.Dot(s.X[q[0]])) })
	return pair[0], pair[1]
}
