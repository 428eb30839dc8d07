package loading

import (
	"iter"
	"slices"

	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/shell"
	"github.com/lamina/lamina/fem/model"
)

// Acting is all the loads on a structure: a step's own, and those of an earlier step that it still bears.
type Acting struct {
	Own     *Loading
	Earlier *Loading // the preload of a perturbation step, or what fades in an onset; else nil
}

// Apply adds the loads and temperatures to the element for a face.
func (a Acting) Apply(e *shell.Element, face int) {
	a.Own.apply(e, face)
	if a.Earlier != nil {
		a.Earlier.apply(e, face)
	}
}

// Pieces yields p as each nodal load's share of [K r r′]. The stiffness is that of a blend of the load.
func (a Acting) Pieces(s *motion.State, blend Blend, p *motion.Piece) iter.Seq[*motion.Piece] {
	return func(yield func(*motion.Piece) bool) {
		for _, l := range []*Loading{a.Own, a.Earlier} {
			for i := 0; l != nil && i < len(l.Nodal); i++ {
				l.piece(&l.Nodal[i], s, blend, p)
				if !yield(p) {
					return
				}
			}
		}
	}
}

// Blend is so many times the loads as they stand, plus so many times their rates.
type Blend struct{ Value, Rate float64 }

func (b Blend) of(f factor) float64 { return b.Value*f.now + b.Rate*f.rate }

// Follows reports whether a load turns with the shell.
func Follows(l *model.Load) bool { return l.Follower || l.Kind.AlwaysFollows() }

// Dead returns the loads as they stand, with those that turn with the shell at zero.
func (l *Loading) Dead() *Loading {
	dead := *l
	dead.factors = slices.Clone(l.factors)
	for i := range l.loads {
		if Follows(&l.loads[i]) {
			dead.factors[i] = factor{}
		}
	}
	return &dead
}
