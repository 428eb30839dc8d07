package fem_test

import (
	"math"
	"slices"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// Statics: the couple at the root of a bent cantilever is the load times its arm, on however coarse a mesh. It is so
// about the mid-surface of an offset section, after a large turn, and where a rigid link is the clamp.
func TestCoupleAtAClamp(t *testing.T) {
	variants := map[string]func(s *build.Shell){
		"plain":  func(*build.Shell) {},
		"offset": func(s *build.Shell) { s.Sections[0].Offset = 0.5 },
		"large":  func(s *build.Shell) { s.Nonlinear(2) },
		"link": func(s *build.Shell) {
			root := s.On(build.X, 0)
			hub := s.AddNode(vec.V{X: -1})
			s.Links = []model.Link{{Reference: hub, Nodes: root}}
			s.Step().Supports = nil
			s.Clamp([]int{hub})
		},
	}
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		for name, vary := range variants {
			grid := build.Grid{Shape: shape, U: 1, V: 2}
			s := grid.Mesh(build.Walls(vec.V{Y: -0.5}, vec.V{}, vec.V{X: 2}, vec.V{X: 3, Z: 1})...)
			s.Isotropic(2.4e5, 0, 0.1)
			s.Clamp(s.On(build.X, 0))
			s.LineForce(s.On(build.X, 3), vec.V{Z: 1})
			root, tip := s.On(build.X, 0), s.At(vec.V{X: 3, Z: 1})[0]
			vary(s)
			r := solve(t, s.Turn(tilt))
			arm := 3.0
			if name == "large" {
				arm += r.vector("displacement", tip).Dot(tilted(vec.V{X: 1}))
			}
			mean := 0.0
			for _, node := range root {
				mean += r.at("stress_couple", node)[0] / float64(len(root))
			}
			near(t, name+": M11", mean, -arm, 0.005)
		}
	})
}

// Timoshenko and Woinowsky-Krieger: at the clamp of a long cylinder under pressure M = p/2β², with β⁴ = 3(1 − ν²)/R²h²,
// Q = p/β, and the couple along the clamp is νM. Shear takes a little off it.
func TestCoupleAtTheClampOfATank(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		s := irregular(shape, 24, 12).Mesh(build.Cylinder(1, 0.5, 0.25))
		s.Isotropic(1e6, 0.3, 0.01)
		s.Symmetry(build.Y)
		for _, dof := range []model.Dof{model.UY, model.RX, model.RZ} {
			edge := s.Where(func(p vec.V) float64 { return p.Y - math.Sin(0.25) })
			s.Support(model.Support{Nodes: edge, Dof: dof, Axes: &model.Axes{B: [3]float64{1, 0, 0}, Cylindrical: true}})
		}
		root := s.On(build.X, 0)
		s.Clamp(root)
		s.Pressure(1)
		r := solve(t, s)
		want := -0.01 / (2 * math.Sqrt(3*0.91))
		for _, node := range root {
			m := r.at("stress_couple", node)
			near(t, "M11", m[0], want, 0.07)
			near(t, "M22", m[1], 0.3*m[0], 0.05)
			if shape == mesh.Tri6 || shape == mesh.Tri10 {
				near(t, "Q1", r.at("shear_resultant", node)[0], math.Sqrt(-2*want), 0.1)
			}
		}
	})
}

// Where a section only changes its name nothing jumps, although the twisting couple of the plies passes there into the clamp.
func TestClampAcrossTwoSections(t *testing.T) {
	plate := func() *build.Shell {
		s := build.Square(mesh.Quad4, 8).Mesh(build.Rectangle(1, 1))
		s.Laminate(&model.Material{Lamina: &model.Lamina{E1: 140e9, E2: 10e9, Nu12: 0.3, G12: 5e9, G13: 5e9, G23: 3e9}}, 0.01, 45, -45, -45, 45)
		s.Clamp(s.On(build.X, 0))
		s.Pressure(1)
		return s
	}
	whole, split := plate(), plate()
	node := whole.At(vec.V{Y: 0.5})[0]
	split.Sections = append(split.Sections, split.Sections[0])
	below := func(cell int) bool { return cell%8 < 4 }
	split.Sections[0].Cells = slices.DeleteFunc(split.Faces(), below)
	split.Sections[1].Cells = build.Without(split.Faces(), split.Sections[0].Cells)
	want := solve(t, whole).at("stress_couple", node)[0]
	nearAll(t, "M11", solve(t, split).sides("stress_couple", node, 0), []float64{want, want}, 0.04*math.Abs(want))
}

// Beam theory: two like plies have the stress 6M/h² at the clamp, on however coarse a mesh.
func TestPlyStressAtAClamp(t *testing.T) {
	s := strip(mesh.Quad4, 2)
	s.Laminate(s.Sections[0].Material, 0.1, 0, 0)
	s.LineForce(s.On(build.X, 10), vec.V{Z: 1})
	near(t, "the stress", solve(t, s).at("stress_bottom", s.At(vec.V{})[0])[0], 6000, 1e-6)
}

// Statics again, in steps that share a factor, follow a search for modes, and clamp another edge.
func TestEachStepHasItsOwnClampsAndFactor(t *testing.T) {
	s := strip(mesh.Quad4, 3)
	left, right := s.On(build.X, 0), s.On(build.X, 10)
	s.LineForce(right, vec.V{Z: 0.01})
	first := *s.Step()
	s.Steps = append(s.Steps, model.Step{Kind: model.Frequency, Supports: first.Supports}, first, model.Step{})
	s.Clamp(right)
	s.LineForce(left, vec.V{Z: 0.01})
	roots := map[int]int{0: left[0], 2: left[0], 3: right[0]} // by step
	for _, f := range solve(t, s).frames {
		if root, static := roots[f.Step]; static {
			near(t, "the couple at the clamp", f.at("stress_couple", root)[0], -0.01*10, 1e-6)
		}
	}
}
