package fem_test

import (
	"math"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// shearedSheet is a sheet 2 × 1 without a section, whose fibres cannot turn. Its edges carry the shear forces Q1 and Q2,
// so Q is uniform, and the sheet rises by γ·x from the origin.
func shearedSheet(shape mesh.Shape, q1, q2 float64) *build.Shell {
	s := shaken(shape, 2, 1)
	s.FixRotations(s.All())
	s.Fix(s.All(), model.UX, model.UY)
	s.Fix(s.At(vec.V{}), model.UZ)
	s.LineForce(s.On(build.X, 0), vec.V{Z: -q1})
	s.LineForce(s.On(build.X, 2), vec.V{Z: q1})
	s.LineForce(s.On(build.Y, 0), vec.V{Z: -q2})
	s.LineForce(s.On(build.Y, 1), vec.V{Z: q2})
	return s
}

// deep is the thickness of a sheared sheet. It is so stiff in bending that an element's inner fibres, which no support
// reaches, do not turn either.
const deep = 1e3

// Q = K γ for each way in which a section comes by its K. The strains are those of Q = (3, −2).
func TestTransverseShearStiffness(t *testing.T) {
	t.Parallel()
	const d = deep * deep
	abd := &model.ABD{Matrix: [6][6]float64{{900, 50}, {50, 300}, {2: 150}, {3: 90 * d}, {4: 30 * d}, {5: 15 * d}}}
	ply := &model.Material{Lamina: &model.Lamina{E1: 20, E2: 4, Nu12: 0.25, G12: 1, G13: 1.2, G23: 0.3}}
	for name, c := range map[string]struct {
		section model.Section
		gamma   vec.V
	}{
		// Abaqus's default for a general section: K11 = K22 = (A11 + A22)/6 + A66/3 = 250, whatever the thickness.
		"a matrix":                  {model.Section{ABD: abd}, vec.V{X: 3.0 / 250, Y: -2.0 / 250}},
		"a matrix with a thickness": {model.Section{ABD: abd, Thickness: 7}, vec.V{X: 3.0 / 250, Y: -2.0 / 250}},
		// The inverse of [500 100; 100 220] is [220 −100; −100 500]/10⁵.
		"a given stiffness": {model.Section{ABD: abd, TransverseShear: &[3]float64{500, 220, 100}}, vec.V{X: 860e-5, Y: -1300e-5}},
		// Reissner's 5Gh/6 is 1000 along the fibres (0.8, 0.6), where Q is 1.2, and 250 along (−0.6, 0.8), where it is −3.4.
		"a ply at an angle": {
			model.Section{Plies: []model.Ply{{Material: ply, Thickness: deep, Angle: math.Atan2(0.6, 0.8) / build.Degree}}},
			vec.V{X: 0.8, Y: 0.6}.Scale(1.2/1000).Plus(-3.4/250, vec.V{X: -0.6, Y: 0.8}),
		},
	} {
		for _, shape := range shapes {
			s := shearedSheet(shape, 3, -2)
			c.section.Cells = s.Faces()
			s.Sections = []model.Section{c.section}
			r := solve(t, s.Turn(tilt))
			what := name + " on " + shape.String()
			atMost(t, what+": the error of the motion", r.strays(func(p vec.V) vec.V { return vec.V{Z: c.gamma.Dot(p)} }), 1e-7)
			atMost(t, what+": the error of Q", r.deviation("shear_resultant", 3, -2), 1e-4)
		}
	}
}

// The shear stress of a rectangular section is a parabola with the peak 3Q/2h, and pure shear τ has the equivalent stress √3 τ.
func TestVonMisesOfTransverseShear(t *testing.T) {
	t.Parallel()
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		s := shearedSheet(shape, 3*deep, -4*deep)
		s.Isotropic(1e4, 0.3, deep)
		atMost(t, "the error of von_mises", solve(t, s.Turn(tilt)).deviation("von_mises", math.Sqrt(3)*1.5*5), 1e-4)
	})
}
