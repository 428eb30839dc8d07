package eigen

import (
	"context"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/dense"
	"gonum.org/v1/gonum/floats"
)

// rigidBand is the share of a search's unit within which an ω² may be the round-off of a rigid motion.
const rigidBand = 1e-2

// lockRigid finds up to so many modes whose ω² is lost in round-off, by inverse iteration at the present shift, which
// must be just below zero. Loose parts put a crowd there, whose members Lanczos' method would labour to tell apart.
func (s *search) lockRigid(ctx context.Context, count int) error {
	const steps = 3 // each damps an elastic mode by the ratio of the shift to its ω²
	n := s.k.Equations()
	work := make([]float64, n)
	_, size, limit := runSize(count, n)
	s.reserve(limit+4*size, 0) // as a run will need
	for count = min(count, n); len(s.pairs) < count; {
		first := len(s.pairs)
		block := min(max(first, 7), batch, count-first, n-first) // one more than a free body has
		s.reserve(first+2*block, first)
		end, err := s.start(ctx, first, block)
		for step := 1; err == nil && step < steps; step++ {
			end, err = s.iterate(ctx, first, block)
		}
		if err == nil {
			err = s.apply(ctx, rows(s.v, end, end+block), rows(s.v, first, end), rows(s.u, first, end))
		}
		if err != nil {
			return err
		}
		s.project(end, end+block, 0, first)
		for row := first; row < end; row++ {
			p := s.measure(s.v.Row(row), s.u.Row(row), work)
			// (λ − σ) S x − x is the share of x that has another eigenvalue.
			residual := s.v.Row(row + block)
			for i, value := range s.v.Row(row) {
				residual[i] = (p.value-s.shift)*residual[i] - value
			}
			s.w.MulVec(work, residual)
			if !(math.Abs(p.value) <= blur*p.noise && math.Sqrt(dense.Dot(residual, work)) <= min(blur*p.noise/-s.shift, rigidBand)) {
				s.sort()
				return nil
			}
			p.row = row
			s.pairs = append(s.pairs, p)
		}
	}
	s.sort()
	return nil
}

// skipRigid returns a lower bound that leaves out the same modes as lo. If all those within the reach of the present
// shift, just below zero, are rigid, it lies clear of their round-off, so that they need not be found one by one.
func (s *search) skipRigid(ctx context.Context, lo float64) (float64, error) {
	above := -2 * s.shift
	if s.byStrains == nil || lo >= above {
		return lo, nil
	}
	x := slices.Clone(s.probe)
	product := make([]float64, len(s.probe))
	for range 2 {
		s.b.MulVec(product, x)
		floats.ScaleTo(x, s.shift, product)
		if err := s.solver.Solve(ctx, x); err != nil {
			return 0, err
		}
	}
	s.b.MulVec(product, x)
	mass := dense.Dot(x, product)
	if err := s.byStrains(product, x); err != nil || !s.isRigid(dense.Dot(x, product)/mass, s.noiseIn(x)/mass) {
		return lo, err
	}
	return above, nil
}

// meetRigid deals with the rigid modes, if there are any and nothing is lower, and returns the band to search.
func (s *search) meetRigid(ctx context.Context, want band) (_ band, err error) {
	switch {
	case len(s.marks) > 1 || !s.probeIsRigid():
	case want.lo > 0:
		want.lo, err = s.skipRigid(ctx, want.lo)
	default:
		err = s.lockRigid(ctx, want.count)
		s.onlyRigid = true
	}
	return want, err
}

// probeIsRigid reports whether the probe has met a motion without stiffness.
func (s *search) probeIsRigid() bool {
	product := make([]float64, len(s.probe))
	s.k.MulVec(product, s.probe)
	stiffness := dense.Dot(s.probe, product)
	s.b.MulVec(product, s.probe)
	return math.Abs(stiffness) < rigidBand*s.unit*dense.Dot(s.probe, product)
}
