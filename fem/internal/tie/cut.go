package tie

import (
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/vec"
)

// cell is an edge or a face of the dependent side, cut into pieces that each lie on one main face.
// Its samples are the Gauss points of those pieces, so they integrate products of both sides' shape functions.
type cell struct {
	shape   mesh.Shape
	nodes   []int32
	edge    structure.Edge // of a line
	samples []sample
}

type sample struct {
	foot
	own    []float64 // the cell's shape functions
	weight float64   // a length or an area

	// A line's samples have its unit tangent too, and ∫N ds from there to its end.
	tangent vec.V
	beyond  []float64
}

// positions returns those of the cell's nodes, as seen from the first.
func (c *cell) positions(s *structure.Structure) []vec.V {
	return relative(pick(s.X, c.nodes), s.X[c.nodes[0]])
}

func (c *cell) measure() (sum float64) {
	for _, s := range c.samples {
		sum += s.weight
	}
	return sum
}

const (
	// astray is how much farther from the main surface than its nodes a point of a cell may be, as a part of the cell's
	// size. It allows for the sag of a facet of 45°.
	astray = 0.1
	// covered is the part of a cell that must lie on the main surface. The nodes of one with less are tied without it.
	covered = 0.75
	// sliver is the part of a cell below which a piece is round-off.
	sliver = 1e-12
)

// gauss holds the rule of each number of points.
var gauss = [...][]basis.Point{3: basis.Gauss(3), basis.Gauss(4), basis.Gauss(5)}

// margin returns the greatest distance from a point of a cell to its foot.
func (m *seam) margin(nodes []int32, size float64) (gap float64) {
	for _, node := range nodes {
		gap = max(gap, m.feet[node].gap.Norm())
	}
	return gap + astray*size
}

// cutEdge returns an edge as a cell, or nil if it does not run along the main surface.
func (m *seam) cutEdge(e structure.Edge) *cell {
	nodes := nodesOf(m.s, e)
	line := &cell{shape: lineShape(len(nodes)), nodes: nodes, edge: e}
	c := curve(pick(m.s.X, nodes))
	length := c.chord().Norm()
	if rise := m.feet[nodes[1]].gap.Sub(m.feet[nodes[0]].gap); rise.Norm() > (1-covered)*length {
		return nil
	}
	margin := m.margin(nodes, length)
	cuts := []float64{-1, 1}
	for _, f := range m.main.around(c, margin) {
		cuts = m.appendCuts(cuts, c, f, margin)
	}
	slices.Sort(cuts)
	from := -1.0
	for _, to := range cuts {
		if to-from < sliver {
			continue
		}
		for _, g := range gauss[4] {
			r := from + (to-from)*(1+g.R)/2
			x, tangent := c.at(r)
			if f := m.main.nearest(x)[0]; f.gap.Norm() <= margin {
				_, beyond := c.integrals(r, 1)
				weight := g.Weight * (to - from) / 2 * tangent.Norm()
				line.samples = append(line.samples, sample{f, basis.At(line.shape, r, 0).N, weight, tangent.Unit(), beyond})
			}
		}
		from = to
	}
	if line.measure() < covered*length {
		return nil
	}
	return line
}

// appendCuts appends the parameters at which a curve passes a face's corners or crosses its edges. A needless one does no harm.
func (m *seam) appendCuts(cuts []float64, c curve, f *structure.Face, margin float64) []float64 {
	normal := area(m.s, f).Unit()
	for _, edge := range f.Shape.Edges() {
		other := curve(pick(m.s.X, pick(f.Nodes, edge)))
		r, gap := c.nearest(other[0])
		if gap.Norm() <= margin {
			cuts = append(cuts, r)
		}
		// Newton's method for the points of both curves that lie on one normal.
		r, t := 0.0, 0.0
		for range mostSteps {
			x, along := c.at(r)
			y, across := other.at(t)
			dr, dt := components(y.Sub(x), along.Reject(normal), across.Reject(normal).Scale(-1))
			r, t = r+dr, t+dt
			if !(math.Hypot(dr, dt) > converged && max(math.Abs(r), math.Abs(t)) < farOff) {
				break
			}
		}
		if math.Abs(r) < 1 && math.Abs(t) < 1 {
			cuts = append(cuts, r)
		}
	}
	return cuts
}

// cutFace returns a face as a cell, or nil if it does not lie on the main surface. The pieces are the overlaps of the
// polygons of both sides' corners, as seen along the face's normal.
func (m *seam) cutFace(f *structure.Face) *cell {
	lap := &cell{shape: f.Shape, nodes: f.Nodes[:len(f.Sectors)]}
	whole := area(m.s, f)
	origin := m.s.X[f.Nodes[0]]
	normal := whole.Unit()
	margin := m.margin(lap.nodes, size(m.s, f))
	x := relative(m.s.Positions(nil, f), origin)
	outline := flatten(x[:f.Shape.Corners()], normal)
	for _, g := range m.main.around(m.s.Positions(nil, f), margin) {
		if !facing(normal, area(m.s, g).Unit()) {
			continue
		}
		y := relative(m.s.Positions(nil, g), origin)
		other := flatten(y[:g.Shape.Corners()], normal)
		rule := gauss[5]
		if linear(f) && linear(g) {
			rule = gauss[3]
		}
		other.clip(outline, normal).integrate(rule, sliver*whole.Norm(), func(point vec.V, weight float64) {
			p := outline.parent(point)
			own := basis.At(f.Shape, p.R, p.S)
			found := descend(g, relative(y, vec.Combine(own.N, x)), other.parent(point))
			if found.gap.Norm() <= margin {
				lap.samples = append(lap.samples, sample{foot: found, own: own.N, weight: weight})
			}
		})
	}
	if lap.measure() < covered*whole.Norm() {
		return nil
	}
	return lap
}
