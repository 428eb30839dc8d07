package abaqus

import (
	"cmp"
	"strings"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/deckio"
	"github.com/lamina/lamina/internal/vec"
)

// spot is where a deck can put a load: a card, a label or degree of freedom, and a node or element.
type spot struct {
	card, label string
	member      int
}

// sum adds loads up by spot.
type sum = deckio.Sum[spot]

// writeLoads writes a step's loads in full. Where they run straight from those of the step before, as
// a deck's do by default, their final values are enough. Otherwise each gets an amplitude.
func (w *writer) writeLoads(s *model.Step) {
	var start, end sum
	parts := make([]sum, len(s.Loads))
	straight := true
	for i, l := range s.Loads {
		parts[i] = w.place(s, l)
		start.AddAll(parts[i], l.Amplitude.At(0, s.Duration()))
		end.AddAll(parts[i], l.Amplitude.At(s.Duration(), s.Duration()))
		straight = straight && !l.Amplitude.Curve.Tabulated()
	}
	var lines loadLines
	timed := s.Incremental() && (!straight || !start.Near(w.loads))
	if timed {
		w.listTimedLoads(&lines, s, parts)
	} else {
		w.listLoads(&lines, end, "", 1)
	}
	w.listAnew(lines.on[node], node, "CLOAD", w.used["CLOAD"])
	w.listAnew(lines.on[element], element, "DLOAD", w.used["DLOAD"])
	if timed && w.weights != nil { // they would fade out besides
		w.card("DLOAD", w.amplitude(s, hold, s.Origin))
		for _, earlier := range w.weights {
			w.line(earlier.set, "GRAV", 0, earlier.direction)
		}
	}
	weights := w.writeWeights(lines.weights)
	if s.General() {
		w.loads, w.weights = end, weights
	}
}

// loadLines is a step's loads as they will stand in the deck.
type loadLines struct {
	on      [2]listing // nodes and elements
	weights listing    // the lines of GRAV, if they are CalculiX's
}

// gravLine is the set and direction of a line of GRAV. CalculiX knows such a load by those, and not by its elements.
type gravLine struct{ set, direction string }

// writeWeights writes lines of GRAV for CalculiX, and returns them. One with an amplitude gets a set of its own,
// or it would pass that amplitude on to another in the same direction.
func (w *writer) writeWeights(l listing) (weights []gravLine) {
	for _, card := range l.cards {
		w.card(card)
		w.used["DLOAD"] = true
		for _, rest := range l.rests[card] {
			members := l.members[[2]string{card, rest}]
			set := w.set(element, members)
			if strings.Contains(card, "AMPLITUDE") {
				set = w.newSet(element, "", members)
			}
			w.line(set, rest)
			weights = append(weights, gravLine{set, strings.SplitN(rest, ", ", 3)[2]})
		}
	}
	return weights
}

func (w *writer) listTimedLoads(lines *loadLines, s *model.Step, parts []sum) {
	var curves []string
	sums := map[string]*sum{}
	for i, l := range s.Loads {
		curve := w.amplitude(s, l.Amplitude, l.Origin)
		if sums[curve] == nil {
			curves = append(curves, curve)
			sums[curve] = &sum{}
		}
		sums[curve].AddAll(parts[i], 1)
	}
	var all, ended sum
	for _, curve := range curves {
		w.listLoads(lines, *sums[curve], curve, 1)
		for at := range sums[curve].All() {
			if all.Has(at) && !w.isWeight(at) {
				w.beyond("loads with different amplitudes in one place", calculix)
			}
		}
		all.AddAll(*sums[curve], 1)
	}
	// An earlier load would fade out, unless one with an amplitude takes its place.
	for at, value := range w.loads.All() {
		if !all.Has(at) && !w.isWeight(at) {
			ended.Add(at, value)
		}
	}
	if ended.Len() > 0 {
		w.listLoads(lines, ended, w.amplitude(s, hold, s.Origin), 0)
	}
}

func (w *writer) isWeight(at spot) bool { return w.ccx && at.label == "GRAV" }

func (w *writer) listLoads(lines *loadLines, loads sum, parameter string, factor float64) {
	for at, value := range loads.All() {
		to := &lines.on[element]
		if strings.HasPrefix(at.card, "CLOAD") {
			to = &lines.on[node]
		} else if w.isWeight(at) {
			to = &lines.weights
		}
		to.add(joined(at.card, parameter), loadFields(at.label, value, factor), at.member)
	}
}

func loadFields(label string, v vec.V, factor float64) string {
	if label == "GRAV" || label == "TRVEC" || strings.HasPrefix(label, "EDLD") {
		return fields(label, factor*v.Norm(), cmp.Or(v.Unit(), vec.Axis(0)).Array())
	}
	return fields(label, factor*v.X)
}
