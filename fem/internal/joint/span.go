package joint

import (
	"github.com/lamina/lamina/internal/vec"
)

// span is an orthonormal basis of the axes that have been added.
type span struct {
	axes [3]vec.V
	rank int
}

// sameAxis is the part of a unit axis outside a span below which it lies in it. Axes are often given to only six digits.
const sameAxis = 1e-5

func (s *span) add(axis vec.V) {
	if rest := s.reject(axis); rest.Norm() > sameAxis {
		s.axes[s.rank] = rest.Unit()
		s.rank++
	}
}

// reject returns the part of v outside the span.
func (s *span) reject(v vec.V) vec.V {
	for _, a := range s.axes[:s.rank] {
		v = v.Reject(a)
	}
	return v
}

// nearly reports whether a unit vector lies within 20° of the span.
func (s *span) nearly(v vec.V) bool { return s.reject(v).Norm() <= tangentSine }

// nearestTo returns the unit vector of a span that is nearest to v.
func (s span) nearestTo(v vec.V) vec.V { return v.Sub(s.reject(v)).Unit() }
