package shell

import (
	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/memory"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

type loadWork struct {
	sites          []site
	values         []vec.V // of the load at each site
	forces, others []vec.V // on the nodal vectors
	moved          []vec.V
	row            []float64
}

// loadAt returns a load's value at a point of the surface, in global axes.
func (w *Work) loadAt(l *Load, at *site) vec.V {
	if l.ValueAt == nil && l.Axes == nil { // as most are, which spares finding the point
		return vec.Of(l.Value)
	}
	return vec.Of(l.At(w.position(at).Array()))
}

// evaluate finds the values of a load other than a Pressure, and its forces in the current state.
func (w *Work) evaluate(l *Load) {
	lw := &w.loads
	lw.sites = w.face
	if l.Kind == model.EdgePressure {
		lw.sites = w.edges[l.Edge]
	}
	lw.values = memory.Resize(lw.values, len(lw.sites))
	for i := range lw.sites {
		lw.values[i] = w.loadAt(l, &lw.sites[i])
	}
	lw.forces = w.integrate(l, w.current, lw.forces)
}

// integrate returns the consistent forces on the nodal vectors when the positions are x.
func (w *Work) integrate(l *Load, x, forces []vec.V) []vec.V {
	forces = memory.Resize(forces, len(x))
	clear(forces)
	for i, value := range w.loads.values {
		site := &w.loads.sites[i]
		force, height := w.intensity(l, site, value, x)
		for j, n := range site.x.N {
			forces[j] = forces[j].Plus(n*site.Weight, force)
		}
		for j := 0; j < w.directors && height != (vec.V{}); j++ {
			forces[w.positions+j] = forces[w.positions+j].Plus(site.d.N[j]*site.Weight, height)
		}
	}
	return forces
}

// intensity returns a load per unit of parent area or length, and its first moment along the director.
func (w *Work) intensity(l *Load, at *site, value vec.V, x []vec.V) (force, height vec.V) {
	r0, s0 := at.tangents(w.initial)
	area := r0.Cross(s0).Norm()
	switch l.Kind {
	case model.EdgePressure:
		r, s := at.tangents(x)
		along := r.Unit()
		n := r.Cross(s).Unit()
		length := r.Norm()
		if l.Undeformed {
			length = r0.Norm()
		}
		return vec.Frame{E1: n.Cross(along), E2: along, N: n}.Global(value).Scale(length), height
	case model.Traction:
		if l.Follower {
			r, s := at.tangents(x)
			frame := vec.Polar(r0, s0)
			value = vec.Polar(convect(toAxes(r0, s0, frame), r, s)).Global(frame.Local(value))
		}
		return value.Scale(area), height
	case model.BodyForce:
		h := at.thickness(w.Nodes)
		force = value.Scale(area * w.middleArea(at) * at.depth(w.Nodes))
		return force, force.Scale(w.Section.Middle(h))
	case model.Gravity:
		inertia := w.inertia(at)
		return value.Scale(area * inertia[0]), value.Scale(area * inertia[1])
	}
	panic("shell: a face has no such load")
}

// addLoad takes a load off the last two columns of k.
func (w *Work) addLoad(l *Load, k dense.Matrix) {
	row := memory.Resize(w.loads.row, w.n)
	clear(row)
	if l.Kind == model.Pressure {
		w.pullPressure(l, row)
	} else {
		w.evaluate(l)
		for v, force := range w.loads.forces {
			w.pull(row, v, force)
		}
	}
	for i, force := range row {
		columns := k.Row(i)[w.n:]
		columns[0] -= l.Factor * force
		columns[1] -= l.Rate * force
	}
	w.loads.row = row
}

// addLoadStiffness takes the derivative of factor times a load off k, and reports whether the load follows the surface.
// But for a pressure, that derivative is by central differences.
func (w *Work) addLoadStiffness(l *Load, factor float64, k dense.Matrix) (follows bool) {
	if l.Kind == model.Pressure {
		w.addPressureStiffness(l, factor, k)
		return true
	}
	lw := &w.loads
	w.evaluate(l)
	for node, force := range lw.forces[w.positions:] {
		w.curl(node, force.Scale(-factor), k)
	}
	if !l.Kind.AlwaysFollows() && (!l.Kind.MayFollow() || !l.Follower) {
		return false
	}
	lw.moved = append(lw.moved[:0], w.current...)
	const relativeStep = 1e-5 // near the cube root of the round-off, where central differences err least
	step := relativeStep * min(w.initial[1].Norm(), w.initial[w.Shape.Corners()-1].Norm())
	for j := range w.positions {
		for axis, direction := range globalAxes {
			lw.moved[j] = w.current[j].Plus(step, direction)
			lw.forces = w.integrate(l, lw.moved, lw.forces)
			lw.moved[j] = w.current[j].Plus(-step, direction)
			lw.others = w.integrate(l, lw.moved, lw.others)
			for i := range w.positions {
				for a, slope := range lw.forces[i].Sub(lw.others[i]).Array() {
					k.Row(w.columns[i].u + a)[w.columns[j].u+axis] -= factor * slope / (2 * step)
				}
			}
		}
		lw.moved[j] = w.current[j]
	}
	return true
}

// SumLoads adds the element's loads to a resultant, at their Factor times a plus their Rate times b.
func (w *Work) SumLoads(e *Element, a, b float64, sum *vec.Resultant) {
	w.begin(e)
	for i := range e.Loads {
		l := &e.Loads[i]
		factor := a*l.Factor + b*l.Rate
		if l.Kind == model.Pressure {
			w.sumPressure(l, factor, sum)
			continue
		}
		w.evaluate(l)
		for node, force := range w.loads.forces[:e.positions] {
			sum.Add(force.Scale(factor), w.nodes[node].X.Add(w.nodes[node].U))
		}
	}
}

// bodyCouple returns the couple per area of the mid-surface that the loads on the volume exert about the nodes' surface,
// for the direction in hand. It is the shear force that would balance it, along the axes of a point.
func (w *Work) bodyCouple(at *site, axes vec.Frame) [2]float64 {
	var height vec.V
	for i := range w.Loads {
		if l := &w.Loads[i]; l.Kind == model.BodyForce || l.Kind == model.Gravity {
			_, moment := w.intensity(l, at, w.loadAt(l, at), w.current)
			height = height.Plus(w.ofState*l.Factor+w.ofRate*l.Rate, moment)
		}
	}
	if height == (vec.V{}) {
		return [2]float64{}
	}
	r, s := at.tangents(w.initial)
	from := toAxes(r, s, axes)
	r, s = at.tangents(w.current)
	turned := vec.Polar(convect(from, r, s))
	area := r.Cross(s).Norm() * w.middleArea(at)
	shear := turned.Local(vec.Combine(at.d.N, w.current[w.positions:]).Cross(height).Cross(turned.N))
	return [2]float64{shear.X / area, shear.Y / area}
}
