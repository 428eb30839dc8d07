package casefile

import (
	"slices"

	"github.com/lamina/lamina/fem/model"
)

// actions is what acts on the shell in a step, apart from the supports of the whole case.
type actions struct {
	supports     []model.Support
	loads        []load
	temperatures []temperature
}

// history turns the steps of a case, which lean on each other, into those of a model, which are complete in themselves.
type history struct {
	global  []model.Support
	initial []temperature
	last    *model.Step // the last general step, or nil
	state   actions     // what acted at its end
}

// general completes a step that moves the structure on from the last general step.
func (h *history) general(t *table, s *model.Step, own actions) {
	before := h.state.loads
	if s.Imperfections != nil { // the analysis starts afresh
		before = nil
	} else if h.last != nil && h.last.Kind == model.ArcLength && s.Incremental() {
		t.errorf("kind", "a %s step cannot follow an arc-length step, whose final load is not known beforehand; "+
			"load the structure first, and end with the arc-length step", s.Kind)
	}
	if h.keeps(t) {
		own = own.onTopOf(h.state)
	}
	s.Supports = override(h.global, own.supports)
	s.Temperatures = complete(h.initial, own.temperatures)
	s.Loads = loadsOf(own.loads)
	if s.Incremental() {
		s.Loads = loadsOf(transition(before, own.loads))
	}
	h.last, h.state = s, own.atEnd(s.Duration())
}

// perturbation completes a step that later steps do not see.
func (h *history) perturbation(r *reader, t *table, s *model.Step, own actions) {
	keep := h.keeps(t)
	if keep {
		own = own.onTopOf(h.state)
	}
	s.Preloaded = t.flag("preload", h.last != nil && !keep && s.Imperfections == nil)
	s.Supports = override(h.global, own.supports)
	s.Loads = loadsOf(own.loads)
	s.Temperatures = complete(nil, own.temperatures)
	if s.Preloaded { // the values of this step are changes, so the supports of the preload stay where they are
		s.Supports = override(still(override(h.global, h.state.supports)), own.supports)
	}
	moves := func(s model.Support) bool { return s.Value != 0 || s.ValueAt != nil }
	switch {
	case s.Preloaded && h.last == nil:
		t.errorf("preload", "no earlier step gives a preload; put a static or nonlinear step before this one")
	case keep && h.state.temperatures != nil && r.model.InitialTemperatures != nil:
		t.errorf("keep", "temperatures in a %s step are changes, and those to keep are not; give the change as a [[step.temperature]]", s.Kind)
	case s.Kind != model.Buckling:
	case !t.has("load", "temperature", "support", "keep") && !slices.ContainsFunc(s.Supports, moves):
		t.errorf("kind", "a buckling step finds the factors on its own loads, and this one has none; "+
			"give it a [[step.load]], or keep = true for the loads of the step before")
	case s.Preloaded && !t.has("preload") && repeats(own.loads, h.state.loads):
		r.warnf(t, "kind", "this step repeats a load of its preload, so its factors count only what comes on top of that; "+
			"add preload = false for factors on the whole load")
	}
}

// repeats reports whether two lists have a load in common.
func repeats(loads, earlier []load) bool {
	sites := bySite(earlier)
	return slices.ContainsFunc(loads, func(l load) bool {
		return slices.ContainsFunc(sites[l.site()], func(m *load) bool { return m.same(l) })
	})
}

// keeps reports whether a step asks for what acted in the last general step.
func (h *history) keeps(t *table) bool {
	switch {
	case !t.flag("keep", false):
		return false
	case h.last == nil:
		t.errorf("keep", "there is no earlier static or nonlinear step to keep loads from; remove keep")
	case h.last.Kind == model.ArcLength:
		t.errorf("keep", "the final loads of an arc-length step are not known beforehand; list this step's loads")
	}
	return true
}

// onTopOf adds some actions to kept ones. Loads add up, while supports and temperatures override.
func (a actions) onTopOf(kept actions) actions {
	return actions{override(kept.supports, a.supports), weighOnce(kept.loads, a.loads), slices.Concat(kept.temperatures, a.temperatures)}
}

// atEnd returns the actions as they are at the end of a step, with their amplitudes worked in.
func (a actions) atEnd(period float64) (end actions) {
	for _, l := range a.loads {
		end.loads = append(end.loads, l.scaled(l.Amplitude.At(period, period), model.Ramp))
	}
	for _, s := range a.supports {
		if s.Amplitude.Curve.Tabulated() {
			value := scalar{s.Value, s.ValueAt}.times(s.Amplitude.At(period, period))
			s.Value = value.value
			s.ValueAt = value.formula
			s.Amplitude = model.Amplitude{}
		}
		end.supports = append(end.supports, s)
	}
	for _, t := range a.temperatures {
		end.temperatures = append(end.temperatures, t.atEnd(period))
	}
	return end
}

// transition returns loads that go gradually from those before to those after. An unchanged load is
// held, and the others before fade out. A load with an amplitude of its own takes over at once.
func transition(before, after []load) []load {
	loads := slices.Clone(after)
	sites := bySite(loads)
	var fading []load
	for _, old := range before {
		near := sites[old.site()]
		unchanged := slices.IndexFunc(near, func(l *load) bool { return l.Amplitude.Curve == model.Ramp && l.same(old) })
		switch {
		case unchanged >= 0:
			near[unchanged].Amplitude.Curve = model.Hold
		case !slices.ContainsFunc(near, func(l *load) bool { return l.Amplitude.Curve.Tabulated() && l.samePlace(old) }):
			fading = append(fading, old.scaled(1, model.Fade))
		}
	}
	return append(loads, fading...)
}

func loadsOf(loads []load) (plain []model.Load) {
	for _, l := range loads {
		plain = append(plain, l.Load)
	}
	return plain
}
