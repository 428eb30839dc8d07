package verify

import (
	"math"

	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// lean is the angle between the directors and the normal.
type lean struct {
	angle float64
	label string
}

var leans = []lean{{0, ""}, {30 * build.Degree, ", leaning"}}

// band is a strip of width 1 along a curve in the plane y = 0, with 49 nodes along it. Its sides are planes of symmetry.
type band struct {
	curve      func(u float64) (point, tangent vec.V)
	h, poisson float64
}

func (b band) mesh(v variant, l lean) *build.Shell {
	sin, cos := math.Sincos(l.angle)
	s := spaced(v.shape, 48, 2).Mesh(func(u, across float64) (vec.V, vec.V) {
		point, tangent := b.curve(u)
		return point.Add(vec.V{Y: across}), tangent.Cross(vec.V{Y: cos}).Plus(sin, tangent)
	})
	s.Isotropic(1e6, b.poisson, b.h/cos)
	s.Mirror(s.On(build.Y, 0, 1), build.Y)
	return s.Using(v.Name)
}

func (b band) end(s *build.Shell, u float64) []int {
	point, _ := b.curve(u)
	return across(s, point)
}

// cantilever clamps the band where it starts, thickness unknowns and all.
func (b band) cantilever(v variant, l lean) *build.Shell {
	s := b.mesh(v, l)
	brankClamp(s, b.end(s, 0), v.Name)
	return s
}

func (b band) underForce(v variant, l lean) *build.Shell {
	s := b.cantilever(v, l)
	s.LineForce(b.end(s, 1), up)
	return s
}

func (b band) underMoment(v variant, l lean, moment float64) *build.Shell {
	s := b.cantilever(v, l)
	s.LineMoment(b.end(s, 1), vec.V{Y: moment})
	return s
}

func straight(u float64) (point, tangent vec.V) { return vec.V{X: 10 * u}, vec.V{X: 1} }

// quarterCircle has the radius 10, and starts at its top.
func quarterCircle(u float64) (point, tangent vec.V) {
	sin, cos := math.Sincos(u * math.Pi / 2)
	return vec.V{X: 10 * sin, Z: 10 * cos}, vec.V{X: cos, Z: -sin}
}
