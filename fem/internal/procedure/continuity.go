package procedure

import (
	"math"

	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/system"
	"github.com/lamina/lamina/internal/vec"
)

// Newton's method finds an equilibrium, but not always the one that the path leads to. An increment is therefore held
// against what the tangents at both of its ends foresee. A doubt only has the path followed more closely, so sudden
// softening that is no snap costs only some increments: warnings come from what is then seen
// (theory.md, "Continuity of a path").

// shift is a small motion of a node: its translation over the model's size, and its rotation.
type shift struct{ u, theta vec.V }

func (s shift) plus(f float64, t shift) shift {
	return shift{s.u.Plus(f, t.u), s.theta.Plus(f, t.theta)}
}

func (s shift) scale(f float64) shift { return shift{}.plus(f, s) }

func (s shift) square() float64 { return s.u.Dot(s.u) + s.theta.Dot(s.theta) }

func (s shift) norm() float64 { return math.Sqrt(s.square()) }

// shiftOf returns a node's part of a vector over all degrees of freedom.
func shiftOf(sys *system.System, y []float64, node int) shift {
	nodes := &sys.State.Nodes
	if nodes.Size(int32(node)) <= motion.Scalar {
		return shift{}
	}
	u, theta := nodes.Vectors(y, int32(node))
	return shift{u.Scale(1 / sys.Structure.Length), theta}
}

// trail is how an attempt has moved each node.
type trail struct {
	made     []shift // by all its corrections
	forecast []shift // by the first alone
	begun    bool
}

func newTrail(nodes int) trail {
	return trail{made: make([]shift, nodes), forecast: make([]shift, nodes)}
}

func (t *trail) reset() {
	clear(t.made)
	t.begun = false
}

// add adds a correction that the system has yet to make.
func (t *trail) add(sys *system.System, y []float64) {
	for node := range t.made {
		t.made[node] = t.made[node].plus(1, shiftOf(sys, y, node))
	}
	if !t.begun {
		copy(t.forecast, t.made)
		t.begun = true
	}
}

// comparison holds an increment against the two that the tangents at its ends foresee for its change of load.
type comparison struct {
	largest float64 // motion of a node
	stray   float64 // the farthest that a node is from lying between the two
	spread  float64 // the most by which the two differ at a node, beyond half of its own motion

	start, end float64 // the stiffness at each end over the mean
}

// compare measures the attempt that has just converged.
func (p *path) compare(a attempt) (c comparison) {
	var made, fromStart, fromEnd float64 // sums of squares
	trail := &p.balance.trail
	for node, actual := range trail.made {
		start := trail.forecast[node].scale((a.t - p.t) / (a.foreseen - p.t))
		end := shiftOf(p.sys, p.newton.rate, node).scale((a.t - p.t) / p.period)
		made += actual.square()
		fromStart += start.square()
		fromEnd += end.square()
		centre := start.plus(1, end).scale(0.5)
		radius := start.plus(-1, end).norm() / 2
		c.stray = max(c.stray, actual.plus(-1, centre).norm()-radius)
		c.spread = max(c.spread, 2*radius-actual.norm()/2)
		c.largest = max(c.largest, actual.norm())
	}
	c.start = math.Sqrt(made / fromStart)
	c.end = math.Sqrt(made / fromEnd)
	return c
}

// mayHaveJumped reports whether the way to the equilibrium that has just been found may have passed over a snap, or changed branch.
func (p *path) mayHaveJumped(e equilibrium) bool {
	c := p.compare(e.attempt)
	if c.largest <= p.newton.noise() {
		return false
	}
	metLessStable := e.attempt.mostNegative > max(p.stability.Negative, e.stability.Negative)
	if metLessStable && max(c.stray, c.spread) > localShare*c.largest {
		return true
	}
	return c.start > stiffestStart || c.end > stiffestEnd || c.stray > strayShare*c.largest
}

// mayBeImperfect reports whether an attempt that has just lost stability may have left a stable path that goes on.
// width is its share of the way so far.
//
// An imperfection ε moves the shell by ε/(1 − λ/λc), which has a pole at the critical load λc. An increment across that
// pole goes against both tangents, by at least ε/width. One across a true bifurcation does not.
func (p *path) mayBeImperfect(a attempt, width float64) bool {
	return p.compare(a).stray*width > leastImperfection
}
