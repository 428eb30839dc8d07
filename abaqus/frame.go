package abaqus

import (
	"math"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// frame is a rectangular coordinate system, or the rigid motion that takes the global one to it.
type frame struct {
	origin vec.V
	axes   [3]vec.V
}

var identity = frame{axes: vec.Axes()}

// frameOf returns a coordinate system's axes at a point.
func frameOf(axes *model.Axes, point vec.V) frame {
	e := axes.At(point.Array())
	return frame{axes: [3]vec.V{vec.Of(e[0]), vec.Of(e[1]), vec.Of(e[2])}}
}

// spanned returns the frame whose first axis is along a and whose second is towards b, if they span a plane.
func spanned(origin, a, b vec.V) (f frame, ok bool) {
	e1 := a.Unit()
	e3 := e1.Cross(b.Unit())
	return frame{origin, [3]vec.V{e1, e3.Unit().Cross(e1), e3.Unit()}}, e3.Norm() > 1e-9
}

func (f *frame) vector(v vec.V) vec.V {
	return f.axes[0].Scale(v.X).Plus(v.Y, f.axes[1]).Plus(v.Z, f.axes[2])
}

func (f *frame) point(p vec.V) vec.V { return f.origin.Add(f.vector(p)) }

// turn rotates v about a unit axis by an angle in degrees (Rodrigues).
func turn(v, axis vec.V, degrees float64) vec.V {
	sin, cos := sinCos(degrees)
	return v.Scale(cos).Plus(sin, axis.Cross(v)).Plus((1-cos)*axis.Dot(v), axis)
}

// sinCos takes degrees, and is exact at right angles.
func sinCos(degrees float64) (sin, cos float64) {
	sin, cos = math.Sincos(degrees * math.Pi / 180)
	if math.Mod(degrees, 90) == 0 {
		return math.Round(sin), math.Round(cos)
	}
	return sin, cos
}

// cartesian converts from cylindrical (r, θ, z) or spherical (r, θ, φ) coordinates, with φ measured from the plane z = 0.
func cartesian(system string, p vec.V) vec.V {
	switch system {
	case "SPHERICAL":
		sin, cos := sinCos(p.Z)
		return cartesian("CYLINDRICAL", vec.V{X: p.X * cos, Y: p.Y, Z: p.X * sin})
	case "CYLINDRICAL":
		sin, cos := sinCos(p.Y)
		return vec.V{X: p.X * cos, Y: p.X * sin, Z: p.Z}
	}
	return p
}
