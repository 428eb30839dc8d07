package deckio

import (
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/vec"
)

// Intensity gives a load per length or area at a point of a line or face.
type Intensity func(Sample) vec.V

// Mean returns ∫ q / ∫ 1 over a line or face.
func Mean(m *mesh.Mesh, cell mesh.Cell, q Intensity) vec.V {
	var total vec.V
	size := 0.0
	for s := range Samples(m, cell) {
		total = total.Plus(s.Weight, q(s))
		size += s.Weight
	}
	return total.Scale(1 / size)
}

// Spread turns a load on a line or face into its consistent nodal loads, ∫ Nᵢ q (theory.md, "Loads").
// It gives add each node's part from each quadrature point.
func Spread(m *mesh.Mesh, cell mesh.Cell, q Intensity, add func(node int, load vec.V)) {
	for s := range Samples(m, cell) {
		load := q(s).Scale(s.Weight)
		for i, n := range cell.Nodes {
			add(n, load.Scale(s.Shape[i]))
		}
	}
}

// Inner is the load on the ninth node that the solver gives an eight-node face, which nodal loads cannot reach.
// That node's shape function is N = (1 − r²)(1 − s²).
type Inner struct {
	load   vec.V   // ∫ N q
	normal vec.V   // ∫ N n
	area   float64 // ∫ N
}

// InnerOf returns the inner node's share of a load, times a factor, on an eight-node face.
func InnerOf(m *mesh.Mesh, face mesh.Cell, q Intensity, factor float64) (in Inner) {
	for s := range Samples(m, face) {
		weight := s.Weight * (1 - s.At.R*s.At.R) * (1 - s.At.S*s.At.S)
		in.load = in.load.Plus(factor*weight, q(s))
		in.normal = in.normal.Plus(weight, s.Normal)
		in.area += weight
	}
	return in
}

// Traction returns the uniform traction that gives the node its share.
func (in Inner) Traction() vec.V { return in.load.Scale(1 / in.area) }

// Pressure returns the uniform pressure, along +n, that gives the node as much of its share as a pressure can.
func (in Inner) Pressure() float64 { return in.load.Dot(in.normal) / in.normal.Dot(in.normal) }

// MetBy reports whether a uniform traction and pressure together give the node its share.
func (in Inner) MetBy(traction vec.V, pressure float64) bool {
	const roundOff = 1e-9 // of the share; a plane face's normals differ by that from rounded coordinates
	missed := in.load.Plus(-in.area, traction).Plus(-pressure, in.normal)
	return missed.Norm() <= roundOff*in.load.Norm()
}
