package procedure

import (
	"errors"
	"fmt"

	"github.com/lamina/lamina/fem/internal/element"
	"github.com/lamina/lamina/fem/internal/loading"
	"github.com/lamina/lamina/fem/internal/stage"
	"github.com/lamina/lamina/fem/internal/system"
	"github.com/lamina/lamina/fem/model"
)

// path is a finite motion on its way from one equilibrium to the next. It tries increments, and accepts those that
// it is told to. Which to try is up to load control or to the arc.
type path struct {
	stage   *stage.Stage
	sys     *system.System
	period  float64
	newton  *newton
	balance *balance

	inOnset bool // the time is that of the onset, not the step's own

	saved     system.State     // the last equilibrium accepted
	t         float64          // the time there: the period times the load factor
	stability system.Stability // there

	count    int // of the increments reported
	attempts int // since the last of those
	findings findings
}

// equilibrium is an attempt that has converged.
type equilibrium struct {
	attempt   attempt
	stability system.Stability
}

// newPath starts a finite motion in equilibrium with all that acts at its time 0.
func newPath(st *stage.Stage) (*path, error) {
	if err := st.ConstrainPath(); err != nil {
		return nil, err
	}
	sys, nodes := st.System, &st.System.State.Nodes
	p := &path{stage: st, sys: sys, period: st.Period}
	p.balance = &balance{sys: sys, course: st.At, trail: newTrail(len(nodes.U))}
	p.newton = newNewton(nodes.Total(), st.Period)
	p.newton.extent = sys.Extent()
	p.saved.Copy(&sys.State)
	if st.Plan.Replay {
		return p, p.checkSupports()
	}
	return p, p.passOnset()
}

// take makes the path follow a course, and returns the function that puts it back on the one before.
func (p *path) take(course stage.Course) (back func()) {
	before := p.balance.course
	p.balance.course = course
	return func() { p.balance.course = before }
}

// checkSupports looks for a mechanism before the step's loads act, since a load that follows the shell could hide one.
// It leaves the tangent factored.
func (p *path) checkSupports() error {
	err := p.balance.linearise(0)
	if isSetback(err) {
		return p.stage.Run.Blame(err)
	}
	if err != nil {
		return err
	}
	if err := p.sys.CheckSupports(); err != nil {
		return err
	}
	p.stability, err = p.sys.Stability()
	return err
}

// restore goes back to the saved state.
func (p *path) restore() { p.sys.State.Copy(&p.saved) }

// try iterates from the saved state to equilibrium at time t, which a control may change.
// It leaves the rate of that equilibrium with Newton's method.
func (p *path) try(t float64, steer control) (e equilibrium, err error) {
	p.restore()
	p.balance.trail.reset()
	p.attempts++
	e.attempt, err = p.newton.solve(p.balance, t, steer)
	if err != nil {
		return e, err
	}
	if err := p.judge(); err != nil {
		return e, err
	}
	if steer == nil { // else every iteration has found it
		if err := p.findRate(); err != nil {
			return e, err
		}
	}
	e.stability, err = p.sys.Stability()
	if err != nil {
		return e, err
	}
	return e, p.commit(e.attempt.t)
}

// commit has the materials remember the equilibrium at time t. The saved state is spared until that is accepted.
func (p *path) commit(t float64) error {
	if !p.sys.State.HasHistory() {
		return nil
	}
	p.balance.course(t)
	flaw, err := p.sys.Commit()
	if err == nil && flaw.Gravity > 0 {
		return setback(flaw.What)
	}
	return err
}

// findRate finds the motion for a unit of load factor, under the factored tangent.
func (p *path) findRate() error { return p.sys.Follow(element.Direction{Y: p.newton.rate, Rate: 1}) }

// judge refuses an equilibrium that no structure could be in.
func (p *path) judge() error {
	if flaw := p.balance.flaw; flaw.Gravity > 0 {
		return setback(flaw.What)
	}
	if conflict, broken := p.sys.Constraints.Broken(max(p.newton.extent, leastExtent)); broken {
		return p.stage.Run.Failf("%s once the shell has moved; remove one, or make them agree", p.sys.Conflict(conflict))
	}
	return nil
}

// accept makes the equilibrium that has just been found the saved state.
func (p *path) accept(e equilibrium) {
	madeUpFor := p.stability.Negative == 0 && e.stability.Negative > 0 && e.stability.Unstable == 0
	if madeUpFor && p.findings.indefinite == "" {
		p.findings.indefinite = p.where(e.attempt.t)
	}
	p.t = e.attempt.t
	p.stability = e.stability
	p.balance.course(p.t)
	p.saved.Copy(&p.sys.State)
}

// review follows an increment of the step, or of its replay. Free motions must still be unloaded, and the supports are
// judged again by the shell's present normals. It reports whether they have changed.
func (p *path) review() (changed bool, err error) {
	st := p.stage
	if p.inOnset {
		return false, nil
	}
	if !st.Releases() || p.t >= p.period || st.Step.Kind == model.ArcLength {
		if err := st.CheckFree(loading.Blend{Value: 1}, p.sys.State.Multipliers); err != nil {
			return false, err
		}
	}
	changed, err = st.Rejudge()
	if err != nil || !changed {
		return false, err
	}
	p.saved.Copy(&p.sys.State)
	return true, p.rebalance()
}

// rebalance finds equilibrium again at the same time, after the constraints have changed.
func (p *path) rebalance() error {
	e, err := p.try(p.t, nil)
	if isSetback(err) {
		return p.stage.Run.Failf("%v at %s, where the constraints that act have changed; keep the same ties and links from step to step, "+
			"and hold all or none of the rotations of a node that turns far", err, p.where(p.t))
	}
	if err != nil {
		return err
	}
	p.accept(e)
	return nil
}

// report tells of the saved state. If that is the last, the step ends there.
func (p *path) report(out Reporter, stepTime float64, last bool) error {
	p.count++
	increment := Increment{
		Number:     p.count,
		Iterations: p.newton.solves,
		Attempts:   p.attempts,
		StepTime:   stepTime,
		LoadFactor: p.t / p.period,
		Last:       last,
	}
	p.newton.solves = 0
	p.attempts = 0
	if last {
		p.stage.End = p.t
		p.leave()
	}
	return out.Increment(p.stage, increment)
}

// leave hands the saved state to later steps.
func (p *path) leave() {
	heat, _ := p.stage.Loads.Heat()
	p.stage.Leave(new(p.saved.Nodes), heat, p.stability.Unstable > 0)
}

// sooner returns t if it lies ahead of the path and before a stop, and else that stop.
func (p *path) sooner(t, stop float64) float64 {
	if t > p.t+sameTime*p.period && t < stop-sameTime*p.period {
		return t
	}
	return stop
}

// nextCorner returns the first corner of an amplitude before a stop, or that stop. If asked, it counts only the corners
// at which an amplitude stops rising or falling: to step over one of those would miss a peak of the load.
func (p *path) nextCorner(stop float64, peaksOnly bool) float64 {
	for t, peak := range p.stage.Corners() {
		if peak || !peaksOnly {
			stop = p.sooner(t, stop)
		}
	}
	return stop
}

// where names a time in a message.
func (p *path) where(t float64) string {
	switch plan := &p.stage.Plan; {
	case p.inOnset:
		return fmt.Sprintf("%.3g%% of the loads that act from its start", 100*t/p.period)
	case plan.Replay:
		return fmt.Sprintf("%.3g%% of the loads that step %d leaves", 100*t/p.period, plan.Index+1)
	}
	return fmt.Sprintf("a load factor of %.6g", t/p.period)
}

// between names two times in a message.
func (p *path) between(from, to float64) string {
	if p.inOnset || p.stage.Plan.Replay {
		return fmt.Sprintf("between %.3g%% and %s", 100*from/p.period, p.where(to))
	}
	return fmt.Sprintf("between load factors %.6g and %.6g", from/p.period, to/p.period)
}

// giveUp is the failure of a step that cannot get beyond time t. The advice is for Newton's method having diverged.
func (p *path) giveUp(why error, t float64, advice string) error {
	if !errors.Is(why, diverged) {
		advice = "lower the load, refine the mesh there, or use a hyperelastic material for large strain"
	}
	return p.stage.Run.Failf("%v beyond %s; %s", why, p.where(t), advice)
}
