package fem

import (
	"cmp"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/constraint"
	"github.com/lamina/lamina/fem/internal/joint"
	"github.com/lamina/lamina/fem/internal/loading"
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// origin is what a step starts from. handOver says which that is.
type origin struct {
	finite bool    // the step follows large displacements
	base   *stage  // whose shape and stress it takes over, or nil for the undeformed shell
	from   outcome // from which its supports and temperatures ramp, and at which they hold
	// tentative says that the step is only being checked, on the undeformed shell in place of its base.
	tentative bool
}

// outcome is where a general step has left the nodes. Its zero value is the start of the analysis.
type outcome struct {
	state *motion.State
	heat  []material.Heat
}

// handOver sets up the step in hand, in the state that it starts from. That state is in equilibrium:
//
//   - A linear general step, and a side step without a preload, start from the undeformed shell.
//   - A nonlinear step, and a side step with a preload, start from the last general step. That is solved again,
//     unreported, if it was linear and this one is not, or if the shell has since been given another shape.
//   - A general step with imperfections forgets the steps before it.
//   - A nonlinear step then goes gradually to whatever acts at its time 0, before its first increment: see passOnset.
func (a *analysis) handOver() (*stage, error) {
	step := &a.model.Steps[a.step]
	if len(step.Imperfections) > 0 {
		if err := a.makeImperfect(step); err != nil {
			return nil, err
		}
		if step.General() {
			a.last = nil
		}
	}
	if last := a.last; last != nil && takesOver(step) && (last.s != a.s || nonlinear(step) && !last.finite) {
		if a.dipped(last.index) {
			return nil, a.failf("step %d passed a limit point, so its end cannot be found again on the imperfect shell; "+
				"give the imperfection to that step", last.index+1)
		}
		if err := a.replay(last.index, origin{finite: last.finite || nonlinear(step), from: last.from}, last.end); err != nil {
			return nil, err
		}
	}
	o := origin{finite: nonlinear(step)}
	if a.last != nil {
		o.from = a.last.outcome
	}
	if takesOver(step) {
		o.base = a.last
	}
	return a.newStage(a.step, o), a.errs.Err()
}

// dipped reports whether the load factor has fallen in a step.
func (a *analysis) dipped(index int) bool {
	rising := func(x, y IncrementSummary) int { return cmp.Compare(x.LoadFactor, y.LoadFactor) }
	return !slices.IsSortedFunc(a.summary.Steps[index].Increments, rising)
}

// takesOver reports whether a step goes on from the state of the last general step.
func takesOver(step *model.Step) bool {
	return nonlinear(step) || !step.General() && step.Preloaded
}

// startsDeformed reports whether a step will take over a deformed or stressed shell.
func (a *analysis) startsDeformed(index int) bool {
	step := &a.model.Steps[index]
	afresh := len(step.Imperfections) > 0 && step.General()
	return takesOver(step) && !afresh && slices.ContainsFunc(a.model.Steps[:index], func(s model.Step) bool { return s.General() })
}

// replay takes the undeformed shell to what acts at one time of a step, in proportion and unreported.
func (a *analysis) replay(index int, o origin, t float64) error {
	st := a.newStage(index, o)
	st.replay, st.end = true, t
	return st.run()
}

// newStage lays out a step's loads and constraints in the state of its origin.
func (a *analysis) newStage(index int, o origin) *stage {
	step := &a.model.Steps[index]
	st := &stage{analysis: a, s: a.s, index: index, step: step, period: cmp.Or(step.Period, 1), origin: o}
	st.end, st.state = st.period, motion.New(len(a.s.X))
	st.loads = loading.New(a.s, step, o.from.heat, &a.errs)
	findings := joint.Refuse
	switch {
	case o.tentative:
		findings = joint.Silence
	case o.base != nil && o.base.finite && o.base.turned():
		findings = joint.Warn
	}
	if o.base != nil {
		st.state.Copy(&o.base.state)
		if !o.finite {
			st.preload = o.base.loads
		}
	}
	st.situation = st.situate(findings)
	if o.base != nil && o.base.finite {
		a.joints.CatchUp(step, st.situation, o.base.set)
	}
	set := a.joints.Step(step, st.situation)
	st.state.Layout = &set.Layout
	if o.base != nil && o.finite {
		set.Rewind(&st.state)
		st.from.state = &motion.State{}
		st.from.state.Copy(&st.state)
	}
	st.findFree(set)
	st.use(set)
	return st
}

// turned reports whether the stage has left any node turned so far that a support may be judged otherwise.
func (st *stage) turned() bool {
	const little = 0.05 // radians
	return slices.ContainsFunc(st.state.Turn, func(turn vec.V) bool { return turn.Norm() > little })
}

// situate returns what the joints need to know of the stage, whose state it goes on following.
func (st *stage) situate(findings joint.Findings) joint.Situation {
	at := joint.Situation{
		State: &st.state, Perturbation: !st.step.General(), Findings: findings,
		Turning: st.finite || st.base != nil || st.tentative || st.step.Kind == model.Buckling,
	}
	loads := st.loads.Nodal
	if st.preload != nil {
		loads = slices.Concat(loads, st.preload.Nodal)
	}
	for _, load := range loads {
		if load.Moment || load.Follower && at.Turning {
			at.Spins = append(at.Spins, constraint.Linear{Node: load.Node, Rotation: true, Along: load.Value})
		}
	}
	for _, mass := range st.model.Masses {
		if mass.Inertia != [6]float64{} && st.step.Kind == model.Frequency {
			at.Spins = append(at.Spins, constraint.Linear{Node: int32(mass.Node), Rotation: true})
		}
	}
	return at
}

// use makes a set, with a row for each free motion, the stage's constraints.
func (st *stage) use(set *joint.Set) {
	for _, f := range st.free {
		set.Rows = append(set.Rows, f.row)
	}
	st.set, st.state.Layout, st.clamps = set, &set.Layout, nil
	st.constraints = constraint.New(set.Rows, &st.state, st.s.Bare, st.s.Length)
	st.multipliers = make([]float64, len(set.Rows))
}

// start makes room for the step, and gives it the stress and the forces of its base.
func (st *stage) start() error {
	st.allocate()
	switch base := st.base; {
	case base != nil:
		st.inner, st.stress = slices.Clone(base.inner), slices.Clone(base.stress)
		st.takeForces(base.set, base.multipliers, &base.state, func(node int32, force, moment vec.V) {
			if st.finite {
				st.loads.Release(node, force, moment)
				st.releases = true
			}
		})
		if st.preload != nil {
			st.preload.Proportional(base.end, 1, 0)
		}
		if st.finite {
			st.warnOfCompounding()
		}
	case st.finite:
		st.inner, st.stress = make([]float64, st.innerAt[len(st.s.Faces)]), make([]float64, st.stressAt[len(st.s.Faces)])
	}
	st.loads.Proportional(st.end, 0, 1)
	return st.inspectFree()
}

// takeForces sets unbalance to what an earlier set's rows exerted, for constrain to share out among the present ones.
// The reactions that these leave free go to release instead.
func (st *stage) takeForces(earlier *joint.Set, multipliers []float64, state *motion.State, release func(node int32, force, moment vec.V)) {
	clear(st.unbalance)
	add := func(factor float64, node int32, force, moment vec.V) {
		st.state.AddVectors(st.state.Of(st.unbalance, node), node, force.Scale(factor), state.Carried(node, moment).Scale(factor))
	}
	for i, multiplier := range multipliers {
		if !st.set.Drops(earlier, i) {
			earlier.Rows[i].Forces(state, func(node int32, force, moment vec.V) { add(multiplier, node, force, moment) })
		}
	}
	st.set.Released(earlier, multipliers, state, func(node int32, force, moment vec.V) {
		add(-1, node, force, moment)
		release(node, force, moment)
	})
}

// warnOfCompounding warns where a step changes a prescribed rotation vector so that the other common reading,
// a further turn by the difference, would end elsewhere.
func (st *stage) warnOfCompounding() {
	const noticeable = 5 * math.Pi / 180
	st.prescribe(st.period)
	node, angle := st.set.Compounded(&st.state)
	if angle > noticeable {
		st.warnf("%s is turned to the rotation vector that its supports give, which is %.0f° from where a further turn by the difference "+
			"would take it; for one turn after another, give the vector of the two together", st.s.NodeName(node), angle*180/math.Pi)
	}
}

// rejudge decides again, in the present state of a finite motion, which supports act and which spins follow the surface.
// If that has changed, the state may be out of equilibrium. The degrees of freedom stay as they are.
func (st *stage) rejudge() (changed bool, err error) {
	if !st.set.Provisional {
		return false, nil
	}
	earlier, multipliers := st.set, st.multipliers
	st.situation.Findings = joint.Warn
	set := st.joints.Step(st.step, st.situation)
	if set.Same(earlier, len(st.free)) {
		return false, nil
	}
	st.findFree(set)
	st.use(set)
	st.warnOfFreedom()
	st.takeForces(earlier, multipliers, &st.state, func(int32, vec.V, vec.V) {})
	return true, st.constrain()
}
