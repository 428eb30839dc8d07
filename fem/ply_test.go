package fem_test

import (
	"math"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// carbon is a ply whose constants all differ, so that none can stand in for another.
func carbon() *model.Material {
	return &model.Material{
		Lamina:    &model.Lamina{E1: 140e3, E2: 10e3, E3: 8e3, Nu12: 0.3, Nu13: 0.22, Nu23: 0.45, G12: 5e3, G13: 4e3, G23: 3e3},
		Expansion: [3]float64{-1e-6, 30e-6, 42e-6},
	}
}

// looseLaminate is a sheet 2 × 1 × 0.1 of carbon plies, held only against rigid motion: its edge y = 0 stays on the x axis.
func looseLaminate(shape mesh.Shape, angles ...float64) *build.Shell {
	s := shaken(shape, 2, 1)
	s.Laminate(carbon(), 0.1, angles...)
	s.Sections[0].PlyResults = true
	s.Pin(s.At(vec.V{}))
	s.Fix(s.At(vec.V{X: 2}), model.UY, model.UZ)
	s.Fix(s.At(vec.V{Y: 1}), model.UZ)
	return s
}

// strained returns the motion of a looseLaminate under the strains ε1, ε2 and γ12 along fibres at an angle, in degrees.
func strained(angle, e1, e2, g12 float64) func(vec.V) vec.V {
	s, c := math.Sincos(angle * build.Degree)
	xx := c*c*e1 + s*s*e2 - s*c*g12
	yy := s*s*e1 + c*c*e2 + s*c*g12
	xy := 2*s*c*(e1-e2) + (c*c-s*s)*g12
	return func(p vec.V) vec.V { return vec.V{X: xx*p.X + xy*p.Y, Y: yy * p.Y} }
}

// A free ply expands by α1 T along its fibres, α2 T across them and α3 T through its thickness, without stress.
func TestPlyExpandsByItsThreeCoefficients(t *testing.T) {
	t.Parallel()
	const angle, temperature = 25, 100
	alpha := carbon().Expansion
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		s := looseLaminate(shape, angle)
		s.Step().Temperatures = []model.Temperature{{Nodes: s.All(), Value: temperature}}
		r := solve(t, s.Turn(tilt))
		atMost(t, "the error of the motion", r.strays(strained(angle, alpha[0]*temperature, alpha[1]*temperature, 0)), 1e-11)
		atMost(t, "the error of the thickness", r.deviation("thickness_change", alpha[2]*temperature), 1e-11)
		atMost(t, "the stress", r.deviation("ply_1_stress_top", 0), 1e-6)
	})
}

// A symmetric cross-ply expands alike in all directions, by ε. Each ply's σ2 is balanced by the σ1 of the others, so with
// σ = σ2 = −σ1 Hooke's law reads ε = α1 T − σ(1 + ν12)/E1 = α2 T + σ(1/E2 + ν12/E1).
func TestCrossPlyIsStressedByCooling(t *testing.T) {
	t.Parallel()
	const temperature = -150
	l, alpha := carbon().Lamina, carbon().Expansion
	stress := (alpha[0] - alpha[1]) * temperature / ((1+2*l.Nu12)/l.E1 + 1/l.E2)
	strain := alpha[0]*temperature - stress*(1+l.Nu12)/l.E1
	thickening := alpha[2]*temperature + stress*(l.Nu13/l.E1-l.Nu23/l.E2)
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		s := looseLaminate(shape, 25, 115, 115, 25)
		s.Step().Temperatures = []model.Temperature{{Nodes: s.All(), Value: temperature}}
		r := solve(t, s.Turn(tilt))
		atMost(t, "the error of the motion", r.strays(strained(0, strain, strain, 0)), 1e-11)
		atMost(t, "the error of the thickness", r.deviation("thickness_change", thickening), 1e-11)
		for _, name := range []string{"ply_1_stress_bottom", "ply_2_stress_top"} {
			atMost(t, "the error of "+name, r.deviation(name, -stress, stress, 0), 1e-6)
		}
	})
}

// A pull σ at an angle to the fibres is σ(c², s², −sc) in their axes. The strains follow from the orthotropic compliance,
// whose third row is ε3 = −ν13 σ1/E1 − ν23 σ2/E2.
func TestPlyThinsUnderAPull(t *testing.T) {
	t.Parallel()
	const angle, stress = 35, 20
	l := carbon().Lamina
	sin, cos := math.Sincos(angle * build.Degree)
	s1, s2, s12 := stress*cos*cos, stress*sin*sin, -stress*sin*cos
	motion := strained(angle, (s1-l.Nu12*s2)/l.E1, s2/l.E2-l.Nu12*s1/l.E1, s12/l.G12)
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		s := looseLaminate(shape, angle)
		s.LineForce(s.On(build.X, 0), vec.V{X: -0.1 * stress})
		s.LineForce(s.On(build.X, 2), vec.V{X: 0.1 * stress})
		r := solve(t, s.Turn(tilt))
		atMost(t, "the error of the motion", r.strays(motion), 1e-11)
		atMost(t, "the error of the thickness", r.deviation("thickness_change", -l.Nu13*s1/l.E1-l.Nu23*s2/l.E2), 1e-11)
		atMost(t, "the error of the stress", r.deviation("ply_1_stress_top", s1, s2, s12), 1e-6)
	})
}
