package eigen

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/lamina/lamina/fem/internal/sparse"
)

// errSwamped reports that the inertia can prove nothing, so that a refinement must find the modes.
var errSwamped = fmt.Errorf("%w: round-off blurs their count", ErrUnproven)

// patience is the number of runs and factorisations that may pass without a new mode.
const patience = 60

// crowd is the relative distance within which the members of a large cluster may stand for each other.
const crowd = 1e-5

// mark is a shift with the number of negative pivots there. Two marks differ by the eigenvalues between them.
type mark struct {
	shift float64
	below int
}

// least returns the least value that a pair can have, given the first mark. Round-off may put that of a rigid motion
// below a negative shift.
func (m mark) least() float64 {
	if m.shift < 0 {
		return math.Inf(-1)
	}
	return m.shift
}

// search moves the shift along the spectrum until the pairs found agree with the marks.
type search struct {
	basis
	truth
	released  bool      // some pairs have been given up
	onlyRigid bool      // the pairs are rigid modes, and the inertia shows none to be lower
	vibrating bool      // B is a mass
	probe     []float64 // a vector from softest

	pairs     []pair     // ascending; their vectors are the first rows of the basis
	marks     []mark     // ascending; none has a shift below that of a positive definite matrix
	estimates []estimate // from the last run
	spent     bool       // another run at this shift would gain little

	unit    float64 // eigenvalues much smaller in size than this are absent, or as good as zero
	horizon float64 // eigenvalues larger in size than this are as good as infinite
	far     float64 // a proof that stalls beyond this is enough
}

func newSearch(solver sparse.Solver, k, b *sparse.Matrix, sign float64, options []Option) *search {
	p := pencil{solver: solver, k: k, b: b, sign: sign, entries: diagonal(k)}
	for i, d := range p.entries {
		p.entries[i] = math.Abs(d)
	}
	s := &search{basis: basis{pencil: p, random: rand.New(rand.NewPCG(1, 2))}, far: math.Inf(1)}
	for _, option := range options {
		option(&s.truth)
	}
	return s
}

// takeProbe sets the probe, while the solver holds a positive definite factor.
func (s *search) takeProbe(ctx context.Context) error {
	x, err := s.softest(ctx, 1, 1)
	s.probe = x.Data
	return err
}

// reverse turns the search to the negative eigenvalues, by changing the sign of B. K must be positive definite.
func (s *search) reverse() {
	s.sign = -s.sign
	s.shift = math.NaN()
	s.marks = []mark{{}}
	for i := range s.pairs {
		s.pairs[i].value *= -1
	}
	for i := range s.estimates {
		s.estimates[i].value *= -1
	}
	s.sort()
}

// dwarfed reports whether a value is a negative buckling factor far smaller in size than the shift. No such pair is
// kept: what little error its vector has would pass to those kept clear of it, magnified by the ratio of the factors.
func (s *search) dwarfed(value float64) bool {
	const ratio = 1e3
	return !s.vibrating && value < 0 && -ratio*value < s.shift
}

// release gives up the pairs that the shift dwarfs.
func (s *search) release() {
	small := func(p pair) bool { return s.dwarfed(p.value) }
	if !slices.ContainsFunc(s.pairs, small) {
		return
	}
	s.pairs = slices.DeleteFunc(s.pairs, small)
	s.released = true
	slices.SortFunc(s.pairs, func(a, b pair) int { return cmp.Compare(a.row, b.row) })
	for row := range s.pairs {
		p := &s.pairs[row]
		copy(s.v.Row(row), s.v.Row(p.row))
		copy(s.u.Row(row), s.u.Row(p.row))
		p.row = row
	}
	s.sort()
}

func (s *search) sort() {
	slices.SortStableFunc(s.pairs, byValue)
	slices.SortFunc(s.estimates, func(a, b estimate) int { return cmp.Compare(a.value, b.value) })
}

// between returns the pairs found with lo ≤ λ < hi.
func (s *search) between(lo, hi float64) []pair {
	compare := func(p pair, value float64) int { return cmp.Compare(p.value, value) }
	i, _ := slices.BinarySearchFunc(s.pairs, lo, compare)
	j, _ := slices.BinarySearchFunc(s.pairs, hi, compare)
	return s.pairs[i:max(i, j)]
}

// frontier is how far the proof has come: every eigenvalue wanted below proven is found, and at least missing more lie
// between proven and next. If no mark shows any to be missing, next is infinite.
type frontier struct {
	proven, next float64
	missing      int
}

// frontier compares the pairs with the marks, from the last mark that is not above lo.
func (s *search) frontier(lo float64) frontier {
	base := s.marks[0] // it is positive definite there, so that no round-off can blur it
	f := frontier{proven: base.shift, next: math.Inf(1)}
	base.shift = base.least()
	for _, m := range s.marks[1:] {
		missing := m.below - base.below - len(s.between(base.shift, m.shift))
		switch {
		case s.blurred(m.shift):
		case m.shift <= lo:
			base, f.proven = m, m.shift
		case missing == 0:
			f.proven = m.shift
		case missing > 0:
			f.next, f.missing = m.shift, missing
			return f
		}
	}
	return f
}

// lowest returns the lowest count pairs with lo ≤ λ < hi, or all of them if there are fewer.
func (s *search) lowest(ctx context.Context, lo, hi float64, count int) ([]pair, error) {
	if lo >= hi {
		return nil, nil
	}
	if rigid := s.between(lo, hi); s.onlyRigid && len(rigid) >= count {
		return slices.Clone(rigid[:count]), nil
	}
	if lo > s.unit { // leave out the modes below, rather than find them
		const clearance = 1e-3 * split // keeps the mark off an eigenvalue that was given as the bound
		if err := s.moveTo(ctx, lo*(1-clearance), -1); err != nil {
			return nil, err
		}
	}
	checked, undercut := -1, -1 // how many pairs there were at the last mark above those wanted, and just below the last
	var last frontier
	for idle := 0; idle < patience; idle++ {
		f := s.frontier(lo)
		before := len(s.pairs)
		if proven := s.between(lo, min(f.proven, hi)); f.proven >= hi || len(proven) >= count {
			return slices.Clone(proven[:min(count, len(proven))]), nil
		}
		found := s.between(lo, min(f.next, hi))
		if s.byStrains != nil && s.swamped(lo, hi, count) {
			return nil, errSwamped
		}
		lacking := count - len(found)
		// A crowd at the last mode wanted is not worth finding. A mark just below shows that nothing lower is missing.
		crowded := lacking <= 0 && f.missing > batch && found[count-1].margin() < crowd/5*found[count-1].value
		if crowded && f.proven >= (1-crowd)*found[count-1].value {
			return slices.Clone(found[:count]), nil
		}
		const surplus = 8 // so many more modes than are wanted are cheaper to find than another mark is to make
		few := f.missing > 0 && f.missing <= max(lacking, 0)+surplus
		if few || lacking <= 0 {
			lacking = max(f.missing, 1)
		}

		top := hi
		if f.missing > 0 {
			top = f.next
		}

		if f.missing == 0 && idle > patience/10 { // they lead nowhere, so let the inertia lead
			s.estimates = nil
		}
		var err error
		switch {
		case len(found) >= count && !few && checked != before:
			checked = before
			err = s.moveTo(ctx, s.gapAbove(found[count-1]), 1)
		case crowded && undercut != before:
			undercut = before
			err = s.moveTo(ctx, (1-split*crowd)*found[count-1].value, -1)
		case !s.spent && len(s.pairs) < s.k.Equations() && (s.promising(f) || f == last):
			s.release()
			before = len(s.pairs)
			_, err = s.run(ctx, f.proven, top, lacking)
		default:
			err = s.approach(ctx, f, hi)
		}
		if err != nil {
			return nil, err
		}
		last = f
		if len(s.pairs) > before {
			idle = 0
		}
	}
	if last.proven >= s.far {
		return slices.Clone(s.between(lo, last.proven)), nil
	}
	return nil, ErrUnproven
}

// swamped reports whether round-off in some pair found blurs the whole range of the values wanted.
func (s *search) swamped(lo, hi float64, count int) bool {
	if found := s.between(lo, hi); len(found) >= count {
		hi = max(math.Abs(found[0].value), math.Abs(found[count-1].value))
	}
	return slices.ContainsFunc(s.pairs, func(p pair) bool { return p.margin() > hi+math.Abs(p.value) })
}
