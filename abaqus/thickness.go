package abaqus

import (
	"math"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/fibre"
)

// readNodalThickness reads a thickness for each node or set. With GENERATE it interpolates between two sets that have one.
func readNodalThickness(c *card) {
	for r := range c.rows() {
		if c.has("GENERATE") {
			r.generateThickness()
			continue
		}
		r.atMost(3)
		if r.float(2) != 0 && r.float(2) != r.float(1) {
			r.fail("a shell's node has one thickness, not two; if the comma is meant as a decimal point, write a point")
		}
		thickness := r.positive(1, "the thickness")
		for _, n := range r.all(node, 0) {
			c.setNodal(fibre.ThicknessField, n, thickness)
		}
	}
}

func (r *row) generateThickness() {
	from := r.ordered(0)
	to := r.ordered(1)
	count := r.integer(2)
	step := r.integerOr(3, 1)
	f := r.mesh.Field(fibre.ThicknessField, mesh.OnNodes)
	if f == nil || len(from) != len(to) || step == 0 {
		r.fail("GENERATE needs two sets of one size whose thicknesses are given before; add them")
	}
	for k := 0; k < len(from) && !r.bad; k++ {
		for i := 1; i < count && !r.bad; i++ {
			id, t := r.mesh.NodeIDs[from[k]]+i*step, float64(i)/float64(count)
			if n, ok := r.numbering[node].Index(id); ok {
				f.Values[n] = (1-t)*f.Values[from[k]] + t*f.Values[to[k]]
			} else {
				r.fail("node %d is not defined; correct the number of intervals or the increment", id)
			}
		}
	}
}

// readThickness reads lines of an element, one of its nodes, and the thickness that it has there.
func readThickness(c *card) {
	for r := range c.rows() {
		r.atMost(3)
		cell := r.one(element, 0)
		n := r.one(node, 1)
		thickness := r.positive(2, "the thickness")
		if r.bad {
			continue
		}
		if !slices.Contains(c.mesh.Cells[cell].Nodes, n) {
			r.fail("%s is not a node of element %s; the fields are element, node and thickness", r.name(1), r.name(0))
		}
		c.jumps[[2]int{cell, n}] = thickness
	}
}

// finishThickness joins the thicknesses by element to the nodal ones, and warns if no section heeds them.
func (d *deck) finishThickness() {
	table := fibre.Thickness(d.mesh, fibre.Quiet)
	if len(d.jumps) > 0 {
		if table == nil {
			table = slices.Repeat([]float64{math.NaN()}, d.mesh.Rows(mesh.OnCellNodes))
		}
		for c := range fibre.Corners(d.mesh) {
			if h, ok := d.jumps[[2]int{c.Cell, c.Node}]; ok {
				table[c.Row] = h
			}
		}
		d.mesh.Fields = slices.DeleteFunc(d.mesh.Fields, fibre.IsThickness)
		d.mesh.Fields = append(d.mesh.Fields, mesh.Field{Name: fibre.ThicknessField, Location: mesh.OnCellNodes, Width: 1, Values: table})
	}
	if table == nil || fibre.TakesThickness(d.model) {
		return
	}
	used := fibre.Sections(d.model, fibre.Quiet)
	for c := range fibre.Corners(d.mesh) {
		if !math.IsNaN(table[c.Row]) && !fibre.SameThickness(table[c.Row], used[c.Row]) {
			d.Warnf(d.section(c.Cell).Origin, "the nodal thicknesses are not used; to use them, add the parameter NODAL THICKNESS to the section")
			return
		}
	}
}
