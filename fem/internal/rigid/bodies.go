// Package rigid finds the rigid motions that a structure's constraints leave free, from its geometry alone.
//
// A body is the elements that share nodes, or a bare node. Each has six unknowns, and each constraint
// is a row over those. The free motions are the null space of these rows (theory.md, "Free rigid motions").
package rigid

import (
	"math"
	"strconv"
	"strings"

	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/internal/vec"
)

// Bodies divides the nodes of a structure.
type Bodies struct {
	s     *structure.Structure
	of    []int32   // the body of each node, or −1
	nodes [][]int32 // of each body
	parts int       // how many bodies have elements; they come first

	rounding float64 // how far the digits of the coordinates may have moved a node, over the model's size
}

// NewBodies finds the bodies of a structure.
func NewBodies(s *structure.Structure) *Bodies {
	b := &Bodies{s: s, of: make([]int32, len(s.X))}
	for node := range b.of {
		b.of[node] = -1
	}
	for node, kind := range s.Kinds {
		if kind != structure.Unused && kind != structure.Thickness && !s.Bare[node] && b.of[node] < 0 {
			b.flood(int32(node))
		}
	}
	b.parts = len(b.nodes)
	b.rounding = rounding(s.Mesh.Points) / s.Length
	for node, bare := range s.Bare {
		if bare {
			b.of[node] = int32(len(b.nodes))
			b.nodes = append(b.nodes, []int32{int32(node)})
		}
	}
	return b
}

// flood makes a body of all that elements join to a node. Thickness unknowns belong to it, but do not move with it.
func (b *Bodies) flood(seed int32) {
	body := int32(len(b.nodes))
	nodes := []int32{seed}
	b.of[seed] = body
	for i := 0; i < len(nodes); i++ {
		for _, corner := range b.s.CornersAt(nodes[i]) {
			f := &b.s.Faces[corner.Face]
			for k, node := range f.Nodes {
				if b.of[node] < 0 && k < len(f.Sectors) {
					nodes = append(nodes, node)
				}
				b.of[node] = body
			}
		}
		for _, node := range b.s.AttachedTo(nodes[i]) {
			if b.of[node] < 0 {
				nodes = append(nodes, node)
				b.of[node] = body
			}
		}
	}
	b.nodes = append(b.nodes, nodes)
}

// rounding returns the unit of the last digit of the largest coordinate, if a sample of the points has only six to eight digits.
func rounding(points [][3]float64) float64 {
	const sample, fewest, most = 200, 6, 8
	digits, largest := fewest, 0.0
	for i := 0; i < len(points); i += 1 + len(points)/sample {
		for _, x := range points[i] {
			mantissa, _, _ := strings.Cut(strconv.FormatFloat(math.Abs(x), 'e', -1, 64), "e")
			digits = max(digits, len(mantissa)-len("."))
			largest = max(largest, math.Abs(x))
		}
		if digits > most {
			return 0
		}
	}
	return math.Pow(10, math.Floor(math.Log10(largest))+1-float64(digits))
}

// slack returns how far, in the mean, a unit motion of a body may break the rows and still be free.
func (b *Bodies) slack(body int32) float64 {
	if int(body) >= b.parts {
		return leastSlack
	}
	return min(max(leastSlack, b.rounding), mostSlack)
}

// AnyBare reports whether any body is a node without faces.
func (b *Bodies) AnyBare() bool { return len(b.nodes) > b.parts }

// ShareWithBare gives each node without faces the size of the largest loads on any body, since it may pass them on.
func (b *Bodies) ShareWithBare(loads []vec.Resultant) {
	largest := 0.0
	for _, load := range loads {
		largest = max(largest, load.Size)
	}
	for body := b.parts; body < len(loads); body++ {
		loads[body].Size = largest
	}
}

// Len returns the number of bodies.
func (b *Bodies) Len() int { return len(b.nodes) }

// Of returns the body of a node that is in use.
func (b *Bodies) Of(node int32) int32 { return b.of[node] }

// place is where a body is. A turn counts by the distance that it moves a point at the radius.
type place struct {
	centre vec.V
	radius float64
}

func (b *Bodies) position(node int32, state *motion.State) vec.V {
	return b.s.X[node].Add(state.U[node])
}

func (b *Bodies) places(state *motion.State) []place {
	places := make([]place, len(b.nodes))
	for body, nodes := range b.nodes {
		p := &places[body]
		for _, node := range nodes {
			p.centre = p.centre.Plus(1/float64(len(nodes)), b.position(node, state))
		}
		for _, node := range nodes {
			p.radius = max(p.radius, b.position(node, state).Sub(p.centre).Norm())
		}
		if body >= b.parts {
			p.radius = b.s.Length
		}
	}
	return places
}

// twist is a body's motion: the velocity of its centre, then its angular velocity times its radius.
// It is also a force, and a moment about the centre over the radius, so that the dot product of the two is work.
type twist [6]float64

func newTwist(linear, angular vec.V) twist {
	return twist{linear.X, linear.Y, linear.Z, angular.X, angular.Y, angular.Z}
}

func (t twist) linear() vec.V  { return vec.Of([3]float64(t[:3])) }
func (t twist) angular() vec.V { return vec.Of([3]float64(t[3:])) }

func (t twist) dot(u twist) float64 { return t.linear().Dot(u.linear()) + t.angular().Dot(u.angular()) }

// plus returns t + s u.
func (t twist) plus(s float64, u twist) twist {
	return newTwist(t.linear().Plus(s, u.linear()), t.angular().Plus(s, u.angular()))
}

// wrench returns a force at a point, and a moment, as they work on a body's twist.
func (p place) wrench(force, at, moment vec.V) twist {
	return newTwist(force, moment.Add(at.Sub(p.centre).Cross(force)).Scale(1/p.radius))
}

// velocity returns that of a point of the body under a twist.
func (p place) velocity(t twist, at vec.V) vec.V {
	return t.linear().Plus(1/p.radius, t.angular().Cross(at.Sub(p.centre)))
}
