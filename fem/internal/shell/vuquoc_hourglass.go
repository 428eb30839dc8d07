package shell

import (
	"math"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/vec"
)

// nodal holds a number for each node of a quadrilateral, and zeros after them.
type nodal [9]float64

// reject takes away the part along a unit vector.
func (a *nodal) reject(unit *nodal) { a.add(-a.dot(unit), unit) }

func (a *nodal) add(s float64, b *nodal) {
	for i := range a {
		a[i] += s * b[i]
	}
}

func (a *nodal) dot(b *nodal) (sum float64) {
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}

func (a *nodal) largest() (size float64) {
	for _, x := range a {
		size = max(size, math.Abs(x))
	}
	return size
}

// hourglass returns b of Appendix II: the hourglass mode z less its projection on the fields that the filter is to
// leave alone, scaled to a largest entry of 1. If nothing is left, it is z.
func (w *continuumWork) hourglass(how filter) (b nodal) {
	const negligible = 1e-6 // beside fields of order 1, and above the round-off of the coordinates in a mesh file
	z := nodal{-1, 1, -1, 1}
	if w.Shape != mesh.Quad4 {
		z = nodal{-1, -1, -1, -1, 1, 1, 1, 1}
	}
	if how == inconsistent {
		return z
	}

	// Any affine coordinates span the same fields, and these are well conditioned.
	var fields [7]nodal // 1, x, y, x², xy, y² and the height
	centre := w.lamina(&w.Formulation.centre, 0)
	origin, n := vec.Combine(centre.x.N, w.middle), centre.axes.N
	for i, point := range w.middle {
		point = point.Sub(origin)
		x, y := point.Dot(centre.dual[0].Reject(n)), point.Dot(centre.dual[1].Reject(n))
		for j, value := range [...]float64{1, x, y, x * x, x * y, y * y, point.Dot(n) / (centre.r.Norm() + centre.s.Norm())} {
			fields[j][i] = value
		}
	}
	flat := fields[6].largest() < negligible
	if flat || how == unitFree {
		fields[6] = nodal{}
	}
	if w.Shape != mesh.Quad9 || how == linear || how == quadratic && !flat {
		clear(fields[3:6])
	}

	b = z
	for j := range fields { // modified Gram-Schmidt
		var unit nodal
		if size := math.Sqrt(fields[j].dot(&fields[j])); size > negligible {
			unit.add(1/size, &fields[j])
		}
		for k := j + 1; k < len(fields); k++ {
			fields[k].reject(&unit)
		}
		b.reject(&unit)
	}
	if b.largest() < negligible {
		return z
	}
	var scaled nodal
	scaled.add(1/b.largest(), &b)
	return scaled
}
