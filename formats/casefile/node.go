package casefile

import (
	"fmt"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/fibre"
	"github.com/lamina/lamina/internal/vec"
)

// survey finds the faces, their nodes and their extent, and counts the solids.
func (r *reader) survey() (solids int) {
	for i, c := range r.mesh.Cells {
		switch c.Shape.Dimension() {
		case 2:
			r.faces = append(r.faces, i)
		case 3:
			solids++
		}
	}
	r.shell = fibre.OnShell(r.mesh)
	r.joined = slices.Clone(r.shell)
	r.extent = fibre.Extent(r.mesh)
	return solids
}

// readNodes adds the nodes of the table [node] to the mesh, each as a group of its name.
func (r *reader) readNodes(t *table) {
	m := r.mesh
	id := len(m.Points)
	if len(m.NodeIDs) > 0 {
		id = slices.Max(m.NodeIDs)
	}
	for _, name := range t.keys() {
		if slices.ContainsFunc(r.answering(name), func(g mesh.Group) bool { return g.Name == name }) {
			t.errorf(name, "the mesh already has a group %q; give the node another name", name)
		}
		m.Groups = append(m.Groups, mesh.Group{Name: name, Nodes: []int{len(m.Points)}})
		m.Points = append(m.Points, t.vector(name))
		r.shell = append(r.shell, false)
		r.joined = append(r.joined, false)
		id++
		if m.NodeIDs != nil {
			m.NodeIDs = append(m.NodeIDs, id)
		}
		for i := range m.Fields {
			if f := &m.Fields[i]; f.Location == mesh.OnNodes {
				f.Values = append(f.Values, slices.Repeat([]float64{math.NaN()}, f.Width)...)
			}
		}
	}
	r.groupsBy = nil
}

func (r *reader) describe(node int) string {
	p := r.mesh.Points[node]
	return fmt.Sprintf("node %d (%.6g, %.6g, %.6g)", r.mesh.NodeID(node), p[0], p[1], p[2])
}

// selectors are the keys that pick nodes: by group, by position and by number.
var selectors = []string{"group", "at", "nodes"}

// coincident is how far from "at" its node may be, as a share of the shell's extent.
const coincident = 1e-4

// nodes returns the nodes that a table picks.
func (r *reader) nodes(t *table) []int {
	t.need(selectors...)
	switch t.oneOf(selectors...) {
	case "group":
		return r.nodesOf(r.groups(t, "group", anyDimension, ""))
	case "nodes":
		return r.numbered(t)
	case "at":
		node, distance := r.nearest(t)
		if distance > coincident*r.extent {
			t.errorf("at", "no node is here, and the nearest is %s; use its position, or embed a point in Gmsh", r.describe(node[0]))
		}
		return node
	}
	return nil
}

func (r *reader) numbered(t *table) (nodes []int) {
	if r.nodeByID == nil {
		r.nodeByID = make(map[int]int, len(r.mesh.Points))
		for n := range r.mesh.Points {
			r.nodeByID[r.mesh.NodeID(n)] = n
		}
	}
	for _, item := range t.list("nodes") {
		id, isNumber := item.(int64)
		if n, found := r.nodeByID[int(id)]; isNumber && found {
			nodes = append(nodes, n)
		} else if !r.blind {
			t.errorf("nodes", "the mesh has no node %#v; give node numbers as in the mesh file", item)
		}
	}
	return sortedSet(nodes)
}

// attached returns those of a table's nodes that can carry load. It is an error if one cannot, or
// where leaving some out is harmless, if none can.
func (r *reader) attached(t *table, nodes []int, harmless bool) []int {
	loose := func(n int) bool { return !r.joined[n] }
	first := slices.IndexFunc(nodes, loose)
	if first < 0 || r.blind {
		return nodes
	}
	remedy := "in Gmsh embed the point with Point{...} In Surface{...}, or put its surface in a Physical Surface, " +
		"or join it to the shell with a [[link]]"
	if slices.ContainsFunc(r.mesh.Cells, func(c mesh.Cell) bool { return c.Shape.Dimension() == 1 && slices.Contains(c.Nodes, nodes[first]) }) {
		remedy = "it is on a line that borders none: " + embedLine
	}
	report := t.errorf
	key := t.oneOf(selectors...)
	kept := slices.DeleteFunc(slices.Clone(nodes), loose)
	if harmless && len(kept) > 0 {
		report = func(key, format string, args ...any) { r.warnf(t, key, format, args...) }
	}
	report(key, "%s belongs to no face; %s", r.describe(nodes[first]), remedy)
	return kept
}

// single returns the one node of a selection, and whether there is just one.
func (r *reader) single(t *table, key string, nodes []int) (int, bool) {
	if len(nodes) > 1 {
		t.errorf(key, "one node is needed here, and this picks %d; name a Physical Point with one point", len(nodes))
	}
	if len(nodes) != 1 {
		return 0, false
	}
	return nodes[0], true
}

// checkFinite reports the first of some nodes at which a formula has no value.
func (r *reader) checkFinite(t *table, key string, f field, nodes []int) {
	if !f.varies() {
		return
	}
	for _, n := range nodes {
		if !vec.Of(f.at(r.mesh.Points[n])).Finite() {
			t.errorf(key, "%s is not finite at %s; check the formula for a division by zero or a root or logarithm out of range", key, r.describe(n))
			return
		}
	}
}
