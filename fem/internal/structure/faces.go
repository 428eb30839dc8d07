package structure

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/shell"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/parallel"
	"github.com/lamina/lamina/internal/suggest"
	"github.com/lamina/lamina/internal/tally"
	"github.com/lamina/lamina/internal/vec"
)

// findFaces gives each face its section and formulation.
func (b *builder) findFaces() {
	cells := b.Mesh.Cells
	perfect := b.PerfectPoints
	if perfect == nil {
		perfect = b.Mesh.Points
	}
	sectionOf := b.assignSections()
	size := 0
	for i := range cells {
		size += len(cells[i].Nodes)
	}
	b.FaceOf = slices.Repeat([]int32{-1}, len(cells))
	b.Faces = make([]Face, 0, len(cells))
	nodes, sectors := make([]int32, 0, size), make([]int32, size)
	choice := chooser{builder: b, catalogue: shell.Catalogue(), chosen: map[[2]int]*shell.Formulation{}, built: map[recipe]*shell.Formulation{},
		requestOf: map[int]*request{}}
	for i := range cells {
		if sectionOf[i] < 0 || cells[i].Shape.Dimension() != 2 {
			continue
		}
		face, _ := basis.Collapse(cells[i], perfect)
		formulation := choice.formulation(int(sectionOf[i]), face.Shape, int32(i))
		if formulation == nil {
			continue
		}
		from := len(nodes)
		for _, node := range face.Nodes {
			nodes = append(nodes, int32(node))
		}
		to := len(nodes)
		b.FaceOf[i] = int32(len(b.Faces))
		b.Faces = append(b.Faces, Face{formulation, int32(i), sectionOf[i], nodes[from:to:to], sectors[from:to]})
	}
	choice.report()
	if len(b.Faces) == 0 && len(b.errs) == 0 {
		b.errs.Addf(b.Origin, "the mesh has no triangles or quadrilaterals; mesh the surfaces, and in Gmsh put them in a physical group")
	}
}

// cautionFaces warns of the faces whose shapes do not suit their formulations, once for each reason.
func (b *builder) cautionFaces() {
	var e shell.Element
	var cautions []string
	cells := map[string][]int32{}
	for i := range b.Faces {
		if f := &b.Faces[i]; f.FaceCaution != nil {
			b.Element(&e, f, nil)
			if caution := f.FaceCaution(e.Nodes); caution != "" {
				if cells[caution] == nil {
					cautions = append(cautions, caution)
				}
				cells[caution] = append(cells[caution], f.Cell)
			}
		}
	}
	for _, caution := range cautions {
		first := cells[caution][0]
		b.Warn(diag.Errorf(b.CellOrigin(first), "%s%s %s", b.CellName(first), AndMore(len(cells[caution])-1), caution))
	}
}

// assignSections returns the section of each cell, or −1.
func (b *builder) assignSections() []int32 {
	sectionOf := slices.Repeat([]int32{-1}, len(b.Mesh.Cells))
	for i := range b.Model.Sections {
		section, before := &b.Model.Sections[i], len(b.errs)
		var prepared *material.Section
		if material.Check(section, &b.errs); len(b.errs) == before {
			prepared = material.New(section)
		}
		b.Sections = append(b.Sections, prepared)
		clash := false
		for _, cell := range section.Cells {
			if other := sectionOf[cell]; other >= 0 && int(other) != i && !clash {
				clash = true
				b.errs.Addf(section.Origin, "%s already has a section%s; give each face just one", b.CellName(int32(cell)), From(b.Model.Sections[other].Origin))
			}
			sectionOf[cell] = int32(i)
		}
	}
	var missing []int32
	for i := range b.Mesh.Cells {
		if sectionOf[i] < 0 && b.Mesh.Cells[i].Shape.Dimension() == 2 {
			missing = append(missing, int32(i))
		}
	}
	if len(missing) > 0 {
		b.errs.Addf(b.CellOrigin(missing[0]), "%s%s has no section; give every face one", b.CellName(missing[0]), AndMore(len(missing)-1))
	}
	return sectionOf
}

// From quotes a second position in a message, if it is known.
func From(at diag.Position) string {
	if at.Line == 0 {
		return ""
	}
	return " (" + at.String() + ")"
}

// AndMore counts further cases in a message.
func AndMore(n int) string {
	if n == 0 {
		return ""
	}
	return fmt.Sprintf(" (and %d more)", n)
}

// chooser picks formulations, and keeps count of the faces that a named one fits.
type chooser struct {
	*builder
	catalogue []shell.Family
	chosen    map[[2]int]*shell.Formulation // by section and shape
	built     map[recipe]*shell.Formulation
	requests  []*request
	requestOf map[int]*request // by section
}

type recipe struct {
	shape   mesh.Shape
	element model.Element
	section *material.Section // nil for the default family, which suits any
}

// request is one naming of an element, by the options or by a section.
type request struct {
	name    string
	section int // −1 for the options
	family  *shell.Family
	fits    bool
	misfits []string
}

func (c *chooser) request(name string, section int) *request {
	if r := c.requestOf[section]; r != nil {
		return r
	}
	r := &request{name: name, section: section}
	if i := slices.IndexFunc(c.catalogue, func(f shell.Family) bool { return strings.EqualFold(f.Name, name) }); i >= 0 {
		r.family = &c.catalogue[i]
	}
	c.requests = append(c.requests, r)
	c.requestOf[section] = r
	return r
}

// formulation returns the formulation for a cell, or nil after an error.
func (c *chooser) formulation(section int, shape mesh.Shape, cell int32) *shell.Formulation {
	key := [2]int{section, int(shape)}
	f, known := c.chosen[key]
	if !known {
		f = c.choose(section, shape, cell)
		c.chosen[key] = f
	}
	return f
}

func (c *chooser) choose(section int, shape mesh.Shape, cell int32) *shell.Formulation {
	given, family := &c.Model.Sections[section], &c.catalogue[0]
	if !slices.Contains(family.Shapes, shape) {
		c.errs.Addf(c.CellOrigin(cell), "%s is a %v, for which there is no element; mesh at order 1 or 2, or with complete triangles at order 3", c.CellName(cell), shape)
		return nil
	}
	for i, name := range []string{given.Element.Name, c.Family} {
		if name == "" {
			continue
		}
		switch r := c.request(name, []int{section, -1}[i]); {
		case r.family == nil:
		case slices.Contains(r.family.Shapes, shape):
			family, r.fits = r.family, true
		case !slices.Contains(r.misfits, shape.String()):
			r.misfits = append(r.misfits, shape.String())
		}
	}
	if c.Sections[section] == nil {
		family = &c.catalogue[0]
	} else if err := shell.CheckConstants(cmp.Or(c.Family, given.Element.Name, shell.Default), given.Element); err != nil {
		c.errs.Addf(given.Origin, "%v", err)
	}
	how := recipe{shape: shape}
	if family.Name != shell.Default {
		how.element, how.section = given.Element, c.Sections[section]
		how.element.Name = family.Name
	}
	if c.built[how] == nil {
		f, err := family.New(shape, c.Sections[section])
		if err != nil {
			c.errs.Addf(given.Origin, "the element %s %v", family.Name, err)
			return nil
		}
		c.built[how] = f
	}
	if !family.Nonlinear {
		c.Linear = family.Name
	}
	if caution := cmp.Or(c.built[how].Caution, family.Caution); caution != "" {
		c.Warn(diag.Errorf(diag.Position{}, "the element %s %s", family.Name, caution))
	}
	return c.built[how]
}

// report says which named elements are unknown, and which faces they do not fit.
func (c *chooser) report() {
	var names []string
	for _, f := range c.catalogue {
		names = append(names, f.Name)
	}
	var warnings tally.Warnings
	defer warnings.Give(c.Warn)
	for _, r := range c.requests {
		at := diag.Position{File: c.Origin.File}
		if r.section >= 0 {
			at = c.Model.Sections[r.section].Origin
		}
		switch misfits := strings.Join(r.misfits, " and "); {
		case r.family == nil:
			c.errs.Addf(at, "there is no element %q; %s", r.name, suggest.Remedy(r.name, names))
		case !r.fits:
			c.errs.Addf(at, "the element %s is for %s, and the faces are %s; remesh, or choose another",
				r.family.Name, strings.Trim(fmt.Sprintf("%v", r.family.Shapes), "[]"), misfits)
		case misfits != "":
			warnings.Addf(at, "the element %s does not fit the %s faces; they keep their default", r.family.Name, misfits)
		}
	}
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
			low = vec.V{X: min(low.X, x.X), Y: min(low.Y, x.Y), Z: min(low.Z, x.Z)}
			high = vec.V{X: max(high.X, x.X), Y: max(high.Y, x.Y), Z: max(high.Z, x.Z)}
		}
		b.firstCorner[node+2] += b.firstCorner[node+1]
	}
	b.Length = high.Sub(low).Norm()
	b.corners = make([]Corner, b.firstCorner[len(b.X)+1])
	for i := range b.Faces {
		for index, node := range b.Faces[i].Nodes {
			b.corners[b.firstCorner[node+1]] = Corner{int32(i), int32(index)}
			b.firstCorner[node+1]++
		}
	}
}

// inspector is the scratch space of one goroutine that checks faces.
type inspector struct {
	errs    diag.List
	x       []vec.V
	element shell.Element
	work    shell.Work
}

// inspect reports the faces for which a check fails.
func (b *builder) inspect(check func(w *inspector, face int) error) error {
	return parallel.Ordered(b.ctx, parallel.Workers[inspector](b.Threads), len(b.Faces), 1024, func(w *inspector, from, to int) error {
		w.errs = w.errs[:0]
		for i := from; i < to; i++ {
			if err := check(w, i); err != nil {
				f := &b.Faces[i]
				w.errs.Addf(b.CellOrigin(f.Cell), "%s, at %s, %v", b.CellName(f.Cell), Place(b.X[f.Nodes[0]]), err)
			}
		}
		return nil
	}, func(w *inspector, _, _ int) {
		for _, e := range w.errs {
			b.errs.Addf(e.Position, "%s", e.Message)
		}
	})
}

// normals checks the faces' shapes, and returns each one's unit normals at its nodes.
func (b *builder) normals() ([][]vec.V, error) {
	normals, all := make([][]vec.V, len(b.Faces)), make([]vec.V, len(b.corners))
	for i := range b.Faces {
		normals[i], all = all[:len(b.Faces[i].Nodes)], all[len(b.Faces[i].Nodes):]
	}
	return normals, b.inspect(func(w *inspector, i int) error {
		f := &b.Faces[i]
		for k, node := range f.Nodes {
			if slices.Contains(f.Nodes[:k], node) {
				return fmt.Errorf("is degenerate: it has %s twice; correct its nodes", b.NodeName(node))
			}
		}
		w.x = b.Positions(w.x[:0], f)
		return f.Normals(w.x, normals[i])
	})
}

func (b *builder) checkElements() error {
	b.Slenderness = 1
	for i := range b.Faces {
		n := b.Faces[i].Nodes
		size := b.X[n[1]].Sub(b.X[n[0]]).Norm() + b.X[n[2]].Sub(b.X[n[1]]).Norm()
		b.Slenderness = max(b.Slenderness, size/2/b.Sectors[b.Faces[i].Sectors[0]].H)
	}
	tight := make([]bool, len(b.Faces))
	err := b.inspect(func(w *inspector, i int) error {
		b.Element(&w.element, &b.Faces[i], nil)
		err := w.work.Fits(&w.element)
		tight[i] = err == nil && w.work.TooTight()
		return err
	})
	if first := slices.Index(tight, true); first >= 0 {
		cell := b.Faces[first].Cell
		count := len(slices.DeleteFunc(tight, func(is bool) bool { return !is }))
		b.Warn(diag.Errorf(b.CellOrigin(cell), "%s%s is so thick for its curvature that its inner face all but vanishes, so it is taken as less curved "+
			"and its stresses are not to be trusted; give the bend a larger radius, or mesh it more coarsely", b.CellName(cell), AndMore(count-1)))
	}
	return err
}
