package gmsh

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/lamina/lamina/fem/mesh"
)

// plan says how a field is shown. Gmsh draws only scalars, vectors and full tensors.
type plan struct {
	Name       string
	Width      int
	Components []string `json:",omitempty"`
	Integer    bool     `json:",omitempty"`
	Views      []string `json:",omitempty"` // one for the whole field, or one for each component
}

// planKey is the same for the time steps of a field that can share their views.
type planKey struct {
	name, components string
	location         mesh.Location
	width            int
	integer          bool
}

// fullTensor gives the place in XX YY ZZ XY YZ XZ of each entry of a 3 × 3 tensor.
var fullTensor = []int{0, 3, 5, 3, 1, 4, 5, 4, 2}

// columns returns the field's columns that its ith view shows.
func (p *plan) columns(i int) []int {
	switch {
	case len(p.Views) > 1:
		return []int{i}
	case p.Width == 6:
		return fullTensor
	}
	return []int{0, 1, 2, 3, 4, 5, 6, 7, 8}[:p.Width]
}

// isWhole reports whether a field is a scalar, or a vector or tensor in global axes.
func isWhole(f mesh.Field) bool {
	labels := strings.ToUpper(strings.Join(f.Components, " "))
	return f.Width == 1 || f.Width == 9 ||
		f.Width == 3 && (labels == "" || labels == "X Y Z") ||
		f.Width == 6 && (labels == "" || labels == "XX YY ZZ XY YZ XZ")
}

func (w *writer) planFor(f mesh.Field) *plan {
	k := planKey{f.Name, strings.Join(f.Components, "\n"), f.Location, f.Width, f.Integer}
	if p := w.plans[k]; p != nil {
		return p
	}
	p := &plan{Name: f.Name, Width: f.Width, Components: f.Components, Integer: f.Integer}
	if isWhole(f) {
		p.Views = []string{w.viewName(f.Name)}
	}
	for i := 0; i < f.Width && !isWhole(f); i++ {
		label := strconv.Itoa(i + 1)
		if len(f.Components) > 0 {
			label = f.Components[i]
		}
		p.Views = append(p.Views, w.viewName(f.Name+":"+label))
	}
	if p.Views[0] != f.Name || f.Width == 6 || f.Integer || len(f.Components) > 0 {
		w.extras.Fields = append(w.extras.Fields, p)
	}
	w.plans[k] = p
	return p
}

// viewName returns a name that no view has yet: Gmsh would take two of one name for the steps of one.
func (w *writer) viewName(wanted string) string {
	wanted = w.fitName(wanted)
	name := wanted
	for n := 2; w.taken[name]; n++ {
		name = fmt.Sprintf("%s (%d)", wanted, n)
	}
	w.taken[name] = true
	return name
}

func (w *writer) writeField(f mesh.Field) {
	if f.Location == mesh.OnMesh {
		w.extras.addMeshField(f)
		return
	}
	if f.Location == mesh.OnNodes && len(w.nodes) < len(w.mesh.Points) {
		f = w.acrossSides(f)
	}
	p := w.planFor(f)
	for i, name := range p.Views {
		w.writeView(name, &f, p.columns(i))
	}
}

// writeView writes a row for every node or element, in the file's order, since meshio ignores their tags.
func (w *writer) writeView(name string, f *mesh.Field, columns []int) {
	count := len(w.rows)
	if f.Location == mesh.OnNodes {
		count = len(w.nodes)
	}
	if count == 0 {
		return
	}
	w.printf("$%s\n1\n\"%s\"\n1\n%v\n3\n%d\n%d\n%d\n", dataSections[f.Location], name, f.Time, f.Step, len(columns), count)
	values := func(first, rows int) {
		for row := first; row < first+rows; row++ {
			for _, c := range columns {
				if i := row*f.Width + c; i < len(f.Values) {
					w.floats(f.Values[i])
				} else { // the point of a node set
					w.floats(math.NaN())
				}
			}
		}
		w.endRow()
	}
	switch f.Location {
	case mesh.OnNodes:
		for _, n := range w.nodes {
			w.ints(w.nodeTags[n])
			values(n, 1)
		}
	case mesh.OnCells:
		for _, r := range w.rows {
			w.ints(r.tag)
			values(r.cell, 1)
		}
	default:
		first := firstRows(w.cells)
		for _, r := range w.rows {
			n := len(w.cells[r.cell].Nodes)
			w.ints(r.tag, n)
			values(first[r.cell], n)
		}
	}
	w.endSection(dataSections[f.Location])
}

// firstRows returns where each cell's rows start in a field OnCellNodes, and lastly where they all end.
func firstRows(cells []mesh.Cell) []int {
	first := make([]int, len(cells)+1)
	for i, c := range cells {
		first[i+1] = first[i] + len(c.Nodes)
	}
	return first
}
