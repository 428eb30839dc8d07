package fem_test

import (
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
)

// Abaqus's smooth step goes from one value to the next by ξ³(10 − 15ξ + 6ξ²): 53/512, 1/2 and 459/512 at the quarters.
// A pull, a support and a temperature each follow it, in a bar whose strain is too small to be nonlinear.
func TestSmoothStepDrivesLoadsSupportsAndTemperatures(t *testing.T) {
	t.Parallel()
	const young, h, length, strain = 1e6, 0.1, 2, 1e-7
	amplitude := model.Amplitude{Curve: model.SmoothStep, Times: []float64{0, 0.5, 1}, Values: []float64{0, 1, 3}}
	factors := []float64{53.0 / 512, 0.5, 459.0 / 512, 1, 1 + 2*53.0/512, 2, 1 + 2*459.0/512, 3}
	for name, drive := range map[string]func(s *build.Shell, end []int){
		"a pull": func(s *build.Shell, end []int) {
			s.Load(model.Load{Kind: model.LineForce, Edges: s.Edges(end), Value: [3]float64{young * h * strain}, Amplitude: amplitude})
		},
		"a support": func(s *build.Shell, end []int) {
			s.Support(model.Support{Nodes: end, Dof: model.UX, Value: strain * length, Amplitude: amplitude})
		},
		"a temperature": func(s *build.Shell, _ []int) {
			s.Sections[0].Material.Expansion = [3]float64{strain}
			s.Step().Temperatures = []model.Temperature{{Nodes: s.All(), Value: 1, Amplitude: amplitude}}
		},
	} {
		s := shaken(mesh.Quad4, length, 1)
		s.Isotropic(young, 0, h)
		s.Clamp(s.On(build.X, 0))
		end := s.On(build.X, length)
		drive(s, end)
		var got []float64
		for _, f := range solve(t, s.Nonlinear(len(factors)).Turn(tilt)).frames {
			got = append(got, untilted(f.vector("displacement", end[0])).X/(strain*length))
		}
		nearAll(t, "the factor on "+name, got, factors, 1e-5)
	}
}
