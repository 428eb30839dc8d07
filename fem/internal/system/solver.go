package system

import (
	"fmt"
	"io"

	"github.com/lamina/lamina/fem/internal/run"
	"github.com/lamina/lamina/fem/internal/sparse"
)

// Solver holds K and its factor. It serves the systems of a run one after another, so that a step with the pattern
// of the last is not ordered again, and one with its matrix not factored again.
type Solver struct {
	Export   io.Writer // receives the next K, in Matrix Market form; may be nil
	Reserved int64     // bytes that the results will take, and have not taken yet
	Nonzeros int64     // of the largest factor so far

	run    *run.Run
	sparse sparse.Solver
	remedy string // for a factor that is too large

	k    *sparse.Matrix
	skew skewPart

	owner     *System // whose constraints gave the pattern
	signature uint64  // of those constraints then

	factored uint64 // a hash of the matrix whose factor is held, or 0
	pivots   sparse.Pivots
	diagonal []float64
}

// NewSolver returns the solver of a run. It must be opened before anything is assembled.
func NewSolver(r *run.Run) *Solver { return &Solver{run: r} }

// Open gives the solver its method, and what to advise if the factor does not fit in memory.
func (v *Solver) Open(method sparse.Solver, remedy string) {
	v.sparse = sparse.Bordered(method)
	v.remedy = remedy
}

// Close frees the factor.
func (v *Solver) Close() error {
	if v.sparse == nil {
		return nil
	}
	return v.sparse.Close()
}

func (v *Solver) export() error {
	out := v.Export
	if out == nil {
		return nil
	}
	v.Export = nil
	defer v.run.Time(run.Write).Stop()
	if err := v.k.WriteMatrixMarket(out); err != nil {
		return fmt.Errorf("writing the matrix: %w", err)
	}
	return nil
}
