package body

import (
	"fmt"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/vec"
)

// triangles cuts each shape of face at all its nodes, keeping its normal.
//
// Every solid is a six-node wedge on one of these. VTK cuts the top and the bottom of a hexahedron along different
// diagonals, so those of a thin, warped one cross, and its volume can be negative.
var triangles = map[mesh.Shape][][3]int{
	mesh.Tri3:  {{0, 1, 2}},
	mesh.Tri6:  {{0, 3, 5}, {3, 1, 4}, {5, 4, 2}, {3, 4, 5}},
	mesh.Tri10: {{0, 3, 8}, {3, 4, 9}, {4, 1, 5}, {8, 9, 7}, {9, 5, 6}, {7, 6, 2}, {3, 9, 8}, {4, 5, 9}, {9, 6, 7}},
	mesh.Quad4: {{0, 1, 2}, {0, 2, 3}},
	mesh.Quad8: {{0, 4, 7}, {1, 5, 4}, {2, 6, 5}, {3, 7, 6}, {4, 5, 6}, {4, 6, 7}},
	mesh.Quad9: {{0, 4, 8}, {4, 1, 8}, {1, 5, 8}, {5, 2, 8}, {2, 6, 8}, {6, 3, 8}, {3, 7, 8}, {7, 0, 8}},
}

// layout says where in the shell the body's points and cells come from.
type layout struct {
	points []int // the shell's point for each pair of the body's: a bottom, then a top
	faces  []int // the shell's cell for each wedge
	wedges []mesh.Cell
}

// layOut puts wedges on the faces. Other cells, and points that are in no face, are left out.
func layOut(shell *mesh.Mesh) (*layout, error) {
	used := make([]bool, len(shell.Points))
	count := 0
	for _, c := range shell.Cells {
		if c.Shape.Dimension() != 2 {
			continue
		}
		if triangles[c.Shape] == nil {
			return nil, fmt.Errorf("element %d is a %s, which no result has; %s", c.ID, c.Shape, remedy)
		}
		count += len(triangles[c.Shape])
		for _, point := range c.Nodes {
			used[point] = true
		}
	}
	if count == 0 {
		return nil, fmt.Errorf("there are no faces to make a body of; %s", remedy)
	}
	l := &layout{faces: make([]int, 0, count), wedges: make([]mesh.Cell, 0, count)}
	bottom := make([]int, len(shell.Points))
	for point := range used {
		if used[point] {
			bottom[point] = 2 * len(l.points)
			l.points = append(l.points, point)
		}
	}
	nodes := make([][6]int, count)
	for face, c := range shell.Cells {
		for _, triangle := range triangles[c.Shape] {
			own := &nodes[len(l.wedges)]
			for i, corner := range triangle {
				own[i] = bottom[c.Nodes[corner]]
				own[i+3] = own[i] + 1
			}
			l.wedges = append(l.wedges, mesh.Cell{Shape: mesh.Wedge6, Nodes: own[:]})
			l.faces = append(l.faces, face)
		}
	}
	return l, nil
}

// Upright reports whether the Jacobian is positive at every corner of a wedge.
func Upright(wedge mesh.Cell, points [][3]float64) bool {
	x := func(i int) vec.V { return vec.Of(points[wedge.Nodes[i]]) }
	for _, first := range []int{0, 3} {
		normal := x(first + 1).Sub(x(first)).Cross(x(first + 2).Sub(x(first)))
		for i := range 3 {
			if !(normal.Dot(x(i+3).Sub(x(i))) > 0) {
				return false
			}
		}
	}
	return true
}
