package abaqus

import (
	"cmp"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/deckio"
	"github.com/lamina/lamina/internal/vec"
)

// directed reports whether a section's axes matter to more than the components of its results.
func directed(s *model.Section) bool {
	return s.ABD != nil || s.TransverseShear != nil ||
		anyMaterial(s, func(m *model.Material) bool { return m.Lamina != nil || m.Expansion[0] != m.Expansion[1] })
}

// keepDirection returns the orientation of a section whose nodes an imperfection has moved. On a plane the default
// direction is named, since the imperfect shell might have the other default.
func (w *writer) keepDirection(s model.Section, normal vec.V) *model.Orientation {
	if directed(&s) {
		w.warnf("the deck has the imperfect nodes, so its fibres are projected on that shell, and not on the perfect one")
	}
	if s.Orientation == nil && normal != (vec.V{}) && defaultDirection(normal)[0] == 0 {
		return &model.Orientation{Axis: 2}
	}
	return s.Orientation
}

// planeOf returns the normal that some faces of the perfect shell share everywhere, or zero.
func (w *writer) planeOf(cells []int) vec.V {
	perfect := *w.Mesh
	if w.PerfectPoints != nil {
		perfect.Points = w.PerfectPoints
	}
	return deckio.Plane(&perfect, cells)
}

// defaultDirection is global X, or Z where X is within 0.1° of the normal.
func defaultDirection(normal vec.V) [3]float64 {
	if vec.Axis(0).Reject(normal).Norm() <= normalSine {
		return [3]float64{2: 1}
	}
	return [3]float64{0: 1}
}

// orientation returns the name of an orientation that is turned by a further angle, or "" for the default one.
// A deck turns axes before it projects them, so an angle can be kept only on a plane, whose normal is given.
func (w *writer) orientation(o *model.Orientation, angle float64, normal vec.V) (name string, ok bool) {
	if o == nil && angle == 0 {
		return "", true
	}
	o = cmp.Or(o, &model.Orientation{})
	e := o.Axes.At([3]float64{})
	a, b := vec.Of(e[o.Axis]), vec.Of(e[(o.Axis+1)%3])
	if o.Axes == nil && o.Axis == 0 {
		a = vec.Of(defaultDirection(normal))
	}
	const leastProjection = 0.01 // a shorter one is left to the reader, since the digits of the normal would turn it
	cylindrical := o.Axes != nil && o.Axes.Cylindrical
	angle += o.Angle
	switch {
	case normal != vec.V{} && !cylindrical && a.Reject(normal).Norm() > leastProjection:
		a = deckio.Turn(a.Reject(normal).Unit(), normal, angle)
		b = normal.Cross(a)
	case angle != 0:
		return "", false
	case o.Axes == nil && o.Axis == 0:
		return "", true
	case cylindrical:
		if o.Axis != 0 {
			w.beyond("a cylindrical orientation", calculix)
		}
		return w.definition("ORIENTATION", "SYSTEM=CYLINDRICAL", fields(o.Axes.A, o.Axes.B), fields((o.Axis+2)%3+1, 0)), true
	}
	return w.definition("ORIENTATION", "", fields(a.Array(), b.Array()), "3, 0"), true
}
