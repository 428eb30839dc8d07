package abaqus

import (
	"maps"
	"slices"

	"github.com/lamina/lamina/fem/model"
)

// heats has a value and a gradient for some nodes.
type heats map[int][2]float64

// writeInitialTemperatures gives every node one if the model has any temperature, since CalculiX has no default.
func (w *writer) writeInitialTemperatures() {
	if len(w.InitialTemperatures) == 0 && !w.anyStep(func(s *model.Step) bool { return len(s.Temperatures) > 0 }) {
		return
	}
	w.initial, w.graded = heats{}, map[int]bool{}
	for _, t := range w.InitialTemperatures {
		maps.Copy(w.initial, w.heatsOf(t))
	}
	var lines listing
	for n := range w.Mesh.Points {
		if !w.centres[n] {
			lines.add("INITIAL CONDITIONS, TYPE=TEMPERATURE", joined(fields(w.initial[n][0]), blank(w.initial[n][1])), n)
		}
	}
	w.list(lines, node, "", true)
}

// writeTemperatures writes all of a step's.
func (w *writer) writeTemperatures(s *model.Step) {
	var zero heats             // what is added to the model's values
	if !s.General() && w.ccx { // CalculiX measures a change from the initial temperature
		zero = w.initial
	}
	if !s.General() && len(s.Temperatures) > 0 && (s.Kind == model.Static || len(w.InitialTemperatures) > 0 && !w.ccx) {
		w.beyond("a change of temperature in a perturbation step", calculix)
	}
	values, cards := heats{}, map[int]string{}
	if s.General() {
		for n := range w.graded { // CalculiX would keep their gradients, even under OP=NEW
			values[n], cards[n] = w.initial[n], "TEMPERATURE"
		}
	}
	for _, t := range s.Temperatures {
		parameter, factor := w.timing(s, t.Amplitude, t.Origin)
		for n, v := range w.heatsOf(t) {
			values[n] = [2]float64{zero[n][0] + factor*v[0], zero[n][1] + factor*v[1]}
			cards[n] = joined("TEMPERATURE", parameter)
		}
	}
	var lines listing
	for _, n := range slices.Sorted(maps.Keys(values)) {
		v := values[n]
		lines.add(cards[n], joined(fields(v[0]), when(v[1] != 0 || w.graded[n], fields(v[1]))), n)
		if v[1] != 0 {
			w.graded[n] = true
		}
	}
	w.listAnew(lines, node, "TEMPERATURE", w.used["TEMPERATURE"])
}

// heatsOf returns a temperature at those of its nodes that the deck has.
func (w *writer) heatsOf(t model.Temperature) heats {
	at := heats{}
	for _, n := range t.Nodes {
		if t.ValueAt != nil {
			t.Value, t.Gradient = t.ValueAt(w.Mesh.Points[n])
		}
		if t.Gradient != 0 && w.offset {
			w.faults.Addf(t.Origin, "a deck cannot hold a temperature gradient together with an offset; put the nodes on the mid-surface")
		}
		if !w.centres[n] {
			at[n] = [2]float64{t.Value, t.Gradient}
		}
	}
	return at
}
