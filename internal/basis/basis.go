// Package basis has the shape functions and quadrature rules of lines and faces.
//
// Parent coordinates r and s run from −1 to 1 on lines and quadrilaterals. A triangle has its
// corners at (0, 0), (1, 0) and (0, 1).
package basis

import (
	"math"

	"github.com/lamina/lamina/fem/mesh"
)

// Point is a place in a parent element, with its weight if it belongs to a quadrature rule.
type Point struct{ R, S, Weight float64 }

// Values holds each node's shape function N at a point, and its derivatives along r and s.
type Values struct{ N, R, S []float64 }

// Nodes returns the parent coordinates of a shape's nodes, or nil for a shape without shape functions.
func Nodes(shape mesh.Shape) []Point {
	const a, b = 1. / 3, 2. / 3
	var rs [][2]float64
	switch shape {
	case mesh.Line2, mesh.Line3:
		rs = [][2]float64{{-1}, {1}, {0}}
	case mesh.Line4:
		rs = [][2]float64{{-1}, {1}, {-a}, {a}}
	case mesh.Tri3, mesh.Tri6:
		rs = [][2]float64{{0, 0}, {1, 0}, {0, 1}, {.5, 0}, {.5, .5}, {0, .5}}
	case mesh.Tri10:
		rs = [][2]float64{{0, 0}, {1, 0}, {0, 1}, {a, 0}, {b, 0}, {b, a}, {a, b}, {0, b}, {0, a}, {a, a}}
	case mesh.Quad4, mesh.Quad8, mesh.Quad9:
		rs = [][2]float64{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}, {0, -1}, {1, 0}, {0, 1}, {-1, 0}, {0, 0}}
	default:
		return nil
	}
	nodes := make([]Point, shape.Nodes())
	for i := range nodes {
		nodes[i] = Point{R: rs[i][0], S: rs[i][1]}
	}
	return nodes
}

// Centre returns the centroid of the parent element, with its area as the weight.
func Centre(shape mesh.Shape) Point {
	if shape.Corners() == 3 {
		return Point{1. / 3, 1. / 3, .5}
	}
	return Point{Weight: 4}
}

// Order returns the polynomial degree along an edge.
func Order(shape mesh.Shape) int {
	if shape.Dimension() == 1 {
		return shape.Nodes() - 1
	}
	return len(shape.Edges()[0]) - 1
}

// At evaluates the shape functions.
func At(shape mesh.Shape, r, s float64) Values {
	if shape == mesh.Quad8 {
		return serendipity(r, s)
	}
	nodes := Nodes(shape)
	order := Order(shape)
	v := Values{make([]float64, len(nodes)), make([]float64, len(nodes)), make([]float64, len(nodes))}
	for i, node := range nodes {
		switch shape.Corners() {
		case 2:
			v.N[i], v.R[i] = lagrange(order, node.R, r)
		case 3:
			a, da := silvester(order, node.R, r)
			b, db := silvester(order, node.S, s)
			c, dc := silvester(order, 1-node.R-node.S, 1-r-s)
			v.N[i], v.R[i], v.S[i] = a*b*c, b*(da*c-a*dc), a*(db*c-b*dc)
		default:
			a, da := lagrange(order, node.R, r)
			b, db := lagrange(order, node.S, s)
			v.N[i], v.R[i], v.S[i] = a*b, da*b, a*db
		}
	}
	return v
}

// serendipity shares the centre function of nine nodes among the other eight: −¼ to a corner, ½ to a mid-side.
func serendipity(r, s float64) Values {
	v := At(mesh.Quad9, r, s)
	for _, f := range [][]float64{v.N, v.R, v.S} {
		for i := range 4 {
			f[i] -= f[8] / 4
			f[i+4] += f[8] / 2
		}
	}
	return Values{v.N[:8], v.R[:8], v.S[:8]}
}

// silvester is the polynomial in an area coordinate x that is 1 at node and 0 at the multiples of 1/order below it.
func silvester(order int, node, x float64) (value, slope float64) {
	p := float64(order)
	value = 1
	for k := 0.0; k < math.Round(p*node); k++ {
		factor := (p*x - k) / (k + 1)
		value, slope = value*factor, slope*factor+value*p/(k+1)
	}
	return value, slope
}

// lagrange is the polynomial that is 1 at node and 0 at the other equally spaced points from −1 to 1.
func lagrange(order int, node, x float64) (value, slope float64) {
	a, da := silvester(order, (1+node)/2, (1+x)/2)
	b, db := silvester(order, (1-node)/2, (1-x)/2)
	return a * b, (da*b - a*db) / 2
}
