package random

import (
	"slices"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// aimed is the condition for loads whose direction is not ours to choose, and which would push a model that can slide.
var aimed = both(having(loaded), unless("free-to-slide"))

var loadFeatures = []feature{
	{"first-load", 1, always, func(d *draft) {
		d.specimen.Force = 0.2 * rigidity / (length * length) // the tip of a cantilever turns by F L²/2EI
		if d.has("rib", "tied-rib") {
			d.specimen.Force *= 2
		}
		tip := d.nodesOn(d.grid[3][:])
		for i := range d.Steps {
			s := &d.Steps[i]
			if !loaded(s) {
				continue
			}
			total := d.frame.N.Scale(d.signed(0.7 * d.specimen.Force)).Add(d.force(1))
			if s.Kind == model.Buckling {
				total = d.frame.E1.Scale(-10 * d.specimen.Force)
			}
			s.Loads = []model.Load{{Nodes: tip, Value: total.Reject(d.specimen.Slide).Scale(1 / float64(len(tip))).Array()}}
		}
	}},
	{"force", 0.5, having(loaded), func(d *draft) { d.load(model.Load{Kind: model.Force, Nodes: d.loadedNodes()}, 0.7) }},
	{"moment", 0.25, having(loaded), func(d *draft) { d.load(model.Load{Kind: model.Moment, Nodes: d.loadedNodes()}, 0.2) }},
	{"line-force", 0.25, having(loaded), func(d *draft) { d.load(model.Load{Kind: model.LineForce, Edges: d.someEdges()}, 1) }},
	{"line-moment", 0.12, having(loaded), func(d *draft) { d.load(model.Load{Kind: model.LineMoment, Edges: d.someEdges()}, 0.3) }},
	{"edge-pressure", 0.15, aimed, func(d *draft) {
		d.load(model.Load{Kind: model.EdgePressure, Edges: d.someEdges(), Undeformed: d.chance(0.5)}, 1)
	}},
	{"edge-moment", 0.12, having(loaded), func(d *draft) { d.load(model.Load{Kind: model.EdgeMoment, Edges: d.someEdges()}, 0.3) }},
	{"pressure", 0.3, aimed, func(d *draft) { d.load(model.Load{Kind: model.Pressure, Cells: d.someFaces()}, 1) }},
	{"pressure-on-face", 0.14, both(aimed, unless("abd")), func(d *draft) {
		d.load(model.Load{Kind: model.Pressure, Cells: d.someFaces(), On: pick(d, model.BottomFace, model.TopFace)}, 1)
	}},
	{"traction", 0.15, having(loaded), func(d *draft) { d.load(model.Load{Kind: model.Traction, Cells: d.someFaces()}, 1) }},
	{"body-force", 0.12, having(loaded), func(d *draft) { d.load(model.Load{Kind: model.BodyForce, Cells: d.someFaces()}, 1/thickness) }},
	{"gravity", 0.25, having(loaded), func(d *draft) {
		l := model.Load{Kind: model.Gravity, Cells: d.someFaces()}
		for _, p := range d.Masses {
			l.Nodes = append(l.Nodes, p.Node)
		}
		d.load(l, 0.7/(density*thickness))
	}},

	{"follower", 0.25, aimed, func(d *draft) {
		for s := range d.someSteps(loaded) {
			for l := range some(d, s.Loads, func(l *model.Load) bool { return l.Kind.MayFollow() }) {
				l.Follower = true
			}
		}
	}},
	{"load-axes", 0.2, aimed, func(d *draft) {
		for s := range d.someSteps(func(s *model.Step) bool { return loaded(s) && s.Kind != model.Buckling }) {
			for l := range some(d, s.Loads, func(l *model.Load) bool { return !l.Kind.AlwaysFollows() }) {
				l.Axes = d.fixedAxes()
			}
		}
	}},
	{"load-formula", 0.15, having(loaded), func(d *draft) {
		for s := range d.someSteps(loaded) {
			l := &s.Loads[d.IntN(len(s.Loads))]
			wave := d.wave(0.8)
			value := vec.Of(l.Value)
			l.ValueAt = func(point [3]float64) [3]float64 { return value.Scale(wave(point)).Array() }
		}
	}},
	{"timed-loads", 0.2, having(timed), func(d *draft) {
		for s := range d.someSteps(timed) {
			s.Loads[d.IntN(len(s.Loads))].Amplitude = d.table(s)
		}
	}},

	{"temperature", 0.3, both(having(loaded), expands), func(d *draft) {
		for s := range d.someSteps(loaded) {
			s.Temperatures = []model.Temperature{{Nodes: d.nodesOf(d.someFaces()), Value: d.signed(warmth)}}
		}
	}},
	{"temperature-gradient", 0.5, with("temperature"), func(d *draft) {
		for s := range d.someSteps(heated) {
			t := model.Temperature{Nodes: d.nodesOf(d.someFaces()), Value: d.signed(warmth), Gradient: d.signed(gradient)}
			s.Temperatures = append(s.Temperatures, t)
		}
	}},
	{"temperature-formula", 0.3, with("temperature"), func(d *draft) {
		for s := range d.someSteps(heated) {
			t := &s.Temperatures[len(s.Temperatures)-1]
			wave := d.wave(0.8)
			value, gradient := t.Value, t.Gradient
			t.ValueAt = func(point [3]float64) (float64, float64) { return value * wave(point), gradient / wave(point) }
		}
	}},
	{"timed-temperature", 0.25, with("temperature"), func(d *draft) {
		for s := range d.someSteps(func(s *model.Step) bool { return heated(s) && timed(s) }) {
			s.Temperatures[0].Amplitude = d.table(s)
		}
	}},
	{"initial-temperature", 0.3, with("temperature"), func(d *draft) {
		t := model.Temperature{Nodes: d.nodesOf(d.someFaces()), Value: d.signed(warmth), Gradient: pick(d, 0, d.signed(gradient))}
		d.InitialTemperatures = []model.Temperature{t}
	}},
}

// The sizes of a temperature and of its gradient, which strain the shell about as much as the loads do.
const (
	warmth   = 2e-4 / expansion
	gradient = 0.02 / expansion
)

// force returns a vector of about so many times the usual force, which does no work on a slide.
func (d *draft) force(times float64) vec.V {
	return d.vector(times * d.specimen.Force).Reject(d.specimen.Slide)
}

// load gives some steps a load, each with its own value of about so many times the usual force.
func (d *draft) load(l model.Load, times float64) {
	for s := range d.someSteps(loaded) {
		l.Value = d.force(times).Array()
		if l.Kind == model.Pressure || l.Kind == model.EdgeMoment {
			l.Value = [3]float64{d.signed(times * d.specimen.Force)}
		}
		s.Loads = append(s.Loads, l)
	}
}

// someEdges returns the sheet's tip, which may be a fold, or one of its long borders.
func (d *draft) someEdges() []model.Edge {
	border := pick(d, 0, 2)
	return d.edgesOn(pick(d, d.grid[3][:], []uv{d.grid[1][border], d.grid[2][border], d.grid[3][border]}))
}

func heated(s *model.Step) bool { return s.Temperatures != nil }

func expands(d *draft) bool {
	return slices.ContainsFunc(d.Sections, func(s model.Section) bool { return hasWall(&s) })
}
