package fem

import (
	"math"
	"slices"
	"strings"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// overflow names a field of a frame that is not finite, or whose square would not be. Ply fields are NaN by design where a section has no such ply.
func overflow(frame *model.Frame) string {
	for i := range frame.Mesh.Fields {
		f := &frame.Mesh.Fields[i]
		sparse := strings.HasPrefix(f.Name, "ply_") || f.Name == "tsai_wu"
		if sparse && slices.ContainsFunc(f.Values, func(v float64) bool { return math.IsInf(v, 0) }) ||
			!sparse && !vec.Finite(dense.Dot(f.Values, f.Values)) {
			return f.Name
		}
	}
	return ""
}

// largeMotion is the part of the model's size beyond which a linear displacement cannot be trusted:
// where linear theory has a cantilever deflect so far, it is a fifth too much.
const largeMotion = 0.5

// warnOfSize warns of a linear displacement that is large against the model. A shift of the whole does not count.
func (st *stage) warnOfSize(y []float64) {
	displacement := st.displacements(y)
	var mean vec.V
	for i := range st.s.Sectors {
		mean = mean.Plus(1/float64(len(st.s.Sectors)), displacement(st.s.Sectors[i].Node))
	}
	var node int32
	var spread float64
	for i := range st.s.Sectors {
		at := st.s.Sectors[i].Node
		spread = max(spread, displacement(at).Sub(mean).Norm())
		if i == 0 || displacement(at).Norm() > displacement(node).Norm() {
			node = at
		}
	}
	if far := displacement(node).Norm(); min(far, 2*spread) > largeMotion*st.s.Length {
		st.warnf("%s moves by %.3g, which is large against the model's size of %.3g, so a linear step is not to be trusted; "+
			"check the supports and the units, or use a nonlinear step", st.s.NodeName(node), far, st.s.Length)
	}
}

// warnOfCancelling warns if the step's loads cancel each other at every node. Loads that only balance, as in a vessel, are ordinary.
func (st *stage) warnOfCancelling() {
	const roundOff = 1e-12
	force, moment := st.size(st.rhs[1])
	if max(force*st.s.Length, moment/st.s.Length) < roundOff*st.loadSize {
		st.warnf("its loads sum to nothing at every node, so the result is zero; check their signs and the faces' normals")
	}
}

// largeStrain is the membrane strain at which Hooke's law in Green's strain and in true strain differ by a tenth.
const largeStrain = 0.05

// warnOfStrain warns where a finite motion stretches a material that is meant for small strain.
func (st *stage) warnOfStrain(frame *model.Frame) {
	resultants := frame.Mesh.Field("principal_resultant", mesh.OnNodes)
	var node int32
	var most float64
	for i := range st.s.Sectors {
		side := &st.s.Sectors[i]
		section, n := st.s.Sections[side.Section], resultants.Row(i)
		strain := max(n[0], -n[1]) / (section.Modulus() * side.Depth)
		if strain > most && !section.Hyperelastic() {
			node, most = side.Node, strain
		}
	}
	if most > largeStrain {
		st.strained = true
		st.warnf("the membrane strain passes %.0f%% at %s, where the answer depends on how Hooke's law is carried to large strain, "+
			"and programs differ; use a hyperelastic material if such strain is meant", 100*largeStrain, st.s.NodeName(node))
	}
}

// warnOfSpin warns if an edge whose nodes have all their rotations held has turned in the surface, which such supports do not
// stop. y is the small motion that is the result, or nil for the state itself.
func (st *stage) warnOfSpin(y []float64) {
	const share = 0.1 // of the largest rotation, or translation over the model's size: a spin that matters
	if st.spun || len(st.set.Held) == 0 {
		return
	}
	scale := 0.0
	if y != nil {
		scale = max(st.size(y))
	} else {
		for node, u := range st.state.U {
			scale = min(max(scale, u.Norm()/st.s.Length, st.state.Turn[node].Norm()), 1)
		}
	}
	for from, to := range st.joints.GuidedEdges(st.set) {
		turn := st.state.R[from]
		normal, held := turn.Apply(st.s.Director[from]), turn.Apply(st.s.X[to].Sub(st.s.X[from]))
		edge := st.s.X[to].Sub(st.s.X[from]).Add(st.state.U[to].Sub(st.state.U[from]))
		spin := math.Atan2(held.Cross(edge).Dot(normal), held.Dot(edge))
		if y != nil {
			u, theta := st.state.Vectors(y, from)
			v, _ := st.state.Vectors(y, to)
			spin = (edge.Cross(v.Sub(u)).Scale(1 / edge.Dot(edge))).Sub(theta).Dot(normal)
		}
		if math.Abs(spin) > max(share*scale, roundOffTurn) {
			st.spun = true
			st.warnf("the edge at %s turns about the shell's normal although its rotations are held, since a shell has no such stiffness; "+
				"to guide it, join it to a rigid link and hold the reference node", st.s.NodeName(from))
			return
		}
	}
}

// roundOffTurn is a rotation, in radians, that a solution may have where nothing moves.
const roundOffTurn = 1e-12
