package abaqus

import (
	"cmp"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/deckio"
	"github.com/lamina/lamina/internal/vec"
)

// placing is a load on its way into a deck.
type placing struct {
	*writer
	model.Load
	small   bool // no step sees it turn or stiffen the shell, so it does not count whether it follows
	crowded bool // its step has forces on nodes or lines
	sum     sum
}

// place returns a load in a deck's terms. What CalculiX has no label for, and what varies, becomes consistent nodal loads
// where that is the same.
func (w *writer) place(in *model.Step, l model.Load) sum {
	p := &placing{writer: w, Load: l}
	p.small = in.Kind == model.Static && !w.anyStep((*model.Step).Continues)
	p.crowded = slices.ContainsFunc(in.Loads, func(l model.Load) bool {
		return l.Kind == model.Force || l.Kind == model.LineForce || l.Kind == model.EdgePressure
	})
	follows := l.Follower && l.Kind.MayFollow() || l.Kind == model.EdgeMoment && p.varies()
	p.Follower = follows && !p.small
	if p.Follower {
		w.beyond("follower forces", calculix)
	}
	switch l.Kind {
	case model.Force, model.Moment:
		w.needNodes(l.Origin, l.Nodes...)
		for _, n := range l.Nodes {
			p.atNode(n, p.at(vec.Of(w.Mesh.Points[n])))
		}
	case model.LineForce, model.LineMoment, model.EdgePressure, model.EdgeMoment:
		for _, e := range l.Edges {
			p.placeOnEdge(e)
		}
	case model.Pressure, model.Traction, model.BodyForce, model.Gravity:
		for _, c := range l.Cells {
			p.placeOnFace(c)
		}
		if l.Kind == model.Gravity {
			p.placeOnMasses()
		}
	default:
		w.lacks(l.Origin, "a load of this kind")
	}
	return p.sum
}

func (p *placing) placeOnMasses() {
	for _, n := range p.Nodes {
		for _, mass := range p.massAt[n] {
			p.sum.Add(spot{"DLOAD", "GRAV", mass}, p.at(vec.Of(p.Mesh.Points[n])))
		}
	}
}

// varies reports whether the load may differ from point to point.
func (p *placing) varies() bool { return p.ValueAt != nil || p.Axes != nil && p.Axes.Cylindrical }

// vectorCard returns the card of a TRVEC or EDLD.
func (p *placing) vectorCard() string {
	p.beyond("the loads TRVEC and EDLD", calculix)
	return "DLOAD, FOLLOWER=" + cmp.Or(when(p.Follower, "YES"), "NO") + ", CONSTANT RESULTANT=YES"
}

func (p *placing) placeOnEdge(e model.Edge) {
	switch edge := deckio.EdgeCell(p.Mesh, e); {
	case p.Kind == model.LineForce && (p.Follower || p.labelled) && !p.varies():
		p.sum.Add(spot{p.vectorCard(), "EDLD" + fields(e.Side+1), e.Cell}, p.mean(edge))
	case p.Kind == model.EdgePressure, p.Kind == model.EdgeMoment && !p.varies():
		p.onEdge(e)
	default:
		p.spread(edge, p.intensity)
	}
}

func (p *placing) placeOnFace(face int) {
	cell, s := p.Mesh.Cells[face], p.section[face]
	plain := s.Offset == 0 && constantThickness(s) > 0 && p.Directors == nil // a body force is a traction
	switch {
	case !isFace(cell), p.Kind == model.Gravity && !hasMass(s):
	case p.Kind == model.BodyForce && s.ABD != nil && s.Thickness == 0:
		p.faults.Addf(p.Origin, "a body force needs a thickness, and a section given by its ABD matrix has none; "+
			"give the section one, or use a traction")
	case p.Kind == model.BodyForce && plain && (p.varies() || !p.labelled):
		p.spreadOverFace(face, constantThickness(s))
	case p.Kind == model.Gravity && plain && p.varies() && s.Material != nil && s.Plies == nil && cell.Shape != mesh.Quad8:
		p.spreadOverFace(face, s.Material.Density*constantThickness(s)+s.AddedMass)
	case p.Kind == model.Traction && (p.Follower || p.labelled && !p.varies()):
		p.sum.Add(spot{p.vectorCard(), "TRVEC", face}, p.mean(cell))
	case p.Kind == model.Traction, p.Kind == model.Pressure && p.varies() && p.small && p.On == model.NodeSurface:
		p.spreadOverFace(face, 1)
	default:
		p.onFace(face, p.mean(cell))
	}
}

// at returns the load's value at a point, in global axes if it is a vector.
func (p *placing) at(point vec.V) vec.V {
	v := vec.Of(p.At(point.Array()))
	if !v.Finite() {
		p.faults.Addf(p.Origin, "the load is not finite everywhere; correct its formula")
	}
	return v
}

// mean returns the load's mean over a line or face.
func (p *placing) mean(cell mesh.Cell) vec.V {
	if !p.varies() {
		return p.at(vec.V{})
	}
	p.warnf("a deck's distributed loads are uniform on each element, so those that vary are replaced by their mean there")
	return deckio.Mean(p.Mesh, cell, func(s deckio.Sample) vec.V { return p.at(s.Position) })
}

// intensity returns the load per length or area, as a vector.
func (p *placing) intensity(s deckio.Sample) vec.V {
	q := p.at(s.Position)
	if p.Kind == model.Pressure || p.Kind == model.EdgeMoment {
		return s.Normal.Scale(q.X)
	}
	return q
}

// spread turns a load q on a line or face into its consistent nodal loads.
func (p *placing) spread(cell mesh.Cell, q deckio.Intensity) {
	if p.imperfect {
		p.warnf("line moments and loads that vary become the nodal loads of the perfect shell, which differ slightly from the imperfect one's")
	}
	deckio.Spread(p.Mesh, cell, q, p.atNode)
}

// spreadOverFace is spread for the load on a face, times a factor. One of eight nodes has an inner ninth, which nodal loads
// cannot reach, and without whose share the shear force is wrong. A uniform load gives it that share, where the deck can have one.
func (p *placing) spreadOverFace(face int, factor float64) {
	cell := p.Mesh.Cells[face]
	const remedy = "(--dialect abaqus keeps uniform ones on the faces)"
	if p.section[face].Offset != 0 {
		p.warnf("loads on offset faces become nodal loads, which alters the stress at a clamp slightly %s", remedy)
	} else if p.crowded {
		p.warnf("loads on faces become nodal loads among others, so stresses may be averaged otherwise along a loaded line %s", remedy)
	}
	var pressure float64
	var traction vec.V
	if cell.Shape == mesh.Quad8 {
		inner := deckio.InnerOf(p.Mesh, cell, p.intensity, factor)
		if p.labelled {
			traction = inner.Traction()
			p.sum.Add(spot{p.vectorCard(), "TRVEC", face}, traction)
		} else if p.small && !p.ccx {
			pressure = inner.Pressure()
			p.sum.Add(spot{"DLOAD", "P", face}, vec.V{X: pressure})
		}
		if !inner.MetBy(traction, pressure) {
			p.warnf("loads on 8-node faces become nodal loads, which miss the faces' inner node, so results agree only as the mesh is refined " +
				"(--dialect abaqus keeps them on the faces)")
		}
	}
	p.spread(cell, func(s deckio.Sample) vec.V {
		return p.intensity(s).Scale(factor).Sub(traction).Plus(-pressure, s.Normal)
	})
}

func (p *placing) atNode(n int, v vec.V) {
	card, dofs := "CLOAD", "123"
	if p.Follower {
		card = "CLOAD, FOLLOWER"
	}
	if p.Kind == model.Moment || p.Kind == model.LineMoment || p.Kind == model.EdgeMoment {
		dofs = "456"
	}
	for i, axis := range p.axes.At(n) {
		p.sum.Add(spot{card, dofs[i : i+1], n}, vec.V{X: v.Dot(vec.Of(axis))})
	}
}

func (p *placing) onEdge(e model.Edge) {
	v := p.mean(deckio.EdgeCell(p.Mesh, e))
	labels, values := []string{"EDNOR", "EDSHR", "EDTRA"}, []float64{v.X, v.Y, -v.Z}
	if p.Kind == model.EdgeMoment {
		labels = []string{"EDMOM"}
	}
	for i, label := range labels {
		if values[i] != 0 && label != "EDNOR" {
			p.beyond("the edge load "+label, calculix)
		}
		card := joined("DLOAD", when(p.Undeformed || p.Kind == model.EdgeMoment, "CONSTANT RESULTANT=YES"))
		p.sum.Add(spot{card, label + fields(e.Side+1), e.Cell}, vec.V{X: values[i]})
	}
}

func (p *placing) onFace(cell int, v vec.V) {
	switch p.Kind {
	case model.Pressure:
		card := "DLOAD"
		if p.On != model.NodeSurface {
			card = joined(card, "ON="+surfaceNames[p.On])
			p.beyond("a pressure on a face of the wall, which only Lamina has", abaqus, calculix)
		}
		p.sum.Add(spot{card, "P", cell}, vec.V{X: v.X})
	case model.Gravity:
		p.sum.Add(spot{"DLOAD", "GRAV", cell}, v)
	case model.BodyForce:
		p.beyond("a body force, which it takes for a pressure", calculix)
		for i, label := range []string{"BX", "BY", "BZ"} {
			p.sum.Add(spot{"DLOAD", label, cell}, vec.V{X: v.Array()[i]})
		}
	}
}
