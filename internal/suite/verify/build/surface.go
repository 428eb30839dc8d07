package build

import (
	"math"

	"github.com/lamina/lamina/internal/vec"
)

// Degree is one degree in radians.
const Degree = math.Pi / 180

// Surface maps the unit square into space. The normal of its faces is ∂/∂u × ∂/∂v.
// A zero director leaves the solver to average the faces' normals.
type Surface func(u, v float64) (point, director vec.V)

// Averaged returns the surface without its directors.
func (f Surface) Averaged() Surface {
	return func(u, v float64) (vec.V, vec.V) {
		point, _ := f(u, v)
		return point, vec.V{}
	}
}

// Parallelogram has one corner at origin, and the sides a and b.
func Parallelogram(origin, a, b vec.V) Surface {
	return func(u, v float64) (vec.V, vec.V) { return origin.Plus(u, a).Plus(v, b), vec.V{} }
}

// Rectangle is 0 ≤ x ≤ a, 0 ≤ y ≤ b in the plane z = 0. Rectangle(1, 1) is the identity.
func Rectangle(a, b float64) Surface { return Parallelogram(vec.V{}, vec.V{X: a}, vec.V{Y: b}) }

// Annulus is a sector of a ring in the plane z = 0: u runs outward, v round from the x axis.
func Annulus(inner, outer, angle float64) Surface {
	return func(u, v float64) (vec.V, vec.V) {
		sin, cos := math.Sincos(v * angle)
		return vec.V{X: cos, Y: sin}.Scale(inner + u*(outer-inner)), vec.V{}
	}
}

// Cylinder lies round the x axis: u runs along it from x = 0, v round from +z towards +y. Its normal points outward.
func Cylinder(radius, length, angle float64) Surface {
	return func(u, v float64) (vec.V, vec.V) {
		sin, cos := math.Sincos(v * angle)
		normal := vec.V{Y: sin, Z: cos}
		return vec.V{X: u * length}.Plus(radius, normal), normal
	}
}

// Sphere has its pole on the z axis: u is the longitude from +x, v the latitude from the equator. Its normal points outward.
func Sphere(radius, longitude, latitude float64) Surface {
	return func(u, v float64) (vec.V, vec.V) {
		sinU, cosU := math.Sincos(u * longitude)
		sinV, cosV := math.Sincos(v * latitude)
		normal := vec.V{X: cosU * cosV, Y: sinU * cosV, Z: sinV}
		return normal.Scale(radius), normal
	}
}

// Octant covers x, y, z ≥ 0 of a sphere with three patches: the faces of a cube, projected from its centre.
// spacing takes a parameter to a coordinate on the cube, and keeps 0 and 1. The normal points outward.
func Octant(radius float64, spacing func(float64) float64) []Surface {
	patches := make([]Surface, 3)
	for i := range patches {
		patches[i] = func(u, v float64) (vec.V, vec.V) {
			normal := vec.Axis(i).Plus(spacing(u), vec.Axis((i+1)%3)).Plus(spacing(v), vec.Axis((i+2)%3)).Unit()
			return normal.Scale(radius), normal
		}
	}
	return patches
}

// Helicoid is a strip along the x axis, whose width lies along y at x = 0 and turns towards z by twist.
func Helicoid(length, width, twist float64) Surface {
	return func(u, v float64) (vec.V, vec.V) {
		sin, cos := math.Sincos(u * twist)
		across := vec.V{Y: cos, Z: sin}
		t := (v - 0.5) * width
		along := vec.V{X: length, Y: -t * twist * sin, Z: t * twist * cos}
		return vec.V{X: u * length}.Plus(t, across), along.Cross(across).Unit()
	}
}

// Walls sweeps a polyline along a vector, and returns a flat wall for each of its segments: u runs along the
// sweep, v along the segment.
func Walls(sweep vec.V, polyline ...vec.V) []Surface {
	walls := make([]Surface, len(polyline)-1)
	for i := range walls {
		walls[i] = Parallelogram(polyline[i], sweep, polyline[i+1].Sub(polyline[i]))
	}
	return walls
}

// QuarterDisc covers x, y ≥ 0 of a disc in the plane z = 0 with three patches.
func QuarterDisc(radius float64) []Surface {
	middle := vec.V{X: 0.45 * radius, Y: 0.45 * radius}
	a, b := vec.V{X: radius / 2}, vec.V{Y: radius / 2}
	outer := func(from, to vec.V, start float64) Surface {
		return func(u, v float64) (vec.V, vec.V) {
			sin, cos := math.Sincos(start + v*math.Pi/4)
			return from.Plus(v, to.Sub(from)).Scale(1-u).Plus(u*radius, vec.V{X: cos, Y: sin}), vec.V{}
		}
	}
	inner := func(u, v float64) (vec.V, vec.V) {
		return a.Scale(u*(1-v)).Plus(u*v, middle).Plus((1-u)*v, b), vec.V{}
	}
	return []Surface{inner, outer(a, middle, 0), outer(middle, b, math.Pi/4)}
}
