package shell

import (
	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/memory"
	"github.com/lamina/lamina/internal/vec"
)

// undeformed returns what the strains of each point are measured from: half the metric, the curvature b and the
// director's lean t, as the tying sees them.
func (t *assumedStrain) undeformed(w *Work) []material.Vector {
	aw, points := &w.assumed, len(w.points)
	aw.products = memory.Resize(aw.products, t.left.Rows)
	aw.undeformed = memory.Resize(aw.undeformed, points)
	for p := range aw.products {
		aw.products[p] = vec.Combine(t.left.Row(p), w.initial).Dot(vec.Combine(t.right.Row(p), w.initial))
	}
	for k, kind := range t.kinds {
		for i := range kind.components * points {
			aw.undeformed[i%points][kind.component+i/points] = dense.Dot(t.maps(w)[k].Row(i), aw.products[kind.first:][:kind.table.Cols])
		}
	}
	return aw.undeformed
}

// expand takes off the last two columns of w.b what a free expansion ε adds to the other strains. The directors keep
// their directions then, so κ grows by εb and γ by εt. Were that left in, a heated arc would unbend
// (theory.md, "Heat").
func (t *assumedStrain) expand(w *Work) {
	var undeformed []material.Vector
	for p := range w.points {
		at := &w.assumed.points[p]
		for column, heat := range [2]material.Heat{at.heat, at.rate} {
			if heat == (material.Heat{}) {
				continue
			}
			if undeformed == nil {
				undeformed = t.undeformed(w)
			}
			e, u := at.wall.FreeStrain(heat).Membrane(), &undeformed[p]
			trace, skew := e.XX+e.YY, e.XY/2
			for i, strain := range (material.Vector{
				trace * (u[0] - 0.5), trace * (u[1] - 0.5), trace * u[2], // the error of the tied metric
				e.XX*u[3] + skew*u[5]/2, e.YY*u[4] + skew*u[5]/2, trace*u[5]/2 + skew*(u[3]+u[4]),
				e.XX*u[6] + skew*u[7], e.YY*u[7] + skew*u[6],
			}) {
				w.b.Row(i*len(w.points) + p)[w.n+column] -= strain
			}
		}
	}
}
