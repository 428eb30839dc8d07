package deckio

import (
	"math"

	"github.com/lamina/lamina/internal/vec"
)

// System is a rectangular coordinate system, or the rigid motion that takes the global one to it.
type System struct {
	Origin vec.V
	Axes   vec.Frame
}

// Global returns the global system.
func Global() System {
	return System{Axes: vec.Frame{E1: vec.V{X: 1}, E2: vec.V{Y: 1}, N: vec.V{Z: 1}}}
}

// Spanned returns the axes whose first is along a and whose second is towards b, if the two span a plane.
func Spanned(a, b vec.V) (axes vec.Frame, ok bool) {
	const leastSine = 1e-9 // below which round-off would choose the plane
	e1 := a.Unit()
	e3 := e1.Cross(b.Unit())
	return vec.Frame{E1: e1, E2: e3.Unit().Cross(e1), N: e3.Unit()}, e3.Norm() > leastSine
}

// Vector returns a vector's global components, given those in the system.
func (s *System) Vector(v vec.V) vec.V { return s.Axes.Global(v) }

// Point returns a point's global coordinates, given those in the system.
func (s *System) Point(p vec.V) vec.V { return s.Origin.Add(s.Vector(p)) }

// Turned returns the system after a turn about a unit axis through a point.
func (s *System) Turned(through, axis vec.V, degrees float64) System {
	turn := func(v vec.V) vec.V { return Turn(v, axis, degrees) }
	return System{
		Origin: through.Add(turn(s.Origin.Sub(through))),
		Axes:   vec.Frame{E1: turn(s.Axes.E1), E2: turn(s.Axes.E2), N: turn(s.Axes.N)},
	}
}

// Turn rotates v about a unit axis, by the right-hand rule (Rodrigues).
func Turn(v, axis vec.V, degrees float64) vec.V {
	sin, cos := SinCos(degrees)
	return v.Scale(cos).Plus(sin, axis.Cross(v)).Plus((1-cos)*axis.Dot(v), axis)
}

// SinCos is exact at right angles.
func SinCos(degrees float64) (sin, cos float64) {
	sin, cos = math.Sincos(degrees * math.Pi / 180)
	if math.Mod(degrees, 90) == 0 {
		return math.Round(sin), math.Round(cos)
	}
	return sin, cos
}

// Cylindrical returns the point at a radius from the Z axis, an angle in degrees from X towards Y, and a height.
func Cylindrical(radius, azimuth, z float64) vec.V {
	sin, cos := SinCos(azimuth)
	return vec.V{X: radius * cos, Y: radius * sin, Z: z}
}

// Spherical returns the point at a radius from the origin, and at angles in degrees from X towards Y and from the plane z = 0 towards Z.
func Spherical(radius, azimuth, elevation float64) vec.V {
	sin, cos := SinCos(elevation)
	return Cylindrical(radius*cos, azimuth, radius*sin)
}
