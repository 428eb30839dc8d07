package fem

import (
	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/procedure"
	"github.com/lamina/lamina/fem/internal/run"
	"github.com/lamina/lamina/fem/internal/stage"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// The least memory that was measured to be taken, in bytes.
const (
	setUpPerCorner   = 400 // by the structure, a stage and its matrix, for each node of each cell
	resultsPerSector = 700 // by the averages, a frame and the vectors of a solution
)

// prepare checks the whole model, so that no step fails on its input after others have run. It returns the first step's stage.
// loose is the failure that the first step with a load on a free motion will come to, if that can be foreseen.
func (a *analysis) prepare() (first *stage.Stage, loose, err error) {
	if err := a.buildPerfect(); err != nil {
		return nil, nil, err
	}
	suspect := make(chan diag.List, 1)
	go func() { suspect <- a.scene.Structure.Suspect() }()
	a.checkNodes()
	first, loose, err = a.inspectSteps()
	if err != nil {
		return nil, nil, err
	}
	for _, warning := range <-suspect {
		a.run.Warn(warning)
	}
	a.run.Step = 0
	return first, loose, a.run.Errs.Err()
}

// buildPerfect builds the scene of the model as it is given.
func (a *analysis) buildPerfect() error {
	m := a.run.Model
	if err := structure.Validate(m); err != nil {
		return err
	}
	corners := 0
	for i := range m.Mesh.Cells {
		if cell := &m.Mesh.Cells[i]; cell.Shape.Dimension() == 2 {
			corners += len(cell.Nodes)
		}
	}
	if err := a.run.Afford(setUpPerCorner*int64(corners), "setting up the model", run.SmallerModel); err != nil {
		return err
	}
	x := make([]vec.V, len(m.Mesh.Points))
	for node, p := range m.Mesh.Points {
		x[node] = vec.Of(p)
	}
	a.shapes.perfect = x
	return a.build(x)
}

// build makes the scene with the nodes at x.
func (a *analysis) build(x []vec.V) error {
	scene, err := a.builder.Build(x)
	if err != nil {
		return err
	}
	a.scene = scene
	a.output.Observers = observers(a.options)
	a.solver.Reserved = resultsPerSector * int64(len(scene.Structure.Sectors))
	return nil
}

// checkNodes counts the nodes in use, and refuses to watch any other.
func (a *analysis) checkNodes() {
	s, m, errs := a.scene.Structure, a.run.Model, &a.run.Errs
	a.summary.Elements = len(s.Faces)
	for _, kind := range s.Kinds[:len(m.Mesh.Points)] {
		if kind != structure.Unused {
			a.summary.Nodes++
		}
	}
	for _, p := range m.Probes {
		s.DemandUsed(errs, m.Origin, "the probe "+p.Name, p.Node)
	}
	for _, step := range m.Steps {
		if step.Kind == model.ArcLength && step.Stop.Dof != 0 {
			s.DemandUsed(errs, step.Origin, "the displacement that ends the step", step.Stop.Node)
		}
	}
}

// inspectSteps checks each step by itself, on the undeformed shell.
func (a *analysis) inspectSteps() (first *stage.Stage, loose, err error) {
	for a.run.Step = range a.run.Model.Steps {
		if _, known := procedure.For(a.step()); !known {
			return nil, nil, diag.List{diag.Errorf(a.step().Origin, "the solver has no procedure for a %v step; choose another kind", a.step().Kind)}
		}
		plan := a.plan()
		plan.Tentative = a.startsDeformed()
		st := stage.New(a.scene, plan)
		if err := st.Inspect(); err != nil {
			return nil, nil, err
		}
		if loose == nil && len(a.run.Errs) == 0 {
			loose = st.ForeseeFree()
		}
		if first == nil {
			first = st
			a.summary.Equations = st.System.Constraints.Equations()
		}
	}
	return first, loose, nil
}
