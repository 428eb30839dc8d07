// Package constraint enforces supports and multi-point constraints exactly, by eliminating a degree of freedom for each.
package constraint

import (
	"slices"
	"sync"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/memory"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/internal/vec"
)

// Row is one constraint: its Linear terms and the changes of its Products add up to Target.
// Dot products of vectors that move with the nodes are what keeps a constraint right under any rotation.
type Row struct {
	Linear   []Linear
	Products [][2]Vector

	Target, Rate float64 // Rate is that of Target as the loads change

	// The row eliminates a translation of Node, or a Rotation, unless earlier rows have taken those.
	Node     int32
	Rotation bool

	// Reach, if set, is the size of the face that a tie's row interpolates. Such a row is only as exact as the mesh, so it
	// counts as implied if others nearly imply it, as supports on both sides of the tie do. What is left of it would lock the face.
	Reach float64

	Source *Source
}

// Source is what a user knows some rows as.
type Source struct {
	Name   string // such as "the support of uz"
	Origin diag.Position
}

// Linear is the dot product of Along with a node's displacement, or with its Turn.
type Linear struct {
	Node     int32
	Rotation bool
	Along    vec.V
	// Tilting says that the node is one of the layout's Tilting ones, so that only the part of Along in the surface acts.
	Tilting bool
}

// Acting returns the force or moment that the term exerts for a unit multiplier.
func (l *Linear) Acting(s *motion.State) vec.V {
	if l.Tilting {
		return l.Along.Reject(s.Normal(l.Node))
	}
	return l.Along
}

// Vector is its Initial value plus the changes of its Terms.
type Vector struct {
	Initial vec.V
	Terms   []Term
}

// Term is Weight times a node's position, plus an Arm that turns with the node. At a Smooth node it lies along the director.
type Term struct {
	Node   int32
	Weight float64
	Arm    vec.V
}

// Turning is the vector that turns with a node.
func Turning(node int32, v vec.V) Vector { return Vector{v, []Term{{Node: node, Arm: v}}} }

// Plus returns v + s u.
func (v Vector) Plus(s float64, u Vector) Vector {
	terms := slices.Clone(v.Terms)
	for _, t := range u.Terms {
		terms = append(terms, Term{t.Node, s * t.Weight, t.Arm.Scale(s)})
	}
	return Vector{v.Initial.Plus(s, u.Initial), terms}
}

func (v *Vector) change(s *motion.State) (sum vec.V) {
	for _, t := range v.Terms {
		sum = sum.Plus(t.Weight, s.U[t.Node]).Add(s.R[t.Node].Change(t.Arm))
	}
	return sum
}

// Value returns what the row demands to be Target.
func (r *Row) Value(s *motion.State) (sum float64) {
	for _, l := range r.Linear {
		if l.Rotation {
			sum += l.Along.Dot(s.Turn[l.Node])
		} else {
			sum += l.Along.Dot(s.U[l.Node])
		}
	}
	for i := range r.Products {
		a, b := &r.Products[i][0], &r.Products[i][1]
		da, db := a.change(s), b.change(s)
		sum += da.Dot(b.Initial.Add(db)) + a.Initial.Dot(db)
	}
	return sum
}

// Forces calls add with the force and moment that a unit multiplier exerts on each node: the row's gradient.
func (r *Row) Forces(s *motion.State, add func(node int32, force, moment vec.V)) {
	for _, l := range r.Linear {
		if l.Rotation {
			add(l.Node, vec.V{}, l.Acting(s))
		} else {
			add(l.Node, l.Along, vec.V{})
		}
	}
	for i := range r.Products {
		for side := range 2 {
			other := &r.Products[i][1-side]
			g := other.Initial.Add(other.change(s))
			for _, t := range r.Products[i][side].Terms {
				add(t.Node, g.Scale(t.Weight), s.R[t.Node].Apply(t.Arm).Cross(g))
			}
		}
	}
}

// Curved appends the nodes on which the row's gradient depends, once each and in order. With none, it has no Stiffness.
func (r *Row) Curved(nodes []int32) []int32 {
	for _, l := range r.Linear {
		if l.Rotation {
			nodes = append(nodes, l.Node)
		}
	}
	for _, p := range r.Products {
		for _, v := range p {
			for _, t := range v.Terms {
				nodes = append(nodes, t.Node)
			}
		}
	}
	slices.Sort(nodes)
	return slices.Compact(nodes)
}

// Stiffness makes p the row's share of the tangent, −μ times its second derivative, where the multiplier μ is
// the force that it exerts. It reports whether there is any. The piece is dense, so take it of each of a row's Parts.
func (r *Row) Stiffness(s *motion.State, multiplier float64, p *motion.Piece) bool {
	if p.Nodes = r.Curved(p.Nodes[:0]); multiplier == 0 || len(p.Nodes) == 0 {
		return false
	}
	p.Reset(s.Layout, p.Nodes...)
	offset := func(node int32) (at int) {
		for _, n := range p.Nodes {
			if n == node {
				break
			}
			at += s.Size(n)
		}
		return at
	}
	for _, l := range r.Linear {
		if !l.Rotation {
			continue
		}
		at := offset(l.Node) + 3
		k := p.K.Slice(at, p.K.Rows, at, p.K.Rows)
		s.AddMomentStiffness(k, l.Node, l.Acting(s).Scale(multiplier))
		if l.Tilting {
			s.AddTiltStiffness(k, l.Node, l.Along.Scale(multiplier))
		}
		p.Skew = true
	}
	sides := spareSides.Get().(*[2][]moving)
	defer spareSides.Put(sides)
	for i := range r.Products {
		for side := range sides {
			terms := r.Products[i][side].Terms
			sides[side] = memory.Resize(sides[side], len(terms))
			for k, t := range terms {
				sides[side][k].set(s, t, offset(t.Node))
			}
		}
		for side := range sides {
			other := &r.Products[i][1-side]
			g := other.Initial.Add(other.change(s))
			for k, t := range r.Products[i][side].Terms {
				m := &sides[side][k]
				t.addCurl(p.K.Slice(m.at, p.K.Rows, m.at, p.K.Rows), s, multiplier, g)
				m.addProducts(p.K, multiplier, sides[1-side])
			}
		}
	}
	return true
}

// moving is a term's derivatives with respect to the degrees of freedom of its node, which start at one row of a piece.
// Only those from first to end are set; the others are zero.
type moving struct {
	rates          [6]vec.V
	at, first, end int
}

// spareSides holds the work space of Stiffness between calls.
var spareSides = sync.Pool{New: func() any { return new([2][]moving) }}

func (m *moving) set(s *motion.State, t Term, at int) {
	m.at = at
	m.first = 0
	m.end = min(s.Size(t.Node), 3)
	m.rates[0].X, m.rates[1].Y, m.rates[2].Z = t.Weight, t.Weight, t.Weight
	if t.Weight == 0 {
		m.first = m.end
	}
	if t.Arm == (vec.V{}) {
		return
	}
	axes, n := s.Axes(t.Node)
	arm := s.R[t.Node].Apply(t.Arm)
	for a := range n {
		m.rates[3+a] = axes[a].Cross(arm)
	}
	m.end += n
}

// addProducts takes μ times the dot products of a term's derivatives with those of others from k.
func (m *moving) addProducts(k dense.Matrix, multiplier float64, others []moving) {
	for a := m.first; a < m.end; a++ {
		row := k.Row(m.at + a)
		rate := m.rates[a]
		for i := range others {
			other := &others[i]
			for b := other.first; b < other.end; b++ {
				row[other.at+b] -= multiplier * rate.Dot(other.rates[b])
			}
		}
	}
}

// addCurl takes μ g · (the second derivative of the term) from k, whose rows and columns start at the term's node.
func (t Term) addCurl(k dense.Matrix, s *motion.State, multiplier float64, g vec.V) {
	if t.Arm == (vec.V{}) {
		return
	}
	axes, n := s.Axes(t.Node)
	arm := s.R[t.Node].Apply(t.Arm)
	for a := range n {
		row := k.Row(3 + a)[3:]
		for b := range n {
			row[b] -= multiplier * g.Dot(vec.Curl(axes[a], axes[b], arm))
		}
	}
}
