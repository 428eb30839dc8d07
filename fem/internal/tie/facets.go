package tie

import (
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/constraint"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/internal/vec"
)

// Two polygons that stand for one curve are apart by their sag, which in a thin shell may be much of the thickness.
// Were that gap an arm on the directors, the force across the seam would bend both sides as an eccentric joint does.
// So it is carried by the corners of the main polygon instead. Its couple then passes as forces in the surface,
// which cancel from corner to corner.

// kink is a corner of the main surface's edges.
type kink struct {
	turn    constraint.Vector // the sum of the unit vectors along its edges
	length  float64           // half the sum of their lengths
	edge    float64           // the mean of their lengths
	tangent vec.V             // along the edges
	bend    vec.V             // the curvature there, towards its centre
	border  constraint.Vector // at an end, the unit vector along the main surface's border that leads away from the seam
}

// kinks returns the corners of the edges that the seam runs along, but for those at which it folds or branches.
func (m *seam) kinks(landings []structure.Edge) map[int32]kink {
	neighbours := map[int32][]int32{}
	for _, e := range landings {
		nodes := nodesOf(m.s, e)
		neighbours[nodes[0]] = append(neighbours[nodes[0]], nodes[1])
		neighbours[nodes[1]] = append(neighbours[nodes[1]], nodes[0])
	}
	kinks := map[int32]kink{}
	for node, others := range neighbours {
		var k kink
		for _, other := range slices.Sorted(slices.Values(others)) {
			chord := between(m.s, node, other)
			k.turn = plus(k.turn, 1/chord.Initial.Norm(), chord)
			k.length = k.length + chord.Initial.Norm()/2
		}
		k.tangent = m.s.X[others[0]].Sub(m.s.X[node])
		k.edge = 2 * k.length / float64(len(others))
		if len(others) == 2 {
			k.tangent = m.s.X[others[0]].Sub(m.s.X[others[1]])
			k.bend = k.turn.Initial.Scale(1 / k.length)
		}
		const sharp = 1 // the chord of 60°: edges that turn by more stand for a true corner, and not for a curve
		if len(others) <= 2 && k.bend.Norm()*k.length < sharp {
			kinks[node] = k
		}
	}
	for node, k := range kinks {
		if others := neighbours[node]; len(others) == 1 && len(neighbours[others[0]]) == 2 {
			k.bend = kinks[others[0]].bend
			k.border = m.borderAt(node, others[0])
			kinks[node] = k
		}
	}
	return kinks
}

// borderAt returns the unit vector along the main surface's border at a node, not counting the edge to a neighbour. Where the
// border runs on to both sides, it is their mean. The last kink's couple about the normal goes there, where a plane of
// symmetry takes it.
func (m *seam) borderAt(node, neighbour int32) constraint.Vector {
	var sum constraint.Vector
	for _, c := range m.s.CornersAt(node) {
		for index := range int32(m.s.Faces[c.Face].Shape.Corners()) {
			e := structure.Edge{Face: c.Face, Index: index}
			nodes := nodesOf(m.s, e)[:2]
			if slices.Contains(nodes, node) && !slices.Contains(nodes, neighbour) && len(m.s.FacesOn(nil, e)) == 1 {
				chord := between(m.s, nodes[0], nodes[1])
				sum = plus(sum, math.Copysign(1/chord.Initial.Norm(), chord.Initial.Dot(sum.Initial)), chord)
			}
		}
	}
	if sum.Terms == nil {
		return sum
	}
	return plus(constraint.Vector{}, 1/sum.Initial.Norm(), sum)
}

// sagging returns the products that hand a part of the gap over from the directors to the kinks, in the row along a
// direction. They act across the seam. Where the facets sag little for their thickness, the directors are the stiffer and keep it.
func (m *mount) sagging(kinks map[int32]kink, direction vec.V, part float64) (rows products) {
	const even = 0.1 // the curvature times the square of the edges' length over the thickness, at which each carries half
	d := m.director.Initial
	for _, node := range sortedKeys(m.blend) {
		k, ok := kinks[node]
		if !ok {
			continue
		}
		curvature := k.bend.Dot(d)
		least := even * m.s.SectorsAt(node)[0].H / (k.edge * k.edge)
		across := d.Cross(k.tangent).Unit()
		force := part * across.Dot(direction) * m.blend[node].gap.Dot(d) / k.length * curvature / (curvature*curvature + least*least)
		if !matters(force / k.length) {
			continue
		}
		e := m.carried(across)
		if parallel(k.border.Initial, across) {
			e = plus(constraint.Vector{}, math.Copysign(1, k.border.Initial.Dot(across)), k.border)
		}
		// The turn less the directors' part, and square to e, so that even heating does not change their product.
		rest := plus(k.turn, -curvature*k.length, m.director)
		rows = append(rows, [2]constraint.Vector{plus(constraint.Vector{}, -force, e), plus(rest, -rest.Initial.Dot(e.Initial), e)})
	}
	return rows
}

// bowing returns the direction in which the seam bows at a node, given the chords of its lines there. That is the normal
// of the surface that both sides stand for. Each side's director is that of its last facets, and leans across the seam by
// an angle in proportion to their width. A force in the surface has a part along it, which would work on the bow.
func (m *mount) bowing(node int32, chords []vec.V) vec.V {
	own, d := m.s.Director[node], m.director.Initial
	if m.s.Kinds[node] != structure.Smooth || !parallel(own, d) {
		return d
	}
	normal := d
	for _, chord := range chords {
		_, across := frame(d, chord)
		main := 0.0
		for k, corner := range corners(m.foot.face) {
			main += m.foot.cornerShares()[k] * width(m.s, corner, across)
		}
		slope := main / (main + width(m.s, node, across)) * own.Dot(across) / own.Dot(d)
		normal = normal.Plus(slope/float64(len(chords)), across)
	}
	return normal
}

// width returns the greatest extent of the faces at a node along a unit vector.
func width(s *structure.Structure, node int32, direction vec.V) (widest float64) {
	for _, c := range s.CornersAt(node) {
		widest = max(widest, extent(s, &s.Faces[c.Face], direction))
	}
	return widest
}
