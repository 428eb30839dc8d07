package tie

import (
	"math"

	"github.com/lamina/lamina/fem/internal/structure"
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
	// farOff is the parent coordinate beyond which a point is well outside its face or edge, and is not followed further.
	farOff = 2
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
		p.R, p.S = min(max(p.R+dr, -farOff), farOff), min(max(p.S+ds, -farOff), farOff)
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
