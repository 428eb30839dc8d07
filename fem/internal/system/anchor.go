package system

import (
	"iter"
	"slices"

	"github.com/lamina/lamina/fem/internal/sparse"
	"github.com/lamina/lamina/fem/internal/structure"
)

// anchors lists the blocks that must be eliminated after each block of the border.
//
// Wide rows may be all that supports a part, whose last pivots would be zero if they came first. So one face of each
// part that they reach waits for them, and holds the part till then as a clamp would. So does whatever they reach that
// is in no face, or has a spin that no face resists (theory.md, "Wide rows").
func (s *System) anchors() (late []sparse.Late) {
	var anchor, blocks []int32
	nodes := int32(len(s.Structure.X))
	for leader, reached := range s.Constraints.Reaches() {
		if anchor == nil {
			anchor = s.anchorFaces()
		}
		blocks = blocks[:0]
		seen := map[int32]bool{}
		for _, block := range reached {
			if block >= nodes || len(s.Structure.CornersAt(block)) == 0 {
				blocks = append(blocks, block)
				continue
			}
			director := s.State.Nodes.R[block].Apply(s.Structure.Director[block])
			if s.Structure.Kinds[block] == structure.Smooth && s.Constraints.Turns(block, director) {
				blocks = append(blocks, block)
			}
			if face := anchor[s.Structure.CornersAt(block)[0].Face]; !seen[face] {
				seen[face] = true
				blocks = s.Constraints.Blocks(blocks, s.Structure.Faces[face].Nodes)
			}
		}
		for _, block := range blocks {
			if s.Constraints.Sizes[block] > 0 && (block < nodes || block > leader) {
				late = append(late, sparse.Late{Block: block, Leader: leader})
			}
		}
	}
	return late
}

// anchorFaces returns for each face the one that stands for its part, which is the faces that hang together by their
// edges. It is one that no constraint touches, if there is any.
func (s *System) anchorFaces() []int32 {
	anchor := slices.Repeat([]int32{-1}, len(s.Structure.Faces))
	var part []int32
	for seed := range anchor {
		if anchor[seed] >= 0 {
			continue
		}
		part = append(part[:0], int32(seed))
		anchor[seed] = 0
		for i := 0; i < len(part); i++ {
			for other := range acrossEdges(s.Structure, part[i]) {
				if anchor[other] < 0 {
					part = append(part, other)
					anchor[other] = 0
				}
			}
		}
		free := slices.IndexFunc(part, func(face int32) bool { return s.Constraints.Free(s.Structure.Faces[face].Nodes) })
		for _, face := range part {
			anchor[face] = part[max(free, 0)]
		}
	}
	return anchor
}

// acrossEdges yields the faces that have both ends of one of a face's edges, itself among them.
func acrossEdges(s *structure.Structure, face int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		f := &s.Faces[face]
		corners := f.Nodes[:f.Shape.Corners()]
		for i, a := range corners {
			b := corners[(i+1)%len(corners)]
			if len(s.CornersAt(a)) > len(s.CornersAt(b)) {
				a, b = b, a
			}
			for _, c := range s.CornersAt(a) {
				if slices.Contains(s.Faces[c.Face].Nodes, b) && !yield(c.Face) {
					return
				}
			}
		}
	}
}
