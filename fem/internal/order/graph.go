package order

import "github.com/lamina/lamina/fem/internal/memory"

// graph is an undirected graph in compressed rows, with positive vertex weights.
type graph struct {
	start  []int32 // the arcs of v are start[v] to start[v+1]
	head   []int32 // the vertex that each arc leads to
	weight []int32
}

func (g *graph) size() int { return len(g.weight) }

func (g *graph) neighbours(v int32) []int32 { return g.head[g.start[v]:g.start[v+1]] }

func (g *graph) totalWeight() (sum int32) {
	for _, w := range g.weight {
		sum += w
	}
	return sum
}

// filled returns n copies of value, in the storage of s if they fit.
func filled[T any](s []T, n int, value T) []T {
	s = memory.Resize(s, n)
	for i := range s {
		s[i] = value
	}
	return s
}
