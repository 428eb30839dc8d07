package abaqus

import (
	"math"
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/deckio"
)

// family is a kind of condition that OP=NEW clears as a whole.
type family int

const (
	supports family = iota
	temperatures
	nodalLoads
	elementLoads
	surfaceLoads
	families
)

// condition is what one data line prescribes. It lasts from step to step, and loses the members
// for which a later condition of its family has the same slot.
type condition struct {
	slot      string // the degree of freedom or the type of load
	members   []int  // nodes, cells or edges
	amplitude *amplitude
	expired   *amplitude // that of a past step, which ran in its time
	fixed     bool       // a support that holds its nodes where they are
	scale     float64    // what a past step's amplitude has left of the value
	at        diag.Position

	// apply adds the condition on some of its members to a step, times a factor.
	apply func(s *step, members []int, factor float64, curve model.Amplitude)
}

type claim struct {
	slot   string
	member int
}

// claims maps each slot of each member to the last condition that has it.
func claims(conditions []*condition) map[claim]*condition {
	owners := map[claim]*condition{}
	for _, c := range conditions {
		for _, m := range c.members {
			owners[claim{c.slot, m}] = c
		}
	}
	return owners
}

// keeping returns the conditions on only those members whose owner passes a test.
func keeping(conditions []*condition, owners map[claim]*condition, test func(c, owner *condition) bool) (kept []*condition) {
	for _, c := range conditions {
		part := *c
		part.members = slices.DeleteFunc(slices.Clone(c.members), func(m int) bool { return !test(c, owners[claim{c.slot, m}]) })
		if len(part.members) > 0 {
			kept = append(kept, &part)
		}
	}
	return kept
}

// latest leaves each slot of each member to its last condition.
func latest(conditions []*condition) []*condition {
	return keeping(conditions, claims(conditions), func(c, owner *condition) bool { return owner == c })
}

// give adds a condition to the open step, or to the model if there has been none.
func (c *card) give(f family, given condition) {
	given.scale = 1
	switch s := c.step; {
	case len(given.members) == 0:
	case s == nil:
		c.standing[f] = append(c.standing[f], &given)
	case c.has("LOAD CASE") && c.value("LOAD CASE").integer(0) == 2:
		s.modeCase = append(s.modeCase, &given)
	default:
		s.given[f] = append(s.given[f], &given)
	}
}

// readOp reads OP, and returns the card's amplitude.
func (c *card) readOp(f family) *amplitude {
	s, name := c.step, c.keyword.name
	s.cards[name]++
	if c.choice("OP", "MOD", "NEW") == "NEW" && !s.cleared[f] {
		first := s.cards[name] == 1 && (f < elementLoads || s.cards["DLOAD"]+s.cards["DSLOAD"] == 1)
		s.cleared[f] = first || len(c.standing[f]) == 0 || !c.differ(c.at, "heeds OP=NEW on any card", "only on the step's first of its kind")
		if f == elementLoads && s.cleared[f] {
			clear(c.spins)
		}
		if other := elementLoads + surfaceLoads - f; first && !c.ccx && f >= elementLoads && len(c.standing[other]) > 0 {
			c.differ(c.at, "clears *DLOAD and *DSLOAD separately", "clears both with either's OP=NEW")
		}
	}
	return c.amplitude()
}

// merge divides a family's conditions for a step: those that go on from before, those that the
// step gives, and those that it drops or replaces gradually. Loads in one step add up, while the
// last support or temperature wins.
func (d *deck) merge(f family, s *step) (kept, given, dropped []*condition) {
	before, given := d.standing[f], s.given[f]
	if at := d.disputed[f]; at != nil && !s.cleared[f] && (f == supports || s.General()) {
		d.differ(*at, "goes on after this step as if it had not been", "carries on with its supports and loads")
	}
	count := 0
	for _, c := range before {
		count += len(c.members) + deckio.CellCost/deckio.MemberCost
	}
	if !d.afford(s.Origin, count, deckio.MemberCost, "supports and loads in all its steps") {
		return nil, nil, nil
	}
	if f < nodalLoads {
		before, given = latest(before), latest(given)
	}
	if len(before) == 0 {
		return nil, given, nil
	}
	owners := claims(given)
	if !s.cleared[f] {
		kept = keeping(before, owners, func(_, owner *condition) bool { return owner == nil })
	}
	dropped = keeping(before, owners, func(_, owner *condition) bool {
		return owner == nil && s.cleared[f] || owner != nil && owner.amplitude == nil
	})
	return kept, given, dropped
}

var (
	ramp     = model.Amplitude{Curve: model.Ramp}
	hold     = model.Amplitude{Curve: model.Hold}
	fade     = model.Amplitude{Curve: model.Fade}
	constant = model.Amplitude{Curve: model.Table, Times: []float64{0}, Values: []float64{1}}
)

// endGeneralStep lists all that acts in a step, and leaves it standing for the next.
func (d *deck) endGeneralStep(s *step) {
	for f := range families {
		kept, given, dropped := d.merge(f, s)
		// In CalculiX a perturbation step changes what stands. All of that then rises, as all that did act fades.
		renewed := d.ccx && f >= nodalLoads && d.disputed[f] != nil && !s.sudden
		if renewed {
			fades := func(_, owner *condition) bool { return owner == nil || owner.amplitude == nil }
			dropped = keeping(d.acted[f], claims(slices.Concat(kept, given)), fades)
		}
		for _, c := range kept {
			if f == temperatures && c.expired != nil && s.Kind != model.ArcLength &&
				d.differ(s.Origin, "holds a temperature at the value that its amplitude left", "runs that amplitude again in each step") {
				c.scale, c.amplitude = 1, c.expired
			}
			switch {
			case c.amplitude != nil:
				d.applyCurve(s, c)
			case f >= nodalLoads && !renewed || c.fixed || f == supports && d.general != nil:
				c.apply(s, c.members, c.scale, hold)
			default: // to where the last step left it, or from the start
				c.apply(s, c.members, c.scale, ramp)
			}
		}
		for _, c := range given {
			switch {
			case c.fixed:
				c.apply(s, c.members, 1, hold)
			case c.amplitude != nil:
				d.applyCurve(s, c)
			case s.sudden && s.Kind != model.ArcLength:
				c.apply(s, c.members, 1, constant)
			default:
				c.apply(s, c.members, 1, ramp)
			}
		}
		for _, c := range dropped {
			if f >= nodalLoads && !s.sudden && s.Incremental() && d.general != nil { // a linear step has no path
				c.apply(s, c.members, c.valueAt(0, d.time), fade)
			}
		}
		d.standing[f] = slices.Concat(kept, given)
		d.disputed[f] = nil
		for _, c := range d.standing[f] {
			if c.amplitude != nil && !c.amplitude.total {
				c.scale = c.valueAt(s.Period, d.time)
				c.expired = c.amplitude
				c.amplitude = nil
			}
		}
		d.acted[f] = d.standing[f]
	}
}

func (d *deck) applyCurve(s *step, c *condition) {
	if s.Kind == model.ArcLength {
		d.faults.Addf(c.at, "a RIKS step has no time for an amplitude to follow; remove AMPLITUDE")
	}
	if !d.afford(c.at, len(c.amplitude.Times), deckio.MemberCost, "points of amplitudes") {
		return
	}
	curve := c.amplitude.from(d.time)
	if s.divided && peaksInside(curve, s.Period) {
		d.warnOnce(c.at, "a step without NLGEOM is solved only at its end, and this amplitude is larger before; end a step at its peak")
	}
	c.apply(s, c.members, c.scale, curve)
}

// peaksInside reports whether a curve, within a step, leaves the range between its first and last values.
func peaksInside(curve model.Amplitude, period float64) bool {
	first, last := curve.At(0, period), curve.At(period, period)
	const roundOff = 1e-9 // of the ends, which are interpolated
	slack := roundOff * max(math.Abs(first), math.Abs(last))
	for i, t := range curve.Times {
		if v := curve.Values[i]; t >= 0 && t < period && (v > max(first, last)+slack || v < min(first, last)-slack) {
			return true
		}
	}
	return false
}

// valueAt returns the factor on a condition at time t of a step that starts at the given total time.
func (c *condition) valueAt(t, start float64) float64 {
	if c.amplitude == nil {
		return c.scale
	}
	if c.amplitude.total {
		t += start
	}
	return c.scale * c.amplitude.At(t, 1)
}

// endPerturbationStep lists what acts in a perturbation step: the standing supports,
// which do not move, and its own conditions.
func (d *deck) endPerturbationStep(s *step) {
	for f := range families {
		kept, given, _ := d.merge(f, s)
		if f == supports {
			for _, c := range kept {
				c.apply(s, c.members, 0, ramp)
			}
		} else if s.Kind == model.Frequency && len(given) > 0 {
			d.ignore("loads in a frequency step")
			given = nil
		}
		for _, c := range given {
			if c.amplitude != nil {
				d.warnOnce(c.at, "a perturbation step has no time; the amplitude is taken at time 1")
			}
			if c.fixed || s.Kind == model.Frequency {
				c.apply(s, c.members, 0, ramp)
			} else {
				c.apply(s, c.members, c.valueAt(1, d.time), ramp)
			}
		}
		d.afterPerturbationStep(f, s, kept, given)
	}
}

// afterPerturbationStep leaves standing what CalculiX 2.20 does. Abaqus forgets a perturbation step altogether.
func (d *deck) afterPerturbationStep(f family, s *step, kept, given []*condition) {
	after := slices.Concat(kept, given)
	switch perturbation := s.opener.has("PERTURBATION"); {
	case f < nodalLoads:
	case s.Kind == model.Buckling && perturbation, s.Kind == model.Frequency && perturbation && f == nodalLoads:
		after = nil
	case s.Kind == model.Buckling, perturbation && f == nodalLoads:
		after = given
	}
	if sameClaims(after, d.standing[f], f != supports && len(given) > 0) {
		return
	}
	d.disputed[f] = &s.Origin
	if d.ccx {
		for _, c := range after {
			if c.amplitude != nil && !c.amplitude.total {
				c.scale = c.valueAt(1, d.time)
				c.amplitude = nil
			}
		}
		d.standing[f] = after
	}
}

// sameClaims reports whether two lists of conditions act in the same places, unless their values are known to have changed.
func sameClaims(a, b []*condition, changed bool) bool {
	x, y := claims(a), claims(b)
	for c := range x {
		changed = changed || y[c] == nil
	}
	return !changed && len(x) == len(y)
}
