package gmsh

import (
	"fmt"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
)

// recorder writes the mesh of the first frame, then each frame as a time step of the views.
type recorder struct {
	out    *formats.Output
	writer *writer
	steps  []model.Step
	frames int

	reacted bool         // a frame has had reactions
	held    []mesh.Field // until then
}

func record(target *formats.Target, m *model.Model) (formats.Recorder, error) {
	out, err := target.Start(target.Path)
	if err != nil {
		return nil, err
	}
	w, err := newWriter(out, m.Title)
	if err != nil {
		out.Discard()
		return nil, err
	}
	return &recorder{out: out, writer: w, steps: m.Steps}, nil
}

func (r *recorder) Add(frame *model.Frame) error {
	time, err := label(frame)
	if err != nil {
		return err
	}
	w := r.writer
	defer w.warnings.Give(r.out.Warn)
	if r.frames == 0 || !slices.Equal(w.mesh.NodeIDs, frame.Mesh.NodeIDs) || len(w.mesh.Cells) != len(frame.Mesh.Cells) {
		r.release()
		if err := w.arrange(frame.Mesh, largestInt); err != nil {
			return err
		}
	}
	if r.frames == 0 {
		w.writeMesh()
	}
	r.writeFields(frame, time)
	r.frames++
	if w.flush() != nil {
		r.frames = 0
		return r.out.Finish() // it fails with the cause, and leaves nothing
	}
	return nil
}

// writeFields writes a frame as the next time step. Gmsh numbers the views as they come, and scripts count on the reactions
// coming before "resultant_tensor" and all that follows it. So those fields of a mode wait for the reactions of a later step.
func (r *recorder) writeFields(frame *model.Frame, time float64) {
	r.writer.chooseKinds(frame.Mesh.Fields, r.mayJump)
	late := false
	for _, f := range frame.Mesh.Fields {
		f.Step, f.Time = r.frames, time
		late = late || f.Name == "resultant_tensor"
		r.reacted = r.reacted || f.Name == "reaction_force"
		switch {
		case f.Name == "node_id" || f.Name == "element_id": // the tags say as much
		case late:
			r.held = append(r.held, f)
		default:
			r.writer.writeField(f)
		}
	}
	if r.reacted || !slices.ContainsFunc(r.steps, func(s model.Step) bool { return s.Kind != model.Frequency }) {
		r.release()
	}
}

func (r *recorder) release() {
	for _, f := range r.held {
		r.writer.writeField(f)
	}
	r.held = nil
}

// mayJump reports whether a field that is the same on all sides of a node may differ there in a later frame.
func (r *recorder) mayJump(name string) bool {
	switch name {
	case "director", "initial_director", "director_lean", "thickness", "offset":
		return false
	case "axis_1":
		return slices.ContainsFunc(r.steps, func(s model.Step) bool { return s.LargeDisplacement() })
	}
	return len(r.steps) != 1 || r.steps[0].Kind != model.Static
}

// label is the number that Gmsh shows beside a step. Unlike ParaView, it does not need them to rise.
func label(frame *model.Frame) (float64, error) {
	switch frame.Kind {
	case model.Static, model.Nonlinear:
		return frame.Time, nil
	case model.Buckling:
		return frame.BucklingFactor, nil
	case model.Frequency:
		return frame.Frequency, nil
	case model.ArcLength:
		return frame.LoadFactor, nil
	}
	return 0, fmt.Errorf("the results of step %d (%v) cannot be written as Gmsh's views; write a .pvd", frame.Step+1, frame.Kind)
}

func (r *recorder) Close() error {
	if r.frames == 0 {
		r.out.Discard()
		return nil
	}
	r.frames = 0
	r.release()
	r.writer.writeExtras()
	r.writer.warnings.Give(r.out.Warn)
	_ = r.writer.flush() // Finish reports a failure
	return r.out.Finish()
}
