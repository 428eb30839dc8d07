package abaqus

import (
	"cmp"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/deckio"
	"github.com/lamina/lamina/internal/fibre"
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

func (w *writer) writeMaterial(m *model.Material) (name string) {
	name = w.newName("MATERIAL", m.Name)
	w.card("MATERIAL", "NAME="+name)
	switch {
	case m.Lamina != nil:
		l := fibre.Completed(*m.Lamina)
		w.card("ELASTIC", "TYPE=ENGINEERING CONSTANTS")
		w.numbers(8, l.E1, l.E2, l.E3, l.Nu12, l.Nu13, l.Nu23, l.G12, l.G13, l.G23)
	case m.Law == model.AbaqusNeoHooke:
		w.rubber = true
		w.card("HYPERELASTIC", "NEO HOOKE")
		w.line(m.Young/(4*(1+m.Poisson)), 6*(1-2*m.Poisson)/m.Young)
		if m.Poisson == 0.5 {
			w.beyond("an incompressible material", calculix)
		}
	case m.Law == model.NeoHookean:
		w.card("ELASTIC", "LAW=NEO-HOOKEAN")
		w.line(m.Young, m.Poisson)
		w.beyond("LAW=NEO-HOOKEAN, which only Lamina has", abaqus, calculix)
	case m.Law == model.StVenantKirchhoff:
		w.card("ELASTIC")
		w.line(m.Young, m.Poisson)
	default:
		w.lacks(m.Origin, "the law of this material")
	}
	if m.Density != 0 {
		w.card("DENSITY")
		w.line(m.Density)
	}
	if a := m.Expansion; a[0] != a[1] || a[0] != a[2] {
		w.card("EXPANSION", "TYPE=ORTHO")
		w.line(a)
	} else if a[0] != 0 {
		w.card("EXPANSION")
		w.line(a[0])
	}
	if s := m.Strength; s != nil {
		w.card("FAIL STRESS")
		w.line(s.Xt, -s.Xc, s.Yt, -s.Yc, s.S, s.Interaction)
	}
	return name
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
		w.warnf("a deck cannot turn the axes of a curved section, so the angle goes to its plies; resultants and shear stiffness are in the unturned axes")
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

// directed reports whether a section's axes matter to more than the components of its results.
func directed(s *model.Section) bool {
	return s.ABD != nil || s.TransverseShear != nil ||
		anyMaterial(s, func(m *model.Material) bool { return m.Lamina != nil || m.Expansion[0] != m.Expansion[1] })
}

// keepDirection returns the orientation of a section whose nodes an imperfection has moved. On a plane the default
// direction is named, since the imperfect shell might have the other default.
func (w *writer) keepDirection(s model.Section, normal vec.V) *model.Orientation {
	if directed(&s) {
		w.warnf("the deck has the imperfect nodes, so its fibres are projected on that shell, and not on the perfect one")
	}
	if s.Orientation == nil && normal != (vec.V{}) && defaultDirection(normal)[0] == 0 {
		return &model.Orientation{Axis: 2}
	}
	return s.Orientation
}

func (w *writer) sectionParameters(s model.Section) string {
	number := func(name string, v float64) string { return when(v != 0, name+"="+fields(v)) }
	e := s.Element
	own := joined(when(e.Name != "", "FORMULATION="+plainName(e.Name)), number("ALPHA", e.Alpha), number("THICKNESS POINTS", float64(e.ThicknessPoints)),
		number("FILTER DISPLACEMENT", e.FilterDisplacement), number("FILTER ROTATION", e.FilterRotation), when(s.PlyResults && !hasStrength(&s), "PLY RESULTS"))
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
	if s.ThicknessVaries() || slices.ContainsFunc(s.Cells, func(c int) bool { return w.Mesh.Cells[c].Shape != mesh.Tri6 && w.Mesh.Cells[c].Shape != mesh.Quad8 }) {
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

// planeOf returns the normal that some faces of the perfect shell share everywhere, or zero.
func (w *writer) planeOf(cells []int) vec.V {
	perfect := *w.Mesh
	if w.PerfectPoints != nil {
		perfect.Points = w.PerfectPoints
	}
	return deckio.Plane(&perfect, cells)
}

// defaultDirection is global X, or Z where X is within 0.1° of the normal.
func defaultDirection(normal vec.V) [3]float64 {
	if vec.Axis(0).Reject(normal).Norm() <= normalSine {
		return [3]float64{2: 1}
	}
	return [3]float64{0: 1}
}

// orientation returns the name of an orientation that is turned by a further angle, or "" for the default one.
// A deck turns axes before it projects them, so an angle can be kept only on a plane, whose normal is given.
func (w *writer) orientation(o *model.Orientation, angle float64, normal vec.V) (name string, ok bool) {
	if o == nil && angle == 0 {
		return "", true
	}
	o = cmp.Or(o, &model.Orientation{})
	e := o.Axes.At([3]float64{})
	a, b := vec.Of(e[o.Axis]), vec.Of(e[(o.Axis+1)%3])
	if o.Axes == nil && o.Axis == 0 {
		a = vec.Of(defaultDirection(normal))
	}
	cylindrical := o.Axes != nil && o.Axes.Cylindrical
	angle += o.Angle
	switch {
	case normal != vec.V{} && !cylindrical && a.Reject(normal).Norm() > 0.01:
		a = deckio.Turn(a.Reject(normal).Unit(), normal, angle)
		b = normal.Cross(a)
	case angle != 0:
		return "", false
	case o.Axes == nil && o.Axis == 0:
		return "", true
	case cylindrical:
		if o.Axis != 0 {
			w.beyond("a cylindrical orientation", calculix)
		}
		return w.definition("ORIENTATION", "SYSTEM=CYLINDRICAL", fields(o.Axes.A, o.Axes.B), fields((o.Axis+2)%3+1, 0)), true
	}
	return w.definition("ORIENTATION", "", fields(a.Array(), b.Array()), "3, 0"), true
}

// writeMasses gives each point mass and rotary inertia an element.
func (w *writer) writeMasses() {
	var lines listing
	for _, m := range w.Masses {
		w.needNodes(m.Origin, m.Node)
		if m.Mass != 0 {
			lines.add("MASS", fields(m.Mass), m.Node)
		}
		if i := m.Inertia; i != [6]float64{} {
			lines.add("ROTARY INERTIA", fields(i[0], i[1], i[2], i[3], i[5], i[4]), m.Node)
			w.beyond("a rotary inertia", calculix)
		}
	}
	for _, card := range lines.cards {
		for _, value := range lines.rests[card] {
			set := "ELSET=" + w.newName("ELSET", "MASS")
			w.head.card("ELEMENT", "TYPE="+cmp.Or(when(card == "MASS", "MASS"), "ROTARYI"), set)
			for _, n := range lines.members[[2]string{card, value}] {
				w.lastID++
				w.head.line(w.lastID, w.id[node][n])
				if card == "MASS" {
					w.massAt[n] = append(w.massAt[n], len(w.id[element]))
				}
				w.id[element] = append(w.id[element], w.lastID)
			}
			w.card(card, set)
			w.line(value)
		}
	}
}
