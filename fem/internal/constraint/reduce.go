package constraint

import (
	"math"
	"slices"

	"github.com/lamina/lamina/internal/vec"
)

// weight is the size of a coefficient, per unit of length.
func (e *Elimination) weight(dof int32, coefficient float64) float64 {
	if e.isRotation(dof) {
		return math.Abs(coefficient) / e.length
	}
	return math.Abs(coefficient)
}

func (e *Elimination) isRotation(dof int32) bool { return dof-e.state.First[e.node[dof]] >= 3 }

// gradient puts a row's gradient into the accumulator, and returns its largest weight.
func (e *Elimination) gradient(row *Row) (size float64) {
	row.Forces(e.state, func(node int32, force, moment vec.V) {
		var own [6]float64
		e.state.AddVectors(own[:], node, force, moment)
		for i, c := range own {
			if c != 0 {
				e.sum.add(e.state.First[node]+int32(i), c)
			}
		}
	})
	_, size = e.largest(nil)
	return size
}

// largest returns the free degree of freedom with the largest weight in the accumulator, among all or those that a row prefers.
func (e *Elimination) largest(row *Row) (best int32, size float64) {
	for _, dof := range e.sum.indices {
		if row == nil || e.node[dof] == row.Node && e.isRotation(dof) == row.Rotation {
			if w := e.weight(dof, e.sum.value[dof]); w > size {
				best, size = dof, w
			}
		}
	}
	return best, size
}

// largestWithin returns the largest coefficient in the accumulator, or of those that the row prefers, with rotations
// measured over its Reach. Without one it is zero.
func (e *Elimination) largestWithin(row *Row, preferred bool) (size float64) {
	for _, dof := range e.sum.indices {
		if row.Reach == 0 || preferred && (e.node[dof] != row.Node || e.isRotation(dof) != row.Rotation) {
			continue
		}
		c := math.Abs(e.sum.value[dof])
		if e.isRotation(dof) {
			c /= row.Reach
		}
		size = max(size, c)
	}
	return size
}

// reduce takes the earlier rows off row i and picks its pivot. If none is left, it reports whether the rate is.
func (e *Elimination) reduce(i int32, start bool) (mismatch bool) {
	row, r := &e.Rows[i], &e.reduced[i]
	size := e.gradient(row)
	entries := len(e.sum.indices)
	_, preferred := e.largest(row)
	r.gap = [2]float64{row.Target - row.Value(e.state), row.Rate}
	r.steps = r.steps[:0]
	r.upper = r.upper[:0]
	rates := math.Abs(row.Rate)
	bulk := e.bulk(r)
	r.doubt = doubtful * e.largestWithin(row, true)

	for _, dof := range e.sum.indices {
		e.await(dof)
	}
	for len(e.pending.heap) > 0 {
		j := e.order[e.pending.pop()]
		earlier := &e.reduced[j]
		c := e.sum.value[earlier.pivot]
		e.sum.value[earlier.pivot] = 0
		r.steps = append(r.steps, entry{j, c})
		if other := &e.Rows[j]; other.Source == row.Source && other.Node == row.Node && other.Rotation == row.Rotation {
			r.doubt += math.Abs(c/earlier.scale) * earlier.doubt
		}
		r.gap[0] -= c * earlier.gap[0]
		r.gap[1] -= c * earlier.gap[1]
		rates = max(rates, math.Abs(c*earlier.gap[1]))
		taken := 0.0
		for _, u := range earlier.upper {
			e.sum.add(u.index, -c*u.value)
			e.await(u.index)
			weight := e.weight(u.index, c*u.value)
			size = max(size, weight)
			taken = taken + weight
		}
		bulk = max(bulk, taken)
	}
	defer e.sum.reset()

	pivot, left := e.largest(nil)
	if left <= negligible*size && e.bulk(r) <= negligible*bulk {
		r.pivot = -1
		return math.Abs(r.gap[1]) > disagreeing*rates && math.Abs(r.gap[1]) > cancelled*size*e.length
	}
	if start && e.largestWithin(row, false) < r.doubt && row.Reach > 0 {
		r.pivot, r.loose = -1, true
		return math.Abs(r.gap[1]) > 2*doubtful*rates && !row.Rotation
	}
	if own, weight := e.largest(row); weight > ownPivot*preferred && weight > negligible*left {
		pivot = own
	}
	if r.late {
		pivot = e.latePivot(i, pivot, entries, start)
	}
	r.pivot, r.scale, e.rowOf[pivot] = pivot, e.sum.value[pivot], i
	r.gap = [2]float64{r.gap[0] / r.scale, r.gap[1] / r.scale}
	r.upper = slices.Grow(r.upper, len(e.sum.indices)-1)
	for _, dof := range e.sum.indices {
		if c := e.sum.value[dof]; dof != pivot && e.weight(dof, c) > lastDigit*left {
			r.upper = append(r.upper, entry{dof, c / r.scale})
		}
	}
	return false
}

// await queues the row that eliminates a degree of freedom, if any does.
func (e *Elimination) await(dof int32) {
	if j := e.rowOf[dof]; j >= 0 {
		e.pending.push(e.reduced[j].rank)
	}
}
