package verify

import (
	"fmt"
	"math"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

var nafems = outside("NAFEMS")

func standardStatics() Chapter {
	return Chapter{
		Name: "statics", Title: "NAFEMS, laminates, offsets, links and heat",
		About:  "The default elements. NAFEMS's targets are taken from public transcriptions; LE5 is among the folds and FV12 among the modes.",
		Tables: []*Table{nafemsStatics(), crossPly(), offAxisPly(), offset(), rigidArm(), heat()},
	}
}

// fine is a square grid with so many node spacings a side, or twice as many for linear elements.
func fine(shape mesh.Shape, n int) build.Grid {
	if build.Order(shape) == 1 {
		n *= 2
	}
	return spaced(shape, n, n)
}

func nafemsStatics() *Table {
	t := newTable("nafems", "NAFEMS linear statics", "Stresses in MPa: the elliptic membrane (LE1), the cylindrical patch under a moment and "+
		"under pressure (LE2) and the skew plate (LE6), whose target is thin-plate theory's. LE3 is the displacement of the closed hemisphere.")
	for _, shape := range shapes {
		row := shape.String()
		t.check(row, "LE1", ellipticMembrane(shape).over(1e6), nafems.percent(92.7, 2))
		t.check(row, "LE2, moment", cylindricalPatch(shape, true).over(1e6), nafems.percent(60, 2))
		t.check(row, "LE2, pressure", cylindricalPatch(shape, false).over(1e6), nafems.percent(60, 2))
		hemisphere := answer(func() build.Problem { return build.ClosedHemisphere(fine(shape, 12), 0.04) })
		t.check(row, "LE3", hemisphere.over(1/(2*0.0924)), nafems.percent(0.185, 2)) // NAFEMS's load over E is twice the problem's
		t.check(row, "LE6", skewPlate(shape).over(1e6), nafems.percent(0.802, 3))
	}
	return t
}

func ellipticMembrane(shape mesh.Shape) quantity {
	const h = 0.1
	return analyse(func() *build.Shell {
		s := fine(shape, 36).Mesh(func(u, v float64) (vec.V, vec.V) {
			u, v = u*(0.1+0.9*u), v*(0.2+0.8*v) // finer where the stress is read
			sin, cos := math.Sincos(v * math.Pi / 2)
			return vec.V{X: (2 + 1.25*u) * cos, Y: (1 + 1.75*u) * sin}, vec.V{}
		})
		s.Isotropic(steel, 0.3, h)
		s.Symmetry(build.X, build.Y)
		s.Fix(s.On(build.X, 0), model.UZ)
		rim := s.Where(func(p vec.V) float64 { return math.Hypot(p.X/3.25, p.Y/2.75) - 1 })
		s.Load(model.Load{Kind: model.EdgePressure, Edges: s.Edges(rim), Value: [3]float64{-10e6 * h}})
		return s
	}).read(field("stress_top", vec.V{X: 2}, 1))
}

func cylindricalPatch(shape mesh.Shape, moment bool) quantity {
	surface := build.Cylinder(1, 0.5, 30*build.Degree)
	middle, n := surface(0.5, 0.5)
	return analyse(func() *build.Shell {
		s := fine(shape, 12).Mesh(surface)
		s.Isotropic(steel, 0.3, 0.01)
		s.Mirror(s.On(build.X, 0, 0.5), build.X)
		s.Clamp(s.On(build.Y, 0))
		edge := s.On(build.Y, 0.5)
		if moment {
			s.LineMoment(edge, vec.V{X: -1000})
		} else {
			s.Pressure(0.6e6)
			s.LineForce(edge, vec.V{Y: math.Sqrt(0.75), Z: -0.5}.Scale(0.6e6))
		}
		return s
	}).read(described("the hoop stress YY cos²15° + ZZ sin²15° - YZ sin 30° of stress_top(#)", func(s *solution) float64 {
		stress := s.at("stress_top", s.At(middle)[0])
		return stress[1]*n.Z*n.Z + stress[2]*n.Y*n.Y - 2*stress[4]*n.Y*n.Z
	}, middle))
}

func skewPlate(shape mesh.Shape) quantity {
	a, b := vec.V{X: 1}, vec.V{X: math.Sqrt(0.75), Y: 0.5}
	centre := a.Add(b).Scale(0.5)
	return analyse(func() *build.Shell {
		grid := fine(shape, 24)
		grid.Falling = func(_, _ int) bool { return true } // the short diagonals
		s := build.Plate(grid, steel, 0.3, 0.01, build.Parallelogram(vec.V{}, a, b))
		for _, edge := range [][2]vec.V{{{}, a}, {b, a.Add(b)}, {{}, b}, {a, a.Add(b)}} {
			s.Fix(s.Along(edge[0], edge[1]), model.UZ)
		}
		s.Pressure(-700)
		return s
	}).read(described("the greater principal value of stress_bottom(#)", func(s *solution) float64 {
		stress := s.at("stress_bottom", s.At(centre)[0])
		greater, _ := principal(stress[0], stress[1], stress[3])
		return greater
	}, centre))
}

func crossPly() *Table {
	t := newTable("cross-ply", "Cross-ply plate", "Navier's solution with the shear factor 5/6, which the section is given: w is 100 w E₂h³/q₀a⁴, "+
		"σ is the top ply's σ₁₁h²/q₀a² and ω is the lowest ωa²√(ρ/E₂)/h. The number after each is a/h.")
	ply := &model.Material{Lamina: &model.Lamina{E1: 25, E2: 1, Nu12: 0.25, G12: 0.5, G13: 0.5, G23: 0.2}, Density: 1}
	for _, layup := range []struct {
		name             string
		angles           []float64
		along            float64 // the share of the plies at 0°
		w, stress, omega [3]float64
	}{
		{
			"0-90-0", []float64{0, 90, 0}, 2.0 / 3,
			[3]float64{0.6693, 0.4921, 0.4337}, [3]float64{0.5134, 0.5318, 0.5384}, [3]float64{12.163, 14.230, 15.183},
		},
		{
			"0-90-90-0", []float64{0, 90, 90, 0}, 0.5,
			[3]float64{0.6627, 0.4912, 0.4337}, [3]float64{0.4989, 0.5273, 0.5382}, [3]float64{12.227, 14.244, 15.184},
		},
	} {
		for _, shape := range shapes {
			for i, slenderness := range []float64{10, 20, 100} {
				h := 1 / slenderness
				a := analyse(func() *build.Shell {
					s := build.Plate(spaced(shape, 18, 18), 1, 0, h, build.Rectangle(0.5, 0.5))
					s.Laminate(ply, h, layup.angles...)
					s.Sections[0].TransverseShear = &[3]float64{5.0 / 6 * h * (0.2 + 0.3*layup.along), 5.0 / 6 * h * (0.5 - 0.3*layup.along)}
					s.Sections[0].PlyResults = true
					sineLoad(s).Then(model.Frequency).Modes = 1
					return s
				})
				row := layup.name + ", " + shape.String()
				column := ", " + short(slenderness)
				topPly := field(fmt.Sprintf("ply_%d_stress_top", len(layup.angles)), vec.V{}, 0)
				t.check(row, "w"+column, a.read(displacement(vec.V{}, up).first()).over(1/(100*h*h*h)), closedForm.percent(layup.w[i], 1))
				t.check(row, "σ"+column, a.read(topPly.first()).over(1/(h*h)), closedForm.percent(layup.stress[i], 1))
				t.check(row, "ω"+column, a.read(frequency(1)).over(h/(2*math.Pi)), closedForm.percent(layup.omega[i], 1))
			}
		}
	}
	return t
}

func offAxisPly() *Table {
	t := newTable("off-axis", "Off-axis ply",
		"A patch with its fibres at 30° to a tension of 100: the stresses in the ply's axes, and the Tsai-Wu index.")
	const xt, xc, yt, yc, shear, interaction = 1500.0, 1200.0, 40.0, 250.0, 70.0, -0.5
	s1, s2, s12 := 75.0, 25.0, -25*math.Sqrt(3)
	index := (1/xt-1/xc)*s1 + (1/yt-1/yc)*s2 + s1*s1/(xt*xc) + s2*s2/(yt*yc) + s12*s12/(shear*shear) + 2*interaction*s1*s2/math.Sqrt(xt*xc*yt*yc)
	for _, shape := range shapes {
		a := analyse(func() *build.Shell {
			s := patch(shape)
			s.Laminate(&model.Material{
				Lamina:   &model.Lamina{E1: 181e3, E2: 10.3e3, Nu12: 0.28, G12: 7.17e3, G13: 7.17e3, G23: 4e3},
				Strength: &model.Strength{Xt: xt, Xc: xc, Yt: yt, Yc: yc, S: shear, Interaction: interaction},
			}, 0.001, 30)
			s.Sections[0].PlyResults = true
			s.Fix(s.On(build.X, 0), model.UX, model.UZ, model.RY)
			s.Fix(s.At(vec.V{}), model.UY)
			s.LineForce(s.On(build.X, 0.24), vec.V{X: 0.1})
			return s
		})
		for i, value := range []float64{s1, s2, s12} {
			q := a.read(field("ply_1_stress_bottom", inPatch, i))
			t.check(shape.String(), []string{"σ₁₁", "σ₂₂", "σ₁₂"}[i], q, closedForm.percent(value, 0.01))
		}
		t.check(shape.String(), "Tsai-Wu", a.read(field("tsai_wu", inPatch, 0)), closedForm.percent(index, 0.01))
	}
	return t
}

// patch is MacNeal and Harder's, and inPatch one of its inner vertices.
func patch(shape mesh.Shape) *build.Shell {
	return build.MacNealHarder(shape).Mesh(build.Rectangle(0.24, 0.12))
}

var inPatch = vec.V{X: 0.18, Y: 0.03}
