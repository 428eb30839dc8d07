package eigen

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/lamina/lamina/fem/internal/dense"
	"gonum.org/v1/gonum/floats"
)

// skewProducts returns the products of the rows of x with the skew parts of K and of B.
func (s *search) skewProducts(x dense.Matrix) (kx, bx dense.Matrix, err error) {
	kx, bx = dense.New(x.Rows, x.Cols), dense.New(x.Rows, x.Cols)
	if s.skewK != nil {
		err = s.skewK(kx.Data, rows(x, 0, x.Rows))
	}
	if err == nil && s.skewB != nil {
		err = s.skewB(bx.Data, rows(x, 0, x.Rows))
		floats.Scale(s.sign, bx.Data)
	}
	return kx, bx, err
}

// addSkew brings the products with the whole of A and B up to date with the subspace.
func (r *refinement) addSkew() error {
	from, v := r.skewed.av.Rows, r.space.v
	if from == v.Rows {
		return nil
	}
	ax, bx, err := r.skewProducts(v.Slice(from, v.Rows, 0, v.Cols))
	dense.Axpy(ax.Data, -r.floor, bx.Data)
	floats.Add(ax.Data, rows(r.space.av, from, v.Rows))
	floats.Add(bx.Data, rows(r.space.bv, from, v.Rows))
	for i := range ax.Rows {
		appendRow(&r.skewed.av, 1, ax.Row(i))
		appendRow(&r.skewed.bv, 1, bx.Row(i))
	}
	return err
}

// skewActs reports whether the skew parts put any force on some modes. Between faces, and at supports, they mostly cancel.
func (s *search) skewActs(modes []Mode) (bool, error) {
	if s.skewK == nil && s.skewB == nil || len(modes) == 0 {
		return false, nil
	}
	const cancelled = 1e-7 // of the forces of the symmetric part
	n := s.k.Equations()
	x, scaled := make([]float64, n), make([]float64, n)
	for _, m := range modes { // one random sum stands for them all
		size := max(math.Abs(m.Value), s.unit)
		share := 1 + s.random.Float64()
		dense.Axpy(scaled, share, m.Vector)
		dense.Axpy(x, share/size, m.Vector)
	}
	force := make([]float64, n)
	norm := func() float64 {
		for i, d := range s.entries { // which takes the units out
			force[i] /= math.Sqrt(cmp.Or(d, 1))
		}
		return floats.Norm(force, 2)
	}
	s.b.MulVec(force, scaled)
	limit := cancelled * norm()
	if s.skewK != nil {
		if err := s.skewK(force, x); err != nil || norm() > limit {
			return true, err
		}
	}
	if s.skewB != nil {
		if err := s.skewB(force, scaled); err != nil || norm() > limit {
			return true, err
		}
	}
	return false, nil
}

// withSkew returns the modes of the whole problem, given those of its symmetric part. It keeps these where the rest is
// too small to matter. It also keeps them, marked as such, where the whole problem gives no usable answer.
func (r *refinement) withSkew(ctx context.Context, symmetric []Mode, want band) ([]Mode, error) {
	const slight = promised / 2 // a coupling that cannot move a value by more than is promised
	coupling, err := r.coupling(ctx, symmetric)
	if err != nil || coupling < slight {
		return symmetric, err
	}
	want.count = min(want.count, 2*len(symmetric)+guards) // a band with no count still has its end near
	// The subspace is made for the right eigenvectors. The left ones stay wrong by about the coupling, and a value by
	// the product of the two errors.
	const precision = accepted / 10
	modes, err := r.converge(ctx, want, true, min(precision, math.Pow(precision/min(coupling, 1), 2)))
	if err != nil && !errors.Is(err, errUnsettled) && !errors.Is(err, ErrRoundOff) {
		return nil, err
	}
	// A structure that only flutters may still have real factors, far higher, which come from its mesh.
	const astray = 3
	if err != nil || !r.vibrating && (len(modes) == 0 || modes[0].Imaginary != 0 || modes[0].Value > astray*symmetric[0].Value) {
		for i := range symmetric {
			symmetric[i].SymmetricOnly = true
		}
		return symmetric, nil
	}
	for i := range min(len(modes), len(symmetric)) {
		modes[i].SkewChange = modes[i].Value - symmetric[i].Value
	}
	return modes, nil
}

// coupling returns the largest η among some modes x, where η² = (λ − σ) fᵀA⁻¹f / (λ² xᵀB x) and f is the force of the skew parts.
// They change an eigenvalue by a share of about η² over its relative distance from the others, and by η at most
// (theory.md, "Buckling and vibration").
func (r *refinement) coupling(ctx context.Context, modes []Mode) (largest float64, err error) {
	var x dense.Matrix
	for _, m := range modes {
		appendRow(&x, 1, m.Vector)
	}
	forces, bx, err := r.skewProducts(x)
	if err != nil {
		return 0, err
	}
	for i, m := range modes {
		dense.Axpy(forces.Row(i), -m.Value, bx.Row(i))
	}
	responses := dense.New(x.Rows, x.Cols)
	copy(responses.Data, forces.Data)
	if err := r.solver.Solve(ctx, responses.Data); err != nil {
		return 0, err
	}
	r.b.MulVec(bx.Data, x.Data)
	for i, m := range modes {
		size := max(math.Abs(m.Value), accepted*math.Abs(r.floor))
		energy := size * size / (m.Value - r.floor) * dense.Dot(x.Row(i), bx.Row(i))
		largest = max(largest, math.Abs(dense.Dot(forces.Row(i), responses.Row(i))/energy))
	}
	return math.Sqrt(largest), nil
}
