package system

import (
	"fmt"

	"github.com/lamina/lamina/fem/internal/eigen"
	"github.com/lamina/lamina/fem/internal/run"
	"github.com/lamina/lamina/fem/internal/sparse"
)

// orderPerLink is the least that ordering and planning were measured to take for each neighbour of each block, in bytes.
const orderPerLink = 40

// affordMatrix fails unless there is memory to order a pattern and to hold its matrix, in place of the last.
func (v *Solver) affordMatrix(p *sparse.Pattern) error {
	bytes := func(p *sparse.Pattern) int64 { return p.Bytes() + orderPerLink*int64(len(p.Neighbours)) }
	more := bytes(p)
	if v.k != nil {
		more -= bytes(v.k.Pattern)
	}
	return v.run.Afford(more, fmt.Sprintf("assembling %d equations", p.Equations()), run.SmallerModel)
}

// affordSolution fails unless there is memory for so many more bytes of factor, the step's modes and the first results.
func (s *System) affordSolution(factor int64) error {
	v := s.solver
	var modes int64
	if s.Needs.Modes > 0 {
		modes = eigen.Bytes(v.k, s.Needs.Modes)
	}
	if factor+modes == 0 {
		return nil
	}
	remedy := v.remedy
	if modes > factor {
		remedy = "ask for fewer modes, or " + run.SmallerModel
	}
	return s.run.Afford(factor+modes+v.Reserved, fmt.Sprintf("solving %d equations", v.k.Equations()), remedy)
}
