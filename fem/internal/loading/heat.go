package loading

import (
	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// temperatures holds a row for each of the model's nodes, or nothing in a step without heat.
type temperatures struct {
	histories      []history
	heat, heatRate []material.Heat
}

// history is the temperature base + amplitude·change, above the initial one.
type history struct {
	base, change material.Heat
	amplitude    *model.Amplitude // nil is a ramp
}

func (h *history) at(t, period float64) (now, rate material.Heat) {
	f := factor{t / period, 1}
	if h.amplitude != nil {
		f = factorAt(*h.amplitude, t, period)
	}
	return h.base.Plus(f.now, h.change), rate.Plus(f.rate, h.change)
}

func (l *Loading) findTemperatures(step *model.Step, found []material.Heat, errs *diag.List) {
	if !step.General() {
		found = nil
	}
	if len(step.Temperatures) == 0 && found == nil {
		return
	}
	nodes := len(l.s.Mesh.Points)
	initial := make([]material.Heat, nodes)
	if step.General() {
		l.each(l.s.InitialTemperatures, errs, func(node int, value material.Heat, _ *model.Amplitude) { initial[node] = value })
	}
	l.temperatures = temperatures{make([]history, nodes), make([]material.Heat, nodes), make([]material.Heat, nodes)}
	for node, heat := range found {
		l.histories[node] = history{base: heat, change: material.Heat{}.Plus(-1, heat)}
	}
	l.each(step.Temperatures, errs, func(node int, value material.Heat, amplitude *model.Amplitude) {
		h := history{material.Heat{}.Plus(-1, initial[node]), value, amplitude}
		if amplitude.Curve == model.Ramp {
			h.base = material.Heat{}
			if found != nil {
				h.base = found[node]
			}
			h.change = value.Plus(-1, initial[node]).Plus(-1, h.base)
		}
		l.histories[node] = h
	})
}

func (l *Loading) each(temperatures []model.Temperature, errs *diag.List, visit func(int, material.Heat, *model.Amplitude)) {
	for i := range temperatures {
		t := &temperatures[i]
		for _, node := range t.Nodes {
			value := material.Heat{Value: t.Value, Gradient: t.Gradient}
			if t.ValueAt != nil {
				value.Value, value.Gradient = t.ValueAt(l.s.Mesh.Points[node])
			}
			if vec.Finite(value.Value, value.Gradient) {
				visit(node, value, &t.Amplitude)
			} else if l.s.Kinds[node] != structure.Unused {
				errs.Addf(t.Origin, "the temperature is not a finite number at %s; correct it", l.s.NodeName(int32(node)))
			}
		}
	}
}

// Heat returns each node's temperature above its initial one, and the rate of that. Both are nil in a step without heat.
func (l *Loading) Heat() (now, rate []material.Heat) { return l.heat, l.heatRate }
