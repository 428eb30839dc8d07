package ccx

import (
	"cmp"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/fibre"
	"github.com/lamina/lamina/internal/kinematics"
)

// written returns the shape that stands for a face: itself, or one made of its first nodes.
func written(s mesh.Shape) mesh.Shape {
	switch s {
	case mesh.Tri9, mesh.Tri10:
		return mesh.Tri3
	case mesh.Quad9:
		return mesh.Quad8
	case mesh.Quad12, mesh.Quad16:
		return mesh.Quad4
	}
	return s
}

// elementTypes has the codes of a face and of the solid that it expands to.
var elementTypes = map[mesh.Shape]struct{ flat, solid int }{
	mesh.Tri3: {7, 2}, mesh.Tri6: {8, 5}, mesh.Quad4: {9, 1}, mesh.Quad8: {10, 4},
}

// frdMesh is the mesh of a .frd file: the shell itself, or a solid of its thickness.
type frdMesh struct {
	shell    *mesh.Mesh
	expanded bool
	nodes    []frdNode // in order of id
	middleID []int     // of each point of the shell; the bottom has one less and the top one more
}

// frdNode lies at a height of a point's fibre. It merges the sides of a node that share the fibre, or on the shell itself all of them.
type frdNode struct {
	id     int
	points []int
	height float64
}

// newFRDMesh numbers the nodes as CalculiX does: three for each fibre, after the last id of the model.
func newFRDMesh(shell *mesh.Mesh, expanded bool, lastID int) *frdMesh {
	m := &frdMesh{shell: shell, expanded: expanded, middleID: make([]int, len(shell.Points))}
	hasMiddle := make([]bool, len(shell.Points))
	used := make([]bool, len(shell.Points))
	var points []int
	for _, c := range shell.Cells {
		for i, p := range faceNodes(c) {
			if !used[p] {
				points, used[p] = append(points, p), true
			}
			hasMiddle[p] = hasMiddle[p] || i < c.Shape.Corners() && len(faceNodes(c)) > c.Shape.Corners()
		}
	}
	slices.SortFunc(points, func(a, b int) int { return cmp.Or(cmp.Compare(shell.NodeID(a), shell.NodeID(b)), a-b) })
	for i, sides := range m.merge(points) {
		middle := shell.NodeID(sides[0])
		if expanded {
			middle = lastID + 3*i + 2
		}
		for _, p := range sides {
			m.middleID[p] = middle
		}
		if !expanded {
			m.nodes = append(m.nodes, frdNode{middle, sides, 0})
			continue
		}
		for height := -1; height <= 1; height++ {
			if height != 0 || slices.ContainsFunc(sides, func(p int) bool { return hasMiddle[p] }) {
				m.nodes = append(m.nodes, frdNode{middle + height, sides, float64(height)})
			}
		}
	}
	return m
}

// merge groups points, which come in order of id, into those that share their nodes in the file.
func (m *frdMesh) merge(points []int) (groups [][]int) {
	fibres := kinematics.Of(m.shell)
	first := 0 // of the groups of the node in hand
	for i, p := range points {
		if i > 0 && m.shell.NodeID(points[i-1]) != m.shell.NodeID(p) {
			first = len(groups)
		}
		known := slices.IndexFunc(groups[first:], func(sides []int) bool { return !m.expanded || sameFibre(fibres, sides[0], p) })
		if known < 0 {
			groups = append(groups, []int{p})
		} else {
			groups[first+known] = append(groups[first+known], p)
		}
	}
	return groups
}

// sameFibre reports whether two sides of a node have one director, thickness and offset.
func sameFibre(f *kinematics.Fibres, a, b int) bool {
	return f.Initial(a) == f.Initial(b) &&
		fibre.SameThickness(f.Thickness.Scalar(a), f.Thickness.Scalar(b)) &&
		fibre.SameThickness(f.Distance(a, 0), f.Distance(b, 0))
}

// faceNodes returns the points of a cell that are written, which is none unless it is a face.
func faceNodes(c mesh.Cell) []int {
	if c.Shape.Dimension() != 2 {
		return nil
	}
	return c.Nodes[:written(c.Shape).Nodes()]
}

// element returns a face's type and node ids. A solid has its bottom and top corners, then the middles
// of its bottom, upright and top edges.
func (m *frdMesh) element(c mesh.Cell) (code int, ids []int) {
	add := func(points []int, height int) {
		for _, p := range points {
			ids = append(ids, m.middleID[p]+height)
		}
	}
	nodes := faceNodes(c)
	codes := elementTypes[written(c.Shape)]
	if !m.expanded {
		add(nodes, 0)
		return codes.flat, ids
	}
	corners, middles := nodes[:c.Shape.Corners()], nodes[c.Shape.Corners():]
	add(corners, -1)
	add(corners, 1)
	if len(middles) > 0 {
		add(middles, -1)
		add(corners, 0)
		add(middles, 1)
	}
	return codes.solid, ids
}
