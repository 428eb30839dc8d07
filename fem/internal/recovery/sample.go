package recovery

import (
	"slices"

	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/vec"
)

// place is where a side is in the state at hand, with its axes.
type place struct {
	x    vec.V
	axes vec.Frame
}

// sampledFace is the averaged couples at a face's integration points, where they are better than at its nodes.
type sampledFace struct {
	axes    vec.Frame // those of the surface at its centre
	samples []sample
}

type sample struct {
	x      vec.V
	couple material.Plane
	weight float64 // its share of the face
}

// parent is what the fit needs of a shape.
type parent struct {
	weights  []float64   // of its samples
	shapes   [][]float64 // the shape functions at each
	nearness [][]float64 // the first-order shape function of each corner, at each node
}

func newParent(shape mesh.Shape) *parent {
	first, rule := mesh.Quad4, basis.Square(2)
	if shape.Corners() == 3 {
		first, rule = mesh.Tri3, basis.Triangle(3)
	}
	if shape == mesh.Tri10 {
		rule = basis.Triangle(6)
	}
	p := &parent{nearness: make([][]float64, shape.Corners())}
	for _, g := range rule {
		p.weights = append(p.weights, g.Weight/basis.Centre(shape).Weight)
		p.shapes = append(p.shapes, basis.At(shape, g.R, g.S).N)
	}
	for _, node := range basis.Nodes(shape) {
		for corner, n := range basis.At(first, node.R, node.S).N {
			p.nearness[corner] = append(p.nearness[corner], n)
		}
	}
	return p
}

// sampleFaces finds where the sides are, and samples the couples on every face.
func (r *Recovery) sampleFaces(solution *Solution) {
	s := r.slopes
	for i := range s.places {
		s.places[i] = place{r.middle(int32(i), solution), vec.Polar(r.sums[i].Axes[0], r.sums[i].Axes[1])}
	}
	var x []vec.V
	var couples []material.Plane
	for i := range s.faces {
		f, face := &r.s.Faces[i], &s.faces[i]
		var normal vec.V
		for _, side := range f.Sides {
			normal = normal.Add(s.places[side].axes.N)
		}
		face.axes = s.places[f.Sides[0]].axes.Carry(normal.Unit())

		x, couples = x[:0], couples[:0]
		for _, side := range f.Sides {
			x = append(x, s.places[side].x)
			couples = append(couples, turning(s.places[side].axes, face.axes).Stress(r.sums[side].M))
		}
		p := s.parents[f.Shape]
		face.samples = slices.Grow(face.samples[:0], len(p.shapes))
		for g, shapes := range p.shapes {
			at := sample{x: vec.Combine(shapes, x), weight: p.weights[g]}
			for k, n := range shapes {
				at.couple = at.couple.Plus(n, couples[k])
			}
			face.samples = append(face.samples, at)
		}
	}
}

// turning returns the change from the axes at one place to those at another, carried back over the surface.
func turning(from, to vec.Frame) material.Map {
	e1 := to.E1.Carry(to.N, from.N)
	return material.Turn(e1.Dot(from.E1), e1.Dot(from.E2))
}
