package shell

import (
	"github.com/lamina/lamina/fem/internal/dense"
)

// Mass returns the consistent mass (theory.md, "Mass"). Tangent must have seen the same state.
func (w *Work) Mass(e *Element) dense.Matrix {
	w.begin(e)
	h := zeroed(&w.nodal, len(w.initial), len(w.initial))
	for p := range e.face {
		site := &e.face[p]
		r, s := site.tangents(w.initial)
		area := site.Weight * r.Cross(s).Norm()
		inertia := w.inertia(site)
		for a, left := range [2][]float64{site.x.N, site.d.N} {
			for b, right := range [2][]float64{site.x.N, site.d.N} {
				for i, n := range left {
					dense.Axpy(h.Row(a*e.positions + i)[b*e.positions:][:len(right)], area*inertia[a+b]*n, right)
				}
			}
		}
	}
	k := zeroed(&w.k, w.n, w.n)
	w.spread(h, k)
	return w.project(k)
}

// inertia returns the moments of the mass per area of the nodes' surface, with heights measured along the director.
func (w *Work) inertia(s *site) [3]float64 {
	h := s.thickness(w.Nodes)
	depth := s.depth(w.Nodes)
	m, area := w.Section.Inertia(depth), w.middleArea(s)
	return [3]float64{area * m[0], area * m[1] * h / depth, area * m[2] * h * h / (depth * depth)}
}
