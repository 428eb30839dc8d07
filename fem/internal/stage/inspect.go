package stage

import (
	"slices"

	"github.com/lamina/lamina/fem/internal/element"
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// Inspect checks a step by itself, before any has been solved. What is wrong with it goes in the run's list.
func (st *Stage) Inspect() error {
	st.inspectElements()
	moved := st.inspectSupports()
	if !st.loaded() {
		return nil
	}
	return st.inspectLoads(moved || len(st.Step.Temperatures) > 0)
}

// loaded reports whether the step's procedure applies its loads.
func (st *Stage) loaded() bool { return st.Step.Kind != model.Frequency }

// inspectElements refuses what the elements and their materials cannot do.
func (st *Stage) inspectElements() {
	s, step := st.Scene.Structure, st.Step
	errs := &st.Run.Errs
	stressed := st.Plan.Finite || st.Plan.Needs.Geometric || step.Continues() && st.Plan.Index > 0
	if s.Linear != "" && stressed {
		errs.Addf(step.Origin, "the element %s is linear only, so it cannot do this %v step; use the default element", s.Linear, step.Kind)
	}
	if st.Plan.Needs.Mass && !slices.ContainsFunc(st.Scene.blocks, element.Block.HasMass) {
		errs.Addf(step.Origin, "a %v step needs mass; give the materials a density", step.Kind)
	}
	weighs := func(cell int) bool { // a cell that is no face has had its error
		return s.FaceOf[cell] < 0 || s.Sections[s.Faces[s.FaceOf[cell]].Section].HasMass()
	}
	for _, load := range step.Loads {
		if load.Kind == model.Gravity && len(load.Cells) > 0 && !slices.ContainsFunc(load.Cells, weighs) {
			errs.Addf(load.Origin, "gravity acts on faces without mass; give their material a density")
		}
	}
	if len(step.Temperatures) > 0 && !slices.ContainsFunc(s.Sections, (*material.Section).Expands) {
		st.Run.Warnf("its temperatures do nothing, since no material has an expansion; give them one")
	}
}

// inspectSupports refuses constraints that disagree, and reports whether any support may move the structure or hold it displaced.
func (st *Stage) inspectSupports() (moved bool) {
	for i, held := range st.Set.Held {
		end := held.Value * held.Amplitude.At(st.Period, st.Period)
		st.Set.Rows[i].Rate = end
		if held.Amplitude.Curve == model.Hold {
			moved = moved || st.Plan.Index > 0 && st.Step.General() && i < st.Set.Own()
		} else {
			moved = moved || end != 0
		}
	}
	st.System.Eliminate()
	return moved
}

// inspectLoads refuses loads that cannot be computed with, and tells of a step in which nothing acts.
// driven says that something other than a load does.
func (st *Stage) inspectLoads(driven bool) error {
	st.Loads.Proportional(st.Period, 0, 1)
	total, err := st.LoadRate()
	if err != nil {
		return err
	}
	step := st.Step
	idle := total.Size == 0 && !driven
	switch {
	case !total.Force.Finite() || !vec.Finite(total.Size):
		st.Run.Errs.Addf(step.Origin, "a load of this step is not a finite number everywhere, or too large to compute with; "+
			"correct its value or formula")
	case idle && step.Kind == model.Buckling:
		st.Run.Errs.Addf(step.Origin, "the buckling step has no load of its own to find a factor on; give it one")
	case idle && (len(step.Loads) == 0 && st.Plan.Index == 0 || !step.Incremental()):
		st.Run.Warnf("its loads sum to nothing, and it has no prescribed motion or temperature, so the result is zero")
	case slices.ContainsFunc(step.Loads, func(l model.Load) bool { return structure.Places(&l) == 0 }):
		st.Run.Warnf("a load names no node, edge or face, so it does nothing; give it a place, or remove it")
	}
	return nil
}
