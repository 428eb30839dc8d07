package tie

import (
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/internal/vec"
)

// size returns the largest distance between two corners of a face.
func size(s *structure.Structure, f *structure.Face) (size float64) {
	for i, a := range corners(f) {
		for _, b := range f.Nodes[:i] {
			size = max(size, s.X[a].Sub(s.X[b]).Norm())
		}
	}
	return size
}

// extent returns how far a face's corners reach along a unit vector.
func extent(s *structure.Structure, f *structure.Face, direction vec.V) float64 {
	var low, high float64
	for _, node := range corners(f) {
		along := s.X[node].Sub(s.X[f.Nodes[0]]).Dot(direction)
		low, high = min(low, along), max(high, along)
	}
	return high - low
}

// centre returns the mean of a face's corners.
func centre(s *structure.Structure, f *structure.Face) (mean vec.V) {
	for _, node := range corners(f) {
		mean = mean.Plus(1/float64(f.Shape.Corners()), s.X[node])
	}
	return mean
}

// area returns the vector area of the polygon of a face's corners.
func area(s *structure.Structure, f *structure.Face) vec.V {
	n := corners(f)
	return s.X[n[2]].Sub(s.X[n[0]]).Cross(s.X[n[len(n)-1]].Sub(s.X[n[1]])).Scale(0.5)
}

func corners(f *structure.Face) []int32 { return f.Nodes[:f.Shape.Corners()] }

func linear(f *structure.Face) bool { return len(f.Sectors) == f.Shape.Corners() }

func nodesOf(s *structure.Structure, e structure.Edge) []int32 {
	f := &s.Faces[e.Face]
	return pick(f.Nodes, f.Shape.Edges()[e.Index])
}

// ends names an edge by its nodes.
func ends(nodes []int32) [2]int32 { return [2]int32{min(nodes[0], nodes[1]), max(nodes[0], nodes[1])} }
