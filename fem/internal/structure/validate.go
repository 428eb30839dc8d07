package structure

import (
	"cmp"
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// Validate checks that a model is well formed: its indices are in range and its numbers make sense. The error is a diag.List.
func Validate(m *model.Model) error {
	if m == nil || m.Mesh == nil {
		return diag.List{{Message: "the model has no mesh"}}
	}
	if err := m.Mesh.Validate(); err != nil {
		return diag.List{diag.Errorf(m.Origin, "%v", err)}
	}
	v := validator{Model: m, thin: map[int]bool{}}
	if len(m.Steps) == 0 {
		v.errs.Addf(m.Origin, "there is no step, so nothing to solve; add one, or solve a case file that names this mesh")
	}
	if m.PerfectPoints != nil {
		infinite := func(p [3]float64) bool { return !vec.Of(p).Finite() }
		v.demand(m.Origin, len(m.PerfectPoints) == len(m.Mesh.Points) && !slices.ContainsFunc(m.PerfectPoints, infinite),
			"the perfect points do not match the mesh; give a finite one for each of its points, or none")
	}
	for i := range m.Sections {
		s := &m.Sections[i]
		v.cells(s.Origin, s.Cells...)
		if s.ABD != nil && s.Thickness == 0 {
			for _, cell := range s.Cells {
				v.thin[cell] = true
			}
		}
	}
	for _, d := range m.Directors {
		v.nodes(d.Origin, d.Node, d.Fictitious)
		v.cells(d.Origin, d.Cells...)
	}
	for _, p := range m.Masses {
		v.nodes(p.Origin, p.Node)
		v.demand(p.Origin, vec.Finite(p.Mass) && vec.Finite(p.Inertia[:]...) && min(p.Mass, p.Inertia[0], p.Inertia[1], p.Inertia[2]) >= 0,
			"the point mass or its inertia is negative or not finite; correct it")
	}
	for _, p := range m.Probes {
		v.nodes(m.Origin, p.Node)
	}
	v.constraints()
	v.temperatures(m.InitialTemperatures)
	for i := range m.Steps {
		v.step(i, &m.Steps[i])
	}
	return v.errs.Err()
}

type validator struct {
	*model.Model
	errs diag.List
	thin map[int]bool // the cells whose section has a stiffness and no thickness
}

func (v *validator) demand(at diag.Position, ok bool, message string) bool {
	if !ok {
		v.errs.Addf(cmp.Or(at, v.Origin), "%s", message)
	}
	return ok
}

func within(n int, indices []int) bool {
	return len(indices) == 0 || slices.Min(indices) >= 0 && slices.Max(indices) < n
}

func (v *validator) nodes(at diag.Position, nodes ...int) {
	v.demand(at, within(len(v.Mesh.Points), nodes), "a node index is out of range")
}

func (v *validator) cells(at diag.Position, cells ...int) bool {
	return v.demand(at, within(len(v.Mesh.Cells), cells), "a cell index is out of range")
}

func (v *validator) dof(at diag.Position, dof, last model.Dof) {
	v.demand(at, dof >= model.UX && dof <= last, "there is no such degree of freedom here; choose from ux to "+last.String())
}

func (v *validator) axes(at diag.Position, x *model.Axes) {
	if x != nil {
		defined := vec.Of(x.A) != vec.Of(x.B) && (x.Cylindrical || x.At([3]float64{}) != [3][3]float64{})
		v.demand(at, vec.Of(x.A).Finite() && vec.Of(x.B).Finite() && defined,
			"the local axes are undefined; give two finite directions that are not parallel")
	}
}

func (v *validator) amplitude(at diag.Position, a model.Amplitude) {
	possible := a.Curve == model.Ramp || a.Curve == model.Hold || a.Curve == model.Fade
	if a.Curve.Tabulated() {
		possible = len(a.Times) > 0 && len(a.Times) == len(a.Values) && slices.IsSorted(a.Times) && vec.Finite(a.Times...) && vec.Finite(a.Values...)
	}
	v.demand(at, possible, "the amplitude is impossible; give a finite value for each of its times, in rising order")
}

func (v *validator) constraints() {
	for _, e := range v.Equations {
		v.demand(e.Origin, slices.ContainsFunc(e.Terms, func(t model.Term) bool { return t.Coefficient != 0 }), "the equation has no terms; give it some")
		for _, t := range e.Terms {
			v.nodes(e.Origin, t.Node)
			v.dof(e.Origin, t.Dof, model.RZ)
			v.axes(e.Origin, t.Axes)
			v.demand(e.Origin, vec.Finite(t.Coefficient), "a coefficient is not a finite number; correct it")
		}
	}
	for i := range v.Links {
		l := &v.Links[i]
		v.nodes(l.Origin, l.Reference)
		v.nodes(l.Origin, l.Nodes...)
		v.axes(l.Origin, l.Axes)
		for _, dof := range l.Dofs {
			v.dof(l.Origin, dof, model.RZ)
		}
		known := l.Kind == model.Rigid || l.Kind == model.Equal || l.Kind == model.Distributing
		v.demand(l.Origin, known && len(l.Nodes) > 0, "the link is of no known kind, or has no nodes; give it some")
		if l.Kind == model.Distributing && len(l.Nodes) > 0 && l.Weights != nil {
			v.demand(l.Origin, len(l.Weights) == len(l.Nodes) && vec.Finite(Shares(l)...),
				"the coupling needs a weight for each node, with a sum that is not zero")
		}
	}
	for _, t := range v.Ties {
		v.nodes(t.Origin, t.Nodes...)
		v.cells(t.Origin, t.Cells...)
		v.demand(t.Origin, vec.Finite(t.Tolerance) && t.Tolerance >= 0, "the tie's tolerance is negative or not finite; correct it")
	}
}

func (v *validator) temperatures(temperatures []model.Temperature) {
	for _, t := range temperatures {
		v.nodes(t.Origin, t.Nodes...)
		v.amplitude(t.Origin, t.Amplitude)
	}
}

// Places returns on how many nodes, edges or cells a load acts.
func Places(l *model.Load) int {
	switch {
	case l.Kind == model.Gravity:
		return len(l.Cells) + len(l.Nodes)
	case l.Kind.Dimension() == 0:
		return len(l.Nodes)
	case l.Kind.Dimension() == 1:
		return len(l.Edges)
	}
	return len(l.Cells)
}

func (v *validator) load(l *model.Load) {
	v.demand(l.Origin, l.Kind.Dimension() >= 0, "the load is of no known kind")
	v.demand(l.Origin, l.On == model.NodeSurface || l.Kind == model.Pressure && (l.On == model.BottomFace || l.On == model.TopFace),
		"only a pressure can act on a face of the wall, which is its bottom or its top")
	v.demand(l.Origin, Places(l) > 0 || len(l.Nodes)+len(l.Edges)+len(l.Cells) == 0,
		"the load is on places of another kind than its own, so it would be lost; give a force or moment Nodes, a line load Edges, and others Cells")
	v.nodes(l.Origin, l.Nodes...)
	v.cells(l.Origin, l.Cells...)
	v.axes(l.Origin, l.Axes)
	v.amplitude(l.Origin, l.Amplitude)
	if l.Kind == model.BodyForce {
		v.demand(l.Origin, !slices.ContainsFunc(l.Cells, func(cell int) bool { return v.thin[cell] }),
			"a body force needs a thickness, and a section given by its ABD matrix has none; give the section one, or use a traction")
	}
	for _, e := range l.Edges {
		if v.cells(l.Origin, e.Cell) {
			v.demand(l.Origin, e.Side >= 0 && e.Side < len(v.Mesh.Cells[e.Cell].Shape.Edges()), "the load is on an edge that its element does not have")
		}
	}
}

func (v *validator) print(at diag.Position, p model.Print) {
	v.nodes(at, p.Nodes...)
	v.cells(at, p.Cells...)
	for rotNode, reference := range p.RotNodes {
		v.nodes(at, rotNode, reference)
	}
	v.demand(at, p.Axes == nil || len(p.Axes) == len(p.Nodes), "a print's axes do not match its nodes; give some for each, or none")
}

func (v *validator) step(index int, s *model.Step) {
	in := s.Increments
	numbers := []float64{s.Period, in.First, in.Min, in.Max, float64(in.Limit), float64(s.Modes), s.MinFrequency, s.MaxFrequency}
	v.demand(s.Origin, slices.Contains(model.Kinds(), s.Kind), "the step is of no known kind")
	v.demand(s.Origin, vec.Finite(numbers...) && slices.Min(numbers) >= 0 && vec.Finite(s.Stop.LoadFactor, s.Stop.Value),
		"a time, increment, count or frequency of the step is negative or not finite; correct it")
	v.demand(s.Origin, s.MaxFrequency == 0 || s.MaxFrequency > s.MinFrequency, "the highest frequency is not above the lowest; correct them")
	v.demand(s.Origin, vec.Finite(s.TimePoints...) && slices.IsSorted(s.TimePoints), "the step's time points are not finite and rising; correct them")
	if s.Stop.Dof != 0 {
		v.nodes(s.Origin, s.Stop.Node)
		v.dof(s.Origin, s.Stop.Dof, model.RZ)
		v.axes(s.Origin, s.Stop.Axes)
	}
	for i := range s.Supports {
		support := &s.Supports[i]
		v.nodes(support.Origin, support.Nodes...)
		v.dof(support.Origin, support.Dof, model.StretchGradient)
		v.axes(support.Origin, support.Axes)
		v.amplitude(support.Origin, support.Amplitude)
	}
	for i := range s.Loads {
		v.load(&s.Loads[i])
	}
	v.temperatures(s.Temperatures)
	for _, p := range s.Output.Prints {
		v.print(s.Origin, p)
	}
	for _, i := range s.Imperfections {
		v.demand(i.Origin, i.Step >= 0 && i.Step < index && vec.Finite(i.Scale), "the imperfection must come from an earlier step, with a finite scale")
	}
}
