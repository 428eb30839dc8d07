package tie

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/vec"
)

// mortar finds what each of a seam's nodes follows.
//
// Each cell fits the main surface by least squares, and a node takes the mean of its cells' fits, weighted by its ∫N
// in each. That is what dual shape functions do, but it also serves for quadratic faces, at whose corners ∫N is zero
// or negative.
type mortar struct {
	s       *structure.Structure
	points  map[int32]blend // at each node's foot
	settled map[int32]blend
}

// blends returns what each of a seam's nodes follows.
//
// The crosspoints come first, and follow their feet. The lines then settle their other nodes, and the laps the nodes
// inside them. So a force along the border of a lap, which is where most of its load passes, is spread as evenly as one
// over its area.
func (m *seam) blends() map[int32]blend {
	w := mortar{m.s, map[int32]blend{}, map[int32]blend{}}
	for node, f := range m.feet {
		w.points[node] = blendAt(m.s, f)
	}
	for node, is := range m.crosspoints() {
		if is {
			w.settled[node] = w.points[node]
		}
	}
	lines := w.settle(m.lines)
	if m.mayLock() {
		w.keepShear(lines)
	}
	w.settle(m.laps)
	for node, b := range w.points {
		if w.settled[node] == nil {
			w.settled[node] = b
		}
	}
	return w.settled
}

// fit is the values at a cell's unsettled nodes that bring it nearest to the main surface.
type fit struct {
	*cell
	solution *mat.Dense // as solve returns it
	values   []blend    // nil at the nodes that were settled
}

// settle finds the blends of the nodes of some cells that have none yet.
func (w *mortar) settle(cells []*cell) (fits []fit) {
	for _, c := range cells {
		if f := w.fit(c); f.solution != nil {
			fits = append(fits, f)
		}
	}
	maps.Copy(w.settled, average(fits))
	return fits
}

func (w *mortar) fit(c *cell) fit {
	n := len(c.nodes)
	var given []int
	for k, node := range c.nodes {
		if w.settled[node] != nil {
			given = append(given, k)
		}
	}
	f := fit{cell: c, values: make([]blend, n)}
	if len(given) < n {
		f.solution = c.solve(given)
	}
	for k := range n {
		if f.solution == nil || slices.Contains(given, k) {
			continue
		}
		row := f.solution.RawRowView(k)
		f.values[k] = w.weigh(c, row[:n])
		for i, other := range given {
			f.values[k].add(row[n+i], w.settled[c.nodes[other]])
		}
	}
	return f
}

// weigh returns the mean over a cell of the main surface times ψ = Σ cₖ Nₖ, for some coefficients c.
// The cell has a bow of its own, which its nodes need not follow. It is taken from the directors at their feet.
func (w *mortar) weigh(c *cell, coefficients []float64) blend {
	sum := footSum{s: w.s, to: blend{}}
	levers := make([]vec.V, len(c.nodes))
	x := c.positions(w.s)
	measure := c.measure()
	factor := bowFactor(c.shape)
	for _, s := range c.samples {
		psi := floats.Dot(coefficients, s.own) * s.weight / measure
		point := vec.Combine(s.own, x)
		sum.add(s.foot, psi, vec.V{})
		for k, n := range s.own {
			levers[k] = levers[k].Plus(-psi*factor*n, x[k].Sub(point))
		}
	}
	b := sum.flush()
	for k, lever := range levers {
		b.addBow(lever, w.points[c.nodes[k]])
	}
	return b
}

// average returns the mean of the fits at each node.
func average(fits []fit) map[int32]blend {
	means, total := map[int32]blend{}, map[int32]float64{}
	for _, f := range fits {
		for k, node := range f.nodes {
			if f.values[k] != nil {
				means[node] = blend{}
				total[node] = total[node] + f.share(k)
			}
		}
	}
	for _, f := range fits {
		for k, node := range f.nodes {
			if f.values[k] != nil {
				means[node].add(f.share(k)/total[node], f.values[k])
			}
		}
	}
	for _, f := range fits {
		for end := 0; end < 2 && f.shape == mesh.Line4; end++ {
			for k, value := range lobatto[end] {
				if f.values[end] != nil {
					means[f.nodes[2+k]].add(value, means[f.nodes[end]])
					means[f.nodes[2+k]].add(-value, f.values[end])
				}
			}
		}
	}
	return means
}

// lobatto holds the shape function of each end of a cubic line at its inner nodes, were those the Gauss-Lobatto points.
// What the mean changes at an end is spread by it. It alone is orthogonal to the quadratics that vanish at that end,
// so the seam passes a quadratic force exactly.
var lobatto = [2][2]float64{{-2. / 27, -1. / 27}, {-1. / 27, -2. / 27}}

// share returns how much the cell counts at one of its nodes.
func (c *cell) share(k int) float64 {
	const least = 1e-3 // of the cell's measure, for the corners of a six-node triangle, whose ∫N is zero
	integral := 0.0
	for _, s := range c.samples {
		integral += s.weight * s.own[k]
	}
	return max(math.Abs(integral), least*c.measure())
}

// solve returns the matrix that takes the means b of N f, and then the values at the given nodes, to all nodes' values u.
// They minimise ∫(N·u − f)², which is ½ u·M u − b·u with M the mean of N Nᵀ, on condition that the misfit has no moments:
// along a line none up to the degree that the free nodes allow, and on a face no mean. It is nil if they cannot.
func (c *cell) solve(given []int) *mat.Dense {
	n := len(c.nodes)
	moments := min(len(given), 1)
	if c.shape.Dimension() == 1 {
		moments *= n - len(given)
	}
	size := n + len(given) + moments
	left := mat.NewDense(size, size, nil)
	right := mat.NewDense(size, n+len(given), nil)
	condition := func(row, k int, value float64) {
		left.Set(row, k, value)
		left.Set(k, row, value)
	}
	measure := c.measure()
	for k := range n {
		row := left.RawRowView(k)
		for _, s := range c.samples {
			for l, value := range s.own {
				row[l] += s.weight / measure * s.own[k] * value
			}
		}
		right.Set(k, k, 1)
	}
	for i, k := range given {
		condition(n+i, k, 1)
		right.Set(n+i, n+i, 1)
	}
	for degree := range moments {
		row := n + len(given) + degree
		for l, node := range basis.Nodes(c.shape) {
			power := math.Pow(node.R, float64(degree))
			right.Set(row, l, power)
			for k := range n {
				condition(row, k, left.At(row, k)+power*left.At(l, k))
			}
		}
	}
	var solution mat.Dense
	if solution.Solve(left, right) != nil {
		return nil
	}
	return &solution
}
