package fem

import (
	"errors"
	"math"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/shell"
	"github.com/lamina/lamina/fem/internal/sparse"
)

// Newton's method measures a correction as a rotation, a strain, or a displacement over the model's size,
// so none of its tolerances depends on units.
const (
	negligibleCorrection = 1e-7  // of the increment: seven digits of it are right
	smallCorrection      = 1e-4  // of the increment: the rate of convergence then tells the next correction,
	negligibleForecast   = 1e-8  // which is not made if it would be below this
	extentRoundOff       = 1e-11 // of the motion so far, whose round-off no correction gets below
	absoluteRoundOff     = 1e-14 // the same where nothing has moved

	mostIterations    = 24  // a flat membrane needs these, since each takes only a third off its overshoot
	patientIterations = 8   // after these, corrections that grow again will not settle
	largeCorrection   = 0.1 // of the first: a smaller one may grow without harm
	wildRotation      = 2   // radians in one correction, which no tangent can foresee
	wildTranslation   = 100 // sizes of the model, likewise
)

// attempt is what Newton's method has made of one increment.
type attempt struct {
	t          float64 // the time reached
	foreseen   float64 // the time after the first iteration
	iterations int
	rotation   float64 // the largest in the increment

	stability
	mostNegative int // eigenvalues of any tangent on the way
}

// setback says why an attempt failed, where a smaller one might not.
type setback string

func (s setback) Error() string { return string(s) }

const diverged = setback("Newton's method does not converge")

func isSetback(err error) bool { return errors.As(err, new(setback)) }

// A control picks the change of the load factor in an iteration, given the correction and the rate.
type control func(iteration int) float64

// try iterates from the saved state to equilibrium at time t, which a control may change.
// It leaves the rate of that equilibrium in p.rate.
func (p *path) try(t float64, steer control) (a attempt, err error) {
	p.copy(&p.saved)
	clear(p.increase)
	clear(p.made)
	p.attempts++
	a.t = t
	var first, last float64
	for a.iterations < mostIterations {
		worst, change, err := p.iterate(&a, steer)
		if err != nil {
			return a, err
		}
		if a.iterations == 1 {
			first, last = change, change
			a.foreseen = a.t
			copy(p.forecast, p.made)
		}
		translation, rotation := p.size(p.increase)
		total := max(translation, rotation, first)
		if p.converged(change, last, total) {
			a.rotation = rotation
			p.extent = max(p.extent, total)
			return a, p.conclude(&a, worst, steer)
		}
		if a.iterations > patientIterations && change > last && change > largeCorrection*first {
			break
		}
		last = change
	}
	return a, diverged
}

// converged reports whether the next correction would be negligible, given the sizes of the last two and of the increment.
func (p *path) converged(change, before, increment float64) bool {
	if change <= max(negligibleCorrection*increment, extentRoundOff*p.extent, absoluteRoundOff) {
		return true
	}
	return change <= smallCorrection*increment && change*change/before <= negligibleForecast*increment
}

// conclude judges an equilibrium, and takes its rate and its stability from the last tangent.
func (p *path) conclude(a *attempt, worst flaw, steer control) (err error) {
	if err := p.judge(worst); err != nil {
		return err
	}
	if steer == nil { // else every iteration has found it
		if err := p.follow(p.rate, 0, 1); err != nil {
			return err
		}
	}
	a.stability, err = p.judgeStability()
	return err
}

// follow sets y to the response of the factored tangent to a times the residual plus b times its rate.
func (p *path) follow(y []float64, a, b float64) error {
	clear(y)
	dense.Axpy(y, -a, p.rhs[0])
	dense.Axpy(y, -b, p.rhs[1])
	p.q = sized(p.q, p.constraints.Equations())
	p.reduce(p.q, nil, y)
	err := p.solve(p.q)
	p.constraints.Expand(y, p.q, a, b)
	return err
}

// iterate makes one correction, and returns its size.
func (p *path) iterate(a *attempt, steer control) (worst flaw, change float64, err error) {
	p.course(a.t)
	if err := p.constraints.Update(); err != nil {
		return worst, 0, setback(err.Error())
	}
	if worst, err = p.tangent(); err != nil {
		return worst, 0, err
	}
	a.iterations++
	p.solves++
	if err := p.correct(steer != nil); err != nil {
		return worst, 0, err
	}
	a.mostNegative = max(a.mostNegative, p.system.pivots.Negative)

	d := direction{y: p.y, a: 1}
	if steer != nil {
		d.b = steer(a.iterations)
		dense.Axpy(p.y, d.b, p.rate)
		a.t += d.b * p.period
	}
	change, err = p.move(d)
	return worst, change, err
}

// correct factors the tangent and solves for the correction p.y, and if asked for p.rate.
func (p *path) correct(withRate bool) error {
	n, columns := p.constraints.Equations(), 1
	if withRate {
		columns = 2
	}
	p.q = sized(p.q, columns*n)
	for c := range columns {
		p.reduce(p.q[c*n:][:n], nil, p.rhs[c])
	}
	if math.IsNaN(dense.Dot(p.q, p.q)) {
		return setback("the material cannot take the strain")
	}
	for i := range p.q {
		p.q[i] = -p.q[i]
	}
	err := p.factor()
	if err == nil {
		err = p.solve(p.q)
	}
	if errors.As(err, new(*sparse.SingularError)) {
		return setback("the stiffness is singular")
	}
	if err != nil {
		return err
	}
	p.constraints.Expand(p.y, p.q[:n], 1, 0)
	if withRate {
		p.constraints.Expand(p.rate, p.q[n:], 0, 1)
	}
	return nil
}

// move takes the nodes, the elements and the multipliers along a direction, and returns its size.
func (p *path) move(d direction) (size float64, err error) {
	translation, rotation := p.size(d.y)
	if !(rotation < wildRotation && translation < wildTranslation) {
		return 0, diverged
	}
	size = max(translation, rotation)
	err = p.residual(d, false,
		func(w *worker, _ int) { w.move = max(w.move, w.Advance()) },
		func(w *worker, _, _ int) { size = max(size, w.move) })
	p.reduce(nil, p.multipliers, p.unbalance)
	for node := range p.made {
		p.made[node] = p.made[node].plus(1, p.shiftOf(d.y, node))
	}
	p.state.Advance(d.y)
	dense.Axpy(p.increase, 1, d.y)
	return size, err
}

// leastExtent is the motion against which a constraint is checked if there is less, and round-off would break it.
const leastExtent = 1e-8

// judge refuses an equilibrium that no shell could be in.
func (p *path) judge(worst flaw) error {
	name := func() string { return p.s.CellName(p.s.Faces[worst.face].Cell) }
	switch worst.Flaw {
	case shell.Inverted:
		return setback(name() + " turns inside out")
	case shell.NoThickness:
		return setback("the thickness of " + name() + " falls to zero")
	case shell.Overstrained:
		return setback("the material of " + name() + " cannot take its strain")
	}
	if conflict, broken := p.constraints.Broken(max(p.extent, leastExtent)); broken {
		return p.failf("%s once the shell has moved; remove one, or make them agree", p.describe(conflict))
	}
	return nil
}
