package fem

import (
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/constraint"
	"github.com/lamina/lamina/fem/internal/joint"
	"github.com/lamina/lamina/fem/internal/rigid"
	"github.com/lamina/lamina/fem/internal/shell"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// freeMotion is a rigid motion that a step's constraints allow. Its row removes it,
// and exerts no force so long as the loads do no work on it.
type freeMotion struct {
	rigid.Motion
	row constraint.Row
}

// The work of loads on a free motion counts as none below these parts of the most that they could do.
const (
	roundedWork  = 1e-5 // on the undeformed shell: loads and coordinates often have only six digits
	deformedWork = 1e-3 // on a deformed one, and in a solution: an irregular mesh spoils the symmetry that balanced them
)

// The strains whose forces are round-off to a solution. They are the measure where loads are none: the larger under heat.
const (
	noStrain        = 1e-13
	noThermalStrain = 1e-9
)

// findFree finds the rigid motions that a set leaves free. A turn is not free if loads hold it as they do a pendulum,
// from the start of the step to its end. A frequency step has those that move any mass as modes instead.
func (st *stage) findFree(set *joint.Set) {
	st.free = nil
	vibrates := st.step.Kind == model.Frequency
	if vibrates && !st.bodies.AnyBare() {
		return
	}
	motions := st.bodies.Free(&st.state, set.Restraining(), !st.tentative)
	if vibrates {
		motions = slices.DeleteFunc(motions, func(m rigid.Motion) bool { return !m.Idle() || m.Moves(st.model.Masses) })
	}
	if len(motions) == 0 {
		return
	}
	var forces []vec.V
	if st.finite || st.step.Kind == model.Buckling {
		forces = st.deadForces(st)
	}
	if st.base != nil {
		var held []rigid.Motion
		motions, held = rigid.Split(motions, &st.state, st.deadForces(st.base))
		if st.finite {
			slack, _ := rigid.Split(held, &st.state, forces)
			motions = append(motions, slack...)
		}
	}
	for m, row := range rigid.Gauges(motions, &st.state, forces) {
		st.free = append(st.free, freeMotion{m, row})
	}
}

// deadForces returns the force of fixed direction on each node at the end of a stage. A face shares its own out evenly.
func (st *stage) deadForces(of *stage) []vec.V {
	of.loads.Proportional(of.end, 1, 0)
	forces, sums, w := make([]vec.V, len(st.s.X)), make([]vec.Resultant, len(st.s.X)), st.workers[0]
	of.loads.SumApart(&st.state, 1, 0, func(node int32, l *model.Load) *vec.Resultant {
		if follows(l) {
			return &vec.Resultant{}
		}
		return &sums[node]
	})
	for node, sum := range sums {
		forces[node] = sum.Force
	}
	for face := range st.s.Faces {
		if !of.loads.OnFace(face) {
			continue
		}
		f, e := &st.s.Faces[face], st.elementOf(w, face)
		e.Loads = e.Loads[:0]
		of.loads.Apply(e, face)
		e.Loads = slices.DeleteFunc(e.Loads, func(l shell.Load) bool { return follows(l.Load) })
		var sum vec.Resultant
		w.SumLoads(e, 1, 0, &sum)
		for _, node := range f.Nodes[:len(f.Sectors)] {
			forces[node] = forces[node].Plus(1/float64(len(f.Sectors)), sum.Force)
		}
	}
	return forces
}

// follows reports whether a load's force turns with the shell.
func follows(l *model.Load) bool {
	return l.Follower || l.Kind == model.Pressure || l.Kind == model.EdgePressure
}

// foreseeable reports whether the work of a step's loads on its free motions is known before any step has run.
// It is not where loads or links may have turned with the shell.
func (st *stage) foreseeable() bool {
	following := func(l model.Load) bool { return follows(&l) }
	turning := func(l model.Link) bool { return l.Kind != model.Equal && l.Dofs != nil }
	return !st.tentative || !slices.ContainsFunc(st.step.Loads, following) && !slices.ContainsFunc(st.model.Links, turning)
}

// inspectFree fails if the rates of the step's loads do work on a free motion, and else warns of those motions.
func (st *stage) inspectFree() error {
	if len(st.free) == 0 {
		return nil
	}
	tolerance := roundedWork
	if st.base != nil {
		tolerance = deformedWork
	}
	loads := st.loadsOnBodies(0, 1)
	works := make([]float64, len(st.free))
	for i, f := range st.free {
		work, most := f.Work(loads)
		if math.Abs(work) > tolerance*most {
			works[i] = work
		}
	}
	if err := st.failIfLoaded(works); err != nil {
		return err
	}
	if !st.tentative {
		st.warnOfFreedom()
	}
	return nil
}

// warnOfFreedom warns of the free motions, in the first step that has them.
func (st *stage) warnOfFreedom() {
	var motions []rigid.Motion
	for _, f := range st.free {
		if !f.Idle() {
			motions = append(motions, f.Motion)
		}
	}
	if len(motions) == 0 {
		return
	}
	name := rigid.Describe(motions)
	if st.freed[name] {
		return
	}
	st.freed[name] = true
	seeksStability := func(s model.Step) bool { return nonlinear(&s) || s.Kind == model.Buckling }
	unexamined := ""
	if slices.ContainsFunc(motions, rigid.Motion.Turns) && slices.ContainsFunc(st.model.Steps[st.index:], seeksStability) {
		unexamined = ", and whether the loads would topple it is not examined"
	}
	st.warnf("%s; no load acts that way, so it is kept from moving that way as a whole%s; support it, unless that is meant", name, unexamined)
}

// checkFree fails if the row of a free motion exerts a force in a solution, under a times the loads plus b times their rates.
func (st *stage) checkFree(a, b float64, multipliers []float64) error {
	if len(st.free) == 0 {
		return nil
	}
	loads := st.loadsOnBodies(a, b)
	for i, row := range st.set.Rows[:len(st.set.Held)] {
		if !row.Rotation {
			loads[st.bodies.Of(row.Node)].Size += math.Abs(multipliers[i])
		}
	}
	strain := noStrain
	if heat, _ := st.loads.Heat(); heat != nil {
		strain = noThermalStrain
	}
	for i := range st.s.Faces {
		f := &st.s.Faces[i]
		sum := &loads[st.bodies.Of(f.Nodes[0])]
		sum.Size = max(sum.Size, strain/deformedWork*st.s.Sections[f.Section].Modulus()*st.s.Sectors[f.Sectors[0]].H*st.s.Length)
	}
	st.bodies.ShareWithBare(loads)
	works, own := make([]float64, len(st.free)), multipliers[len(multipliers)-len(st.free):]
	for i, f := range st.free {
		work := -own[i] * f.Through(&f.row, &st.state)
		if _, most := f.Work(loads); !(math.Abs(work) <= deformedWork*most) {
			works[i] = work
		}
	}
	return st.failIfLoaded(works)
}

// loadsOnBodies returns the resultant on each body of a times the step's loads plus b times their rates.
func (st *stage) loadsOnBodies(a, b float64) []vec.Resultant {
	sums, w := make([]vec.Resultant, st.bodies.Len()), st.workers[0]
	st.loads.SumApart(&st.state, a, b, func(node int32, _ *model.Load) *vec.Resultant { return &sums[st.bodies.Of(node)] })
	for face := range st.s.Faces {
		if st.loads.OnFace(face) {
			w.SumLoads(st.elementOf(w, face), a, b, &sums[st.bodies.Of(st.s.Faces[face].Nodes[0])])
		}
	}
	return sums
}

// failIfLoaded names the motion that some works on the free motions would set off, if any is not zero.
func (st *stage) failIfLoaded(works []float64) error {
	if !slices.ContainsFunc(works, func(work float64) bool { return work != 0 }) {
		return nil
	}
	y := make([]float64, st.state.Total())
	for i, f := range st.free {
		for node, v := range f.Velocities(&st.state) {
			st.state.AddVectors(st.state.Of(y, node), node, v.Linear.Scale(works[i]), v.Angular.Scale(works[i]))
		}
	}
	return st.mechanism(y)
}
