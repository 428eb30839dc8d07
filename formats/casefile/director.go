package casefile

import (
	"github.com/lamina/lamina/fem/model"
)

// readDirectors reads a section's directors, from a formula or from lines to fictitious nodes.
func (r *reader) readDirectors(t *table, cells []int) {
	key := t.oneOf("fictitious", "director")
	if key == "" {
		return
	}
	around := map[int][]int{} // the section's faces at each of its nodes
	for _, c := range cells {
		for _, n := range r.mesh.Cells[c].Nodes {
			around[n] = append(around[n], c)
		}
	}
	add := func(d model.Director) {
		d.Origin = t.at(key)
		if len(cells) < len(r.faces) {
			d.Cells = around[d.Node]
		}
		r.model.Directors = append(r.model.Directors, d)
	}
	if key == "fictitious" {
		r.readFictitious(t, around, add)
		return
	}
	director := t.field(key)
	nodes := r.nodesOfCells(cells)
	r.checkFinite(t, key, director, nodes)
	for _, n := range nodes {
		v := director.at(r.mesh.Points[n])
		if v == [3]float64{} && !t.failed(key) {
			t.errorf(key, "director is zero at %s; give a direction at every node", r.describe(n))
		}
		add(model.Director{Node: n, Vector: v})
	}
}

func (r *reader) readFictitious(t *table, around map[int][]int, add func(model.Director)) {
	const key = "fictitious"
	lines := cellsOf(r.groups(t, key, 1, key))
	seen := map[int]bool{}
	for _, c := range lines {
		node, fictitious := r.mesh.Cells[c].Nodes[0], r.mesh.Cells[c].Nodes[1]
		if r.shell[fictitious] {
			node, fictitious = fictitious, node
		}
		switch {
		case r.shell[node] == r.shell[fictitious]:
			t.errorf(key, "the line from %s to %s does not join the shell to a node off it; mesh each such line as one element, "+
				"with Transfinite Curve{...} = 2", r.describe(node), r.describe(fictitious))
			return
		case seen[node]:
			t.errorf(key, "%s has two fictitious nodes; at a fold give each side a section and a group of its own", r.describe(node))
			return
		case around[node] != nil:
			seen[node] = true
			add(model.Director{Node: node, Fictitious: fictitious})
		}
	}
	if len(lines) > 0 && len(around) > 0 && len(seen) == 0 {
		t.errorf(key, "none of these lines starts on this section's faces; name the section's own lines")
	}
}
