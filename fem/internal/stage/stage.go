// Package stage sets up a step for its procedure: it lays out the loads and constraints in the state that the step starts
// from, and sets them to any time in it (theory.md, "Hand-over and onset").
package stage

import (
	"slices"

	"github.com/lamina/lamina/fem/internal/constraint"
	"github.com/lamina/lamina/fem/internal/joint"
	"github.com/lamina/lamina/fem/internal/loading"
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/run"
	"github.com/lamina/lamina/fem/internal/system"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// Stage is one step being solved.
type Stage struct {
	Run    *run.Run
	Scene  *Scene
	Step   *model.Step
	Plan   Plan
	System *system.System
	Loads  *loading.Loading // the step's own
	Set    *joint.Set       // its degrees of freedom and constraints

	Period  float64
	End     float64 // the time whose loads it leaves acting
	Outcome Outcome // set by the procedure of a general step

	situation joint.Situation
	free      []freeMotion   // each has a row, at the end of the set's
	inherited []float64      // the forces of earlier constraints, until Constrain has shared them out
	releases  bool           // it lets go of supports of its base, whose forces fade
	loadRate  *vec.Resultant // nil until it is asked for
}

// Plan says which step a stage solves, how, and from where.
type Plan struct {
	Index  int // among the model's steps
	Needs  system.Needs
	Finite bool    // it follows large displacements
	Base   *Stage  // whose shape and stress it takes over, or nil for the undeformed shell
	From   Outcome // from which its supports and temperatures ramp, and at which they hold

	// Tentative says that the step is only being checked, on the undeformed shell in place of its base.
	Tentative bool
	// Replay says that it is solved again, unreported, and with all that acts at its End rising in proportion.
	Replay bool
}

// Outcome is where a general step has left the nodes. Its zero value is the start of the analysis.
type Outcome struct {
	nodes    *motion.State
	heat     []material.Heat
	Unstable bool
}

// New lays out a step's loads and constraints in the state that a plan starts from. What is wrong with them goes in the run's list.
func New(scene *Scene, plan Plan) *Stage {
	r := scene.run
	step := &r.Model.Steps[plan.Index]
	st := &Stage{Run: r, Scene: scene, Step: step, Plan: plan, Period: step.Duration(), End: step.Duration()}
	st.Loads = loading.New(scene.Structure, step, plan.From.heat, &r.Errs)
	st.System = system.New(scene.solver, scene.Structure, scene.blocks, plan.Needs)
	st.System.Loads.Own = st.Loads

	base, nodes := plan.Base, st.nodes()
	if base != nil {
		nodes.Copy(base.nodes())
	}
	if base != nil && !plan.Finite {
		st.System.Loads.Earlier = base.Loads
	}
	st.situation = st.situate()
	if base != nil && base.Plan.Finite {
		scene.Joints.CatchUp(step, st.situation, base.Set)
	}
	set := scene.Joints.Step(step, st.situation)
	nodes.Layout = &set.Layout
	if base != nil && plan.Finite {
		set.Rewind(nodes)
		st.Plan.From.nodes = &motion.State{}
		st.Plan.From.nodes.Copy(nodes)
	}
	st.use(set)
	return st
}

// Again returns the stage that takes a scene, undeformed, to what this one has left acting.
func (st *Stage) Again(scene *Scene, finite bool) *Stage {
	again := New(scene, Plan{Index: st.Plan.Index, Finite: finite, From: st.Plan.From, Replay: true})
	again.End = st.End
	return again
}

func (st *Stage) nodes() *motion.State { return &st.System.State.Nodes }

// situate returns what the joints need to know of the stage, whose state it goes on following.
func (st *Stage) situate() joint.Situation {
	plan := &st.Plan
	at := joint.Situation{
		State:        st.nodes(),
		Perturbation: !st.Step.General(),
		Findings:     st.findings(),
		Turning:      plan.Finite || plan.Base != nil || plan.Tentative || plan.Needs.Geometric,
	}
	loads := st.Loads.Nodal
	if preload := st.System.Loads.Earlier; preload != nil {
		loads = slices.Concat(loads, preload.Nodal)
	}
	for _, load := range loads {
		if load.Moment || load.Follower && at.Turning {
			at.Spins = append(at.Spins, constraint.Linear{Node: load.Node, Rotation: true, Along: load.Value})
		}
	}
	for _, block := range st.System.Blocks() {
		for i := range block.Len() {
			if !block.Spins(i) {
				continue
			}
			for _, node := range block.Nodes(i) {
				at.Spins = append(at.Spins, constraint.Linear{Node: node, Rotation: true})
			}
		}
	}
	return at
}

// findings says what to do with a support that would act about the shell's normal.
func (st *Stage) findings() joint.Findings {
	const little = 0.05 // radians: a node that has turned no further has its supports judged as before
	turned := func(turn vec.V) bool { return turn.Norm() > little }
	switch base := st.Plan.Base; {
	case st.Plan.Tentative:
		return joint.Silence
	case base != nil && base.Plan.Finite && slices.ContainsFunc(base.nodes().Turn, turned):
		return joint.Warn
	}
	return joint.Refuse
}

// use makes a set, with a row for each motion that it leaves free, the stage's constraints.
func (st *Stage) use(set *joint.Set) {
	st.findFree(set)
	for _, f := range st.free {
		set.Rows = append(set.Rows, f.row)
	}
	st.Set = set
	st.System.SetRows(&set.Layout, set.Rows, len(set.Held))
}

// LoadRate returns the resultant of the rates of the step's loads. They must not have changed since it was first asked for.
func (st *Stage) LoadRate() (vec.Resultant, error) {
	if st.loadRate == nil {
		sum, err := st.System.SumLoads(loading.Blend{Rate: 1})
		if err != nil {
			return sum, err
		}
		st.loadRate = &sum
	}
	return *st.loadRate, nil
}
