package fem

import (
	"cmp"
	"fmt"

	"github.com/lamina/lamina/fem/internal/eigen"
	"github.com/lamina/lamina/fem/internal/memory"
	"github.com/lamina/lamina/fem/internal/sparse"
	"github.com/lamina/lamina/fem/model"
)

// A Go program that is refused memory, or outgrows its control group, ends with no chance to say why. So each phase
// that takes much asks first. These are the least that the phases were measured to take, in bytes.
const (
	setUpPerCorner = 400 // the structure, a stage and its matrix, for each node of each cell
	orderPerLink   = 40  // ordering and planning, for each neighbour of each block
	resultsPerSide = 700 // the averages, a frame and the vectors of a solution
)

const smallerModel = "use a coarser mesh or a larger machine"

// afford fails unless there is memory for so many more bytes.
func (a *analysis) afford(bytes int64, task, remedy string) error {
	if free, short := memory.Short(bytes); short {
		return a.failf("%s needs %.2f GB more memory, and %.2f GB is free; %s", task, float64(bytes)/1e9, float64(free)/1e9, remedy)
	}
	return nil
}

// affordModel fails unless there is memory to set the model up.
func (a *analysis) affordModel() error {
	corners := 0
	for i := range a.model.Mesh.Cells {
		if cell := &a.model.Mesh.Cells[i]; cell.Shape.Dimension() == 2 {
			corners += len(cell.Nodes)
		}
	}
	return a.afford(setUpPerCorner*int64(corners), "setting up the model", smallerModel)
}

// affordMatrix fails unless there is memory to order a pattern and to hold its matrix, in place of the last.
func (st *stage) affordMatrix(p *sparse.Pattern) error {
	bytes := func(p *sparse.Pattern) int64 { return p.Bytes() + orderPerLink*int64(len(p.Neighbours)) }
	more := bytes(p)
	if k := st.system.k; k != nil {
		more -= bytes(k.Pattern)
	}
	return st.afford(more, fmt.Sprintf("assembling %d equations", p.Equations()), smallerModel)
}

// affordSolution fails unless there is memory for so many more bytes of factor, the step's modes and the first results.
func (st *stage) affordSolution(factor int64) error {
	k, modes, results := st.system.k, int64(0), int64(0)
	if st.step.Kind == model.Buckling || st.step.Kind == model.Frequency {
		modes = eigen.Bytes(k, cmp.Or(st.step.Modes, defaultModes))
	}
	if factor+modes == 0 {
		return nil
	}
	if st.recovery == nil {
		results = resultsPerSide * int64(len(st.s.Sectors))
	}
	remedy := smallerModel + ", or --solver mumps, which spreads the factor over machines or keeps it on disk"
	if st.options.MUMPS != nil {
		remedy = "launch ranks on more machines, or keep the factor on disk with --out-of-core"
	}
	if modes > factor {
		remedy = "ask for fewer modes, or " + smallerModel
	}
	return st.afford(factor+modes+results, fmt.Sprintf("solving %d equations", k.Equations()), remedy)
}
