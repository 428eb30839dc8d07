// Package eigen finds the lowest modes of vibration and of buckling, and proves that it has skipped none.
//
// Both problems are K x = λ B x, with B the mass or minus the geometric stiffness. The method is that of Grimes, Lewis
// and Simon, "A shifted block Lanczos algorithm for solving sparse symmetric generalized eigenproblems" (1994): runs of
// Lanczos on (K − σB)⁻¹B find the eigenvalues near a shift σ, and the inertia of K − σB counts those below it.
//
// That solves the matrices as given. Options tell what those have lost: digits (check.go) or a skew part (skew.go).
// Where that matters, the modes are refined against the true problem (refine.go).
//
// Where the last mode wanted is one of a crowd that agree to 1e-5, or of the rigid modes, any members of the crowd may be
// returned.
//
// Both functions leave the solver holding the factor of some shifted matrix, not that of K.
package eigen

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/dense"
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

// Request chooses the lowest Count modes with Min ≤ ω² ≤ Max. A bound of zero is no bound.
// A Count of zero asks for all the modes up to Max.
type Request struct {
	Count    int
	Min, Max float64
}

// Result holds the buckling modes, each scaled so that its largest entry is 1.
type Result struct {
	// Modes are those with positive factors, ascending. If too few exist, those with negative factors follow,
	// the nearest to zero first.
	Modes []Mode
	// Reversed is the negative factor nearest zero if no positive factor is as small in size, and otherwise 0.
	Reversed float64
	// Reach is the factor up to which positive ones were sought.
	Reach float64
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

// Vibration returns the lowest solutions of K x = ω² M x, ascending, with xᵀM x = 1.
//
// K may be singular or indefinite. M is positive semi-definite, and fewer modes come back if fewer exist.
// The solver must have analysed the pattern that K and M share.
func Vibration(ctx context.Context, solver sparse.Solver, k, m *sparse.Matrix, want Request, options ...Option) ([]Mode, error) {
	if want.Count < 0 || want.Count == 0 && want.Max == 0 {
		return nil, errors.New("the request needs a number of modes or an upper bound")
	}
	if !finite(k.Values) || !finite(m.Values) {
		return nil, errNotFinite
	}
	ratios := stiffnessPerMass(k, m)
	if len(ratios) == 0 {
		return nil, ErrNoMass
	}
	// Where most of the structure has next to no mass, the few equations that carry it set the scale.
	typical := min(ratios[len(ratios)/4], 1e3*ratios[0])

	s := newSearch(solver, k, m, 1, options)
	s.vibrating = true
	s.unit = 1e-12 * typical // some thousand times the round-off in the ω² of a rigid motion
	s.horizon = min(1e6*ratios[len(ratios)-1], 1e12*typical)
	floor, err := s.descend(ctx)
	if err != nil {
		return nil, err
	}
	s.useInnerProduct(max(typical, -2*floor))

	asked := band{cmp.Or(want.Min, math.Inf(-1)), min(s.horizon, cmp.Or(want.Max, s.horizon)), cmp.Or(want.Count, k.Equations())}
	if err = s.takeProbe(ctx); err == nil {
		asked, err = s.meetRigid(ctx, asked)
	}
	if err != nil {
		return nil, err
	}
	modes, err := s.find(ctx, asked)
	mx := s.probe // which has served
	normalise(modes, func(x []float64) float64 {
		m.MulVec(mx, x)
		return math.Sqrt(dense.Dot(x, mx))
	})
	for i := range modes {
		modes[i].Noise = blur * s.noiseIn(modes[i].Vector)
	}
	return modes, err
}

// stiffnessPerMass returns |Kᵢᵢ|/Mᵢᵢ for the equations with both, ascending: the scale of the highest ω².
// It is empty only if there is no mass.
func stiffnessPerMass(k, m *sparse.Matrix) []float64 {
	var ratios []float64
	stiffness, mass := diagonal(k), diagonal(m)
	for i := range mass {
		if mass[i] > 0 && stiffness[i] != 0 {
			ratios = append(ratios, math.Abs(stiffness[i])/mass[i])
		}
	}
	if len(ratios) == 0 && slices.ContainsFunc(mass, func(v float64) bool { return v > 0 }) {
		return []float64{1}
	}
	slices.Sort(ratios)
	return ratios
}

// Buckling returns the count lowest solutions of (K + λG) x = 0. Factors more than 10⁸ times the smallest in size
// cannot be told from round-off in G, and are taken not to exist. That limit falls, to no less than 10⁶, where the
// inertia is lost in round-off sooner: without pivoting, its error can grow as the square of the shift.
//
// The solver must hold the factor of K, which must be positive definite.
func Buckling(ctx context.Context, solver sparse.Solver, k, g *sparse.Matrix, count int, options ...Option) (Result, error) {
	switch {
	case count < 1:
		return Result{}, errors.New("the request needs a number of modes")
	case !finite(k.Values) || !finite(g.Values):
		return Result{}, errNotFinite
	case !slices.ContainsFunc(g.Values, func(v float64) bool { return v != 0 }):
		return Result{}, ErrNoStress
	}
	s := newSearch(solver, k, g, -1, options)
	result, err := s.buckle(ctx, count)
	if err == nil || ctx.Err() != nil {
		return result, err
	}
	// An indefinite K fails in one of several ways. Only then is it worth a factorisation to find out.
	if _, cause := s.factorDefinite(ctx, 0); errors.As(cause, new(*IndefiniteError)) {
		return Result{}, cause
	}
	return Result{}, err
}

func (s *search) buckle(ctx context.Context, count int) (Result, error) {
	s.useInnerProduct(0)
	s.marks = []mark{{}}
	s.horizon = math.Inf(1)
	if err := s.takeProbe(ctx); err != nil {
		return Result{}, err
	}
	radius, err := s.run(ctx, 0, s.horizon, count)
	if err != nil {
		return Result{}, err
	}
	if radius == 0 {
		return Result{}, ErrNoStress
	}
	s.unit, s.far, s.horizon = 1/radius, 1e6/radius, 1e8/radius
	near := s.horizon
	if err := s.lookFarther(ctx, count); err != nil {
		return Result{}, err
	}
	positive, err := s.find(ctx, band{0, s.horizon, count})
	if err != nil {
		return Result{}, err
	}
	result := Result{Modes: positive, Reach: s.horizon}

	sooner := near // a negative factor smaller in size than this is reported
	if len(positive) > 0 {
		sooner = min(near, (1-2e-6)*positive[0].Value)
	}
	hi := near
	lacking := count - len(positive)
	if lacking == 0 {
		hi = sooner
		if found := s.between(0, near); len(found) > 0 {
			hi = min(hi, found[0].value-2*found[0].margin())
		}
	}
	s.reverse()
	s.horizon = near
	if s.released { // they are quickest found where they first were
		if _, err := s.factorAt(ctx, 0); err != nil {
			return Result{}, err
		}
		s.spent, s.estimates = false, nil
	}
	negative, err := s.find(ctx, band{0, hi, max(lacking, 1)})
	if err != nil && (lacking > 0 || !errors.Is(err, ErrRoundOff)) {
		return Result{}, err
	}
	if len(negative) > 0 && negative[0].Value < sooner && (lacking > 0 || !negative[0].SymmetricOnly) {
		result.Reversed = -negative[0].Value
	}
	for _, m := range negative[:min(lacking, len(negative))] {
		m.Value, m.SkewChange = -m.Value, -m.SkewChange
		result.Modes = append(result.Modes, m)
	}
	normalise(result.Modes, func(x []float64) float64 { return floats.Norm(x, math.Inf(1)) })
	return result, nil
}

// lookFarther moves the horizon out if too few positive factors lie within it, and the load is still slight there:
// a soft part in tension may buckle under a tiny reversed load, which says nothing about the rest.
func (s *search) lookFarther(ctx context.Context, count int) error {
	const (
		utmost = 100   // a factor that makes G's diagonal this many times K's is a strain with no meaning
		clear  = 1e-10 // a share of G's diagonal that is more than round-off
	)
	g := diagonal(s.b)
	strain := 0.0
	compression := 0.0
	for i, d := range g {
		strain = max(strain, math.Abs(d)/s.entries[i])
		compression = max(compression, -d/s.entries[i])
	}
	if compression > clear*strain { // then a positive factor exists, below 1/compression
		strain = compression
	}
	near, far := s.horizon, s.far
	if strain == 0 || utmost/strain <= near {
		return nil
	}
	pairs, err := s.lowest(ctx, 0, near, count)
	if errors.Is(err, errSwamped) {
		return nil
	} else if err != nil || len(pairs) == count {
		return err
	}
	s.horizon = utmost / strain
	s.far = math.Inf(1)
	pairs, err = s.lowest(ctx, 0, s.horizon, count)
	if s.far = far; errors.Is(err, ErrUnproven) {
		s.horizon = max(near, s.frontier(0).proven)
		return nil
	}
	for _, p := range pairs {
		uncancelled := 0.0
		for i, x := range s.v.Row(p.row) {
			uncancelled += math.Abs(g[i]) * x * x
		}
		if p.value > near && p.weight < clear*uncancelled {
			s.horizon = max(near, p.value-p.margin())
			break
		}
	}
	return err
}

// normalise divides the vectors by their norm, and fixes their signs.
func normalise(modes []Mode, norm func([]float64) float64) {
	for _, m := range modes {
		x := m.Vector
		large := 0.999 * floats.Norm(x, math.Inf(1)) // so that round-off does not choose between mirror images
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
