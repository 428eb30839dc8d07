package eigen

import (
	"math"
	"math/rand/v2"

	"github.com/lamina/lamina/fem/internal/dense"
	"gonum.org/v1/gonum/floats"
)

// strip is the number of equations that a product takes at a time, so that a block of vectors stays in the cache.
const strip = 512

// basis holds W-orthonormal vectors as the rows of V, with U = V W beside them.
type basis struct {
	pencil
	v, u   dense.Matrix
	random *rand.Rand
}

// reserve makes room for the given number of vectors, and keeps the first few.
func (b *basis) reserve(rows, keep int) {
	if rows <= b.v.Rows {
		return
	}
	n := b.k.Equations()
	rows += rows / 4 // memory costs nothing until it is touched
	for _, m := range []*dense.Matrix{&b.v, &b.u} {
		old := m.Data[:keep*n]
		*m = dense.New(rows, n)
		copy(m.Data, old)
	}
}

// rows returns rows i to j of m, the last excluded, as one slice.
func rows(m dense.Matrix, i, j int) []float64 { return m.Data[i*m.Stride : j*m.Stride] }

// randomise fills a row with noise whose size in each equation does not depend on that equation's unit.
func (b *basis) randomise(row int) {
	x := b.v.Row(row)
	for i, d := range b.wDiagonal {
		x[i] = (2*b.random.Float64() - 1) / math.Sqrt(d)
	}
}

// project removes from rows i0 to i1 their parts along rows j0 to j1, and returns the sizes of those parts.
func (b *basis) project(i0, i1, j0, j1 int) dense.Matrix {
	n := b.v.Cols
	x := b.v.Slice(i0, i1, 0, n)
	parts := products(x, b.u.Slice(j0, j1, 0, n))
	subtract(x, parts, b.v.Slice(j0, j1, 0, n))
	return parts
}

// products returns X Yᵀ.
func products(x, y dense.Matrix) dense.Matrix {
	dots := dense.New(x.Rows, y.Rows)
	for from := 0; from < x.Cols; from += strip {
		to := min(from+strip, x.Cols)
		for j := range y.Rows {
			part := y.Row(j)[from:to]
			for i := range x.Rows {
				dots.Row(i)[j] += dense.Dot(x.Row(i)[from:to], part)
			}
		}
	}
	return dots
}

// subtract sets X −= C V.
func subtract(x, c, v dense.Matrix) {
	for from := 0; from < x.Cols && x.Rows > 0 && v.Rows > 0; from += strip {
		to := min(from+strip, x.Cols)
		dense.MulSub(x.Slice(0, x.Rows, from, to), c, v.Slice(0, v.Rows, from, to))
	}
}

// combination returns C V.
func combination(c, v dense.Matrix) dense.Matrix {
	x := dense.New(c.Rows, v.Cols)
	for from := 0; from < x.Cols && x.Rows > 0; from += strip {
		to := min(from+strip, x.Cols)
		dense.Mul(x.Slice(0, x.Rows, from, to), c, v.Slice(0, v.Rows, from, to))
	}
	return x
}

// orthonormalise makes the h.Rows vectors from row first on orthonormal to each other and to all before them.
// It sets row i of h, zero on entry, to the coordinates of the ith in the new basis. Their large parts are expected
// along the rows from near on. It returns the new size of the basis, which stops growing when it spans everything.
func (b *basis) orthonormalise(first, near int, h dense.Matrix) (int, error) {
	end := first + h.Rows
	large := b.project(first, end, near, first)
	small := b.project(first, end, 0, first)
	b.w.MulVec(rows(b.u, first, end), rows(b.v, first, end))
	for i := range h.Rows {
		row := first + i
		coordinates := h.Row(i)
		copy(coordinates[near:], large.Row(i))
		floats.Add(coordinates[:first], small.Row(i))

		within := b.project(row, row+1, first, min(row, b.v.Cols)).Data
		copy(coordinates[first:], within)
		if row >= b.v.Cols {
			continue
		}
		for j, part := range within {
			dense.Axpy(b.u.Row(row), -part, b.u.Row(first+j))
		}
		removed := math.Hypot(floats.Norm(small.Row(i), 2), floats.Norm(within, 2))
		if err := b.normalise(row, removed, coordinates); err != nil {
			return 0, err
		}
	}
	return min(end, b.v.Cols), nil
}

// normalise scales a row to unit length, after a projection that removed a part of the given size. While little is
// left, round-off has spoilt its direction and it is projected again. If nothing is left, noise takes its place.
func (b *basis) normalise(row int, removed float64, coordinates []float64) error {
	const (
		cancellation = 30     // the most that may be removed, over what is left, without a loss of digits that matters
		underflow    = 1e-150 // a length whose square is about to vanish
		repeats      = 3      // of the projection, after which nothing is left
		attempts     = 2 * repeats
	)
	x, wx := b.v.Row(row), b.u.Row(row)
	for attempt := range attempts {
		length := math.Sqrt(dense.Dot(x, wx))
		if length > removed/cancellation && length > underflow {
			floats.Scale(1/length, x)
			floats.Scale(1/length, wx)
			coordinates[row] = length
			return nil
		}
		if attempt == repeats {
			b.randomise(row)
			coordinates = make([]float64, row+1)
		}
		parts := b.project(row, row+1, 0, row).Data
		floats.Add(coordinates[:row], parts)
		removed = floats.Norm(parts, 2)
		b.w.MulVec(wx, x)
		if dense.Dot(x, wx) < -removed*removed { // W is not positive definite
			break
		}
	}
	return ErrUnproven
}
