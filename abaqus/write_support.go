package abaqus

import (
	"maps"
	"slices"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/deckio"
)

// writeTransforms gives each node the one set of axes in which all its supports can be written.
func (w *writer) writeTransforms() {
	w.axes = deckio.ChooseAxes(w.Model, w.centres, &w.faults)
	var lines listing
	for _, n := range slices.Sorted(maps.Keys(w.axes.Own)) {
		if axes := w.axes.Own[n]; axes.Cylindrical {
			lines.add("TYPE=C", fields(axes.A, axes.B), n)
		} else {
			e := axes.At([3]float64{})
			lines.add("TYPE=R", fields(e[0], e[1]), n)
		}
	}
	for _, system := range lines.cards {
		for _, points := range lines.rests[system] {
			w.card("TRANSFORM", "NSET="+w.set(node, lines.members[[2]string{system, points}]), system)
			w.line(points)
		}
	}
}

// freedom is a node's degree of freedom, from 0.
type freedom struct{ node, dof int }

// writeSupports writes all of a step's supports. It uses OP=NEW only to release some, since CalculiX
// mishandles it on the rotations of shells.
func (w *writer) writeSupports(s *model.Step) {
	var lines listing
	resting := map[freedom]bool{} // for each that is held, whether it ends the step at zero
	for n, dofs := range w.axes.Supports(s) {
		if dofs[model.Stretch-1].Support != nil || dofs[model.StretchGradient-1].Support != nil {
			w.beyond("supports of the thickness unknowns, which only Lamina has", abaqus, calculix)
		}
		var cards, values [model.StretchGradient + 1]string
		for dof, f := range dofs {
			if f.Support == nil {
				continue
			}
			parameter := when(s.General() && w.resting != nil && !w.resting[freedom{n, dof}], "FIXED")
			value := 0.0
			if f.Support.Amplitude.Curve != model.Hold {
				parameter, value = w.timing(s, f.Support.Amplitude, f.Support.Origin)
				value *= f.Value
			}
			cards[dof] = joined("BOUNDARY", parameter)
			values[dof] = when(value != 0, fields(value))
			resting[freedom{n, dof}] = value == 0 && parameter != "FIXED"
		}
		for first, dof := 0, 1; dof < len(cards); dof++ {
			if cards[dof] != cards[first] || values[dof] != values[first] {
				if cards[first] != "" {
					lines.add(cards[first], joined(fields(first+1, dof), values[first]), n)
				}
				first = dof
			}
		}
	}
	released := false
	for f := range w.held {
		_, stays := resting[f]
		released = released || !stays
	}
	if released {
		w.beyond("supports that a later step releases, if shell rotations are fixed", calculix)
	}
	w.listAnew(lines, node, "BOUNDARY", released)
	if s.General() {
		clear(w.held)
		w.resting = resting
	}
	maps.Copy(w.held, resting)
}
