package svg

import (
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
)

// drive is the prescribed motion of a model without loads, whose load factor says nothing about force.
// It is the nodes that are moved in the same sense, along or about one global axis.
type drive struct {
	dof      model.Dof
	positive bool
	nodes    map[int]bool
}

// driveOf returns a model's first drive, or nil if it has loads or no drive.
func driveOf(m *model.Model) (d *drive) {
	for _, step := range m.Steps {
		if !step.General() {
			continue
		}
		if len(step.Loads) > 0 {
			return nil
		}
		moved := d != nil // by an earlier step, whose nodes this one may be moving back
		for _, s := range step.Supports {
			if moved || s.Value == 0 || s.ValueAt != nil || s.Axes != nil || s.Dof > model.RZ {
				continue
			}
			if d == nil {
				d = &drive{s.Dof, s.Value > 0, map[int]bool{}}
			}
			if s.Dof == d.dof && s.Value > 0 == d.positive {
				for _, node := range s.Nodes {
					d.nodes[node] = true
				}
			}
		}
	}
	return d
}

func (d *drive) label() string {
	if d.dof >= model.RX {
		return "total moment that imposes " + d.dof.String()
	}
	return "total force that imposes " + d.dof.String()
}

func (d *drive) reaction(f *model.Frame) (total float64) {
	field := f.Mesh.Field("reaction_force", mesh.OnNodes)
	axis := d.dof - model.UX
	if d.dof >= model.RX {
		field = f.Mesh.Field("reaction_moment", mesh.OnNodes)
		axis = d.dof - model.RX
	}
	for point, node := range f.Nodes {
		if field != nil && d.nodes[node] {
			total += field.Row(point)[axis]
		}
	}
	return total
}
