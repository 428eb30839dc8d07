package fem_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// spoilt returns a sound, loaded strip after a change.
func spoilt(change func(s *build.Shell)) *build.Shell {
	s := strip(mesh.Quad4, 4)
	s.Pressure(1e-3)
	change(s)
	return s
}

func TestWrongModelsAreRefused(t *testing.T) {
	line := func(n int) diag.Position { return diag.Position{File: "a.inp", Line: n} }
	for want, change := range map[string]func(s *build.Shell){
		"has no section":          func(s *build.Shell) { s.Sections[0].Cells = s.Sections[0].Cells[1:] },
		"already has a section":   func(s *build.Shell) { s.Sections = append(s.Sections, s.Sections[0]) },
		"impossible Poisson":      func(s *build.Shell) { s.Sections[0].Material.Poisson = 0.6 },
		"Young's modulus":         func(s *build.Shell) { s.Sections[0].Material.Young = math.NaN() },
		"the thickness at node":   func(s *build.Shell) { s.Sections[0].ThicknessAt = func(p [3]float64) float64 { return 5 - p[0] } },
		"element 1, at (0, 0, 0)": func(s *build.Shell) { n := s.Mesh.Cells[0].Nodes; n[2], n[3] = n[3], n[2] },
		"is concave":              func(s *build.Shell) { s.Mesh.Points[s.Mesh.Cells[0].Nodes[2]] = [3]float64{1, 0.22, 0} },
		"almost in its surface":   func(s *build.Shell) { s.Directors = []model.Director{{Node: 0, Vector: [3]float64{1, 0, 0}}} },
		"node 2 has no nodal thickness": func(s *build.Shell) {
			values := slices.Repeat([]float64{0.1}, len(s.Mesh.Points))
			values[1] = math.NaN()
			s.Sections[0].NodalThickness = true
			s.Mesh.Fields = append(s.Mesh.Fields, mesh.Field{Name: "thickness", Width: 1, Values: values})
		},
		"did you mean \"zhong\"": func(s *build.Shell) { s.Using("zong") },
		"is for tri10":           func(s *build.Shell) { s.Using("sze-5") },
		"is linear only":         func(s *build.Shell) { s.Using("zhong").Nonlinear(1) },
		"not a finite number":    func(s *build.Shell) { s.Pressure(math.Inf(1)) },
		"would be lost":          func(s *build.Shell) { s.Force([]int{s.AddNode(vec.V{Z: 1})}, vec.V{X: 1}) },
		"out of range":           func(s *build.Shell) { s.Fix([]int{1000}, model.UX) },
		"needs mass":             func(s *build.Shell) { s.Modes(model.Frequency, 1).Sections[0].Material.Density = 0 },
		"no load of its own":     func(s *build.Shell) { s.Then(model.Buckling) },
		"about the shell's normal": func(s *build.Shell) {
			s.Support(model.Support{Nodes: s.On(build.X, 10), Dof: model.RZ, Value: 0.1})
		},
		"a.inp:9: the link at node 14 conflicts with the support of uz at node 14 (a.inp:8)": func(s *build.Shell) {
			s.Support(model.Support{Nodes: []int{13}, Dof: model.UZ, Value: 1, Origin: line(8)})
			s.Links = []model.Link{{Kind: model.Equal, Reference: 0, Nodes: []int{13}, Origin: line(9)}}
		},
	} {
		m := spoilt(change).Model
		_, checked := fem.Check(t.Context(), m, fem.Options{})
		r, err := try(t, m, fem.Options{})
		if !errors.As(err, new(diag.List)) || !strings.Contains(err.Error(), want) || checked == nil || len(r.frames) > 0 {
			t.Errorf("want %q before any frame; Solve gave %v, and Check %v", want, err, checked)
		}
	}
}

func TestMechanismsAreNamed(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		for _, thickness := range []float64{0.1, 1e-3} {
			for want, hold := range map[string]func(s *build.Shell){
				"mainly in uz": func(s *build.Shell) { s.Pin(s.On(build.X, 0)) },
				"mainly in uy": func(s *build.Shell) { s.Clamp(s.At(vec.V{})) },
				"mainly in ux": func(s *build.Shell) { s.Fix(s.On(build.X, 0, 10), model.UY, model.UZ) },
				"is free to":   func(*build.Shell) {},
			} {
				for _, kind := range []model.Kind{model.Static, model.Nonlinear} {
					s := strip(shape, 7)
					s.Sections[0].Thickness = thickness
					s.Step().Supports = nil
					s.Step().Kind = kind
					s.Traction(vec.V{X: 1e-9, Y: 1e-9, Z: 1e-9})
					hold(s)
					_, checked := fem.Check(t.Context(), s.Model, fem.Options{})
					r, err := try(t, s.Model, fem.Options{})
					if !errors.As(err, new(*fem.Failure)) || !strings.Contains(err.Error(), want) || len(r.frames) > 0 {
						t.Errorf("want a mechanism with %q, got %v", want, err)
					}
					if !errors.As(checked, new(*fem.Failure)) || !strings.Contains(checked.Error(), want) {
						t.Errorf("want a mechanism with %q, and Check gave %v", want, checked)
					}
				}
			}
		}
	})
}

// Half a tube is clamped at one node, and pinned at another on that node's normal. Whether the spin about the normal is
// free, or held only through the director's error, the run says so.
func TestOneNodeHoldsNoSpin(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		for _, lean := range []float64{0, 1e-5, 1e-3} {
			s := build.Square(shape, 4).Mesh(build.Cylinder(1, 1, 180*build.Degree))
			s.Isotropic(1e6, 0.3, 0.01)
			s.Pressure(1e-3)
			top, bottom := s.At(vec.V{X: 0.5, Z: 1}), s.At(vec.V{X: 0.5, Z: -1})
			s.SetDirector(top[0], vec.V{X: lean, Z: 1})
			s.Clamp(top)
			s.Pin(bottom)
			r, err := try(t, s.Model, fem.Options{})
			warned := r.warned("cannot stop a shell spinning") || r.warned("free to turn about z")
			if err == nil && !warned || err != nil && !strings.Contains(err.Error(), "free to move") {
				t.Errorf("lean %g: got %v and warnings %q", lean, err, r.Warnings)
			}
		}
	})
}

func TestSuspectModelsGetAWarning(t *testing.T) {
	if r := solve(t, spoilt(func(*build.Shell) {})); len(r.Warnings) > 0 {
		t.Error(r.Warnings)
	}
	for want, change := range map[string]func(s *build.Shell){
		"normals disagree": func(s *build.Shell) { n := s.Mesh.Cells[0].Nodes; n[1], n[3] = n[3], n[1] },
		"coincide": func(s *build.Shell) {
			n := s.Mesh.Cells[0].Nodes
			s.Mesh.Fields = nil
			n[1] = s.AddNode(s.Point(n[1]))
		},
		"have the same nodes": func(s *build.Shell) {
			twin := s.Mesh.Cells[0]
			twin.ID = 99
			s.Sections[0].Cells = append(s.Sections[0].Cells, len(s.Mesh.Cells))
			s.Mesh.Cells = append(s.Mesh.Cells, twin)
		},
		"sum to nothing": func(s *build.Shell) { s.Pressure(-1e-3) },
		"rz is ignored":  func(s *build.Shell) { s.Fix(s.All(), model.RZ) },
		"do nothing":     func(s *build.Shell) { s.Step().Temperatures = []model.Temperature{{Nodes: s.All(), Value: 1}} },
		"fibres jump": func(s *build.Shell) {
			*s = *build.Square(mesh.Quad9, 2).Mesh(build.Sphere(1, 0.2, 0.2)) // global X is normal at its first corner
			s.Laminate(&model.Material{Lamina: &model.Lamina{E1: 10, E2: 1, G12: 1, G13: 1, G23: 1}}, 0.01, 0)
			s.Clamp(s.All())
		},
	} {
		if r := solve(t, spoilt(change)); !r.warned(want) {
			t.Errorf("want %q, got %q", want, r.Warnings)
		}
	}
}

// With its width held, St Venant-Kirchhoff material has no thickness left at a stretch of 1/√ν = 1.581.
func TestVanishingThicknessEndsTheStep(t *testing.T) {
	s := build.Square(mesh.Quad4, 1).Mesh(build.Rectangle(1, 1))
	s.Isotropic(1, 0.4, 0.1)
	s.Fix(s.All(), model.UY, model.UZ, model.RX, model.RY)
	s.Nonlinear(10).Support(model.Support{Nodes: s.All(), Dof: model.UX, ValueAt: func(p [3]float64) float64 { return p[0] }})
	r, err := try(t, s.Model, fem.Options{})
	if !errors.As(err, new(*fem.Failure)) || !strings.Contains(err.Error(), "falls to zero beyond a load factor of 0.581") || len(r.frames) != 5 {
		t.Errorf("%d frames, then %v", len(r.frames), err)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	summary, err := fem.Solve(ctx, spoilt(func(s *build.Shell) { s.Nonlinear(5) }).Model, fem.Options{}, func(*model.Frame) error {
		cancel()
		return nil
	})
	if !errors.Is(err, context.Canceled) || len(summary.Steps[0].Increments) != 1 {
		t.Error(summary.Steps, err)
	}
}

// Only a program can give a load no place or the wrong one, or a print a node that is not there.
func TestMisplacedLoadsAndPrintsAreNamed(t *testing.T) {
	up := [3]float64{0, 0, 1}
	for want, spoil := range map[string]func(s *build.Shell){
		"names no node, edge or face": func(s *build.Shell) { s.Load(model.Load{Kind: model.Gravity, Value: up}) },
		"places of another kind":      func(s *build.Shell) { s.Load(model.Load{Kind: model.Force, Cells: s.Faces(), Value: up}) },
		"node index is out of range":  func(s *build.Shell) { s.Step().Output.Prints = []model.Print{{Nodes: []int{999}}} },
		"axes do not match its nodes": func(s *build.Shell) { s.Step().Output.Prints = []model.Print{{Nodes: []int{0}, Axes: []*model.Axes{}}} },
	} {
		s := strip(mesh.Quad4, 2)
		s.Pressure(1e-3)
		spoil(s)
		r, err := try(t, s.Model, fem.Options{})
		if !r.warned(want) && (err == nil || !strings.Contains(err.Error(), want)) {
			t.Errorf("%s: the error is %v, and the warnings are %q", want, err, r.Warnings)
		}
	}
}
