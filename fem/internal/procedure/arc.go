package procedure

import (
	"cmp"
	"math"

	"github.com/lamina/lamina/fem/internal/stage"
	"github.com/lamina/lamina/fem/model"
)

// followArc solves an arc-length step.
func followArc(st *stage.Stage, out Reporter) error {
	if len(st.Step.TimePoints) > 0 {
		st.Run.Warnf("an arc-length step has no time, so its time points are ignored; use a nonlinear step to get results at given loads")
	}
	p, err := newPath(st)
	if err != nil {
		return err
	}
	defer p.warnOfFindings()
	c := newArc(p, st.Step.Increments, st.Step.Stop)
	if err := c.weighByChord(); err != nil {
		return err
	}
	bounded := c.stop.LoadFactor != 0 || c.stop.Dof != 0
	limit := cmp.Or(st.Step.Increments.Limit, openLimit)
	if bounded {
		limit = cmp.Or(st.Step.Increments.Limit, boundedLimit)
	}
	for {
		s, err := c.advanceToReport()
		if err != nil {
			return err
		}
		cutShort := !s.arrived && p.count+1 >= limit
		switch {
		case cutShort && s.length < shortestShare*c.travelled:
			st.Run.Warnf("the path stalls at %s, where the increments have become tiny; the mesh may be too distorted to go on", p.where(p.t))
		case cutShort && bounded:
			st.Run.Warnf("the limit of %d increments ends the step at %s, short of its goal; allow more, or larger ones; "+
				"if the load only goes up and down, the path may be on a closed branch, which an imperfection avoids", limit, p.where(p.t))
		}
		last := s.arrived || cutShort
		if err := p.report(out, c.travelled*p.period, last); err != nil || last {
			return err
		}
	}
}

// arc follows the path of equilibrium with the load factor λ as an unknown (theory.md, "Arc length").
type arc struct {
	path    *path
	stop    model.Stop
	tracing bool // it stands in for load control, on a straight course
	metric  metric

	length            float64 // of the next stride
	shortest, longest float64
	short             float64 // below this length strides are not reported
	travelled, widest float64 // the sum of the strides so far, and the longest of them
	probing           bool    // a doubt has cut the strides back, and they have been short since
	probes            int     // for how many strides

	falling bool // the load, at the saved state
	dipped  bool // it has fallen on the way

	previous, predictor heading
}

func newArc(p *path, in model.Increments, stop model.Stop) *arc {
	first := cmp.Or(in.First/p.period, defaultIncrement)
	c := &arc{path: p, stop: stop, metric: metric{sys: p.sys}, length: first}
	c.shortest = cmp.Or(in.Min/p.period, shortestShare*first)
	c.longest = cmp.Or(in.Max/p.period, math.Inf(1))
	if in.Fixed {
		c.longest = first
	}
	c.short = shortShare * min(first, c.longest)
	return c
}

// newTracer returns the arc that takes load control to a goal, where an increment of some size would not do.
func newTracer(p *path, goal, size float64) *arc {
	return &arc{
		path:      p,
		stop:      model.Stop{LoadFactor: goal / p.period},
		tracing:   true,
		metric:    metric{sys: p.sys},
		length:    size / p.period / strideCutBack,
		longest:   math.Inf(1),
		short:     math.Inf(1),
		travelled: p.t / p.period,
		probing:   true,
	}
}

// weighByChord sets the metric from the step's whole change, where amplitudes make its first rate a poor measure of that.
func (c *arc) weighByChord() error {
	p := c.path
	if p.nextCorner(math.Inf(1), false) == math.Inf(1) {
		return nil
	}
	back := p.take(p.stage.Chord(0, p.period))
	defer back()
	if err := p.checkSupports(); err != nil {
		return err
	}
	err := p.findRate()
	c.metric.weigh(p.newton.rate, p.newton.noise())
	return err
}

// advanceToReport makes strides until one is to be reported, and returns that.
func (c *arc) advanceToReport() (stride, error) {
	p := c.path
	for {
		s, err := c.advance()
		if isSetback(err) {
			return s, p.giveUp(err, p.t, "the path may branch there: add an imperfection, refine the mesh, or allow a smaller increment")
		}
		if err != nil {
			return s, err
		}
		if _, err := p.review(); err != nil {
			return s, err
		}
		if s.branched || p.stability.Unstable > s.end.stability.Unstable {
			p.findings.bifurcation = cmp.Or(p.findings.bifurcation, p.where(p.t))
			p.findings.bifurcations++
		}
		c.probes++
		if !c.probing {
			c.probes = 0
		}
		if !c.probing || c.probes > mostShortStrides || s.arrived {
			return s, nil
		}
	}
}

// advance makes one stride, as short as it must be to converge and to be believed.
func (c *arc) advance() (stride, error) {
	finest := max(finestShare*c.travelled, finestStride)
	for {
		c.length = min(c.length, c.longest)
		shortest := c.shortest
		if c.probing {
			shortest = finest
		}
		s, err := c.stride()
		switch {
		case isSetback(err) && c.length > shortest:
			c.length = max(c.length/strideCutBack, shortest)
		case err != nil:
			return s, err
		case c.length > finest && !c.believes(s):
			c.length = max(min(c.length, s.length)/strideCutBack, finest)
			c.probing = c.probing || c.isShort()
		default:
			c.keep(s)
			return s, nil
		}
	}
}

// isShort reports whether the next stride is too short to be reported.
func (c *arc) isShort() bool { return c.length < max(c.short, c.shortest) }

// believes reports whether the stride that has just converged is where the path leads.
func (c *arc) believes(s stride) bool {
	p := c.path
	if s.straightness < bent || !s.turned && p.mayHaveJumped(s.end) {
		return false
	}
	width := s.length / (c.travelled + s.length)
	if s.turned && width > bracket && c.needsPeak(s) {
		return false
	}
	if p.stability.Unstable > 0 || s.end.stability.Unstable == s.limitPoints() {
		return true
	}
	return width <= bracket && (s.turned || !p.mayBeImperfect(s.end.attempt, width))
}

// needsPeak reports whether it matters how far the load has gone within a stride that has turned it round:
// load control names its first peak, and any peak may have reached the goal.
func (c *arc) needsPeak(s stride) bool {
	goal := c.stop.LoadFactor * c.path.period
	return c.tracing && !c.dipped || reaching(goal != 0, c.path.t, s.end.attempt.foreseen, goal) <= 1
}

// keep accepts a stride, and its heading as the way to go on.
func (c *arc) keep(s stride) {
	c.previous.set(c.made(s.end))
	c.travelled += s.length
	c.falling = c.falling != s.turned
	c.dipped = c.dipped || c.falling
	if !c.dipped {
		c.metric.rescale(c.previous)
	}
	if s.cornered { // the motion may turn back there, but the load factor goes on
		clear(c.previous.y)
	}
	c.lengthen(s)
	c.path.accept(s.end)
}

// lengthen chooses the length of the stride after one that was kept.
func (c *arc) lengthen(s stride) {
	c.widest = max(c.widest, s.length)
	if s.branched { // the strides were short only to locate it
		c.length = max(c.length, c.widest)
	}
	c.probing = c.probing && c.isShort()
	switch a := s.end.attempt; {
	case a.iterations > easyIterations || a.rotation >= smallRotation:
	case c.probing:
		c.length *= shortGrowth
	case s.straightness > straight:
		c.length *= growth
	}
}
