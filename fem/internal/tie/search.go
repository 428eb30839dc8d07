package tie

import (
	"cmp"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/internal/vec"
)

// surface is some faces in a tree of boxes, which finds those near a point.
type surface struct {
	s     *structure.Structure
	cells []int
	faces []int32 // sorted
	root  *branch
}

// surfaces holds those that have been built, by a hash of their cells. Many ties often share one.
type surfaces map[uint64]*surface

func (known surfaces) of(s *structure.Structure, cells []int) *surface {
	var hash uint64
	for _, cell := range cells {
		hash = (hash + uint64(cell) + 1) * 0x9e3779b97f4a7c15
	}
	if old := known[hash]; old != nil && slices.Equal(old.cells, cells) {
		return old
	}
	var faces []int32
	for _, cell := range cells {
		if s.FaceOf[cell] >= 0 {
			faces = append(faces, s.FaceOf[cell])
		}
	}
	known[hash] = newSurface(s, faces)
	known[hash].cells = cells
	return known[hash]
}

func newSurface(s *structure.Structure, faces []int32) *surface {
	m := &surface{s: s, faces: slices.Compact(slices.Sorted(slices.Values(faces)))}
	leaves := make([]*branch, len(m.faces))
	for i, face := range m.faces {
		leaves[i] = &branch{box: boxOf(s, &s.Faces[face]), face: &s.Faces[face]}
	}
	if len(leaves) > 0 {
		m.root = grow(leaves)
	}
	return m
}

func (m *surface) hasFace(face int32) bool {
	_, found := slices.BinarySearch(m.faces, face)
	return found
}

func (m *surface) hasNode(node int32) bool {
	return slices.ContainsFunc(m.s.CornersAt(node), func(c structure.Corner) bool { return m.hasFace(c.Face) })
}

// sameDistance is the part of a face's size within which two distances are equal. Meshes often have only seven digits.
const sameDistance = 1e-6

// nearest returns the point of the surface that is nearest to x, once for each face that has it, the nearest first.
func (m *surface) nearest(x vec.V) (feet []foot) {
	limit := math.Inf(1)
	m.root.visit(x, &limit, func(f *structure.Face) {
		found := project(m.s, f, x)
		feet = append(feet, found)
		limit = min(limit, found.gap.Norm()+sameDistance*size(m.s, f))
	})
	feet = slices.DeleteFunc(feet, func(f foot) bool { return f.gap.Norm() > limit })
	slices.SortStableFunc(feet, func(a, b foot) int { return cmp.Compare(a.gap.Norm(), b.gap.Norm()) })
	return feet
}

// around returns the faces that may come within a margin of some points, or of the space between them.
func (m *surface) around(points []vec.V, margin float64) (faces []*structure.Face) {
	b := enclose(points)
	centre := b.centre()
	radius := b.high.Sub(b.low).Norm()/2 + margin
	m.root.visit(centre, &radius, func(f *structure.Face) { faces = append(faces, f) })
	return faces
}

// branch is a face, or else two smaller branches.
type branch struct {
	box
	face   *structure.Face
	halves [2]*branch
}

// grow halves some leaves across the greatest extent of their box, again and again.
func grow(leaves []*branch) *branch {
	if len(leaves) == 1 {
		return leaves[0]
	}
	b := &branch{box: leaves[0].box}
	for _, leaf := range leaves {
		b.box = b.with(leaf.low).with(leaf.high)
	}
	extents := b.high.Sub(b.low).Array()
	axis := vec.Axis(slices.Index(extents[:], slices.Max(extents[:])))
	slices.SortFunc(leaves, func(a, b *branch) int { return cmp.Compare(a.centre().Dot(axis), b.centre().Dot(axis)) })
	b.halves = [2]*branch{grow(leaves[:len(leaves)/2]), grow(leaves[len(leaves)/2:])}
	return b
}

// visit calls found for the faces whose boxes are within a limit of x, the nearer half first. found may lower the limit.
func (b *branch) visit(x vec.V, limit *float64, found func(*structure.Face)) {
	switch first, second := b.halves[0], b.halves[1]; {
	case b.distance(x) > *limit:
	case b.face != nil:
		found(b.face)
	default:
		if second.distance(x) < first.distance(x) {
			first, second = second, first
		}
		first.visit(x, limit, found)
		second.visit(x, limit, found)
	}
}

type box struct{ low, high vec.V }

// bulge is the most that a curved face reaches beyond its nodes, as a part of its size.
const bulge = 0.1

func boxOf(s *structure.Structure, f *structure.Face) box {
	b := enclose(s.Positions(nil, f))
	if linear(f) {
		return b
	}
	margin := vec.V{X: 1, Y: 1, Z: 1}.Scale(bulge * size(s, f))
	return box{b.low.Sub(margin), b.high.Add(margin)}
}

func enclose(points []vec.V) box {
	b := box{points[0], points[0]}
	for _, x := range points {
		b = b.with(x)
	}
	return b
}

func (b box) with(x vec.V) box { return box{b.low.Min(x), b.high.Max(x)} }

func (b box) centre() vec.V { return b.low.Add(b.high).Scale(0.5) }

func (b box) distance(x vec.V) float64 {
	return vec.V{X: max(b.low.X-x.X, 0, x.X-b.high.X), Y: max(b.low.Y-x.Y, 0, x.Y-b.high.Y), Z: max(b.low.Z-x.Z, 0, x.Z-b.high.Z)}.Norm()
}
