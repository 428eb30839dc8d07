// Package constraint enforces supports and multi-point constraints exactly, by eliminating a degree of freedom for each.
package constraint

import (
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/internal/vec"
)

// Row is one constraint: its Linear terms and the changes of its Products add up to Target.
// Dot products of vectors that move with the nodes are what keeps a constraint right under any rotation (theory.md, "Constraints").
type Row struct {
	Linear   []Linear
	Products [][2]Vector

	Target, Rate float64 // Rate is dTarget/dλ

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
		for factor := range 2 {
			other := &r.Products[i][1-factor]
			g := other.Initial.Add(other.change(s))
			for _, t := range r.Products[i][factor].Terms {
				add(t.Node, g.Scale(t.Weight), s.R[t.Node].Apply(t.Arm).Cross(g))
			}
		}
	}
}
