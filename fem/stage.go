package fem

import (
	"cmp"
	"math"

	"github.com/lamina/lamina/fem/internal/constraint"
	"github.com/lamina/lamina/fem/internal/joint"
	"github.com/lamina/lamina/fem/internal/loading"
	"github.com/lamina/lamina/fem/internal/memory"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/recovery"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// stage is one step being solved.
type stage struct {
	*analysis
	s      *structure.Structure
	index  int
	step   *model.Step
	period float64

	replay bool    // it is solved again, in proportion and unreported
	end    float64 // the time at which it ends

	origin
	outcome      outcome
	endsUnstable bool
	releases     bool // it lets go of supports of its base, whose forces fade
	loads        *loading.Loading
	preload      *loading.Loading // of a side analysis, or nil
	situation    joint.Situation
	set          *joint.Set
	free         []freeMotion // each has a row, at the end of the set's
	constraints  *constraint.Elimination
	clamps       *recovery.Clamps // nil until the first frame
	applied      vec.V            // the resultant of the step's loads
	loadSize     float64          // the sum of their magnitudes

	deformation
	condensed                      []float64
	condensedAt, stressAt, innerAt []int // where each face's part begins

	piece     motion.Piece
	rhs       [2][]float64 // the residual and its rate, over all degrees of freedom
	unbalance []float64    // the last result of residual
	spoilt    []float64    // a copy for Reduce
}

// deformation is the state about which a stage is linearised.
type deformation struct {
	state       motion.State
	inner       []float64 // of each face; nil if undeformed
	stress      []float64 // nil if unstressed
	multipliers []float64 // the force that each constraint exerts
}

func (d *deformation) copy(from *deformation) {
	d.state.Copy(&from.state)
	d.inner, d.stress = append(d.inner[:0], from.inner...), append(d.stress[:0], from.stress...)
	if d.inner == nil && from.inner != nil { // no face has inner unknowns
		d.inner = []float64{}
	}
	d.multipliers = append(d.multipliers[:0], from.multipliers...)
}

// run solves the step.
func (st *stage) run() (err error) {
	if err := st.start(); err != nil {
		return err
	}
	switch {
	case st.step.Kind == model.Frequency:
		err = st.vibrate()
	case st.step.Kind == model.Buckling:
		err = st.buckle()
	case st.step.Kind == model.ArcLength && !st.replay:
		err = st.followArc()
	case st.finite:
		err = st.increment()
	default:
		err = st.static()
	}
	if err == nil && st.step.General() {
		st.last = st
	}
	st.condensed, st.base = nil, nil
	return err
}

func (st *stage) allocate() {
	st.innerAt = make([]int, len(st.s.Faces)+1)
	st.condensedAt, st.stressAt = make([]int, len(st.s.Faces)+1), make([]int, len(st.s.Faces)+1)
	for i := range st.s.Faces {
		f, outer := &st.s.Faces[i], 0
		for _, node := range f.Nodes {
			outer += st.state.Size(node)
		}
		st.condensedAt[i+1], st.stressAt[i+1] = st.condensedAt[i]+f.CondensedSize(outer), st.stressAt[i]+f.StressSize()
		st.innerAt[i+1] = st.innerAt[i] + f.InnerSize()
	}
	n := st.state.Total()
	st.condensed = memory.Make[float64](st.condensedAt[len(st.s.Faces)])
	st.rhs, st.unbalance, st.spoilt = [2][]float64{make([]float64, n), make([]float64, n)}, make([]float64, n), make([]float64, n)
}

// target returns what support i prescribes at a time, and its derivative by the fraction of the step.
func (st *stage) target(i int, t float64) (value, rate float64) {
	held, from := st.set.Held[i], 0.0
	if st.from.state != nil && st.step.General() {
		from = st.set.Rows[i].Value(st.from.state)
	}
	switch held.Amplitude.Curve {
	case model.Ramp:
		return from + (held.Value-from)*t/st.period, held.Value - from
	case model.Hold:
		return from, 0
	}
	return held.Value * held.Amplitude.At(t, st.period), held.Value * loading.Slope(held.Amplitude, t, st.period)
}

// at sets the loads and supports of a finite motion to a time in the step.
func (st *stage) at(t float64) {
	st.prescribe(t)
	st.set.Aim(&st.state)
}

// prescribe sets the loads and the supports' values to those at a time in the step.
func (st *stage) prescribe(t float64) {
	if st.replay {
		st.proportional(t/st.period, 1)
		return
	}
	st.loads.At(t)
	for i := range st.set.Held {
		st.set.Rows[i].Target, st.set.Rows[i].Rate = st.target(i, t)
	}
}

// proportional sets the loads and supports, and their rates, to multiples of those at the end of the step.
func (st *stage) proportional(now, rate float64) {
	st.loads.Proportional(st.end, now, rate)
	for i := range st.set.Held {
		end, _ := st.target(i, st.end)
		st.set.Rows[i].Target, st.set.Rows[i].Rate = now*end, rate*end
	}
}

// constrain starts the elimination from the rows' present rates, and shares out the inherited unbalance among them.
func (st *stage) constrain() error {
	st.refuse(st.constraints.Start())
	st.reduce(nil, st.multipliers, st.unbalance)
	return st.errs.Err()
}

// reduce is the constraints' Reduce, with r left as it is.
func (st *stage) reduce(q, multipliers, r []float64) (idle int32) {
	copy(st.spoilt, r)
	return st.constraints.Reduce(q, multipliers, st.spoilt)
}

func (st *stage) refuse(conflicts []constraint.Conflict) {
	seen := map[[2]*constraint.Source]bool{}
	for _, c := range conflicts {
		if key := [2]*constraint.Source{c.Row.Source, cmp.Or(c.Earlier, c.Row).Source}; !seen[key] {
			seen[key] = true
			st.errs.Addf(cmp.Or(c.Row.Source.Origin, st.step.Origin), "%s; remove one, or make them agree", st.describe(c))
		}
	}
}

func (st *stage) describe(c constraint.Conflict) string {
	name := func(row *constraint.Row) string { return row.Source.Name + " at " + st.s.NodeName(row.Node) }
	if c.Earlier == nil {
		return name(c.Row) + " cannot be met"
	}
	return name(c.Row) + " conflicts with " + name(c.Earlier) + structure.From(c.Earlier.Source.Origin)
}

// size returns the largest rotation in a vector over all degrees of freedom, or translation over the model's length.
func (st *stage) size(y []float64) (translation, rotation float64) {
	for node := range int32(len(st.s.X)) {
		for i, value := range st.state.Of(y, node) {
			if i >= 3 {
				rotation = max(rotation, math.Abs(value))
			} else if st.s.Kinds[node] != structure.Thickness {
				translation = max(translation, math.Abs(value))
			}
		}
	}
	return translation / st.s.Length, rotation
}

// displacements returns the lookup of a node's translation in a vector over all degrees of freedom.
func (st *stage) displacements(y []float64) func(node int32) vec.V {
	return func(node int32) vec.V {
		u, _ := st.state.Vectors(y, node)
		return u
	}
}

func (st *stage) summary() *StepSummary {
	return &st.analysis.summary.Steps[len(st.analysis.summary.Steps)-1]
}
