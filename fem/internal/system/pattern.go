package system

import (
	"cmp"
	"iter"

	"github.com/lamina/lamina/fem/internal/run"
	"github.com/lamina/lamina/fem/internal/sparse"
)

// Analyse orders the equations and plans their factor, and fails if that would not fit in memory. Linearise does so too.
func (s *System) Analyse() error { return s.prepareMatrix(func() error { return nil }) }

// prepareMatrix makes sure that K and the solver are ready for the system's pattern. It calls fill, with a zero K,
// while a new pattern is being ordered.
func (s *System) prepareMatrix(fill func() error) error {
	v := s.solver
	// Only loads, constraints and elements without stiffness can have a matrix on a bare node.
	border := s.Constraints.Border(s.loadsStiffen() || len(s.members) > len(s.stiff))
	pattern := s.changedPattern(border)
	if pattern != nil && (v.k == nil || !v.k.Equal(pattern)) {
		return s.order(pattern, fill)
	}
	v.k.Border = border
	v.k.Zero()
	if err := fill(); err != nil {
		return err
	}
	return s.affordSolution(0)
}

// changedPattern returns the system's pattern, or nil if neither the system nor its constraints are other than last time.
func (s *System) changedPattern(border sparse.Border) *sparse.Pattern {
	v, signature := s.solver, s.Constraints.Signature()
	if v.owner == s && v.signature == signature {
		return nil
	}
	defer s.run.Begin(run.Order).Stop()
	v.owner = s
	v.signature = signature
	pattern := sparse.NewPattern(s.Constraints.Sizes, s.cliques())
	pattern.Border = border
	pattern.Late = s.anchors()
	return pattern
}

// order has the solver analyse a pattern, while a new K of that pattern is filled.
func (s *System) order(pattern *sparse.Pattern, fill func() error) error {
	v := s.solver
	if err := v.affordMatrix(pattern); err != nil {
		return err
	}
	var cost sparse.Analysis
	ordered := make(chan error, 1)
	go func() {
		var err error
		if pattern.Equations() > 0 {
			watch := s.run.Time(run.Order)
			cost, err = v.sparse.Analyse(s.run.Context, pattern)
			watch.Stop()
		}
		ordered <- err
	}()
	v.k = sparse.NewMatrix(pattern)
	v.factored = 0
	filled := fill()
	if err := cmp.Or(filled, s.run.Blame(<-ordered)); err != nil {
		return err
	}
	v.Nonzeros = max(v.Nonzeros, cost.Nonzeros)
	return s.affordSolution(cost.Bytes)
}

// loadsStiffen reports whether loads and constraints have a stiffness in the step.
func (s *System) loadsStiffen() bool { return s.State.Stressed || s.Needs.Geometric }

// cliques yields the sets of blocks of equations that some piece couples.
func (s *System) cliques() iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		var blocks []int32
		for nodes := range s.coupledNodes() {
			blocks = s.Constraints.Blocks(blocks[:0], nodes)
			if !yield(blocks) {
				return
			}
		}
		for block, reached := range s.Constraints.Reaches() {
			for _, other := range reached {
				blocks = append(blocks[:0], block, other)
				if !yield(blocks) {
					return
				}
			}
		}
	}
}

// coupledNodes yields the nodes of each piece. A load on a dependent node needs none of its own: its stiffness needs
// a rotation, and those rows are curved.
func (s *System) coupledNodes() iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		for _, p := range s.members {
			for i := range p.block.Len() {
				if !yield(p.block.Nodes(i)) {
					return
				}
			}
		}
		if !s.loadsStiffen() {
			return
		}
		var nodes []int32
		for _, row := range s.Constraints.Parts() {
			nodes = append(row.Curved(nodes[:0]), row.Node)
			if !yield(nodes) {
				return
			}
		}
	}
}
