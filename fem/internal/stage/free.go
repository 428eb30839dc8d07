package stage

import (
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/constraint"
	"github.com/lamina/lamina/fem/internal/element"
	"github.com/lamina/lamina/fem/internal/joint"
	"github.com/lamina/lamina/fem/internal/loading"
	"github.com/lamina/lamina/fem/internal/rigid"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// freeMotion is a rigid motion that a step's constraints allow. Its row removes it, and exerts no force so long as
// the loads do no work on it (theory.md, "Free rigid motions").
type freeMotion struct {
	motion rigid.Motion
	row    constraint.Row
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
// from the start of the step to its end. Nor is a motion free that moves mass, in a step that has inertia.
func (st *Stage) findFree(set *joint.Set) {
	st.free = nil
	plan, bodies, nodes := &st.Plan, st.Scene.bodies, st.nodes()
	if plan.Needs.Mass && !bodies.AnyBare() {
		return
	}
	motions := bodies.Free(nodes, set.Restraining(), !plan.Tentative)
	if plan.Needs.Mass {
		motions = slices.DeleteFunc(motions, st.movesElements)
	}
	if len(motions) == 0 {
		return
	}
	var forces []vec.V
	if plan.Finite || plan.Needs.Geometric {
		forces = st.deadForces(st)
	}
	if plan.Base != nil {
		var held []rigid.Motion
		motions, held = rigid.Split(motions, nodes, st.deadForces(plan.Base))
		if plan.Finite {
			slack, _ := rigid.Split(held, nodes, forces)
			motions = append(motions, slack...)
		}
	}
	for m, row := range rigid.Gauges(motions, nodes, forces) {
		st.free = append(st.free, freeMotion{m, row})
	}
}

// movesElements reports whether a motion takes any element along, be it only a mass on a bare node.
func (st *Stage) movesElements(m rigid.Motion) bool {
	if !m.Idle() {
		return true
	}
	for _, block := range st.System.Blocks() {
		if element.HasStiffness(block) { // only a motion that is not idle moves it
			continue
		}
		for i := range block.Len() {
			if slices.ContainsFunc(block.Nodes(i), func(node int32) bool { return m.Moves(node, block.Spins(i)) }) {
				return true
			}
		}
	}
	return false
}

// deadForces returns the force of fixed direction on each node at the end of a stage. An element shares its own out evenly.
func (st *Stage) deadForces(of *Stage) []vec.V {
	s, whole := st.Scene.Structure, loading.Blend{Value: 1}
	of.Loads.Proportional(of.End, 1, 0)
	dead := of.Loads.Dead()
	sums := make([]vec.Resultant, len(s.X))
	dead.Sum(st.nodes(), whole, func(node int32) *vec.Resultant { return &sums[node] })
	forces := make([]vec.V, len(s.X))
	for node, sum := range sums {
		forces[node] = sum.Force
	}
	isThickness := func(node int32) bool { return s.Kinds[node] == structure.Thickness }
	for nodes, work := range st.System.Loaded(loading.Acting{Own: dead}) {
		var sum vec.Resultant
		work.SumLoads(whole, &sum)
		points := slices.DeleteFunc(slices.Clone(nodes), isThickness)
		for _, node := range points {
			forces[node] = forces[node].Plus(1/float64(len(points)), sum.Force)
		}
	}
	return forces
}

// ForeseeFree is the check of the free motions that Start makes, if its outcome is known before any step has run.
// It is not where loads or links may have turned with the shell.
func (st *Stage) ForeseeFree() error {
	following := func(l model.Load) bool { return loading.Follows(&l) }
	turning := func(l model.Link) bool { return l.Kind != model.Equal && l.Dofs != nil }
	turned := st.Plan.Tentative && (slices.ContainsFunc(st.Step.Loads, following) || slices.ContainsFunc(st.Run.Model.Links, turning))
	if turned || !st.loaded() {
		return nil
	}
	return st.inspectFree()
}

// inspectFree fails if the rates of the step's loads do work on a free motion, and else warns of those motions.
func (st *Stage) inspectFree() error {
	if len(st.free) == 0 {
		return nil
	}
	tolerance := roundedWork
	if st.Plan.Base != nil {
		tolerance = deformedWork
	}
	loads := st.loadsOnBodies(loading.Blend{Rate: 1})
	works := make([]float64, len(st.free))
	for i, f := range st.free {
		work, most := f.motion.Work(loads)
		if math.Abs(work) > tolerance*most {
			works[i] = work
		}
	}
	if err := st.failIfLoaded(works); err != nil {
		return err
	}
	if !st.Plan.Tentative {
		st.warnOfFreedom()
	}
	return nil
}

// warnOfFreedom warns of the free motions, in the first step that has them.
func (st *Stage) warnOfFreedom() {
	var motions []rigid.Motion
	for _, f := range st.free {
		if !f.motion.Idle() {
			motions = append(motions, f.motion)
		}
	}
	if len(motions) == 0 {
		return
	}
	seeksStability := func(s model.Step) bool { return s.LargeDisplacement() || s.Kind == model.Buckling }
	unexamined := ""
	if slices.ContainsFunc(motions, rigid.Motion.Turns) && slices.ContainsFunc(st.Run.Model.Steps[st.Plan.Index:], seeksStability) {
		unexamined = ", and whether the loads would topple it is not examined"
	}
	name := rigid.Describe(motions)
	st.Run.WarnOncef(name, "%s; no load acts that way, so it is kept from moving that way as a whole%s; support it, unless that is meant",
		name, unexamined)
}

// Releases reports whether the step lets go of supports of its base. Their forces fade, but keep their direction,
// so they balance on a free motion only at the start and the end.
func (st *Stage) Releases() bool { return st.releases }

// CheckFree fails if the row of a free motion exerts a force in a solution, which has some multipliers under a blend of the loads.
func (st *Stage) CheckFree(blend loading.Blend, multipliers []float64) error {
	if len(st.free) == 0 {
		return nil
	}
	loads := st.loadsOnBodies(blend)
	st.raiseSizes(loads, multipliers)
	own := multipliers[len(multipliers)-len(st.free):]
	works := make([]float64, len(st.free))
	for i, f := range st.free {
		work := -own[i] * f.motion.Through(&f.row, st.nodes())
		if _, most := f.motion.Work(loads); !(math.Abs(work) <= deformedWork*most) {
			works[i] = work
		}
	}
	return st.failIfLoaded(works)
}

// raiseSizes counts the reactions in the size of the loads on each body, and makes that no less than round-off.
func (st *Stage) raiseSizes(loads []vec.Resultant, multipliers []float64) {
	s, bodies := st.Scene.Structure, st.Scene.bodies
	for i, row := range st.System.Supports() {
		if !row.Rotation {
			loads[bodies.Of(row.Node)].Size += math.Abs(multipliers[i])
		}
	}
	strain := noStrain
	if heat, _ := st.Loads.Heat(); heat != nil {
		strain = noThermalStrain
	}
	for i := range s.Faces {
		f := &s.Faces[i]
		sum := &loads[bodies.Of(f.Nodes[0])]
		sum.Size = max(sum.Size, strain/deformedWork*s.Sections[f.Section].Modulus()*s.Sectors[f.Sectors[0]].H*s.Length)
	}
	bodies.ShareWithBare(loads)
}

// loadsOnBodies returns the resultant on each body of a blend of the step's loads.
func (st *Stage) loadsOnBodies(blend loading.Blend) []vec.Resultant {
	bodies := st.Scene.bodies
	sums := make([]vec.Resultant, bodies.Len())
	st.Loads.Sum(st.nodes(), blend, func(node int32) *vec.Resultant { return &sums[bodies.Of(node)] })
	for nodes, work := range st.System.Loaded(st.System.Loads) {
		work.SumLoads(blend, &sums[bodies.Of(nodes[0])])
	}
	return sums
}

// failIfLoaded names the motion that some works on the free motions would set off, if any is not zero.
func (st *Stage) failIfLoaded(works []float64) error {
	if !slices.ContainsFunc(works, func(work float64) bool { return work != 0 }) {
		return nil
	}
	nodes, y := st.nodes(), st.System.NewVector()
	for i, f := range st.free {
		for node, v := range f.motion.Velocities(nodes) {
			nodes.AddVectors(nodes.Of(y, node), node, v.Linear.Scale(works[i]), v.Angular.Scale(works[i]))
		}
	}
	return st.System.Mechanism(y)
}
