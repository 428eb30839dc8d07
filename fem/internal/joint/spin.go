package joint

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/constraint"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/internal/vec"
)

// looseSpins returns the drill rows for the clusters that are free to spin (theory.md, "Spin rules").
// nodes has one smooth node of each such cluster, and fixed the supported axes of every cluster.
//
// Alone, each cluster gets a row of its own. But an equation may join two spins, say θ₁ = θ₂. With a row for each, it would
// make the two surfaces spin alike, and so stiffen the shell. So the equations are first solved for as many spins as they
// settle. Each spin that is left, a leader, gets one row: its own, plus those of the spins that follow it, each times how
// far it follows. In the example, the common spin is then the mean of the two surfaces'.
func (b *setBuilder) looseSpins(nodes []int32, fixed map[int32]span) (drills []constraint.Row) {
	rows := b.spinRows(nodes, fixed)
	// The firmest rows go first, so that which are left over does not depend on the order in which they were given.
	slices.SortStableFunc(rows, func(a, b spinRow) int { return cmp.Compare(b.firmness, a.firmness) })
	settled := echelon{turn: map[int32]int{}}
	for _, row := range rows {
		settled.add(row.terms, tangentSine*row.size) // an axis within 20° of the surface settles no spin
	}

	followers := settled.followers()
	for _, node := range nodes {
		if settled.turn[node] > 0 {
			continue
		}
		row := b.drill(b.cluster(node).smooth)
		for _, other := range slices.Sorted(maps.Keys(followers[node])) {
			if other < 0 { // a bare node has no surface to follow
				continue
			}
			for _, p := range b.drill(b.cluster(other).smooth).Products {
				p[0] = constraint.Vector{}.Plus(followers[node][other], p[0])
				row.Products = append(row.Products, p)
			}
		}
		drills = append(drills, row)
	}
	return drills
}

// spinRows returns the equations between rotations alone, with only their terms in the rotations that have no stiffness.
//
// Those are of two kinds. The spin of a free cluster is numbered as its node in nodes. A cluster of bare nodes has three
// rotations, less what its supports hold. These are numbered below zero, so that they are settled before any spin.
func (b *setBuilder) spinRows(nodes []int32, fixed map[int32]span) (rows []spinRow) {
	spinning := map[int32]int32{} // by root
	for _, node := range nodes {
		spinning[b.root(node)] = node
	}
	for _, i := range b.turns {
		equation := &b.rows[i]
		if slices.ContainsFunc(equation.Linear, func(l constraint.Linear) bool { return !l.Rotation }) {
			continue
		}
		axes := map[int32]vec.V{} // of each node, whose terms may be the components of one axis
		for _, l := range equation.Linear {
			axes[l.Node] = axes[l.Node].Add(b.back(l))
		}
		terms := map[int32]float64{}
		size := 0.0
		for _, at := range slices.Sorted(maps.Keys(axes)) {
			root := b.root(at)
			axis := axes[at]
			size = max(size, axis.Norm())
			if node, ok := spinning[root]; ok {
				terms[node] += axis.Dot(b.s.Director[node])
			} else if c := b.clusters[root]; b.s.Bare[at] && (c == nil || !c.stable && len(c.smooth) == 0) {
				held := fixed[root]
				for k, part := range held.reject(axis).Array() {
					terms[-1-3*root-int32(k)] += part
				}
			}
		}
		rows = append(rows, newSpinRow(terms, size))
	}
	return rows
}

// spinRow is an equation as the rotations without stiffness see it.
type spinRow struct {
	terms    map[int32]float64
	size     float64 // of the equation's largest term
	firmness float64 // the length of these terms, over that
}

func newSpinRow(terms map[int32]float64, size float64) spinRow {
	row := spinRow{terms: terms, size: size}
	for _, unknown := range slices.Sorted(maps.Keys(terms)) {
		row.firmness = math.Hypot(row.firmness, terms[unknown]/size)
	}
	return row
}

// drill returns the row that makes the smooth nodes of a cluster spin with the surface.
//
// Take axes e₁ and e₂ in a face that turn with the node, and the face's present tangents x,₁ and x,₂. Then ½(e₂·x,₁ − e₁·x,₂)
// is the angle by which the face has spun ahead of the node. The row keeps its mean, by area over all the nodes' faces,
// as it was. For small motions it says that the rotation about the normal is ½(∂v/∂x − ∂u/∂y).
func (j *Joints) drill(nodes []int32) constraint.Row {
	row := constraint.Row{Node: nodes[0], Rotation: true, Source: &constraint.Source{Name: "the shell's own spin at " + j.s.NodeName(nodes[0])}}
	for _, node := range nodes {
		for _, c := range j.s.CornersAt(node) {
			f := &j.s.Faces[c.Face]
			area, frame, weights := f.Gradient(j.s.Positions(nil, f))
			area *= math.Copysign(1, frame.N.Dot(j.s.Director[nodes[0]]))
			for axis, across := range []vec.V{frame.E2, frame.E1.Scale(-1)} {
				tangent := constraint.Vector{Initial: []vec.V{frame.E1, frame.E2}[axis]}
				for i, w := range weights {
					tangent.Terms = append(tangent.Terms, constraint.Term{Node: f.Nodes[i], Weight: w[axis]})
				}
				row.Products = append(row.Products, [2]constraint.Vector{constraint.Turning(node, across.Scale(area)), tangent})
			}
		}
	}
	return row
}

// surfaceSpin returns the angle about its director by which a smooth node must turn to meet its drill row.
// The row's value varies with that angle φ as c + ρ sin(φ₀ − φ), so three samples give c, ρ and φ₀, and so its zero.
func (j *Joints) surfaceSpin(node int32, state *motion.State) float64 {
	row := j.drill([]int32{node})
	start := state.R[node]
	director := start.Apply(j.s.Director[node])
	at := func(angle float64) float64 {
		state.R[node] = start.Then(vec.Exp(director.Scale(angle)))
		return row.Value(state)
	}
	ahead, across, behind := at(0), at(math.Pi/2), at(math.Pi)
	state.R[node] = start
	c := (ahead + behind) / 2
	sine, cosine := ahead-c, c-across
	return math.Atan2(sine, cosine) + math.Asin(min(max(c/math.Hypot(sine, cosine), -1), 1))
}
