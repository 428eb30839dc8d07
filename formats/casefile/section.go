package casefile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/elastic"
	"github.com/lamina/lamina/internal/fibre"
	"github.com/lamina/lamina/internal/vec"
)

func (r *reader) readSections(root *table) {
	root.needTable("section", "a material and a thickness")
	var tables []*table
	lost := false // a section's faces are not all known
	root.each("section", func(t *table) {
		before := len(t.document.errs)
		cells := r.facesOf(t, "group", "a section")
		lost = lost || len(t.document.errs) > before
		tables = append(tables, t)
		r.model.Sections = append(r.model.Sections, r.readSection(t, cells))
	})
	r.shareFaces(tables, lost)
	for i, t := range tables {
		r.checkThickness(t, &r.model.Sections[i])
		r.readDirectors(t, r.model.Sections[i].Cells)
	}
}

func (r *reader) readSection(t *table, cells []int) model.Section {
	s := model.Section{
		Name:        t.text("name"),
		Cells:       cells,
		Material:    r.material(t),
		Offset:      t.number("offset"),
		Orientation: readOrientation(t, t.number("angle")),
		AddedMass:   t.nonNegative("added_mass"),
		PlyResults:  t.flag("ply_results", false),
		Element: model.Element{
			Name:               strings.ToLower(t.text("element")),
			Alpha:              t.bounded("alpha", func(v float64) bool { return v > 1 }, "it must be greater than 1"),
			ThicknessPoints:    t.count("thickness_points"),
			FilterDisplacement: t.positive("filter_displacement"),
			FilterRotation:     t.positive("filter_rotation"),
		},
		Origin: t.origin(),
	}
	if group, ok := t.values["group"].(string); ok && s.Name == "" {
		s.Name = group
	}
	t.has("fictitious", "director") // they are read once the section's faces are known
	t.need("material", "plies", "abd")
	t.oneOf("material", "plies", "abd")
	t.each("plies", func(t *table) {
		t.need("material")
		s.Plies = append(s.Plies, model.Ply{
			Material: r.material(t), Thickness: t.needed("thickness"), Angle: t.number("angle"), Orientation: readOrientation(t, 0),
		})
	})
	s.ABD = readABD(t)
	if k := t.numbers("transverse_shear", "[K11, K22] or [K11, K22, K12]", 2, 3); k != nil {
		s.TransverseShear = new([3]float64)
		copy(s.TransverseShear[:], k)
	}
	if !t.has("thickness") || t.values["thickness"] == "mesh" {
		s.NodalThickness = t.has("thickness", "material")
	} else {
		thickness := t.varying("thickness")
		s.Thickness, s.ThicknessAt = thickness.value, thickness.formula
		if t.has("thickness") && !t.failed("thickness") && s.ThicknessAt == nil && s.Thickness <= 0 {
			t.errorf("thickness", "thickness is %g; it must be positive", s.Thickness)
		}
	}
	return s
}

// readOrientation reads a direction, which is a vector or the name of one of the table's axes.
func readOrientation(t *table, angle float64) *model.Orientation {
	o := &model.Orientation{Axes: t.axes(), Angle: angle}
	_, isVector := t.values["direction"].([]any)
	switch {
	case !t.has("direction", "axes") && angle == 0:
		return nil
	case isVector:
		t.refuse(`does not go with a vector as the direction; name one of the axes, as direction = "x" or "tangential"`, "axes")
		o.Axes = &model.Axes{A: t.direction("direction")}
	case o.Axes != nil && o.Axes.Cylindrical:
		t.need("direction")
		o.Axis = t.choice("direction", "radial", "tangential", "axial")
	default:
		o.Axis = t.choice("direction", "x", "y", "z")
	}
	return o
}

// readABD reads a stiffness given as six rows of six.
func readABD(t *table) *model.ABD {
	const form = "six rows of six, [[A11, A12, A16, B11, B12, B16], ...]"
	if !t.has("abd") {
		return nil
	}
	abd := &model.ABD{}
	for i, row := range t.sized("abd", t.values["abd"], form, 6) {
		copy(abd.Matrix[i][:], t.constants("abd", t.sized("abd", row, form, 6)))
	}
	if i, j, found := elastic.Asymmetry(&abd.Matrix); found && !t.failed("abd") {
		t.errorf("abd", "abd is not symmetric in row %d, column %d; give both triangles alike", i+1, j+1)
	}
	return abd
}

// shareFaces gives the section without a group the faces that are left, and sees that each face has one section.
func (r *reader) shareFaces(tables []*table, lost bool) {
	sections := r.model.Sections
	owner := make([]*table, len(r.mesh.Cells))
	rest := -1
	for i, t := range tables {
		if !t.has("group") && rest >= 0 {
			t.errorf("", "neither this section nor the one on line %d has a group; only one may take the remaining faces", tables[rest].origin().Line)
		} else if !t.has("group") {
			rest = i
		}
		for _, c := range sections[i].Cells {
			if owner[c] != nil {
				t.errorf("group", "some of these faces already have the section on line %d; give each face one section", owner[c].origin().Line)
			}
			owner[c] = t
		}
	}
	left := slices.DeleteFunc(slices.Clone(r.faces), func(c int) bool { return owner[c] != nil })
	switch {
	case r.blind || lost || tables == nil:
	case rest >= 0 && len(left) == 0:
		tables[rest].errorf("", "the other sections leave no face for this one; remove it or give it a group")
	case rest >= 0:
		sections[rest].Cells = left
	case len(left) > 0:
		tables[0].errorf("", "%d faces have no section, such as %s; add a [[section]] for them, or one without a group for all the rest",
			len(left), r.describeFace(left[0]))
	}
}

func (r *reader) describeFace(cell int) string {
	for _, g := range r.mesh.Groups {
		if slices.Contains(g.Cells, cell) {
			return fmt.Sprintf("element %d of group %q", r.mesh.Cells[cell].ID, g.Name)
		}
	}
	return fmt.Sprintf("element %d", r.mesh.Cells[cell].ID)
}

// checkThickness sees that a thickness from a formula or from the mesh is positive at every node.
func (r *reader) checkThickness(t *table, s *model.Section) {
	positive := func(h float64, node int) bool {
		if !vec.Finite(h) || h <= 0 {
			t.errorf("thickness", "the thickness is %g at %s; it must be positive at every node", h, r.describe(node))
			return false
		}
		return true
	}
	if s.ThicknessAt != nil {
		for _, n := range r.nodesOfCells(s.Cells) {
			if !positive(s.ThicknessAt(r.mesh.Points[n]), n) {
				return
			}
		}
	}
	if !s.NodalThickness || r.blind {
		return
	}
	if r.thickness == nil {
		r.thickness = fibre.Thickness(r.mesh, fibre.Quiet)
		r.firstRows = fibre.FirstRows(r.mesh)
	}
	if r.thickness == nil {
		t.errorf("thickness", `the section has no thickness, and the mesh has no nodal field "thickness" of one component, `+
			"nor one on its cells; give thickness = ...")
		return
	}
	for _, c := range s.Cells {
		for k, n := range r.mesh.Cells[c].Nodes {
			if !positive(r.thickness[r.firstRows[c]+k], n) {
				return
			}
		}
	}
}
