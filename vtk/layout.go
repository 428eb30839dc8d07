package vtk

import (
	"iter"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
)

// The arrays that mean more than a field.
const (
	nodeIDName = "node_id"
	cellIDName = "element_id"
	timeName   = "TimeValue" // ParaView takes it as the time of a lone file
)

// array is a table on its way out. Its values are made as they are written, so that no copy of the mesh is held.
type array struct {
	name        string
	number      number
	rows, width int
	components  []string
	values      iter.Seq[float64]
}

// layout is a mesh as VTK's arrays.
type layout struct {
	points, connectivity, offsets, types array
	pointData, cellData, fieldData       []array
}

// layOut arranges a mesh that has at most one time step of each field.
func layOut(m *mesh.Mesh, warnf warnFunc) *layout {
	l := &layout{points: array{name: "Points", rows: len(m.Points), width: 3, values: func(yield func(float64) bool) {
		for _, p := range m.Points {
			if !yield(p[0]) || !yield(p[1]) || !yield(p[2]) {
				return
			}
		}
	}}}
	l.addCells(m.Cells, warnf)
	if m.Field(nodeIDName, mesh.OnNodes) == nil {
		l.pointData = append(l.pointData, integers(nodeIDName, len(m.Points), m.NodeID))
	}
	if m.Field(cellIDName, mesh.OnCells) == nil {
		l.cellData = append(l.cellData, integers(cellIDName, len(m.Cells), func(c int) int { return m.Cells[c].ID }))
	}
	for i := range m.Fields {
		l.addField(&m.Fields[i], warnf)
	}
	l.addGroups(m)
	for _, data := range []*[]array{&l.pointData, &l.cellData, &l.fieldData} {
		*data = slices.DeleteFunc(*data, func(a array) bool { return a.rows == 0 }) // meshio fails on an empty array
	}
	return l
}

func (l *layout) addCells(cells []mesh.Cell, warnf warnFunc) {
	var count [len(cellTypes)]int
	for i := range cells {
		count[cells[i].Shape]++
	}
	size := 0
	for s, n := range count {
		shape := mesh.Shape(s)
		size += n * nearest(shape).Nodes()
		if n > 0 && nearest(shape) != shape {
			warnf("VTK has no %s; %d cells are written as %s", shape, n, nearest(shape))
		}
	}
	index := integerFor(float64(max(size, l.points.rows)))
	l.connectivity = array{name: "connectivity", number: index, rows: size, width: 1, values: func(yield func(float64) bool) {
		for i := range cells {
			shape := nearest(cells[i].Shape)
			for k := range shape.Nodes() {
				if !yield(float64(cells[i].Nodes[cellTypes[shape].node(k)])) {
					return
				}
			}
		}
	}}
	l.offsets = array{name: "offsets", number: index, rows: len(cells), width: 1, values: func(yield func(float64) bool) {
		end := 0
		for i := range cells {
			end += nearest(cells[i].Shape).Nodes()
			if !yield(float64(end)) {
				return
			}
		}
	}}
	l.types = column("types", u8, len(cells), func(c int) int { return cellTypes[nearest(cells[c].Shape)].code })
}

func (l *layout) addField(f *mesh.Field, warnf warnFunc) {
	a := array{f.Name, numberFor(f), len(f.Values) / f.Width, f.Width, f.Components, slices.Values(f.Values)}
	if a.name == "" {
		a.name = "unnamed"
	}
	switch f.Location {
	case mesh.OnNodes:
		l.pointData = append(l.pointData, a)
	case mesh.OnCells:
		l.cellData = append(l.cellData, a)
	case mesh.OnCellNodes:
		warnf("VTK has no values per node of each cell; ParaView lists the field %q as field data and cannot draw it", f.Name)
		a.name = cellNodesPrefix + a.name
		fallthrough
	default:
		l.fieldData = append(l.fieldData, a)
	}
}

// cellNodesPrefix marks the field data that holds a field with a row per node of each cell, in the mesh's order.
const cellNodesPrefix = "cell_nodes:"

// numberFor returns the type that holds a field. Gaps need floating point.
func numberFor(f *mesh.Field) number {
	if !f.Integer {
		return f64
	}
	largest := 0.0
	for _, v := range f.Values {
		if v != math.Trunc(v) || math.Abs(v) >= math.MaxInt64 {
			return f64
		}
		largest = max(largest, math.Abs(v))
	}
	return integerFor(largest)
}

// integers is a column of whole numbers in a type that holds them.
func integers(name string, rows int, at func(row int) int) array {
	largest := 0
	for i := range rows {
		v := at(i)
		largest = max(largest, v, -v)
	}
	return column(name, integerFor(float64(largest)), rows, at)
}

func column(name string, n number, rows int, at func(row int) int) array {
	return array{name: name, number: n, rows: rows, width: 1, values: func(yield func(float64) bool) {
		for i := range rows {
			if !yield(float64(at(i))) {
				return
			}
		}
	}}
}

// activeVector returns the index of the point array that Warp By Vector should pick, or −1.
func (l *layout) activeVector() int {
	return slices.IndexFunc(l.pointData, func(a array) bool { return a.name == "displacement" && a.width == 3 })
}
