package random

import (
	"slices"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// settlement is the size of a prescribed displacement. It strains a ribbed sheet about as much as the loads do.
const settlement = 0.005

// A support that only some steps have is added by one and released by another.
var supportFeatures = []feature{
	{"clamp", 1, always, func(d *draft) {
		axes := pick(d, nil, nil, d.rectangular(), d.fixedAxes())
		if d.has("free-to-slide") {
			axes = &model.Axes{A: d.specimen.Slide.Array(), B: d.vector(1).Array()}
		}
		for i := range d.Steps {
			d.Steps[i].Supports = Clamp(d.specimen.Root, axes)
			if d.has("free-to-slide") {
				d.Steps[i].Supports = d.Steps[i].Supports[1:]
			}
		}
	}},
	{"moving-root", 0.15, unless("large-turn", "free-to-slide"), func(d *draft) {
		for s := range d.someSteps(loaded) {
			support := &s.Supports[d.IntN(3)]
			wave := d.wave(0.02)
			size := d.signed(settlement)
			support.ValueAt = func(point [3]float64) float64 { return size * wave(point) }
		}
	}},
	{"turning-root", 0.4, with("hub"), func(d *draft) {
		for s := range d.someSteps(loaded) {
			for i := range s.Supports {
				if s.Supports[i].Dof >= model.RX {
					s.Supports[i].Value = d.signed(settlement)
				}
			}
		}
	}},
	{"held-thickness", 0.5, func(d *draft) bool { return slices.Contains(stretching, d.Sections[0].Element.Name) }, func(d *draft) {
		for s := range d.someSteps(anyStep) {
			s.Supports = append(s.Supports, model.Support{Nodes: d.nodesOn(d.grid[0][:]), Dof: model.Stretch})
		}
	}},
	{"inner-line", 0.15, unless("free-to-slide"), func(d *draft) {
		nodes := slices.DeleteFunc(d.nodesOn(d.grid[1][:]), func(n int) bool { return slices.Contains(d.taken, n) })
		d.taken = append(d.taken, nodes...)
		for s := range d.someSteps(anyStep) {
			s.Supports = append(s.Supports, model.Support{Nodes: nodes, Dof: model.UZ, Axes: d.ownAxes()})
		}
	}},
	{"prop", 0.25, both(spare(1), unless("free-to-slide")), func(d *draft) {
		node := d.take(1)
		for s := range d.someSteps(anyStep) {
			prop := model.Support{Nodes: node, Dof: model.UZ, Axes: d.ownAxes()}
			if loaded(s) {
				prop.Value = d.signed(settlement)
			}
			s.Supports = append(s.Supports, prop)
		}
	}},
	{"timed-supports", 0.3, both(with("prop", "moving-root"), unless("large-turn")), func(d *draft) {
		for s := range d.someSteps(timed) {
			for i := range s.Supports {
				if support := &s.Supports[i]; support.Value != 0 || support.ValueAt != nil {
					support.Amplitude = d.table(s)
				}
			}
		}
	}},
	{"held-translation", 0.15, both(spare(1), unless("free-to-slide")), func(d *draft) {
		d.hold(d.take(1), d.fixedAxes(), model.UX+model.Dof(d.IntN(3)))
	}},
	{"held-rotation", 0.12, spare(1), func(d *draft) {
		choices := [][]model.Dof{{model.RX}, {model.RY}, {model.RX, model.RZ}, {model.RX, model.RY}}
		d.hold(d.take(1), d.ownAxes(), pick(d, choices...)...)
	}},
	{"second-clamp", 0.08, both(spare(1), unless("large-turn", "free-to-slide")), func(d *draft) {
		clamp := Clamp(d.take(1), d.fixedAxes())
		for s := range d.someSteps(anyStep) {
			s.Supports = append(s.Supports, clamp...)
		}
	}},
}

// stretching lists the elements that have thickness unknowns.
var stretching = []string{"brank-6ea", "brank-6em", "brank-7e", "brank-7r"}

// Clamp returns the supports that hold all six degrees of freedom of some nodes.
func Clamp(nodes []int, axes *model.Axes) (supports []model.Support) {
	for dof := model.UX; dof <= model.RZ; dof++ {
		supports = append(supports, model.Support{Nodes: nodes, Dof: dof, Axes: axes})
	}
	return supports
}

// hold makes some steps keep degrees of freedom where they find them.
func (d *draft) hold(nodes []int, axes *model.Axes, dofs ...model.Dof) {
	for s := range d.someSteps(anyStep) {
		for _, dof := range dofs {
			s.Supports = append(s.Supports, model.Support{Nodes: nodes, Dof: dof, Axes: axes, Amplitude: model.Amplitude{Curve: model.Hold}})
		}
	}
}

// fixedAxes returns axes for what stays fixed in space. Cylindrical ones depend on where a node starts, which a large turn changes.
func (d *draft) fixedAxes() *model.Axes {
	if d.has("large-turn") {
		return pick(d, nil, d.rectangular())
	}
	return d.anyAxes()
}

// direction returns the axis of a support at a point.
func direction(s *model.Support, point [3]float64) vec.V {
	return vec.Of(s.Axes.At(point)[(s.Dof-model.UX)%3])
}
