package casefile

import (
	"reflect"
	"slices"

	"github.com/lamina/lamina/fem/model"
)

func (r *reader) readMass(t *table) {
	t.need("mass", "inertia")
	m := model.PointMass{Mass: t.nonNegative("mass"), Origin: t.origin()}
	copy(m.Inertia[:], t.numbers("inertia", "[XX, YY, ZZ] or [XX, YY, ZZ, XY, YZ, XZ]", 3, 6))
	for _, m.Node = range r.attached(t, r.nodes(t), false) {
		r.model.Masses = append(r.model.Masses, m)
		r.massive[m.Node] = true
	}
}

// placeGravity lets gravity act on the group's faces and on the point masses at its nodes.
func (r *reader) placeGravity(t *table, l *model.Load) {
	groups := r.groups(t, "group", anyDimension, "")
	if !t.has("group") {
		l.Cells = r.faces
		for _, m := range r.model.Masses {
			l.Nodes = append(l.Nodes, m.Node)
		}
		l.Nodes = sortedSet(l.Nodes)
		return
	}
	l.Cells = slices.DeleteFunc(cellsOf(groups), func(c int) bool { return r.mesh.Cells[c].Shape.Dimension() != 2 })
	if len(r.massive) > 0 {
		l.Nodes = slices.DeleteFunc(r.nodesOf(groups), func(n int) bool { return !r.massive[n] })
	}
	if len(groups) > 0 && len(l.Cells)+len(l.Nodes) == 0 {
		t.errorf("group", "group %q has no faces and no point masses for gravity to act on; name a Physical Surface%s", groups[0].Name, r.namesOf(2))
	}
}

// weighOnce takes a point mass out of a gravity if an earlier one has it, and the two are parts of one.
// It returns the kept loads as they are, and then the step's own.
func weighOnce(kept, own []load) []load {
	loads := slices.Concat(kept, own)
	weighing := map[int][]*load{} // by node
	for i := range loads {
		l := &loads[i]
		if l.Kind != model.Gravity {
			continue
		}
		if i >= len(kept) {
			l.Nodes = slices.DeleteFunc(slices.Clone(l.Nodes), func(n int) bool { return slices.ContainsFunc(weighing[n], l.continues) })
		}
		for _, n := range l.Nodes {
			weighing[n] = append(weighing[n], l)
		}
	}
	return loads
}

// continues reports whether two gravities are one, given on two groups that have no face in common.
func (l *load) continues(m *load) bool {
	common := func(cell int) bool {
		_, found := slices.BinarySearch(m.Cells, cell)
		return found
	}
	return l.group != nil && m.group != nil && !reflect.DeepEqual(l.group, m.group) &&
		l.sameValue(*m) && reflect.DeepEqual(l.Amplitude, m.Amplitude) && !slices.ContainsFunc(l.Cells, common)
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
