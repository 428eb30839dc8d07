package random

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

var stepFeatures = []feature{
	{"first-step", 1, always, (*draft).addStep},
	{"second-step", 1, always, (*draft).addStep},
	{"third-step", 0.5, always, (*draft).addStep},
	{"fourth-step", 0.4, both(with("third-step"), unless("large-turn")), (*draft).addStep},

	{"period", 0.25, always, func(d *draft) {
		for s := range d.someSteps(general) {
			s.Period = pick(d, 0.25, 3.0)
			s.Increments.First *= s.Period
		}
	}},
	{"fixed-increments", 0.2, having(incremental), func(d *draft) {
		for s := range d.someSteps(incremental) {
			s.Increments = model.Increments{First: s.Duration() / 2, Fixed: true}
		}
	}},
	{"bounded-increments", 0.15, having(incremental), func(d *draft) {
		for s := range d.someSteps(incremental) {
			s.Increments = model.Increments{First: s.Duration() / 3, Min: s.Duration() / 1e4, Max: s.Duration() * 0.7, Limit: 200}
		}
	}},
	{"default-increments", 0.04, having(incremental), func(d *draft) {
		for s := range d.someSteps(incremental) {
			s.Increments = model.Increments{}
		}
	}},
	{"time-points", 0.15, having(ofKind(model.Nonlinear)), func(d *draft) {
		for s := range d.someSteps(ofKind(model.Nonlinear)) {
			s.TimePoints = []float64{d.about(0.6) * s.Duration()}
		}
	}},
	{"stop-at-displacement", 0.3, both(having(ofKind(model.ArcLength)), unless("large-turn")), func(d *draft) {
		for s := range d.someSteps(ofKind(model.ArcLength)) {
			s.Stop = model.Stop{LoadFactor: 1, Node: d.nodesOn(d.grid[3][:])[0], Dof: model.UZ, Axes: d.ownAxes(), Value: d.signed(0.01)}
		}
	}},
	{"frequency-range", 0.25, having(ofKind(model.Frequency)), func(d *draft) {
		lowest := 0.56 * math.Sqrt(rigidity/(density*thickness)) / (length * length) // of a plain cantilever
		for s := range d.someSteps(ofKind(model.Frequency)) {
			s.MinFrequency = d.about(2 * lowest)
			s.MaxFrequency = 1000 * lowest
		}
	}},
	{"unit-modes", 0.4, having(ofKind(model.Frequency)), func(d *draft) {
		for s := range d.someSteps(ofKind(model.Frequency)) {
			s.UnitModes = true
		}
	}},
	{"imperfection", 0.2, unless("large-turn", "free-to-slide"), func(d *draft) {
		for i := 1; i < len(d.Steps); i++ {
			from := d.IntN(i)
			switch source := d.Steps[from]; {
			case i > 1 && d.chance(0.5):
			case source.Kind.Modal():
				d.Steps[i].Imperfections = []model.Imperfection{{Step: from, Mode: 1 + d.IntN(source.Modes), Scale: d.signed(thickness / 5)}}
			default:
				d.Steps[i].Imperfections = []model.Imperfection{{Step: from, Mode: 1, Scale: d.signed(0.2)}}
			}
		}
	}},
}

// lastFeatures come when each step has all that is its own.
var lastFeatures = []feature{
	{"sudden", 0.08, having(incremental), func(d *draft) {
		for s := range d.someSteps(incremental) {
			s.Loads[0].Amplitude = model.Amplitude{Curve: model.Hold}
		}
	}},
	{"imperfect-mesh", 0.08, always, func(d *draft) {
		d.PerfectPoints = slices.Clone(d.Mesh.Points)
		wave := d.wave(1)
		dent := d.frame.N.Scale(d.signed(thickness / 2))
		for n, x := range d.PerfectPoints {
			d.Mesh.Points[n] = vec.Of(x).Plus(wave(x), dent).Array()
		}
	}},
	{"hand-over", 1, always, func(d *draft) {
		var before *model.Step
		for i := range d.Steps {
			s := &d.Steps[i]
			if before != nil && s.General() {
				s.Loads = append(s.Loads, FinalLoads(before, 1, pick(d, model.Hold, model.Fade, model.Fade))...)
			}
			if s.General() {
				before = s
			}
		}
	}},
	{"turn", 1, with("large-turn"), func(d *draft) {
		d.specimen.Model = afterTurn(d.Model, d.specimen.Root[0], Direction(d.Rand).Scale(d.between(1.45, 1.7)))
	}},
}

// addStep adds a step of any kind that the model can take next.
func (d *draft) addStep() {
	for {
		s := pick(d,
			model.Step{Kind: model.Static}, model.Step{Kind: model.Static},
			model.Step{Kind: model.Static, Perturbation: true}, model.Step{Kind: model.Static, Perturbation: true},
			model.Step{Kind: model.Nonlinear, Increments: model.Increments{First: 1}},
			model.Step{Kind: model.Nonlinear, Increments: model.Increments{First: 1}},
			model.Step{Kind: model.Nonlinear, Increments: model.Increments{First: 0.5}},
			model.Step{Kind: model.ArcLength, Increments: model.Increments{First: 0.6}, Stop: model.Stop{LoadFactor: 1}},
			model.Step{Kind: model.Buckling, Modes: 2},
			model.Step{Kind: model.Frequency, Modes: 3},
		)
		s.Name = fmt.Sprint(s.Kind, "-", len(d.Steps)+1)
		s.Preloaded = !s.General() && d.chance(0.75)
		switch {
		case s.General() && having(ofKind(model.ArcLength))(d): // no general step can follow one
		case len(d.Steps) == 1 && !loaded(&s) && !having(loaded)(d): // some step must give the stresses a size
		case d.has("vu-quoc", "zhong") && (s.LargeDisplacement() || s.Preloaded || s.Kind == model.Buckling):
		case d.has("large-turn") && !s.LargeDisplacement() && !s.Preloaded: // it would be about the state before the turn
		default:
			d.Steps = append(d.Steps, s)
			return
		}
	}
}

// What the model says of a step, in the form that someSteps and having take.
var (
	general     = (*model.Step).General
	incremental = (*model.Step).Incremental
)

// FinalLoads returns the loads at the end of a step, times a factor and on another curve.
func FinalLoads(s *model.Step, factor float64, curve model.Curve) (loads []model.Load) {
	for _, l := range s.Loads {
		if end := factor * l.Amplitude.At(s.Duration(), s.Duration()); end != 0 {
			scaleLoad(&l, [3]float64{end, end, end})
			l.Amplitude = model.Amplitude{Curve: curve}
			loads = append(loads, l)
		}
	}
	return loads
}

func anyStep(*model.Step) bool { return true }

func loaded(s *model.Step) bool { return s.Kind != model.Frequency }

func ofKind(kind model.Kind) func(*model.Step) bool {
	return func(s *model.Step) bool { return s.Kind == kind }
}

// having is the condition that some step suits.
func having(suits func(*model.Step) bool) func(*draft) bool {
	return func(d *draft) bool {
		return slices.ContainsFunc(d.Steps, func(s model.Step) bool { return suits(&s) })
	}
}

func (d *draft) someSteps(suits func(*model.Step) bool) iter.Seq[*model.Step] {
	return some(d, d.Steps, suits)
}

// table returns an amplitude that overshoots and comes back.
func (d *draft) table(s *model.Step) model.Amplitude {
	return model.Amplitude{
		Curve: pick(d, model.Table, model.SmoothStep),
		Times: []float64{0, d.about(0.5) * s.Duration(), s.Duration()}, Values: []float64{0, d.about(1), d.about(0.6)},
	}
}

// timed is for the steps that can follow a table. Under arc-length control time may run past its end.
func timed(s *model.Step) bool { return s.Kind == model.Static || s.Kind == model.Nonlinear }
