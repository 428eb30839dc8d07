package constraint

import (
	"slices"
	"sync"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/memory"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/internal/vec"
)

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
	p.Nodes = r.Curved(p.Nodes[:0])
	if multiplier == 0 || len(p.Nodes) == 0 {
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
	factors := spareFactors.Get().(*[2][]moving)
	defer spareFactors.Put(factors)
	for i := range r.Products {
		for factor := range factors {
			terms := r.Products[i][factor].Terms
			factors[factor] = memory.Resize(factors[factor], len(terms))
			for k, t := range terms {
				factors[factor][k].set(s, t, offset(t.Node))
			}
		}
		for factor := range factors {
			other := &r.Products[i][1-factor]
			g := other.Initial.Add(other.change(s))
			for k, t := range r.Products[i][factor].Terms {
				m := &factors[factor][k]
				t.addCurl(p.K.Slice(m.at, p.K.Rows, m.at, p.K.Rows), s, multiplier, g)
				m.addProducts(p.K, multiplier, factors[1-factor])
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

// spareFactors holds the work space of Stiffness between calls: the terms of a product's two factors.
var spareFactors = sync.Pool{New: func() any { return new([2][]moving) }}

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
