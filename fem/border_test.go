package fem_test

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/internal/constraint"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
	"gonum.org/v1/gonum/floats"
)

// narrowUpTo makes the rows with more nodes wide, until the test ends. The test must not be parallel.
func narrowUpTo(tb testing.TB, nodes int) {
	usual := constraint.Narrow
	constraint.Narrow = nodes
	tb.Cleanup(func() { constraint.Narrow = usual })
}

// slab is an unevenly meshed and unsupported strip 10 × 2 × 0.1 along x.
func slab(u, v int) *build.Shell {
	s := build.Grid{Shape: mesh.Quad4, U: u, V: v, Shake: 0.2}.Mesh(build.Rectangle(10, 2))
	s.Isotropic(1.2e6, 0.3, 0.1).Density = 1
	return s
}

// between returns the nodes of the faces from one x to another.
func between(s *build.Shell, from, to float64) (nodes []int) {
	for _, c := range s.Mesh.Cells {
		nodes = append(nodes, c.Nodes...)
	}
	slices.Sort(nodes)
	return slices.DeleteFunc(slices.Compact(nodes), func(node int) bool { return s.Point(node).X < from || s.Point(node).X > to })
}

// spider couples some nodes to a new reference node.
func spider(s *build.Shell, nodes []int, at vec.V) []int {
	reference := s.AddNode(at)
	s.Links = append(s.Links, model.Link{Kind: model.Distributing, Nodes: nodes, Reference: reference})
	return []int{reference}
}

// sumOf returns the terms of an equation that sums a degree of freedom over some nodes.
func sumOf(nodes []int, dof model.Dof, coefficient float64) (terms []model.Term) {
	for _, node := range nodes {
		terms = append(terms, model.Term{Node: node, Dof: dof, Coefficient: coefficient})
	}
	return terms
}

var (
	nearRoot = vec.V{X: 0.5, Y: 0.8, Z: 0.3}
	nearTip  = vec.V{X: 10.5, Y: 1.1, Z: 0.2}
)

// wideModels each support a slab, and return the nodes to load.
var wideModels = map[string]func(s *build.Shell) []int{
	"loaded reference": func(s *build.Shell) []int {
		s.Clamp(s.On(build.X, 0))
		return spider(s, between(s, 7, 10), nearTip)
	},
	"only support": func(s *build.Shell) []int {
		s.Clamp(spider(s, between(s, 0, 3), nearRoot))
		return s.At(vec.V{X: 10})
	},
	"prescribed reference": func(s *build.Shell) []int {
		root := spider(s, between(s, 0, 3), nearRoot)
		s.Fix(root, model.UX, model.UY, model.RX, model.RZ)
		s.Support(model.Support{Nodes: root, Dof: model.UZ, Value: 0.02})
		s.Support(model.Support{Nodes: root, Dof: model.RY, Value: 0.05})
		return s.At(vec.V{X: 10})
	},
	"same nodes twice": func(s *build.Shell) []int {
		s.Clamp(s.On(build.X, 0))
		s.Fix(spider(s, between(s, 7, 10), nearTip), model.UY)
		return spider(s, between(s, 7, 10), nearTip.Scale(0.9))
	},
	"overlapping couplings": func(s *build.Shell) []int {
		s.Clamp(spider(s, between(s, 0, 5), nearRoot))
		s.Fix(spider(s, between(s, 0, 10), nearTip), model.UZ, model.RX)
		return spider(s, between(s, 3, 10), nearTip)
	},
	"second part hangs by a bolt": func(s *build.Shell) []int {
		s.Clamp(s.On(build.X, 0))
		bolt := spider(s, between(s, 7, 10), nearTip)
		first := len(s.Mesh.Points)
		for x := 11.0; x < 14; x++ {
			s.FaceAt(mesh.Quad4, []vec.V{{X: x}, {X: x + 1}, {X: x + 1, Y: 1, Z: 1}, {X: x, Y: 1, Z: 1}}, nil)
		}
		s.Sections[0].Cells = s.Faces()
		s.Links = append(s.Links, model.Link{Kind: model.Distributing, Nodes: between(s, 11, 13), Reference: bolt[0]})
		return []int{first}
	},
	"rigid link on the reference": func(s *build.Shell) []int {
		s.Clamp(s.On(build.X, 0))
		tip := spider(s, between(s, 3, 7), nearTip)
		s.Links = append(s.Links, model.Link{Kind: model.Rigid, Nodes: s.On(build.X, 10), Reference: tip[0]})
		return tip
	},
	"small couplings on one rigid body": func(s *build.Shell) []int {
		s.Clamp(s.On(build.X, 0))
		body := model.Link{Kind: model.Rigid, Reference: s.AddNode(nearTip)}
		for _, face := range []int{4, 7, 8, 13} {
			body.Nodes = append(body.Nodes, spider(s, s.Mesh.Cells[face].Nodes[:3], nearTip.Scale(float64(face)/13))...)
		}
		s.Links = append(s.Links, body)
		return []int{body.Reference}
	},
	"equation is the only support in z": func(s *build.Shell) []int {
		s.Fix(s.On(build.X, 0), model.UX, model.UY, model.RX, model.RY)
		s.Equations = append(s.Equations, model.Equation{Terms: sumOf(between(s, 0, 6), model.UZ, 1)})
		return s.At(vec.V{X: 10})
	},
	"repeated equations on a dummy and on rotations": func(s *build.Shell) []int {
		s.Clamp(s.On(build.X, 0))
		nodes := between(s, 5, 10)
		dummy := []int{s.AddNode(nearTip)}
		for range 2 {
			s.Equations = append(s.Equations,
				model.Equation{Terms: append(sumOf(nodes, model.UZ, 1), sumOf(dummy, model.UZ, -0.01)...)},
				model.Equation{Terms: sumOf(nodes, model.RY, 1)})
		}
		s.Fix(dummy, model.UZ)
		return s.At(vec.V{X: 10})
	},
}

// everyKindOfStep loads some nodes in one step after another.
func everyKindOfStep(s *build.Shell, nodes []int) {
	load := func(size float64) {
		s.Force(nodes, vec.V{X: -1, Y: 0.1, Z: 0.2}.Scale(size))
		s.Moment(nodes, vec.V{X: 0.2, Y: 0.1}.Scale(size))
	}
	s.Masses = append(s.Masses, model.PointMass{Node: nodes[0], Mass: 0.5, Inertia: [6]float64{0.1, 0.2, 0.3}})
	s.Step().Perturbation = true
	load(1)
	s.Then(model.Frequency).Modes = 3
	arc := s.Then(model.ArcLength)
	arc.Stop.LoadFactor = 1
	arc.Increments.First = 0.7
	load(1)
	for _, kind := range []model.Kind{model.Static, model.Buckling, model.Frequency} {
		step := s.Then(kind)
		step.Preloaded = true
		step.Perturbation = kind == model.Static
		if kind != model.Static {
			step.Modes = 2
		}
		if kind != model.Frequency {
			s.Force(nodes, vec.V{X: -1})
		}
	}
	s.Then(model.Nonlinear).Increments.First = 1
	load(1.5)
}

// The reference is the same model with every row eliminated, which the other tests hold to theory.
func TestBorderedRowsAgreeWithEliminatedOnes(t *testing.T) {
	for _, name := range slices.Sorted(maps.Keys(wideModels)) {
		t.Run(name, func(t *testing.T) {
			s := slab(7, 2)
			everyKindOfStep(s, wideModels[name](s))
			narrowUpTo(t, math.MaxInt)
			want := solve(t, s)
			narrowUpTo(t, 4)
			got := solve(t, s)
			if len(got.frames) != len(want.frames) || !slices.Equal(got.Warnings, want.Warnings) || got.Equations != want.Equations {
				t.Fatalf("%d frames, %d equations and the warnings %q; want %d, %d and %q",
					len(got.frames), got.Equations, got.Warnings, len(want.frames), want.Equations, want.Warnings)
			}
			for i, w := range want.frames {
				g := got.frames[i]
				where := fmt.Sprintf("step %d, frame %d: ", w.Step+1, i+1)
				near(t, where+"the eigenvalue", g.Frequency+g.BucklingFactor, w.Frequency+w.BucklingFactor, 1e-6)
				if g.Iterations > w.Iterations+1 {
					t.Errorf("%s%d iterations, want %d", where, g.Iterations, w.Iterations)
				}
				for _, name := range []string{"displacement", "reaction_force", "reaction_moment"} {
					if w.Mode > 0 {
						break
					}
					a, b := g.field(name).Values, w.field(name).Values
					if off := floats.Distance(a, b, 2); !(off <= 1e-6*floats.Norm(b, 2)+1e-9) {
						t.Errorf("%s%s is off by %g of %g", where, name, off, floats.Norm(b, 2))
					}
				}
			}
		})
	}
}

// Statics gives the reactions. Each node takes a tiny share of them, so that they cannot be read from one alone.
func TestWideRowsHoldAThinShell(t *testing.T) {
	s := build.Square(mesh.Quad4, 30).Mesh(build.Rectangle(10, 10))
	s.Isotropic(2e5, 0.3, 1e-3)
	root := spider(s, s.All(), nearRoot)
	force := vec.V{X: 1e-6, Z: 1e-6}
	s.Clamp(root)
	s.Force(s.At(vec.V{X: 10}), force)
	r := solve(t, s)
	nearVector(t, "the force", r.vector("reaction_force", root[0]), force.Scale(-1), 1e-12)
	nearVector(t, "the moment", r.vector("reaction_moment", root[0]), force.Cross(vec.V{X: 10}.Sub(nearRoot)), 1e-11)
}

// A coupling that is the only support moves the shell rigidly. No single node may be made to close its gap.
func TestWideRowsMoveAThinShell(t *testing.T) {
	s := build.Square(mesh.Quad4, 40).Mesh(build.Rectangle(10, 10))
	s.Isotropic(2e5, 0.3, 1e-4)
	root := spider(s, s.All(), nearRoot)
	s.Fix(root, model.UX, model.UY)
	s.FixRotations(root)
	s.Support(model.Support{Nodes: root, Dof: model.UZ, Value: 1e-3})
	if off := solve(t, s).deviation("displacement", 0, 0, 1e-3); !(off < 1e-12) {
		t.Errorf("the displacement is off by %g", off)
	}
}

func TestWideRowsThatFailAreNamed(t *testing.T) {
	for want, spoil := range map[string]func(s *build.Shell){
		"conflicts with": func(s *build.Shell) {
			s.Clamp(spider(s, between(s, 0, 10), nearRoot))
			s.Support(model.Support{Nodes: spider(s, between(s, 0, 10), nearRoot), Dof: model.UZ, Value: 0.1})
		},
		"mainly in uz": func(s *build.Shell) {
			s.Fix(spider(s, between(s, 0, 10), nearRoot), model.UX, model.UY, model.RX, model.RY, model.RZ)
		},
	} {
		s := slab(20, 3)
		s.Pressure(1)
		spoil(s)
		if _, err := try(t, s.Model, fem.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want %q in it", err, want)
		}
	}
}

// BenchmarkWideRows solves a plate of 5,041 nodes with and without a constraint over all of them.
func BenchmarkWideRows(b *testing.B) {
	constraints := []struct {
		name string
		add  func(s *build.Shell, nodes []int)
	}{
		{"none", func(*build.Shell, []int) {}},
		{"equation", func(s *build.Shell, nodes []int) {
			s.Equations = []model.Equation{{Terms: sumOf(nodes, model.UZ, 1)}}
		}},
		{"coupling", func(s *build.Shell, nodes []int) {
			reference := spider(s, nodes, nearTip)
			s.Force(reference, vec.V{X: -0.01, Z: 0.001})
			s.Masses = []model.PointMass{{Node: reference[0], Mass: 1}}
		}},
		{"support", func(s *build.Shell, nodes []int) {
			s.Step().Supports = nil
			s.Clamp(spider(s, nodes, nearRoot))
		}},
		{"spiders", func(s *build.Shell, nodes []int) {
			patches := map[int][]int{}
			for _, node := range nodes {
				p := s.Point(node).Scale(0.999)
				patches[10*int(p.X)+int(p.Y)] = append(patches[10*int(p.X)+int(p.Y)], node)
			}
			for _, key := range slices.Sorted(maps.Keys(patches)) {
				reference := spider(s, patches[key], s.Point(patches[key][0]).Add(vec.V{Z: 0.1}))
				s.Force(reference, vec.V{X: -1e-4, Z: 1e-5})
				s.Masses = append(s.Masses, model.PointMass{Node: reference[0], Mass: 0.01})
			}
		}},
		{"rigid", func(s *build.Shell, _ []int) {
			s.Links = []model.Link{{Kind: model.Rigid, Nodes: between(s, 0.2, 10), Reference: s.AddNode(nearTip)}}
		}},
	}
	for _, kind := range []model.Kind{model.Static, model.Nonlinear, model.Buckling, model.Frequency} {
		for _, c := range constraints {
			b.Run(fmt.Sprintf("%v/%s", kind, c.name), func(b *testing.B) {
				s := build.Square(mesh.Quad4, 70).Mesh(build.Rectangle(10, 10))
				s.Isotropic(1.2e6, 0.3, 0.1).Density = 1
				s.Clamp(s.On(build.X, 0))
				s.Step().Kind = kind
				s.LineForce(s.On(build.X, 10), vec.V{X: -0.01, Z: 0.001})
				c.add(s, between(s, 0.01, 10))
				if kind == model.Frequency {
					s.Step().Loads = nil
				}
				b.ReportAllocs()
				for b.Loop() {
					if _, err := fem.Solve(b.Context(), s.Model, fem.Options{Threads: 1}, func(*model.Frame) error { return nil }); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
