package shell

import (
	"errors"
	"slices"

	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/vec"
)

// toAxes returns the map from covariant components, along the tangents r and s, to those along a frame's axes.
func toAxes(r, s vec.V, f vec.Frame) material.Map {
	r1, r2 := r.Dot(f.E1), r.Dot(f.E2)
	s1, s2 := s.Dot(f.E1), s.Dot(f.E2)
	over := 1 / (r1*s2 - r2*s1)
	return material.Map{{over * s2, -over * r2}, {-over * s1, over * r1}}
}

// convect returns what becomes of the axes of toAxes when its tangents become r and s.
func convect(a material.Map, r, s vec.V) (f1, f2 vec.V) {
	return r.Scale(a[0][0]).Plus(a[0][1], s), r.Scale(a[1][0]).Plus(a[1][1], s)
}

// The ways in which a face's shape can be unfit. Each reads on from "element 7 ".
var (
	errDegenerate = errors.New("is degenerate: it has no area, or two corners coincide; remesh there, or merge its nodes")
	errInverted   = errors.New("is inverted or folds over itself; check the order of its nodes and the places of its mid-side nodes")
	errConcave    = errors.New("is concave; move the inner corner, or split it into triangles")
)

// The limits of a face's shape.
const (
	leastArea     = 1e-10 // at the centre, over the squared tangents: less is round-off
	leastJacobian = 1e-8  // at an integration point, over that at the centre: less is zero but for round-off
	leastEdge     = 1e-8  // over the tangents: a shorter one joins corners that coincide
	// straightCorner is the Jacobian at a node, over that at the centre, within which its sign says little: a corner that is
	// straight on a curved surface may seem slightly concave.
	straightCorner = 0.1
	leastLean      = 0.05 // D·n, about 3° out of the surface: the strains are divided by it
)

// Normals checks the shape of a face whose nodes are at x, and gives its unit normal at each node.
func (f *Formulation) Normals(x, normals []vec.V) error {
	var buffer [mostPositions]vec.V
	nodes := len(x)
	for i := range x {
		buffer[i] = x[i].Sub(x[0])
	}
	x = buffer[:f.positions]
	if f.hasInnerPosition() {
		x[nodes] = serendipityCentre(x)
	}
	r, s := f.centre.tangents(x)
	centre := r.Cross(s)
	size := centre.Dot(centre)
	if !(centre.Norm() > leastArea*(r.Dot(r)+s.Dot(s))) {
		return errDegenerate
	}
	for i := range f.checked {
		if r, s := f.checked[i].tangents(x); r.Cross(s).Dot(centre) <= leastJacobian*size {
			return errInverted
		}
	}
	for i := range nodes {
		r, s := f.nodeSites[i].tangents(x)
		normal := r.Cross(s)
		if f.Shape == mesh.Quad4 && normal.Dot(centre) < -straightCorner*size {
			return errConcave
		}
		if i < f.Shape.Corners() && x[i].Sub(x[(i+1)%f.Shape.Corners()]).Norm() < leastEdge*(r.Norm()+s.Norm()) {
			return errDegenerate
		}
		if !regular(r, s, centre) {
			normal = centre
		}
		normals[i] = normal.Unit()
	}
	return nil
}

// regular reports whether the tangents at a node can be trusted for a normal, given the area vector at the centre.
// They cannot at a straight corner or beside a quarter point.
func regular(r, s, centre vec.V) bool {
	return r.Cross(s).Dot(centre) > straightCorner*centre.Dot(centre)
}

// Fits checks an element whose directors and thickness are known.
func (w *Work) Fits(e *Element) error {
	flat := slices.ContainsFunc(e.Nodes, func(n Node) bool { return n.Depth < leastLean*n.H })
	w.begin(e)
	for i := range e.checked {
		site := &e.checked[i]
		r, s := site.tangents(w.initial)
		n := r.Cross(s).Unit()
		switch {
		case flat || vec.Combine(site.d.N, w.initial[e.positions:]).Dot(n) < leastLean:
			return errors.New("has a director that lies almost in its surface; correct the directors of its nodes")
		case site.depth(e.Nodes) <= 0:
			return errors.New("has a thickness that falls to zero between its nodes; refine the mesh there")
		case !e.Section.Oriented(w.perfect(site, n)):
			return errors.New("is normal to its section's direction, so its axis 1 is undefined; give it another direction")
		}
	}
	if t, ok := e.theory.(interface{ fits(*Work) error }); ok {
		return t.fits(w)
	}
	return nil
}

// Gradient returns the area of a face whose nodes are at x, a frame at its centre, and the weights that give the
// derivatives of a nodal field along that frame's axes.
func (f *Formulation) Gradient(x []vec.V) (area float64, frame vec.Frame, weights [][2]float64) {
	v := basis.At(f.Shape, f.centre.R, f.centre.S)
	r, s := vec.Combine(v.R, x), vec.Combine(v.S, x)
	frame = vec.Polar(r, s)
	for i := range x {
		weights = append(weights, toAxes(r, s, frame).Vector([2]float64{v.R[i], v.S[i]}))
	}
	return f.centre.Weight * r.Cross(s).Norm(), frame, weights
}
