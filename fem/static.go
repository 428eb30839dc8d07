package fem

import (
	"slices"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/model"
)

// static solves a linear static step.
func (st *stage) static() error {
	d, multipliers, err := st.respond()
	if err == nil && !st.replay {
		st.warnOfSize(d.y)
		err = st.reportStatic(d, multipliers, true)
		st.keepShape(1, st.displacements(d.y))
	}
	if err != nil || !st.step.General() {
		return err
	}
	moved := motion.New(len(st.s.X))
	moved.Layout = st.state.Layout
	moved.Advance(d.y)
	_, heat := st.loads.Heat()
	st.outcome, st.multipliers = outcome{&moved, slices.Clone(heat)}, multipliers
	if !st.replay {
		st.time += st.period
	}
	if !slices.ContainsFunc(st.model.Steps[st.index+1:], func(s model.Step) bool { return s.Preloaded }) {
		return nil
	}
	stress := make([]float64, st.stressAt[len(st.s.Faces)])
	err = st.eachFace(func(w *worker, face int) {
		st.perturb(w, face, d)
		copy(stress[st.stressAt[face]:], w.StressAlong())
	}, nil)
	st.stress = stress
	return err
}

// respond returns the linear response to the step's loads, and the forces of the constraints.
//
// The solution is refined against a residual that goes by way of the strains. That wins back the digits
// which K's entries lose in a thin shell.
func (st *stage) respond() (d direction, multipliers []float64, err error) {
	st.proportional(0, 1)
	if err = st.constrain(); err == nil {
		_, err = st.tangent()
	}
	if err != nil {
		return d, nil, err
	}
	q := make([]float64, st.constraints.Equations())
	if idle := st.reduce(q, nil, st.rhs[1]); idle >= 0 {
		return d, nil, st.mechanismAt(idle)
	}
	doubt, err := st.solveSound(q)
	if err != nil {
		return d, nil, err
	}
	if st.stress != nil && st.step.Kind == model.Static {
		preloaded, err := st.judgeStability()
		if err != nil {
			return d, nil, err
		}
		if preloaded.unstable > 0 {
			st.warnf("the preload alone is beyond a buckling load, so this response is that of an unstable state")
		}
	}
	d = direction{y: make([]float64, st.state.Total()), b: 1}
	correction := make([]float64, len(d.y))
	st.constraints.Expand(correction, q, 0, -1)
	dense.Axpy(d.y, -1, correction)
	size := max(st.size(d.y))
	settled := doubt < 2e-9 && len(q) > 20000 && !st.constraints.Spread() // not worth another pass over a large model
	for last := size; size > 0 && !settled; {
		if err := st.refine(d, q); err != nil {
			return d, nil, err
		}
		st.constraints.Expand(correction, q, 0, 0)
		dense.Axpy(d.y, -1, correction)
		change := max(st.size(correction))
		if stalled := !(change < 0.7*last); change*change <= 1e-12*size*last || stalled && change < max(1e-5*size, 1e-15) {
			break
		} else if stalled {
			return d, nil, st.failf("the stiffness is too ill-conditioned to solve, with errors of %.2g%% left: %s", 100*change/size, st.looseness(correction, "almost free",
				"look for a part that is barely held, a tiny element or an extreme stiffness, or use fewer elements on so thin a shell"))
		}
		last = change
	}
	if size*0 != 0 {
		return d, nil, st.failf("the solution is not finite; check the units of the loads and materials")
	}
	multipliers = make([]float64, len(st.set.Rows))
	err = st.residual(d, false, nil, nil)
	if err != nil {
		return d, nil, err
	}
	st.reduce(nil, multipliers, st.unbalance)
	return d, multipliers, st.checkFree(0, 1, multipliers)
}

// refine sets q to K⁻¹ times the residual along a direction.
func (st *stage) refine(d direction, q []float64) error {
	watch := st.begin("solve", &st.analysis.summary.Seconds.Solve)
	err := st.residual(d, true, nil, nil)
	st.reduce(q, nil, st.unbalance)
	if watch.stop(); err != nil {
		return err
	}
	return st.solve(q)
}

func (st *stage) reportStatic(d direction, multipliers []float64, last bool) error {
	if st.index > 0 { // the first step's was found while it was checked
		total, err := st.sumLoads(0, 1)
		if err != nil {
			return err
		}
		st.applied, st.loadSize = total.Force, total.Size
	}
	if st.step.Kind == model.Static {
		st.warnOfCancelling()
	}
	frame, err := st.frame(d, multipliers)
	if err != nil {
		return err
	}
	frame.Increment, frame.Iterations, frame.Attempts, frame.LoadFactor, frame.Last = 1, 1, 1, 1, last
	if frame.StepTime = st.period; st.step.General() {
		frame.Time += st.period
	}
	return st.send(frame)
}
