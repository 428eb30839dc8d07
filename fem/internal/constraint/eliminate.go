package constraint

import (
	"errors"
	"iter"
	"math"

	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/sparse"
)

// Elimination solves the linearised rows C y = g for some degrees of freedom in terms of the rest, the equations:
//
//	y = T q + a y₀ + b y₁,
//
// where y₀ closes the rows' gaps and y₁ follows their rates. It is Gaussian elimination, C = L U, so chains and
// repeated constraints need no care (theory.md, "Elimination"). Wide rows go last, and their part of T is held apart: see Border.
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

// The tolerances of the elimination. Coefficients are compared by their weight.
const (
	// negligible is the part of a row below which it counts as implied by others. Meshes often have only seven digits.
	negligible = 1e-6
	// doubtful is the same for a row with a Reach: about the lean that an averaged director can have.
	doubtful = 0.15
	// disagreeing is the part of the rates that went into an implied row which must be left for a conflict:
	// ten times what its coefficients may be off by.
	disagreeing = 1e-5
	// broken is the part of the motion by which an implied row must be off to be violated,
	// a hundred times what its coefficients may be off by.
	broken = 1e-4
	// ownPivot is the part of a row's preferred coefficients that earlier rows must leave for one of them to be its pivot.
	// It bounds the growth of round-off, as the threshold of any sparse elimination does.
	ownPivot = 0.05
	// cancelled is the part of a sum that is only the round-off of its terms, after a chain of rows.
	cancelled = 1e-12
	// lastDigit is the part of a row's largest coefficient below which another is not worth storing.
	lastDigit = 1e-15
)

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

// Dropped yields the rows of ties, in translations, that Start has taken to be implied though they only nearly are.
func (e *Elimination) Dropped() iter.Seq[*Row] {
	return func(yield func(*Row) bool) {
		for i := range e.Rows {
			if e.reduced[i].loose && !e.Rows[i].Rotation && !yield(&e.Rows[i]) {
				return
			}
		}
	}
}

// Update eliminates the same rows as Start did, in the current state.
func (e *Elimination) Update() error {
	e.forget()
	for _, i := range e.order {
		if e.reduced[i].pivot >= 0 {
			e.reduce(i, false)
			if e.reduced[i].pivot < 0 {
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
			if size > 0 && math.Abs(row.Value(e.state)-row.Target) > broken*scale*size*e.length {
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
