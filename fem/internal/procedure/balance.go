package procedure

import (
	"errors"

	"github.com/lamina/lamina/fem/internal/element"
	"github.com/lamina/lamina/fem/internal/stage"
	"github.com/lamina/lamina/fem/internal/system"
)

// balance is the equations of static equilibrium, under the loads that a course gives.
type balance struct {
	sys    *system.System
	course stage.Course

	flaw  element.Flaw // of the state last linearised
	trail trail        // of the attempt in hand
}

func (b *balance) linearise(t float64) (err error) {
	b.course(t)
	if err := b.sys.Constraints.Update(); err != nil {
		return setback(err.Error())
	}
	b.flaw, err = b.sys.Linearise()
	return err
}

func (b *balance) correct(y, rate []float64) (negative int, err error) {
	err = b.sys.Correct(y, rate)
	if errors.Is(err, system.ErrNoForce) || errors.Is(err, system.ErrSingular) {
		return 0, setback(err.Error())
	}
	return b.sys.Negative(), err
}

func (b *balance) move(d element.Direction) (strain float64, err error) {
	b.trail.add(b.sys, d.Y)
	return b.sys.Advance(d)
}

func (b *balance) size(y []float64) (translation, rotation float64) { return b.sys.Size(y) }
