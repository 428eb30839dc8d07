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

// load is a model's load and its value as written, by which formulas can be compared.
type load struct {
	model.Load
	written any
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
			l.Kind, l.Origin = model.LoadKind(slices.Index(loadKeys, key)), t.at(key)
			r.place(t, &l, loads)
			r.readValue(t, &l)
			checkOptions(t, l.Kind)
			loads = append(loads, load{l, t.values[key]})
		}
	})
	r.checkMasses(step, loads)
	return loads
}

// place finds the nodes, edges or faces that a load acts on.
func (r *reader) place(t *table, l *model.Load, earlier []load) {
	key := loadKeys[l.Kind]
	if l.Kind <= model.Moment {
		l.Nodes = r.attached(t, r.nodes(t), false)
		return
	}
	t.refuse("picks nodes, which "+key+" does not act on; name a group", "at", "nodes")
	switch {
	case l.Kind <= model.EdgeMoment:
		l.Edges = r.edges(t, key, l.Kind >= model.EdgePressure)
	case l.Kind == model.Gravity:
		r.placeGravity(t, l, earlier)
	case t.has("group"):
		l.Cells = r.facesOf(t, "group", key)
	default:
		l.Cells = r.faces
	}
}

// placeGravity lets gravity act on the group's faces and on the point masses at its nodes. A mass
// between two groups under the same gravity falls once.
func (r *reader) placeGravity(t *table, l *model.Load, earlier []load) {
	groups := r.groups(t, "group", anyDimension, "")
	l.Cells = slices.DeleteFunc(cellsOf(groups), func(c int) bool { return r.mesh.Cells[c].Shape.Dimension() != 2 })
	if !t.has("group") {
		l.Cells = r.faces
	}
	if len(r.model.Masses) > 0 {
		nodes := r.nodesOf(groups)
		for _, m := range r.model.Masses {
			if _, found := slices.BinarySearch(nodes, m.Node); found || !t.has("group") {
				l.Nodes = append(l.Nodes, m.Node)
			}
		}
		l.Nodes = sortedSet(l.Nodes)
	}
	if len(groups) > 0 && len(l.Cells)+len(l.Nodes) == 0 {
		t.errorf("group", "group %q has no faces and no point masses for gravity to act on; name a Physical Surface%s", groups[0].Name, r.namesOf(2))
	}
	for _, e := range earlier {
		if e.Kind == model.Gravity && reflect.DeepEqual(e.written, t.values["gravity"]) {
			l.Nodes = slices.DeleteFunc(l.Nodes, func(n int) bool { return slices.Contains(e.Nodes, n) })
		}
	}
}

// checkMasses warns of a point mass that is left out of a step's gravity.
func (r *reader) checkMasses(step *table, loads []load) {
	weighed := map[int]bool{}
	gravity := false
	for _, l := range loads {
		if l.Kind == model.Gravity {
			gravity = true
			for _, n := range l.Nodes {
				weighed[n] = true
			}
		}
	}
	if i := slices.IndexFunc(r.model.Masses, func(m model.PointMass) bool { return !weighed[m.Node] }); gravity && i >= 0 {
		r.warnf(step, "load", "gravity does not act on the point mass at %s; leave out the load's group to weigh everything",
			r.describe(r.model.Masses[i].Node))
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
	alwaysFollows := kind == model.Pressure || kind == model.EdgePressure || kind == model.EdgeMoment
	if alwaysFollows {
		t.refuse(reason, "axes")
	}
	if follows := t.flag("follower", alwaysFollows); follows != alwaysFollows && (alwaysFollows || kind >= model.BodyForce) {
		t.refuse(reason, "follower")
	}
	if kind != model.Pressure {
		t.refuse(reason, "on")
	}
	if kind != model.EdgePressure {
		t.refuse(reason, "undeformed")
	}
	if kind < model.LineForce || kind > model.EdgeMoment {
		t.refuse(reason, "side")
	}
}

// samePlace reports whether two loads are of one kind and act on the same things.
func (l load) samePlace(m load) bool {
	return l.Kind == m.Kind && slices.Equal(l.Nodes, m.Nodes) && slices.Equal(l.Edges, m.Edges) && slices.Equal(l.Cells, m.Cells)
}

// same reports whether two loads are equal, apart from their amplitudes.
func (l load) same(m load) bool {
	return l.samePlace(m) && sameAxes(l.Axes, m.Axes) && l.Follower == m.Follower && l.Undeformed == m.Undeformed && l.On == m.On &&
		l.Value == m.Value && (l.ValueAt == nil && m.ValueAt == nil || reflect.DeepEqual(l.written, m.written))
}

// scaled returns the load times a factor, on a curve.
func (l load) scaled(factor float64, curve model.Curve) load {
	l.Amplitude = model.Amplitude{Curve: curve}
	if factor == 1 {
		return l
	}
	times := func(v [3]float64) [3]float64 { return [3]float64{factor * v[0], factor * v[1], factor * v[2]} }
	l.Value, l.written = times(l.Value), []any{factor, l.written}
	if at := l.ValueAt; at != nil {
		l.ValueAt = func(p [3]float64) [3]float64 { return times(at(p)) }
	}
	return l
}

// readTemperatures reads the tables under a key. One that picks no nodes covers the whole shell.
func (r *reader) readTemperatures(parent *table, key string) (temperatures []model.Temperature) {
	parent.each(key, func(t *table) {
		t.need("value", "gradient")
		temperature := model.Temperature{Origin: t.origin()}
		if t.has(selectors...) {
			temperature.Nodes = r.attached(t, r.nodes(t), true)
		} else {
			temperature.Nodes = r.nodesOfCells(r.faces)
		}
		if key == "temperature" {
			temperature.Amplitude = t.amplitude()
			if len(r.model.InitialTemperatures) > 0 {
				t.need("value") // to take it as 0 would cool the shell
			}
		}
		value, gradient := t.varying("value"), t.varying("gradient")
		r.checkFinite(t, "value", field{value}, temperature.Nodes)
		r.checkFinite(t, "gradient", field{gradient}, temperature.Nodes)
		temperature.Value, temperature.Gradient = value.value, gradient.value
		if (field{value, gradient}).varies() {
			temperature.ValueAt = func(p [3]float64) (float64, float64) { return value.at(p), gradient.at(p) }
		}
		temperatures = append(temperatures, temperature)
	})
	return temperatures
}
