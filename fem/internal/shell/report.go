package shell

import (
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/memory"
	"github.com/lamina/lamina/internal/vec"
)

// Nodal is what an element says about one of its nodes.
type Nodal struct {
	Sample
	Axes [2]vec.V // into which the state has turned the undeformed ones
	Spin vec.V    // the small rotation of the surface along the direction
}

// Add adds weight times m.
func (n *Nodal) Add(weight float64, m *Nodal) {
	n.Sample.Add(weight, &m.Sample)
	n.Axes = [2]vec.V{n.Axes[0].Plus(weight, m.Axes[0]), n.Axes[1].Plus(weight, m.Axes[1])}
	n.Spin = n.Spin.Plus(weight, m.Spin)
}

// Report gives the results of Observe or Perturb at each node, in the given undeformed axes.
func (w *Work) Report(axes []vec.Frame, results []Nodal) {
	finite := w.ofState != 0
	w.samples = memory.Resize(w.samples, len(w.points))
	for p := range w.samples {
		w.samples[p] = Sample{Heat: w.heatAlong(&w.points[p])}
	}
	w.report(w, finite, w.samples)
	for p := range w.samples {
		w.straighten(&w.points[p], &w.samples[p])
	}

	var moves [mostPositions]vec.V
	for i := range w.positions {
		moves[i] = vec.Of([3]float64(w.y[w.columns[i].u:]))
	}
	r, s := w.Formulation.centre.tangents(w.initial)
	centre := r.Cross(s)
	for i, frame := range axes {
		result := &results[i]
		*result = Nodal{Axes: [2]vec.V{frame.E1, frame.E2}}
		for p, weight := range w.toNodes.Row(i) {
			result.Sample.Add(weight, &w.samples[p])
		}
		e1 := w.centre.E1.Carry(w.centre.N, frame.N)
		result.turn(material.Turn(frame.E1.Dot(e1), -frame.E2.Dot(e1)))

		site := &w.nodeSites[i]
		r, s = site.tangents(w.initial)
		if !regular(r, s, centre) {
			site = &w.Formulation.centre
			r, s = site.tangents(w.initial)
		}
		own := vec.Polar(r, s)
		toOwn, turned := toAxes(r, s, own), own
		if w.Deformed {
			r, s = site.tangents(w.current)
			turned = vec.Polar(convect(toOwn, r, s))
			result.Axes = [2]vec.V{turned.Global(own.Local(frame.E1)), turned.Global(own.Local(frame.E2))}
			toOwn = toAxes(r, s, turned)
		}
		r, s = site.tangents(moves[:])
		d1, d2 := convect(toOwn, r, s)
		result.Spin = turned.Global(vec.V{X: d2.Dot(turned.N), Y: -d1.Dot(turned.N), Z: (d1.Dot(turned.E2) - d2.Dot(turned.E1)) / 2})
	}
}

// Exerted is the force that a node exerts on an element, and the moment about the mid-surface.
type Exerted struct{ Force, Moment vec.V }

// AppendExerted appends what each node exerts along the direction. Like Report, it leaves out what a prestress adds as it turns.
func (w *Work) AppendExerted(to []Exerted) []Exerted {
	prestress := w.Stress
	w.Stress = nil
	all := w.Force()
	w.Stress = prestress
	for i := range w.Nodes {
		node, c := &w.Nodes[i], &w.columns[i]
		force := vec.Of([3]float64(all[c.u:]))
		arm := w.current[w.positions+i].Scale(w.Section.Middle(node.H))
		to = append(to, Exerted{force, vec.Combine(all[c.rotation:][:c.rotations], node.Axes[:]).Sub(arm.Cross(force))})
	}
	return to
}
