package structure

import (
	"math"

	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/internal/vec"
)

// leastLean is the angle in radians below which a director is normal to the surface but for the digits of its input.
const leastLean = 1e-3

// findNormals decides what the surface's normal is at each side. Given directors are often exact normals, and then know
// the surface better than its faces do, most of all at a border. Otherwise they lean, and the faces' mean normal stands.
func (b *builder) findNormals() {
	for i := range b.Faces {
		f := &b.Faces[i]
		if b.upright(f) {
			continue
		}
		for _, at := range f.Sides {
			side := &b.Sides[at]
			side.Leans = side.Leans || side.D.Reject(side.Axes.N).Norm() > leastLean
		}
	}
}

// upright reports whether a face's directors could be the normals of a smooth surface through its corners. On a sphere
// or a cylinder the mean of two normals is normal to their chord. Elsewhere it misses by a small part of the angle between them.
func (b *builder) upright(f *Face) bool {
	const part = 0.25
	var lean, spread float64
	for _, edge := range f.Shape.Edges() {
		from, to := &b.Sides[f.Sides[edge[0]]], &b.Sides[f.Sides[edge[1]]]
		chord := b.X[to.Node].Sub(b.X[from.Node]).Unit()
		lean, spread = max(lean, math.Abs(from.D.Add(to.D).Unit().Dot(chord))), max(spread, to.D.Sub(from.D).Norm())
	}
	return lean <= part*spread+leastLean
}

// Normal returns the unit normal of the surface at a side.
func (s *Side) Normal() vec.V {
	if s.Leans {
		return s.Axes.N
	}
	return s.D
}

// Normal returns that of the surface at a Smooth node, and whether the director leans from it.
// Where a given director bridges a fold there is no one normal, and the director stands for it.
func (s *Structure) Normal(node int32) (n vec.V, leans bool) {
	if s.Kinds[node] != Smooth {
		return n, false
	}
	sides := s.SidesAt(node)
	for i := range sides {
		if !sides[i].Leans || math.Abs(sides[i].Axes.N.Dot(sides[0].Axes.N)) < FeatureCosine {
			return s.Director[node], false
		}
	}
	return sides[0].Axes.N, true
}

// tooThick returns the faces along an edge of which the wall would be shorter than material.LeastLength allows.
func (s *Structure) tooThick() (faces []int) {
	for i := range s.Faces {
		f := &s.Faces[i]
		for _, edge := range f.Shape.Edges() {
			from, to := &s.Sides[f.Sides[edge[0]]], &s.Sides[f.Sides[edge[1]]]
			chord, h := s.X[to.Node].Sub(s.X[from.Node]), (from.Depth+to.Depth)/2
			curvature := to.Normal().Sub(from.Normal()).Dot(chord) / chord.Dot(chord)
			if 1+s.Sections[f.Section].Middle(h)*curvature-math.Abs(h*curvature)/2 < material.LeastLength {
				faces = append(faces, i)
				break
			}
		}
	}
	return faces
}
