package output

import (
	"math"

	"github.com/lamina/lamina/fem/internal/element"
	"github.com/lamina/lamina/fem/internal/faces"
	"github.com/lamina/lamina/fem/internal/joint"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/recovery"
	"github.com/lamina/lamina/fem/internal/shell"
	"github.com/lamina/lamina/fem/internal/stage"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// Shell is the Observer of the faces. It serves one scene. It gives a frame its points and cells, the motion of the nodes, their reactions,
// and the means of what the faces report (theory.md, "Nodal means").
type Shell struct {
	Strains bool // frames hold the strain and the normal too

	structure *structure.Structure
	recovery  *recovery.Recovery
	set       *joint.Set
	clamps    *recovery.Clamps // of that set
}

// Begin prepares for so many results of a stage at once.
func (o *Shell) Begin(st *stage.Stage, results int) {
	if o.recovery == nil {
		o.structure = st.Scene.Structure
		o.recovery = recovery.New(o.structure, st.Run.Threads, o.Strains)
	}
	if o.set != st.Set {
		o.set = st.Set
		o.clamps = recovery.NewClamps(o.structure, st.Scene.Joints.Bounds(o.set))
	}
	o.clamps.Reset(results)
	o.recovery.Reset(results)
}

// NewWatcher returns what sees the faces for one goroutine.
func (o *Shell) NewWatcher() element.Watcher { return &faceWatcher{shell: o} }

// faceWatcher holds what a batch of faces has reported.
type faceWatcher struct {
	shell   *Shell
	seen    []sighting
	nodal   []shell.Nodal   // for each sector of each sighting
	exerted []shell.Exerted // likewise, of the sightings at a clamp
}

type sighting struct {
	face    *structure.Face
	result  int
	clamped bool
}

func (w *faceWatcher) See(result, i int, e element.Stiff) {
	face, isFace := e.(*faces.Work)
	if !isFace {
		return
	}
	f := &w.shell.structure.Faces[i]
	clamped := w.shell.clamps.Touch(f)
	w.seen = append(w.seen, sighting{f, result, clamped})
	w.nodal = face.AppendNodal(w.nodal)
	if clamped {
		w.exerted = face.AppendExerted(w.exerted)
	}
}

func (w *faceWatcher) Merge() {
	nodal, exerted := w.nodal, w.exerted
	for _, s := range w.seen {
		w.shell.recovery.Add(s.result, s.face, nodal)
		nodal = nodal[len(s.face.Sectors):]
		if s.clamped {
			w.shell.clamps.Add(s.result, s.face, exerted)
			exerted = exerted[len(s.face.Sectors):]
		}
	}
	w.seen = w.seen[:0]
	w.nodal = w.nodal[:0]
	w.exerted = w.exerted[:0]
}

// Write makes the frame that of the shell.
func (o *Shell) Write(st *stage.Stage, r Result, frame *model.Frame) error {
	state, d := &st.System.State, r.Direction
	solution := recovery.Solution{
		State:    &state.Nodes,
		Deformed: state.Deformed,
		Inertial: st.Plan.Needs.Mass,
		Change:   d.Y,
		Spinless: spinless(st, d.Y == nil),
		Clamps:   o.clamps,
	}
	heat, heatRate := st.Loads.Heat()
	if d.Y == nil {
		solution.Heat = heat
	} else if d.Rate != 0 {
		solution.Heat = heatRate
	}
	if r.Multipliers != nil {
		solution.Reactions = func(add func(node int32, force, moment vec.V)) { reactions(st, r.Multipliers, add) }
	}
	own, err := o.recovery.Frame(st.Run.Context, r.Index, &solution)
	*frame = *own
	return err
}

// reactions calls add with what each support exerts.
func reactions(st *stage.Stage, multipliers []float64, add func(node int32, force, moment vec.V)) {
	nodes, supports := &st.System.State.Nodes, st.System.Supports()
	for i := range supports {
		supports[i].Forces(nodes, func(node int32, force, moment vec.V) {
			add(node, force.Scale(multipliers[i]), nodes.Carried(node, moment.Scale(multipliers[i])))
		})
	}
}

// spinless marks the nodes that have no rotation of their own about the director, and can be given that of the surface
// without changing what a support prescribes.
func spinless(st *stage.Stage, finite bool) []bool {
	const inSurface = 1e-9 // the cosine of an axis with the director that is only round-off
	s, nodes := st.Scene.Structure, &st.System.State.Nodes
	marks := make([]bool, len(s.X))
	for node := range marks {
		marks[node] = nodes.Size(int32(node)) == motion.Smooth
	}
	supports, own := st.System.Supports(), st.Set.Own()
	for _, row := range supports[own:] {
		marks[row.Node] = true
	}
	for _, row := range supports[:own] {
		director := nodes.R[row.Node].Apply(s.Director[row.Node])
		if row.Rotation && (math.Abs(row.Linear[0].Along.Dot(director)) > inSurface || finite && row.Target != 0) {
			marks[row.Node] = false
		}
	}
	return marks
}
