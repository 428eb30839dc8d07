package eigen

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/spectrum"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// independent is the least part of a vector, by length, that must be new for it to join a subspace.
// Its products are not taken again, so they lose that many digits.
const independent = 1e-4

// subspace holds vectors as the rows of V, with their products by B and by the positive definite A = K − σB.
// They are orthonormal in A.
type subspace struct {
	v, av, bv dense.Matrix
	multiply  func(ax, bx, x []float64) error
}

// truncate keeps the first vectors only.
func (s *subspace) truncate(size int) { s.v.Rows, s.av.Rows, s.bv.Rows = size, size, size }

// extend adds what is new in the rows of x, which it spoils.
func (s *subspace) extend(x dense.Matrix) error {
	for range 2 {
		subtract(x, products(x, s.av), s.v)
	}
	ax, bx := dense.New(x.Rows, x.Cols), dense.New(x.Rows, x.Cols)
	if err := s.multiply(ax.Data, bx.Data, rows(x, 0, x.Rows)); err != nil {
		return err
	}
	first := s.v.Rows
	for i := range x.Rows {
		v, av, bv := x.Row(i), ax.Row(i), bx.Row(i)
		before := dense.Dot(v, av)
		for _, from := range []int{first, 0} {
			for j := from; j < s.v.Rows; j++ {
				part := dense.Dot(v, s.av.Row(j))
				dense.Axpy(v, -part, s.v.Row(j))
				dense.Axpy(av, -part, s.av.Row(j))
				dense.Axpy(bv, -part, s.bv.Row(j))
			}
		}
		switch left := dense.Dot(v, av); {
		case !(left >= -independent*math.Abs(before)): // A is not positive definite
			return ErrRoundOff
		case left > independent*independent*before && s.v.Rows < x.Cols:
			scale := 1 / math.Sqrt(left)
			appendRow(&s.v, scale, v)
			appendRow(&s.av, scale, av)
			appendRow(&s.bv, scale, bv)
		}
	}
	return nil
}

func appendRow(m *dense.Matrix, scale float64, row []float64) {
	*m = dense.View(m.Rows+1, len(row), append(rows(*m, 0, m.Rows), row...))
	floats.Scale(scale, m.Row(m.Rows-1))
}

// root is an eigenvalue λ − σ of the problem within a subspace, with the coordinates y of its vector. The vector that
// stands for it is the real part of y; those of two conjugate roots span the same plane as their complex vectors.
type root struct {
	value complex128
	y     []complex128
}

// symmetricRoots returns the positive roots of y = (λ − σ) B y, ascending.
func symmetricRoots(b dense.Matrix) (roots []root, ok bool) {
	if !finite(b.Data) {
		return nil, false
	}
	values, vectors := spectrum.Of(mat.NewSymDense(b.Rows, b.Data))
	for i, inverse := range slices.Backward(values) {
		if inverse <= 0 {
			break
		}
		r := root{complex(1/inverse, 0), make([]complex128, b.Rows)}
		for j := range r.y {
			r.y[j] = complex(vectors[i][j], 0)
		}
		roots = append(roots, r)
	}
	return roots, values != nil
}

// generalRoots returns the roots of Aᵀy = (λ − σ) Bᵀy that have a positive real part, the largest 1/(λ − σ) first.
func generalRoots(a, b dense.Matrix) (roots []root, ok bool) {
	var operator mat.Dense
	var decomposition mat.Eigen
	n := a.Rows
	if !finite(a.Data) || !finite(b.Data) || operator.Solve(mat.NewDense(n, n, a.Data).T(), mat.NewDense(n, n, b.Data).T()) != nil ||
		!decomposition.Factorize(&operator, mat.EigenRight) {
		return nil, false
	}
	var vectors mat.CDense
	decomposition.VectorsTo(&vectors)
	for i, inverse := range decomposition.Values(nil) {
		if real(inverse) <= 0 {
			continue
		}
		r := root{1 / inverse, make([]complex128, n)}
		var square complex128
		for j := range r.y {
			r.y[j] = vectors.At(j, i)
			square += r.y[j] * r.y[j]
		}
		// This phase makes the real and imaginary parts orthogonal. Of two conjugates, each takes one.
		phase := cmplx.Rect(1, -cmplx.Phase(square)/2)
		if imag(inverse) < 0 {
			phase *= 1i
		}
		for j := range r.y {
			r.y[j] *= phase
		}
		roots = append(roots, r)
	}
	slices.SortStableFunc(roots, func(p, q root) int { return cmp.Compare(real(1/q.value), real(1/p.value)) })
	return roots, true
}

// coordinates returns the real parts of y, and of (λ − σ) y, with a row for each root.
func coordinates(roots []root, size int) (y, scaled dense.Matrix) {
	y, scaled = dense.New(len(roots), size), dense.New(len(roots), size)
	for i, r := range roots {
		for j, c := range r.y {
			y.Set(i, j, real(c))
			scaled.Set(i, j, real(r.value*c))
		}
	}
	return y, scaled
}
