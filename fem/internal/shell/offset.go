package shell

import (
	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/memory"
	"github.com/lamina/lamina/internal/vec"
)

// The Green-Lagrange strain at the height z has a term ½z²Π that is quadratic in the bending: Πab = Δa·Δb, where Δa is
// d,a less what it would be if the surface only carried its undeformed value along. The theory leaves that term out about
// the mid-surface, which an offset puts at z = m. To leave out the same from the nodes' surface,
//
//	ε gains −½m²Π, and κ gains mΠ.
//
// Without that, an offset tube with h/R = 0.1 would collapse 1% late, and an offset sheet would buckle in tension.

// turning is Δ along the two axes of a point, and its weights on the nodal vectors.
type turning struct {
	value   [2]vec.V
	weights [2][]float64
}

// offset returns m at a point.
func (w *Work) offset(p int) float64 { return w.Section.Middle(w.assumed.points[p].h) }

// turning returns Δ at a point, until the next call.
func (w *Work) turning(p int) *turning {
	site, at, t := &w.points[p], &w.assumed.points[p], &w.assumed.turning
	directors := w.initial[w.positions:]
	r, s := site.tangents(w.initial)
	d := vec.Combine(site.d.N, directors)
	volume := r.Cross(s).Dot(d)
	for a, along := range at.toAxes {
		weights := memory.Resize(t.weights[a], len(w.initial))
		initial := vec.Combine(site.d.R, directors).Scale(along[0]).Plus(along[1], vec.Combine(site.d.S, directors))
		onR := initial.Dot(s.Cross(d)) / volume
		onS := initial.Dot(d.Cross(r)) / volume
		onD := initial.Dot(r.Cross(s)) / volume
		for i := range w.positions {
			weights[i] = -(onR*site.x.R[i] + onS*site.x.S[i]) / at.lean
		}
		for i := range directors {
			weights[w.positions+i] = (along[0]*site.d.R[i] + along[1]*site.d.S[i] - onD*site.d.N[i]) / at.lean
		}
		t.weights[a] = weights
		t.value[a] = vec.Combine(weights, w.change)
	}
	return t
}

// addSquare adds the terms in Π to w.b.
func (w *Work) addSquare() {
	if w.offset(0) == 0 || !w.Deformed {
		return
	}
	w.assumed.square = memory.Resize(w.assumed.square, w.n+1)
	row := w.assumed.square
	for p := range w.points {
		b := ofPoint(w.b, p, len(w.points), 8)
		t := w.turning(p)
		m := w.offset(p)
		for k, axes := range material.TensorAxes[:3] {
			i, j := axes[0], axes[1]
			share := [3]float64{1, 1, 2}[k]
			clear(row)
			for v := range w.initial {
				w.pull(row, v, t.value[j].Scale(t.weights[i][v]).Plus(t.weights[j][v], t.value[i]))
			}
			row[w.n] = t.value[i].Dot(t.value[j])
			dense.Axpy(b.Row(k)[:w.n+1], -share*m*m/2, row)
			dense.Axpy(b.Row(3 + k)[:w.n+1], share*m, row)
		}
	}
}

// onSquare returns what a point's resultants come to as work on Π.
func (w *Work) onSquare(p int, stress material.Vector) material.Plane {
	m := w.offset(p)
	return stress.Bending().Scale(m).Plus(-m*m/2, stress.Membrane())
}

// stiffenSquare adds the second derivatives of the work on Π to h, which is over the nodal vectors.
func (w *Work) stiffenSquare(stress []float64, h dense.Matrix) {
	if w.offset(0) == 0 {
		return
	}
	for p := range w.points {
		s := w.onSquare(p, ofPointVector(stress, p, len(w.points)))
		t := w.turning(p)
		for v := range h.Rows {
			first, second := t.weights[0][v], t.weights[1][v]
			dense.Axpy(h.Row(v), 2*(s.XX*first+s.XY*second), t.weights[0])
			dense.Axpy(h.Row(v), 2*(s.XY*first+s.YY*second), t.weights[1])
		}
	}
}

// squareCouple returns what the work on Π adds to the couples at a point, given the duals of its current tangents.
func (w *Work) squareCouple(p int, stress material.Vector, dual1, dual2 vec.V) material.Plane {
	t := w.turning(p).value
	return material.Map{{t[0].Dot(dual1), t[1].Dot(dual1)}, {t[0].Dot(dual2), t[1].Dot(dual2)}}.Mix(w.onSquare(p, stress)).Scale(2)
}
