package abaqus

import (
	"github.com/lamina/lamina/fem/model"
)

// temperature reads a line of nodes, their temperature and its gradient along the normal.
func (r *row) temperature() model.Temperature {
	t := model.Temperature{Nodes: r.all(node, 0), Value: r.float(1), Gradient: r.float(2), Origin: r.at}
	for i := 3; i < len(r.fields); i++ {
		if r.float(i) != 0 {
			r.fail("temperatures at points through the thickness are not supported; give one temperature and its gradient")
		}
	}
	if t.Gradient != 0 && r.hasOffset {
		r.fail("a temperature gradient is not supported together with an OFFSET; put the nodes on the mid-surface")
	}
	return t
}

func readInitialConditions(c *card) {
	if c.need("TYPE") == "" || c.choice("TYPE", "TEMPERATURE") == "" {
		return
	}
	for r := range c.rows() {
		c.model.InitialTemperatures = append(c.model.InitialTemperatures, r.temperature())
	}
}

func readTemperature(c *card) {
	curve := c.readOp(temperatures)
	for r := range c.rows() {
		given := r.temperature()
		c.give(temperatures, condition{members: given.Nodes, amplitude: curve, at: r.at,
			apply: func(s *step, nodes []int, factor float64, curve model.Amplitude) {
				t := given
				t.Nodes = nodes
				t.Value = factor * t.Value
				t.Gradient = factor * t.Gradient
				t.Amplitude = curve
				s.Temperatures = append(s.Temperatures, t)
				if !s.General() {
					c.measureFromInitial(s, t)
				}
			},
		})
	}
}

// measureFromInitial overrides a perturbation step's temperature by its change from the initial one, where CalculiX is followed.
func (d *deck) measureFromInitial(s *step, t model.Temperature) {
	if d.initial == nil {
		d.initial = map[int]*model.Temperature{}
		for i, initial := range d.model.InitialTemperatures {
			for _, n := range initial.Nodes {
				d.initial[n] = &d.model.InitialTemperatures[i]
			}
		}
	}
	for i, n := range t.Nodes {
		if initial := d.initial[n]; initial != nil && (initial.Value != 0 || initial.Gradient != 0) &&
			d.differ(t.Origin, "takes a temperature in a perturbation step as a change", "measures it from the initial temperature") {
			change := t
			change.Nodes = t.Nodes[i : i+1]
			change.Value = t.Value - initial.Value
			change.Gradient = t.Gradient - initial.Gradient
			s.Temperatures = append(s.Temperatures, change)
		}
	}
}
