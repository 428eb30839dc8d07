package procedure

import (
	"math"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// stride is an increment along an arc.
type stride struct {
	end          equilibrium
	length       float64
	straightness float64 // the cosine of its angle with the tangent at either end, whichever is less
	turned       bool    // the load has gone from rising to falling, or back
	branched     bool    // it has passed a bifurcation
	arrived      bool    // at the stop
	cornered     bool    // it ends where an amplitude stops rising or falling
}

// limitPoints returns how many a stride has passed. Each changes the number of unstable modes by one.
func (s stride) limitPoints() int {
	if s.turned {
		return 1
	}
	return 0
}

// stride tries one increment. If that passes a goal of the step or a peak of an amplitude, it is made again to land there.
func (c *arc) stride() (s stride, err error) {
	p := c.path
	p.restore()
	before := c.gauge(nil)
	corner := math.Inf(1)
	if !c.tracing {
		corner = p.nextCorner(corner, true)
	}
	e, err := p.try(p.t, c.along(c.length))
	farthest := p.t + math.Sqrt2*c.length*p.period          // if nothing moved
	if isSetback(err) && !c.falling && corner <= farthest { // the iterations may have hopped from one side of the corner to the other
		e, err = c.landAt(corner)
	}
	if err != nil {
		return s, err
	}
	t, goal := e.attempt.t, c.stop.LoadFactor*p.period
	byLoad := reaching(goal != 0, p.t, t, goal)
	byCorner := reaching(t > p.t, p.t, t, corner)
	byMotion := reaching(c.stop.Dof != 0, before, c.gauge(nil), c.stop.Value)
	first := min(byLoad, byCorner, byMotion)
	if first > 1+sliver {
		return c.measure(e), nil
	}
	p.attempts--
	switch first {
	case byLoad:
		e, err = c.landAt(goal)
	case byCorner:
		e, err = c.landAt(corner)
	default:
		e, err = p.try(p.t, c.toStop)
	}
	if err != nil {
		return s, err
	}
	s = c.measure(e)
	s.arrived = first == byLoad || first == byMotion
	s.cornered = !s.arrived
	return s, nil
}

// landAt tries the increment to a time, with the rates that hold on the way there.
func (c *arc) landAt(t float64) (equilibrium, error) {
	p := c.path
	if !c.tracing {
		back := p.take(p.stage.Chord(p.t, t))
		defer back()
	}
	return p.try(t, nil)
}

// reaching returns the share of a change that reaches a goal, which is infinite if that is not set or not ahead.
func reaching(set bool, from, to, goal float64) float64 {
	if share := (goal - from) / (to - from); set && share > sameTime {
		return share
	}
	return math.Inf(1)
}

// made returns the change from the saved state to the equilibrium that has just been found.
func (c *arc) made(e equilibrium) heading {
	return heading{c.path.newton.increase, (e.attempt.t - c.path.t) / c.path.period}
}

// tangent returns the heading of the path in the state last linearised.
func (c *arc) tangent() heading { return heading{c.path.newton.rate, 1} }

// measure makes a stride of the equilibrium that has just been found.
func (c *arc) measure(e equilibrium) stride {
	made := c.made(e)
	s := stride{end: e, length: c.metric.norm(made)}
	cosine := func(tangent heading) float64 {
		return c.metric.dot(made, tangent) / (s.length * c.metric.norm(tangent))
	}
	start, end := cosine(c.predictor), cosine(c.tangent())
	if c.falling {
		start = -start
	}
	s.straightness = min(start, math.Abs(end))
	s.turned = (end < 0) != c.falling
	s.branched = e.stability.Unstable > c.path.stability.Unstable+s.limitPoints()
	return s
}

// along returns the control for an increment of some length. Each correction is normal to the increment so far
// (Ramm, "Strategies for tracing the nonlinear response near limit points").
func (c *arc) along(length float64) control {
	n := c.path.newton
	lambda := 0.0
	return func(iteration int) (change float64) {
		if iteration == 1 {
			change = c.predict(length)
		} else {
			soFar := heading{n.increase, lambda}
			change = -c.metric.dot(soFar, heading{y: n.y}) / c.metric.dot(soFar, c.tangent())
		}
		lambda += change
		return change
	}
}

// predict returns the change of λ that goes some length along the tangent, on from the last stride.
func (c *arc) predict(length float64) float64 {
	tangent := c.tangent()
	c.metric.weigh(tangent.y, c.path.newton.noise())
	c.predictor.set(tangent)
	c.falling = c.previous.y != nil && c.metric.dot(c.previous, tangent) < 0
	if c.falling {
		length = -length
	}
	return length / c.metric.norm(tangent)
}

// toStop is the control that takes the displacement which ends the step to its value.
func (c *arc) toStop(int) float64 {
	n := c.path.newton
	return (c.stop.Value - c.gauge(nil) - c.gauge(n.y)) / c.gauge(n.rate)
}

// gauge returns the displacement or rotation that ends the step, in the state or in a change of it; 0 if none does.
func (c *arc) gauge(change []float64) float64 {
	stop, sys := c.stop, c.path.sys
	if stop.Dof == 0 {
		return 0
	}
	axes := stop.Axes.At(sys.Structure.Mesh.Points[stop.Node])
	axis := vec.Of(axes[(stop.Dof-model.UX)%3])
	nodes := &sys.State.Nodes
	u, theta := nodes.U[stop.Node], nodes.Turn[stop.Node]
	if change != nil {
		u, theta = nodes.Vectors(change, int32(stop.Node))
	}
	if stop.Dof >= model.RX {
		return theta.Dot(axis)
	}
	return u.Dot(axis)
}
