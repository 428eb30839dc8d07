package system

import (
	"errors"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/element"
	"github.com/lamina/lamina/fem/internal/memory"
	"github.com/lamina/lamina/fem/internal/run"
	"github.com/lamina/lamina/fem/internal/sparse"
)

// factor factors K, unless a linear step before this one had the same. The error may be a *sparse.SingularError.
func (s *System) factor() (err error) {
	v := s.solver
	var hash uint64
	if len(s.run.Model.Steps) > 1 && !s.finite {
		hash = v.k.Hash()
	}
	if v.k.Equations() == 0 || hash != 0 && hash == v.factored {
		return nil
	}
	defer s.run.Begin(run.Factor).Stop()
	v.diagonal = memory.Resize(v.diagonal, v.k.Equations())
	v.k.Diagonal(v.diagonal)
	v.factored = 0
	v.pivots, err = v.sparse.Factor(s.run.Context, v.k)
	switch {
	case errors.As(err, new(*sparse.SingularError)):
		return err
	case err != nil:
		return s.run.Blame(err)
	}
	v.factored = hash
	return nil
}

// Negative returns how many negative eigenvalues the symmetric part of the factored tangent has.
func (s *System) Negative() int { return s.solver.pivots.Negative }

// Solve overwrites right-hand sides, stored one after another, with their solutions under the factored tangent.
func (s *System) Solve(x []float64) error {
	if len(x) == 0 {
		return nil
	}
	defer s.run.Begin(run.Solve).Stop()
	v := s.solver
	if err := s.solveSymmetric(x); err != nil || v.skew.none() {
		return err
	}
	for one := range slices.Chunk(x, len(v.diagonal)) {
		if err := v.skew.correct(one, v.diagonal, s.solveSymmetric); err != nil {
			return err
		}
	}
	return nil
}

// solveSymmetric is Solve with the skew part left out.
func (s *System) solveSymmetric(x []float64) error {
	return s.run.Blame(s.solver.sparse.Solve(s.run.Context, x))
}

// Follow sets d.Y to the motion that balances d's weights of r and r′ under the factored tangent.
func (s *System) Follow(d element.Direction) error {
	clear(d.Y)
	dense.Axpy(d.Y, -d.Residual, s.residual)
	dense.Axpy(d.Y, -d.Rate, s.rate)
	s.q = memory.Resize(s.q, s.Constraints.Equations())
	s.reduce(s.q, nil, d.Y)
	err := s.Solve(s.q)
	s.Constraints.Expand(d.Y, s.q, d.Residual, d.Rate)
	return err
}

// Why Correct may find no correction.
var (
	ErrNoForce  = errors.New("the material cannot take the strain")
	ErrSingular = errors.New("the stiffness is singular")
)

// Correct factors the tangent, and sets y to the motion that balances r. Unless rate is nil, it sets that to the one
// that balances r′, in the same pass through the factor.
func (s *System) Correct(y, rate []float64) error {
	n := s.Constraints.Equations()
	columns := [][]float64{s.residual, s.rate}
	if rate == nil {
		columns = columns[:1]
	}
	s.q = memory.Resize(s.q, len(columns)*n)
	for c, column := range columns {
		s.reduce(s.q[c*n:][:n], nil, column)
	}
	if math.IsNaN(dense.Dot(s.q, s.q)) {
		return ErrNoForce
	}
	for i := range s.q {
		s.q[i] = -s.q[i]
	}
	err := s.factor()
	if errors.As(err, new(*sparse.SingularError)) {
		return ErrSingular
	}
	if err != nil {
		return err
	}
	if err := s.Solve(s.q); err != nil {
		return err
	}
	s.Constraints.Expand(y, s.q[:n], 1, 0)
	if rate != nil {
		s.Constraints.Expand(rate, s.q[n:], 0, 1)
	}
	return nil
}
