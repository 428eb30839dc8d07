// Package eigen finds the lowest modes of vibration and of buckling, and proves that it has skipped none.
//
// Both problems are K x = λ B x, with B the mass or minus the geometric stiffness. The method is that of Grimes, Lewis
// and Simon, "A shifted block Lanczos algorithm for solving sparse symmetric generalized eigenproblems" (1994): runs of
// Lanczos on (K − σB)⁻¹B find the eigenvalues near a shift σ, and the inertia of K − σB counts those below it.
//
// That solves the matrices as given (theory.md, "The eigensolver").
// Options tell what those have lost: digits (check.go) or a skew part (skew.go).
// Where that matters, the modes are refined against the true problem (refine.go).
//
// Where the last mode wanted is one of a crowd that agree to 1e-5, or of the rigid modes, any members of the crowd may be
// returned.
//
// Both functions leave the solver holding the factor of some shifted matrix, not that of K.
package eigen

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/sparse"
	"github.com/lamina/lamina/internal/vec"
	"gonum.org/v1/gonum/floats"
)

// Mode is an eigenvalue and its vector. Of the vector's largest entries, the first is positive.
type Mode struct {
	Value  float64
	Vector []float64
	Noise  float64 // of a vibration mode: how far round-off in the entries of K could move Value

	// With a skew part, the eigenvalue may be Value ± i Imaginary. Two modes then have the two parts of its vector.
	Imaginary     float64
	SkewChange    float64 // what the skew part has added to Value
	SymmetricOnly bool    // the skew part matters but is left out, since it leaves no usable eigenvalues
}

var (
	// ErrNoMass reports a mass matrix that is zero.
	ErrNoMass = errors.New("nothing that can move has mass")
	// ErrNoStress reports a geometric stiffness that is zero.
	ErrNoStress = errors.New("the load causes no stress that could buckle the structure")
	// ErrUnproven reports that the modes found could not be made to agree with the count from the inertia.
	ErrUnproven = errors.New("the eigenvalue search could not prove that it found every mode")
	// ErrRoundOff reports that the eigenvalues could not be cleared of the round-off in K's entries.
	ErrRoundOff = errors.New("the stiffness is too ill-conditioned to give its eigenvalues to 0.1%")

	errNotFinite = errors.New("the matrices of the eigenvalue problem are not finite")
)

// IndefiniteError reports a stiffness that is not positive definite where it has to be:
// everywhere for buckling, and in the motions without mass for vibration.
type IndefiniteError struct {
	Negative int // the number of negative eigenvalues; 0 if the stiffness is singular
	Equation int // where the smallest pivot is
}

func (e *IndefiniteError) Error() string {
	if e.Negative == 0 {
		return fmt.Sprintf("the stiffness is singular at equation %d", e.Equation)
	}
	return fmt.Sprintf("the stiffness is not positive definite: it has %d negative eigenvalues", e.Negative)
}

// Bytes estimates the memory that finding count modes takes beside K and its factor, with M or G.
func Bytes(k *sparse.Matrix, count int) int64 {
	n := k.Equations()
	count = min(count, n)
	_, block, limit := runSize(count, n)
	vectors := 2*(count+limit+2*block) + count // V, U and the result
	return 8 * (int64(vectors)*int64(n) + 3*int64(len(k.Values)))
}

// normalise divides the vectors by their norm, and fixes their signs.
func normalise(modes []Mode, norm func([]float64) float64) {
	for _, m := range modes {
		x := m.Vector
		const asLarge = 0.999 // so that round-off does not choose between mirror images
		large := asLarge * floats.Norm(x, math.Inf(1))
		first := max(0, slices.IndexFunc(x, func(v float64) bool { return math.Abs(v) >= large }))
		floats.Scale(math.Copysign(1/norm(x), x[first]), x)
	}
}

func diagonal(a *sparse.Matrix) []float64 {
	d := make([]float64, a.Equations())
	a.Diagonal(d)
	return d
}

func finite(values []float64) bool { return vec.Finite(floats.Sum(values)) }
