package constraint

import (
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/memory"
	"github.com/lamina/lamina/fem/internal/motion"
)

// Equations returns the length of q.
func (e *Elimination) Equations() int { return int(e.first[len(e.state.U)]) }

// Dof returns the degree of freedom that an equation stands for.
func (e *Elimination) Dof(equation int) int32 {
	return int32(slices.Index(e.equation, int32(equation)))
}

// Lengths returns for each equation and unknown of the border the motion that compares with a unit of rotation.
// It reuses the storage of lengths.
func (e *Elimination) Lengths(lengths []float64) []float64 {
	n := int(e.first[len(e.Sizes)])
	lengths = memory.Resize(lengths, n)
	for dof := range int32(len(e.node)) {
		if _, unknown := e.place(dof); unknown >= 0 {
			lengths[unknown] = e.weight(dof, e.length)
		}
	}
	return lengths
}

// Free reports whether every degree of freedom of some nodes is an equation.
func (e *Elimination) Free(nodes []int32) bool {
	for _, node := range nodes {
		if int(e.Sizes[node]) != e.state.Size(node) {
			return false
		}
	}
	return true
}

// Expand sets y = T q + a y₀ + b y₁.
func (e *Elimination) Expand(y, q []float64, a, b float64) {
	for dof, equation := range e.equation {
		y[dof] = 0
		if equation >= 0 {
			y[dof] = q[equation]
		}
	}
	// The shifts of narrow rows include those of their terms, which therefore get theirs last.
	for _, i := range slices.Backward(e.order) {
		if r := &e.reduced[i]; r.pivot >= 0 {
			if r.block == 0 {
				y[r.pivot] = a*r.shift[0] + b*r.shift[1]
			}
			for _, t := range r.terms {
				y[r.pivot] += t.value * y[t.index]
			}
		}
	}
	for _, i := range e.wide {
		if r := &e.reduced[i]; r.pivot >= 0 {
			y[r.pivot] += a*r.shift[0] + b*r.shift[1]
		}
	}
	if e.Spread() {
		dense.Axpy(y, a, e.spread.shifts[0])
		dense.Axpy(y, b, e.spread.shifts[1])
	}
}

// Reduce sets q = Tᵀ r, and the multipliers μ to the forces with which the rows balance the rest: r = Cᵀμ if q = 0.
// Either may be nil. It spoils r. It returns a degree of freedom that carries a force but has no stiffness, or −1.
func (e *Elimination) Reduce(q, multipliers, r []float64) (idle int32) {
	largest := 0.0
	for dof, force := range r {
		largest = max(largest, e.weight(int32(dof), force))
	}
	clear(multipliers)
	for _, i := range e.order {
		if row := &e.reduced[i]; row.pivot >= 0 {
			force := r[row.pivot]
			for _, u := range row.upper {
				r[u.index] -= force * u.value
			}
			if multipliers != nil {
				multipliers[i] = force
			}
		}
	}
	idle = -1
	for dof, equation := range e.equation {
		switch {
		case equation >= 0 && q != nil:
			q[equation] = r[dof]
		case equation < 0 && e.rowOf[dof] < 0 && e.weight(int32(dof), r[dof]) > negligible*largest:
			idle = int32(dof)
		}
	}
	if multipliers == nil {
		return idle
	}
	e.fitForces(multipliers, r)
	for _, i := range slices.Backward(e.order) {
		if row := &e.reduced[i]; row.pivot >= 0 {
			multipliers[i] /= row.scale
			for _, step := range row.steps {
				multipliers[step.index] -= step.value * multipliers[i]
			}
		}
	}
	return idle
}

// terms returns the row of T for a degree of freedom that a narrow row eliminates.
func (e *Elimination) terms(dof int32) []entry {
	if j := e.rowOf[dof]; j < 0 || e.reduced[j].block != 0 {
		return nil
	}
	return e.reduced[e.rowOf[dof]].terms
}

// place returns the block of a degree of freedom, and the equation or unknown of the border that stands for it, or −1.
func (e *Elimination) place(dof int32) (block, unknown int32) {
	if j := e.rowOf[dof]; j >= 0 && e.reduced[j].block != 0 {
		return e.reduced[j].block, e.reduced[j].unknown
	}
	return e.node[dof], e.equation[dof]
}

// Blocks appends the nodes whose equations move the given nodes, and the blocks of the border that do, once each.
func (e *Elimination) Blocks(blocks, nodes []int32) []int32 {
	if e.Free(nodes) {
		return append(blocks, nodes...)
	}
	from := len(blocks)
	for _, node := range nodes {
		blocks = append(blocks, node)
		for dof := e.state.First[node]; dof < e.state.First[node+1]; dof++ {
			if own, _ := e.place(dof); own != node {
				blocks = append(blocks, own)
			}
			for _, t := range e.terms(dof) {
				if other, _ := e.place(t.index); other != blocks[len(blocks)-1] {
					blocks = append(blocks, other)
				}
			}
		}
	}
	slices.Sort(blocks[from:])
	return blocks[:from+len(slices.Compact(blocks[from:]))]
}

// Signature changes whenever Sizes, Blocks or Reaches do.
func (e *Elimination) Signature() (hash uint64) {
	mix := func(n int32) { hash = (hash ^ uint64(n) ^ hash>>29) * 0x9e3779b97f4a7c15 }
	for _, size := range e.Sizes {
		mix(size + 1)
	}
	for i := range e.reduced {
		if r := &e.reduced[i]; r.pivot >= 0 {
			last := e.node[r.pivot]
			if r.block != 0 {
				mix(last)
			}
			for _, t := range r.terms {
				if other, _ := e.place(t.index); other != last && other != e.node[r.pivot] {
					mix(e.node[r.pivot])
					mix(other)
					last = other
				}
			}
		}
	}
	return hash
}

// Transformer is the scratch space in which one goroutine takes pieces to the equations.
type Transformer struct {
	blocks  []int32
	offsets []int32
	t       []term
	kt, tkt dense.Matrix
}

// term is an entry of the part of T that one piece needs.
type term struct {
	row, column int
	value       float64
}

// addShifts adds K y₀ and K y₁ to a piece's two columns.
func (e *Elimination) addShifts(p *motion.Piece) {
	n, column := p.K.Rows, 0
	for _, node := range p.Nodes {
		for dof := e.state.First[node]; dof < e.state.First[node+1]; dof, column = dof+1, column+1 {
			shift := e.shift(dof)
			for i := 0; i < n && math.Abs(shift[0])+math.Abs(shift[1]) > 0; i++ {
				k := p.K.Row(i)
				k[n], k[n+1] = k[n]+k[column]*shift[0], k[n+1]+k[column]*shift[1]
			}
		}
	}
}

// Transform returns Tᵀ K T and the blocks that it spans. If the piece has its two columns,
// it adds K y₀ and K y₁ to them.
func (x *Transformer) Transform(e *Elimination, p *motion.Piece) ([]int32, dense.Matrix) {
	n := p.K.Rows
	free := e.Free(p.Nodes)
	if p.K.Cols > n && (!free || e.Spread()) {
		e.addShifts(p)
	}
	if free {
		return p.Nodes, p.K.Slice(0, n, 0, n)
	}
	x.blocks = e.Blocks(x.blocks[:0], p.Nodes)
	x.offsets = x.offsets[:0]
	x.t = x.t[:0]
	m := int32(0)
	for _, block := range x.blocks {
		x.offsets = append(x.offsets, m-e.first[block])
		m = m + e.Sizes[block]
	}
	add := func(row int, dof int32, value float64) {
		if block, unknown := e.place(dof); unknown >= 0 {
			at, _ := slices.BinarySearch(x.blocks, block)
			x.t = append(x.t, term{row, int(x.offsets[at] + unknown), value})
		}
	}
	row := 0
	for _, node := range p.Nodes {
		for dof := e.state.First[node]; dof < e.state.First[node+1]; dof, row = dof+1, row+1 {
			add(row, dof, 1)
			for _, t := range e.terms(dof) {
				add(row, t.index, t.value)
			}
		}
	}

	kt, tkt := x.kt.Reshape(n, int(m)), x.tkt.Reshape(int(m), int(m))
	kt.Zero()
	tkt.Zero()
	for i := range n {
		k, sum := p.K.Row(i), kt.Row(i)
		for _, t := range x.t {
			sum[t.column] += k[t.row] * t.value
		}
	}
	for _, t := range x.t {
		dense.Axpy(tkt.Row(t.column), t.value, kt.Row(t.row))
	}
	return x.blocks, tkt
}
