package system

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/element"
	"github.com/lamina/lamina/fem/internal/sparse"
)

const (
	// roundOff is the relative error of an entry of K.
	roundOff = 1e-16
	// suspectDoubt is the share of the softest mode's energy from which round-off may account for all of it,
	// since the estimate is good only to some orders of magnitude.
	suspectDoubt = 1e-3
)

// SolveRate factors the tangent and returns x = K⁻¹r′, with an estimate of its relative error. It fails if the structure is a mechanism.
func (s *System) SolveRate() (x []float64, doubt float64, err error) {
	x = make([]float64, s.Constraints.Equations())
	if idle := s.reduce(x, nil, s.rate); idle >= 0 {
		return nil, 0, s.MechanismAt(idle)
	}
	doubt, err = s.solveSound(x)
	return x, doubt, err
}

// CheckSupports factors the tangent, and fails if the structure is a mechanism, or if r or any nodal load acts on
// a degree of freedom without stiffness.
func (s *System) CheckSupports() error {
	whole := s.NewVector()
	s.Loads.Own.AddWhole(&s.State.Nodes, whole) // an amplitude may hold a load back at first
	if idle := max(s.reduce(nil, nil, s.residual), s.reduce(nil, nil, whole)); idle >= 0 {
		return s.MechanismAt(idle)
	}
	_, err := s.solveSound(nil)
	return err
}

// solveSound factors K and solves for some right-hand sides, and fails if the structure is a mechanism.
// It returns an estimate of the solutions' relative error (theory.md, "Mechanisms").
//
// No size of pivot tells a mechanism from a thin shell. So one more right-hand side is random, which brings out
// the softest mode. If the factor finds that mode nearly free, its energy is taken again from its strains, where
// round-off cannot fake any. A sound structure gives the same answer both ways.
func (s *System) solveSound(x []float64) (doubt float64, err error) {
	err = s.factor()
	if singular, ok := errors.AsType[*sparse.SingularError](err); ok {
		return 0, s.MechanismAt(s.Constraints.Dof(singular.Equation))
	}
	if err != nil || s.Constraints.Equations() == 0 {
		return 0, err
	}
	force := s.randomForce()
	all := slices.Concat(x, force)
	if err := s.Solve(all); err != nil {
		return 0, err
	}
	copy(x, all)
	mode := all[len(x):]

	energy := dense.Dot(mode, force)
	scale := 0.0
	for i, d := range s.solver.diagonal {
		scale += math.Abs(d) * mode[i] * mode[i]
	}
	doubt = roundOff * scale * s.loss() / math.Abs(energy)
	if doubt < suspectDoubt {
		return doubt, nil
	}
	return doubt, s.confirm(mode, energy)
}

// randomForce returns a force that strains every equation about alike.
func (s *System) randomForce() []float64 {
	force := make([]float64, s.Constraints.Equations())
	random := rand.New(rand.NewPCG(1, 2))
	for i, d := range s.solver.diagonal {
		force[i] = math.Sqrt(math.Abs(d)) * (random.Float64() - 0.5)
	}
	return force
}

// confirm fails unless the strains of a mode hold the energy that the factor has found for it, to within a half.
func (s *System) confirm(mode []float64, energy float64) error {
	y := s.NewVector()
	s.Constraints.Expand(y, mode, 0, 0)
	if err := s.balance(element.Direction{Y: y}, everywhere, nil, nil); err != nil {
		return err
	}
	if !(math.Abs(dense.Dot(y, s.unbalance)-energy) < math.Abs(energy)/2) {
		return s.mechanism(y, holdIt+
			"; if it is held, round-off hides that: look for an extreme modulus or thickness, or use fewer elements on so thin a shell")
	}
	// On a curved shell such a spin is held only by the director's error, which keeps it just short of a mechanism.
	if _, spins := s.pivot(y); spins {
		s.run.Warnf("the displacements may include a large rigid turn: %s", s.Looseness(y, "almost free", ""))
	}
	return nil
}

const holdIt = "support it in that direction, or join the parts that have come loose"

// MechanismAt is the failure for a degree of freedom that is free.
func (s *System) MechanismAt(dof int32) error {
	y := s.NewVector()
	y[dof] = 1
	return s.Mechanism(y)
}

// Mechanism is the failure for a free motion.
func (s *System) Mechanism(y []float64) error { return s.mechanism(y, holdIt) }

func (s *System) mechanism(y []float64, remedy string) error {
	return s.run.Failf("the structure is a mechanism: %s", s.Looseness(y, "free", remedy))
}
