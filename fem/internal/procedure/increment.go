package procedure

import (
	"cmp"
	"errors"
	"math"

	"github.com/lamina/lamina/fem/internal/stage"
	"github.com/lamina/lamina/fem/internal/system"
	"github.com/lamina/lamina/fem/model"
)

const snapAdvice = "the structure may snap through or collapse there: follow it with an arc-length step, or lower the load"

// controlLoad solves a nonlinear step (theory.md, "Load control").
func controlLoad(st *stage.Stage, out Reporter) error {
	p, err := newPath(st)
	if err != nil {
		return err
	}
	defer p.warnOfFindings()
	in := st.Step.Increments
	first := min(cmp.Or(in.First, defaultIncrement*st.Period), st.Period)
	limit := cmp.Or(in.Limit, defaultLimit)
	c := newClimb(p, in, first)
	c.byChords = true
	for p.t < st.Period {
		if p.count >= limit {
			return st.Run.Failf("the limit of %d increments was reached at %s; allow more, or larger ones", limit, p.where(p.t))
		}
		due := p.nextReportTime(in.Fixed, first)
		if err := c.advance(p.nextCorner(due, in.Fixed)); err != nil {
			return err
		}
		if in.Fixed && p.t != due {
			continue
		}
		if in.Fixed && p.attempts == 1 {
			c.size *= 2 // towards a whole increment at one attempt
		}
		if err := p.report(out, p.t, p.t == st.Period); err != nil {
			return err
		}
	}
	return nil
}

// nextReportTime returns the next time that must be reported: the end, a time point, or the next of fixed increments.
func (p *path) nextReportTime(fixed bool, interval float64) float64 {
	due := p.period
	for _, t := range p.stage.Step.TimePoints {
		due = p.sooner(t, due)
	}
	if fixed {
		due = p.sooner(interval*math.Floor((p.t+sameTime*p.period)/interval+1), due)
	}
	return due
}

// replayPath solves the replay of a finite motion.
func replayPath(st *stage.Stage) error {
	p, err := newPath(st)
	if err != nil {
		return err
	}
	defer p.warnOfFindings()
	if err := climbAll(p); err != nil {
		return err
	}
	p.leave()
	return nil
}

// climbAll follows a path's course to the end of the period, unreported and at one go if it can.
func climbAll(p *path) error {
	c := newClimb(p, model.Increments{First: p.period}, p.period)
	for p.t < p.period {
		if err := c.advance(p.period); err != nil {
			return err
		}
	}
	return nil
}

// climb follows a path under load control: it prescribes the time.
type climb struct {
	path     *path
	byChords bool // each increment takes the stage's chord for its course

	size              float64 // of the next increment
	smallest, largest float64
	chosenSmallest    bool // by the user
	leap              leap
}

// leap is an equilibrium that Newton's method has found, and that was doubted.
type leap struct {
	t        float64
	unstable bool
	state    system.State
}

func newClimb(p *path, in model.Increments, first float64) *climb {
	c := &climb{path: p, size: first, chosenSmallest: in.Min != 0}
	c.smallest = min(cmp.Or(in.Min, defaultSmallest*p.period), first)
	c.largest = cmp.Or(in.Max, p.period)
	if in.Fixed || in.First == 0 {
		c.largest = min(c.largest, first)
	}
	if in.Fixed {
		c.smallest = min(c.smallest, fixedSmallest*first)
	}
	return c
}

// advance makes one increment towards a time, and warns if it loses stability.
func (c *climb) advance(stop float64) error {
	p := c.path
	from := p.t
	wasStable := p.stability.Unstable == 0
	if err := c.findIncrement(stop); err != nil {
		return err
	}
	changed, err := p.review()
	if changed { // its multipliers are those of other rows
		c.leap = leap{}
	}
	if wasStable && p.stability.Unstable > 0 {
		p.findings.warned = true
		p.stage.Run.Warnf("the load passes an unstable point %s: %s; add an imperfection, or follow the path with an arc-length step",
			p.between(from, p.t), wouldGiveWay)
	}
	return err
}

// findIncrement accepts an increment that is as small as it must be to converge and to be believed.
func (c *climb) findIncrement(stop float64) error {
	p := c.path
	from := p.t
	smallest := c.smallest
	if !c.chosenSmallest {
		smallest = min(smallest, max(earlySmallest*from, firstSmallest*p.period))
	}
	for {
		c.size = min(c.size, c.largest)
		e, err := p.try(c.aim(c.size, stop), nil)
		size := min(c.size, e.attempt.t-from)
		switch {
		case isSetback(err) && size > smallest:
			c.size = max(size/cutBack, smallest)
		case errors.Is(err, diverged):
			return c.trace(stop)
		case isSetback(err):
			return p.giveUp(err, from, snapAdvice)
		case err != nil:
			return err
		case c.believes(e, size):
			if e.attempt.iterations <= easyIterations {
				c.size = max(c.size, growth*size)
			}
			p.accept(e)
			return nil
		case size > bracket*p.period:
			c.remember(e)
			c.size = size / cutBack
		default:
			c.remember(e)
			return c.trace(stop)
		}
	}
}

// aim prepares an increment of some size that does not pass a stop, and returns the time at its end.
func (c *climb) aim(size, stop float64) float64 {
	t := c.path.t + size
	if t > stop-sliver*size {
		t = stop
	}
	c.layChord(c.path.t, t)
	return t
}

func (c *climb) layChord(from, to float64) {
	if c.byChords {
		c.path.take(c.path.stage.Chord(from, to))
	}
}

// believes reports whether the equilibrium that has just been found is where the path leads.
func (c *climb) believes(e equilibrium, size float64) bool {
	p := c.path
	if p.mayHaveJumped(e) {
		return false
	}
	if p.stability.Unstable > 0 || e.stability.Unstable == 0 {
		return true
	}
	return size <= bracket*p.period && !p.mayBeImperfect(e.attempt, size/e.attempt.t)
}

// remember keeps a doubted equilibrium in case the path gives out, unless a better one is kept: stable first, then far.
func (c *climb) remember(e equilibrium) {
	t, unstable := e.attempt.t, e.stability.Unstable > 0
	kept := &c.leap
	if kept.t <= c.path.t || kept.unstable && !unstable || kept.unstable == unstable && t > kept.t {
		kept.t = t
		kept.unstable = unstable
		kept.state.Copy(&c.path.sys.State)
	}
}

// trace makes a short increment that load control cannot, by following the arc: through a slight snap, or round the
// sharp bend of a nearly perfect shell.
func (c *climb) trace(stop float64) error {
	p := c.path
	wasStable := p.stability.Unstable == 0
	goal := c.aim(bracket*p.period, stop)
	arc := newTracer(p, goal, min(c.size, goal-p.t))
	c.size = bracket * p.period
	peak := p.t
	for strides := 0; strides < mostShortStrides && p.t >= (1-slightSnap)*peak; strides++ {
		s, err := arc.advance()
		if isSetback(err) {
			break
		}
		if err != nil {
			return err
		}
		if s.arrived {
			if arc.dipped {
				p.stage.Run.Warnf("the structure snaps through an unstable point at %s; an arc-length step would show how", p.where(peak))
			}
			return nil
		}
		if !arc.dipped {
			peak = max(peak, p.t)
		}
	}
	// A structure that collapses is not taken on to a state that it could not stay in.
	collapses := wasStable && arc.dipped && c.leap.unstable
	if c.leap.t <= peak || collapses {
		return p.giveUp(diverged, peak, snapAdvice)
	}
	return c.takeLeap(peak)
}

// takeLeap goes on from the remembered equilibrium, since the path cannot be followed beyond a peak.
func (c *climb) takeLeap(peak float64) error {
	p := c.path
	p.saved.Guess(&c.leap.state)
	c.layChord(peak, c.leap.t)
	e, err := p.try(c.leap.t, nil)
	if err != nil {
		return p.stage.Run.Blame(err)
	}
	p.stage.Run.Warnf("the structure snaps through an unstable point at %s, and the next equilibrium found is at %s; "+
		"an arc-length step would follow it", p.where(peak), p.where(e.attempt.t))
	p.accept(e)
	return nil
}
