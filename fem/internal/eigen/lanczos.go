package eigen

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/spectrum"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	tolerance = 1e-8 // of |S x − θx| / |θ|; the error of the eigenvalue is about its square
	batch     = 40   // the most modes that one run aims for, which bounds its memory

	located = 1e-3  // the same residual at which a value is surely beyond a bound, though it has not converged
	unseen  = 1e-13 // a |θ|, over the largest, that is only the round-off of that one
	usable  = 1e-8  // the same, below which that round-off exceeds the tolerance
)

// krylov is the state of one run. Its vectors follow the locked ones in the basis.
type krylov struct {
	first, applied, end int          // rows first to applied have been multiplied by S, and those up to end not yet
	h                   dense.Matrix // S vᵢ = Σ h[i − first][j] vⱼ
}

// ritz is an approximate eigenpair of S.
type ritz struct {
	theta       float64
	coordinates []float64 // along the applied rows
	residual    float64
	converged   bool
}

// estimate is an eigenvalue that has not converged, with a bound on its error.
type estimate struct{ value, error float64 }

// run is block Lanczos with full reorthogonalisation at the present shift, clear of the vectors already locked. It
// aims for the lowest want eigenvalues between lo and hi, locks all that converge, and keeps the others as estimates.
// It returns the largest |θ|.
func (s *search) run(ctx context.Context, lo, hi float64, want int) (radius float64, err error) {
	first := len(s.pairs)
	n := s.k.Equations()
	aim, block, limit := runSize(want, n-first)
	s.reserve(first+limit+2*block, first)
	k := krylov{first: first, applied: first, h: dense.New(limit+block, first+limit+2*block)}
	if k.end, err = s.start(ctx, first, block); err != nil {
		return 0, err
	}

	var pairs []ritz
	reached := false
	for !reached && k.applied-first < limit {
		if err := s.step(ctx, &k, block); err != nil {
			return 0, err
		}
		if size := k.applied - first; size < min(2*aim, batch, limit) {
			continue
		}
		pairs, radius = k.ritzPairs(s.shift)
		if pairs == nil {
			return 0, ErrUnproven
		}
		reached = s.reached(pairs, lo, hi, aim)
	}
	s.lock(&k, pairs, radius)
	slow := k.applied-first > 2*aim
	s.spent = !reached || len(s.pairs) == first || want > batch && slow
	return radius, nil
}

// runSize returns how many modes a run aims for, its block size and the most vectors it applies S to,
// in a space of the given dimension.
func runSize(want, dimension int) (aim, block, limit int) {
	aim = min(want, batch, dimension)
	block = min(4+4*(aim/24), dimension)
	return aim, block, min(3*aim+18*block, dimension)
}

// start makes the first block from noise. One product with S clears it of the motions that B does not see.
func (s *search) start(ctx context.Context, first, block int) (end int, err error) {
	end = first + block
	for row := first; row < end; row++ {
		s.randomise(row)
	}
	s.project(first, end, 0, first)
	s.w.MulVec(rows(s.u, first, end), rows(s.v, first, end))
	return s.iterate(ctx, first, block)
}

// iterate replaces the last block of the basis by its product with S.
func (s *search) iterate(ctx context.Context, first, block int) (end int, err error) {
	end = first + block
	if err := s.apply(ctx, rows(s.v, end, end+block), rows(s.v, first, end), rows(s.u, first, end)); err != nil {
		return 0, err
	}
	copy(rows(s.v, first, end), rows(s.v, end, end+block))
	return s.orthonormalise(first, 0, dense.New(block, end))
}

// step multiplies the newest block by S, and makes the next block from the product.
func (s *search) step(ctx context.Context, k *krylov, block int) (err error) {
	from, to := k.applied, k.end
	if err := s.apply(ctx, rows(s.v, to, 2*to-from), rows(s.v, from, to), rows(s.u, from, to)); err != nil {
		return err
	}
	k.applied = to
	k.end, err = s.orthonormalise(to, max(k.first, from-block), k.h.Slice(from-k.first, to-k.first, 0, k.h.Cols))
	return err
}

// ritzPairs returns the eigenpairs of the projection of S, by ascending λ, and the largest |θ|.
func (k *krylov) ritzPairs(shift float64) (pairs []ritz, radius float64) {
	size := k.applied - k.first
	t := mat.NewSymDense(size, nil)
	for i := range size {
		for j := i; j < size; j++ {
			t.SetSym(i, j, k.h.At(i, k.first+j))
		}
	}
	if !finite(t.RawSymmetric().Data) {
		return nil, 0
	}
	values, vectors := spectrum.Of(t)
	radius = floats.Norm(values, math.Inf(1))
	for i, theta := range values {
		r := ritz{theta: theta, coordinates: vectors[i]}
		r.residual = floats.Norm(k.image(r, k.applied), 2)
		// A shift much larger in size than λ leaves fewer digits for λ, so the residual must make up for it.
		// 1 + σθ is λ/(λ − σ).
		const spare, tightest = 10, 1e-4 // the tolerance has a digit to spare, and round-off lets it gain four at most
		digits := min(1, max(tightest, spare*math.Abs(1+shift*theta)))
		r.converged = r.residual <= max(tolerance*digits*math.Abs(theta), epsilon*radius)
		pairs = append(pairs, r)
	}
	slices.SortStableFunc(pairs, func(a, b ritz) int { return cmp.Compare(1/a.theta, 1/b.theta) })
	return pairs, radius
}

// image returns the coordinates of S x along the rows from the given one on, where x is the Ritz vector.
func (k *krylov) image(r ritz, from int) []float64 {
	y := make([]float64, k.end-from)
	for i, c := range r.coordinates {
		floats.AddScaled(y, c, k.h.Row(i)[from:k.end])
	}
	return y
}

// reached reports whether the lowest want Ritz values between lo and hi have converged,
// or all that there seem to be.
func (s *search) reached(pairs []ritz, lo, hi float64, want int) bool {
	for _, r := range pairs {
		switch value := s.shift + 1/r.theta; {
		case value <= lo:
		case value >= hi:
			return s.shift < hi && r.residual < located*math.Abs(r.theta)
		case !r.converged:
			return false
		case want == 1:
			return true
		default:
			want--
		}
	}
	return false
}

// lock adds the sound Ritz pairs to those found, and turns the rest into estimates.
//
// The recurrence reports convergence even where round-off has swamped a pair: beside a far larger θ, or in a
// factorisation that pivoting would have saved. So each is also held to its whole residual and its Rayleigh quotient.
func (s *search) lock(k *krylov, pairs []ritz, radius float64) {
	s.estimates = s.estimates[:0]
	var candidates []ritz
	for _, r := range pairs {
		size := math.Abs(r.theta)
		if size <= unseen*radius || math.Abs(s.shift+1/r.theta) > 2*s.horizon || s.dwarfed(s.shift+1/r.theta) {
			continue
		}
		if r.converged && size > usable*radius {
			candidates = append(candidates, r)
		} else if r.residual < size/2 {
			s.estimates = append(s.estimates, estimate{s.shift + 1/r.theta, r.residual / size / size})
		}
	}

	vectors := s.ritzVectors(k, candidates)
	work := make([]float64, s.v.Cols)
	for i, r := range candidates {
		row := len(s.pairs)
		value := s.shift + 1/r.theta
		p := s.measure(vectors.Row(i), s.u.Row(row), work)
		residual := k.image(r, k.first)
		floats.AddScaled(residual[:len(r.coordinates)], -r.theta, r.coordinates)
		allowed := 10*tolerance + blur*p.noise/max(math.Abs(p.value), math.Abs(1/r.theta))
		if math.Abs(p.value-value) <= p.margin()/2 && floats.Norm(residual, 2) <= allowed*math.Abs(r.theta) {
			p.row = row
			copy(s.v.Row(row), vectors.Row(i))
			s.pairs = append(s.pairs, p)
		} else {
			s.estimates = append(s.estimates, estimate{value: value})
		}
	}
	s.sort()
}

// ritzVectors returns S x / θ for each Ritz vector x. The recurrence gives that product for nothing, and it damps the
// stiff motions (Ericsson and Ruhe, "The spectral transformation Lanczos method", 1980).
func (s *search) ritzVectors(k *krylov, pairs []ritz) dense.Matrix {
	coordinates := dense.New(len(pairs), k.end-k.first)
	for i, r := range pairs {
		c := coordinates.Row(i)
		copy(c, r.coordinates)
		floats.ScaleTo(c[len(r.coordinates):], 1/r.theta, k.image(r, k.applied))
	}
	return combination(coordinates, s.v.Slice(k.first, k.end, 0, s.v.Cols))
}
