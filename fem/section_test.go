package fem_test

import (
	"math"
	"testing"

	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// clampedSheet returns a sheet 1 × 0.5 that is clamped at x = 0, without a section.
func clampedSheet(shape mesh.Shape) *build.Shell {
	s := build.Grid{Shape: shape, U: 4, V: 2}.Mesh(build.Rectangle(1, 0.5))
	s.Clamp(s.On(0, 0))
	return s
}

// Two equal isotropic plies are one layer, whatever their directions and however the temperature varies.
func TestEqualPliesHaveTheStressOfOneLayer(t *testing.T) {
	t.Parallel()
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		var results [2]result
		for i := range results {
			s := clampedSheet(shape)
			steel := s.Isotropic(2e5, 0.3, 0.02)
			steel.Expansion = [3]float64{1e-5, 1e-5, 1e-5}
			if i == 1 {
				ply := model.Ply{Material: steel, Thickness: 0.01, Orientation: &model.Orientation{Angle: 30}}
				s.Sections[0].Material = nil
				s.Sections[0].Plies = []model.Ply{ply, ply}
			}
			s.Step().Temperatures = []model.Temperature{{Nodes: s.All(), ValueAt: func(p [3]float64) (float64, float64) {
				return 100*p[0] + 50*p[1]*p[1]*p[1], 2000 * p[0] * p[0]
			}}}
			results[i] = solve(t, s)
		}
		for _, name := range []string{"stress_bottom", "stress_top"} {
			for i, want := range results[0].field(name).Values {
				if got := results[1].field(name).Values[i]; !(math.Abs(got-want) < 1e-6) {
					t.Fatalf("%s[%d] is %g with two plies, and %g with one layer", name, i, got, want)
				}
			}
		}
	})
}

// A free expansion stresses nothing, so as a linear preload it leaves the frequency as it was.
func TestWarmRubberKeepsItsModuli(t *testing.T) {
	t.Parallel()
	for _, element := range []string{"", "brank-7r"} {
		var frequencies [2]float64
		for i, temperature := range []float64{0, 100} {
			s := build.Grid{Shape: mesh.Quad4, U: 6, V: 1}.Mesh(build.Rectangle(1, 0.1))
			rubber := s.Isotropic(1e5, 0.45, 0.01)
			rubber.Law = model.NeoHookean
			rubber.Density = 1
			rubber.Expansion = [3]float64{2e-4, 2e-4, 2e-4}
			s.Using(element).Fix(s.On(0, 0), model.UX, model.UZ, model.RX, model.RY)
			s.Fix(s.At(vec.V{}), model.UY)
			s.Step().Temperatures = []model.Temperature{{Nodes: s.All(), Value: temperature}}
			step := s.Then(model.Frequency)
			step.Modes = 1
			step.Preloaded = true
			step.Temperatures = nil
			frequencies[i] = solve(t, s).Frequency
		}
		near(t, element+": the warm frequency", frequencies[1], frequencies[0], 1e-6)
	}
}

// The matrix of a homogeneous plate with ν = 0 is A = Eh, D = Eh³/12, and half of those in shear.
func TestAMatrixTakesAnOffset(t *testing.T) {
	t.Parallel()
	const young, h = 1e5, 0.02
	a, d := young*h, young*h*h*h/12
	sheet := func(thickness, offset float64) *build.Shell {
		s := clampedSheet(mesh.Quad9)
		s.Isotropic(young, 0, thickness)
		section := &s.Sections[0]
		section.Material = nil
		section.Offset = offset
		section.ABD = &model.ABD{Matrix: [6][6]float64{{0: a}, {1: a}, {2: a / 2}, {3: d}, {4: d}, {5: d / 2}}}
		return s
	}
	s := sheet(h, 0.5)
	s.LineForce(s.On(0, 1), vec.V{X: 1})
	// The pull on the top face is a couple of h/2, so the tip moves by −ML²/2D.
	near(t, "the tip", solve(t, s).vector("displacement", s.At(vec.V{X: 1})[0]).Z, -h/2/(2*d), 1e-8)

	weighed := sheet(0, 0)
	weighed.Load(model.Load{Kind: model.BodyForce, Cells: weighed.Faces(), Value: [3]float64{2: 1}})
	for name, s := range map[string]*build.Shell{"an offset": sheet(0, 0.5), "a body force": weighed} {
		if _, err := try(t, s.Model, fem.Options{}); err == nil {
			t.Errorf("%s without a thickness is accepted", name)
		}
	}
}

// The thickness of a section that is given by its stiffness serves its stresses. It must not stiffen even a thick, curved wall.
func TestThicknessDoesNotStiffenAMatrix(t *testing.T) {
	const h, young = 0.3, 1e4
	var abd model.ABD
	for i, share := range []float64{1, 1, 0.5} {
		abd.Matrix[i][i] = share * young * h
		abd.Matrix[3+i][3+i] = share * young * h * h * h / 12
	}
	displacements := func(thickness float64) []float64 {
		s := build.Grid{Shape: mesh.Quad9, U: 1, V: 6}.Mesh(build.Cylinder(1, 0.5, math.Pi/2))
		s.Sections = []model.Section{{Cells: s.Faces(), ABD: &abd, Thickness: thickness}}
		s.Clamp(s.On(build.Y, 0))
		s.LineForce(s.On(build.Z, 0), vec.V{Y: 1})
		return solve(t, s).field("displacement").Values
	}
	nearAll(t, "the displacement", displacements(2*h), displacements(0), 1e-12)
}
