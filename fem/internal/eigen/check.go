package eigen

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/dense"
)

// Product sets y = A x for some matrix A, and several vectors stored one after another.
type Product func(y, x []float64) error

// Option tells of something in the problem that its two matrices have lost.
type Option func(*truth)

// truth is what the options tell. A product that is not given is nil.
type truth struct {
	byStrains    Product
	loss         float64
	skewK, skewB Product
}

// ByStrains gives a product with K that keeps the digits which its entries lose. The round-off in those entries is
// at most loss times that of K's diagonal. Eigenvalues are then right to 0.1%, or the error is ErrRoundOff.
func ByStrains(k Product, loss float64) Option {
	return func(t *truth) { t.byStrains, t.loss = k, loss }
}

// Skew gives the skew parts that belong to K and to G. Either may be nil.
func Skew(k, g Product) Option {
	return func(t *truth) { t.skewK, t.skewB = k, g }
}

// band asks for the lowest count eigenvalues with lo ≤ λ < hi.
type band struct {
	lo, hi float64
	count  int
}

// find returns the modes of a band, with vectors of any length: those of the matrices, or where that is not the same,
// those of the true problem.
func (s *search) find(ctx context.Context, want band) ([]Mode, error) {
	pairs, err := s.lowest(ctx, want.lo, want.hi, want.count)
	if err != nil && (s.byStrains == nil || !errors.Is(err, ErrUnproven)) {
		return nil, err
	}
	lost := err // round-off may be why
	if lost != nil {
		pairs = slices.Clone(s.between(want.lo, want.hi))
		pairs = pairs[:min(want.count, len(pairs))]
	}
	noisy, err := s.check(pairs, want)
	if err != nil {
		return nil, err
	}
	noisy = noisy || errors.Is(lost, errSwamped)
	if lost != nil && !noisy {
		return nil, lost
	}
	var modes []Mode
	for _, p := range pairs {
		modes = append(modes, Mode{Value: p.value, Vector: slices.Clone(s.v.Row(p.row))})
	}
	skew, err := s.skewActs(modes)
	if err != nil || !noisy && !skew {
		return modes, err
	}

	r, err := s.newRefinement(ctx, slices.Concat(s.between(s.marks[0].least(), want.lo), pairs), s.shiftBelow(pairs, want, noisy), noisy)
	if err == nil && noisy {
		modes, err = r.converge(ctx, want, false, aimed)
	}
	if errors.Is(err, errUnsettled) {
		return nil, ErrRoundOff
	}
	if err != nil || !skew {
		return modes, err
	}
	return r.withSkew(ctx, modes, want)
}

// shiftBelow returns a shift below every eigenvalue, and near enough to those wanted for a refinement to converge.
func (s *search) shiftBelow(pairs []pair, want band, noisy bool) float64 {
	const (
		belowExact = 0.9 // of the lowest factor
		belowNoisy = 0.2 // the same: the static solution has settled, so K's entries are right within a factor of about three
		ofHighest  = 0.3 // of the highest ω², as a distance below zero at which the modes wanted converge about alike
	)
	switch {
	case !s.vibrating && len(pairs) == 0:
		return 0
	case !s.vibrating && noisy:
		return belowNoisy * pairs[0].value
	case !s.vibrating:
		return belowExact * pairs[0].value
	}
	size := max(rigidBand*s.unit, want.lo)
	if len(pairs) > 0 {
		size = max(size, ofHighest*pairs[len(pairs)-1].value, -2*pairs[0].value)
	}
	if unstable := s.marks[0].shift; !noisy && unstable < -s.unit && len(s.pairs) > 0 {
		size = max(size, -2*s.pairs[0].value)
	}
	return -size
}

// check reports whether round-off in K's entries may have changed the pairs, or kept a mode from among them.
// Only the vectors that it could spoil are taken through the strains, and their pairs get the values found so.
func (s *search) check(pairs []pair, want band) (noisy bool, err error) {
	if s.byStrains == nil {
		return false, nil
	}
	const suspect = accepted / 10 // the estimate of the noise may be some times too low
	var doubtful []*pair
	skipped := slices.Clone(s.between(s.marks[0].least(), want.lo))
	for _, list := range [][]pair{skipped, pairs} {
		for i := range list {
			if p := &list[i]; s.loss*p.noise > suspect*max(math.Abs(p.value), want.lo) {
				doubtful = append(doubtful, p)
			}
		}
	}
	// The rows that the search has done with hold the vectors and their products.
	first := len(s.pairs)
	end := len(s.pairs) + len(doubtful)
	s.reserve(end+1, first)
	for i, p := range doubtful {
		copy(s.v.Row(first+i), s.v.Row(p.row))
	}
	probed, stiffness, inertia := s.probeRest(want)
	probed = probed && s.loss*s.noiseIn(s.probe) > accepted*(stiffness+inertia)
	if probed {
		copy(s.v.Row(end), s.probe)
		end++
	}
	if end == first {
		return false, nil
	}
	x, kx := s.v.Slice(first, end, 0, s.v.Cols), s.u.Slice(first, end, 0, s.v.Cols)
	if err := s.byStrains(rows(s.u, first, end), rows(s.v, first, end)); err != nil {
		return false, err
	}
	for i, p := range doubtful {
		value := dense.Dot(x.Row(i), kx.Row(i)) / p.weight
		if s.isRigid(value, s.noiseIn(x.Row(i))/p.weight) {
			value = 0
		} else if !(math.Abs(value-p.value) <= accepted*math.Abs(value)) {
			noisy = true
		}
		noisy = noisy || (value < want.lo) != (p.value < want.lo)
		p.value = value
	}
	slices.SortStableFunc(pairs, byValue)
	if allRigid := len(pairs) == want.count && pairs[len(pairs)-1].value == 0; probed && !allRigid {
		energy := dense.Dot(s.probe, kx.Row(x.Rows-1))
		noisy = noisy || !(math.Abs(energy-stiffness) <= promised*(energy+inertia))
	}
	return noisy, nil
}

// probeRest clears the probe x of the modes found, and returns xᵀK x and, for a band that starts at λ, λ xᵀB x.
func (s *search) probeRest(want band) (ok bool, stiffness, inertia float64) {
	found, n := len(s.pairs), len(s.probe)
	if found >= n {
		return false, 0, 0
	}
	x := dense.View(1, n, s.probe)
	product := s.u.Row(found)
	for range 2 {
		subtract(x, products(x, s.u.Slice(0, found, 0, n)), s.v.Slice(0, found, 0, n))
	}
	if want.lo > 0 {
		s.b.MulVec(product, s.probe)
		inertia = want.lo * dense.Dot(s.probe, product)
	}
	s.k.MulVec(product, s.probe)
	return true, dense.Dot(s.probe, product), inertia
}

// isRigid reports whether an ω² that was taken by way of the strains is zero: far below both the noise that K's entries
// would give it, and that of a rigid motion of the softer parts, where an elastic mode may hide below the former.
func (s *search) isRigid(value, noise float64) bool {
	const ofNoise, ofUnit = 1e-5, 1e-7 // the strains keep about twice the digits that the entries do
	return s.vibrating && math.Abs(value) <= min(ofNoise*noise, ofUnit*s.unit)
}

// softest returns random vectors that are rich in the motions with the least stiffness for the size of K's entries,
// which are those that round-off spoils first. It makes so many steps of inverse iteration with the solver's factor.
func (s *search) softest(ctx context.Context, count, steps int) (dense.Matrix, error) {
	x := dense.New(count, len(s.entries))
	for step := range steps {
		for i := range count {
			row := x.Row(i)
			for j, d := range s.entries {
				if step == 0 {
					row[j] = math.Sqrt(d) * (2*s.random.Float64() - 1)
				} else {
					row[j] *= d
				}
			}
		}
		if err := s.solver.Solve(ctx, x.Data); err != nil {
			return x, err
		}
	}
	return x, nil
}

// vectors returns a copy of the pairs' vectors, as rows.
func (s *search) vectors(pairs []pair) dense.Matrix {
	x := dense.New(len(pairs), s.k.Equations())
	for i, p := range pairs {
		copy(x.Row(i), s.v.Row(p.row))
	}
	return x
}
