package output

import (
	"math"
	"slices"
	"strings"

	"github.com/lamina/lamina/fem/internal/constraint"
	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/stage"
	"github.com/lamina/lamina/fem/internal/system"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// overflow names a field of a frame that is not finite, or whose square would not be.
func overflow(frame *model.Frame) string {
	isInfinite := func(v float64) bool { return math.IsInf(v, 0) }
	for _, f := range frame.Mesh.Fields {
		gappy := strings.HasPrefix(f.Name, "ply_") || f.Name == "tsai_wu" // NaN where a section has no such ply
		if gappy && slices.ContainsFunc(f.Values, isInfinite) || !gappy && !vec.Finite(dense.Dot(f.Values, f.Values)) {
			return f.Name
		}
	}
	return ""
}

// largeMotion is the part of the model's size beyond which a linear displacement cannot be trusted:
// where linear theory has a cantilever deflect so far, it is a fifth too much.
const largeMotion = 0.5

// warnOfSize warns of a linear displacement that is large against the model. A shift of the whole does not count.
func warnOfSize(st *stage.Stage, y []float64) {
	s := st.Scene.Structure
	var mean vec.V
	for i := range s.Sectors {
		mean = mean.Plus(1/float64(len(s.Sectors)), st.System.Displacement(y, s.Sectors[i].Node))
	}
	var node int32
	var far, spread float64
	for i := range s.Sectors {
		u := st.System.Displacement(y, s.Sectors[i].Node)
		spread = max(spread, u.Sub(mean).Norm())
		if i == 0 || u.Norm() > far {
			node, far = s.Sectors[i].Node, u.Norm()
		}
	}
	if min(far, 2*spread) > largeMotion*s.Length {
		st.Run.Warnf("%s moves by %.3g, which is large against the model's size of %.3g, so a linear step is not to be trusted; "+
			"check the supports and the units, or use a nonlinear step", s.NodeName(node), far, s.Length)
	}
}

// warnOfCancelling warns if the step's loads, of some size in all, cancel each other at every node.
// Loads that only balance, as in a vessel, are ordinary.
func warnOfCancelling(st *stage.Stage, size float64) {
	const roundOff = 1e-12 // of the loads, in their sum at a node
	length := st.Scene.Structure.Length
	force, moment := st.System.Size(st.System.ResidualRate())
	if max(force*length, moment/length) < roundOff*size {
		st.Run.Warnf("its loads sum to nothing at every node, so the result is zero; check their signs and the faces' normals")
	}
}

// largeStrain is the membrane strain at which Hooke's law in Green's strain and in true strain differ by a tenth.
const largeStrain = 0.05

// warnOfStrain warns where a finite motion stretches a material that is meant for small strain.
func warnOfStrain(st *stage.Stage, frame *model.Frame) {
	const topic = "large strain"
	if st.Run.Warned(topic) {
		return
	}
	s := st.Scene.Structure
	resultants := frame.Mesh.Field("principal_resultant", mesh.OnNodes)
	var node int32
	var most float64
	for i := range s.Sectors {
		sector := &s.Sectors[i]
		section, n := s.Sections[sector.Section], resultants.Row(i)
		strain := max(n[0], -n[1]) / (section.Modulus() * sector.Depth)
		if strain > most && !section.Hyperelastic() {
			node, most = sector.Node, strain
		}
	}
	if most > largeStrain {
		st.Run.WarnOncef(topic, "the membrane strain passes %.0f%% at %s, where the answer depends on how Hooke's law is carried to "+
			"large strain, and programs differ; use a hyperelastic material if such strain is meant", 100*largeStrain, s.NodeName(node))
	}
}

// warnOfSpin warns if an edge whose nodes have all their rotations held has turned in the surface, which such supports do not
// stop. y is the small motion that is the result, or nil for the state itself.
func warnOfSpin(st *stage.Stage, y []float64) {
	const (
		topic    = "spin of a guided edge"
		share    = 0.1   // of the largest rotation, or translation over the model's size: a spin that matters
		roundOff = 1e-12 // radians, which a solution may have where nothing moves
	)
	if st.Run.Warned(topic) || len(st.Set.Held) == 0 {
		return
	}
	var size float64
	if y != nil {
		size = max(st.System.Size(y))
	} else {
		size = min(st.System.Extent(), 1)
	}
	for from, to := range st.Scene.Joints.GuidedEdges(st.Set) {
		if math.Abs(spin(st.System, y, from, to)) > max(share*size, roundOff) {
			st.Run.WarnOncef(topic, "the edge at %s turns about the shell's normal although its rotations are held, since a shell has no such "+
				"stiffness; to guide it, join it to a rigid link and hold the reference node", st.Scene.Structure.NodeName(from))
			return
		}
	}
}

// warnOfGap warns if a tie has opened where its rows gave way to supports. y is as for warnOfSpin.
func warnOfGap(st *stage.Stage, y []float64) {
	const (
		topic = "open tie"
		share = 1e-3 // of the largest displacement: less is lost in the error of any mesh
	)
	if st.Run.Warned(topic) {
		return
	}
	sys := st.System
	var widest *constraint.Row
	var width, largest float64
	for row := range sys.Constraints.Dropped() {
		if gap := math.Abs(gap(sys, y, row)); gap > width {
			widest, width = row, gap
		}
	}
	if widest == nil {
		return
	}
	for node, u := range sys.State.Nodes.U {
		if y != nil {
			u = sys.Displacement(y, int32(node))
		}
		largest = max(largest, u.Norm())
	}
	if width > share*largest {
		st.Run.WarnOncef(topic, "%s gives way by %.3g at %s, where its two sides are held nearly but not quite alike; "+
			"hold both sides along one line and in the same axes, or hold only the faces that it ties to",
			widest.Source.Name, width, sys.Structure.NodeName(widest.Node))
	}
}

// gap returns by what length a row of a tie is broken: in a small motion y, or if that is nil in the state.
func gap(sys *system.System, y []float64, row *constraint.Row) (gap float64) {
	nodes := &sys.State.Nodes
	if y == nil {
		return row.Value(nodes) - row.Target
	}
	row.Forces(nodes, func(node int32, force, moment vec.V) {
		u, theta := nodes.Vectors(y, node)
		gap += force.Dot(u) + moment.Dot(theta)
	})
	return gap
}

// spin returns how far an edge has turned about the normal, beyond what its first node has: in a small motion y, or if
// that is nil in the state.
func spin(sys *system.System, y []float64, from, to int32) float64 {
	s, nodes := sys.Structure, &sys.State.Nodes
	initial := s.X[to].Sub(s.X[from])
	edge := initial.Add(nodes.U[to].Sub(nodes.U[from]))
	normal := nodes.R[from].Apply(s.Director[from])
	if y == nil {
		held := nodes.R[from].Apply(initial)
		return math.Atan2(held.Cross(edge).Dot(normal), held.Dot(edge))
	}
	u, theta := nodes.Vectors(y, from)
	v, _ := nodes.Vectors(y, to)
	return edge.Cross(v.Sub(u)).Scale(1 / edge.Dot(edge)).Sub(theta).Dot(normal)
}
