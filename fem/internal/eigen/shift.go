package eigen

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/sparse"
)

// split is where a shift divides a gap. It is no simple fraction, since regular structures have eigenvalues at those.
const split = 0.381966

// descend finds a negative shift below every eigenvalue.
func (s *search) descend(ctx context.Context) (float64, error) {
	const stride = 97 // about two decades, and no round number, at which an eigenvalue might be
	for shift := -s.unit; ; shift *= stride {
		pivots, err := s.factorDefinite(ctx, shift)
		if err == nil || pivots.Negative > 0 {
			s.marks = slices.Insert(s.marks, 0, mark{shift, pivots.Negative})
		}
		if !errors.As(err, new(*IndefiniteError)) || -shift > s.horizon {
			return shift, err
		}
	}
}

// blurred reports whether an eigenvalue found is too close to the shift for the inertia there to be trusted.
func (s *search) blurred(shift float64) bool {
	return slices.ContainsFunc(s.pairs, func(p pair) bool { return math.Abs(p.value-shift) < p.margin() })
}

// moveTo factors at a shift and marks it. If it is blurred or singular, it moves on up (direction 1) or down (−1).
func (s *search) moveTo(ctx context.Context, shift, direction float64) (err error) {
	const (
		firstNudge   = 10 * leastMargin // relative; each further one is three times as far
		mostFailures = 8                // singular factors in a row, after which no eigenvalue is to blame
	)
	nudge := direction * split * firstNudge * max(math.Abs(shift), s.unit)
	for failures := 0; failures < mostFailures; shift, nudge = shift+nudge, 3*nudge {
		if s.blurred(shift) {
			continue
		}
		if err = s.markAt(ctx, shift); !errors.As(err, new(*sparse.SingularError)) {
			return err
		}
		failures++
	}
	return errors.Join(ErrUnproven, err)
}

// markAt factors at a shift and marks it.
func (s *search) markAt(ctx context.Context, shift float64) error {
	pivots, err := s.factorAt(ctx, shift)
	if err == nil {
		s.marks = append(s.marks, mark{shift, pivots.Negative})
		s.spent = false
		slices.SortStableFunc(s.marks, func(a, b mark) int { return cmp.Compare(a.shift, b.shift) })
	}
	return err
}

// approach moves the shift to where a run will find more. Inside a tight cluster the inertia is blurred and proves
// nothing, but only a shift there can tell the members apart.
func (s *search) approach(ctx context.Context, f frontier, hi float64) error {
	shift, ok := s.belowEstimate(f, hi)
	if !ok {
		return s.moveTo(ctx, s.bisect(f, hi), 1)
	}
	if !slices.ContainsFunc(s.pairs, func(p pair) bool { return math.Abs(p.value-shift) < blur*p.noise }) {
		if err := s.markAt(ctx, shift); !errors.As(err, new(*sparse.SingularError)) {
			return err
		}
	}
	return s.moveTo(ctx, shift, 1)
}

// gapAbove returns a shift in the first gap above p that is wide enough for the inertia to be trusted.
func (s *search) gapAbove(p pair) float64 {
	above := []float64{math.Inf(1)}
	for _, q := range s.between(p.value, math.Inf(1)) {
		above = append(above, q.value)
	}
	for _, e := range s.estimates {
		if e.value > p.value {
			above = append(above, e.value)
		}
	}
	slices.Sort(above)
	for i := 0; ; i++ {
		// An estimate may be far too high, so the shift stays near the lower end.
		const near, margins = 0.02 * split, 30 // how far above it, relatively, but in no case fewer than so many margins
		shift := above[i] + min(split*(above[i+1]-above[i]), max(near*math.Abs(above[i]), margins*p.margin()))
		if i+2 == len(above) || shift > above[i]+p.margin() && !s.blurred(shift) {
			return shift
		}
	}
}

// promising reports whether a run at the present shift is likely to find the lowest missing eigenvalue.
func (s *search) promising(f frontier) bool {
	if !(s.shift >= f.proven && s.shift <= f.next) {
		return false
	}
	if s.shift < f.next {
		return true
	}
	// From far above, the eigenvalues crowd together at θ = −1/σ.
	const farAbove = 10
	reach := max(math.Abs(f.proven), s.unit)
	if found := s.between(f.proven, f.next); len(found) > 0 {
		reach = max(reach, found[len(found)-1].value)
	}
	return f.missing <= batch && f.next <= farAbove*reach
}

// belowEstimate returns a shift just below the lowest estimate of a missing eigenvalue, and uses up the estimates.
func (s *search) belowEstimate(f frontier, hi float64) (shift float64, ok bool) {
	const (
		leastRoom = 1e-11 // relative: a gap that leaves a shift within it some five digits
		closest   = 0.02  // of the gap: a shift nearer to the eigenvalue would swamp the others
	)
	estimates := s.estimates
	s.estimates = nil
	for _, e := range estimates {
		if e.value <= f.proven || e.value >= min(f.next, hi) {
			continue
		}
		room := e.value - f.proven
		if found := s.between(f.proven, e.value); len(found) > 0 {
			room = e.value - found[len(found)-1].value
		}
		if s.shift < e.value {
			room = min(room, e.value-s.shift)
		}
		if room > leastRoom*math.Abs(e.value) {
			return e.value - min(max(e.error, closest*room), room/2), true
		}
	}
	return 0, false
}

// bisect returns a shift that divides the frontier, or hi to learn whether any eigenvalue is missing at all.
func (s *search) bisect(f frontier, hi float64) float64 {
	if f.next > 2*math.Abs(hi) {
		return hi
	}
	if low := max(f.proven, s.unit); f.next > 4*low {
		return math.Sqrt(low) * math.Sqrt(f.next)
	}
	return f.proven + (1-split)*(f.next-f.proven)
}
