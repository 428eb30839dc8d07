package rigid

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/spectrum"
	"github.com/lamina/lamina/internal/vec"
)

// Forces of fixed direction give a turn a stiffness: a pull holds it, as its weight holds a pendulum, and a push topples it.

// leastStiffness is the part of the most that some forces could give a turn, below which they give it none.
const leastStiffness = 1e-4

// Split divides the space of some motions into those that forces at the nodes hold, and the rest.
func Split(motions []Motion, state *motion.State, forces []vec.V) (slack, held []Motion) {
	for group := range byBody(motions) {
		for m, stiffness := range principal(group, state, forces) {
			if stiffness > 0 {
				held = append(held, m)
			} else {
				slack = append(slack, m)
			}
		}
	}
	return slack, held
}

// byBody yields together the motions that have the same first body.
func byBody(motions []Motion) iter.Seq[[]Motion] {
	first := func(m Motion) int32 { return m.shares[0].body }
	rest := slices.SortedStableFunc(slices.Values(motions), func(a, b Motion) int { return cmp.Compare(first(a), first(b)) })
	return func(yield func([]Motion) bool) {
		for len(rest) > 0 {
			n := 1
			for n < len(rest) && first(rest[n]) == first(rest[0]) {
				n++
			}
			if !yield(rest[:n]) {
				return
			}
			rest = rest[n:]
		}
	}
}

// principal yields the combinations of some motions that the forces do not couple, each with its stiffness, or zero if that is slight.
// The stiffness between two motions is −Σ f·(ω × v), with the angular velocity ω of one and the velocity v of the other.
func principal(group []Motion, state *motion.State, forces []vec.V) iter.Seq2[Motion, float64] {
	stiffness := mat.NewSymDense(len(group), nil)
	most := 0.0
	for i, a := range group {
		size := 0.0
		for node, v := range a.Velocities(state) {
			if forces == nil || forces[node] == (vec.V{}) {
				continue
			}
			size += forces[node].Norm() / a.places[a.shares[0].body].radius
			for j, b := range group {
				share := -forces[node].Dot(v.Angular.Cross(b.at(node, state).Linear))
				if i != j { // the other half comes with i and j swapped
					share /= 2
				}
				stiffness.SetSym(i, j, stiffness.At(i, j)+share)
			}
		}
		most = max(most, size)
	}
	return func(yield func(Motion, float64) bool) {
		var values []float64
		var weights [][]float64
		if mat.Norm(stiffness, math.Inf(1)) > leastStiffness*most {
			values, weights = spectrum.Of(stiffness)
		}
		for k, m := range group {
			value := 0.0
			if values != nil {
				value = values[k]
				m.shares = nil
				for i, other := range group {
					m.add(weights[k][i], other)
				}
			}
			if math.Abs(value) <= leastStiffness*most {
				value = 0
			}
			if !yield(m, value) {
				return
			}
		}
	}
}
