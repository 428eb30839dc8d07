package tie

import (
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/vec"
)

// foot is the point of a face that is nearest to another point.
type foot struct {
	face  *structure.Face
	at    basis.Point
	shape []float64 // the face's shape functions there
	gap   vec.V     // from the foot to the other point
}

const (
	// converged is the step in a parent coordinate at which a projection ends.
	converged = 1e-13
	// mostSteps ends one that converges slowly, from far off a curved face.
	mostSteps = 12
)

// project finds the foot of a point on a face: inside it, or else on its nearest edge.
func project(s *structure.Structure, f *structure.Face, point vec.V) foot {
	x := relative(s.Positions(nil, f), point)
	best := descend(f, x, basis.Centre(f.Shape))
	if p := best.at; max(math.Abs(p.R), math.Abs(p.S)) <= 1 && (f.Shape.Corners() == 4 || min(p.R, p.S, 1-p.R-p.S) >= 0) {
		return best
	}
	corners := basis.Nodes(f.Shape)
	least := math.Inf(1)
	for _, edge := range f.Shape.Edges() {
		r, gap := curve(pick(x, edge)).nearest(vec.V{})
		if gap.Norm() < least {
			a := corners[edge[0]]
			b := corners[edge[1]]
			t := (1 + r) / 2
			best.at = basis.Point{R: a.R + t*(b.R-a.R), S: a.S + t*(b.S-a.S)}
			best.gap = gap
			least = gap.Norm()
		}
	}
	best.shape = basis.At(f.Shape, best.at.R, best.at.S).N
	return best
}

// descend finds the foot of the origin on a face with its nodes at x, or on its extension, by Gauss and Newton.
func descend(f *structure.Face, x []vec.V, p basis.Point) foot {
	for step := 0; ; step++ {
		v := basis.At(f.Shape, p.R, p.S)
		gap := vec.Combine(v.N, x).Scale(-1)
		dr, ds := components(gap, vec.Combine(v.R, x), vec.Combine(v.S, x))
		if !(math.Hypot(dr, ds) > converged) || step == mostSteps {
			return foot{f, p, v.N, gap}
		}
		p.R, p.S = min(max(p.R+dr, -2), 2), min(max(p.S+ds, -2), 2)
	}
}

// components returns the multiples of a and b whose sum is nearest to v.
func components(v, a, b vec.V) (ofA, ofB float64) {
	n := a.Cross(b)
	return v.Cross(b).Dot(n) / n.Dot(n), a.Cross(v).Dot(n) / n.Dot(n)
}

// footAt returns a node of a face as its own foot.
func footAt(s *structure.Structure, c structure.Corner) foot {
	f := &s.Faces[c.Face]
	shape := make([]float64, len(f.Sectors))
	shape[c.Index] = 1
	return foot{face: f, at: basis.Nodes(f.Shape)[c.Index], shape: shape}
}

// mean interpolates something that the sectors of the foot's face have.
func (f foot) mean(s *structure.Structure, of func(*structure.Sector) vec.V) (sum vec.V) {
	for i, sector := range f.face.Sectors {
		sum = sum.Plus(f.shape[i], of(&s.Sectors[sector]))
	}
	return sum
}

func (f foot) normal(s *structure.Structure) vec.V {
	return f.mean(s, (*structure.Sector).Normal).Unit()
}

func (f foot) director(s *structure.Structure) vec.V {
	return f.mean(s, func(sector *structure.Sector) vec.V { return sector.D }).Unit()
}

// cornerShares returns the shape functions that the face's corners have by themselves.
func (f foot) cornerShares() [4]float64 {
	r, s := f.at.R, f.at.S
	if f.face.Shape.Corners() == 3 {
		return [4]float64{1 - r - s, r, s}
	}
	return [4]float64{(1 - r) * (1 - s) / 4, (1 + r) * (1 - s) / 4, (1 + r) * (1 + s) / 4, (1 - r) * (1 + s) / 4}
}

// inset returns how far the foot is from the nearest edge of its face, as a part of the face's width.
func (f foot) inset() float64 {
	r, s := f.at.R, f.at.S
	if f.face.Shape.Corners() == 3 {
		return min(1-r-s, r, s)
	}
	return (1 - max(math.Abs(r), math.Abs(s))) / 2
}

// snap is the weight of other nodes below which a foot counts as lying on a node or on a line.
const snap = 0.01

// among reports whether the foot lies on the nodes that pass a test, or on the line between them.
func (f foot) among(test func(node int32) bool) bool {
	others := 0.0
	for i, n := range f.shape {
		if !test(f.face.Nodes[i]) {
			others += math.Abs(n)
		}
	}
	return others < snap
}

// curve is the positions of an edge's nodes, its ends first. Its parameter runs from −1 to 1.
type curve []vec.V

func lineShape(nodes int) mesh.Shape {
	return [...]mesh.Shape{2: mesh.Line2, mesh.Line3, mesh.Line4}[nodes]
}

func (c curve) at(r float64) (point, tangent vec.V) {
	v := basis.At(lineShape(len(c)), r, 0)
	return vec.Combine(v.N, c), vec.Combine(v.R, c)
}

func (c curve) chord() vec.V { return c[1].Sub(c[0]) }

// nearest returns the parameter of the curve's nearest point to x, and the vector from there to x.
func (c curve) nearest(x vec.V) (r float64, gap vec.V) {
	for step := 0; ; step++ {
		point, tangent := c.at(r)
		gap = x.Sub(point)
		next := min(max(r+tangent.Dot(gap)/tangent.Dot(tangent), -1), 1)
		if !(math.Abs(next-r) > converged) || step == mostSteps {
			return r, gap
		}
		r = next
	}
}

// size returns the largest distance between two corners of a face.
func size(s *structure.Structure, f *structure.Face) (size float64) {
	for i, a := range corners(f) {
		for _, b := range f.Nodes[:i] {
			size = max(size, s.X[a].Sub(s.X[b]).Norm())
		}
	}
	return size
}

// extent returns how far a face's corners reach along a unit vector.
func extent(s *structure.Structure, f *structure.Face, direction vec.V) float64 {
	var low, high float64
	for _, node := range corners(f) {
		along := s.X[node].Sub(s.X[f.Nodes[0]]).Dot(direction)
		low, high = min(low, along), max(high, along)
	}
	return high - low
}

// centre returns the mean of a face's corners.
func centre(s *structure.Structure, f *structure.Face) (mean vec.V) {
	for _, node := range corners(f) {
		mean = mean.Plus(1/float64(f.Shape.Corners()), s.X[node])
	}
	return mean
}

// area returns the vector area of the polygon of a face's corners.
func area(s *structure.Structure, f *structure.Face) vec.V {
	n := corners(f)
	return s.X[n[2]].Sub(s.X[n[0]]).Cross(s.X[n[len(n)-1]].Sub(s.X[n[1]])).Scale(0.5)
}

func corners(f *structure.Face) []int32 { return f.Nodes[:f.Shape.Corners()] }

func linear(f *structure.Face) bool { return len(f.Sectors) == f.Shape.Corners() }

// relative returns points as seen from an origin, which keeps their digits wherever the model lies.
func relative(x []vec.V, origin vec.V) []vec.V {
	x = slices.Clone(x)
	for i := range x {
		x[i] = x[i].Sub(origin)
	}
	return x
}

func pick[T any, I int | int32](all []T, indices []I) []T {
	picked := make([]T, len(indices))
	for i, index := range indices {
		picked[i] = all[index]
	}
	return picked
}
