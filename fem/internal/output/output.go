// Package output makes frames of what the procedures report. Its observers see every element along each result, and write
// what they make of that in the frame.
package output

import (
	"github.com/lamina/lamina/fem/internal/element"
	"github.com/lamina/lamina/fem/internal/loading"
	"github.com/lamina/lamina/fem/internal/procedure"
	"github.com/lamina/lamina/fem/internal/run"
	"github.com/lamina/lamina/fem/internal/stage"
	"github.com/lamina/lamina/fem/internal/system"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// Output is the procedure.Reporter of a run.
type Output struct {
	// Observers write in each frame in turn. The first gives it its mesh. Each scene needs new ones.
	Observers []Observer
	// Emit takes each frame, with the resultant of the step's loads in it.
	Emit func(frame *model.Frame, applied vec.V) error
	// Shape hears how each mode, and the end of each other step, has moved the nodes. A mode counts from 1, and is of unit size.
	Shape func(mode int, displacement func(node int32) vec.V)

	time float64 // at the end of the last general step
}

// Observer makes a part of each frame: the cells and fields of one kind of element, say, or the force through a cut.
type Observer interface {
	// Begin prepares for so many results of a stage at once.
	Begin(st *stage.Stage, results int)
	// NewWatcher returns what sees the elements for one goroutine.
	NewWatcher() element.Watcher
	// Write adds to the frame of a result, once the watchers have seen every element.
	Write(st *stage.Stage, r Result, frame *model.Frame) error
}

// Result is what a frame shows.
type Result struct {
	Index       int               // among those that were begun together
	Direction   element.Direction // from the stage's state, or none for that state itself
	Multipliers []float64         // nil for a mode
}

// Response emits the frame of a linear response.
func (o *Output) Response(st *stage.Stage, r system.Response, last bool) error {
	loads, err := st.LoadRate()
	if err != nil {
		return err
	}
	if !st.Step.Kind.Modal() { // else it is only what the modes start from
		warnOfSize(st, r.Direction.Y)
		warnOfCancelling(st, loads.Size)
		o.Shape(1, func(node int32) vec.V { return st.System.Displacement(r.Direction.Y, node) })
	}
	frame, err := o.balanced(st, Result{Direction: r.Direction, Multipliers: r.Multipliers})
	if err != nil {
		return err
	}
	if st.Step.General() {
		o.time += st.Period
	}
	frame.Time = o.time
	labelIncrement(frame, procedure.Increment{Number: 1, Iterations: 1, Attempts: 1, StepTime: st.Period, LoadFactor: 1, Last: last})
	return o.send(st, frame, loads.Force)
}

// Increment emits the frame of the stage's state.
func (o *Output) Increment(st *stage.Stage, i procedure.Increment) error {
	state := &st.System.State
	loads, err := st.System.SumLoads(loading.Blend{Value: 1})
	if err != nil {
		return err
	}
	frame, err := o.balanced(st, Result{Multipliers: state.Multipliers})
	if err != nil {
		return err
	}
	frame.Time = o.time + i.StepTime
	labelIncrement(frame, i)
	if i.Last {
		o.time = frame.Time
		o.Shape(1, func(node int32) vec.V { return state.Nodes.U[node] })
	}
	return o.send(st, frame, loads.Force)
}

// Modes emits a frame for each of some modes.
func (o *Output) Modes(st *stage.Stage, modes []procedure.Mode) error {
	shapes := make([]element.Direction, len(modes))
	for k, m := range modes {
		shapes[k].Y = m.Shape
	}
	if err := o.observe(st, shapes...); err != nil {
		return err
	}
	for k, m := range modes {
		o.Shape(m.Number, func(node int32) vec.V { return st.System.Displacement(m.Shape, node).Scale(1 / m.Peak) })
		frame, err := o.frame(st, Result{Index: k, Direction: shapes[k]})
		if err != nil {
			return err
		}
		frame.Time = o.time
		labelMode(frame, m)
		if err := o.send(st, frame, vec.V{}); err != nil {
			return err
		}
	}
	return nil
}

// balanced returns the frame of one result that is in equilibrium with the loads.
func (o *Output) balanced(st *stage.Stage, r Result) (*model.Frame, error) {
	if err := o.observe(st, r.Direction); err != nil {
		return nil, err
	}
	warnOfSpin(st, r.Direction.Y)
	warnOfGap(st, r.Direction.Y)
	return o.frame(st, r)
}

// observe shows the observers every element along some directions.
func (o *Output) observe(st *stage.Stage, directions ...element.Direction) error {
	defer st.Run.Begin(run.Recover).Stop()
	var watchers []func() element.Watcher
	for _, observer := range o.Observers {
		observer.Begin(st, len(directions))
		watchers = append(watchers, observer.NewWatcher)
	}
	return st.System.Survey(directions, watchers...)
}

// frame has the observers write that of a result which they have observed.
func (o *Output) frame(st *stage.Stage, r Result) (*model.Frame, error) {
	defer st.Run.Time(run.Recover).Stop()
	frame := &model.Frame{}
	for _, observer := range o.Observers {
		if err := observer.Write(st, r, frame); err != nil {
			return nil, err
		}
	}
	frame.Step = st.Plan.Index
	frame.Kind = st.Step.Kind
	return frame, nil
}

// send emits a frame, unless its numbers have overflowed.
func (o *Output) send(st *stage.Stage, frame *model.Frame, applied vec.V) error {
	if name := overflow(frame); name != "" {
		return st.Run.Failf("the result's %s is too large to compute with; check the units of the loads and materials", name)
	}
	if st.Plan.Finite {
		warnOfStrain(st, frame)
	}
	return o.Emit(frame, applied)
}
