package system

import (
	"iter"

	"github.com/lamina/lamina/fem/internal/element"
	"github.com/lamina/lamina/fem/internal/loading"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/internal/vec"
)

// reach says at which nodes a vector of forces must be right.
type reach bool

const (
	everywhere    reach = true
	atConstraints reach = false // which is all that the multipliers need
)

// balance sets unbalance to [K r r′] along a direction. It goes by way of the strains, so it keeps the digits that K's
// entries lose in a thin shell. visit and commit, if not nil, are called on every element and on every batch.
func (s *System) balance(d element.Direction, where reach, visit func(w *worker, e element.Stiff), commit func(w *worker)) error {
	clear(s.unbalance)
	all := where == everywhere || s.Constraints.Spread()
	add := func(w *worker) { w.commitVectors(s.unbalance) }
	err := s.each(s.stiff, func(w *worker) {
		wanted := all || !s.Constraints.Free(w.own())
		if !wanted && visit == nil {
			return
		}
		e := w.perturb(d)
		if wanted {
			w.addVector(w.own(), 0, e.Force())
		}
		if visit != nil {
			visit(w, e)
		}
	}, func(w *worker) {
		add(w)
		if commit != nil {
			commit(w)
		}
	})
	s.eachOther(s.othersInTangent(), func(w *worker, p *motion.Piece) { w.addProduct(p.Nodes, 0, p.K, w.gather(p.Nodes, d)) }, add)
	return err
}

// Unbalance sets q to what the equations lack along a direction.
func (s *System) Unbalance(q []float64, d element.Direction) error {
	err := s.balance(d, everywhere, nil, nil)
	s.reduce(q, nil, s.unbalance)
	return err
}

// Multipliers returns the force of each row of the constraints along a direction that satisfies the equations.
func (s *System) Multipliers(d element.Direction) ([]float64, error) {
	multipliers := make([]float64, len(s.Constraints.Rows))
	err := s.balance(d, atConstraints, nil, nil)
	s.reduce(nil, multipliers, s.unbalance)
	return multipliers, err
}

// Bear shares some forces, over all degrees of freedom, out among the rows. Those are then the state's multipliers.
func (s *System) Bear(forces []float64) { s.reduce(nil, s.State.Multipliers, forces) }

// SumLoads returns the resultant of a blend of the step's own loads.
func (s *System) SumLoads(blend loading.Blend) (total vec.Resultant, err error) {
	s.Loads.Own.Sum(&s.State.Nodes, blend, func(int32) *vec.Resultant { return &total })
	err = s.each(s.members, func(w *worker) {
		if w.loaded() {
			w.work().SumLoads(blend, &w.loads)
		}
	}, func(w *worker) { total.Join(w.loads) })
	return total, err
}

// Loaded yields the nodes and the Work of each element that bears any of the Own among some loads, under those.
func (s *System) Loaded(loads loading.Acting) iter.Seq2[[]int32, element.Work] {
	return func(yield func([]int32, element.Work) bool) {
		w := s.workers[0]
		w.reset()
		w.setting.Loads = loads
		for _, w.member = range s.members {
			for w.i = range w.member.block.Len() {
				if w.loaded() && !yield(w.own(), w.work()) {
					return
				}
			}
		}
	}
}

// Survey takes every stiff element along some directions, and shows it to one watcher from each of some makers.
func (s *System) Survey(directions []element.Direction, makers ...func() element.Watcher) error {
	for _, w := range s.workers {
		w.watchers = w.watchers[:0]
		for _, newWatcher := range makers {
			w.watchers = append(w.watchers, newWatcher())
		}
	}
	return s.each(s.stiff, func(w *worker) {
		w.along(directions, func(result int, e element.Stiff) {
			for _, watcher := range w.watchers {
				watcher.See(result, w.i, e)
			}
		})
	}, func(w *worker) {
		for _, watcher := range w.watchers {
			watcher.Merge()
		}
	})
}
