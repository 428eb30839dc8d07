package recovery

import (
	"slices"

	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
)

// newOutline returns what all frames of a structure share: a point for each sector and a cell for each face,
// and then a point and a vertex for each reference node.
func newOutline(s *structure.Structure) model.Frame {
	m := &mesh.Mesh{
		Points:  make([][3]float64, 0, len(s.Sectors)),
		NodeIDs: make([]int, 0, len(s.Sectors)),
		Cells:   make([]mesh.Cell, 0, len(s.Faces)),
	}
	frame := model.Frame{Mesh: m, Nodes: make([]int, 0, len(s.Sectors))}
	sections := mesh.Field{Name: "section", Location: mesh.OnCells, Width: 1, Integer: true}
	addPoint := func(node int) {
		m.Points = append(m.Points, s.X[node].Array())
		m.NodeIDs = append(m.NodeIDs, s.Mesh.NodeID(node))
		frame.Nodes = append(frame.Nodes, node)
	}
	addCell := func(cell mesh.Cell, source, section int32) {
		m.Cells = append(m.Cells, cell)
		frame.Cells = append(frame.Cells, int(source))
		sections.Values = append(sections.Values, float64(section))
	}

	for i := range s.Sectors {
		addPoint(int(s.Sectors[i].Node))
	}
	points := make([]int, 0, 4*len(s.Faces)) // of all cells, in one allocation
	for i := range s.Faces {
		for _, sector := range s.Faces[i].Sectors {
			points = append(points, int(sector))
		}
	}
	for i := range s.Faces {
		f := &s.Faces[i]
		n := len(f.Sectors)
		addCell(mesh.Cell{Shape: f.Shape, ID: s.CellID(f.Cell), Nodes: points[:n:n]}, f.Cell, f.Section+1)
		points = points[n:]
	}
	for node, kind := range s.Kinds[:len(s.Mesh.Points)] {
		if kind == structure.Reference {
			addCell(mesh.Cell{Shape: mesh.Point, Nodes: []int{len(m.Points)}}, -1, 0)
			addPoint(node)
		}
	}
	m.Fields = []mesh.Field{sections}
	return frame
}

// firstPoints returns the first point of each of so many nodes, or −1, given the node of each point.
func firstPoints(nodeOf []int, nodes int) []int32 {
	first := slices.Repeat([]int32{-1}, nodes)
	for point, node := range slices.Backward(nodeOf) {
		first[node] = int32(point)
	}
	return first
}
