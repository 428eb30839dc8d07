package vtk

import (
	"fmt"
	"slices"
	"unsafe"

	"github.com/lamina/lamina/fem/mesh"
)

// piece is a grid as a file holds it. Offsets are the ends of the cells in connectivity.
type piece struct {
	points, connectivity, offsets, types []float64
	fields                               []mesh.Field
}

// The types that stand for several cells, or whose shape depends on their number of nodes.
const (
	emptyCell     = 0
	polyVertex    = 2
	polyLine      = 4
	triangleStrip = 6
	polygon       = 7
)

type typeAndSize struct{ code, nodes int }

type reading struct {
	shape mesh.Shape
	cellType
}

// readings has the shape for each type and number of nodes that makes one cell.
var readings = func() map[typeAndSize]*reading {
	r := map[typeAndSize]*reading{
		{8, 4}:  {mesh.Quad4, cellType{order: []int{0, 1, 3, 2}}},            // pixel
		{11, 8}: {mesh.Hex8, cellType{order: []int{0, 1, 3, 2, 4, 5, 7, 6}}}, // voxel
	}
	add := func(code int, shapes ...mesh.Shape) {
		for _, s := range shapes {
			r[typeAndSize{code, s.Nodes()}] = &reading{s, cellTypes[s]}
		}
	}
	for s, t := range cellTypes {
		if t.code != 0 {
			add(t.code, mesh.Shape(s))
		}
	}
	add(polygon, mesh.Tri3, mesh.Quad4)
	add(68, mesh.Line2, mesh.Line3, mesh.Line4) // Lagrange cells
	add(69, mesh.Tri3, mesh.Tri6)
	add(70, mesh.Quad4, mesh.Quad9)
	add(71, mesh.Tet4, mesh.Tet10)
	add(72, mesh.Hex8)
	return r
}()

// mesh converts the piece. Its ids, groups and time are still among its fields.
func (p *piece) mesh(b *budget, warnf warnFunc) (*mesh.Mesh, error) {
	if len(p.types) != len(p.offsets) {
		return nil, fmt.Errorf("there are %d cells but %d cell types; the file is cut short or a count is wrong", len(p.offsets), len(p.types))
	}
	m := &mesh.Mesh{Points: make([][3]float64, len(p.points)/3), Fields: p.fields}
	for i := range m.Points {
		m.Points[i] = [3]float64(p.points[3*i:])
	}
	nodes := make([]int, len(p.connectivity))
	for i, v := range p.connectivity {
		nodes[i] = int(v)
		if float64(nodes[i]) != v || v < 0 || nodes[i] >= len(m.Points) {
			return nil, fmt.Errorf("a cell refers to point %v, but the %d points count from 0; export the file again", v, len(m.Points))
		}
	}
	source, err := p.addCells(m, nodes, b, warnf)
	if err != nil {
		return nil, err
	}
	regular := len(source) == len(p.types)
	for i, s := range source {
		regular = regular && i == s
	}
	for i := range m.Fields {
		if f := &m.Fields[i]; f.Location == mesh.OnCells && !regular {
			values, err := b.floats(len(source), f.Width)
			if err != nil {
				return nil, err
			}
			for c, s := range source {
				copy(values[c*f.Width:], f.Row(s))
			}
			f.Values = values
		}
	}
	return m, nil
}

const cellBytes = int(unsafe.Sizeof(mesh.Cell{})) + 8

// addCells gives the mesh its cells, and returns which of the piece's each came from.
func (p *piece) addCells(m *mesh.Mesh, nodes []int, b *budget, warnf warnFunc) (source []int, err error) {
	if err := b.spend(len(p.types), cellBytes); err != nil {
		return nil, err
	}
	m.Cells = make([]mesh.Cell, 0, len(p.types))
	source = make([]int, 0, len(p.types))
	ghosts := m.Field("vtkGhostType", mesh.OnCells)
	start, polygons := 0, 0
	for c, offset := range p.offsets {
		end, code := int(offset), int(p.types[c])
		if end < start || end > len(nodes) {
			return nil, fmt.Errorf("cell %d runs from %d to %v in a connectivity of %d; export the file again", c, start, offset, len(nodes))
		}
		own := nodes[start:end:end]
		start = end
		switch r := readings[typeAndSize{code, len(own)}]; {
		case ghosts != nil && int(ghosts.Row(c)[0])&1 != 0:
			warnf("ghost cells, which are copies from another partition, are left out")
		case r != nil:
			if r.order != nil {
				for i, node := range slices.Clone(own) {
					own[r.order[i]] = node
				}
			}
			m.Cells = append(m.Cells, mesh.Cell{Shape: r.shape, Nodes: own})
		case code != emptyCell:
			if err := b.spend(len(own), 2*cellBytes); err != nil {
				return nil, err
			}
			if code == polygon {
				polygons++
				m.Cells, err = appendPolygon(m.Cells, m.Points, own)
			} else {
				m.Cells, err = appendParts(m.Cells, code, own)
			}
			if err != nil {
				return nil, fmt.Errorf("cell %d %w", c, err)
			}
		}
		for len(source) < len(m.Cells) {
			source = append(source, c)
		}
	}
	if polygons > 0 {
		warnf("polygons of more than four nodes are cut into triangles, which take their values and groups; there are %d", polygons)
	}
	return source, nil
}

// appendParts cuts a run of points, lines or triangles into its cells.
func appendParts(cells []mesh.Cell, code int, nodes []int) ([]mesh.Cell, error) {
	shape, ok := map[int]mesh.Shape{polyVertex: mesh.Point, polyLine: mesh.Line2, triangleStrip: mesh.Tri3}[code]
	if !ok {
		return nil, fmt.Errorf("has the VTK type %d with %d nodes, which is none of the supported shapes; "+
			"apply ParaView's Triangulate or Tetrahedralize filter", code, len(nodes))
	}
	for i := range len(nodes) - shape.Nodes() + 1 {
		part := slices.Clone(nodes[i : i+shape.Nodes()])
		if shape == mesh.Tri3 && i%2 == 1 {
			part[0], part[1] = part[1], part[0]
		}
		cells = append(cells, mesh.Cell{Shape: shape, Nodes: part})
	}
	return cells, nil
}
