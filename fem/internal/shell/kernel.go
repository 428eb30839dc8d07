package shell

import (
	"math"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/memory"
)

// Tangent returns [K r r′] for the outer unknowns, and fills e.Condensed. K is symmetric unless a load follows the shell.
func (w *Work) Tangent(e *Element) (k dense.Matrix, symmetric bool) {
	w.prepare(e)
	k = w.k.Reshape(w.n, w.n+2)
	dense.MulTrans(k, w.b.Slice(0, e.strains, 0, w.n), w.db)
	symmetric = w.addExtra(k)
	return w.condense(k), symmetric
}

// Flaw reports on the state that the last call saw.
func (w *Work) Flaw() Flaw { return w.flaw }

func (w *Work) prepare(e *Element) {
	w.begin(e)
	w.b.Reshape(e.strains, w.n+2)
	w.db.Reshape(e.strains, w.n+2)
	e.linearise(w)
}

// addExtra adds the loads and, in a stressed state, the geometric and load stiffness.
func (w *Work) addExtra(k dense.Matrix) (symmetric bool) {
	if w.Stress != nil {
		w.stiffen(w, w.Stress, k)
	}
	symmetric = true
	for i := range w.Loads {
		l := &w.Loads[i]
		w.addLoad(l, k)
		if w.Stress != nil && l.Factor != 0 && w.addLoadStiffness(l, l.Factor, k) {
			symmetric = false
		}
	}
	return symmetric
}

// condense eliminates the inner unknowns, by Gauss and Jordan among their rows (theory.md, "Condensation").
func (w *Work) condense(k dense.Matrix) dense.Matrix {
	outer, n := w.outer, w.n
	if n == outer {
		return k
	}
	for p := outer; p < n; p++ {
		pivot := k.Row(p)
		scale := -1 / pivot[p]
		for j := range pivot {
			pivot[j] *= scale
		}
		for i := outer; i < n; i++ {
			if i != p {
				dense.Axpy(k.Row(i), k.At(i, p), pivot)
			}
		}
	}
	t := w.dependence()
	for i := range t.Rows {
		row := k.Row(outer + i)
		copy(t.Row(i), row[:outer])
		copy(t.Row(i)[outer:], row[n:])
	}
	kt := w.kt.Reshape(outer, outer+2)
	for i := range outer {
		row := k.Row(i)
		copy(kt.Row(i), row[:outer])
		copy(kt.Row(i)[outer:], row[n:])
	}
	dense.MulAdd(kt, k.Slice(0, outer, outer, n), t)
	return kt
}

// dependence returns T, which takes a direction to its inner unknowns.
func (w *Work) dependence() dense.Matrix { return dense.View(w.n-w.outer, w.outer+2, w.Condensed) }

// project returns a symmetric matrix as the outer unknowns see it when the inner ones follow them through T.
func (w *Work) project(k dense.Matrix) dense.Matrix {
	outer, n := w.outer, w.n
	t := w.dependence().Slice(0, n-outer, 0, outer)
	dense.MulAdd(k.Slice(0, n, 0, outer), k.Slice(0, n, outer, n), t)
	dense.MulTransAdd(k.Slice(0, outer, 0, outer), t, k.Slice(outer, n, 0, outer))
	return k.Slice(0, outer, 0, outer)
}

// Perturb finds the strain and stress along a direction, for the methods below. Tangent must have seen the same state.
func (w *Work) Perturb(e *Element, y []float64) {
	w.prepare(e)
	w.Redirect(y)
}

// Redirect is Perturb for another direction of the same element.
func (w *Work) Redirect(y []float64) {
	w.y = memory.Resize(w.y, w.n+2)
	copy(w.y, y[:w.outer])
	dense.MulVec(w.y[w.outer:w.n], w.dependence(), y)
	w.follow(y[w.outer], y[w.outer+1])
}

// Observe is Perturb for the state itself.
func (w *Work) Observe(e *Element) {
	w.prepare(e)
	w.y = memory.Resize(w.y, w.n+2)
	clear(w.y)
	w.follow(1, 0)
}

// follow finds the strain and stress along w.y, once its unknowns are there.
func (w *Work) follow(ofState, ofRate float64) {
	w.ofState, w.ofRate = ofState, ofRate
	w.y[w.n], w.y[w.n+1] = ofState, ofRate
	w.strain, w.stress = memory.Resize(w.strain, w.strains), memory.Resize(w.stress, w.strains)
	dense.MulVec(w.strain, w.b, w.y)
	dense.MulVec(w.stress, w.db, w.y)
}

// Force returns [K r r′] y. Since it goes by way of the stress, the round-off of a thin shell's stiff modes stays in those modes.
func (w *Work) Force() []float64 {
	w.force = memory.Resize(w.force, w.n)
	force := dense.View(1, w.n, w.force)
	if w.Stress == nil && len(w.Loads) == 0 {
		clear(w.force)
	} else {
		extra := zeroed(&w.extra, w.n, w.n+2)
		w.addExtra(extra)
		dense.MulVec(w.force, extra, w.y)
	}
	dense.MulAdd(force, dense.View(1, w.strains, w.stress), w.b.Slice(0, w.strains, 0, w.n))
	dense.MulAdd(force.Slice(0, 1, 0, w.outer), force.Slice(0, 1, w.outer, w.n), w.dependence().Slice(0, w.n-w.outer, 0, w.outer))
	return w.force[:w.outer]
}

// StressAlong returns the stress along the direction, in the form of Element.Stress.
func (w *Work) StressAlong() []float64 { return w.stress }

// Advance moves the element's Inner and Stress along the direction. It returns the size of that move as a strain:
// the uniform one that would store as much energy.
func (w *Work) Advance() float64 {
	copy(w.Stress, w.stress)
	w.advanceInner()

	energy := 0.0
	for i, strain := range w.strain {
		energy += (strain - w.b.At(i, w.n)) * (w.stress[i] - w.db.At(i, w.n))
	}
	centre := &w.Formulation.centre
	r, s := centre.tangents(w.initial)
	return math.Sqrt(math.Abs(energy) / (w.Section.Modulus() * centre.Weight * r.Cross(s).Norm() * centre.depth(w.Nodes)))
}

// Geometric returns the change of the tangent through the stress along the direction and the rate of the loads.
func (w *Work) Geometric() dense.Matrix {
	k := zeroed(&w.k, w.n, w.n)
	w.stiffen(w, w.stress, k)
	for i := range w.Loads {
		if l := &w.Loads[i]; l.Rate != 0 {
			w.addLoadStiffness(l, l.Rate, k)
		}
	}
	return w.project(k)
}
