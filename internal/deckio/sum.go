package deckio

import (
	"iter"
	"slices"

	"github.com/lamina/lamina/internal/vec"
)

// Sum adds loads up by where a deck puts them, and keeps those places in the order of their first load.
// A load without a direction is the X of its vector. The zero value is empty.
type Sum[Place comparable] struct {
	places []Place
	totals []vec.V
	index  map[Place]int // into both
}

// Add adds a load, unless it is zero.
func (s *Sum[Place]) Add(at Place, v vec.V) {
	if v == (vec.V{}) {
		return
	}
	if s.index == nil {
		s.index = map[Place]int{}
	}
	i, known := s.index[at]
	if !known {
		i = len(s.places)
		s.index[at] = i
		s.places = append(s.places, at)
		s.totals = append(s.totals, vec.V{})
	}
	s.totals[i] = s.totals[i].Add(v)
}

// AddAll adds another sum, times a factor.
func (s *Sum[Place]) AddAll(other Sum[Place], factor float64) {
	for at, v := range other.All() {
		s.Add(at, v.Scale(factor))
	}
}

// Len returns the number of places that have had a load.
func (s *Sum[Place]) Len() int { return len(s.places) }

// Has reports whether a place has had a load.
func (s *Sum[Place]) Has(at Place) bool {
	_, has := s.index[at]
	return has
}

func (s *Sum[Place]) total(at Place) vec.V {
	if i, known := s.index[at]; known {
		return s.totals[i]
	}
	return vec.V{}
}

// All yields each place with its total.
func (s *Sum[Place]) All() iter.Seq2[Place, vec.V] {
	return func(yield func(Place, vec.V) bool) {
		for i, at := range s.places {
			if !yield(at, s.totals[i]) {
				return
			}
		}
	}
}

// Near reports whether two sums differ by no more than round-off.
func (s *Sum[Place]) Near(other Sum[Place]) bool {
	const roundOff = 1e-12 // of the largest load, for sums that were taken in another order
	largest, gap := 0.0, 0.0
	for _, at := range slices.Concat(s.places, other.places) {
		largest = max(largest, s.total(at).Norm())
		gap = max(gap, s.total(at).Sub(other.total(at)).Norm())
	}
	return gap <= roundOff*largest
}
