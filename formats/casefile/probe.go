package casefile

import (
	"fmt"

	"github.com/lamina/lamina/fem/model"
)

// readProbe adds a probe for each node picked. Unlike a load, it makes do with the nearest node.
func (r *reader) readProbe(t *table) {
	name := t.text("name")
	var nodes []int
	if t.oneOf(selectors...) == "at" {
		var distance float64
		nodes, distance = r.nearest(t)
		if distance > coincident*r.extent {
			r.warnf(t, "at", "no node is here, so the probe is at the nearest, %s; embed a point in Gmsh to probe this very place",
				r.describe(nodes[0]))
		}
	} else {
		nodes = r.attached(t, r.nodes(t), true)
	}
	if group, ok := t.values["group"].(string); ok && name == "" {
		name = group
	}
	for _, n := range nodes {
		probe := model.Probe{Name: name, Node: n}
		if name == "" {
			probe.Name = fmt.Sprint("node ", r.mesh.NodeID(n))
		} else if len(nodes) > 1 {
			probe.Name = fmt.Sprint(name, " ", r.mesh.NodeID(n))
		}
		r.model.Probes = append(r.model.Probes, probe)
	}
}
