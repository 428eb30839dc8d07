package abaqus

import (
	"math"
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/deckio"
)

// timePoints is a *TIME POINTS.
type timePoints struct {
	definition
	times []float64
	total bool // they count from the start of the first step
}

// timeRequest is the times at which the standing output requests want results.
type timeRequest struct {
	at        diag.Position
	points    []*timePoints
	counts    []int     // of equal parts of the step
	intervals []float64 // in step time
}

// sameTime is the part of a step, or of an interval, within which two times are one. Decks give thirds to about six digits.
const sameTime = 1e-6

// readTimePoints reads times, or with GENERATE lines of the first, the last and the interval.
func readTimePoints(c *card) {
	p := &timePoints{}
	define(c, &c.timePoints, p)
	defer c.blame(&p.definition)()
	p.total = c.choice("TIME", "STEP TIME", "TOTAL TIME") == "TOTAL TIME"
	for r := range c.rows() {
		if !c.has("GENERATE") {
			for i := range r.fields {
				p.times = append(p.times, r.float(i))
			}
			continue
		}
		r.atMost(3)
		first := r.float(0)
		last := r.float(1)
		interval := r.positive(2, "the interval")
		if last < first {
			r.fail("the last time, %g, is before the first, %g; the fields are first, last and interval", last, first)
		}
		if !r.bad {
			p.times = append(p.times, c.spaced(r.at, first, last, interval)...)
		}
	}
}

// spaced returns the times from first to last, both included, at an interval.
func (d *deck) spaced(at diag.Position, first, last, interval float64) (times []float64) {
	count := int(min(math.Ceil((last-first)/interval-sameTime), largestID))
	if !d.afford(at, count, deckio.CardCost, "time points") {
		return nil
	}
	for i := range count {
		times = append(times, first+float64(i)*interval)
	}
	return append(times, last)
}

// requestTimes reads when an output request wants results. As in CalculiX, times stand from step to step
// until a request gives others, or a FREQUENCY. Those of one step add up.
func (c *card) requestTimes() {
	if c.has("TIME POINTS") || c.value("FREQUENCY").integerOr(0, 0) > 0 {
		c.replaceTimes()
	}
	if !c.has("TIME POINTS") {
		return
	}
	p := c.timePoints.get(c.text("TIME POINTS"))
	if p == nil {
		c.value("TIME POINTS").undefined("*TIME POINTS", c.text("TIME POINTS"), c.timePoints.names)
	} else if c.use(&p.definition) && !slices.Contains(c.reports.points, p) {
		c.reports.at = c.at
		c.reports.points = append(c.reports.points, p)
	}
}

// replaceTimes ends the times of earlier steps.
func (c *card) replaceTimes() {
	if c.first("times") {
		c.reports = timeRequest{}
	}
}

// readOutput reads the times of Abaqus's *OUTPUT. Without TIME MARKS they only pick among the increments, which are all written.
func readOutput(c *card) {
	timed := c.has("TIME POINTS") || c.has("NUMBER INTERVAL") || c.has("TIME INTERVAL")
	if c.step != nil && !c.ccx && c.choice("OP", "NEW", "ADD", "REPLACE") != "ADD" {
		c.replaceTimes()
	}
	if c.step == nil || !timed || !c.flag("TIME MARKS", true) {
		return
	}
	c.requestTimes()
	c.reports.at = c.at
	if count := c.value("NUMBER INTERVAL").integerOr(0, 0); count > 0 {
		c.reports.counts = append(c.reports.counts, count)
	}
	if interval := c.value("TIME INTERVAL").float(0); interval > 0 {
		c.reports.intervals = append(c.reports.intervals, interval)
	}
}

// placeTimePoints gives a general step the requested times that fall in it.
func (d *deck) placeTimePoints(s *step) {
	times := d.requestedTimes(s.Period)
	inside := len(times) > 0 && times[0] < s.Period
	switch {
	case s.Kind == model.Nonlinear:
		s.TimePoints = times
	case inside && (s.Kind == model.ArcLength || !d.ccx): // CalculiX too solves a linear step only at its end
		d.warnOnce(d.reports.at, "results at given times are computed only in a step with NLGEOM and without RIKS; "+
			"other steps give none at those times")
	}
}

// requestedTimes returns the rising times after the start of the open step, up to its end.
func (d *deck) requestedTimes(period float64) (times []float64) {
	var all []float64
	for _, p := range d.reports.points {
		start := 0.0
		if p.total {
			start = d.time
		}
		if d.afford(d.reports.at, len(p.times), deckio.MemberCost, "time points") {
			all = append(all, affine(p.times, 1, -start)...)
		}
	}
	for _, count := range d.reports.counts {
		all = append(all, d.spaced(d.reports.at, 0, period, period/float64(count))...)
	}
	for _, interval := range d.reports.intervals {
		all = append(all, d.spaced(d.reports.at, 0, period, interval)...)
	}
	slices.Sort(all)
	last := 0.0
	for _, t := range all {
		if math.Abs(t-period) <= sameTime*period {
			t = period
		}
		if t > last+sameTime*period && t <= period {
			times = append(times, t)
			last = t
		}
	}
	return times
}
