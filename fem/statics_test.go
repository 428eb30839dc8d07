package fem_test

import (
	"math"
	"slices"
	"testing"

	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// The models here are statically determinate, so equilibrium alone gives their resultants.

// A quarter ring of radius 1 is clamped at its top and pulled outward at its side. Half-way round, the cut carries
// N = Q = M = sin 45° of the force in size, so an error of M/R would be as large as N itself.
func TestResultantsOfACurvedCantilever(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		for _, offset := range []float64{0, 0.5} {
			const h = 0.02
			s := build.Grid{Shape: shape, U: 2, V: 24}.Mesh(build.Cylinder(1, 0.2, 90*build.Degree))
			s.Isotropic(1e6, 0, h)
			s.Sections[0].Offset = offset
			s.Clamp(s.On(build.Y, 0))
			s.LineForce(s.On(build.Z, 0), vec.V{Y: 1})
			half := math.Sqrt(0.5)
			r := solve(t, s)
			node := s.At(vec.V{X: 0.1, Y: half, Z: half})[0]
			near(t, "N22", r.at("stress_resultant", node)[1], half, 0.02)
			near(t, "M22", r.at("stress_couple", node)[1], -half*(1-offset*h), 0.005)
		}
	})
}

// A moment bends a strip into a quarter circle, and leaves it without a normal force.
func TestPureBendingLeavesNoForce(t *testing.T) {
	for _, element := range fem.Elements() {
		if !slices.Contains([]string{"default", "brank-5e", "brank-7e"}, element.Name) {
			continue
		}
		for _, shape := range element.Shapes {
			const curvature, moment = math.Pi / 20, 100 * math.Pi / 20
			s := strip(shape, 16).Using(element.Name).Nonlinear(2)
			s.LineMoment(s.On(build.X, 10), vec.V{Y: moment})
			r := solve(t, s)
			node := s.At(vec.V{X: 5, Y: 0.5})[0]
			nearVector(t, element.Name+" "+shape.String()+": N", r.vector("stress_resultant", node), vec.V{}, 0.02*moment*curvature)
		}
	}
}

// Nor does it leave one in a flat strip whose directors fan out from a point below it.
func TestFanningDirectorsLeaveNoForce(t *testing.T) {
	s := strip(mesh.Quad9, 20)
	for _, node := range s.All() {
		s.SetDirector(node, vec.V{X: s.Point(node).X, Z: 10})
	}
	s.LineMoment(s.On(build.X, 10), vec.V{Y: 1})
	r := solve(t, s)
	node := s.At(vec.V{X: 5, Y: 0.5})[0]
	nearVector(t, "N", r.vector("stress_resultant", node), vec.V{}, 1e-3)
	nearVector(t, "Q", vec.V{X: r.at("shear_resultant", node)[0]}, vec.V{}, 1e-3)
}
