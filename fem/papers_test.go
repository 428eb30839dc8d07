package fem_test

import (
	"fmt"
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

// The tables of Vu-Quoc and Mora, Sze and Zhu, and Zhong, Tan and Li are held in internal/suite/verify.
// These tests are of what those tables do not touch.

func TestPaperElementsRefuse(t *testing.T) {
	for _, c := range []struct {
		element model.Element
		change  func(*model.Section)
		want    string
	}{
		{model.Element{Name: "zhong", Alpha: 1}, nil, "greater than 1"},
		{model.Element{Name: "zhong-printed", Alpha: math.NaN()}, nil, "greater than 1"},
		{model.Element{Name: "zhong", Alpha: math.Inf(1)}, nil, "greater than 1"},
		{model.Element{Name: "zhong", ThicknessPoints: 1}, nil, "odd number from 3"},
		{model.Element{Name: "zhong", ThicknessPoints: 4}, nil, "odd number from 3"},
		{model.Element{Name: "zhong", ThicknessPoints: 1e6 + 1}, nil, "odd number from 3"},
		{model.Element{Name: "vu-quoc-kf1", FilterRotation: -1}, nil, "positive filter constants"},
		{model.Element{Name: "vu-quoc", FilterDisplacement: 1e-6}, nil, "no displacement filter to set; remove that constant, or choose vu-quoc-kf1 or"},
		{model.Element{Name: "zhong", FilterRotation: 1e-6}, nil, "no rotation filter"},
		{model.Element{Name: "vu-quoc-kf2", ThicknessPoints: 3}, nil, "no thickness points"},
		{model.Element{Alpha: 1.1}, nil, "the element default has no alpha to set; remove that constant, or choose zhong or zhong-printed"},
		{model.Element{Name: "sze-4"}, nil, "is for tri10, and the faces are quad4"},
		{model.Element{Name: "vu-quoc"}, func(s *model.Section) {
			s.Plies = []model.Ply{{Material: s.Material, Thickness: 1}, {Material: s.Material, Thickness: 1}}
		}, "not a laminate"},
		{model.Element{Name: "zhong"}, func(s *model.Section) {
			s.Material.Lamina = &model.Lamina{E1: 9, E2: 1, G12: 1, G13: 1, G23: 1}
		}, "isotropic"},
		{model.Element{Name: "zhong"}, func(s *model.Section) { s.Material.Expansion[0] = 1e-5 }, "same thermal expansion"},
		{model.Element{Name: "zhong"}, func(s *model.Section) { s.TransverseShear = &[3]float64{1, 1} }, "transverse shear stiffness"},
		{model.Element{Name: "vu-quoc"}, func(s *model.Section) {
			s.ABD = &model.ABD{}
			for i := range 6 {
				s.ABD.Matrix[i][i] = 1
			}
		}, "an ABD matrix"},
	} {
		s := strip(mesh.Quad4, 2).UsingElement(c.element)
		if c.change != nil {
			c.change(&s.Sections[0])
		}
		if _, err := fem.Check(t.Context(), s.Model, fem.Options{}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: the error is %v, want %q", c.element, err, c.want)
		}
	}

	tube := build.Square(mesh.Quad9, 2).Mesh(build.Cylinder(1, 1, 90*build.Degree))
	tube.Isotropic(1, 0.3, 2.5)
	if _, err := try(t, tube.Model, fem.Options{Element: "vu-quoc"}); err == nil || !strings.Contains(err.Error(), "directors cross") {
		t.Errorf("a wall thicker than its diameter gives %v", err)
	}
	for _, s := range []*build.Shell{strip(mesh.Quad4, 2).Nonlinear(2), strip(mesh.Quad4, 2).Modes(model.Buckling, 1)} {
		s.LineForce(s.On(build.X, 10), vec.V{X: -1})
		if _, err := try(t, s.Model, fem.Options{Element: "Zhong"}); err == nil || !strings.Contains(err.Error(), "zhong is linear only") {
			t.Errorf("a %v step gives %v", s.Step().Kind, err)
		}
	}
}

func TestPaperElementsCaution(t *testing.T) {
	for _, c := range []struct {
		element string
		shape   mesh.Shape
		want    string
	}{
		{"vu-quoc", mesh.Quad9, ""}, {"vu-quoc", mesh.Quad4, ""}, {"zhong", mesh.Quad4, ""}, {"sze-2", mesh.Tri10, ""},
		{"vu-quoc", mesh.Quad8, "locks"}, {"vu-quoc-kf0", mesh.Quad9, "hourglass"}, {"vu-quoc-kf2", mesh.Quad9, "unit of length"},
		{"vu-quoc-full", mesh.Quad9, "locks"}, {"zhong-printed", mesh.Quad4, "locks"}, {"sze-1", mesh.Tri10, "locks"}, {"sze-5", mesh.Tri10, "ripples"},
	} {
		s := strip(c.shape, 2).Using(c.element)
		s.Pressure(1e-3)
		r := solve(t, s)
		if len(r.Warnings) != min(len(c.want), 1) || c.want != "" && !r.warned(c.want) {
			t.Errorf("%s, %v: the warnings are %q, want %q", c.element, c.shape, r.Warnings, c.want)
		}
	}
}

// Four nodes with their shear at the centre lock on an irregular mesh, so they must say so before that matters.
func TestOnePointShearNeedsParallelograms(t *testing.T) {
	for _, element := range []string{"vu-quoc", "zhong"} {
		for shake, spoilt := range map[float64]bool{0.005: false, 0.03: true, 0.25: true} {
			p := build.ClampedPlate(build.Grid{Shape: mesh.Quad4, U: 16, V: 16, Shake: shake}, 1e-4).Using(element)
			r := solve(t, p.Shell)
			if w := p.Answer(r.Frame); math.IsNaN(w) || w < 0.97 != spoilt || r.warned("not a parallelogram") != spoilt || len(r.Warnings) > 1 {
				t.Errorf("%s, shaken by %g: the deflection is %.3f of the true one, and the warnings are %q", element, shake, w, r.Warnings)
			}
		}
	}
}

// Brank's elements lock on warped faces and on coarse, doubly curved ones, so they must say so whenever that matters.
// The default element, which does not, is the measure.
func TestBrankWarnsOfMembraneLocking(t *testing.T) {
	for _, c := range []struct {
		cells            int
		thickness, shake float64
		spoilt           bool
	}{
		{16, 0.04, 0, false}, {16, 0.04, 0.04, false}, {16, 0.04, 0.25, true},
		{32, 0.004, 0.01, false}, {32, 0.004, 0.1, true}, {16, 0.004, 0, true}, {8, 0.004, 0, true},
	} {
		grid := build.Grid{Shape: mesh.Quad4, U: c.cells, V: c.cells, Shake: c.shake}
		sound := build.Hemisphere(grid, c.thickness, 1)
		p := build.Hemisphere(grid, c.thickness, 1).Using("brank-5e")
		r := solve(t, p.Shell)
		r.Warnings = slices.DeleteFunc(r.Warnings, func(w string) bool { return strings.Contains(w, "large against the model") }) // the load is a unit one
		ratio := p.Answer(r.Frame) / sound.Answer(solve(t, sound.Shell).Frame)
		if math.IsNaN(ratio) || ratio < 0.97 != c.spoilt || r.warned("may lock") != c.spoilt || len(r.Warnings) > 1 {
			t.Errorf("%+v: the displacement is %.3f of the default's, and the warnings are %q", c, ratio, r.Warnings)
		}
	}
}

// eachContinuum runs a test on the cured elements whose points lie in the volume. cells is a fair number along a strip.
func eachContinuum(t *testing.T, test func(t *testing.T, element string, shape mesh.Shape, cells int)) {
	t.Helper()
	for _, c := range []struct {
		element string
		shape   mesh.Shape
		cells   int
	}{{"vu-quoc", mesh.Quad4, 40}, {"vu-quoc", mesh.Quad8, 20}, {"vu-quoc", mesh.Quad9, 20}, {"zhong", mesh.Quad4, 40}} {
		t.Run(fmt.Sprint(c.element, " ", c.shape), func(t *testing.T) {
			t.Parallel()
			test(t, c.element, c.shape, c.cells)
		})
	}
}

// A held plate has N = −EhαT/(1 − ν) and M = −Eh³αT′/12(1 − ν). A free one has no stress, and the strain of its heat.
func TestContinuumTemperature(t *testing.T) {
	eachContinuum(t, func(t *testing.T, element string, shape mesh.Shape, _ int) {
		const young, poisson, h, expansion, value, gradient = 1000, 0.25, 0.1, 1e-3, 20, 50
		plate := func() *build.Shell {
			s := build.Square(shape, 3).Mesh(build.Rectangle(2, 1))
			s.Isotropic(young, poisson, h).Expansion = [3]float64{expansion, expansion, expansion}
			s.Step().Temperatures = []model.Temperature{{Nodes: s.All(), Value: value, Gradient: gradient}}
			return s.Using(element)
		}
		held, free := plate(), plate()
		held.Clamp(held.On(build.X, 0, 2))
		held.Clamp(held.On(build.Y, 0, 1))
		r := solve(t, held)
		stress := -young * expansion / (1 - poisson)
		n, m, top := stress*value*h, stress*gradient*h*h*h/12, stress*(value+gradient*h/2)
		if miss := max(r.deviation("stress_resultant", n, n, 0), r.deviation("stress_couple", m, m, 0), r.deviation("stress_top", top, top, 0, 0, 0, 0),
			r.deviation("thickness_change", expansion*value*(1+poisson)/(1-poisson))); !(miss < 1e-10) {
			t.Errorf("the held plate is off by %g", miss)
		}

		free.Symmetry(build.X, build.Y)
		free.Fix(free.At(vec.V{}), model.UZ)
		r, err := try(t, free.Model, fem.Options{Strains: true})
		if err != nil {
			t.Fatal(err)
		}
		strain := expansion * (value + gradient*h/2)
		corner := r.vector("displacement", free.At(vec.V{X: 2, Y: 1})[0])
		nearVector(t, "the free corner", corner, vec.V{X: 2 * value, Y: value, Z: -2.5 * gradient}.Scale(expansion), 1e-10)
		near(t, "the strain at the top", r.at("strain_top", 0)[0], strain, 1e-9)
		if miss := r.deviation("von_mises", 0); !(miss < 1e-9) {
			t.Errorf("the free plate has a stress of %g", miss)
		}
	})
}

// Only the filter, which ignores no strain of a curved face, resists a uniform expansion.
func TestContinuumExpandsFreely(t *testing.T) {
	eachContinuum(t, func(t *testing.T, element string, shape mesh.Shape, _ int) {
		s := build.Square(shape, 6).Mesh(build.Sphere(2, 90*build.Degree, 60*build.Degree))
		s.Isotropic(1, 0.3, 0).Expansion = [3]float64{1, 1, 1}
		s.Sections[0].Offset = 0.5
		s.Sections[0].ThicknessAt = func(p [3]float64) float64 { return 0.1 + 0.1*p[2] }
		s.Symmetry(build.X, build.Y, build.Z)
		s.Step().Temperatures = []model.Temperature{{Nodes: s.All(), Value: 1}}
		r := solve(t, s.Using(element))
		if stress := r.deviation("von_mises", 0); !(stress < 2e-4) {
			t.Errorf("the stress is %g EαT", stress)
		}
	})
}

// With h = h₀(1 − x/2L) the tip drops by (8 ln 2 − 5) PL³/EI₀. The laminae lean, so their tension carries a part of Q.
func TestContinuumTaper(t *testing.T) {
	eachContinuum(t, func(t *testing.T, element string, shape mesh.Shape, cells int) {
		s := strip(shape, cells).Using(element)
		s.Sections[0].ThicknessAt = func(p [3]float64) float64 { return 0.1 - 0.005*p[0] }
		s.LineForce(s.On(build.X, 10), vec.V{Z: 1})
		r := solve(t, s)
		middle := s.At(vec.V{X: 5, Y: 0.5})[0]
		near(t, "the deflection", r.vector("displacement", s.At(vec.V{X: 10})[0]).Z, (8*math.Ln2-5)*10, 2e-3)
		near(t, "M11", r.at("stress_couple", middle)[0], -5, 1e-3)
		near(t, "Q1", r.at("shear_resultant", middle)[0], 1, 1e-3)
		near(t, "the stress at the top", r.at("stress_top", middle)[0], -6*5/(0.075*0.075), 2e-3)
	})
}

// A director that leans describes the same plate, as long as its thickness is measured along it.
func TestContinuumSkewDirectors(t *testing.T) {
	leaning := func(shape mesh.Shape, cells int) *build.Shell {
		s := strip(shape, cells)
		director := vec.V{X: 0.6, Z: 0.8}
		for _, node := range s.All() {
			s.SetDirector(node, director)
		}
		s.Sections[0].Thickness /= director.Z
		s.LineForce(s.On(build.X, 10), vec.V{Z: 1})
		return s
	}
	eachContinuum(t, func(t *testing.T, element string, shape mesh.Shape, cells int) {
		s := leaning(shape, cells).Using(element)
		r := solve(t, s)
		middle := s.At(vec.V{X: 5, Y: 0.5})[0]
		near(t, "the deflection", r.vector("displacement", s.At(vec.V{X: 10})[0]).Z, 1000.0/300, 1e-3)
		near(t, "M11", r.at("stress_couple", middle)[0], -5, 1e-6)
		near(t, "Q1", r.at("shear_resultant", middle)[0], 1, 1e-6)
	})

	// As printed, the shear strain −2tzκ stiffens the plate by 4t²G/E.
	s := leaning(mesh.Quad9, 4).Using("vu-quoc-kf2")
	near(t, "the printed deflection", solve(t, s).vector("displacement", s.At(vec.V{X: 10})[0]).Z, 1000.0/300/(1+2*0.75*0.75), 1e-3)
}

// A pull at the top face, e = h/2 above the middle, has M = Ne there, and stresses of 4N/h and −2N/h.
func TestContinuumOffset(t *testing.T) {
	eachContinuum(t, func(t *testing.T, element string, shape mesh.Shape, _ int) {
		s := strip(shape, 3).Using(element)
		s.Sections[0].Offset = 0.5
		s.LineForce(s.On(build.X, 10), vec.V{X: 1})
		r := solve(t, s)
		nearVector(t, "the tip", r.vector("displacement", s.At(vec.V{X: 10})[0]), vec.V{X: 10 * 40 / 1.2e6, Z: -0.05 * 100 / 200}, 1e-10)
		top := r.deviation("stress_top", 40, 0, 0, 0, 0, 0)
		bottom := r.deviation("stress_bottom", -20, 0, 0, 0, 0, 0)
		if miss := max(r.deviation("stress_couple", 0.05, 0, 0), top, bottom); !(miss < 1e-7) {
			t.Errorf("the stresses are off by %g", miss)
		}
	})
}

// A post and an arm, each of length L, drop at the tip by 4PL³/3EI. The frame faces up, then down.
func TestContinuumFold(t *testing.T) {
	frame := func(t *testing.T, element string, shape mesh.Shape, cells int) {
		for _, sweep := range []float64{1, -1} {
			s := build.Grid{Shape: shape, U: 2, V: cells}.Mesh(build.Walls(vec.V{Y: sweep}, vec.V{}, vec.V{Z: 10}, vec.V{X: 10, Z: 10})...)
			s.Isotropic(1.2e6, 0, 0.1)
			s.Clamp(s.On(build.Z, 0))
			s.LineForce(s.On(build.X, 10), vec.V{Z: 1})
			near(t, "the deflection", solve(t, s.Using(element)).vector("displacement", s.At(vec.V{X: 10, Z: 10})[0]).Z, 4000.0/300, 1e-3)
		}
	}
	eachContinuum(t, frame)
	frame(t, "vu-quoc-kf2", mesh.Quad9, 4)
}

// The first frequency of a cantilever is 1.8751² √(EI/mL⁴).
func TestContinuumMass(t *testing.T) {
	eachContinuum(t, func(t *testing.T, element string, shape mesh.Shape, cells int) {
		r := solve(t, strip(shape, cells).Using(element).Modes(model.Frequency, 1))
		near(t, "the frequency", r.Frequency, 1.8751*1.8751*math.Sqrt(100/(0.1*1e4))/(2*math.Pi), 1e-3)
	})
}

// A thick ring in pure bending has no normal force, and Winkler's stresses, M(r − rₙ)/Ar(R − rₙ) with rₙ = h/ln(r₂/r₁).
func TestContinuumThickRing(t *testing.T) {
	eachContinuum(t, func(t *testing.T, element string, shape mesh.Shape, cells int) {
		const radius, h = 1, 0.4
		s := build.Grid{Shape: shape, U: 2, V: cells}.Mesh(build.Cylinder(radius, 1, 90*build.Degree))
		s.Isotropic(1000, 0, h)
		s.Clamp(s.On(build.Y, 0))
		s.LineMoment(s.On(build.Z, 0), vec.V{X: -1})
		r := solve(t, s.Using(element))
		node := s.At(vec.V{X: 0.5, Y: math.Sqrt(0.5), Z: math.Sqrt(0.5)})[0]
		nearVector(t, "N", r.vector("stress_resultant", node), vec.V{}, 1e-3)
		nearVector(t, "M", r.vector("stress_couple", node), vec.V{Y: 1}, 1e-3)
		neutral := h / math.Log((radius+h/2)/(radius-h/2))
		for face, at := range map[string]float64{"stress_bottom": radius - h/2, "stress_top": radius + h/2} {
			near(t, face, 2*r.at(face, node)[1], (at-neutral)/(h*at*(radius-neutral)), 0.02)
		}
	})
}

// Sze and Zhu's models are nonlinear too: a strip buckles at π²EI/4L², and the moment πEI/2L bends it into a quarter circle.
func TestSzeZhuNonlinear(t *testing.T) {
	for _, element := range []string{"sze-1", "sze-2", "sze-3", "sze-4", "sze-5"} {
		column := strip(mesh.Tri10, 6).Using(element).Modes(model.Buckling, 1)
		bent := strip(mesh.Tri10, 6).Using(element).Nonlinear(2)
		column.LineForce(column.On(build.X, 10), vec.V{X: -1})
		near(t, element+": the buckling load", solve(t, column).BucklingFactor, math.Pi*math.Pi/4, 1e-3)
		bent.LineMoment(bent.On(build.X, 10), vec.V{Y: -5 * math.Pi})
		nearVector(t, element+": the tip", solve(t, bent).vector("displacement", bent.At(vec.V{X: 10})[0]), vec.V{X: 20/math.Pi - 10, Z: 20 / math.Pi}, 0.01)
	}
}

// The modes without energy of a flat face, and of 4 × 4 cells of them. Six is right. The counts are an independent implementation's.
func TestPaperElementsZeroModes(t *testing.T) {
	for _, c := range []struct {
		element     string
		shape       mesh.Shape
		alone, many int
	}{
		{"vu-quoc-kf0", mesh.Quad9, 13, 13}, {"vu-quoc-kf2", mesh.Quad9, 8, 6}, {"vu-quoc", mesh.Quad9, 8, 6}, {"vu-quoc-full", mesh.Quad9, 6, 6},
		{"vu-quoc-kf0", mesh.Quad4, 12, 13}, {"vu-quoc-kf1", mesh.Quad4, 7, 6}, {"vu-quoc", mesh.Quad4, 7, 6},
		{"vu-quoc", mesh.Quad8, 8, 6}, {"zhong-printed", mesh.Quad4, 7, 6}, {"zhong", mesh.Quad4, 7, 6},
		{"sze-1", mesh.Tri10, 6, 6}, {"sze-2", mesh.Tri10, 6, 6}, {"sze-3", mesh.Tri10, 8, 6}, {"sze-4", mesh.Tri10, 6, 6}, {"sze-5", mesh.Tri10, 8, 6},
	} {
		alone := build.New()
		alone.Face(build.Rectangle(1, 1), c.shape, []build.UV{{0, 0}, {1, 0}, {1, 1}, {0, 1}}[:c.shape.Corners()]...)
		for i, s := range []*build.Shell{alone, build.Square(c.shape, 4).Mesh(build.Rectangle(1, 1))} {
			s.Isotropic(1, 0.3, 0.1).Density = 1
			r := solve(t, s.Using(c.element).Modes(model.Frequency, 14))
			zeros := 0
			for _, f := range r.Steps[0].Frequencies {
				if math.Abs(f) < 1e-5*r.Frequency {
					zeros++
				}
			}
			if want := []int{c.alone, c.many}[i]; zeros != want {
				t.Errorf("%s on %d %v has %d zero modes, want %d", c.element, len(s.Mesh.Cells), c.shape, zeros, want)
			}
		}
	}
}

// A sphere under pressure swells evenly. Models 3 to 5 earn their caution there.
func TestSzeZhuRipples(t *testing.T) {
	for element, ripples := range map[string]bool{"default": false, "sze-2": false, "sze-3": true, "sze-4": true, "sze-5": true} {
		s := build.PressedSphere(build.Square(mesh.Tri10, 6), 10000).Using(element)
		r := solve(t, s)
		worst := 0.0
		for _, node := range s.All() {
			worst = max(worst, math.Abs(r.vector("displacement", node).Dot(s.Point(node).Unit())-1))
		}
		if math.IsNaN(worst) || worst > 0.1 != ripples {
			t.Errorf("%s: the radial displacement is off by %.2g of itself; known to ripple: %v", element, worst, ripples)
		}
	}
}
