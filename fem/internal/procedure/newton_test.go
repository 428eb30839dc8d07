package procedure

import (
	"errors"
	"math"
	"runtime"
	"testing"

	"github.com/lamina/lamina/fem/internal/element"
	"github.com/lamina/lamina/fem/internal/stage/stagetest"
	"github.com/lamina/lamina/fem/internal/system"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/suite/verify/build"
)

// pendulum is the one equation sin θ = λ, whose limit point is at λ = 1.
type pendulum struct{ theta, lambda float64 }

func (p *pendulum) linearise(t float64) error {
	p.lambda = t
	return nil
}

func (p *pendulum) correct(y, rate []float64) (negative int, err error) {
	stiffness := math.Cos(p.theta)
	y[0] = (p.lambda - math.Sin(p.theta)) / stiffness
	if rate != nil {
		rate[0] = 1 / stiffness
	}
	if stiffness < 0 {
		negative = 1
	}
	return negative, nil
}

func (p *pendulum) move(d element.Direction) (float64, error) {
	p.theta += d.Y[0]
	return 0, nil
}

func (p *pendulum) size(y []float64) (translation, rotation float64) { return 0, math.Abs(y[0]) }

func TestNewtonConvergesQuadratically(t *testing.T) {
	var p pendulum
	a, err := newNewton(1, 1).solve(&p, 0.5, nil)
	stagetest.Must(t, err)
	stagetest.Near(t, "the angle", p.theta, math.Pi/6, 1e-8)
	if a.iterations > 4 { // the errors are 2e-2, 2e-4 and 7e-9
		t.Errorf("it took %d iterations", a.iterations)
	}
}

func TestNewtonGivesUpBeyondTheLimitPoint(t *testing.T) {
	if _, err := newNewton(1, 1).solve(&pendulum{}, 1.1, nil); !errors.Is(err, diverged) {
		t.Errorf("the error is %v", err)
	}
}

func TestControlTakesNewtonBeyondTheLimitPoint(t *testing.T) {
	const goal = 2
	p, n := &pendulum{theta: 1}, newNewton(1, 1)
	a, err := n.solve(p, math.Sin(1), func(int) float64 { return (goal - p.theta - n.y[0]) / n.rate[0] })
	stagetest.Must(t, err)
	stagetest.Near(t, "the load factor", a.t, math.Sin(goal), 1e-12)
	if a.mostNegative != 1 {
		t.Error("it has not seen that the state is unstable")
	}
}

// An iteration may allocate its closures and goroutines, but nothing that grows with the model.
func TestIterationsReuseTheirMemory(t *testing.T) {
	s := build.PinchedHemisphere(build.Square(mesh.Quad4, 24), 0.04, 1).Nonlinear(1)
	s.Pressure(1e-3)
	p, err := newPath(stagetest.Start(t, s, system.Needs{}))
	stagetest.Must(t, err)
	var before, after runtime.MemStats
	var e equilibrium
	for range 2 {
		runtime.ReadMemStats(&before)
		e, err = p.try(1, nil)
		runtime.ReadMemStats(&after)
		stagetest.Must(t, err)
	}
	if bytes := int(after.TotalAlloc-before.TotalAlloc) / e.attempt.iterations; bytes > 4000 {
		t.Errorf("an iteration on %d faces allocates %d bytes", len(s.Faces()), bytes)
	}
}
