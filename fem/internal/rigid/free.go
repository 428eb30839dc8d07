package rigid

import (
	"iter"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/constraint"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/internal/vec"
)

// A unit motion is free if it breaks the rows by no more than rounded coordinates would.
const (
	leastSlack = 4e-6 // in the mean, whatever the coordinates: six digits put a node so far off a hinge's line
	mostSlack  = 2e-3 // in the mean, however few digits they have
	peakSlack  = 5    // of a single row, over that
)

// widest is the most bodies that one row may join. Its share of the work grows as their cube; beyond it no motion is looked for.
const widest = 100

// Motion is a rigid motion of some bodies. The twists of those that have faces make a unit vector,
// or those of all if it is idle.
type Motion struct {
	bodies *Bodies
	places []place
	shares []share // in the order of their bodies
}

// Free returns an orthogonal basis of the motions that some rows allow in a state. Without turns, it has translations only.
func (b *Bodies) Free(state *motion.State, rows iter.Seq[*constraint.Row], turns bool) []Motion {
	places := b.places(state)
	g := newGram(b.Len())
	for row := range b.onBodies(rows, state, places) {
		if len(row) > widest {
			return nil
		}
		g.add(1, row)
		for _, s := range row {
			g.rows[s.body]++
		}
	}
	for part := 0; part < b.parts && !turns; part++ {
		for k := range 3 {
			g.add(1, []share{{int32(part), newTwist(vec.V{}, vec.Axis(k))}})
		}
	}

	var free []Motion
	moving := map[int32][]int{} // the motions of each body
	for _, shares := range g.null(b.slack) {
		m := Motion{b, places, shares}
		m.orthonormalise(free, moving)
		for _, s := range m.shares {
			moving[s.body] = append(moving[s.body], len(free))
		}
		free = append(free, m)
	}
	if len(free) == 0 {
		return nil
	}
	return sift(free, moving, b.onBodies(rows, state, places))
}

// onBodies yields each row as the work that its forces do on the bodies, over the sum of their sizes.
func (b *Bodies) onBodies(rows iter.Seq[*constraint.Row], state *motion.State, places []place) iter.Seq[[]share] {
	return func(yield func([]share) bool) {
		var shares []share
		var size float64
		add := func(node int32, force, moment vec.V) {
			if b.s.Kinds[node] == structure.Thickness || len(shares) > widest {
				return
			}
			body := b.of[node]
			at := slices.IndexFunc(shares, func(s share) bool { return s.body == body })
			if at < 0 {
				at = len(shares)
				shares = append(shares, share{body: body})
			}
			shares[at].twist = shares[at].plus(1, places[body].wrench(force, b.position(node, state), state.Carried(node, moment)))
			size += force.Norm() + moment.Norm()/places[body].radius
		}
		for row := range rows {
			shares, size = shares[:0], 0
			row.Forces(state, add)
			for i := range shares {
				shares[i].twist = twist{}.plus(1/size, shares[i].twist)
			}
			if size > 0 && !yield(shares) {
				return
			}
		}
	}
}

// sift keeps the motions that no single row resists. Many rows that allow a motion can outvote a few in the mean.
func sift(motions []Motion, moving map[int32][]int, rows iter.Seq[[]share]) (free []Motion) {
	held := make([]bool, len(motions))
	for row := range rows {
		for _, s := range row {
			for _, i := range moving[s.body] {
				held[i] = held[i] || !(math.Abs(motions[i].dot(row)) <= peakSlack*motions[i].bodies.slack(motions[i].shares[0].body))
			}
		}
	}
	for i, m := range motions {
		if !held[i] {
			free = append(free, m)
		}
	}
	return free
}

// twistOf returns the motion of one body.
func (m Motion) twistOf(body int32) twist {
	at, found := slices.BinarySearchFunc(m.shares, body, func(s share, body int32) int { return int(s.body - body) })
	if !found {
		return twist{}
	}
	return m.shares[at].twist
}

func (m Motion) dot(shares []share) (sum float64) {
	for _, s := range shares {
		sum += s.dot(m.twistOf(s.body))
	}
	return sum
}

// onParts returns the shares of the bodies that have faces.
func (m Motion) onParts() []share {
	end := slices.IndexFunc(m.shares, func(s share) bool { return int(s.body) >= m.bodies.parts })
	if end < 0 {
		return m.shares
	}
	return m.shares[:end]
}

// orthonormalise takes the earlier motions of faces off one, and scales it. If no faces are left moving, it is idle.
func (m *Motion) orthonormalise(earlier []Motion, moving map[int32][]int) {
	whole := math.Sqrt(m.dot(m.shares))
	var overlapping []int
	for _, s := range m.onParts() {
		overlapping = append(overlapping, moving[s.body]...)
	}
	slices.Sort(overlapping)
	for _, i := range slices.Compact(overlapping) {
		m.add(-m.dot(earlier[i].onParts()), earlier[i])
	}
	size := math.Sqrt(m.dot(m.onParts()))
	if size <= leastSlack*whole && len(m.onParts()) < len(m.shares) {
		m.shares = m.shares[len(m.onParts()):]
		size = math.Sqrt(m.dot(m.shares))
	}
	for i, s := range m.shares {
		m.shares[i].twist = twist{}.plus(1/size, s.twist)
	}
	const roundOff = 1e-20 // the square of what is left of a body that the motion does not move
	m.shares = slices.DeleteFunc(m.shares, func(s share) bool { return s.dot(s.twist) < roundOff })
}

// Idle reports whether the motion moves no faces, but only nodes such as a link's reference, in ways that it leaves out.
func (m Motion) Idle() bool { return len(m.onParts()) == 0 }

// Moves reports whether the motion shifts a bare node, or if asked turns it.
func (m Motion) Moves(node int32, orTurns bool) bool {
	t := m.twistOf(m.bodies.of[node])
	return t.linear().Norm() > visible || orTurns && t.angular().Norm() > visible
}

// add adds c times another motion.
func (m *Motion) add(c float64, other Motion) {
	sum := slices.Concat(m.shares, other.shares)
	slices.SortFunc(sum, func(a, b share) int { return int(a.body - b.body) })
	sum = slices.CompactFunc(sum, func(a, b share) bool { return a.body == b.body })
	for i, s := range sum {
		sum[i].twist = m.twistOf(s.body).plus(c, other.twistOf(s.body))
	}
	m.shares = sum
}

// Turns reports whether any faces turn.
func (m Motion) Turns() bool {
	return slices.ContainsFunc(m.onParts(), func(s share) bool { return s.angular().Norm() > visible })
}

// Velocity is that of a node.
type Velocity struct{ Linear, Angular vec.V }

// at returns the velocity of a node.
func (m Motion) at(node int32, state *motion.State) Velocity {
	body := m.bodies.of[node]
	p := m.places[body]
	t := m.twistOf(body)
	return Velocity{p.velocity(t, m.bodies.position(node, state)), t.angular().Scale(1 / p.radius)}
}

// Velocities yields those of the nodes that move.
func (m Motion) Velocities(state *motion.State) iter.Seq2[int32, Velocity] {
	return func(yield func(int32, Velocity) bool) {
		for _, s := range m.shares {
			for _, node := range m.bodies.nodes[s.body] {
				if !yield(node, m.at(node, state)) {
					return
				}
			}
		}
	}
}

// Through returns the rate at which the motion changes a row.
func (m Motion) Through(row *constraint.Row, state *motion.State) (rate float64) {
	row.Forces(state, func(node int32, force, moment vec.V) {
		v := m.at(node, state)
		rate += force.Dot(v.Linear) + moment.Dot(v.Angular)
	})
	return rate
}

// Work returns what the resultants on the bodies do on the motion, and the most that loads of their sizes could do.
func (m Motion) Work(loads []vec.Resultant) (work, most float64) {
	for _, s := range m.shares {
		load := loads[s.body]
		work += s.dot(m.places[s.body].wrench(load.Force, vec.V{}, load.Moment))
		most += load.Size * (s.linear().Norm() + s.angular().Norm())
	}
	return work, most
}
