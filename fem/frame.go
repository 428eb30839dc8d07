package fem

import (
	"math"
	"slices"
	"time"

	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/recovery"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// frame recovers the result along a direction, or with a zero one the state itself.
func (st *stage) frame(d direction, multipliers []float64) (*model.Frame, error) {
	if err := st.average(d); err != nil {
		return nil, err
	}
	st.warnOfSpin(d.y)
	return st.averaged(0, d, multipliers)
}

// average has the faces report along some directions, and takes the means at the nodes.
func (st *stage) average(directions ...direction) error {
	defer st.begin("recover", &st.analysis.summary.Seconds.Recover).stop()
	if st.recovery == nil {
		st.recovery = recovery.New(st.s, st.options.Threads, st.options.Strains)
	}
	if st.clamps == nil {
		st.clamps = recovery.NewClamps(st.s, st.joints.Bounds(st.set))
	}
	st.clamps.Reset(len(directions))
	st.recovery.Reset(len(directions))
	return st.eachFace(func(w *worker, face int) {
		f := &st.s.Faces[face]
		w.axes = w.axes[:0]
		for _, side := range f.Sectors {
			w.axes = append(w.axes, st.s.Sectors[side].Axes)
		}
		clamped := st.clamps.Touch(f)
		for i, d := range directions {
			switch {
			case d.y == nil:
				w.Observe(st.elementOf(w, face))
			case i == 0:
				st.perturb(w, face, d)
			default:
				w.Redirect(w.gather(st.state.Layout, f.Nodes, d))
			}
			at := len(w.results)
			w.results = slices.Grow(w.results, len(f.Sectors))[:at+len(f.Sectors)]
			w.Report(w.axes, w.results[at:])
			if clamped {
				w.exerted = w.AppendExerted(w.exerted)
			}
		}
	}, func(w *worker, from, to int) {
		results, exerted := w.results, w.exerted
		for face := from; face < to; face++ {
			f := &st.s.Faces[face]
			clamped := len(exerted) > 0 && st.clamps.Touch(f)
			for i := range directions {
				st.recovery.Add(i, f, results)
				results = results[len(f.Sectors):]
				if clamped {
					st.clamps.Add(i, f, exerted)
					exerted = exerted[len(f.Sectors):]
				}
			}
		}
	})
}

// averaged returns the frame for the i'th direction that average was given. A mode has no multipliers.
func (st *stage) averaged(i int, d direction, multipliers []float64) (*model.Frame, error) {
	defer stopwatch{&st.analysis.summary.Seconds.Recover, time.Now()}.stop()
	solution := recovery.Solution{
		State: &st.state, Deformed: st.inner != nil, Inertial: st.step.Kind == model.Frequency,
		Change: d.y, Spinless: st.spinless(d.y == nil), Clamps: st.clamps,
	}
	if now, rate := st.loads.Heat(); d.y == nil {
		solution.Heat = now
	} else if d.b != 0 {
		solution.Heat = rate
	}
	supports := st.set.Rows[:len(st.set.Held)]
	if multipliers != nil {
		solution.Reactions = func(add func(node int32, force, moment vec.V)) {
			for i := range supports {
				supports[i].Forces(&st.state, func(node int32, force, moment vec.V) {
					add(node, force.Scale(multipliers[i]), st.state.Carried(node, moment.Scale(multipliers[i])))
				})
			}
		}
	}
	frame, err := st.recovery.Frame(st.ctx, i, &solution)
	frame.Step, frame.Kind, frame.Time = st.index, st.step.Kind, st.time
	return frame, err
}

// spinless marks the nodes that have no rotation of their own about the director, and can be given that of the surface
// without changing what a support prescribes.
func (st *stage) spinless(finite bool) []bool {
	marks, own := make([]bool, len(st.s.X)), st.set.Own()
	for node := range marks {
		marks[node] = st.state.Size(int32(node)) == motion.Smooth
	}
	for _, row := range st.set.Rows[own:len(st.set.Held)] {
		marks[row.Node] = true
	}
	for _, row := range st.set.Rows[:own] {
		d := st.state.R[row.Node].Apply(st.s.Director[row.Node])
		if row.Rotation && (math.Abs(row.Linear[0].Along.Dot(d)) > 1e-9 || finite && row.Target != 0) {
			marks[row.Node] = false
		}
	}
	return marks
}

// send labels a frame, enters it in the summary and emits it.
func (st *stage) send(frame *model.Frame) error {
	if name := overflow(frame); name != "" {
		return st.failf("the result's %s is too large to compute with; check the units of the loads and materials", name)
	}
	if st.finite && !st.strained {
		st.warnOfStrain(frame)
	}
	m, summary := frame.Mesh, st.summary()
	label := func(name string, value float64, integer bool) {
		m.Fields = append(m.Fields, mesh.Field{Name: name, Location: mesh.OnMesh, Width: 1, Integer: integer, Values: []float64{value}})
	}
	label("step", float64(st.index+1), true)
	switch {
	case frame.Mode == 0:
		label("increment", float64(frame.Increment), true)
		label("load_factor", frame.LoadFactor, false)
		summary.Increments = append(summary.Increments, IncrementSummary{frame.LoadFactor, frame.Iterations})
		var reaction vec.V
		for force := range slices.Chunk(m.Field("reaction_force", mesh.OnNodes).Values, 3) {
			reaction = reaction.Add(vec.Of([3]float64(force)))
		}
		summary.AppliedForce, summary.ReactionForce = st.applied.Array(), reaction.Array()
	case frame.Kind == model.Buckling:
		label("mode", float64(frame.Mode), true)
		label("buckling_factor", frame.BucklingFactor, false)
		summary.BucklingFactors = append(summary.BucklingFactors, frame.BucklingFactor)
	default:
		label("mode", float64(frame.Mode), true)
		label("frequency", frame.Frequency, false)
		summary.Frequencies = append(summary.Frequencies, frame.Frequency)
	}
	if st.emit == nil {
		return nil
	}
	defer stopwatch{&st.analysis.summary.Seconds.Write, time.Now()}.stop()
	return st.emit(frame)
}
