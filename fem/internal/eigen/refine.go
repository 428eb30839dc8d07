package eigen

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"github.com/lamina/lamina/fem/internal/dense"
	"gonum.org/v1/gonum/floats"
)

const (
	aimed    = 1e-8          // the relative error of an eigenvalue at which a refinement against round-off stops
	promised = 1e-3          // the error that ByStrains promises
	accepted = promised / 10 // the error that will do
	guards   = 4             // the modes beyond those wanted that are refined with them, so that one can overtake another
	sweeps   = 40            // the most corrections
)

// errUnsettled reports that the refinement has not converged.
var errUnsettled = errors.New("the eigenvalues do not settle")

// refinement is Davidson's method in blocks: it solves the true problem within a subspace, and extends that by
// the residuals times Ã⁻¹, where Ã is A = K − σB as the solver has factored it, at a shift below every eigenvalue.
type refinement struct {
	*search
	space  subspace
	floor  float64                       // σ
	skewed struct{ av, bv dense.Matrix } // the products of the first vectors with the whole of A and B
	kept   int                           // the first vectors, which a restart keeps
}

// newRefinement starts from the vectors of some pairs. If K's entries are noisy, it goes by way of the strains.
func (s *search) newRefinement(ctx context.Context, pairs []pair, shift float64, noisy bool) (*refinement, error) {
	if err := s.factorStiffened(ctx, shift); err != nil {
		return nil, err
	}
	r := &refinement{search: s, floor: shift}
	stiffness := Product(func(y, x []float64) error {
		s.k.MulVec(y, x)
		return ctx.Err()
	})
	if noisy {
		stiffness = s.byStrains
	}
	r.space.multiply = func(ax, bx, x []float64) error {
		err := stiffness(ax, x)
		s.b.MulVec(bx, x)
		floats.Scale(s.sign, bx)
		dense.Axpy(ax, -shift, bx)
		return err
	}
	err := r.space.extend(s.vectors(pairs))
	if err == nil && noisy {
		err = r.enclose(ctx)
	}
	r.kept = r.space.v.Rows
	return r, err
}

// enclose adds the motions in which round-off has spoilt Ã. A mode that the search has missed for that reason is among
// them, and in all other motions Ã⁻¹ measures a residual truly.
func (r *refinement) enclose(ctx context.Context) error {
	const (
		sound  = 3e-3 // the error of Ã that may stay outside
		usable = 0.3  // the same, once the subspace has grown by many vectors
		many   = 64
		most   = 512
	)
	product := make([]float64, r.k.Equations())
	for start, block := r.space.v.Rows, guards; ; block = min(2*block, many/2) {
		first := r.space.v.Rows
		x, err := r.softest(ctx, block, 2)
		if err == nil {
			err = r.space.extend(x)
		}
		if err != nil {
			return err
		}
		worst := 0.0
		for i := first; i < r.space.v.Rows; i++ {
			r.shifted.MulVec(product, r.space.v.Row(i))
			worst = max(worst, math.Abs(dense.Dot(product, r.space.v.Row(i))-1))
		}
		switch added := r.space.v.Rows - start; {
		case worst < sound, worst < usable && added > many:
			return nil
		case added > most:
			return ErrRoundOff
		}
	}
}

// explore adds vectors that are rich in the lowest modes.
func (r *refinement) explore(ctx context.Context, count int) error {
	noise, err := r.softest(ctx, count, 1)
	if err != nil {
		return err
	}
	subtract(noise, products(noise, r.space.av), r.space.v)
	x := dense.New(count, noise.Cols)
	r.b.MulVec(x.Data, noise.Data)
	if err := r.solver.Solve(ctx, x.Data); err != nil {
		return err
	}
	return r.space.extend(x)
}

// converge returns the lowest modes that are asked for, with or without the skew parts, once assess finds them within aim.
func (r *refinement) converge(ctx context.Context, want band, skew bool, aim float64) ([]Mode, error) {
	if r.space.v.Rows == 0 {
		if err := r.explore(ctx, guards); err != nil {
			return nil, err
		}
	}
	for sweep := 0; ; sweep++ {
		roots, av, bv, err := r.roots(skew)
		if err != nil {
			return nil, err
		}
		from, to := r.choose(roots, want)
		roots = roots[:min(to+guards, len(roots))]
		y, scaled := coordinates(roots, r.space.v.Rows)
		x, residuals := combination(y, r.space.v), combination(y, av)
		subtract(residuals, scaled, bv)
		corrections := dense.View(x.Rows, x.Cols, slices.Clone(residuals.Data))
		if err := r.solver.Solve(ctx, corrections.Data); err != nil {
			return nil, err
		}

		// The first guard must be near a mode too, or it may yet come down among those wanted.
		var modes []Mode
		var open dense.Matrix
		worst := 0.0
		for i, root := range roots {
			mode, doubt := r.assess(root, roots[len(roots)-1], x.Row(i), dense.Dot(residuals.Row(i), corrections.Row(i)), skew)
			if i >= to {
				doubt *= accepted
			} else if i >= from {
				modes = append(modes, mode)
			}
			if !(doubt <= aim) {
				appendRow(&open, 1, corrections.Row(i))
			}
			if i <= to {
				worst = max(worst, doubt)
			}
		}
		slices.SortStableFunc(modes, func(a, b Mode) int { return cmp.Compare(a.Value, b.Value) })

		guarded := len(roots) == to+guards || sweep >= guards // by then there are no more to be found
		switch {
		case worst <= aim && guarded, sweep == sweeps && worst <= accepted:
			return modes, nil
		case sweep == sweeps:
			return nil, errUnsettled
		}
		if r.space.v.Rows > r.kept+4*len(roots)+8*guards {
			r.space.truncate(r.kept)
			r.skewed.av.Rows = min(r.skewed.av.Rows, r.kept)
			r.skewed.bv.Rows = min(r.skewed.bv.Rows, r.kept)
			err = r.space.extend(x)
		}
		if err == nil && open.Rows > 0 {
			err = r.space.extend(open)
		}
		if err == nil && len(roots) < to+guards {
			err = r.explore(ctx, guards+len(roots)/4)
		}
		if err != nil {
			return nil, err
		}
	}
}

// roots solves the problem within the subspace. It also returns the products of V with the matrices of that problem.
func (r *refinement) roots(skew bool) (roots []root, av, bv dense.Matrix, err error) {
	v, av, bv, ok := r.space.v, r.space.av, r.space.bv, false
	switch {
	case v.Rows == 0:
	case skew:
		if err := r.addSkew(); err != nil {
			return nil, av, bv, err
		}
		av, bv = r.skewed.av, r.skewed.bv
		roots, ok = generalRoots(products(av, v), products(bv, v))
	default:
		roots, ok = symmetricRoots(products(bv, v))
	}
	if !ok {
		return nil, av, bv, errUnsettled
	}
	return slices.DeleteFunc(roots, func(p root) bool { return cmplx.Abs(p.value) > r.horizon-r.floor }), av, bv, nil
}

// choose returns the range of the roots that are wanted.
func (r *refinement) choose(roots []root, want band) (from, to int) {
	for to < len(roots) && to-from < want.count && real(roots[to].value)+r.floor < want.hi {
		if real(roots[to].value)+r.floor < want.lo {
			from = to + 1
		}
		to++
	}
	return from, to
}

// assess returns the mode for a root with the vector x, and the relative error of its value. residual is rᵀÃ⁻¹r, and
// the error lies along the modes from the last root on.
func (r *refinement) assess(p, last root, x []float64, residual float64, skew bool) (mode Mode, doubt float64) {
	const (
		closest    = 1e-3 // a gap that is relatively smaller is inside a cluster, whose members may mix
		negligible = 1e-3 // an imaginary part that is relatively smaller is no flutter
	)
	bx := make([]float64, len(x))
	r.b.MulVec(bx, x)
	weight, distance := math.Abs(dense.Dot(x, bx)), cmplx.Abs(p.value)
	mode = Mode{Value: real(p.value) + r.floor, Vector: x}
	if math.Abs(imag(p.value)) > negligible*distance {
		mode.Imaginary = math.Abs(imag(p.value))
	}
	size := math.Hypot(mode.Value, mode.Imaginary)
	if skew { // it makes the rigid modes defective, and so very sensitive
		size = max(size, accepted*distance)
	}
	if r.isRigid(mode.Value, r.noiseIn(x)/weight) && mode.Imaginary == 0 {
		mode.Value = 0
		return mode, 0
	}
	gap := max(1-distance/cmplx.Abs(last.value), closest)
	return mode, math.Abs(residual) / weight / gap / size
}
