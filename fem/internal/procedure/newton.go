package procedure

import (
	"errors"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/element"
)

// equations is what Newton's method solves: r(x, t) = 0, for a state x that they keep.
type equations interface {
	// linearise finds the residual, its rate and the tangent, in the present state and at time t.
	linearise(t float64) error
	// correct sets y to the change of state that removes the residual and, unless rate is nil, that to the change for
	// a unit of load factor. It returns how many negative eigenvalues the tangent has.
	correct(y, rate []float64) (negative int, err error)
	// move changes the state, and returns the size of the change within the elements, as a strain.
	move(d element.Direction) (strain float64, err error)
	// size returns the largest translation in a change of state, over the model's size, and the largest rotation.
	size(y []float64) (translation, rotation float64)
}

// newton is Newton's method, with what it keeps from one increment to the next (theory.md, "Newton's method").
type newton struct {
	period float64 // the time in which the load factor rises by 1
	extent float64 // the size of the inherited motion, or of the largest increment so far
	solves int     // since they were last counted

	y, rate  []float64 // the last correction, and the change for a unit of load factor
	increase []float64 // the sum of an attempt's corrections
}

func newNewton(unknowns int, period float64) *newton {
	return &newton{
		period:   period,
		y:        make([]float64, unknowns),
		rate:     make([]float64, unknowns),
		increase: make([]float64, unknowns),
	}
}

// attempt is what has been made of one increment.
type attempt struct {
	t            float64 // the time reached
	foreseen     float64 // the time after the first iteration
	iterations   int
	rotation     float64 // the largest in the increment
	mostNegative int     // eigenvalues of any tangent on the way
}

// setback says why an attempt failed, where a smaller one might not.
type setback string

func (s setback) Error() string { return string(s) }

const diverged = setback("Newton's method does not converge")

func isSetback(err error) bool { return errors.As(err, new(setback)) }

// A control picks the change of the load factor in an iteration, once the correction and the rate are known.
type control func(iteration int) float64

// solve iterates from the present state to a solution at time t, which a control may change.
func (n *newton) solve(e equations, t float64, steer control) (a attempt, err error) {
	clear(n.increase)
	a.t = t
	var first, last float64
	for a.iterations < mostIterations {
		change, err := n.iterate(e, &a, steer)
		if err != nil {
			return a, err
		}
		if a.iterations == 1 {
			first, last = change, change
			a.foreseen = a.t
		}
		translation, rotation := e.size(n.increase)
		total := max(translation, rotation, first)
		if n.converged(change, last, total) {
			a.rotation = rotation
			n.extent = max(n.extent, total)
			return a, nil
		}
		if a.iterations > patientIterations && change > last && change > largeCorrection*first {
			break
		}
		last = change
	}
	return a, diverged
}

// iterate makes one correction, and returns its size.
func (n *newton) iterate(e equations, a *attempt, steer control) (change float64, err error) {
	if err := e.linearise(a.t); err != nil {
		return 0, err
	}
	a.iterations++
	n.solves++
	var rate []float64
	if steer != nil {
		rate = n.rate
	}
	negative, err := e.correct(n.y, rate)
	if err != nil {
		return 0, err
	}
	a.mostNegative = max(a.mostNegative, negative)

	d := element.Direction{Y: n.y, Residual: 1}
	if steer != nil {
		d.Rate = steer(a.iterations)
		dense.Axpy(d.Y, d.Rate, n.rate)
		a.t += d.Rate * n.period
	}
	translation, rotation := e.size(d.Y)
	if !(rotation < wildRotation && translation < wildTranslation) {
		return 0, diverged
	}
	strain, err := e.move(d)
	dense.Axpy(n.increase, 1, d.Y)
	return max(translation, rotation, strain), err
}

// converged reports whether the next correction would be negligible, given the sizes of the last two and of the increment.
func (n *newton) converged(change, before, increment float64) bool {
	if change <= max(negligibleCorrection*increment, extentRoundOff*n.extent, absoluteRoundOff) {
		return true
	}
	return change <= smallCorrection*increment && change*change/before <= negligibleForecast*increment
}

// noise is the size below which a motion means nothing.
func (n *newton) noise() float64 { return max(noiseShare*n.extent, leastNoise) }
