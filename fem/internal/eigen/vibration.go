package eigen

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/sparse"
)

// The scales of a search for vibration modes, from the ratios Kᵢᵢ/Mᵢᵢ.
const (
	// heaviest bounds the typical ratio, over the least. Where most of the structure has next to no mass,
	// the few equations that carry it set the scale.
	heaviest = 1e3
	// asGoodAsZero is the search's unit, over the typical ratio: some thousand times the round-off in the ω² of a rigid motion.
	asGoodAsZero = 1e-12
	// A mode is as good as infinite, and so is a motion without mass, this far above the greatest ratio or the typical one.
	aboveGreatest, aboveTypical = 1e6, 1e12
)

// Request chooses the lowest Count modes with Min ≤ ω² ≤ Max. A bound of zero is no bound.
// A Count of zero asks for all the modes up to Max.
type Request struct {
	Count    int
	Min, Max float64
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
	typical := min(ratios[len(ratios)/4], heaviest*ratios[0])

	s := newSearch(solver, k, m, 1, options)
	s.vibrating = true
	s.unit = asGoodAsZero * typical
	s.horizon = min(aboveGreatest*ratios[len(ratios)-1], aboveTypical*typical)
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
