package system

import (
	"github.com/lamina/lamina/fem/internal/element"
	"github.com/lamina/lamina/fem/internal/memory"
	"github.com/lamina/lamina/fem/internal/motion"
)

// State is all that changes as a structure is loaded. A copy of it is what an increment can go back to.
type State struct {
	Nodes       motion.State
	Multipliers []float64 // the force that each row of the constraints exerts

	Deformed bool // Nodes is a finite motion
	Stressed bool

	inner, stress, history []float64 // the elements' memories, one after another
}

// Copy sets the state to another of the same system, in the storage that it has.
func (x *State) Copy(from *State) {
	x.Nodes.Copy(&from.Nodes)
	x.Multipliers = append(x.Multipliers[:0], from.Multipliers...)
	x.copyElements(from)
}

// Guess is Copy for a state that is only to be iterated from: the materials keep the history that they have.
func (x *State) Guess(from *State) {
	guess := *from
	guess.history = x.history
	x.Copy(&guess)
}

func (x *State) copyElements(from *State) {
	x.Deformed = from.Deformed
	x.Stressed = from.Stressed
	x.inner = append(x.inner[:0], from.inner...)
	x.stress = append(x.stress[:0], from.stress...)
	x.history = append(x.history[:0], from.history...)
}

// HasHistory reports whether any material remembers the path by which the state was reached.
func (x *State) HasHistory() bool { return len(x.history) > 0 }

// member is a block in a system.
type member struct {
	block element.Block
	index int // among the system's members
	// starts has where each element's memory begins, and then where the last one's ends. It is nil before Start.
	starts []element.Sizes
}

// Start makes room for solving. The elements take over their memories from an earlier state, or else start unstressed,
// and then follow a finite motion if asked to.
func (s *System) Start(earlier *State, finite bool) {
	s.finite = finite
	total := s.layOut()
	x := &s.State
	switch {
	case earlier != nil:
		x.copyElements(earlier)
	case finite:
		x.Deformed = true
		x.Stressed = true
		x.inner = make([]float64, total.Inner)
		x.stress = make([]float64, total.Stress)
		x.history = make([]float64, total.History)
	}
	s.condensed = memory.Make[float64](total.Condensed)
	s.residual = s.NewVector()
	s.rate = s.NewVector()
	s.unbalance = s.NewVector()
	s.spoilt = s.NewVector()
}

// Stop gives back the memory that only solving needs. The state stays.
func (s *System) Stop() {
	s.workers = nil
	s.condensed = nil
	s.residual, s.rate, s.unbalance, s.spoilt, s.q = nil, nil, nil, nil, nil
	for _, p := range s.members {
		p.starts = nil
	}
}

// layOut places each element's memory, and returns the size of all.
func (s *System) layOut() (total element.Sizes) {
	for _, p := range s.stiff {
		p.starts = append(make([]element.Sizes, 0, p.block.Len()+1), total)
		for i := range p.block.Len() {
			freedoms := 0
			for _, node := range p.block.Nodes(i) {
				freedoms += s.State.Nodes.Size(node)
			}
			own := p.block.Sizes(i, freedoms)
			total.Inner += own.Inner
			total.Stress += own.Stress
			total.History += own.History
			total.Condensed += own.Condensed
			p.starts = append(p.starts, total)
		}
	}
	return total
}

// memory returns that of element i of a member.
func (s *System) memory(p *member, i int) (own element.Memory) {
	if p.starts == nil {
		return own
	}
	x, from, to := &s.State, &p.starts[i], &p.starts[i+1]
	own.Condensed = s.condensed[from.Condensed:to.Condensed]
	if x.Deformed {
		own.Inner = x.inner[from.Inner:to.Inner]
	}
	if x.Stressed {
		own.Stress = x.stress[from.Stress:to.Stress]
	}
	if x.HasHistory() {
		own.History = x.history[from.History:to.History]
	}
	return own
}

// Advance takes the elements, the multipliers and the nodes along a direction. It returns the largest move of an element, as a strain.
func (s *System) Advance(d element.Direction) (strain float64, err error) {
	advance := func(w *worker, e element.Stiff) { w.strain = max(w.strain, e.Advance()) }
	gather := func(w *worker) { strain = max(strain, w.strain) }
	if err := s.balance(d, atConstraints, advance, gather); err != nil {
		return 0, err
	}
	s.reduce(nil, s.State.Multipliers, s.unbalance)
	s.State.Nodes.Advance(d.Y)
	return strain, nil
}

// Commit has the materials remember the state, which is an equilibrium, and returns its gravest flaw. It takes a pass
// of its own, since an iteration may be dropped, and the last correction of an increment is never linearised.
func (s *System) Commit() (worst element.Flaw, err error) {
	err = s.each(s.stiff, func(w *worker) {
		e := w.stiff()
		e.Commit()
		w.flaw = graver(w.flaw, e.Flaw())
	}, func(w *worker) { worst = graver(worst, w.flaw) })
	return worst, err
}

// Prestress gives an unstressed state the stress along a direction, and leaves its shape as it is.
func (s *System) Prestress(d element.Direction) error {
	total := 0
	for _, p := range s.stiff {
		total = p.starts[p.block.Len()].Stress
	}
	stress := make([]float64, total)
	err := s.each(s.stiff, func(w *worker) {
		copy(stress[w.member.starts[w.i].Stress:], w.perturb(d).Stress())
	}, nil)
	s.State.stress = stress
	s.State.Stressed = true
	return err
}
