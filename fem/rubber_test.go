package fem_test

import (
	"math"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// An incompressible neo-Hookean sheet is stretched by λ along y, and so shrinks by 1/√λ in length and thickness, free of
// stress in both. In that plane it is then an incompressible solid of shear modulus μ/λ, since ψ = ½μ(λx² + λy² + λz² − 3).
// So it bends about y as a plate with D = 4(μ/λ)t³/12, where t is the thickness that is left.
func TestStretchedRubberBendsWithItsNewThickness(t *testing.T) {
	t.Parallel()
	const mu, h, length, stretch, turn = 1e3, 0.05, 1, 2, 0.01
	shrink := 1 / math.Sqrt(stretch)
	rigidity := 4 * mu / stretch * math.Pow(shrink*h, 3) / 12
	couple := rigidity * turn / (shrink * length)
	// Other shapes are not quite cylindrical on an irregular mesh, which the tension resists.
	for _, shape := range []mesh.Shape{mesh.Tri6, mesh.Tri10, mesh.Quad9} {
		s := shaken(shape, length, 0.5)
		s.Isotropic(3*mu, 0.5, h).Law = model.NeoHookean
		s.Fix(s.On(build.X, 0), model.UX, model.UZ, model.RY)
		s.Fix(s.On(build.Y, 0), model.UY)
		s.Fix(s.On(build.Y, 0, 0.5), model.RX)
		s.Support(model.Support{Nodes: s.On(build.Y, 0.5), Dof: model.UY, Value: 0.5 * (stretch - 1)})
		end := s.On(build.X, length)
		s.LineMoment(end, vec.V{Y: couple * stretch}) // per undeformed length
		r := solve(t, s.Nonlinear(2).Turn(tilt))
		nearVector(t, shape.String()+": the end's turn", r.vector("rotation", end[0]), tilted(vec.V{Y: turn}), 1e-4*turn)
		atMost(t, shape.String()+": the error of the thickness", r.deviation("thickness_change", shrink-1), 1e-6)
		near(t, shape.String()+": M11", r.at("stress_couple", end[0])[0], couple, 1e-3)
	}
}
