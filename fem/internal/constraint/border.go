package constraint

import (
	"iter"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/memory"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/sparse"
	"github.com/lamina/lamina/internal/vec"
)

// numberBorder numbers the pivots of the wide rows after the equations.
func (e *Elimination) numberBorder() {
	nodes, next := len(e.state.U), int32(e.Equations())
	clear(e.Sizes[nodes:])
	for _, i := range e.wide {
		r := &e.reduced[i]
		r.unknown = -1
		if r.pivot >= 0 && (r.stiff || e.borderAll) {
			r.unknown = next
			next++
			e.Sizes[r.block]++
		}
	}
	for block := nodes; block < len(e.Sizes); block++ {
		e.first[block+1] = e.first[block] + e.Sizes[block]
	}
}

// Border returns the rows of T that are held apart, since TᵀK T would be dense over their nodes. Their pivots are
// further unknowns for Sizes, Blocks and Transform, in blocks that follow the nodes. To Expand and Reduce they are
// pivots like any other.
//
// Unless all is set, it leaves out the rows that move only bare nodes. No piece with a matrix may then lie on those.
// The result lasts until the next call.
func (e *Elimination) Border(all bool) sparse.Border {
	e.borderAll = all
	e.numberBorder()
	count := int(e.first[len(e.Sizes)]) - e.Equations()
	e.border = memory.Resize(e.border, count)
	for _, i := range e.wide {
		if r := &e.reduced[i]; r.unknown >= 0 {
			row := &e.border[int(r.unknown)-e.Equations()]
			*row = slices.Grow((*row)[:0], len(r.terms))
			for _, t := range r.terms {
				if _, unknown := e.place(t.index); unknown >= 0 {
					*row = append(*row, sparse.Term{Unknown: unknown, Value: t.value})
				}
			}
		}
	}
	return e.border
}

// Reaches yields each block of the border in turn, with the nodes and later blocks that its rows depend on.
func (e *Elimination) Reaches() iter.Seq2[int32, []int32] {
	return func(yield func(int32, []int32) bool) {
		var reached []int32
		for k, i := range e.wide {
			r := &e.reduced[i]
			for _, t := range r.terms {
				if block, _ := e.place(t.index); r.unknown >= 0 && (len(reached) == 0 || reached[len(reached)-1] != block) {
					reached = append(reached, block)
				}
			}
			if k+1 < len(e.wide) && e.reduced[e.wide[k+1]].block == r.block {
				continue
			}
			if e.Sizes[r.block] > 0 && !yield(r.block, distinct(reached)) {
				return
			}
			reached = reached[:0]
		}
	}
}

// Turns reports whether a node has three rotations, of which the equations include those mainly about an axis.
func (e *Elimination) Turns(node int32, axis vec.V) bool {
	if e.state.Size(node) != motion.Rigid {
		return false
	}
	for k, part := range axis.Array() {
		if math.Abs(part) > 0.5 && e.equation[e.state.First[node]+3+int32(k)] < 0 { // a unit vector has some part above ½
			return false
		}
	}
	return true
}
