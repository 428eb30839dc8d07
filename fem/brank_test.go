package fem_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// brankRun is a solved shell whose results are read by position.
type brankRun struct {
	*testing.T
	*build.Shell
	result
}

func solveBrank(t *testing.T, s *build.Shell) *brankRun {
	t.Helper()
	return &brankRun{t, s, solve(t, s)}
}

// sides returns a field's values on each side of the node at a point.
func (r *brankRun) sides(field string, point vec.V) (rows [][]float64) {
	for i, node := range r.frame.Nodes {
		if node == r.At(point)[0] {
			rows = append(rows, r.field(field).Row(i))
		}
	}
	return rows
}

func (r *brankRun) near(what string, got, want, tolerance float64) {
	r.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		r.Errorf("%s is %.9g, want %.9g ± %.2g", what, got, want, tolerance)
	}
}

// expect checks the first components of a field at a point.
func (r *brankRun) expect(field string, point vec.V, tolerance float64, want ...float64) {
	r.Helper()
	for i, value := range want {
		r.near(field, r.sides(field, point)[0][i], value, tolerance)
	}
}

// eachBrank runs a test for the elements that have at least so many parameters, apart from the printed forms.
func eachBrank(t *testing.T, parameters int, test func(t *testing.T, name string)) {
	for _, name := range []string{"brank-5e", "brank-6ea", "brank-6em", "brank-7e", "brank-7r"} {
		if int(name[6]-'0') >= parameters {
			t.Run(name, func(t *testing.T) { test(t, name) })
		}
	}
}

// brankStrip is 10 × 1, and clamped at x = 0.
func brankStrip(name string, elements int, young, poisson, h float64) *build.Shell {
	s := build.Grid{Shape: mesh.Quad4, U: elements, V: 1}.Mesh(build.Rectangle(10, 1))
	s.Isotropic(young, poisson, h)
	s.Clamp(s.On(build.X, 0))
	return s.Using(name)
}

// A plate under N11 and M11 is in uniaxial stress, whichever way its directors lean.
func TestBrankLeaningDirectors(t *testing.T) {
	const ν, h, n, m = 0.3, 1e-3, 1e-6, 1e-10
	eachBrank(t, 5, func(t *testing.T, name string) {
		for _, director := range []vec.V{{Z: 1}, {X: 0.4, Y: -0.5, Z: 1}} {
			s := build.Grid{Shape: mesh.Quad4, U: 3, V: 3, Shake: 0.25}.Mesh(build.Rectangle(1, 1))
			s.Isotropic(1, ν, h*director.Norm())
			for _, node := range s.All() {
				s.SetDirector(node, director)
			}
			corner := vec.V{X: 1, Y: 1}
			s.Pin(s.At(vec.V{}))
			s.Fix(s.At(vec.V{X: 1}), model.UY, model.UZ)
			s.Fix(s.At(vec.V{Y: 1}), model.UZ)
			for x, sign := range []float64{-1, 1} {
				s.LineForce(s.On(build.X, float64(x)), vec.V{X: sign * n})
				s.LineMoment(s.On(build.X, float64(x)), vec.V{X: sign * m}.Cross(director).Scale(-1))
			}
			r := solveBrank(t, s.Using(name))
			r.expect("displacement", corner, 1e-3*n/h, n/h, -ν*n/h)
			r.expect("stress_resultant", corner, 1e-3*n, n, 0, 0)
			r.expect("stress_couple", corner, 1e-3*m, m, 0, 0)
			r.expect("stress_top", corner, 2e-3*n/h, n/h+6*m/(h*h), 0, 0) // brank-7e feels, to the order of h, that the load misses q
		}
	})
}

// Free expansion is a dilation, which leaves no stress even on an irregular mesh of a thick, curved shell.
func TestBrankExpandsFreely(t *testing.T) {
	eachBrank(t, 6, func(t *testing.T, name string) {
		for _, kind := range []model.Kind{model.Static, model.Nonlinear} {
			const strain = 0.05
			s := build.Grid{Shape: mesh.Quad4, U: 3, V: 3, Shake: 0.25}.Mesh(build.Sphere(1, 0.6, 0.6).Averaged())
			s.Isotropic(1, 0.3, 0.1).Expansion = [3]float64{1e-3, 1e-3, 1e-3}
			origin := vec.V{X: 1}
			growth := strain
			tolerance := 1e-8
			s.Pin(s.At(origin))
			s.Fix(s.On(build.Z, 0), model.UZ)
			s.Fix(s.On(build.Y, 0), model.UY)
			s.Step().Temperatures = []model.Temperature{{Nodes: s.All(), Value: strain / 1e-3}}
			if kind == model.Nonlinear {
				s.Nonlinear(1)
				growth = math.Sqrt(1+2*strain) - 1
			}
			if name == "brank-7r" { // it lacks a part of the order (h/R)²/12
				tolerance = 1e-3 * strain
			}
			r := solveBrank(t, s.Using(name))
			for _, node := range s.All() {
				p := s.Point(node)
				u := p.Sub(origin).Scale(growth)
				r.expect("displacement", p, tolerance, u.X, u.Y, u.Z)
				r.expect("thickness_change", p, tolerance, growth)
				r.expect("von_mises", p, 2*tolerance, 0)
			}
		}
	})
}

// A plate that is held flat has the stress −EαT/(1 − ν) at each height, and none across it.
func TestBrankHeldAgainstHeat(t *testing.T) {
	const ν, h, α, mean, gradient = 0.3, 0.1, 1e-5, 20.0, 100.0
	eachBrank(t, 5, func(t *testing.T, name string) {
		s := build.Grid{Shape: mesh.Quad4, U: 2, V: 2, Shake: 0.25}.Mesh(build.Rectangle(1, 1))
		s.Isotropic(1, ν, h).Expansion = [3]float64{α, α, 2 * α}
		s.Clamp(slices.Concat(s.On(build.X, 0, 1), s.On(build.Y, 0, 1)))
		s.Step().Temperatures = []model.Temperature{{Nodes: s.All(), Value: mean, Gradient: gradient}}
		r := solveBrank(t, s.Using(name))
		swelling := 2*α + 2*α*ν/(1-ν)
		for field, z := range map[string]float64{"stress_top": h / 2, "stress_bottom": -h / 2} {
			stress := -α * (mean + z*gradient) / (1 - ν)
			r.expect(field, vec.V{}, 1e-12, stress, stress, 0, 0)
		}
		r.expect("thickness_change", vec.V{}, 1e-12, swelling*mean)
		if name[6] == '7' { // E33 = λ − 1 + 2qz
			r.expect("stretch_gradient", vec.V{}, 1e-12, swelling*gradient/2)
		}
	})
}

// With its thickness held, a pulled sheet is in plane strain: σ33 = νσ11.
func TestBrankThicknessSupport(t *testing.T) {
	eachBrank(t, 6, func(t *testing.T, name string) {
		s := build.Square(mesh.Quad4, 2).Mesh(build.Rectangle(1, 1))
		s.Isotropic(1, 0.3, 0.1)
		s.Symmetry(build.X, build.Y)
		s.Fix(s.All(), model.UZ, model.Stretch)
		s.LineForce(s.On(build.X, 1), vec.V{X: 0.1})
		r := solveBrank(t, s.Using(name))
		r.expect("stress_top", vec.V{X: 1}, 1e-12, 1, 0, 0.3)
		r.expect("displacement", vec.V{X: 1}, 1e-12, 1-0.3*0.3)
	})
}

// A rubber strip bent by a quarter turn and more carries the applied couple, per current width, by statics alone.
func TestBrankFiniteCouple(t *testing.T) {
	const h = 0.5
	eachBrank(t, 5, func(t *testing.T, name string) {
		s := brankStrip(name, 20, 1, 0, h)
		couple := h * h * h / 12 * 0.2
		if name != "brank-5e" {
			s.Sections[0].Material.Law = model.NeoHookean
		}
		s.LineMoment(s.On(build.X, 10), vec.V{Y: couple})
		r := solveBrank(t, s.Nonlinear(4))
		r.expect("stress_couple", vec.V{X: 5}, 2e-3*couple, couple, 0, 0)
		r.expect("rotation", vec.V{X: 10}, 0.02, 0, 2, 0)
	})
}

// The two legs of an angle are stretched alike, so each thins by its own Poisson's ratio, even along the fold.
func TestBrankFoldHasTwoThicknesses(t *testing.T) {
	eachBrank(t, 5, func(t *testing.T, name string) {
		for _, other := range []string{name, "default"} {
			const strain = 0.1
			s := build.Square(mesh.Quad4, 2).Mesh(build.Walls(vec.V{X: 1}, vec.V{Y: 1}, vec.V{}, vec.V{Z: 1})...)
			faces := s.Faces()
			s.Sections = []model.Section{
				{Cells: faces[:4], Thickness: 0.1, Material: &model.Material{Young: 1, Poisson: 0.1}, Element: model.Element{Name: name}},
				{Cells: faces[4:], Thickness: 0.1, Material: &model.Material{Young: 1, Poisson: 0.4}, Element: model.Element{Name: other}},
			}
			s.Symmetry(build.X)
			s.Clamp(s.At(vec.V{}))
			s.Support(model.Support{Nodes: s.On(build.X, 1), Dof: model.UX, Value: strain})
			r := solveBrank(t, s.Nonlinear(1))
			changes := slices.Concat(r.sides("thickness_change", vec.V{X: 0.5})...)
			slices.Sort(changes)
			if len(changes) != 2 {
				t.Fatalf("the fold has the thickness changes %v", changes)
			}
			for i, ν := range []float64{0.4, 0.1} {
				r.near("the thickness change", changes[i], math.Sqrt(1-ν*(2*strain+strain*strain))-1, 1e-8)
			}
		}
	})
}

// Euler's load of a cantilever is π²EI/4L², and its first frequency 1.8751² √(EI/ρAL⁴)/2π.
func TestBrankModes(t *testing.T) {
	const h, rigidity = 0.05, 1e7 * 0.05 * 0.05 * 0.05 / 12
	eachBrank(t, 5, func(t *testing.T, name string) {
		s := brankStrip(name, 20, 1e7, 0, h)
		s.LineForce(s.On(build.X, 10), vec.V{X: -1})
		r := solveBrank(t, s.Modes(model.Buckling, 1))
		r.near("the buckling load over Euler's", r.BucklingFactor/(math.Pi*math.Pi*rigidity/400), 1, 2e-3)

		s = brankStrip(name, 20, 1e7, 0, h)
		s.Sections[0].Material.Density = 2
		r = solveBrank(t, s.Modes(model.Frequency, 1))
		r.near("the frequency over the beam's", r.Frequency/(1.8751*1.8751*math.Sqrt(rigidity/(2*h*1e4))/(2*math.Pi)), 1, 2e-3)
	})
}

// The paper's thickest cantilever must stay near its deflection on the paper's mesh when the elements are an eighth as long
// as they are thick. With the shear of the paper, Newton's method fails or finds one a fifth greater.
func TestBrankShortElements(t *testing.T) {
	for name, want := range map[string]float64{"brank-6ea": 7.3797, "brank-6em": 7.3867, "brank-7e": 7.3217, "brank-7r": 7.2690} {
		t.Run(name, func(t *testing.T) {
			s := brankStrip(name, 40, 1e7, 0.3, 2)
			s.Fix(s.On(build.X, 0), model.Stretch)
			if name[6] == '7' {
				s.Fix(s.On(build.X, 0), model.StretchGradient)
			}
			s.Fix(s.On(build.Y, 0), model.UY) // or it buckles sideways
			s.Force(s.On(build.X, 10), vec.V{Z: 16e4})
			r := solveBrank(t, s.Nonlinear(5))
			r.near("the deflection", r.sides("displacement", vec.V{X: 10})[0][2], want, 0.015*want)
			if len(r.Warnings) > 0 {
				t.Error(r.Warnings)
			}
		})
	}
}

// Under St Venant-Kirchhoff's law, a sheet stretched both ways has no thickness left at E11 = (1 − ν)/4ν.
func TestBrankRunsOutOfThickness(t *testing.T) {
	eachBrank(t, 5, func(t *testing.T, name string) {
		s := build.Square(mesh.Quad4, 1).Mesh(build.Rectangle(1, 1))
		s.Isotropic(1, 0.4, 0.1)
		s.Symmetry(build.X, build.Y)
		s.Fix(s.All(), model.UZ)
		s.Support(model.Support{Nodes: s.On(build.X, 1), Dof: model.UX, Value: 0.5})
		s.Support(model.Support{Nodes: s.On(build.Y, 1), Dof: model.UY, Value: 0.5})
		r, err := try(t, s.Using(name).Nonlinear(10).Model, fem.Options{})
		if !errors.As(err, new(*fem.Failure)) || !(math.Abs(r.LoadFactor-0.6) <= 1e-9) { // the limit is 2(√1.75 − 1) = 0.646
			t.Errorf("the last frame has the load factor %g, and the error is %v", r.LoadFactor, err)
		}
		if err != nil && !strings.Contains(err.Error(), "the thickness of element 1 falls to zero") {
			t.Error(err)
		}
	})
}

func TestBrankRefusalsAndCautions(t *testing.T) {
	for _, c := range []struct {
		name, want string
		refused    bool
		change     func(s *model.Section)
	}{
		{"brank-5e", "the element brank-5e cannot be hyperelastic", true, func(s *model.Section) { s.Material.Law = model.NeoHookean }},
		{"brank-6ea", "the element brank-6ea has its nodes on the mid-surface", true, func(s *model.Section) { s.Offset = 0.5 }},
		{"brank-6em", "its directors cross", true, func(s *model.Section) { s.Thickness = 4 }},
		{"brank-7e", "too stiff in bending", false, func(s *model.Section) { s.Material.Poisson = 0.499 }},
		{"brank-7e-printed", "unit of length", false, func(*model.Section) {}},
		{"brank-7r-printed", "stressed without a load", false, func(*model.Section) {}},
	} {
		s := build.Square(mesh.Quad4, 2).Mesh(build.Cylinder(1, 1, 0.5))
		s.Isotropic(1, 0.3, 0.1)
		s.Clamp(s.On(build.X, 0))
		s.Pressure(1)
		c.change(&s.Using(c.name).Sections[0])
		r, err := try(t, s.Model, fem.Options{})
		said := strings.Join(r.Warnings, "\n")
		if err != nil {
			said = err.Error()
		}
		if (err != nil) != c.refused || !strings.Contains(said, c.want) {
			t.Errorf("%s: the error is %v and the warnings are %q, want %q", c.name, err, r.Warnings, c.want)
		}
	}
}
