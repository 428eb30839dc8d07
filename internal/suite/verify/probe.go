package verify

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// solution is a solved model.
type solution struct {
	build.Problem
	summary *fem.Summary
	failed  bool
	frames  []*model.Frame
	frame   *model.Frame // the one that probes read: the last, unless they pick another
}

// probe reads a number from a solution. What is not there reads as NaN, which is a miss.
type probe struct {
	read func(*solution) float64
	says func(*legend) string // how to read the same from the results of lamina solve
}

// described is a probe whose text has a # for the node at each point.
func described(text string, read func(*solution) float64, points ...vec.V) probe {
	return probe{read, func(l *legend) string {
		filled := text
		for _, node := range l.At(points...) {
			filled = strings.Replace(filled, "#", l.node(node), 1)
		}
		return filled
	}}
}

// then is a probe that reads as p does, but in the way that the remark adds.
func (p probe) then(remark string, read func(*solution) float64) probe {
	return probe{read, func(l *legend) string { return p.says(l) + remark }}
}

// row returns a field's values at one of the frame's points.
func (s *solution) row(name string, point int) []float64 {
	f := s.frame.Mesh.Field(name, mesh.OnNodes)
	if f == nil || point < 0 {
		return slices.Repeat([]float64{math.NaN()}, 6)
	}
	return f.Row(point)
}

// at returns a field's values at a node, in the first of its sectors.
func (s *solution) at(name string, node int) []float64 {
	return s.row(name, slices.Index(s.frame.Nodes, node))
}

func (s *solution) vector(name string, node int) vec.V { return vec.Of([3]float64(s.at(name, node))) }

// field reads one component at a point.
func field(name string, point vec.V, component int) probe {
	return probe{
		read: func(s *solution) float64 { return s.at(name, s.At(point)[0])[component] },
		says: func(l *legend) string { return l.component(name, l.At(point)[0], component) },
	}
}

// displacement reads the displacement of a point along a unit vector.
func displacement(point, direction vec.V) probe {
	return probe{
		read: func(s *solution) float64 { return s.vector("displacement", s.At(point)[0]).Dot(direction) },
		says: func(l *legend) string { return l.motion(map[int]vec.V{l.At(point)[0]: direction}) },
	}
}

var up, down = vec.V{Z: 1}, vec.V{Z: -1}

func least(name string) probe { return extreme("the least ", name, math.Min) }

func greatest(name string) probe { return extreme("the greatest ", name, math.Max) }

// extreme reads the value that pick prefers among all of a scalar field.
func extreme(which, name string, pick func(a, b float64) float64) probe {
	return described(which+name+" at any node", func(s *solution) float64 {
		value := s.row(name, 0)[0]
		for point := range s.frame.Nodes {
			value = pick(value, s.row(name, point)[0])
		}
		return value
	})
}

// worst reads the largest size of an error over the model's nodes.
func worst(formula string, err func(s *solution, node int) float64) probe {
	return described("the largest size, at any node, of "+formula, func(s *solution) (largest float64) {
		for _, node := range s.frame.Nodes {
			largest = max(largest, math.Abs(err(s, node)))
		}
		return largest
	})
}

// in reads a given frame.
func (p probe) in(s *solution, frame *model.Frame) float64 {
	view := *s
	view.frame = frame
	return p.read(&view)
}

// when reads the last frame with a given load factor.
func (p probe) when(loadFactor float64) probe {
	const roundOff = 1e-9 // of a sum of equal increments
	return p.then(" at the load factor "+short(loadFactor), func(s *solution) float64 {
		for _, frame := range slices.Backward(s.frames) {
			if math.Abs(frame.LoadFactor-loadFactor) < roundOff {
				return p.in(s, frame)
			}
		}
		return math.NaN()
	})
}

// path reads every frame.
func (p probe) path(s *solution) (values []float64) {
	for _, frame := range s.frames {
		values = append(values, p.in(s, frame))
	}
	return values
}

// where reads the state at which another probe first reaches a value, by a cubic through the four frames around it.
func (p probe) where(control probe, value float64) probe {
	says := func(l *legend) string {
		return fmt.Sprintf("%s where %s first reaches %s, by a cubic through the four nearest increments", p.says(l), control.says(l), precise(value))
	}
	return probe{says: says, read: func(s *solution) float64 {
		x, y := control.path(s), p.path(s)
		past := slices.IndexFunc(x, func(now float64) bool { return (now-value)*(x[0]-value) <= 0 })
		if past < 0 || len(x) < 4 {
			return math.NaN()
		}
		first := max(0, min(past-2, len(x)-4))
		return lagrange(x[first:first+4], y[first:first+4], value)
	}}
}

// lagrange evaluates the polynomial through the points (x, y).
func lagrange(x, y []float64, at float64) (sum float64) {
	for i, term := range y {
		for j := range x {
			if j != i {
				term *= (at - x[j]) / (x[i] - x[j])
			}
		}
		sum += term
	}
	return sum
}

var loadFactor = described("the load factor", func(s *solution) float64 { return s.frame.LoadFactor })

// plateCurvature returns κxx and κyy of a plate in the plane z = 0, at one point of a face, from its nodes' rotations.
// dr and ds weigh the face's nodes to give derivatives along two parent directions there.
func (s *solution) plateCurvature(cell mesh.Cell, dr, ds []float64) (kxx, kyy float64) {
	var points, rotations []vec.V
	for _, node := range cell.Nodes {
		points = append(points, s.Point(node))
		rotations = append(rotations, s.vector("rotation", node))
	}
	xr, xs := vec.Combine(dr, points), vec.Combine(ds, points)
	θr, θs := vec.Combine(dr, rotations), vec.Combine(ds, rotations)
	jacobian := xr.Cross(xs).Z
	return (θr.Y*xs.Y - θs.Y*xr.Y) / jacobian, (θr.X*xs.X - θs.X*xr.X) / jacobian
}

// principal returns the greater and the lesser eigenvalue of a plane tensor.
func principal(xx, yy, xy float64) (greater, lesser float64) {
	radius := math.Hypot((xx-yy)/2, xy)
	return (xx+yy)/2 + radius, (xx+yy)/2 - radius
}

// first reads the first frame.
func (p probe) first() probe {
	return p.then(" in the first step", func(s *solution) float64 { return p.in(s, s.frames[0]) })
}

// mode reads the frame of a mode, counted from 1.
func (p probe) mode(number int) probe {
	return p.then(fmt.Sprint(" of mode ", number), func(s *solution) float64 {
		if i := slices.IndexFunc(s.frames, func(f *model.Frame) bool { return f.Mode == number }); i >= 0 {
			return p.in(s, s.frames[i])
		}
		return math.NaN()
	})
}

func frequency(mode int) probe {
	return described("the frequency", func(s *solution) float64 { return s.frame.Frequency }).mode(mode)
}

func bucklingFactor(mode int) probe {
	return described("the buckling factor", func(s *solution) float64 { return s.frame.BucklingFactor }).mode(mode)
}

// turns lists the frames at which the load factor stops rising or falling.
func (s *solution) turns() (turns []int) {
	f := loadFactor.path(s)
	for i := 1; i < len(f)-1; i++ {
		if (f[i]-f[i-1])*(f[i+1]-f[i]) < 0 {
			turns = append(turns, i)
		}
	}
	return turns
}

// branch reads only the part of the path that follows so many limit points, up to the next.
func (p probe) branch(number int) probe {
	return p.then(fmt.Sprintf(", on branch %d of the path, which its limit points divide", number+1), func(s *solution) float64 {
		ends := slices.Concat([]int{0}, s.turns(), []int{len(s.frames) - 1})
		if number+1 >= len(ends) {
			return math.NaN()
		}
		part := *s
		part.frames = s.frames[ends[number] : ends[number+1]+1]
		return p.read(&part)
	})
}

// limitLoad reads the load factor at a limit point, counted from 0: the vertex of the parabola through three frames, over the arc.
func limitLoad(number int) probe {
	remark := fmt.Sprintf(" at limit point %d, by a parabola over the arc length through the three nearest increments", number+1)
	return loadFactor.then(remark, func(s *solution) float64 {
		turns := s.turns()
		if number >= len(turns) {
			return math.NaN()
		}
		var x, y []float64
		for _, frame := range s.frames[turns[number]-1:][:3] {
			x = append(x, frame.StepTime)
			y = append(y, frame.LoadFactor)
		}
		before := (y[1] - y[0]) / (x[1] - x[0])
		after := (y[2] - y[1]) / (x[2] - x[1])
		return lagrange(x, y, (x[0]+x[1])/2+(x[2]-x[0])/2*before/(before-after))
	})
}
