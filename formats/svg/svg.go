// Package svg registers the format of load-displacement plots. Import it for that effect, and use package formats.
//
// The plot has a curve for each probe and direction in which it moves markedly. The load is the load
// factor, step by step, or the reaction that does the work if only prescribed motion drives the model.
package svg

import (
	"fmt"
	"math"
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/chart"
)

func init() {
	formats.Register(formats.Format{
		Name:        "svg",
		Description: "load-displacement plot of the probes",
		Extensions:  []string{".svg"},
		Record:      record,
	})
}

const (
	maxProbes  = 7    // as many as there are colours
	maxMarkers = 80   // more would hide the line
	marked     = 0.05 // the least share of a probe's largest motion that gets a curve
)

// plot is redrawn after each increment.
type plot struct {
	target *formats.Target
	title  string
	steps  []model.Step
	probes []model.Probe
	drive  *drive
	states []state // the unloaded one, then one for each increment
}

type state struct {
	step         int
	load         float64
	displacement [][3]float64 // of each probe
}

func record(t *formats.Target, m *model.Model) (formats.Recorder, error) {
	at := diag.Position{File: t.Path}
	switch {
	case len(m.Probes) == 0:
		return nil, diag.Errorf(at, "a load-displacement plot needs probes, and the model has none; "+
			"add a [[probe]] to the case, or a *NODE PRINT to the deck")
	case !slices.ContainsFunc(m.Steps, func(s model.Step) bool { return s.General() }):
		return nil, diag.Errorf(at, "a load-displacement plot needs a static, nonlinear or arc-length step; write modes to a .pvd")
	case len(m.Probes) > maxProbes:
		t.Warnf(at, "the plot shows the first %d of %d probes; a .csv holds them all", maxProbes, len(m.Probes))
	}
	p := &plot{target: t, title: m.Title, steps: m.Steps, probes: m.Probes[:min(maxProbes, len(m.Probes))], drive: driveOf(m)}
	p.states = []state{{displacement: make([][3]float64, len(p.probes))}}
	return p, nil
}

func (p *plot) Add(f *model.Frame) error {
	if !p.steps[f.Step].General() {
		return nil
	}
	s := state{step: f.Step, load: f.LoadFactor}
	if p.drive != nil {
		s.load = p.drive.reaction(f)
	}
	for _, reading := range f.Probes[:len(p.probes)] {
		s.displacement = append(s.displacement, reading.Displacement)
	}
	p.states = append(p.states, s)
	return p.target.Create(p.target.Path, func(out *formats.Output) error { return p.chart().WriteSVG(out) })
}

func (p *plot) Close() error { return nil }

func (p *plot) chart() *chart.Chart {
	c := &chart.Chart{Title: p.title, X: chart.Axis{Label: "displacement"}, Y: chart.Axis{Label: "load factor"}}
	if p.drive != nil {
		c.Y.Label = p.drive.label()
	}
	for probe := range p.probes {
		var largest [3]float64
		for _, s := range p.states {
			for axis, u := range s.displacement[probe] {
				largest[axis] = max(largest[axis], math.Abs(u))
			}
		}
		for axis := range largest {
			if largest[axis] >= marked*slices.Max(largest[:]) {
				c.Series = append(c.Series, p.curves(probe, axis)...)
			}
		}
	}
	return c
}

// curves returns the path of one displacement. The load factor starts afresh in each step, and so does the curve.
func (p *plot) curves(probe, axis int) (curves []chart.Series) {
	for i, s := range p.states[1:] {
		if before := p.states[i]; i == 0 || p.drive == nil && s.step != before.step {
			c := chart.Series{
				Name: fmt.Sprint(p.probes[probe].Name, " ", model.UX+model.Dof(axis)),
				X:    []float64{before.displacement[probe][axis]},
				Y:    []float64{0},
			}
			if p.drive == nil && p.states[1].step != p.states[len(p.states)-1].step {
				c.Name += fmt.Sprint(", step ", s.step+1)
			}
			if len(p.states) > maxMarkers {
				c.Style = chart.Line
			}
			curves = append(curves, c)
		}
		c := &curves[len(curves)-1]
		c.X = append(c.X, s.displacement[probe][axis])
		c.Y = append(c.Y, s.load)
	}
	return curves
}
