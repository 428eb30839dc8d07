// Package build makes meshes and models in code, for benchmarks and tests.
//
//	s := build.Square(mesh.Quad9, 4).Mesh(build.Rectangle(2, 1))
//	s.Isotropic(210e9, 0.3, 0.01)
//	s.Clamp(s.On(build.X, 0))
//	s.LineForce(s.On(build.X, 2), vec.V{Z: -100})
//	fem.Solve(ctx, s.Model, fem.Options{}, emit)
//
// Its callers are programs, not users, so a mistake panics.
package build

import (
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// Shell is a model under construction. Supports and loads go to its last step.
type Shell struct {
	*model.Model

	grain float64          // nodes closer than this are one
	bins  map[[3]int64]int // the node in each cube of that size
}

// New returns a shell with no faces and one empty static step.
func New() *Shell { return From(&mesh.Mesh{}) }

// From starts a shell from a finished mesh.
func From(m *mesh.Mesh) *Shell {
	return &Shell{Model: &model.Model{Mesh: m, Steps: []model.Step{{}}}, bins: map[[3]int64]int{}}
}

// Isotropic gives all faces one section, and returns its material.
func (s *Shell) Isotropic(young, poisson, thickness float64) *model.Material {
	material := &model.Material{Young: young, Poisson: poisson}
	s.Sections = []model.Section{{Cells: s.Faces(), Material: material, Thickness: thickness}}
	return material
}

// Laminate gives all faces one section of equal plies, at these angles from the bottom up.
func (s *Shell) Laminate(material *model.Material, thickness float64, angles ...float64) {
	section := model.Section{Cells: s.Faces()}
	for _, angle := range angles {
		section.Plies = append(section.Plies, model.Ply{Material: material, Thickness: thickness / float64(len(angles)), Angle: angle})
	}
	s.Sections = []model.Section{section}
}

// Using picks an element by name for every section.
func (s *Shell) Using(name string) *Shell { return s.UsingElement(model.Element{Name: name}) }

// UsingElement picks an element and its constants for every section.
func (s *Shell) UsingElement(element model.Element) *Shell {
	for i := range s.Sections {
		s.Sections[i].Element = element
	}
	return s
}

// Step returns the last step.
func (s *Shell) Step() *model.Step { return &s.Steps[len(s.Steps)-1] }

// Then appends a step with the last one's supports and no loads.
func (s *Shell) Then(kind model.Kind) *model.Step {
	s.Steps = append(s.Steps, model.Step{Kind: kind, Supports: slices.Clone(s.Step().Supports)})
	return s.Step()
}

// Nonlinear makes the last step nonlinear, with a frame after each of so many equal increments.
func (s *Shell) Nonlinear(increments int) *Shell {
	s.Step().Kind = model.Nonlinear
	s.Step().Increments = model.Increments{First: 1 / float64(increments), Fixed: true}
	return s
}

// Modes makes the last step a buckling or frequency step.
func (s *Shell) Modes(kind model.Kind, count int) *Shell {
	s.Step().Kind = kind
	s.Step().Modes = count
	return s
}

// Support adds a support.
func (s *Shell) Support(support model.Support) {
	s.Step().Supports = append(s.Step().Supports, support)
}

// Fix holds degrees of freedom at zero.
func (s *Shell) Fix(nodes []int, dofs ...model.Dof) {
	for _, dof := range dofs {
		s.Support(model.Support{Nodes: nodes, Dof: dof})
	}
}

// FixAlong holds the displacement along a direction (dof UX), or the rotation about it (dof RX).
func (s *Shell) FixAlong(nodes []int, dof model.Dof, direction vec.V) {
	s.Support(model.Support{Nodes: nodes, Dof: dof, Axes: &model.Axes{A: direction.Array()}})
}

// Pin holds all translations.
func (s *Shell) Pin(nodes []int) { s.Fix(nodes, model.UX, model.UY, model.UZ) }

// FixRotations holds all rotations.
func (s *Shell) FixRotations(nodes []int) { s.Fix(nodes, model.RX, model.RY, model.RZ) }

// Clamp holds all translations and rotations.
func (s *Shell) Clamp(nodes []int) {
	s.Pin(nodes)
	s.FixRotations(nodes)
}

// Mirror holds nodes as a plane of symmetry normal to an axis does.
func (s *Shell) Mirror(nodes []int, axis int) {
	s.Fix(nodes, model.UX+model.Dof(axis), model.RX+model.Dof((axis+1)%3), model.RX+model.Dof((axis+2)%3))
}

// Symmetry makes the coordinate plane normal to each axis a plane of symmetry.
func (s *Shell) Symmetry(axes ...int) {
	for _, axis := range axes {
		s.Mirror(s.On(axis, 0), axis)
	}
}

// Load adds a load.
func (s *Shell) Load(load model.Load) { s.Step().Loads = append(s.Step().Loads, load) }

// Force applies a force at each node.
func (s *Shell) Force(nodes []int, force vec.V) {
	s.Load(model.Load{Kind: model.Force, Nodes: nodes, Value: force.Array()})
}

// Moment applies a moment at each node.
func (s *Shell) Moment(nodes []int, moment vec.V) {
	s.Load(model.Load{Kind: model.Moment, Nodes: nodes, Value: moment.Array()})
}

// LineForce applies a force per length to the edges between the nodes.
func (s *Shell) LineForce(nodes []int, force vec.V) {
	s.Load(model.Load{Kind: model.LineForce, Edges: s.Edges(nodes), Value: force.Array()})
}

// LineMoment applies a moment per length to the edges between the nodes.
func (s *Shell) LineMoment(nodes []int, moment vec.V) {
	s.Load(model.Load{Kind: model.LineMoment, Edges: s.Edges(nodes), Value: moment.Array()})
}

// Pressure applies a pressure along +n to all faces.
func (s *Shell) Pressure(pressure float64) {
	s.Load(model.Load{Kind: model.Pressure, Cells: s.Faces(), Value: [3]float64{pressure}})
}

// Traction applies a force per area to all faces.
func (s *Shell) Traction(traction vec.V) {
	s.Load(model.Load{Kind: model.Traction, Cells: s.Faces(), Value: traction.Array()})
}

// Turn rotates the finished shell about the origin so that the global axes become the given rectangular ones.
// Directors, sections, supports and loads turn with it; links, equations and temperatures do not. Axis 1 of
// a section with no orientation stays what was X, so X must nowhere be normal to it.
func (s *Shell) Turn(to *model.Axes) *Shell {
	e := to.At([3]float64{})
	basis := []vec.V{vec.Of(e[0]), vec.Of(e[1]), vec.Of(e[2])}
	turn := func(a [3]float64) [3]float64 { return vec.Combine(a[:], basis).Array() }
	back := func(a [3]float64) [3]float64 {
		return [3]float64{basis[0].Dot(vec.Of(a)), basis[1].Dot(vec.Of(a)), basis[2].Dot(vec.Of(a))}
	}
	axes := func(a *model.Axes) *model.Axes {
		if a == nil {
			return to
		}
		return &model.Axes{A: turn(a.A), B: turn(a.B), Cylindrical: a.Cylindrical}
	}
	directors := s.Mesh.Field("director", mesh.OnNodes)
	for i, p := range s.Mesh.Points {
		s.Mesh.Points[i] = turn(p)
		if directors != nil {
			s.SetDirector(i, vec.Of(turn([3]float64(directors.Row(i)))))
		}
	}
	for i := range s.Sections {
		section := &s.Sections[i]
		orientation := model.Orientation{}
		if section.Orientation != nil {
			orientation = *section.Orientation
		}
		orientation.Axes = axes(orientation.Axes)
		section.Orientation = &orientation
		section.ThicknessAt = after(back, section.ThicknessAt)
	}
	for _, step := range s.Steps {
		for i := range step.Supports {
			support := &step.Supports[i]
			support.Axes = axes(support.Axes)
			support.ValueAt = after(back, support.ValueAt)
		}
		for i := range step.Loads {
			load := &step.Loads[i]
			load.ValueAt = after(back, load.ValueAt)
			if load.Kind != model.Pressure && load.Kind != model.EdgePressure && load.Kind != model.EdgeMoment {
				load.Axes = axes(load.Axes)
			}
		}
	}
	return s
}

// after composes a function of position with a map, and keeps nil.
func after[T any](first func([3]float64) [3]float64, f func([3]float64) T) func([3]float64) T {
	if f == nil {
		return nil
	}
	return func(p [3]float64) T { return f(first(p)) }
}
