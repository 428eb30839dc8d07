package fem

import (
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/joint"
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/rigid"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/internal/tie"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// prepare checks the whole model, so that no step fails on its input after others have run. It returns the first step's stage.
func (a *analysis) prepare() (*stage, error) {
	if err := structure.Validate(a.model); err != nil {
		return nil, err
	}
	if err := a.affordModel(); err != nil {
		return nil, err
	}
	x := make([]vec.V, len(a.model.Mesh.Points))
	for node, p := range a.model.Mesh.Points {
		x[node] = vec.Of(p)
	}
	if err := a.build(x); err != nil {
		return nil, err
	}
	a.perfect = x
	suspect := make(chan diag.List, 1)
	go func() { suspect <- a.s.Suspect() }()
	a.checkNodes()

	var first *stage
	for a.step = range a.model.Steps {
		st := a.newStage(a.step, origin{finite: nonlinear(&a.model.Steps[a.step]), tentative: a.startsDeformed(a.step)})
		if err := st.inspect(); err != nil {
			return nil, err
		}
		if a.step == 0 {
			first, a.summary.Equations = st, st.constraints.Equations()
		}
	}
	for _, warning := range <-suspect {
		a.warn(warning)
	}
	a.step = 0
	return first, a.errs.Err()
}

// build makes the structure and its joints, with the nodes at x.
func (a *analysis) build(x []vec.V) (err error) {
	options := structure.Options{Family: a.options.Element, Threads: a.options.Threads, Warn: a.warn}
	a.s, err = structure.New(a.ctx, a.model, x, options)
	if err == nil && tie.Adjust(a.s, x) {
		a.s, err = structure.New(a.ctx, a.model, x, options)
	}
	if err != nil {
		return err
	}
	ties := tie.New(a.s, &a.errs, a.warn)
	if ties.Divides {
		options.Tied = ties.Lines
		if a.s, err = structure.New(a.ctx, a.model, x, options); err != nil {
			return err
		}
	}
	a.joints, a.bodies, a.recovery = joint.New(a.s, ties, &a.errs, a.warn), rigid.NewBodies(a.s), nil
	return nil
}

// checkNodes counts the nodes in use, and refuses probes and masses on others.
func (a *analysis) checkNodes() {
	a.summary.Elements = len(a.s.Faces)
	for _, kind := range a.s.Kinds[:len(a.model.Mesh.Points)] {
		if kind != structure.Unused {
			a.summary.Nodes++
		}
	}
	demand := func(node int, at diag.Position, what string) {
		if a.s.Kinds[node] == structure.Unused {
			a.errs.Addf(at, "%s is at %s, which belongs to no element or constraint; put it on a node of the shell", what, a.s.NodeName(int32(node)))
		}
	}
	for _, p := range a.model.Probes {
		demand(p.Node, a.model.Origin, "the probe "+p.Name)
	}
	for _, m := range a.model.Masses {
		demand(m.Node, m.Origin, "the point mass")
	}
	for _, s := range a.model.Steps {
		if s.Kind == model.ArcLength && s.Stop.Dof != 0 {
			demand(s.Stop.Node, s.Origin, "the displacement that ends the step")
		}
	}
}

// inspect checks a step by itself.
func (st *stage) inspect() error {
	step := st.step
	if st.s.Linear != "" && (nonlinear(step) || step.Kind == model.Buckling || step.Preloaded && !step.General() && st.index > 0) {
		st.errs.Addf(step.Origin, "the element %s is linear only, so it cannot do this %v step; use the default element", st.s.Linear, step.Kind)
	}
	massive := func(section *material.Section) bool { return section.Inertia(1)[0] > 0 }
	if step.Kind == model.Frequency && len(st.model.Masses) == 0 && !slices.ContainsFunc(st.s.Sections, massive) {
		st.errs.Addf(step.Origin, "a frequency step needs mass; give the materials a density")
	}
	for _, load := range step.Loads {
		if load.Kind == model.Gravity && len(load.Cells) > 0 && !slices.ContainsFunc(load.Cells, func(cell int) bool {
			return st.s.FaceOf[cell] < 0 || massive(st.s.Sections[st.s.Faces[st.s.FaceOf[cell]].Section])
		}) {
			st.errs.Addf(load.Origin, "gravity acts on faces without mass; give their material a density")
		}
	}

	if len(step.Temperatures) > 0 && !slices.ContainsFunc(st.s.Sections, (*material.Section).Expands) {
		st.warnf("its temperatures do nothing, since no material has an expansion; give them one")
	}

	moved := false
	for i, held := range st.set.Held {
		st.set.Rows[i].Rate = held.Value * held.Amplitude.At(st.period, st.period)
		holds := held.Amplitude.Curve == model.Hold
		moved = moved || st.set.Rows[i].Rate != 0 && !holds || holds && st.index > 0 && step.General() && i < st.set.Own()
	}
	st.refuse(st.constraints.Start())
	if step.Kind == model.Frequency {
		return nil
	}

	st.loads.Proportional(st.period, 0, 1)
	total, err := st.sumLoads(0, 1)
	st.applied, st.loadSize = total.Force, total.Size
	driven := moved || len(step.Temperatures) > 0
	switch {
	case err != nil:
		return err
	case !total.Force.Finite() || !vec.Finite(total.Size):
		st.errs.Addf(step.Origin, "a load of this step is not a finite number everywhere, or too large to compute with; correct its value or formula")
	case total.Size == 0 && !driven && step.Kind == model.Buckling:
		st.errs.Addf(step.Origin, "the buckling step has no load of its own to find a factor on; give it one")
	case total.Size == 0 && !driven && (len(step.Loads) == 0 && st.index == 0 || !nonlinear(step)):
		st.warnf("its loads sum to nothing, and it has no prescribed motion or temperature, so the result is zero")
	}
	if st.loose == nil && st.foreseeable() && len(st.errs) == 0 {
		st.loose = st.inspectFree()
	}
	return nil
}
