package constraint

import (
	"slices"
)

// substitute finds T, y₀ and y₁. The pivot of a wide row is replaced by its terms only in the rows of its own block.
func (e *Elimination) substitute() {
	e.spreadGaps()
	for _, i := range slices.Backward(e.order) {
		r := &e.reduced[i]
		if r.pivot < 0 {
			continue
		}
		r.shift, r.stiff = r.gap, false
		for _, u := range r.upper {
			shift := e.shift(u.index)
			r.shift[0] -= u.value * shift[0]
			r.shift[1] -= u.value * shift[1]
			if e.rowOf[u.index] < 0 {
				e.sum.add(u.index, -u.value)
				continue
			}
			later := &e.reduced[e.rowOf[u.index]]
			if later.block != 0 && later.block != r.block {
				e.sum.add(u.index, -u.value)
				continue
			}
			for _, t := range later.terms {
				e.sum.add(t.index, -u.value*t.value)
			}
		}
		slices.Sort(e.sum.indices)
		r.terms = slices.Grow(r.terms[:0], len(e.sum.indices))
		for _, dof := range e.sum.indices {
			r.terms = append(r.terms, entry{dof, e.sum.value[dof]})
		}
		e.sum.reset()
	}
	e.number()
}

// number numbers the equations, and the unknowns of the border. A degree of freedom that moves nothing stiff gets none.
func (e *Elimination) number() {
	for dof, node := range e.node {
		e.equation[dof] = -1
		if !e.bare[node] && e.rowOf[dof] < 0 {
			e.equation[dof] = 0
		}
	}
	for _, i := range e.order {
		r := &e.reduced[i]
		if r.pivot < 0 || !r.stiff && e.bare[e.node[r.pivot]] {
			continue
		}
		r.stiff = true
		for _, t := range r.terms {
			switch j := e.rowOf[t.index]; {
			case !(e.weight(t.index, t.value) > cancelled*e.weight(r.pivot, 1)):
			case j >= 0:
				e.reduced[j].stiff = true
			default:
				e.equation[t.index] = 0
			}
		}
	}

	clear(e.Sizes)
	next := int32(0)
	for dof, node := range e.node {
		if e.equation[dof] == 0 {
			e.equation[dof] = next
			next++
			e.Sizes[node]++
		}
	}
	for node, size := range e.Sizes[:len(e.bare)] {
		e.first[node+1] = e.first[node] + size
	}
	for i := range e.reduced {
		e.reduced[i].terms = slices.DeleteFunc(e.reduced[i].terms, func(t entry) bool { return e.equation[t.index] < 0 && e.rowOf[t.index] < 0 })
	}
	e.numberBorder()
}
