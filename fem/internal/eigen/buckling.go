package eigen

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/sparse"
	"gonum.org/v1/gonum/floats"
)

// How far buckling factors are sought, as multiples of the smallest in size. Buckling gives the reasons.
const (
	leastReach = 1e6
	fullReach  = 1e8
)

// Result holds the buckling modes, each scaled so that its largest entry is 1.
type Result struct {
	// Modes are those with positive factors, ascending. If too few exist, those with negative factors follow,
	// the nearest to zero first.
	Modes []Mode
	// Reversed is the negative factor nearest zero if no positive factor is as small in size, and otherwise 0.
	Reversed float64
	// Reach is the factor up to which positive ones were sought.
	Reach float64
}

// Buckling returns the count lowest solutions of (K + λG) x = 0. Factors more than 10⁸ times the smallest in size
// cannot be told from round-off in G, and are taken not to exist. That limit falls, to no less than 10⁶, where the
// inertia is lost in round-off sooner: without pivoting, its error can grow as the square of the shift.
//
// The solver must hold the factor of K, which must be positive definite.
func Buckling(ctx context.Context, solver sparse.Solver, k, g *sparse.Matrix, count int, options ...Option) (Result, error) {
	switch {
	case count < 1:
		return Result{}, errors.New("the request needs a number of modes")
	case !finite(k.Values) || !finite(g.Values):
		return Result{}, errNotFinite
	case !slices.ContainsFunc(g.Values, func(v float64) bool { return v != 0 }):
		return Result{}, ErrNoStress
	}
	s := newSearch(solver, k, g, -1, options)
	result, err := s.buckle(ctx, count)
	if err == nil || ctx.Err() != nil {
		return result, err
	}
	// An indefinite K fails in one of several ways. Only then is it worth a factorisation to find out.
	if _, cause := s.factorDefinite(ctx, 0); errors.As(cause, new(*IndefiniteError)) {
		return Result{}, cause
	}
	return Result{}, err
}

func (s *search) buckle(ctx context.Context, count int) (Result, error) {
	s.useInnerProduct(0)
	s.marks = []mark{{}}
	s.horizon = math.Inf(1)
	if err := s.takeProbe(ctx); err != nil {
		return Result{}, err
	}
	radius, err := s.run(ctx, 0, s.horizon, count)
	if err != nil {
		return Result{}, err
	}
	if radius == 0 {
		return Result{}, ErrNoStress
	}
	s.unit = 1 / radius
	s.far, s.horizon = leastReach/radius, fullReach/radius
	near := s.horizon
	if err := s.lookFarther(ctx, count); err != nil {
		return Result{}, err
	}
	positive, err := s.find(ctx, band{0, s.horizon, count})
	if err != nil {
		return Result{}, err
	}
	result := Result{Modes: positive, Reach: s.horizon}

	sooner := near // a negative factor smaller in size than this is reported
	if len(positive) > 0 {
		sooner = min(near, (1-2*leastMargin)*positive[0].Value) // which leaves out its mirror image, as in shear
	}
	hi := near
	lacking := count - len(positive)
	if lacking == 0 {
		hi = sooner
		if found := s.between(0, near); len(found) > 0 {
			hi = min(hi, found[0].value-2*found[0].margin())
		}
	}
	s.reverse()
	s.horizon = near
	if s.released { // they are quickest found where they first were
		if _, err := s.factorAt(ctx, 0); err != nil {
			return Result{}, err
		}
		s.spent, s.estimates = false, nil
	}
	negative, err := s.find(ctx, band{0, hi, max(lacking, 1)})
	if err != nil && (lacking > 0 || !errors.Is(err, ErrRoundOff)) {
		return Result{}, err
	}
	if len(negative) > 0 && negative[0].Value < sooner && (lacking > 0 || !negative[0].SymmetricOnly) {
		result.Reversed = -negative[0].Value
	}
	for _, m := range negative[:min(lacking, len(negative))] {
		m.Value, m.SkewChange = -m.Value, -m.SkewChange
		result.Modes = append(result.Modes, m)
	}
	normalise(result.Modes, func(x []float64) float64 { return floats.Norm(x, math.Inf(1)) })
	return result, nil
}

// lookFarther moves the horizon out if too few positive factors lie within it, and the load is still slight there:
// a soft part in tension may buckle under a tiny reversed load, which says nothing about the rest.
func (s *search) lookFarther(ctx context.Context, count int) error {
	const (
		utmost = 100   // a factor that makes G's diagonal this many times K's is a strain with no meaning
		clear  = 1e-10 // a share of G's diagonal that is more than round-off
	)
	g := diagonal(s.b)
	strain := 0.0
	compression := 0.0
	for i, d := range g {
		strain = max(strain, math.Abs(d)/s.entries[i])
		compression = max(compression, -d/s.entries[i])
	}
	if compression > clear*strain { // then a positive factor exists, below 1/compression
		strain = compression
	}
	near, far := s.horizon, s.far
	if strain == 0 || utmost/strain <= near {
		return nil
	}
	pairs, err := s.lowest(ctx, 0, near, count)
	if errors.Is(err, errSwamped) {
		return nil
	} else if err != nil || len(pairs) == count {
		return err
	}
	s.horizon = utmost / strain
	s.far = math.Inf(1)
	pairs, err = s.lowest(ctx, 0, s.horizon, count)
	s.far = far
	if errors.Is(err, ErrUnproven) {
		s.horizon = max(near, s.frontier(0).proven)
		return nil
	}
	for _, p := range pairs {
		uncancelled := 0.0
		for i, x := range s.v.Row(p.row) {
			uncancelled += math.Abs(g[i]) * x * x
		}
		if p.value > near && p.weight < clear*uncancelled {
			s.horizon = max(near, p.value-p.margin())
			break
		}
	}
	return err
}
