// Package element says what assembly and the procedures ask of a kind of element.
//
// An element's matrices are over all the degrees of freedom of its nodes, node after node. Its tangent has two more
// columns: the residual r = internal − external force, and its rate r′ = dr/dλ as the loads and temperatures change
// (theory.md, "The linearisation").
package element

import (
	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/loading"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/internal/vec"
)

// Block is a model's elements of one kind. It never changes: whatever does is in a Setting or a Memory.
type Block interface {
	Len() int
	// Nodes returns those of element i.
	Nodes(i int) []int32
	// Spins reports whether element i acts on all three rotations of its nodes. A smooth node of a shell has only two otherwise.
	Spins(i int) bool
	// Sizes returns how much Memory element i takes, given how many degrees of freedom its nodes have in all.
	Sizes(i, freedoms int) Sizes
	// Loaded reports whether element i bears any of some loads.
	Loaded(i int, loads *loading.Loading) bool
	// HasMass reports whether any element may have mass.
	HasMass() bool
	// Check lists what is wrong with the elements, once those of every block are attached to the structure.
	Check(errs *diag.List)
	// NewWork returns the scratch space for one goroutine. It is Stiff if the elements have stiffness.
	NewWork() Work
}

// HasStiffness reports whether a block's elements have any.
func HasStiffness(b Block) bool {
	_, stiff := b.NewWork().(Stiff)
	return stiff
}

// Setting is what all elements find themselves in.
type Setting struct {
	Nodes    *motion.State
	Loads    loading.Acting
	Deformed bool // the nodes have made a finite motion. Otherwise they are where they began
}

// Memory is the numbers that are kept for an element from call to call. Only the element knows what they mean.
// All but Condensed are part of the state, so they start at zero, and go back with it when an increment fails.
type Memory struct {
	Inner     []float64 // the unknowns that no other element shares; nil unless the setting is Deformed
	Stress    []float64 // what gives the tangent its geometric stiffness; nil if there is none
	History   []float64 // what the material remembers of the accepted increments; nil unless the setting is Deformed
	Condensed []float64 // what Tangent leaves for Perturb and Mass, of how the inner unknowns follow the others
}

// Sizes is the length of each part of a Memory.
type Sizes struct{ Inner, Stress, History, Condensed int }

// Work computes with one element at a time. What it returns is good until the next call.
type Work interface {
	// Select makes element i the one in hand.
	Select(i int, in *Setting, own Memory)
	// Mass returns the mass matrix.
	Mass() dense.Matrix
	// SumLoads adds a blend of the element's loads to a resultant.
	SumLoads(blend loading.Blend, sum *vec.Resultant)
}

// Stiff is the Work of elements that have stiffness.
//
// A direction y is a change of the nodes' degrees of freedom and then two weights, of r and of r′.
type Stiff interface {
	Work
	// Tangent returns [K r r′]. Where the material has just flowed, K is that of further flow: an elastic one
	// would have every increment doubted, as if it had passed a snap.
	Tangent() (k dense.Matrix, symmetric bool)
	// Flaw reports on the state that Tangent or Commit has seen.
	Flaw() Flaw
	// Commit writes the History that the state leaves. That must change neither its forces nor what a second Commit writes.
	Commit()

	// Perturb takes the element along a direction, for the methods below. Tangent must have seen the same state.
	Perturb(y []float64)
	// Redirect is Perturb for a further direction, which may reuse the work of the first.
	Redirect(y []float64)
	// Observe is Perturb for the state itself.
	Observe()

	// Force returns [K r r′] y.
	Force() []float64
	// Stress returns the stress along the direction, as a Memory holds it.
	Stress() []float64
	// Geometric returns the change of K through that stress and the rate of the loads.
	Geometric() (k dense.Matrix, symmetric bool)
	// Advance moves Inner and Stress along the direction, and returns the size of that move as a strain.
	Advance() float64
}

// Flaw is what makes a deformed state unfit to be a result. The zero value is none.
type Flaw struct {
	Gravity int    // the gravest is the one reported
	What    string // such as "element 7 turns inside out"
}

// Direction is a change Y of all degrees of freedom, with the weights of the residual and of its rate.
// A Newton correction is (Δu, 1, Δλ), a linear step (u, 0, 1) and a mode (φ, 0, 0). Without Y it stands for the state itself.
type Direction struct {
	Y              []float64
	Residual, Rate float64
}

// Watcher is one goroutine's part of an observer of results.
type Watcher interface {
	// See is shown element i of the block that w works on, taken along the direction of one of the results.
	See(result, i int, w Stiff)
	// Merge takes over what has been seen since the last call. Watchers do so one at a time, in the order of the
	// elements, so that sums come out the same for any number of them.
	Merge()
}
