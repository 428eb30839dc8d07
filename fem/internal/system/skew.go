package system

import (
	"math"

	"github.com/lamina/lamina/fem/internal/constraint"
	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/sparse"
)

// skewPart is the part S of the tangent K + S that is not symmetric. It comes from loads without a potential, such as a
// moment or a pressure on a free edge. Between faces it mostly cancels, and then costs nothing (theory.md, "The skew part").
type skewPart struct {
	sum     *sparse.Matrix
	largest float64        // of what has been added, as an energy
	lengths []float64      // of each unknown, which turn an entry into an energy
	piece   []float64      // those of the piece being added
	entries []sparse.Entry // S[Column][Row] = Value = −S[Row][Column], over the equations and the border
	basis   dense.Matrix
}

func (s *skewPart) reset() {
	if s.largest > 0 {
		s.sum.Zero()
	}
	s.largest = 0
	s.entries = s.entries[:0]
}

// none reports whether all of it has cancelled.
func (s *skewPart) none() bool { return len(s.entries) == 0 }

func (s *skewPart) add(constraints *constraint.Elimination, pattern *sparse.Pattern, blocks []int32, values []float64, stride int) {
	if s.largest == 0 {
		s.lengths = constraints.Lengths(s.lengths)
	}
	if s.sum == nil || s.sum.Pattern != pattern {
		s.sum = sparse.NewMatrix(pattern)
	}
	s.sum.Add(blocks, values, stride)
	s.piece = s.piece[:0]
	for _, block := range blocks {
		s.piece = append(s.piece, s.lengths[pattern.First[block]:pattern.First[block+1]]...)
	}
	for i, length := range s.piece {
		for j, value := range values[i*stride:][:i] {
			if energy := math.Abs(value) * length * s.piece[j]; energy > s.largest {
				s.largest = energy
			}
		}
	}
}

// gather keeps what has not cancelled.
func (s *skewPart) gather() {
	const cancelled = 1e-7 // as nearly as the seven digits of many meshes allow
	if s.largest == 0 {
		return
	}
	for e := range s.sum.Entries() {
		if math.Abs(e.Value)*s.lengths[e.Row]*s.lengths[e.Column] > cancelled*s.largest {
			s.entries = append(s.entries, e)
		}
	}
}

// mulVec sets y = S x.
func (s *skewPart) mulVec(y, x []float64) {
	if s.none() {
		clear(y)
		return
	}
	s.sum.Border.Apply(y, x, len(x), func(y, x []float64) {
		clear(y)
		for _, e := range s.entries {
			y[e.Column] += e.Value * x[e.Row]
			y[e.Row] -= e.Value * x[e.Column]
		}
	})
}

// correct turns the solution x of K x = b into that of (K + S) x = b. It applies the method of generalised conjugate
// residuals to (I + K⁻¹S) x = K⁻¹b, in the norm that K's diagonal gives. solve applies K⁻¹.
func (s *skewPart) correct(x, diagonal []float64, solve func([]float64) error) error {
	const (
		steps   = 20    // S acts on few nodes, so few are needed; Newton's method or the refinement makes up the rest
		settled = 1e-20 // of the square of the solution: ten digits of it are right
	)
	dot := func(a, b []float64) (sum float64) {
		for i, d := range diagonal {
			sum += math.Abs(d) * a[i] * b[i]
		}
		return sum
	}
	basis := s.basis.Reshape(2*steps+1, len(x))
	residual := basis.Row(2 * steps)
	goal := settled * dot(x, x)
	copy(residual, x)
	clear(x)
	for k := 0; k < steps && dot(residual, residual) > goal; k++ {
		p, image := basis.Row(2*k), basis.Row(2*k+1)
		copy(p, residual)
		s.mulVec(image, p)
		if err := solve(image); err != nil {
			return err
		}
		dense.Axpy(image, 1, p)
		for j := range k {
			earlier := basis.Row(2*j + 1)
			share := dot(image, earlier) / dot(earlier, earlier)
			dense.Axpy(image, -share, earlier)
			dense.Axpy(p, -share, basis.Row(2*j))
		}
		step := dot(residual, image) / dot(image, image)
		if math.IsNaN(step) {
			break
		}
		dense.Axpy(x, step, p)
		dense.Axpy(residual, -step, image)
	}
	dense.Axpy(x, 1, residual)
	return nil
}
