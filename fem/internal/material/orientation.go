package material

import (
	"cmp"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// Axes returns the section's axes at a point whose unit normal is n.
func (s *Section) Axes(point, n vec.V) vec.Frame {
	e1, _ := direction(s.Orientation, point, n)
	return vec.Frame{E1: e1, E2: n.Cross(e1), N: n}
}

// Oriented reports whether every given direction that the section's stiffness depends on has a projection on the surface.
func (s *Section) Oriented(point, n vec.V) bool { return s.projects(point, n, nil) }

// Projects is Oriented, with global X counted as given where no direction is.
func (s *Section) Projects(point, n vec.V) bool { return s.projects(point, n, &model.Orientation{}) }

func (s *Section) projects(point, n vec.V, otherwise *model.Orientation) bool {
	lost := func(o *model.Orientation) bool {
		_, ok := direction(cmp.Or(o, otherwise), point, n)
		return !ok
	}
	if s.Isotropic {
		return true
	}
	if len(s.layers) == 0 {
		return !lost(s.Orientation)
	}
	return !slices.ContainsFunc(s.layers, func(p model.Ply) bool {
		if p.Orientation != nil {
			return lost(p.Orientation)
		}
		return lost(s.Orientation)
	})
}

// direction projects an orientation on the plane normal to n. Within 0.1° of n it has no projection, and the default
// stands in: global X, or Z where X has none.
func direction(o *model.Orientation, point, n vec.V) (e1 vec.V, ok bool) {
	const shortest = 1.745e-3 // sin 0.1°
	if o != nil {
		e1 = vec.Of(o.Axes.At(point.Array())[o.Axis]).Reject(n)
	}
	ok = o == nil || e1.Norm() > shortest
	if o == nil || !ok {
		e1 = vec.Axis(0).Reject(n)
		if e1.Norm() <= shortest {
			e1 = vec.Axis(2).Reject(n)
		}
	}
	e1 = e1.Unit()
	if o != nil && o.Angle != 0 {
		sin, cos := math.Sincos(o.Angle * math.Pi / 180)
		e1 = e1.Scale(cos).Plus(sin, n.Cross(e1))
	}
	return e1, ok
}
