package shell

import (
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/internal/vec"
)

// curvature returns B = ∇n at a point, in the axes to which a takes the parent's. A face of higher order has its own,
// so a kink beside it does not count. One of the first order learns it from the normals that it shares with its neighbours.
func (w *Work) curvature(at *site, a material.Map, axes vec.Frame) material.Bend {
	if at.second[0] != nil {
		b := func(i int) float64 { return -vec.Combine(at.second[i], w.initial).Dot(axes.N) }
		return material.Bend(a.Stress(material.Plane{XX: b(0), YY: b(1), XY: b(2)}))
	}
	var r, s vec.V
	for i := range w.positions {
		change := w.nodes[i].N.Sub(w.nodes[0].N)
		r, s = r.Plus(at.x.R[i], change), s.Plus(at.x.S[i], change)
	}
	return gradient(r, s, a, axes)
}

// gradient returns the symmetric gradient in some axes of a vector whose derivatives are r and s.
func gradient(r, s vec.V, a material.Map, axes vec.Frame) material.Bend {
	n1, n2 := convect(a, r, s)
	return material.Bend{XX: n1.Dot(axes.E1), YY: n2.Dot(axes.E2), XY: (n1.Dot(axes.E2) + n2.Dot(axes.E1)) / 2}
}

// wallCurvature is curvature in any axes, as far as the wall's thickness allows it, and whether that is less.
func (w *Work) wallCurvature(at *site) (b material.Bend, cut bool) {
	r, s := at.tangents(w.initial)
	axes, h := vec.Polar(r, s), at.depth(w.Nodes)
	whole := w.curvature(at, toAxes(r, s, axes), axes)
	middle := w.Section.Middle(h)
	b = whole.Within(middle-h/2, middle+h/2)
	return b, b != whole && b != material.Bend{}
}

// TooTight reports whether the element that Fits has seen is more curved than its thickness allows.
func (w *Work) TooTight() bool {
	for p := range w.points {
		if _, cut := w.wallCurvature(&w.points[p]); cut {
			return true
		}
	}
	return false
}

// middleArea returns the mid-surface's area over that of the nodes' surface at a point.
func (w *Work) middleArea(at *site) float64 {
	middle := w.Section.Middle(at.depth(w.Nodes))
	if middle == 0 {
		return 1
	}
	b, _ := w.wallCurvature(at)
	return b.Area(middle)
}
