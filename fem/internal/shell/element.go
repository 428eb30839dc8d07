// Package shell is the element kernel. A shell is a surface x with a field of directors d, and a Formulation says
// how strain follows from them. Tangent, force, geometric stiffness, mass and recovery are written once for all.
//
// An element's unknowns come in this order: each node's translations and rotations; each node's thickness stretch,
// then its gradient, if the formulation has them; and the inner unknowns, which the kernel condenses.
//
// Matrices are augmented by two columns: the residual r = internal − external force, and its rate r′. A rate is always
// d/dλ at fixed nodes, where λ is the step's load factor, and never a velocity. A direction y has two more entries to match,
// so that [K r r′] y is the residual to be expected after a Newton correction, y = (Δu, 1, Δλ), as well as that of a linear
// step, y = (u, 0, 1) (theory.md, "The linearisation").
package shell

import (
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// Element is one face in one state.
type Element struct {
	*Formulation
	Section *material.Section
	Nodes   []Node
	Loads   []Load

	// Deformed says that the element follows large displacements. Otherwise its nodes have not moved.
	Deformed bool
	// Inner is the state of the unknowns that it shares with no other element. It has InnerSize entries, which are zero
	// in the undeformed state, and is nil unless Deformed.
	Inner []float64
	// History is what its material remembers of the last accepted state. It has HistorySize entries, which are zero for
	// a virgin material, and nil stands for those. Only Commit writes it.
	History []float64

	// Condensed is where Tangent keeps the inner unknowns' dependence on a direction. It has CondensedSize entries.
	Condensed []float64
	// Stress serves only the geometric stiffness, and is nil if there is none. It has StressSize entries. The residual and
	// the results take their stress from the strain.
	//
	// Advance extrapolates it instead of taking it from the new strain. The two agree at equilibrium, but Newton's
	// method then hardly notices how thin a shell is (theory.md, "Extrapolated stress").
	Stress []float64
}

// Node is the state of a node as one element sees it.
type Node struct {
	X, D  vec.V   // undeformed position and unit director, which is on the element's +n side
	N     vec.V   // the undeformed surface's unit normal, which the faces that continue each other share
	Shift vec.V   // how far an imperfection has moved it to X
	H     float64 // thickness along the director
	Depth float64 // thickness along the normal

	U, Turn           vec.V   // displacement, and change of the director
	Stretch, Gradient float64 // λ − 1 and q of the formulations with thickness unknowns

	// The rotations are increments about these axes: two normal to the director, or the three global ones.
	Axes      [3]vec.V
	Rotations int

	Heat, HeatRate material.Heat // the temperature, and its derivative by λ
}

// Load is a load on an element's face or, for an EdgePressure, on one of its edges.
type Load struct {
	*model.Load
	Edge         int
	Rims         uint8   // a bit for each edge along which a Pressure on a face of the wall has a rim
	Factor, Rate float64 // on its value, and the derivative of that by λ
}

// Flaw is what makes a deformed state unfit to be a result.
type Flaw int

// The flaws, the worst last.
const (
	Sound Flaw = iota
	Inverted
	NoThickness
	Overstrained // its material's law cannot take the strain
)
