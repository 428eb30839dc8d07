package abaqus

import (
	"cmp"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

func (w *writer) writeSections() {
	names := map[*model.Material]string{}
	w.section = slices.Repeat([]*model.Section{{}}, len(w.Mesh.Cells))
	for i, s := range w.Sections {
		for _, c := range s.Cells {
			w.section[c] = &w.Sections[i]
		}
		for _, p := range append([]model.Ply{{Material: s.Material}}, s.Plies...) {
			if p.Material != nil && names[p.Material] == "" {
				names[p.Material] = w.writeMaterial(p.Material)
			}
		}
	}
	for _, s := range w.Sections {
		s.Cells = slices.DeleteFunc(slices.Clone(s.Cells), func(c int) bool { return !isFace(w.Mesh.Cells[c]) })
		if len(s.Cells) > 0 {
			w.writeSection(s, names)
		}
	}
}

func (w *writer) writeSection(s model.Section, materials map[*model.Material]string) {
	normal := w.planeOf(s.Cells)
	if w.PerfectPoints != nil {
		s.Orientation = w.keepDirection(s, normal)
	}
	orientation, ok := w.orientation(s.Orientation, 0, normal)
	var turn float64 // that the plies take over from the section
	if !ok {
		turn = s.Orientation.Angle
		orientation, _ = w.orientation(s.Orientation, -turn, normal)
		w.warnf("a deck cannot turn the axes of a curved section, so the angle goes to its plies; " +
			"resultants and shear stiffness are in the unturned axes")
		if s.ABD != nil || s.TransverseShear != nil {
			w.faults.Addf(s.Origin, "a deck cannot turn the axes of a given stiffness on a curved shell; work the angle into the stiffness")
		} else if s.Plies == nil && directed(&s) {
			s.Plies = []model.Ply{{Material: s.Material, Thickness: cmp.Or(s.Thickness, 1)}}
		}
	}
	set := "ELSET=" + w.set(element, s.Cells)
	rest := joined(when(orientation != "", "ORIENTATION="+orientation), w.sectionParameters(s))
	switch {
	case s.ABD != nil:
		var upper []float64
		for j, column := range s.ABD.Matrix {
			upper = append(upper, column[:j+1]...)
		}
		w.card("SHELL GENERAL SECTION", set, when(s.Thickness != 0, "THICKNESS="+fields(s.Thickness)), rest)
		if s.Thickness != 0 {
			w.beyond("THICKNESS on a section given by its stiffness, which only Lamina has", abaqus)
		}
		w.numbers(8, upper...)
		w.beyond("a section given by its stiffness", calculix)
	case s.Plies != nil:
		w.card("SHELL SECTION", set, "COMPOSITE", rest)
		w.writePlies(s, materials, normal, turn, orientation != "")
	default:
		w.card("SHELL SECTION", set, "MATERIAL="+materials[s.Material], rest)
		w.line(cmp.Or(s.Thickness, 1)) // a nodal thickness overrides it
	}
	if s.TransverseShear != nil {
		w.card("TRANSVERSE SHEAR STIFFNESS")
		w.line(*s.TransverseShear)
		w.beyond("a given transverse shear stiffness", calculix)
	}
}

func (w *writer) sectionParameters(s model.Section) string {
	number := func(name string, v float64) string { return when(v != 0, name+"="+fields(v)) }
	e := s.Element
	own := joined(
		when(e.Name != "", "FORMULATION="+plainName(e.Name)),
		number("ALPHA", e.Alpha),
		number("THICKNESS POINTS", float64(e.ThicknessPoints)),
		number("FILTER DISPLACEMENT", e.FilterDisplacement),
		number("FILTER ROTATION", e.FilterRotation),
		when(s.PlyResults && !hasStrength(&s), "PLY RESULTS"),
	)
	if own != "" {
		w.beyond("the section parameters "+own+", which only Lamina has", abaqus)
	}
	if s.Offset != 0 {
		w.offset = true
		w.beyond("an offset, under which it loads and supports the mid-surface", calculix)
	}
	if s.AddedMass != 0 {
		w.beyond("a section's added mass", calculix)
	}
	return joined(number("OFFSET", s.Offset), when(s.ThicknessVaries(), "NODAL THICKNESS"), number("DENSITY", s.AddedMass), own)
}

// writePlies writes a section's data lines. Named says that the section has an orientation in the deck.
func (w *writer) writePlies(s model.Section, materials map[*model.Material]string, normal vec.V, turn float64, named bool) {
	otherShape := func(c int) bool { return w.Mesh.Cells[c].Shape != mesh.Tri6 && w.Mesh.Cells[c].Shape != mesh.Quad8 }
	if s.ThicknessVaries() || slices.ContainsFunc(s.Cells, otherShape) {
		w.beyond("plies of varying thickness, or on other shells than S6 and S8R", calculix)
	}
	total := 0.0
	for _, p := range s.Plies {
		total += p.Thickness
	}
	for _, p := range s.Plies {
		direction, ok := w.orientation(cmp.Or(p.Orientation, s.Orientation), p.Angle, normal)
		if !ok && p.Orientation != nil {
			w.faults.Addf(s.Origin, "a deck cannot give a ply on a curved shell both its own axes and an angle; put the axes on the section")
		} else if !ok {
			direction = fields(p.Angle + turn)
			w.beyond("ply angles on a curved shell", calculix)
		} else if direction == "" && named { // a blank would mean the section's, or in CalculiX the ply before's
			direction, _ = w.orientation(&model.Orientation{Axes: &model.Axes{A: defaultDirection(normal), B: [3]float64{1: 1}}}, 0, normal)
		}
		named = named || direction != ""
		w.line(p.Thickness*(s.NominalThickness()/total), "", joined(materials[p.Material], direction))
	}
}
