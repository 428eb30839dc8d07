package abaqus

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/deckio"
	"github.com/lamina/lamina/internal/vec"
)

// loading is a data line of a load, with what its card says.
type loading struct {
	*row
	family    family
	amplitude *amplitude
	axes      *model.Axes
	on        model.Surface
}

// surfaceNames are the values of the parameter ON, in the order of model.Surface.
var surfaceNames = []string{"NODES", "BOTTOM", "TOP"}

// An edge is a member of a condition as cell·sides + side.
const sides = 4

// add gives the step a load on some nodes, cells or edges. Check, if any, hears of each step that the load acts in.
func (l loading) add(slot string, members []int, load model.Load, check func(*step)) {
	load.Origin, load.On = l.at, l.on
	if l.on != model.NodeSurface {
		slot += surfaceNames[l.on]
		if load.Kind != model.Pressure {
			l.fail("ON is for a pressure on faces; give this load a card of its own")
		}
	}
	d, f := l.deck, l.family
	l.give(l.family, condition{slot: slot, members: members, amplitude: l.amplitude, at: l.at,
		apply: func(s *step, members []int, factor float64, curve model.Amplitude) {
			if check != nil {
				check(s)
			}
			applied := scaled(load, factor)
			applied.Amplitude = curve
			d.putOn(&applied, f, members)
			s.Loads = append(s.Loads, applied)
		},
	})
}

func scaled(load model.Load, factor float64) model.Load {
	load.Value = vec.Of(load.Value).Scale(factor).Array()
	if at := load.ValueAt; at != nil {
		load.ValueAt = func(p [3]float64) [3]float64 { return vec.Of(at(p)).Scale(factor).Array() }
	}
	return load
}

// putOn puts a load on the members of a condition.
func (d *deck) putOn(load *model.Load, f family, members []int) {
	switch {
	case f == nodalLoads:
		load.Nodes = members
	case load.Kind == model.Force: // the weight of a mass element
		load.Nodes = []int{d.nodeOf(members[0])}
	case load.Kind.Dimension() == 1:
		for _, e := range members {
			load.Edges = append(load.Edges, model.Edge{Cell: e / sides, Side: e % sides})
		}
	default:
		load.Cells = members
	}
}

func readCload(c *card) {
	curve := c.readOp(nodalLoads)
	for r := range c.rows() {
		r.atMost(3)
		nodes := r.loaded(node, 0)
		dof := r.dof(1, model.RZ)
		value := r.float(2)
		for _, g := range c.groupNodes(nodes, dof) {
			load := model.Load{Kind: model.Force, Axes: g.axes, Follower: c.flag("FOLLOWER", false)}
			load.Value[(g.dof-1)%3] = value
			if g.dof > model.UZ {
				load.Kind = model.Moment
			}
			loading{row: r, family: nodalLoads, amplitude: curve}.add(g.dof.String(), g.nodes, load, nil)
		}
	}
}

var (
	pressureLabel = regexp.MustCompile(`^P[1-6]?$`)
	edgeLabel     = regexp.MustCompile(`^(EDNOR|EDSHR|EDTRA|EDMOM|EDLD)([1-4]?)$`)
)

// readDistributed reads *DLOAD and *DSLOAD: lines of elements or a surface, a label, a magnitude, and what else the label needs.
func readDistributed(c *card) {
	l := loading{family: elementLoads, axes: c.localAxes()}
	l.on = model.Surface(max(slices.Index(surfaceNames, c.choice("ON", surfaceNames...)), 0))
	if c.keyword.name == "DSLOAD" && !c.ccx { // to CalculiX the two are one
		l.family = surfaceLoads
	}
	l.amplitude = c.readOp(l.family)
	for l.row = range c.rows() {
		label := l.word(1)
		l.checkTractionParameters(label)
		onSurface := c.keyword.name == "DSLOAD" || lookUp(c, l.name(0), surfacesOf) != nil && (label == "P" && c.ccx || l.lookUpSet(element, 0) == nil)
		switch edge := edgeLabel.FindStringSubmatch(label); {
		case edge != nil && onSurface && edge[2] == "":
			s := l.surface(0)
			if len(s.edges) != s.size() {
				l.fail("%s acts on edges, and the surface %s has something else; define it with E1 to E4", label, l.name(0))
			}
			l.onEdges(edge[1], s.edges)
		case edge != nil && !onSurface && edge[2] != "":
			l.onEdges(edge[1], l.edges(l.faces(l.loaded(element, 0)), int(edge[2][0]-'1')))
		case !pressureLabel.MatchString(label) && !slices.Contains([]string{"HP", "TRVEC", "TRSHR"}, label):
			l.onVolumes(label)
		case onSurface:
			l.onSurface(label, l.surface(0))
		default:
			l.onFaces(label, l.faces(l.loaded(element, 0)), 1)
		}
	}
}

// checkTractionParameters warns of a parameter that asks for something which the line's type of load does not do.
func (l loading) checkTractionParameters(label string) {
	vector := label == "TRVEC" || strings.HasPrefix(label, "EDLD")
	pressure := pressureLabel.MatchString(label) || label == "HP"
	follows := pressure || label == "TRSHR" || edgeLabel.MatchString(label)
	var unused string
	switch {
	case !vector && l.flag("FOLLOWER", follows) != follows:
		unused = "FOLLOWER"
	case l.axes != nil && !vector && !follows:
		unused = "ORIENTATION"
	case pressure && l.flag("CONSTANT RESULTANT", false):
		unused = "CONSTANT RESULTANT"
	default:
		return
	}
	l.warnOnce(l.at, "%s has no effect on a load of type %s; use TRVEC or EDLD", unused, label)
}

// onSurface loads the sides of a surface. A pressure pushes into the side that it acts on.
func (l loading) onSurface(label string, s *surface) {
	pressure := label != "TRVEC" && label != "TRSHR"
	if len(s.nodes) > 0 || len(s.both) > 0 && pressure || len(s.edges) > 0 && label[0] != 'P' {
		l.fail("%s acts on one side of shells, and the surface %s has something else; define it with SPOS or SNEG", label, l.name(0))
	}
	l.onFaces(label, s.top, -1)
	l.onFaces(label, slices.Concat(s.bottom, s.both), 1)
	for _, e := range s.edges { // CalculiX presses on an edge as on the face of a solid
		section := l.section(e.Cell)
		thickness := constantThickness(section)
		if thickness == 0 {
			l.fail("a pressure on an edge needs a constant thickness; use EDNOR")
		}
		l.add("P on an edge", []int{e.Cell*sides + e.Side}, model.Load{Kind: model.EdgePressure, Value: [3]float64{l.float(2) * thickness}}, nil)
	}
}

// onFaces loads faces from below, where a pressure acts along the normal, or with sign −1 from above.
func (l loading) onFaces(label string, cells []int, sign float64) {
	value, side := l.float(2), fmt.Sprint(sign)
	switch label {
	case "HP":
		l.atMost(5)
		level, reference := l.float(3), l.float(4)
		if level <= reference {
			l.fail("the level of zero pressure, Z = %g, is not above the level of the magnitude, Z = %g; correct them", level, reference)
		}
		l.add(label+side, cells, model.Load{Kind: model.Pressure, ValueAt: func(p [3]float64) [3]float64 {
			return [3]float64{sign * value * max(level-p[2], 0) / (level - reference)}
		}}, l.linearOnly(label))
	case "TRVEC":
		l.add(label+side, cells, l.traction(model.Traction), l.perUndeformed())
	case "TRSHR": // along the direction's projection on each face
		for i, cell := range cells {
			load := l.traction(model.Traction)
			p := deckio.Centre(l.mesh, cell)
			local := vec.FrameOf(load.Axes.At(p.Position.Array()))
			along := local.Global(l.direction(3)).Reject(p.Normal)
			if along.Norm() < 1e-6 {
				l.fail("the direction of the shear is normal to element %d; give one along the surface", l.mesh.Cells[cell].ID)
			}
			load.Value = along.Unit().Scale(value).Array()
			load.Axes = nil
			load.Follower = true
			l.add(label+side, cells[i:i+1], load, l.perUndeformed())
		}
	default:
		l.atMost(3)
		l.add("P"+side, cells, model.Load{Kind: model.Pressure, Value: [3]float64{sign * value}}, nil)
	}
}

// traction reads a magnitude and a direction.
func (l loading) traction(kind model.LoadKind) model.Load {
	l.atMost(6)
	return model.Load{Kind: kind, Value: l.direction(3).Scale(l.float(2)).Array(), Axes: l.axes, Follower: l.flag("FOLLOWER", true)}
}

func (l loading) onEdges(label string, edges []model.Edge) {
	members := make([]int, len(edges))
	for i, e := range edges {
		members[i] = e.Cell*sides + e.Side
	}
	if label == "EDLD" {
		l.add(label, members, l.traction(model.LineForce), l.perUndeformed())
		return
	}
	l.atMost(3)
	load := model.Load{Kind: model.EdgePressure, Undeformed: l.flag("CONSTANT RESULTANT", false)}
	var check func(*step)
	switch value := l.float(2); label {
	case "EDNOR":
		load.Value[0] = value
	case "EDSHR":
		load.Value[1] = value
	case "EDTRA":
		load.Value[2] = -value
	case "EDMOM":
		l.warnOnce(l.at, "EDMOM is taken about the edge's direction in the order of the element's nodes; check its sense in the results")
		load = model.Load{Kind: model.EdgeMoment, Value: [3]float64{value}}
		check = l.perUndeformed()
	}
	l.add(label, members, load, check)
}

// onVolumes reads a body force. Without a set it acts on the whole model.
func (l loading) onVolumes(label string) {
	load := model.Load{Kind: model.BodyForce}
	slot := label
	var check func(*step)
	var pool string // what CalculiX tells one load from another by
	switch value := l.float(2); label {
	case "BX", "BY", "BZ":
		l.atMost(3)
		load.Value[label[1]-'X'] = value
	case "GRAV":
		l.atMost(6)
		load.Kind = model.Gravity
		load.Value = l.direction(3).Scale(value).Array()
		slot += l.bodySlot(l.direction(3))
		pool = fmt.Sprint(label, l.word(0), l.direction(3))
	case "CENTRIF", "CENT": // ω², or ρω², then a point on the axis and its direction
		l.atMost(9)
		origin, axis := l.vector(3), l.direction(6)
		load.ValueAt = func(p [3]float64) [3]float64 { return vec.Of(p).Sub(origin).Reject(axis).Scale(value).Array() }
		check = l.linearOnly(label)
		if label == "CENTRIF" {
			load.Kind = model.Gravity
			pool = fmt.Sprint(label, l.word(0), origin.Reject(axis), axis)
		}
	default:
		l.fail("the load type %.40q is not supported on *%s; use P, HP, TRVEC, TRSHR, GRAV, BX, BY, BZ, CENTRIF, or EDNOR, "+
			"EDSHR, EDTRA, EDMOM or EDLD, which on elements end in the edge's number", label, l.keyword.name)
		return
	}
	faces, points := l.bodies(load.Kind == model.Gravity)
	if label == "CENTRIF" && l.ccx {
		l.checkSpins(faces, pool)
	}
	before := len(l.step.given[l.family])
	if load.Kind == model.BodyForce {
		l.addBodyForce(slot, faces, load, check)
	} else {
		l.add(slot, faces, load, check)
	}
	load.Kind = model.Force // since one node may have several masses, of which not all are loaded
	for i, cell := range points {
		l.add(slot, points[i:i+1], scaled(load, l.masses[cell]), check)
	}
	if pool != "" {
		l.shareAmplitude(pool, l.step.given[l.family][before:])
	}
}

// addBodyForce is add for a force per volume. On a section that is given by its stiffness and has no thickness it is per area, as in Abaqus.
func (l loading) addBodyForce(slot string, faces []int, load model.Load, check func(*step)) {
	var solid, flat []int
	for _, cell := range faces {
		switch s := l.section(cell); {
		case l.isRigidElement(cell):
			l.fail("element %d is a rigid element, whose volume is not known; load it with P or TRVEC", l.mesh.Cells[cell].ID)
		case s.ABD != nil && s.Thickness == 0:
			flat = append(flat, cell)
		default:
			solid = append(solid, cell)
		}
	}
	l.add(slot, solid, load, check)
	load.Kind = model.Traction
	l.add(slot, flat, load, check)
}

// shareAmplitude gives the line's amplitude to the step's earlier loads of the same pool, where CalculiX is followed.
func (l loading) shareAmplitude(pool string, added []*condition) {
	earlier := l.step.pools[pool]
	if n := len(earlier); n > 0 && !sameAmplitude(earlier[n-1].amplitude, l.amplitude) &&
		l.differ(l.at, "lets two GRAV or CENTRIF loads on one set keep their own amplitudes", "gives both the last one's") {
		for _, c := range earlier {
			c.amplitude = l.amplitude
		}
	}
	l.step.pools[pool] = append(earlier, added...)
}

// checkSpins warns of faces that get a centrifugal load of another pool than before.
func (l loading) checkSpins(faces []int, pool string) {
	if l.spins == nil {
		l.spins = map[int]string{}
	}
	for _, cell := range faces {
		if earlier := l.spins[cell]; earlier != "" && earlier != pool {
			l.warnOnce(l.at, "CalculiX heeds only one of the CENTRIF loads that an element has through different sets or axes; following Abaqus")
		}
		l.spins[cell] = pool
	}
}

// bodySlot tells gravity loads apart as the dialect does.
func (l loading) bodySlot(direction vec.V) string {
	slot := fmt.Sprint(l.word(0), direction)
	if l.step.cleared[l.family] || len(l.standing[l.family]) == 0 {
		l.gravities = append(l.gravities, slot)
	} else if len(l.gravities) > 0 && !slices.Contains(l.gravities, slot) {
		l.differ(l.at, "lets GRAV replace an earlier step's on the same elements", "adds it unless set and direction are the same")
	}
	if l.ccx {
		return slot
	}
	return ""
}

// bodies returns the faces that the line names and, for an acceleration, its mass elements.
func (l loading) bodies(acceleration bool) (faces, points []int) {
	var named []int
	if l.has(0) {
		named = l.loaded(element, 0)
	} else if l.afford(l.at, len(l.mesh.Cells), deckio.MemberCost, "members of sets") {
		for c := range l.mesh.Cells {
			named = append(named, c)
		}
	}
	for _, c := range named {
		if isFace(l.mesh.Cells[c]) {
			faces = append(faces, c)
		} else if acceleration && l.masses[c] != 0 {
			points = append(points, c)
		}
	}
	if len(named) > 0 && points == nil && !slices.ContainsFunc(faces, func(c int) bool { return !acceleration || hasMass(l.section(c)) }) {
		l.fail("the elements under this load have no mass or volume; give them a shell section whose material has a *DENSITY")
	}
	return faces, points
}

// linearOnly returns the check of a load whose value depends on the deformed position.
func (l loading) linearOnly(label string) func(*step) {
	d, at := l.deck, l.at
	return func(s *step) {
		if s.LargeDisplacement() {
			d.faults.Addf(at, "%s changes as the shell moves, which is not supported under NLGEOM; use a linear step", label)
		}
		d.spinning = d.spinning || label != "HP"
	}
}

// perUndeformed returns the check of a load that is measured on the undeformed shell.
func (l loading) perUndeformed() func(*step) {
	d := l.deck
	at := l.at
	asked := l.flag("CONSTANT RESULTANT", false)
	return func(s *step) {
		if !asked && s.LargeDisplacement() {
			d.warnOnce(at, "this load is taken per undeformed area or length, which matters under large strain; CONSTANT RESULTANT=YES says so")
		}
	}
}
