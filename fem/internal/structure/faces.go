package structure

import (
	"cmp"
	"slices"

	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/shell"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/basis"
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
		return
	}
	for i := range b.Model.Sections {
		b.checkOnFaces(&b.Model.Sections[i])
	}
}

// checkOnFaces refuses a section that is meant for cells which would get no stiffness from it: solids, or only lines and points.
// Beside faces, lines and points are taken for the marks of their borders, which meshers keep with them.
func (b *builder) checkOnFaces(section *model.Section) {
	first := func(dimension int) int {
		return slices.IndexFunc(section.Cells, func(cell int) bool { return b.Mesh.Cells[cell].Shape.Dimension() == dimension })
	}
	solid := first(3)
	if len(section.Cells) == 0 || solid < 0 && first(2) >= 0 {
		return
	}
	cell := section.Cells[max(solid, 0)]
	b.errs.Addf(cmp.Or(section.Origin, b.Origin), "%s is a %v, but a section needs triangles or quadrilaterals; put it on faces, or remove it",
		b.CellName(int32(cell)), b.Mesh.Cells[cell].Shape)
}

// assignSections returns the section of each cell, or −1.
func (b *builder) assignSections() []int32 {
	sectionOf := slices.Repeat([]int32{-1}, len(b.Mesh.Cells))
	for i := range b.Model.Sections {
		section, before := &b.Model.Sections[i], len(b.errs)
		var prepared *material.Section
		material.Check(section, &b.errs)
		if len(b.errs) == before {
			prepared = material.New(section)
		}
		b.Sections = append(b.Sections, prepared)
		clash := false
		for _, cell := range section.Cells {
			if other := sectionOf[cell]; other >= 0 && int(other) != i && !clash {
				clash = true
				b.errs.Addf(section.Origin, "%s already has a section%s; give each face just one",
					b.CellName(int32(cell)), From(b.Model.Sections[other].Origin))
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
