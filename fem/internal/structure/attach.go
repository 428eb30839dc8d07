package structure

import "github.com/lamina/lamina/internal/vec"

// Attach makes the nodes of an element that has stiffness, and is no face, a part of the structure. They then have
// equations, count in its Length, and move as one body.
func (s *Structure) Attach(nodes []int32) {
	if s.attached == nil {
		s.attached = map[int32][]int32{}
	}
	for _, node := range nodes {
		if s.Kinds[node] == Unused {
			s.Kinds[node] = Reference
		}
		s.Bare[node] = false
		s.attached[node] = append(s.attached[node], nodes...)
		s.setBox(s.low.Min(s.X[node]), s.high.Max(s.X[node]))
	}
}

// AttachedTo returns the nodes that elements other than faces join to a node.
func (s *Structure) AttachedTo(node int32) []int32 { return s.attached[node] }

func (s *Structure) setBox(low, high vec.V) {
	s.low, s.high = low, high
	s.Length = high.Sub(low).Norm()
}
