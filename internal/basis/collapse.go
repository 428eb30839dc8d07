package basis

import (
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/vec"
)

// Collapse returns the triangle that a quad4 or quad8 is if one of its edges has shrunk to a node, and the number of that edge.
// The triangle's edges are the other three, in their order after it. Any other cell comes back as it is, with −1.
func Collapse(c mesh.Cell, points [][3]float64) (face mesh.Cell, lost int) {
	if c.Shape != mesh.Quad4 && c.Shape != mesh.Quad8 {
		return c, -1
	}
	for edge := range 4 {
		if !hasShrunk(c, edge, points) {
			continue
		}
		face = mesh.Cell{Shape: mesh.Tri3, ID: c.ID}
		if c.Shape == mesh.Quad8 {
			face.Shape = mesh.Tri6
		}
		for ring := range slices.Chunk(c.Nodes, 4) { // the corners, then the middles
			face.Nodes = append(face.Nodes, ring[(edge+1)%4], ring[(edge+2)%4], ring[(edge+3)%4])
		}
		return face, edge
	}
	return c, -1
}

// hasShrunk reports whether an edge has one node at both ends, and its middle, if it has one, in the same place.
// With the middle elsewhere it is a mistake in the numbers, and no triangle.
func hasShrunk(c mesh.Cell, edge int, points [][3]float64) bool {
	const nearby = 0.1 // of the next edge: rounding or smoothing moves a middle less, and a wrong number more
	node := c.Nodes[edge]
	if node != c.Nodes[(edge+1)%4] {
		return false
	}
	distance := func(other int) float64 { return vec.Of(points[other]).Sub(vec.Of(points[node])).Norm() }
	return c.Shape == mesh.Quad4 || distance(c.Nodes[4+edge]) <= nearby*distance(c.Nodes[(edge+2)%4])
}
