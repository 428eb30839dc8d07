package tie

import (
	"math"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/vec"
)

// curve is the positions of an edge's nodes, its ends first. Its parameter runs from −1 to 1.
type curve []vec.V

func lineShape(nodes int) mesh.Shape {
	return [...]mesh.Shape{2: mesh.Line2, mesh.Line3, mesh.Line4}[nodes]
}

func (c curve) at(r float64) (point, tangent vec.V) {
	v := basis.At(lineShape(len(c)), r, 0)
	return vec.Combine(v.N, c), vec.Combine(v.R, c)
}

func (c curve) chord() vec.V { return c[1].Sub(c[0]) }

// nearest returns the parameter of the curve's nearest point to x, and the vector from there to x.
func (c curve) nearest(x vec.V) (r float64, gap vec.V) {
	for step := 0; ; step++ {
		point, tangent := c.at(r)
		gap = x.Sub(point)
		next := min(max(r+tangent.Dot(gap)/tangent.Dot(tangent), -1), 1)
		if !(math.Abs(next-r) > converged) || step == mostSteps {
			return r, gap
		}
		r = next
	}
}

// integrals returns ∫N dx and ∫N ds over a part of a curve, for each of its shape functions.
func (c curve) integrals(from, to float64) (vectors []vec.V, lengths []float64) {
	vectors, lengths = make([]vec.V, len(c)), make([]float64, len(c))
	for _, g := range gauss[3] {
		v := basis.At(lineShape(len(c)), from+(to-from)*(1+g.R)/2, 0)
		step := vec.Combine(v.R, c).Scale(g.Weight * (to - from) / 2)
		for k, n := range v.N {
			vectors[k] = vectors[k].Plus(n, step)
			lengths[k] = lengths[k] + n*step.Norm()
		}
	}
	return vectors, lengths
}
