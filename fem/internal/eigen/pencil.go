package eigen

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/sparse"
	"gonum.org/v1/gonum/floats"
)

// epsilon is the relative round-off of one operation.
const epsilon = 0x1p-53

// leastPivot is the ratio of a pivot to its diagonal entry below which it may be only the round-off of a zero.
const leastPivot = 20 * epsilon

// leastMargin is the relative distance from an eigenvalue within which the inertia is never trusted,
// a hundred times the tolerance of a run.
const leastMargin = 1e-6

// blur is how many times its estimate the effect of round-off may be.
const blur = 8

// pencil is the problem K x = λ B x, with the factor of K − σB at one shift σ.
//
// The operator S = (K − σB)⁻¹B has the eigenvalues θ = 1/(λ − σ), and is self-adjoint in the inner product of any
// positive definite W = K + τB. Buckling has τ = 0. Vibration has τ near the highest ω², which makes W as well
// conditioned as a mass matrix yet never singular, so that motions without mass cannot grow unseen.
type pencil struct {
	solver  sparse.Solver
	k, b    *sparse.Matrix
	sign    float64 // B = sign · b
	shift   float64 // σ; NaN if the solver holds no factor of this pencil
	shifted *sparse.Matrix
	entries []float64 // the size of K's entries in each equation

	tau       float64
	w         *sparse.Matrix
	wDiagonal []float64
}

// combine returns K + τB, in the storage of a unless that is nil.
func (p *pencil) combine(a *sparse.Matrix, tau float64) *sparse.Matrix {
	if a == nil {
		a = sparse.NewMatrix(p.k.Pattern)
	}
	a.Combine(1, p.k, tau*p.sign, p.b)
	return a
}

// factorAt factors K − σB.
func (p *pencil) factorAt(ctx context.Context, shift float64) (sparse.Pivots, error) {
	p.shifted = p.combine(p.shifted, -shift)
	p.shift = math.NaN()
	pivots, err := p.solver.Factor(ctx, p.shifted)
	if err == nil {
		p.shift = shift
	}
	return pivots, err
}

// factorDefinite factors K − σB, and returns an *IndefiniteError unless it is positive definite beyond round-off.
func (p *pencil) factorDefinite(ctx context.Context, shift float64) (sparse.Pivots, error) {
	pivots, err := p.factorAt(ctx, shift)
	if singular, ok := errors.AsType[*sparse.SingularError](err); ok {
		return pivots, &IndefiniteError{Equation: singular.Equation}
	}
	if err == nil && (pivots.Negative > 0 || pivots.Smallest < leastPivot) {
		return pivots, &IndefiniteError{pivots.Negative, pivots.Equation}
	}
	return pivots, err
}

// factorStiffened factors K − σB, which is positive definite but for round-off. Where that prevails, it adds to the
// diagonal a few times the round-off of its entries.
func (p *pencil) factorStiffened(ctx context.Context, shift float64) error {
	const most = 1e-9 // beyond this it is not round-off
	p.shift = math.NaN()
	for share := 0.0; share < most; share = max(8*share, 4*epsilon) {
		p.shifted = p.combine(p.shifted, -shift)
		for b := 0; share > 0 && int(p.k.First[b]) < len(p.entries); b++ {
			own := p.entries[p.k.First[b]:p.k.First[b+1]]
			block := dense.New(len(own), len(own))
			for i, d := range own {
				block.Set(i, i, share*d)
			}
			p.shifted.Add([]int32{int32(b)}, block.Data, len(own))
		}
		pivots, err := p.solver.Factor(ctx, p.shifted)
		if !errors.As(err, new(*sparse.SingularError)) && (err != nil || pivots.Negative == 0) {
			return err
		}
	}
	return ErrRoundOff
}

// noiseIn returns how far round-off in the entries of K can move xᵀK x.
func (p *pencil) noiseIn(x []float64) (sum float64) {
	for i, d := range p.entries {
		sum += d * x[i] * x[i]
	}
	return epsilon * sum
}

// useInnerProduct sets W = K + τB.
func (p *pencil) useInnerProduct(tau float64) {
	p.tau, p.w = tau, p.k
	if tau != 0 {
		p.w = p.combine(nil, tau)
	}
	p.wDiagonal = diagonal(p.w)
}

// apply sets y = S x for several vectors, given x and W x.
func (p *pencil) apply(ctx context.Context, y, x, wx []float64) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if p.tau == 0 || math.Abs(p.shift) > p.tau/2 {
		p.b.MulVec(y, x)
		floats.Scale(p.sign, y)
		return p.solver.Solve(ctx, y)
	}
	// (K − σB)⁻¹W = I + (τ + σ) S saves the product with B.
	copy(y, wx)
	err := p.solver.Solve(ctx, y)
	floats.Sub(y, x)
	floats.Scale(1/(p.tau+p.shift), y)
	return err
}

// pair is an eigenvalue with what is known of its vector x.
type pair struct {
	value  float64 // the Rayleigh quotient xᵀK x / xᵀB x
	weight float64 // |xᵀB x|
	noise  float64 // how far round-off in the entries of K can move the value
	row    int     // of x in the basis
}

func byValue(a, b pair) int { return cmp.Compare(a.value, b.value) }

// margin is the distance within which the inertia may put the eigenvalue on the wrong side of a shift.
func (p pair) margin() float64 { return leastMargin*math.Abs(p.value) + blur*p.noise }

// measure returns the pair for the vector x, and sets wx = W x. bx is work space.
func (p *pencil) measure(x, wx, bx []float64) pair {
	p.k.MulVec(wx, x)
	p.b.MulVec(bx, x)
	xkx := dense.Dot(x, wx)
	xbx := p.sign * dense.Dot(x, bx)
	dense.Axpy(wx, p.tau*p.sign, bx)
	uncancelled := 0.0
	for i, d := range p.wDiagonal {
		uncancelled += d * x[i] * x[i]
	}
	return pair{value: xkx / xbx, weight: math.Abs(xbx), noise: epsilon * uncancelled / math.Abs(xbx)}
}
