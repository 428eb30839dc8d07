package constraint

import (
	"errors"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/sparse"
	"github.com/lamina/lamina/internal/vec"
)

// Elimination solves the linearised rows C y = g for some degrees of freedom in terms of the rest, the equations:
//
//	y = T q + a y₀ + b y₁,
//
// where y₀ closes the rows' gaps and y₁ follows their rates. It is Gaussian elimination, C = L U, so chains and
// repeated constraints need no care. Wide rows go last, and their part of T is held apart: see Border.
type Elimination struct {
	Rows  []Row
	Sizes []int32 // how many equations each node has, and then how many unknowns each block of the border

	state  *motion.State
	bare   []bool  // the nodes that have no stiffness of their own
	length float64 // makes rotations comparable with translations

	reduced   []reduced
	order     []int32 // of elimination: the narrow rows, then the wide ones
	wide      []int32 // the end of order
	postponed bool    // narrow couplings have been put late too
	rowOf     []int32 // the row that eliminates each degree of freedom, or −1
	equation  []int32 // of each degree of freedom, or −1
	first     []int32 // equation of each node, and unknown of each block of the border
	node      []int32 // of each degree of freedom

	sum     accumulator
	pending queue

	border    sparse.Border
	part      Row
	spread    spread
	borderAll bool // even wide rows that move nothing stiff
}

// reduced is a row of L and of U.
type reduced struct {
	pivot int32 // −1 if the earlier rows imply this one
	scale float64
	steps []entry    // the multiples of earlier rows that were taken off
	upper []entry    // what is left besides the pivot, over scale
	gap   [2]float64 // the same for g and its rate
	terms []entry    // the pivot's row of T
	shift [2]float64 // its y₀ and y₁

	doubt float64 // how far the coefficients of a row with a Reach may be off
	loose bool    // it is implied only within that doubt

	rank    int32 // in the order of elimination
	late    bool  // it has been put behind the others, as a wide row is
	block   int32 // of the border if the row is wide, or else 0
	unknown int32 // of the border that stands for the pivot of a wide row, or −1
	stiff   bool  // the pivot of a wide row moves something stiff
}

type entry struct {
	index int32
	value float64
}

// New prepares to eliminate rows as a state moves. length is the model's size.
func New(rows []Row, state *motion.State, bare []bool, length float64) *Elimination {
	n := state.Total()
	e := &Elimination{
		Rows: rows, state: state, bare: bare, length: length,
		reduced: make([]reduced, len(rows)), rowOf: make([]int32, n), equation: make([]int32, n),
		node: make([]int32, n), sum: accumulator{value: make([]float64, n), used: make([]bool, n)},
		pending: queue{queued: make([]bool, len(rows))},
	}
	blocks := e.arrange()
	e.Sizes, e.first = make([]int32, blocks), make([]int32, blocks+1)
	for node := range int32(len(state.U)) {
		for dof := state.First[node]; dof < state.First[node+1]; dof++ {
			e.node[dof] = node
		}
	}
	return e
}

// A Conflict is a row that cannot hold if an earlier one does. Earlier is nil if it cannot hold at all.
type Conflict struct{ Row, Earlier *Row }

// ErrDegenerate reports that rows which were independent at the start have ceased to be.
var ErrDegenerate = errors.New("the constraints have reached a dead point")

// negligible is the part of a row below which it counts as implied by others. Meshes often have only seven digits.
const negligible = 1e-6

// doubtful is the same for a row with a Reach: about the lean that an averaged director can have.
const doubtful = 0.15

// Start eliminates the rows in a state that satisfies them, and finds those that others imply.
// It returns those whose Rate disagrees.
func (e *Elimination) Start() (conflicts []Conflict) {
	e.forget()
	for _, i := range e.order {
		e.reduced[i].loose = false
		if mismatch := e.reduce(i, true); mismatch {
			conflicts = append(conflicts, e.conflict(i))
		}
		if e.reduced[i].filled() && !e.postponed {
			e.postponed = true
			e.postponeCouplings()
			return e.Start()
		}
	}
	e.substitute()
	return conflicts
}

// Update eliminates the same rows as Start did, in the current state.
func (e *Elimination) Update() error {
	e.forget()
	for _, i := range e.order {
		if e.reduced[i].pivot >= 0 {
			if e.reduce(i, false); e.reduced[i].pivot < 0 {
				e.reduced[i].pivot = 0
				return ErrDegenerate
			}
		}
	}
	e.substitute()
	return nil
}

// Broken returns a row that Start took to be implied and that the state violates, on a scale of strain or rotation.
func (e *Elimination) Broken(scale float64) (Conflict, bool) {
	for i := range e.Rows {
		if row := &e.Rows[i]; e.reduced[i].pivot < 0 && !e.reduced[i].loose {
			size := e.gradient(row)
			e.sum.reset()
			if size > 0 && math.Abs(row.Value(e.state)-row.Target) > 1e-4*scale*size*e.length {
				return e.conflict(int32(i)), true
			}
		}
	}
	return Conflict{}, false
}

func (e *Elimination) forget() {
	for dof := range e.rowOf {
		e.rowOf[dof] = -1
	}
}

// conflict blames the earlier row that does most to imply row i, preferring one that moves.
func (e *Elimination) conflict(i int32) Conflict {
	c := Conflict{Row: &e.Rows[i]}
	most := 0.0
	for _, step := range e.reduced[i].steps {
		blame := math.Abs(step.value) * (math.Abs(e.reduced[step.index].gap[1]) + negligible*negligible*e.length)
		if blame > most {
			c.Earlier, most = &e.Rows[step.index], blame
		}
	}
	return c
}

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
		r.gap[0], r.gap[1], rates = r.gap[0]-c*earlier.gap[0], r.gap[1]-c*earlier.gap[1], max(rates, math.Abs(c*earlier.gap[1]))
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
		return math.Abs(r.gap[1]) > 1e-5*rates && math.Abs(r.gap[1]) > 1e-12*size*e.length
	}
	if start && e.largestWithin(row, false) < r.doubt && row.Reach > 0 {
		r.pivot, r.loose = -1, true
		return math.Abs(r.gap[1]) > 2*doubtful*rates && !row.Rotation
	}
	if own, weight := e.largest(row); weight > 0.05*preferred && weight > negligible*left {
		pivot = own
	}
	if r.late {
		pivot = e.latePivot(i, pivot, entries, start)
	}
	r.pivot, r.scale, e.rowOf[pivot] = pivot, e.sum.value[pivot], i
	r.gap = [2]float64{r.gap[0] / r.scale, r.gap[1] / r.scale}
	r.upper = slices.Grow(r.upper, len(e.sum.indices)-1)
	for _, dof := range e.sum.indices {
		if c := e.sum.value[dof]; dof != pivot && e.weight(dof, c) > 1e-15*left {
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
			r.shift[0], r.shift[1] = r.shift[0]-u.value*shift[0], r.shift[1]-u.value*shift[1]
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
		if e.equation[dof] = -1; !e.bare[node] && e.rowOf[dof] < 0 {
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
			case !(e.weight(t.index, t.value) > 1e-12*e.weight(r.pivot, 1)):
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
