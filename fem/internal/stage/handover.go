package stage

import (
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/joint"
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/internal/vec"
)

// Start makes room for the step, and gives it the stress and the forces of its base.
func (st *Stage) Start() error {
	base := st.Plan.Base
	if base == nil {
		st.System.Start(nil, st.Plan.Finite)
	} else {
		st.System.Start(&base.System.State, st.Plan.Finite)
		st.takeOver(base)
	}
	st.Loads.Proportional(st.End, 0, 1)
	return st.inspectFree()
}

// takeOver lets a finite motion go on from its base, with the reactions that it leaves free fading out.
// Any other step bears the base's loads as a preload.
func (st *Stage) takeOver(base *Stage) {
	if !st.Plan.Finite {
		st.inherit(base.Set, base.System.State.Multipliers, base.nodes(), ignore)
		base.Loads.Proportional(base.End, 1, 0)
		return
	}
	st.inherit(base.Set, base.System.State.Multipliers, base.nodes(), func(node int32, force, moment vec.V) {
		st.Loads.Release(node, force, moment)
		st.releases = true
	})
	st.warnOfCompounding()
}

func ignore(int32, vec.V, vec.V) {}

// inherit keeps what an earlier set's rows exerted, for Constrain to share out among the present ones.
// The reactions that these leave free go to release instead.
func (st *Stage) inherit(earlier *joint.Set, multipliers []float64, then *motion.State, release func(node int32, force, moment vec.V)) {
	st.inherited = st.System.NewVector()
	now := st.nodes()
	add := func(factor float64, node int32, force, moment vec.V) {
		now.AddVectors(now.Of(st.inherited, node), node, force.Scale(factor), then.Carried(node, moment).Scale(factor))
	}
	for i, multiplier := range multipliers {
		if !st.Set.Drops(earlier, i) {
			earlier.Rows[i].Forces(then, func(node int32, force, moment vec.V) { add(multiplier, node, force, moment) })
		}
	}
	st.Set.Released(earlier, multipliers, then, func(node int32, force, moment vec.V) {
		add(-1, node, force, moment)
		release(node, force, moment)
	})
}

// Constrain starts the elimination from the rows' present rates, and shares out the inherited forces among them.
func (st *Stage) Constrain() error {
	st.System.Eliminate()
	if st.inherited != nil {
		st.System.Bear(st.inherited)
		st.inherited = nil
	}
	return st.Run.Errs.Err()
}

// warnOfCompounding warns where a step changes a prescribed rotation vector so that the other common reading,
// a further turn by the difference, would end elsewhere.
func (st *Stage) warnOfCompounding() {
	const noticeable = 5 * math.Pi / 180 // less would hardly show in a picture
	st.prescribe(st.Period)
	node, angle := st.Set.Compounded(st.nodes())
	if angle > noticeable {
		st.Run.Warnf("%s is turned to the rotation vector that its supports give, which is %.0f° from where a further turn by the difference "+
			"would take it; for one turn after another, give the vector of the two together", st.Scene.Structure.NodeName(node), angle*180/math.Pi)
	}
}

// Rejudge decides again, in the present state of a finite motion, which supports act and which spins follow the surface.
// If that has changed, the state may be out of equilibrium. The degrees of freedom stay as they are.
func (st *Stage) Rejudge() (changed bool, err error) {
	if !st.Set.Provisional {
		return false, nil
	}
	earlier, multipliers := st.Set, st.System.State.Multipliers
	st.situation.Findings = joint.Warn
	set := st.Scene.Joints.Step(st.Step, st.situation)
	if set.Same(earlier, len(st.free)) {
		return false, nil
	}
	st.use(set)
	st.warnOfFreedom()
	st.inherit(earlier, multipliers, st.nodes(), ignore)
	return true, st.Constrain()
}

// Leave records where a general step leaves the nodes, and how warm.
func (st *Stage) Leave(nodes *motion.State, heat []material.Heat, unstable bool) {
	st.Outcome = Outcome{nodes, slices.Clone(heat), unstable}
}

// Stop gives back what only solving needs, and lets go of the base. What a later step takes over stays.
func (st *Stage) Stop() {
	st.System.Stop()
	st.Plan.Base = nil
}
