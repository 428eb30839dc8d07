package shell

import (
	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/material"
)

// The Green-Lagrange strain at the height z has a term ½z²Π, with Π = χχ for the change of curvature χ. The theory leaves
// it out about the mid-surface, which an offset puts at z = m. To leave out the same from the nodes' surface,
//
//	ε gains −½m²Π, and κ gains mΠ.
//
// Without that, an offset tube with h/R = 0.1 would collapse 1% later than the same tube on its mid-surface.

// offset returns m at a point. A hyperelastic section counts as having none, since Π is that of small membrane strain.
func (w *Work) offset(p int) float64 {
	if w.Section.Hyperelastic() {
		return 0
	}
	return w.Section.Middle(w.assumed.points[p].h)
}

// changeOfCurvature returns the rows of χ at a point, which shift has left: its gradient, and then its value.
func (w *Work) changeOfCurvature(p int) dense.Matrix {
	return w.assumed.changes.Slice(3*p, 3*p+3, 0, w.n+1)
}

// shift adds the terms in Π to w.b.
func (t *assumedStrain) shift(w *Work) {
	if w.offset(0) == 0 {
		return
	}
	points := len(w.points)
	w.assumed.changes.Reshape(3*points, w.n+1)
	for p := range points {
		b, chi, m := ofPoint(w.b, p, points, 8), w.changeOfCurvature(p), w.offset(p)
		var value material.Plane
		for j := w.n; j >= 0; j-- {
			column := func(first int) material.Plane {
				return material.Plane{XX: b.At(first, j), YY: b.At(first+1, j), XY: b.At(first+2, j)}
			}
			change := column(3).Plus(-2, w.assumed.points[p].wall.Curvature().Times(column(0)))
			share := 2.0 // of the gradient of Π = χχ
			if j == w.n {
				value, share = change, 1
			}
			square := material.Bend{XX: value.XX, YY: value.YY, XY: value.XY / 2}.Times(change).Scale(share)
			for i, entry := range square.Array() {
				chi.Set(i, j, change.Array()[i])
				b.Row(i)[j] -= m * m / 2 * entry
				b.Row(3 + i)[j] += m * entry
			}
		}
	}
}

// unshift takes the resultants at a point to those that work on the strains before shift. It returns the second
// derivative by χ of their work on Π, row after row.
func (w *Work) unshift(p int, stress *material.Vector) (hessian [9]float64) {
	m, chi := w.offset(p), w.changeOfCurvature(p)
	s := stress.Bending().Scale(m).Plus(-m*m/2, stress.Membrane())
	hessian = [9]float64{2 * s.XX, 0, s.XY, 0, 2 * s.YY, s.XY, s.XY, s.XY, (s.XX + s.YY) / 2}
	value := material.Plane{XX: chi.At(0, w.n), YY: chi.At(1, w.n), XY: chi.At(2, w.n)}
	couple := material.Plane{XX: material.PlaneOf(hessian[:]).Dot(value), YY: material.PlaneOf(hessian[3:]).Dot(value), XY: material.PlaneOf(hessian[6:]).Dot(value)}
	b := w.assumed.points[p].wall.Curvature()
	stress.Membrane().Plus(-2, b.Matrix().Mix(couple)).Store(stress[:])
	stress.Bending().Plus(1, couple).Store(stress[3:])
	return hessian
}

// stiffenShift adds the geometric stiffness of Π to k, and returns the stress that works on the strains before shift.
func (t *assumedStrain) stiffenShift(w *Work, stress []float64, k dense.Matrix) []float64 {
	if w.offset(0) == 0 {
		return stress
	}
	aw, points := &w.assumed, len(w.points)
	aw.unshifted = resize(aw.unshifted, len(stress))
	weighed := aw.scaled.Reshape(3*points, w.n)
	for p := range points {
		resultants := ofPointVector(stress, p, points)
		aw.hessian = w.unshift(p, &resultants)
		for i, value := range resultants {
			aw.unshifted[i*points+p] = value
		}
		dense.Mul(weighed.Slice(3*p, 3*p+3, 0, w.n), dense.View(3, 3, aw.hessian[:]), w.changeOfCurvature(p).Slice(0, 3, 0, w.n))
	}
	dense.MulTransAdd(k.Slice(0, w.n, 0, w.n), aw.changes.Slice(0, 3*points, 0, w.n), weighed)
	return aw.unshifted
}
