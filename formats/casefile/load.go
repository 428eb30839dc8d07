package casefile

import (
	"reflect"
	"slices"

	"github.com/lamina/lamina/fem/model"
)

// loadKeys names each kind of load, in the order of model.LoadKind.
var loadKeys = []string{
	model.Force: "force", model.Moment: "moment", model.LineForce: "line_force", model.LineMoment: "line_moment",
	model.EdgePressure: "edge_pressure", model.EdgeMoment: "edge_moment",
	model.Pressure: "pressure", model.Traction: "traction", model.BodyForce: "body_force", model.Gravity: "gravity",
}

// load is a model's load with its value and its group as written, by which formulas and places can be compared.
type load struct {
	model.Load
	written, group any
}

// readLoads reads a step's loads. One table may give several kinds.
func (r *reader) readLoads(step *table) (loads []load) {
	step.each("load", func(t *table) {
		t.need(loadKeys...)
		t.has(append([]string{"side"}, selectors...)...)
		base := model.Load{
			Axes: t.axes(), Follower: t.flag("follower", false), Undeformed: t.flag("undeformed", false),
			Amplitude: t.amplitude(), On: model.Surface(max(t.choice("on", "nodes", "bottom", "top"), 0)),
		}
		for _, key := range t.given(loadKeys...) {
			l := base
			l.Kind = model.LoadKind(slices.Index(loadKeys, key))
			l.Origin = t.at(key)
			r.place(t, &l)
			r.readValue(t, &l)
			checkOptions(t, l.Kind)
			loads = append(loads, load{l, t.values[key], t.values["group"]})
		}
	})
	r.checkMasses(step, loads)
	return weighOnce(nil, loads)
}

// place finds the nodes, edges or faces that a load acts on.
func (r *reader) place(t *table, l *model.Load) {
	key := loadKeys[l.Kind]
	if l.Kind.Dimension() == 0 {
		l.Nodes = r.attached(t, r.nodes(t), false)
		return
	}
	t.refuse("picks nodes, which "+key+" does not act on; name a group", "at", "nodes")
	switch {
	case l.Kind.Dimension() == 1:
		l.Edges = r.edges(t, key, l.Kind.AlwaysFollows())
	case l.Kind == model.Gravity:
		r.placeGravity(t, l)
	case t.has("group"):
		l.Cells = r.facesOf(t, "group", key)
	default:
		l.Cells = r.faces
	}
}

func (r *reader) readValue(t *table, l *model.Load) {
	key := loadKeys[l.Kind]
	var value field
	_, isList := t.values[key].([]any)
	switch {
	case (l.Kind == model.Pressure || l.Kind == model.EdgeMoment) && isList:
		t.errorf(key, "%s is one number; for a vector use traction on faces or line_moment on lines", key)
	case l.Kind == model.Pressure, l.Kind == model.EdgeMoment, l.Kind == model.EdgePressure && !isList:
		value[0] = t.varying(key)
	default:
		value = t.field(key)
	}
	if !value.varies() {
		l.Value = value.at([3]float64{})
		return
	}
	l.ValueAt = value.at
	nodes := slices.Clone(l.Nodes)
	for _, e := range l.Edges {
		face := r.mesh.Cells[e.Cell]
		for _, i := range face.Shape.Edges()[e.Side] {
			nodes = append(nodes, face.Nodes[i])
		}
	}
	r.checkFinite(t, key, value, r.nodesOfCells(l.Cells, nodes...))
}

// checkOptions refuses the options that a kind of load could not honour.
func checkOptions(t *table, kind model.LoadKind) {
	reason := "does not apply to " + loadKeys[kind] + "; remove it, or give that load a table of its own"
	if kind.AlwaysFollows() {
		t.refuse(reason, "axes")
	}
	if t.flag("follower", kind.AlwaysFollows()) != kind.AlwaysFollows() && !kind.MayFollow() {
		t.refuse(reason, "follower")
	}
	if kind != model.Pressure {
		t.refuse(reason, "on")
	}
	if kind != model.EdgePressure {
		t.refuse(reason, "undeformed")
	}
	if kind.Dimension() != 1 {
		t.refuse(reason, "side")
	}
}

// site tells most places of loads apart, so that a load need only be compared with few others.
type site struct {
	kind     model.LoadKind
	checksum uint64
}

func (l load) site() site {
	var checksum uint64
	for _, member := range slices.Concat(l.Nodes, l.Cells) {
		checksum = 1_000_003*checksum + uint64(member)
	}
	for _, e := range l.Edges {
		checksum = 1_000_003*checksum + uint64(e.Cell)
	}
	return site{l.Kind, checksum}
}

// bySite sorts loads by their sites.
func bySite(loads []load) map[site][]*load {
	sites := map[site][]*load{}
	for i := range loads {
		s := loads[i].site()
		sites[s] = append(sites[s], &loads[i])
	}
	return sites
}

// samePlace reports whether two loads are of one kind and act on the same things.
func (l load) samePlace(m load) bool {
	return l.Kind == m.Kind && slices.Equal(l.Nodes, m.Nodes) && slices.Equal(l.Edges, m.Edges) && slices.Equal(l.Cells, m.Cells)
}

// same reports whether two loads are equal, apart from their amplitudes.
func (l load) same(m load) bool { return l.samePlace(m) && l.sameValue(m) }

// sameValue reports whether two loads of one kind are equal, apart from their places and amplitudes.
func (l load) sameValue(m load) bool {
	return sameAxes(l.Axes, m.Axes) && l.Follower == m.Follower && l.Undeformed == m.Undeformed && l.On == m.On &&
		l.Value == m.Value && (l.ValueAt == nil && m.ValueAt == nil || reflect.DeepEqual(l.written, m.written))
}

// scaled returns the load times a factor, on a curve.
func (l load) scaled(factor float64, curve model.Curve) load {
	l.Amplitude = model.Amplitude{Curve: curve}
	if factor == 1 {
		return l
	}
	times := func(v [3]float64) [3]float64 { return [3]float64{factor * v[0], factor * v[1], factor * v[2]} }
	l.Value = times(l.Value)
	l.written = []any{factor, l.written}
	if at := l.ValueAt; at != nil {
		l.ValueAt = func(p [3]float64) [3]float64 { return times(at(p)) }
	}
	return l
}
