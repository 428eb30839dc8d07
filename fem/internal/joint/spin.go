package joint

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/constraint"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/internal/fibre"
	"github.com/lamina/lamina/internal/vec"
)

// cluster is some nodes that turn as one.
type cluster struct {
	smooth []int32
	stable bool // the shell resists all its rotations: it holds a fold or unlike directors, or its arms brace it
}

// cluster returns that of a node. One that no link turns is a cluster by itself.
func (j *Joints) cluster(node int32) cluster {
	if c := j.clusters[j.root(node)]; c != nil {
		return *c
	}
	return cluster{smooth: []int32{node}}
}

func (j *Joints) findClusters() {
	j.clusters = map[int32]*cluster{}
	carried := map[int32][]int{}
	for n, kind := range j.s.Kinds {
		node := int32(n)
		if !j.spins[node] {
			continue
		}
		root := j.root(node)
		if j.clusters[root] == nil {
			j.clusters[root] = &cluster{}
		}
		c := j.clusters[root]
		centroid := n >= len(j.s.Mesh.Points)
		if kind == structure.Smooth {
			c.smooth = append(c.smooth, node)
		}
		c.stable = c.stable || kind == structure.Fold || centroid
		carried[root] = append(carried[root], j.carries[node]...)
	}
	for root, c := range j.clusters {
		if !c.stable && len(c.smooth) > 0 {
			mean, alike := j.meanDirector(c.smooth)
			c.stable = !alike || j.braces(carried[root], mean)
		}
	}
}

// meanDirector returns that of some smooth nodes, and whether all their directors are within the fold angle of the one farthest from it.
func (j *Joints) meanDirector(nodes []int32) (mean vec.V, alike bool) {
	for _, node := range nodes {
		d := j.s.Director[node]
		mean = mean.Plus(math.Copysign(1, d.Dot(mean)), d)
	}
	mean = mean.Unit()
	cosine := func(node int32, v vec.V) float64 { return math.Abs(j.s.Director[node].Dot(v)) }
	farthest := slices.MinFunc(nodes, func(a, b int32) int { return cmp.Compare(cosine(a, mean), cosine(b, mean)) })
	return mean, !slices.ContainsFunc(nodes, func(node int32) bool { return cosine(node, j.s.Director[farthest]) < fibre.FoldCosine })
}

// braces reports whether a body that carries some nodes is kept by their translations from spinning about a director.
// Two nodes that share no face do not do that: the body would be a hinged rod between them, and pass no shear.
func (j *Joints) braces(nodes []int, director vec.V) bool {
	nodes = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(nodes))), func(node int) bool { return j.s.Bare[node] })
	if len(nodes) < 2 {
		return false
	}
	x := j.s.X[nodes[0]]
	spacing := math.Inf(1)
	neighbours := false
	for _, c := range j.s.CornersAt(int32(nodes[0])) {
		f := &j.s.Faces[c.Face]
		for i, other := range f.Nodes[:len(f.Sectors)] {
			if i != int(c.Index) {
				spacing = min(spacing, j.s.X[other].Sub(x).Norm())
				neighbours = neighbours || int(other) == nodes[1]
			}
		}
	}
	return (neighbours || len(nodes) > 2) && slices.ContainsFunc(nodes, func(node int) bool { return j.s.X[node].Sub(x).Reject(director).Norm() > spacing/4 })
}

// looseSpins returns the drill rows for some smooth nodes, each of a cluster that is free to spin. Equations between
// rotations may settle some of those spins by the others. Were each to follow its surface still, the equations would
// restrain those surfaces. So each way in which they can spin together follows the mean of their surfaces.
// fixed holds the supported axes of each cluster.
//
// It is Gaussian elimination among the rotations that have no stiffness. A part within 20° of the surface does not count.
func (b *setBuilder) looseSpins(nodes []int32, fixed map[int32]span) (drills []constraint.Row) {
	// Three unknowns a cluster for the rotations of bare ones, numbered below zero so that they go first; else the node for its spin.
	spinning := map[int32]int32{}
	for _, node := range nodes {
		spinning[b.root(node)] = node
	}
	var rows []spinRow
	for _, i := range b.turns {
		equation := &b.rows[i]
		if slices.ContainsFunc(equation.Linear, func(l constraint.Linear) bool { return !l.Rotation }) {
			continue
		}
		axes := map[int32]vec.V{} // of each node, whose terms may be the components of one axis
		for _, l := range equation.Linear {
			axes[l.Node] = axes[l.Node].Add(b.back(l))
		}
		row := map[int32]float64{}
		size := 0.0
		for _, at := range slices.Sorted(maps.Keys(axes)) {
			root, axis := b.root(at), axes[at]
			c, held := b.clusters[root], fixed[root]
			size = max(size, axis.Norm())
			if node, ok := spinning[root]; ok {
				row[node] += axis.Dot(b.s.Director[node])
			} else if b.s.Bare[at] && (c == nil || !c.stable && len(c.smooth) == 0) {
				for k, part := range held.reject(axis).Array() {
					row[-1-3*root-int32(k)] += part
				}
			}
		}
		rows = append(rows, newSpinRow(row, size))
	}
	// The firmest rows go first, so that which are left over does not depend on the order in which they were given.
	slices.SortStableFunc(rows, func(a, b spinRow) int { return cmp.Compare(b.firmness, a.firmness) })
	settled := echelon{turn: map[int32]int{}}
	for _, row := range rows {
		settled.add(row.terms, tangentSine*row.size)
	}

	followers := settled.followers()
	for _, node := range nodes {
		if settled.turn[node] > 0 {
			continue
		}
		row := b.drill(b.cluster(node).smooth)
		for _, other := range slices.Sorted(maps.Keys(followers[node])) {
			if other < 0 {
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

// echelon is rows over numbered unknowns, each of which settles one.
type echelon struct {
	rows   []map[int32]float64
	pivots []int32
	turn   map[int32]int // of the row that settles each unknown, from 1
}

// add takes the earlier rows off one, and keeps it if a coefficient above least is left. It settles an unknown
// below zero if it can, and else the one with the largest coefficient.
func (e *echelon) add(row map[int32]float64, least float64) {
	for {
		var pivot int32
		first := math.MaxInt
		for unknown := range row {
			if turn := e.turn[unknown]; turn > 0 && turn < first {
				pivot, first = unknown, turn
			}
		}
		if first == math.MaxInt {
			break
		}
		c := row[pivot] / e.rows[first-1][pivot]
		for unknown, value := range e.rows[first-1] {
			row[unknown] -= c * value
		}
		delete(row, pivot)
	}
	candidates := slices.DeleteFunc(slices.Sorted(maps.Keys(row)), func(unknown int32) bool { return math.Abs(row[unknown]) <= least })
	if len(candidates) == 0 {
		return
	}
	pivot := candidates[0]
	if pivot >= 0 {
		pivot = slices.MaxFunc(candidates, func(a, b int32) int { return cmp.Compare(math.Abs(row[a]), math.Abs(row[b])) })
	}
	e.rows = append(e.rows, row)
	e.pivots = append(e.pivots, pivot)
	e.turn[pivot] = len(e.rows)
}

// followers returns, for each unknown that is not settled, how far a unit of it moves those that are.
func (e *echelon) followers() map[int32]map[int32]float64 {
	leaders := map[int32]map[int32]float64{}
	followers := map[int32]map[int32]float64{}
	for i, row := range slices.Backward(e.rows) {
		pivot := e.pivots[i]
		sum := map[int32]float64{}
		for _, unknown := range slices.Sorted(maps.Keys(row)) {
			c := -row[unknown] / row[pivot]
			if e.turn[unknown] == 0 {
				sum[unknown] += c
			}
			for leader, share := range leaders[unknown] {
				sum[leader] += c * share
			}
		}
		leaders[pivot] = sum
		for leader, share := range sum {
			if followers[leader] == nil {
				followers[leader] = map[int32]float64{}
			}
			followers[leader][pivot] = share
		}
	}
	return followers
}

// drill makes the smooth nodes of a cluster spin with the surface: ½(e₂·x,₁ − e₁·x,₂), with axes that turn with them,
// does not change in the mean over their faces. For small motions the rotation about the normal is ½(∂v/∂x − ∂u/∂y).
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

// surfaceSpin returns the angle about its director by which a smooth node must turn to meet its drill row,
// whose value varies with that angle φ as c + ρ sin(φ₀ − φ).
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
