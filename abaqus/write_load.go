package abaqus

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/vec"
)

// spot is where a deck can put a load: a card, a label or degree of freedom, and a node or element.
type spot struct {
	card, label string
	member      int
}

// sum adds loads up by spot. A load without a direction is the X of its vector.
type sum struct {
	spots []spot
	value map[spot]vec.V
}

func (s *sum) add(at spot, v vec.V) {
	if v == (vec.V{}) {
		return
	}
	if s.value == nil {
		s.value = map[spot]vec.V{}
	}
	if _, ok := s.value[at]; !ok {
		s.spots = append(s.spots, at)
	}
	s.value[at] = s.value[at].Add(v)
}

func (s *sum) addAll(other sum, factor float64) {
	for _, at := range other.spots {
		s.add(at, other.value[at].Scale(factor))
	}
}

// near reports whether two sums differ by no more than round-off.
func (s *sum) near(other sum) bool {
	largest, gap := 0.0, 0.0
	for _, at := range slices.Concat(s.spots, other.spots) {
		largest, gap = max(largest, s.value[at].Norm()), max(gap, s.value[at].Sub(other.value[at]).Norm())
	}
	return gap <= 1e-12*largest
}

// writeLoads writes a step's loads in full. Where they run straight from those of the step before, as
// a deck's do by default, their final values are enough. Otherwise each gets an amplitude.
func (w *writer) writeLoads(s *model.Step) {
	var start, end sum
	parts, straight := make([]sum, len(s.Loads)), true
	for i, l := range s.Loads {
		parts[i] = w.place(s, l)
		start.addAll(parts[i], l.Amplitude.At(0, period(s)))
		end.addAll(parts[i], l.Amplitude.At(period(s), period(s)))
		straight = straight && l.Amplitude.Curve < model.Table
	}
	var lines [2]listing
	if isLinear(s) || straight && start.near(w.loads) {
		listLoads(&lines, end, "", 1)
	} else {
		w.listTimedLoads(&lines, s, parts)
	}
	w.listAnew(lines[node], node, "CLOAD", w.used["CLOAD"])
	w.listAnew(lines[element], element, "DLOAD", w.used["DLOAD"])
	if isGeneral(s) {
		w.loads = end
	}
}

func (w *writer) listTimedLoads(lines *[2]listing, s *model.Step, parts []sum) {
	var curves []string
	sums := map[string]*sum{}
	for i, l := range s.Loads {
		curve := w.amplitude(s, l.Amplitude, l.Origin)
		if sums[curve] == nil {
			curves, sums[curve] = append(curves, curve), &sum{}
		}
		sums[curve].addAll(parts[i], 1)
	}
	var all, ended sum
	count := 0
	for _, curve := range curves {
		listLoads(lines, *sums[curve], curve, 1)
		all.addAll(*sums[curve], 1)
		count += len(sums[curve].spots)
	}
	if count > len(all.spots) {
		w.beyond("loads with different amplitudes in one place", calculix)
	}
	// An earlier load would fade out, unless one with an amplitude takes its place.
	for _, at := range w.loads.spots {
		if _, replaced := all.value[at]; !replaced {
			ended.add(at, w.loads.value[at])
		}
	}
	if ended.spots != nil {
		listLoads(lines, ended, w.amplitude(s, hold, s.Origin), 0)
	}
}

func listLoads(lines *[2]listing, loads sum, parameter string, factor float64) {
	for _, at := range loads.spots {
		k, v := element, loads.value[at]
		if strings.HasPrefix(at.card, "CLOAD") {
			k = node
		}
		lines[k].add(joined(at.card, parameter), loadFields(at.label, v, factor), at.member)
	}
}

func loadFields(label string, v vec.V, factor float64) string {
	if label == "GRAV" || label == "TRVEC" || strings.HasPrefix(label, "EDLD") {
		return fields(label, factor*v.Norm(), cmp.Or(v.Unit(), vec.Axis(0)).Array())
	}
	return fields(label, factor*v.X)
}

// placing is a load on its way into a deck.
type placing struct {
	*writer
	model.Load
	sum sum
}

// place returns a load in a deck's terms. What CalculiX has no label for becomes consistent nodal loads, where that is the same.
func (w *writer) place(in *model.Step, l model.Load) sum {
	p := &placing{writer: w, Load: l}
	// Where no step sees the loads turn or stiffen the shell, it does not count whether they follow it.
	small := in.Kind == model.Static && !slices.ContainsFunc(w.Steps, func(s model.Step) bool { return !isLinear(&s) || s.Preloaded })
	if p.Follower = l.Follower && !small && (l.Kind <= model.LineMoment || l.Kind == model.Traction); p.Follower {
		w.beyond("follower forces", calculix)
	}
	const following = "DLOAD, FOLLOWER=YES, CONSTANT RESULTANT=YES"
	switch l.Kind {
	case model.Force, model.Moment:
		w.needNodes(l.Origin, l.Nodes...)
		for _, n := range l.Nodes {
			p.atNode(n, p.at(vec.Of(w.Mesh.Points[n])))
		}
	case model.LineForce, model.LineMoment:
		for _, e := range l.Edges {
			if edge := edgeCell(w.Mesh, e); p.Follower && l.Kind == model.LineForce {
				p.sum.add(spot{following, "EDLD" + fields(e.Side+1), e.Cell}, p.mean(edge))
			} else {
				p.spread(edge, 1, 0)
			}
		}
	case model.EdgePressure, model.EdgeMoment:
		for _, e := range l.Edges {
			p.onEdge(e)
		}
	default:
		for _, c := range l.Cells {
			switch cell, s := w.Mesh.Cells[c], w.section[c]; {
			case !isFace(cell), l.Kind == model.Gravity && !hasMass(s):
			case l.Kind == model.BodyForce && s.Offset == 0 && constantThickness(s) > 0 && w.nodal("director", 3) == nil && w.Directors == nil:
				p.spreadOverFace(c, constantThickness(s), small)
			case l.Kind == model.Traction && p.Follower:
				p.sum.add(spot{following, "TRVEC", c}, p.mean(cell))
			case l.Kind == model.Traction, l.Kind == model.Pressure && l.ValueAt != nil && small && l.On == model.NodeSurface:
				p.spreadOverFace(c, 1, small)
			default:
				p.onFace(c, p.mean(cell))
			}
		}
		for _, n := range l.Nodes {
			for _, mass := range w.massAt[n] {
				p.sum.add(spot{"DLOAD", "GRAV", mass}, p.at(vec.Of(w.Mesh.Points[n])))
			}
		}
	}
	return p.sum
}

// at returns the load's value at a point, in global axes if it is a vector.
func (p *placing) at(point vec.V) vec.V {
	v := vec.Of(p.Value)
	if p.ValueAt != nil {
		v = vec.Of(p.ValueAt(point.Array()))
	}
	if !v.Finite() {
		p.faults.Addf(p.Origin, "the load is not finite everywhere; correct its formula")
	}
	if p.Axes == nil || p.Kind == model.Pressure || p.Kind == model.EdgePressure || p.Kind == model.EdgeMoment {
		return v
	}
	axes := frameOf(p.Axes, point)
	return axes.vector(v)
}

// mean returns the load's mean over a line or face.
func (p *placing) mean(cell mesh.Cell) vec.V {
	if p.ValueAt == nil && (p.Axes == nil || !p.Axes.Cylindrical) {
		return p.at(vec.V{})
	}
	p.warnf("a deck's distributed loads are uniform on each element, so those that vary are replaced by their mean there")
	var total vec.V
	size := 0.0
	for s := range samples(p.Mesh, cell) {
		total, size = total.Plus(s.weight, p.at(s.position)), size+s.weight
	}
	return total.Scale(1 / size)
}

// intensity returns the load per length or area, as a vector.
func (p *placing) intensity(s sample) vec.V {
	q := p.at(s.position)
	if p.Kind == model.Pressure {
		return s.normal.Scale(q.X)
	}
	return q
}

// spread turns the load on a line or face, times a factor and less a pressure, into its consistent nodal loads, ∫ Nᵢ q.
func (p *placing) spread(cell mesh.Cell, factor, pressure float64) {
	for s := range samples(p.Mesh, cell) {
		q := p.intensity(s).Scale(factor).Plus(-pressure, s.normal)
		for i, n := range cell.Nodes {
			p.atNode(n, q.Scale(s.weight*s.shape[i]))
		}
	}
}

// spreadOverFace is spread for a face. One of eight nodes has an inner ninth, which nodal loads cannot reach, and
// without whose share the shear force is wrong. Where a pressure may stand for a fixed load, one gives it that share.
func (p *placing) spreadOverFace(face int, factor float64, small bool) {
	cell, pressure := p.Mesh.Cells[face], 0.0
	if cell.Shape == mesh.Quad8 && small && !p.ccx {
		var share, area vec.V
		for _, at := range basis.Rule(cell.Shape) {
			s := sampleAt(p.Mesh, cell, at)
			weight := s.weight * (1 - at.R*at.R) * (1 - at.S*at.S)
			share = share.Plus(factor*weight, p.intensity(s))
			area = area.Plus(weight, s.normal)
		}
		pressure = share.Dot(area) / area.Dot(area)
		p.sum.add(spot{"DLOAD", "P", face}, vec.V{X: pressure})
	}
	p.spread(cell, factor, pressure)
}

func (p *placing) atNode(n int, v vec.V) {
	card, dofs := "CLOAD", "123"
	if p.Follower {
		card = "CLOAD, FOLLOWER"
	}
	if p.Kind == model.Moment || p.Kind == model.LineMoment {
		dofs = "456"
	}
	for i, axis := range p.localAxes(n) {
		p.sum.add(spot{card, dofs[i : i+1], n}, vec.V{X: v.Dot(vec.Of(axis))})
	}
}

func (p *placing) onEdge(e model.Edge) {
	v := p.mean(edgeCell(p.Mesh, e))
	labels, values := []string{"EDNOR", "EDSHR", "EDTRA"}, []float64{v.X, v.Y, -v.Z}
	if p.Kind == model.EdgeMoment {
		labels = []string{"EDMOM"}
	}
	for i, label := range labels {
		if values[i] != 0 && label != "EDNOR" {
			p.beyond("the edge load "+label, calculix)
		}
		card := joined("DLOAD", when(p.Undeformed || p.Kind == model.EdgeMoment, "CONSTANT RESULTANT=YES"))
		p.sum.add(spot{card, label + fields(e.Side+1), e.Cell}, vec.V{X: values[i]})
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
		p.sum.add(spot{card, "P", cell}, vec.V{X: v.X})
	case model.Gravity:
		p.sum.add(spot{"DLOAD", "GRAV", cell}, v)
	default:
		p.beyond("a body force, which it takes for a pressure", calculix)
		for i, label := range []string{"BX", "BY", "BZ"} {
			p.sum.add(spot{"DLOAD", label, cell}, vec.V{X: v.Array()[i]})
		}
	}
}
