package stage

import (
	"iter"

	"github.com/lamina/lamina/fem/internal/loading"
	"github.com/lamina/lamina/fem/model"
)

// Course sets the loads, supports and temperatures of a finite motion, and their rates, to a time.
type Course func(t float64)

// At is the course that the step's amplitudes give.
func (st *Stage) At(t float64) {
	st.prescribe(t)
	st.Set.Aim(st.nodes())
}

// Chord returns the course on which every amplitude goes straight between two times. The rates at both ends of an
// increment then belong to that increment, whatever corners and curves the amplitudes have.
func (st *Stage) Chord(from, to float64) Course {
	return func(t float64) {
		st.Loads.Chord(from, to, t)
		for i := range st.Set.Held {
			start, _ := st.target(i, from)
			end, _ := st.target(i, to)
			row := &st.Set.Rows[i]
			row.Rate = (end - start) * st.Period / (to - from)
			row.Target = end + row.Rate*(t-to)/st.Period
		}
		st.Set.Aim(st.nodes())
	}
}

// Onset returns the course that goes, in one period, from what the last step left acting to what acts at time 0 of
// this one. Calling done takes the last step's loads away for good.
func (st *Stage) Onset() (course Course, done func()) {
	st.prescribe(0)
	gaps := st.gaps()
	acting, base := &st.System.Loads, st.Plan.Base
	course = func(t float64) {
		share := t / st.Period
		st.prescribe(0)
		st.Loads.Onset(share, len(st.Step.Loads))
		if base != nil {
			acting.Earlier = base.Loads
			acting.Earlier.Proportional(base.End, 1-share, -1)
		}
		for i, gap := range gaps {
			st.Set.Rows[i].Target -= (1 - share) * gap
			st.Set.Rows[i].Rate = gap
		}
		st.Set.Aim(st.nodes())
	}
	return course, func() { acting.Earlier = nil }
}

// ConstrainPath is Constrain for a finite motion, with the rates that take the supports to the end of the step at one go.
func (st *Stage) ConstrainPath() error {
	st.At(st.Period)
	for i, gap := range st.gaps() {
		st.Set.Rows[i].Rate = gap
	}
	return st.Constrain()
}

// gaps returns how far each support is from its target.
func (st *Stage) gaps() []float64 {
	gaps := make([]float64, len(st.Set.Held))
	for i := range gaps {
		gaps[i] = st.Set.Rows[i].Target - st.Set.Rows[i].Value(st.nodes())
	}
	return gaps
}

// Proportional sets the loads and supports, and their rates, to multiples of those at the End.
func (st *Stage) Proportional(now, rate float64) {
	st.Loads.Proportional(st.End, now, rate)
	for i := range st.Set.Held {
		end, _ := st.target(i, st.End)
		st.Set.Rows[i].Target = now * end
		st.Set.Rows[i].Rate = rate * end
	}
}

// prescribe sets the loads and the supports' values to those at a time in the step.
func (st *Stage) prescribe(t float64) {
	if st.Plan.Replay {
		st.Proportional(t/st.Period, 1)
		return
	}
	st.Loads.At(t)
	for i := range st.Set.Held {
		st.Set.Rows[i].Target, st.Set.Rows[i].Rate = st.target(i, t)
	}
}

// target returns what support i prescribes at a time, and its rate.
func (st *Stage) target(i int, t float64) (value, rate float64) {
	held := st.Set.Held[i]
	from := 0.0
	if nodes := st.Plan.From.nodes; nodes != nil && st.Step.General() {
		from = st.Set.Rows[i].Value(nodes)
	}
	switch held.Amplitude.Curve {
	case model.Ramp:
		return from + (held.Value-from)*t/st.Period, held.Value - from
	case model.Hold:
		return from, 0
	}
	return held.Value * held.Amplitude.At(t, st.Period), held.Value * loading.Slope(held.Amplitude, t, st.Period)
}

// Corners yields the times at which an amplitude has a corner, in no order, and whether it stops rising or falling there.
func (st *Stage) Corners() iter.Seq2[float64, bool] {
	return func(yield func(float64, bool) bool) {
		for _, a := range st.tables() {
			for i, t := range a.Times {
				v := a.Values
				onSlope := i > 0 && i+1 < len(v) && (v[i]-v[i-1])*(v[i+1]-v[i]) > 0
				if !yield(t, !onSlope) {
					return
				}
			}
		}
	}
}

// tables returns the step's amplitudes that have points.
func (st *Stage) tables() (all []*model.Amplitude) {
	add := func(a *model.Amplitude) {
		if len(a.Times) > 0 {
			all = append(all, a)
		}
	}
	for i := range st.Step.Loads {
		add(&st.Step.Loads[i].Amplitude)
	}
	for i := range st.Step.Supports {
		add(&st.Step.Supports[i].Amplitude)
	}
	for i := range st.Step.Temperatures {
		add(&st.Step.Temperatures[i].Amplitude)
	}
	return all
}
