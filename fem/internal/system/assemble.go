package system

import (
	"iter"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/element"
	"github.com/lamina/lamina/fem/internal/loading"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/run"
	"github.com/lamina/lamina/fem/internal/sparse"
)

// operator is a matrix by its pieces: those of some elements, and those of the nodal loads and the constraints.
type operator struct {
	members []*member
	element func(w *worker) (k dense.Matrix, symmetric bool)
	others  iter.Seq[*motion.Piece] // may be nil
}

// Linearise assembles [K r r′] in the present state, and returns the gravest flaw of that state (theory.md, "The linearisation").
func (s *System) Linearise() (worst element.Flaw, err error) {
	tangent := func(w *worker) (dense.Matrix, bool) {
		e := w.stiff()
		k, symmetric := e.Tangent()
		w.flaw = graver(w.flaw, e.Flaw())
		return k, symmetric
	}
	err = s.prepareMatrix(func() (err error) {
		clear(s.residual)
		clear(s.rate)
		s.solver.skew.reset()
		worst, err = s.assemble(s.solver.k, operator{s.stiff, tangent, s.othersInTangent()})
		s.solver.skew.gather()
		return err
	})
	if err != nil {
		return worst, err
	}
	return worst, s.solver.export()
}

func graver(a, b element.Flaw) element.Flaw {
	if b.Gravity > a.Gravity {
		return b
	}
	return a
}

// ResidualRate returns r′ as Linearise has left it.
func (s *System) ResidualRate() []float64 { return s.rate }

// Mass assembles M, after Linearise and in K's pattern.
func (s *System) Mass() (*sparse.Matrix, error) {
	m := sparse.NewMatrix(s.solver.k.Pattern)
	_, err := s.assemble(m, operator{members: s.members, element: func(w *worker) (dense.Matrix, bool) { return w.work().Mass(), true }})
	return m, err
}

// Response is what the rate of the loads does to a linearised structure.
type Response struct {
	Direction   element.Direction
	Multipliers []float64
}

// Geometric assembles the symmetric part of G, the change of K along a response, after Linearise and in K's pattern.
func (s *System) Geometric(r Response) (*sparse.Matrix, error) {
	g := sparse.NewMatrix(s.solver.k.Pattern)
	geometric := func(w *worker) (dense.Matrix, bool) { return w.perturb(r.Direction).Geometric() }
	_, err := s.assemble(g, operator{s.stiff, geometric, s.others(loading.Blend{Rate: 1}, r.Multipliers)})
	return g, err
}

// assemble sums the pieces of an operator into a matrix, and their columns into r and r′. Only K keeps its skew part.
func (s *System) assemble(m *sparse.Matrix, a operator) (worst element.Flaw, err error) {
	defer s.run.Begin(run.Assemble).Stop()
	commit := func(w *worker) {
		s.commitMatrices(w, m)
		w.commitVectors(s.residual, s.rate)
		worst = graver(worst, w.flaw)
	}
	err = s.each(a.members, func(w *worker) {
		k, symmetric := a.element(w)
		w.addPiece(&motion.Piece{Nodes: w.own(), K: k, Skew: !symmetric})
	}, commit)
	s.eachOther(a.others, func(w *worker, p *motion.Piece) {
		if onlyColumns(p) {
			w.addColumns(p)
		} else {
			w.addPiece(p)
		}
	}, commit)
	return worst, err
}

func (s *System) commitMatrices(w *worker, m *sparse.Matrix) {
	for _, e := range w.matrices {
		blocks, values := w.nodes[e.from:e.to], w.values[e.at:]
		n := 0
		for _, block := range blocks {
			n += int(s.Constraints.Sizes[block])
		}
		if e.target == toSymmetric {
			m.Add(blocks, values, n)
		} else if m == s.solver.k {
			s.solver.skew.add(s.Constraints, m.Pattern, blocks, values, n)
		}
	}
}

// onlyColumns reports whether the square part of a piece is zero. The pattern then need not have room for it.
func onlyColumns(p *motion.Piece) bool {
	for i := range p.K.Rows {
		for _, value := range p.K.Row(i)[:p.K.Rows] {
			if value != 0 {
				return false
			}
		}
	}
	return true
}

// eachOther is each for the pieces that are no elements. They are few, and are taken one by one.
func (s *System) eachOther(pieces iter.Seq[*motion.Piece], compute func(w *worker, p *motion.Piece), commit func(w *worker)) {
	if pieces == nil {
		return
	}
	w := s.workers[0]
	for p := range pieces {
		w.reset()
		compute(w, p)
		commit(w)
	}
}

// others yields the pieces of the nodal loads and the constraints. Their stiffness is that of a blend of the loads,
// and of some multipliers, which may be nil.
func (s *System) others(blend loading.Blend, multipliers []float64) iter.Seq[*motion.Piece] {
	return func(yield func(*motion.Piece) bool) {
		nodes := &s.State.Nodes
		for p := range s.Loads.Pieces(nodes, blend, &s.piece) {
			if !yield(p) {
				return
			}
		}
		if multipliers == nil {
			return
		}
		for i, row := range s.Constraints.Parts() {
			if multipliers[i] != 0 && row.Stiffness(nodes, multipliers[i], &s.piece) && !yield(&s.piece) {
				return
			}
		}
	}
}

// othersInTangent yields their share of the tangent. Without stress they have only columns.
func (s *System) othersInTangent() iter.Seq[*motion.Piece] {
	if !s.State.Stressed {
		return s.others(loading.Blend{}, nil)
	}
	return s.others(loading.Blend{Value: 1}, s.State.Multipliers)
}
