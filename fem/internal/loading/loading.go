// Package loading lays a step's loads and temperatures on the nodes and elements, and follows them through time.
package loading

import (
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/model"
)

// Loading is what acts in one step, at one moment: each load has a factor and a rate.
type Loading struct {
	Nodal []Nodal

	s       *structure.Structure
	loads   []model.Load
	period  float64
	factors []factor

	onFaces []onFace // face after face
	first   []int32

	temperatures
}

// factor is what a load is multiplied by, and the rate of that: its derivative by λ, the fraction of the step.
type factor struct{ now, rate float64 }

// New lays out a step's loads. found is the temperature that the step starts from, as Heat gives it.
func New(s *structure.Structure, step *model.Step, found []material.Heat, errs *diag.List) *Loading {
	l := &Loading{s: s, loads: slices.Clip(step.Loads), period: step.Duration(), factors: make([]factor, len(step.Loads))}
	masses := map[int]float64{}
	for _, m := range s.Masses {
		masses[m.Node] += m.Mass
	}
	for i := range step.Loads {
		load := &step.Loads[i]
		if load.Kind.Dimension() == 0 || load.Kind == model.Gravity {
			l.onNodes(int32(i), masses, errs)
		}
		switch load.Kind.Dimension() {
		case 1:
			for _, edge := range load.Edges {
				l.onFace(int32(i), edge.Cell, edge.Side, errs)
			}
		case 2:
			for _, cell := range load.Cells {
				l.onFace(int32(i), cell, -1, errs)
			}
		}
	}
	l.indexFaces()
	l.findRims()
	for _, n := range l.Nodal {
		if !n.Value.Finite() {
			errs.Addf(l.loads[n.load].Origin, "the load is not a finite number at %s; correct it", s.NodeName(n.Node))
		}
	}
	l.findTemperatures(step, found, errs)
	return l
}
