package build

import (
	"fmt"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// The global axes, for On and Symmetry.
const (
	X = iota
	Y
	Z
)

// Point returns the position of a node.
func (s *Shell) Point(node int) vec.V { return vec.Of(s.Mesh.Points[node]) }

// Faces returns all cells of dimension 2.
func (s *Shell) Faces() (cells []int) {
	for i, c := range s.Mesh.Cells {
		if c.Shape.Dimension() == 2 {
			cells = append(cells, i)
		}
	}
	return cells
}

// All returns all nodes.
func (s *Shell) All() []int { return s.Where(func(vec.V) float64 { return 0 }) }

// Where returns the nodes at which a distance vanishes. It panics if there are none.
func (s *Shell) Where(distance func(vec.V) float64) (nodes []int) {
	const onIt = 1e-7 // of the model's size: far above round-off, and below the spacing of the most finely graded mesh
	size := 0.0
	for _, p := range s.Mesh.Points {
		size = max(size, vec.Of(p).Sub(s.Point(0)).Norm())
	}
	for i, p := range s.Mesh.Points {
		if math.Abs(distance(vec.Of(p))) <= onIt*size {
			nodes = append(nodes, i)
		}
	}
	if nodes == nil {
		panic("build: the selection has no nodes")
	}
	return nodes
}

// On returns the nodes whose coordinate along an axis has one of the values.
func (s *Shell) On(axis int, values ...float64) []int {
	return s.Where(func(p vec.V) float64 {
		distance := math.Inf(1)
		for _, v := range values {
			distance = min(distance, math.Abs(p.Array()[axis]-v))
		}
		return distance
	})
}

// Along returns the nodes on the segment from a to b.
func (s *Shell) Along(a, b vec.V) []int {
	ab := b.Sub(a)
	return s.Where(func(p vec.V) float64 {
		t := max(0, min(1, p.Sub(a).Dot(ab)/ab.Dot(ab)))
		return p.Sub(a.Plus(t, ab)).Norm()
	})
}

// At returns the node at each point. It panics if a point has none, or several.
func (s *Shell) At(points ...vec.V) (nodes []int) {
	for _, point := range points {
		here := s.Where(func(p vec.V) float64 { return p.Sub(point).Norm() })
		if len(here) > 1 {
			panic(fmt.Sprintf("build: %d nodes at %v", len(here), point))
		}
		nodes = append(nodes, here[0])
	}
	return nodes
}

// Without returns the nodes that are not among the others.
func Without(nodes, others []int) []int {
	return slices.DeleteFunc(slices.Clone(nodes), func(n int) bool { return slices.Contains(others, n) })
}

// Edges returns the edges of faces that have all their nodes among the given ones. A shared edge comes once.
func (s *Shell) Edges(nodes []int) (edges []model.Edge) {
	among := make([]bool, len(s.Mesh.Points))
	for _, n := range nodes {
		among[n] = true
	}
	seen := map[[2]int]bool{}
	for i, cell := range s.Mesh.Cells {
		for side, edge := range cell.Shape.Edges() {
			a, b := cell.Nodes[edge[0]], cell.Nodes[edge[1]]
			ends := [2]int{min(a, b), max(a, b)}
			if !seen[ends] && !slices.ContainsFunc(edge, func(k int) bool { return !among[cell.Nodes[k]] }) {
				seen[ends] = true
				edges = append(edges, model.Edge{Cell: i, Side: side})
			}
		}
	}
	return edges
}
