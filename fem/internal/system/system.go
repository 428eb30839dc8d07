// Package system holds the equations of a structure in one step: it assembles the blocks of elements, the loads and the
// constraints, and factors and solves what comes of them. It knows no kind of step.
//
// A vector is either over all degrees of freedom, and then called y or r, or over the equations that the constraints
// leave, and then called q or x.
package system

import (
	"math"

	"github.com/lamina/lamina/fem/internal/constraint"
	"github.com/lamina/lamina/fem/internal/element"
	"github.com/lamina/lamina/fem/internal/loading"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/run"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/internal/vec"
)

// Needs is what a procedure will ask of a system besides its tangent.
type Needs struct {
	Mass      bool
	Geometric bool // a geometric stiffness, even if the state has no stress
	Modes     int  // about how many, for the memory that they take
}

// System is the equations of one step. New makes one, SetRows gives it its unknowns, and Start makes it ready to solve.
type System struct {
	Structure   *structure.Structure
	State       State // about which it is linearised
	Loads       loading.Acting
	Constraints *constraint.Elimination
	Needs       Needs

	run      *run.Run
	solver   *Solver
	members  []*member // the blocks that count: the stiff ones, and the others if mass is needed
	stiff    []*member
	workers  []*worker
	supports int  // how many of the rows are supports
	finite   bool // the step follows a finite motion, so no two of its tangents are alike

	condensed      []float64 // of all elements
	residual, rate []float64 // r and r′, as Linearise leaves them
	unbalance      []float64 // [K r r′] y, as balance leaves it
	spoilt         []float64 // a copy for the constraints' Reduce
	q              []float64
	piece          motion.Piece
}

// New returns the system of some blocks, undeformed and without loads.
func New(solver *Solver, s *structure.Structure, blocks []element.Block, needs Needs) *System {
	sys := &System{Structure: s, Needs: needs, run: solver.run, solver: solver}
	sys.State.Nodes = motion.New(len(s.X))
	for _, b := range blocks {
		p := &member{block: b, index: len(sys.members)}
		stiff := element.HasStiffness(b)
		if stiff {
			sys.stiff = append(sys.stiff, p)
		}
		if stiff || needs.Mass {
			sys.members = append(sys.members, p)
		}
	}
	for range sys.run.Threads {
		sys.workers = append(sys.workers, newWorker(sys))
	}
	return sys
}

// Blocks returns those that count in the step.
func (s *System) Blocks() (blocks []element.Block) {
	for _, p := range s.members {
		blocks = append(blocks, p.block)
	}
	return blocks
}

// SetRows sets the degrees of freedom, and the rows that tie them. So many rows at the start are supports.
// After Start the degrees of freedom must stay as they are.
func (s *System) SetRows(layout *motion.Layout, rows []constraint.Row, supports int) {
	s.State.Nodes.Layout = layout
	s.State.Multipliers = make([]float64, len(rows))
	s.Constraints = constraint.New(rows, &s.State.Nodes, s.Structure.Bare, s.Structure.Length)
	s.supports = supports
}

// Supports returns the rows that are supports. Their multipliers are the reactions.
func (s *System) Supports() []constraint.Row { return s.Constraints.Rows[:s.supports] }

// NewVector returns a zero vector over all degrees of freedom.
func (s *System) NewVector() []float64 { return make([]float64, s.State.Nodes.Total()) }

// Size returns the largest translation in a vector, over the model's size, and the largest rotation.
func (s *System) Size(y []float64) (translation, rotation float64) {
	for node, kind := range s.Structure.Kinds {
		for i, value := range s.State.Nodes.Of(y, int32(node)) {
			if i >= 3 {
				rotation = max(rotation, math.Abs(value))
			} else if kind != structure.Thickness {
				translation = max(translation, math.Abs(value))
			}
		}
	}
	return translation / s.Structure.Length, rotation
}

// Extent returns the largest rotation of the state, or translation over the model's size.
func (s *System) Extent() (extent float64) {
	nodes := &s.State.Nodes
	for node, u := range nodes.U {
		extent = max(extent, u.Norm()/s.Structure.Length, nodes.Turn[node].Norm())
	}
	return extent
}

// Displacement returns a node's translation in a vector.
func (s *System) Displacement(y []float64, node int32) vec.V {
	u, _ := s.State.Nodes.Vectors(y, node)
	return u
}

// loss is by how much the round-off in K's entries may exceed that of its diagonal. Condensing an inner node takes
// the shear stiffness out of the diagonal, but leaves its round-off in K.
func (s *System) loss() float64 { return s.Structure.Slenderness * s.Structure.Slenderness }

// reduce is the constraints' Reduce, with r left as it is.
func (s *System) reduce(q, multipliers, r []float64) (idle int32) {
	copy(s.spoilt, r)
	return s.Constraints.Reduce(q, multipliers, s.spoilt)
}
