package abaqus

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/deckio"
	"github.com/lamina/lamina/internal/elastic"
)

// assignSections leaves each face to the last section that names it. It comes before the sections are read,
// so that one which keeps no face need not be sound.
func (d *deck) assignSections() {
	d.sectionOf = make([]int, len(d.mesh.Cells))
	last := make([]*card, len(d.mesh.Cells))
	for _, c := range d.cards {
		if c.keyword.name != "SHELL SECTION" && c.keyword.name != "SHELL GENERAL SECTION" || c.text("ELSET") == "" {
			continue
		}
		r := c.value("ELSET")
		c.cells = r.faces(r.all(element, 0))
		for _, cell := range c.cells {
			if last[cell] != nil {
				c.warnOnce(c.at, "element %d has more than one section; the last one holds", c.mesh.Cells[cell].ID)
			}
			last[cell] = c
		}
	}
	for _, c := range d.cards {
		lost := func(cell int) bool { return last[cell] != c }
		if slices.ContainsFunc(c.cells, lost) {
			c.cells = slices.DeleteFunc(slices.Clone(c.cells), lost)
			c.replaced = len(c.cells) == 0
		}
	}
}

// skipReplaced reports whether later sections have taken all the card's faces. An empty section then stands in for it.
func (c *card) skipReplaced() bool {
	if c.replaced {
		c.model.Sections = append(c.model.Sections, model.Section{})
	}
	return c.replaced
}

func readShellSection(c *card) {
	if c.skipReplaced() {
		return
	}
	s := c.newSection()
	if c.has("THICKNESS") {
		c.fail("THICKNESS is for a section given by its stiffness; put the thickness on the data line")
	}
	if c.has("COMPOSITE") {
		c.readPlies(s)
		return
	}
	if c.need("MATERIAL") != "" {
		s.Material = c.value("MATERIAL").materialNamed(0)
	}
	r := c.fixedRows(1)[0]
	if r.integerOr(1, 0) == 1 {
		r.warnOfOnePoint()
	}
	if !s.NodalThickness {
		s.Thickness = r.positive(0, "the thickness")
	}
}

// warnOfOnePoint is for a section that Abaqus would integrate with one point through a thickness that matters.
// Any more are exact for an elastic section.
func (r *row) warnOfOnePoint() {
	if r.analysed && !r.ccx && r.keyword.name == "SHELL SECTION" {
		r.warnOnce(r.at, "with one integration point Abaqus leaves out a layer's own bending stiffness; Lamina keeps it")
	}
}

// newSection adds a section with what the parameters of its card say.
func (c *card) newSection() *model.Section {
	s := model.Section{
		Name: c.prefix + c.need("ELSET"), Cells: c.cells, Origin: c.at,
		NodalThickness: c.has("NODAL THICKNESS"), AddedMass: c.value("DENSITY").float(0), PlyResults: c.has("PLY RESULTS"),
		Element: model.Element{
			Name:               strings.ToLower(key(c.text("FORMULATION"))),
			Alpha:              c.value("ALPHA").float(0),
			ThicknessPoints:    c.value("THICKNESS POINTS").integerOr(0, 0),
			FilterDisplacement: c.value("FILTER DISPLACEMENT").float(0),
			FilterRotation:     c.value("FILTER ROTATION").float(0),
		},
	}
	for _, cell := range s.Cells {
		c.sectionOf[cell] = len(c.model.Sections) + 1
	}
	if c.has("POISSON") {
		c.thinning = &c.at
	}
	if c.has("ORIENTATION") {
		s.Orientation = c.onShell(c.value("ORIENTATION").orientation(0), s.Cells)
	}
	switch offset := c.value("OFFSET"); offset.word(0) {
	case "SPOS":
		s.Offset = 0.5
	case "SNEG":
		s.Offset = -0.5
	default:
		s.Offset = offset.float(0)
	}
	c.hasOffset = c.hasOffset || s.Offset != 0
	if s.Offset != 0 && c.analysed {
		c.warnOnce(c.at, "Abaqus loads and supports an offset shell at its nodes, and CalculiX at its mid-surface; following Abaqus")
	}
	c.model.Sections = append(c.model.Sections, s)
	return &c.model.Sections[len(c.model.Sections)-1]
}

// readPlies reads lines of thickness, integration points, material, and orientation or angle, from the bottom up.
func (c *card) readPlies(s *model.Section) {
	rows, lost := c.allRows(1), 0.0 // Σ t³ of the plies that have one integration point
	for _, r := range rows {
		ply := model.Ply{Thickness: r.positive(0, "the ply's thickness"), Material: r.materialNamed(2)}
		if r.word(1) == "1" {
			lost += math.Pow(ply.Thickness, 3)
		}
		if _, isAngle := deckio.Float(r.field(3)); isAngle && lookUp(c, r.name(3), orientationsOf) == nil {
			ply.Angle = r.float(3)
		} else if r.has(3) {
			ply.Orientation = c.onShell(r.orientation(3), s.Cells)
		} else if n := len(s.Plies); n > 0 && s.Plies[n-1].Orientation != nil &&
			c.differ(r.at, "gives a ply without an orientation the section's", "that of the ply before") {
			ply.Orientation = s.Plies[n-1].Orientation
		}
		s.Plies = append(s.Plies, ply)
	}
	if c.has("SYMMETRIC") {
		for _, ply := range slices.Backward(s.Plies) {
			s.Plies = append(s.Plies, ply)
		}
		lost *= 2
	}
	const negligible = 0.01 // of the bending stiffness of a homogeneous wall
	if lost > negligible*math.Pow(s.NominalThickness(), 3) {
		rows[0].warnOfOnePoint()
	}
}

// readGeneralSection reads a section that may be given by the upper triangle of its stiffness, column by column.
func readGeneralSection(c *card) {
	if c.replaced || c.has("MATERIAL") || c.has("COMPOSITE") {
		readShellSection(c)
		return
	}
	s := c.newSection()
	if c.has("THICKNESS") {
		s.Thickness = c.value("THICKNESS").positive(0, "the thickness")
	}
	if s.Offset != 0 && s.Thickness == 0 || s.NodalThickness {
		c.fail("a section given by its stiffness takes no NODAL THICKNESS, and OFFSET only with THICKNESS; put their effect into the matrix")
	}
	rows := c.allRows(3)
	if len(rows) > 3 || len(rows[2].fields) != 5 {
		c.fail("a section's stiffness is 21 values, on lines of 8, 8 and 5; thermal terms and scaling are not supported")
	}
	s.ABD = &model.ABD{}
	d, k := &s.ABD.Matrix, 0
	for j := range 6 {
		for i := range j + 1 {
			rows[k/8].atMost(8)
			d[i][j] = rows[k/8].float(k % 8)
			d[j][i], k = d[i][j], k+1
		}
	}
	shear := elastic.DefaultShear(d)
	s.TransverseShear = &[3]float64{shear, shear, 0}
}

func readTransverseShear(c *card) {
	r := c.fixedRows(1)[0]
	r.atMost(3)
	k11, k22 := r.float(0), r.float(1)
	if len(c.model.Sections) == 0 {
		c.fail("*TRANSVERSE SHEAR STIFFNESS belongs to no section; put it after a *SHELL SECTION")
	} else if k11 != 0 || k22 != 0 {
		c.model.Sections[len(c.model.Sections)-1].TransverseShear = &[3]float64{cmp.Or(k11, k22), cmp.Or(k22, k11), r.float(2)}
	}
}

func (d *deck) finishSections() {
	for i := range len(d.model.Sections) {
		s := &d.model.Sections[i]
		s.PlyResults = s.PlyResults || hasStrength(s)
		d.settleAxes(i)
	}
}

// splitSection moves the faces of a section that pass a test to a copy of it, and returns the copy's index.
// That is the section's own if all pass, and −1 if none does.
func (d *deck) splitSection(index int, test func(cell int) bool) int {
	part := d.model.Sections[index]
	var staying, moving []int
	for _, cell := range part.Cells {
		if test(cell) {
			moving = append(moving, cell)
		} else {
			staying = append(staying, cell)
		}
	}
	switch {
	case moving == nil:
		return -1
	case staying == nil:
		return index
	}
	part.Cells = moving
	part.Plies = slices.Clone(part.Plies)
	d.model.Sections[index].Cells = staying
	d.model.Sections = append(d.model.Sections, part)
	for _, cell := range moving {
		d.sectionOf[cell] = len(d.model.Sections)
	}
	return len(d.model.Sections) - 1
}

// anyMaterial reports whether one of a section's materials passes a test.
func anyMaterial(s *model.Section, test func(*model.Material) bool) bool {
	passes := func(p model.Ply) bool { return p.Material != nil && test(p.Material) }
	return passes(model.Ply{Material: s.Material}) || slices.ContainsFunc(s.Plies, passes)
}

func hasStrength(s *model.Section) bool {
	return anyMaterial(s, func(m *model.Material) bool { return m.Strength != nil })
}

func anisotropic(s *model.Section) bool {
	return s.ABD != nil || anyMaterial(s, func(m *model.Material) bool { return m.Lamina != nil })
}

func hasMass(s *model.Section) bool {
	return s.AddedMass != 0 || anyMaterial(s, func(m *model.Material) bool { return m.Density != 0 })
}

// constantThickness returns a section's thickness, or 0 if it varies or is unknown.
func constantThickness(s *model.Section) float64 {
	if s.ThicknessVaries() {
		return 0
	}
	return s.NominalThickness()
}

// section returns the section of a cell, or an empty one.
func (d *deck) section(cell int) *model.Section {
	if d.sectionOf[cell] == 0 {
		return &model.Section{}
	}
	return &d.model.Sections[d.sectionOf[cell]-1]
}
