package abaqus

import (
	"math"
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/deckio"
	"github.com/lamina/lamina/internal/vec"
)

// orientation is an *ORIENTATION.
type orientation struct {
	definition
	at    diag.Position
	axes  *model.Axes
	about int     // the axis of its second line, from 1, or 0
	angle float64 // the turn about that axis, unless it is already in axes

	first, third *model.Orientation // without a second line: the two directions that a face may get
}

func readOrientation(c *card) {
	o := &orientation{at: c.at}
	define(c, &c.orientations, o)
	defer c.blame(&o.definition)()
	c.choice("DEFINITION", "COORDINATES")
	rows := c.fixedRows(2)
	o.axes = rows[0].axes(c.choice("SYSTEM", "RECTANGULAR", "CYLINDRICAL") == "CYLINDRICAL")
	if r := rows[1]; len(r.fields) > 0 {
		r.atMost(2)
		o.about = r.integerOr(0, 1)
		o.angle = r.float(1)
		if o.about < 1 || o.about > 3 {
			r.fail("there is no axis %d to turn about; use 1, 2 or 3", o.about)
			return
		}
	}
	if o.angle != 0 && !o.axes.Cylindrical {
		e := o.axes.At([3]float64{})
		axis := vec.Of(e[o.about-1])
		o.axes.A = deckio.Turn(vec.Of(e[0]), axis, o.angle).Array()
		o.axes.B = deckio.Turn(vec.Of(e[1]), axis, o.angle).Array()
		o.angle = 0
	}
}

// axes reads two points: on the axis of a cylinder, or else on the first axis and in the plane of the first two,
// as seen from a third.
func (r *row) axes(cylindrical bool) *model.Axes {
	r.atMost(9)
	a, b := r.vector(0), r.vector(3)
	if cylindrical {
		if a == b {
			r.fail("the two points on the cylinder's axis coincide; give distinct ones")
		}
		return &model.Axes{A: r.placement.Point(a).Array(), B: r.placement.Point(b).Array(), Cylindrical: true}
	}
	f, ok := deckio.Spanned(a.Sub(r.vector(6)), b.Sub(r.vector(6)))
	if !ok {
		r.fail("the points lie on one line with the origin; give one on the first axis and one towards the second")
	}
	return &model.Axes{A: r.placement.Vector(f.E1).Array(), B: r.placement.Vector(f.E2).Array()}
}

func readTransform(c *card) {
	axes := c.fixedRows(1)[0].axes(c.choice("TYPE", "RECTANGULAR", "CYLINDRICAL") == "CYLINDRICAL")
	if c.need("NSET") == "" {
		return
	}
	for _, n := range c.value("NSET").all(node, 0) {
		if earlier := c.transforms[n]; earlier != nil && *earlier != *axes {
			c.warnOnce(c.at, "node %d has two *TRANSFORMs; the last one holds", c.mesh.NodeIDs[n])
		}
		c.transforms[n] = axes
	}
}

func orientationsOf(s *scope) *table[orientation] { return &s.orientations }

// orientation returns the sound orientation that a field names, or nil.
func (r *row) orientation(i int) *orientation {
	o := lookUp(r.card, r.name(i), orientationsOf)
	if o == nil {
		r.undefined("orientation", r.name(i), namesIn(r.deck, orientationsOf))
	} else if r.use(&o.definition) {
		return o
	}
	return nil
}

// localAxes returns the axes of the card's ORIENTATION, for a load or a constraint, or nil.
func (c *card) localAxes() *model.Axes {
	if !c.has("ORIENTATION") {
		return nil
	}
	o := c.value("ORIENTATION").orientation(0)
	if o == nil {
		return nil
	}
	if o.angle != 0 {
		c.fail("a cylindrical orientation with a further turn is supported only in sections; remove the angle")
	}
	return o.axes
}

// partAxes returns the global axes as the card's instance has turned them, or nil if it has not.
func (c *card) partAxes() *model.Axes {
	if c.placement.Axes == identity.Axes {
		return nil
	}
	return &model.Axes{A: c.placement.Axes.E1.Array(), B: c.placement.Axes.E2.Array()}
}

// onShell returns the direction that an orientation gives to some faces. Abaqus takes the axis
// of the second line for the normal, and projects the next in cyclic order.
func (d *deck) onShell(o *orientation, cells []int) *model.Orientation {
	if o == nil {
		return nil
	}
	if o.about == 0 {
		return d.firstAxis(o, cells)
	}
	if o.about != 3 && d.ccx {
		d.warnOnce(o.at, "CalculiX has no clear rule for an orientation that turns about axis 1 or 2; following Abaqus")
	}
	shell := &model.Orientation{Axes: o.axes, Axis: o.about % 3}
	if o.angle == 0 {
		return shell
	}
	// A turn about the axis is a turn about the normal, as long as they are about parallel.
	const aligned = 0.98 // the cosine of 11°, by which the faces of a coarse mesh may miss the axis
	switch low, high := d.alignment(o.axes, o.about-1, cells); {
	case low > aligned:
		shell.Angle = o.angle
	case high < -aligned:
		shell.Angle = -o.angle
	default:
		d.faults.Addf(o.at, "this cylindrical orientation turns about an axis that is not the shell's normal everywhere, "+
			"which is not supported; give the angle on the plies of a COMPOSITE section")
	}
	return shell
}

// firstAxis returns the direction of an orientation that has no second line. Abaqus's manual demands that line for
// shells, so the rule is CalculiX's: the first axis, but the third on each face to which the first is normal.
// settleAxes finds those faces.
func (d *deck) firstAxis(o *orientation, cells []int) *model.Orientation {
	if o.first == nil {
		o.first = &model.Orientation{Axes: o.axes}
		o.third = &model.Orientation{Axes: o.axes, Axis: 2}
		d.undecided[o.first] = o
	}
	const tangent = 0.01 // the cosine with the normal up to which every rule takes the first axis
	if low, high := d.alignment(o.axes, 0, cells); max(high, -low) > tangent && !d.ccx {
		d.warnOnce(o.at, "this orientation lacks the second line that tells Abaqus which axis is the shell's normal; following CalculiX, "+
			"which projects axis 1, or axis 3 where that is normal")
	}
	return o.first
}

// directions returns the places in a section that hold an orientation.
func directions(s *model.Section) []**model.Orientation {
	places := []**model.Orientation{&s.Orientation}
	for i := range s.Plies {
		places = append(places, &s.Plies[i].Orientation)
	}
	return places
}

// settleAxes splits a section where some of its faces take the third axis of an orientation.
func (d *deck) settleAxes(section int) {
	parts := []int{section}
	var settled []*orientation
	for _, place := range directions(&d.model.Sections[section]) {
		if o := d.undecided[*place]; o != nil && !slices.Contains(settled, o) {
			settled = append(settled, o)
		}
	}
	for _, o := range settled {
		for _, part := range parts {
			third := d.splitSection(part, func(cell int) bool { return d.takesThirdAxis(o, cell) })
			if third < 0 {
				continue
			}
			for _, place := range directions(&d.model.Sections[third]) {
				if *place == o.first {
					*place = o.third
				}
			}
			if third != part {
				parts = append(parts, third)
			}
		}
	}
}

// Sines of the angle between an orientation's first axis and a face's normal.
const (
	normalSine = 1.745e-3 // 0.1°, within which an axis has no projection
	facetSine  = 0.045    // 2.6°, by which the faces of a cylinder may miss its radius
	doubtSine  = 0.17     // 10°, by which those of a coarse, irregular mesh may
)

// takesThirdAxis reports whether an orientation's first axis is normal to a face, at its centre.
func (d *deck) takesThirdAxis(o *orientation, cell int) bool {
	p := deckio.Centre(d.mesh, cell)
	e := vec.FrameOf(o.axes.At(p.Position.Array()))
	projection := e.E1.Reject(p.Normal)
	if !o.axes.Cylindrical {
		return projection.Norm() <= normalSine
	}
	// On a cone the radius projects along the third axis anyway. On a cylinder its projection is the mesh's error.
	if sideways := math.Abs(projection.Dot(e.E2)); sideways > normalSine && projection.Norm() < doubtSine && anisotropic(d.section(cell)) {
		d.warnOnce(o.at, "the radius of this orientation is nearly normal to element %d, so the direction of its fibres depends on the mesh; "+
			"add a second line that names the axis along the normal", d.mesh.Cells[cell].ID)
	}
	return projection.Norm() <= facetSine
}

// alignment returns the range of the cosine between one of the axes and the normals of some faces.
func (d *deck) alignment(axes *model.Axes, axis int, cells []int) (low, high float64) {
	low, high = 1, -1
	for _, cell := range cells {
		p := deckio.Centre(d.mesh, cell)
		cosine := vec.Of(axes.At(p.Position.Array())[axis]).Dot(p.Normal)
		low = min(low, cosine)
		high = max(high, cosine)
	}
	return low, high
}
