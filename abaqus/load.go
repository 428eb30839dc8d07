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

// mostEdges is the number of edges of a quadrilateral.
const mostEdges = 4

// memberOf returns the number by which an edge is a member of a condition.
func memberOf(e model.Edge) int { return e.Cell*mostEdges + e.Side }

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
			load.Edges = append(load.Edges, model.Edge{Cell: e / mostEdges, Side: e % mostEdges})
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
		l.add("P on an edge", []int{memberOf(e)}, model.Load{Kind: model.EdgePressure, Value: [3]float64{l.float(2) * thickness}}, nil)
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
			const leastSine = 1e-6 // below which the digits of the deck would choose the direction
			if along.Norm() < leastSine {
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
		members[i] = memberOf(e)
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
