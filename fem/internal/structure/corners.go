package structure

import (
	"cmp"
	"math"
	"slices"

	"github.com/lamina/lamina/internal/vec"
)

// cornerSets sorts the corners at a node into the sets that hang together by edges, by union and find.
type cornerSets struct {
	parent []int
	spokes []spoke
}

// spoke is an edge at a node, by its two corner nodes, as the face of one corner has it.
type spoke struct {
	ends   [2]int32
	corner int
}

// gather joins a node's corners across all edges but some.
func (c *cornerSets) gather(s *Structure, node int32, but map[[2]int32]bool) {
	c.parent, c.spokes = c.parent[:0], c.spokes[:0]
	for i, corner := range s.CornersAt(node) {
		c.parent = append(c.parent, i)
		for index, edge := range s.Faces[corner.Face].Shape.Edges() {
			if slices.Contains(edge, int(corner.Index)) {
				c.spokes = append(c.spokes, spoke{s.ends(Edge{corner.Face, int32(index)}), i})
			}
		}
	}
	slices.SortFunc(c.spokes, func(a, b spoke) int { return cmp.Or(int(a.ends[0]-b.ends[0]), int(a.ends[1]-b.ends[1])) })
	for i := 1; i < len(c.spokes); i++ {
		if ends := c.spokes[i].ends; ends == c.spokes[i-1].ends && !but[ends] {
			a, b := c.first(c.spokes[i].corner), c.first(c.spokes[i-1].corner)
			c.parent[max(a, b)] = min(a, b)
		}
	}
}

// first returns the first corner of a corner's set.
func (c *cornerSets) first(i int) int {
	for ; c.parent[i] != i; i = c.parent[i] {
		c.parent[i] = c.parent[c.parent[i]]
	}
	return i
}

// findCorners lists the faces at each node, and measures the model.
func (b *builder) findCorners() {
	b.firstCorner = make([]int32, len(b.X)+2)
	for i := range b.Faces {
		for _, node := range b.Faces[i].Nodes {
			b.firstCorner[node+2]++
		}
	}
	low := vec.V{X: math.Inf(1), Y: math.Inf(1), Z: math.Inf(1)}
	high := low.Scale(-1)
	for node, x := range b.X {
		if b.firstCorner[node+2] > 0 {
			low, high = low.Min(x), high.Max(x)
		}
		b.firstCorner[node+2] += b.firstCorner[node+1]
	}
	b.setBox(low, high)
	b.corners = make([]Corner, b.firstCorner[len(b.X)+1])
	for i := range b.Faces {
		for index, node := range b.Faces[i].Nodes {
			b.corners[b.firstCorner[node+1]] = Corner{int32(i), int32(index)}
			b.firstCorner[node+1]++
		}
	}
}
