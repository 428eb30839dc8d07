package gmsh

import (
	"fmt"
	"math"
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
)

// view is one data section. Its Values are in the file's order, and may cover only part of the mesh.
type view struct {
	mesh.Field
	at        diag.Position
	partition int
	tags      []int // of each row's node or element
	counts    []int // of each row's nodes, in a view OnCellNodes
}

func (r *reader) view(location mesh.Location) {
	const widest = 1 << 16
	v := view{Field: mesh.Field{Name: dataSections[location], Location: location}, at: r.here()}
	for i := range r.count(r.textInt(), 1, "names") {
		r.More()
		if name := r.name(); i == 0 && name != "" {
			v.Name = name
		}
	}
	for i := range r.count(r.textInt(), 1, "real tags") {
		if t := r.textFloat(); i == 0 {
			v.Time = t
		}
	}
	var tags [5]int
	for i := range r.count(r.textInt(), 1, "integer tags") {
		tags[min(i, 4)] = r.textInt()
	}
	r.endText()
	v.Step, v.Width, v.partition = tags[0], tags[1], tags[3]
	if v.Step < 0 || v.Width < 1 || v.Width > widest {
		r.stopf("view %q has step %d and %d components; correct its integer tags", v.Name, v.Step, v.Width)
		return
	}
	r.viewRows(&v, r.count(tags[2], 1+v.Width, "rows"))
	r.views = append(r.views, v)
}

func (r *reader) viewRows(v *view, rows int) {
	v.tags = make([]int, rows)
	v.Values = make([]float64, 0, rows*v.Width)
	for i := 0; i < rows && !r.stopped; i++ {
		at, n := r.startRow(), 1
		v.tags[i] = r.int()
		if v.Location == mesh.OnCellNodes {
			n = r.count(r.int(), v.Width, "nodes")
			v.counts = append(v.counts, n)
		}
		for range n * v.Width {
			v.Values = append(v.Values, r.float())
		}
		r.endRow(at, "number", v.tags[i])
	}
}

// fieldKey identifies one time step of a field.
type fieldKey struct {
	name     string
	location mesh.Location
	step     int
}

// settleFields spreads the views over the mesh. The pieces of a partitioned view make one field.
func (r *reader) settleFields(cells *cellTags) {
	if len(r.views) == 0 {
		return
	}
	firstRows := firstRows(r.mesh.Cells)
	rows := [...]int{mesh.OnNodes: len(r.mesh.Points), mesh.OnCells: len(r.mesh.Cells), mesh.OnCellNodes: firstRows[len(r.mesh.Cells)]}
	latest, seen := map[fieldKey]int{}, map[fieldKey]int{}
	for _, v := range r.views {
		if !r.onNodesOfCells(v, cells) {
			r.warnf(v.at, "view %q is ignored: its values are not at the nodes of its elements", v.Name)
			continue
		}
		k := fieldKey{v.Name, v.Location, v.Step}
		if seen[k] == 0 || v.partition == 0 || r.mesh.Fields[latest[k]].Width != v.Width {
			f := v.Field
			seen[k]++
			if seen[k] > 1 {
				f.Name = fmt.Sprintf("%s (%d)", v.Name, seen[k])
				r.warnf(v.at, "step %d of view %q comes again, and is read as %q", v.Step, v.Name, f.Name)
			}
			if !r.spend(rows[v.Location]*v.Width, v.at) {
				return
			}
			f.Values = slices.Repeat([]float64{math.NaN()}, rows[v.Location]*v.Width)
			latest[k] = len(r.mesh.Fields)
			r.mesh.Fields = append(r.mesh.Fields, f)
		}
		r.spread(v, &r.mesh.Fields[latest[k]], cells, firstRows)
	}
}

// onNodesOfCells is false for a view with an interpolation scheme of its own.
func (r *reader) onNodesOfCells(v view, cells *cellTags) bool {
	for i, n := range v.counts {
		if c, ok := cells.index.Index(v.tags[i]); ok && n != len(r.mesh.Cells[c].Nodes) {
			return false
		}
	}
	return true
}

// spread copies a view's rows to their places in a field.
func (r *reader) spread(v view, f *mesh.Field, cells *cellTags, firstRows []int) {
	index, owner := &cells.index, "element"
	if v.Location == mesh.OnNodes {
		index, owner = &r.nodeIndex, "node"
	}
	var strays []int
	row := 0
	for i, tag := range v.tags {
		n := 1
		if v.Location == mesh.OnCellNodes {
			n = v.counts[i]
		}
		switch place, ok := index.Index(tag); {
		case !ok:
			strays = append(strays, tag)
		case v.Location != mesh.OnNodes && cells.repeated[tag]:
			r.errorf(v.at, "view %q refers to element %d, but several have that number; give each its own", v.Name, tag)
		case v.Location != mesh.OnCellNodes:
			copy(f.Row(place), v.Row(row))
		default:
			for j := range n {
				position := j
				if nodes := cells.reordered[tag]; nodes != nil {
					position = slices.Index(r.mesh.Cells[place].Nodes, nodes[j])
				}
				copy(f.Row(firstRows[place]+position), v.Row(row+j))
			}
		}
		row += n
	}
	if len(strays) > 0 {
		r.warnf(v.at, "view %q has %d rows for %ss that the mesh lacks, such as %d; they are ignored", v.Name, len(strays), owner, strays[0])
	}
}
