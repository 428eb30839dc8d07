package output

import (
	"slices"
	"testing"

	"github.com/lamina/lamina/fem/internal/element"
	"github.com/lamina/lamina/fem/internal/procedure"
	"github.com/lamina/lamina/fem/internal/stage"
	"github.com/lamina/lamina/fem/internal/stage/stagetest"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// cut is an observer, and on one thread its own watcher. It sums the vertical force that the nodes beyond the middle of
// the strip exert on the faces across it.
type cut struct {
	stage *stage.Stage
	force float64
}

func (c *cut) Begin(st *stage.Stage, _ int) { *c = cut{stage: st} }

func (c *cut) NewWatcher() element.Watcher { return c }

func (c *cut) Merge() {}

func (c *cut) See(_, i int, e element.Stiff) {
	s := c.stage.Scene.Structure
	beyond := func(node int32) bool { return s.X[node].X > stagetest.Length/2 }
	nodes := s.Faces[i].Nodes
	if !slices.ContainsFunc(nodes, func(node int32) bool { return !beyond(node) }) {
		return
	}
	force := e.Force()
	for _, node := range nodes {
		if beyond(node) {
			c.force += force[2]
		}
		force = force[c.stage.System.State.Nodes.Size(node):]
	}
}

func (c *cut) Write(_ *stage.Stage, _ Result, frame *model.Frame) error {
	frame.Mesh.Fields = append(frame.Mesh.Fields, value("cut", c.force))
	return nil
}

// By statics, the load at the tip of a cantilever passes through every cut, however far it has bent.
func TestObserverSeesTheForcesOfEachFrame(t *testing.T) {
	const load, period = 0.5, 3
	for kind, want := range map[model.Kind]int{model.Static: 1, model.Nonlinear: 2} {
		s := stagetest.Strip()
		s.Step().Kind = kind
		s.Step().Period = period
		s.Step().Increments = model.Increments{First: period / 2., Fixed: true}
		s.LineForce(s.On(build.X, stagetest.Length), vec.V{Z: load})
		frames, shapes := 0, 0
		out := &Output{Observers: []Observer{&Shell{}, &cut{}}, Shape: func(int, func(int32) vec.V) { shapes++ }}
		out.Emit = func(f *model.Frame, applied vec.V) error {
			frames++
			share := float64(frames) / float64(want)
			stagetest.Near(t, "the force through the cut", f.Mesh.Field("cut", mesh.OnMesh).Values[0], share*load, 1e-6)
			stagetest.Near(t, "the applied force", applied.Z, share*load, 1e-12)
			stagetest.Near(t, "the time", f.Time, share*period, 0)
			stagetest.Near(t, "the label", f.Mesh.Field("load_factor", mesh.OnMesh).Values[0], share, 0)
			return nil
		}
		p, _ := procedure.For(s.Step())
		stagetest.Must(t, p.Solve(stagetest.Start(t, s, p.Needs), out))
		if frames != want || shapes != 1 {
			t.Errorf("a %v step gave %d frames and %d shapes", kind, frames, shapes)
		}
	}
}
