// Package motion numbers the degrees of freedom of a model's nodes, and holds their finite motion.
package motion

import (
	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/internal/vec"
)

// How many degrees of freedom a node may have, other than none.
const (
	Scalar = 1 // a thickness unknown, which poses as the X displacement of a node of its own
	Smooth = 5 // three translations, and two rotations normal to the director
	Rigid  = 6 // three translations, and rotations about the global axes
)

// Layout numbers the degrees of freedom, node after node.
type Layout struct {
	First     []int32 // node n has those from First[n] to First[n+1]
	Directors []vec.V // undeformed, of the Smooth nodes
	// Tilting has the undeformed normal at the nodes with three rotations whose Turn leaves out the spin about it, as with two it would.
	Tilting map[int32]vec.V
}

// Size returns how many degrees of freedom a node has.
func (l *Layout) Size(node int32) int { return int(l.First[node+1] - l.First[node]) }

// Total returns the number of degrees of freedom.
func (l *Layout) Total() int { return int(l.First[len(l.First)-1]) }

// Of returns the part of a vector over all degrees of freedom that belongs to a node.
func (l *Layout) Of(all []float64, node int32) []float64 { return all[l.First[node]:l.First[node+1]] }

// State is the motion of the nodes since they were undeformed.
type State struct {
	*Layout
	U    []vec.V
	R    []vec.Rotation
	Turn []vec.V // what supports and equations prescribe: the sum of the increments of rotation
}

// New returns the undeformed state of so many nodes, without a layout.
func New(nodes int) State {
	return State{U: make([]vec.V, nodes), R: make([]vec.Rotation, nodes), Turn: make([]vec.V, nodes)}
}

// Copy sets the motion to that of another state.
func (s *State) Copy(from *State) {
	s.U = append(s.U[:0], from.U...)
	s.R = append(s.R[:0], from.R...)
	s.Turn = append(s.Turn[:0], from.Turn...)
}

// Axes returns the axes of a node's rotations, and their number.
func (s *State) Axes(node int32) ([3]vec.V, int) {
	switch s.Size(node) {
	case Rigid:
		return vec.Axes(), 3
	case Smooth:
		a, b := s.Directors[node].Triad()
		if r := s.R[node]; r != (vec.Rotation{}) {
			a, b = r.Apply(a), r.Apply(b)
		}
		return [3]vec.V{a, b}, 2
	}
	return [3]vec.V{}, 0
}

// Vectors returns a node's translation and rotation, or its force and moment, from a vector over all degrees of freedom.
func (s *State) Vectors(all []float64, node int32) (u, theta vec.V) {
	switch y := s.Of(all, node); len(y) {
	case 0:
		return u, theta
	case Scalar:
		return vec.V{X: y[0]}, theta
	default:
		axes, _ := s.Axes(node)
		return vec.Of([3]float64(y)), vec.Combine(y[3:], axes[:])
	}
}

// AddVectors is the transpose of Vectors: it adds a force and a moment to the degrees of freedom of one node.
func (s *State) AddVectors(own []float64, node int32, force, moment vec.V) {
	for i, f := range force.Array() {
		if i < s.Size(node) {
			own[i] += f
		}
	}
	if moment != (vec.V{}) {
		axes, n := s.Axes(node)
		for k, a := range axes[:n] {
			own[3+k] += moment.Dot(a)
		}
	}
}

// Carried returns the part of a moment that a node's rotations can take.
func (s *State) Carried(node int32, moment vec.V) vec.V {
	if s.Size(node) == Smooth {
		return moment.Reject(s.R[node].Apply(s.Directors[node]))
	}
	return moment
}

// Normal returns the present normal at a Tilting node.
func (s *State) Normal(node int32) vec.V { return s.R[node].Apply(s.Tilting[node]) }

// Advance moves the nodes by an increment of all degrees of freedom (theory.md, "Rotations").
func (s *State) Advance(y []float64) {
	for node := range s.Tilting {
		_, theta := s.Vectors(y, node)
		normal := s.Normal(node)
		s.Turn[node] = s.Turn[node].Plus(-theta.Dot(normal), normal)
	}
	for node := range int32(len(s.U)) {
		u, theta := s.Vectors(y, node)
		s.U[node] = s.U[node].Add(u)
		s.R[node] = s.R[node].Then(vec.Exp(theta))
		s.Turn[node] = s.Turn[node].Add(theta)
	}
}

// AddMomentStiffness adds to k, whose rows and columns start at a node's rotations, the tangent of a moment that keeps
// its direction in space. It is skew: such a moment has no potential.
func (s *State) AddMomentStiffness(k dense.Matrix, node int32, moment vec.V) {
	axes, n := s.Axes(node)
	share := 1.0 // two axes turn with the director; global ones only seem to, by half, as increments compose
	if n == 3 {
		share = 0.5
	}
	for i := range n {
		for j := range n {
			k.Row(i)[j] -= share * moment.Dot(axes[j].Cross(axes[i]))
		}
	}
}

// AddTiltStiffness adds what a Tilting node's tangent gains because it takes only m − (m·n) n of a moment m.
func (s *State) AddTiltStiffness(k dense.Matrix, node int32, moment vec.V) {
	n := s.Normal(node)
	for j := range 3 {
		change := vec.Axis(j).Cross(n)
		for i, loss := range n.Scale(moment.Dot(change)).Plus(moment.Dot(n), change).Array() {
			k.Row(i)[j] += loss
		}
	}
}

// Piece is a matrix over all the degrees of freedom of some nodes. It may have two more columns, a residual and its rate.
type Piece struct {
	Nodes []int32
	K     dense.Matrix
	Skew  bool // it may not be symmetric
}

// Reset makes the piece a zero matrix over the nodes, with the two columns.
func (p *Piece) Reset(l *Layout, nodes ...int32) {
	n := 0
	for _, node := range nodes {
		n += l.Size(node)
	}
	p.Nodes = append(p.Nodes[:0], nodes...)
	p.Skew = false
	p.K.Reshape(n, n+2).Zero()
}
