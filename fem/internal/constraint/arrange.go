package constraint

import (
	"cmp"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/motion"
)

// Narrow is the most nodes that a row may have and not be wide. Eliminating a row couples all its nodes, which up to
// here costs no more than a border does. Only tests change it.
var Narrow = 40

// blockSize is the most wide rows that share a block of the border: those of one coupling, which have the same nodes.
const blockSize = 6

// arrange puts the wide rows last, and in blocks (theory.md, "Wide rows").
// It returns the number of blocks, with one for each node.
func (e *Elimination) arrange() (blocks int32) {
	blocks = int32(len(e.state.U))
	var wide, nodes []int32
	filled := 0
	for i := range int32(len(e.Rows)) {
		row := &e.Rows[i]
		nodes = row.nodes(nodes[:0])
		if narrow := row.narrow(); len(nodes) <= narrow || len(distinct(nodes)) <= narrow {
			e.order = append(e.order, i)
			continue
		}
		if filled%blockSize == 0 || row.Source != e.Rows[wide[len(wide)-1]].Source {
			blocks, filled = blocks+1, 0
		}
		e.reduced[i].block = blocks - 1
		e.reduced[i].late = true
		wide = append(wide, i)
		filled = filled + 1
	}
	e.order = append(e.order, wide...)
	e.wide = wide
	e.rank()
	return blocks
}

func (e *Elimination) rank() {
	for rank, i := range e.order {
		e.reduced[i].rank = int32(rank)
	}
}

// postponeCouplings puts the narrow rows that tie a bare node to several others behind the other narrow ones.
// In their own place they pass their nodes on to each link of that node, and those
// links to each other, so that many small couplings on one rigid body would fill T.
func (e *Elimination) postponeCouplings() {
	narrow := e.order[:len(e.order)-len(e.wide)]
	var early, late, nodes []int32
	for _, i := range narrow {
		r, row := &e.reduced[i], &e.Rows[i]
		nodes = distinct(row.nodes(nodes[:0]))
		if e.bare[row.Node] && len(nodes) > 2 {
			r.late = true
			late = append(late, i)
		} else {
			early = append(early, i)
		}
	}
	copy(narrow, append(early, late...))
	e.rank()
}

// filled reports whether a narrow row has been made wide by those taken off it.
func (r *reduced) filled() bool { return r.block == 0 && len(r.upper)/motion.Rigid > Narrow }

// narrow returns the most nodes that the row may have and not be wide. Those of a tie lie close together and share their
// nodes, so that eliminating them fills little, while a border would need a block for each.
func (r *Row) narrow() int {
	const tie = 10 // times as many for a tie's row
	if r.Reach > 0 {
		return tie * min(Narrow, math.MaxInt/tie)
	}
	return Narrow
}

// nodes appends the node of each term.
func (r *Row) nodes(nodes []int32) []int32 {
	for _, l := range r.Linear {
		nodes = append(nodes, l.Node)
	}
	for i := range r.Products {
		for _, v := range &r.Products[i] {
			for _, t := range v.Terms {
				nodes = append(nodes, t.Node)
			}
		}
	}
	return nodes
}

func distinct(s []int32) []int32 {
	slices.Sort(s)
	return slices.Compact(s)
}

// bulk returns the sum of the weights in the accumulator for a wide row, whose many small terms count together. It is
// zero for a narrow one.
func (e *Elimination) bulk(r *reduced) (sum float64) {
	if r.block == 0 {
		return 0
	}
	for _, dof := range e.sum.indices {
		sum += e.weight(dof, e.sum.value[dof])
	}
	return sum
}

// latePivot picks the pivot of the late row in the accumulator, whose gradient gave the first so many entries.
// usual is the pivot that another row would have.
//
// It keeps the last one, since another would change the pattern. It shuns what earlier rows have brought in, which they
// would bring into later rows too. A wide row prefers a bare one, whose force is free of the shell's round-off, and which
// may need no border. But a row of rotations takes its own however small, since that may be a spin, which has no
// stiffness to be an equation with.
func (e *Elimination) latePivot(i, usual int32, entries int, start bool) int32 {
	const (
		threshold = 0.1  // of the best weight, as is usual in sparse elimination
		lever     = 1e-3 // the same against what was brought in, which a long arm may have magnified
	)
	row, r := &e.Rows[i], &e.reduced[i]
	weight := func(dof int32) float64 { return e.weight(dof, e.sum.value[dof]) }
	pivot := slices.MaxFunc(e.sum.indices[:entries], func(a, b int32) int { return cmp.Compare(weight(a), weight(b)) })
	if largest, left := e.largest(nil); weight(pivot) < lever*left {
		pivot = largest
	}
	own := e.node[usual] == row.Node && e.isRotation(usual) == row.Rotation
	spin := own && row.Rotation
	if spin || own && weight(usual) >= threshold*weight(pivot) {
		pivot = usual
	}
	least := threshold * weight(pivot)
	if !start && weight(r.pivot) >= least {
		return r.pivot
	}
	if spin || r.block == 0 || e.bare[e.node[pivot]] {
		return pivot
	}
	for _, dof := range e.sum.indices {
		if e.bare[e.node[dof]] && weight(dof) > least {
			pivot, least = dof, weight(dof)
		}
	}
	return pivot
}
