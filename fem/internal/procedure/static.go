package procedure

import (
	"slices"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/element"
	"github.com/lamina/lamina/fem/internal/loading"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/run"
	"github.com/lamina/lamina/fem/internal/stage"
	"github.com/lamina/lamina/fem/internal/system"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// static solves a linear static step (theory.md, "Linear steps").
func static(st *stage.Stage, out Reporter) error {
	response, err := respond(st)
	if err != nil {
		return err
	}
	if err := out.Response(st, response, true); err != nil || !st.Step.General() {
		return err
	}
	return leaveLinear(st, response)
}

// leaveLinear leaves a response to later steps: its motion for their supports, and its stress if it may be a preload.
func leaveLinear(st *stage.Stage, r system.Response) error {
	state := &st.System.State
	moved := motion.New(len(state.Nodes.U))
	moved.Layout = state.Nodes.Layout
	moved.Advance(r.Direction.Y)
	_, heat := st.Loads.Heat() // a response is one to the rates
	st.Leave(&moved, heat, false)
	state.Multipliers = r.Multipliers
	later := st.Run.Model.Steps[st.Plan.Index+1:]
	if !slices.ContainsFunc(later, func(s model.Step) bool { return s.Preloaded }) {
		return nil
	}
	return st.System.Prestress(r.Direction)
}

// linearise assembles the tangent about the state that a step starts from, with its loads and supports rising at some rate.
func linearise(st *stage.Stage, rate float64) error {
	st.Proportional(0, rate)
	if err := st.Constrain(); err != nil {
		return err
	}
	_, err := st.System.Linearise()
	return err
}

// respond returns the linear response to the step's loads, and leaves the tangent factored.
func respond(st *stage.Stage) (r system.Response, err error) {
	sys := st.System
	if err := linearise(st, 1); err != nil {
		return r, err
	}
	q, doubt, err := sys.SolveRate()
	if err != nil {
		return r, err
	}
	if err := warnOfUnstablePreload(st); err != nil {
		return r, err
	}
	r.Direction = element.Direction{Y: sys.NewVector(), Rate: 1}
	correction := sys.NewVector()
	sys.Constraints.Expand(correction, q, 0, -1)
	dense.Axpy(r.Direction.Y, -1, correction)

	size := max(sys.Size(r.Direction.Y))
	// The doubt tells nothing of what a border, or the iteration for a skew part, has left undone.
	settled := doubt < negligibleDoubt && len(q) > manyEquations && !sys.Constraints.Spread() && sys.TangentSkew() == nil
	if size > 0 && !settled {
		if err := refine(st, r.Direction, size); err != nil {
			return r, err
		}
	}
	if !vec.Finite(size) {
		return r, st.Run.Failf("the solution is not finite; check the units of the loads and materials")
	}
	r.Multipliers, err = sys.Multipliers(r.Direction)
	if err != nil {
		return r, err
	}
	return r, st.CheckFree(loading.Blend{Rate: 1}, r.Multipliers)
}

// warnOfUnstablePreload warns if a static response is that of a state which would not stay as it is.
func warnOfUnstablePreload(st *stage.Stage) error {
	if !st.System.State.Stressed || st.Step.Kind != model.Static {
		return nil
	}
	stability, err := st.System.Stability()
	if stability.Unstable > 0 {
		st.Run.Warnf("the preload alone is beyond a buckling load, so this response is that of an unstable state")
	}
	return err
}

// refine corrects a solution of some size against a residual that goes by way of the strains. That wins back the digits
// which K's entries lose in a thin shell.
func refine(st *stage.Stage, d element.Direction, size float64) error {
	sys := st.System
	q := make([]float64, sys.Constraints.Equations())
	correction := sys.NewVector()
	for last := size; ; {
		watch := st.Run.Begin(run.Solve)
		err := sys.Unbalance(q, d)
		watch.Stop()
		if err == nil {
			err = sys.Solve(q)
		}
		if err != nil {
			return err
		}
		sys.Constraints.Expand(correction, q, 0, 0)
		dense.Axpy(d.Y, -1, correction)

		change := max(sys.Size(correction))
		stalled := !(change < stalledRefinement*last)
		switch {
		case change*change <= refinedError*size*last, stalled && change < max(tolerableError*size, noMotion):
			return nil
		case stalled:
			const remedy = "look for a part that is barely held, a tiny element or an extreme stiffness, or use fewer elements on so thin a shell"
			return st.Run.Failf("the stiffness is too ill-conditioned to solve, with errors of %.2g%% left: %s",
				100*change/size, sys.Looseness(correction, "almost free", remedy))
		}
		last = change
	}
}
