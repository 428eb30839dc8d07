// Package imperfection takes the shape of an imperfection from the result file of an earlier run, for cases and decks alike.
package imperfection

import (
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/fibre"
	"github.com/lamina/lamina/internal/ids"
	"github.com/lamina/lamina/internal/vec"
)

// Frame is one displacement that a result holds. Its numbers count from 1, and are 0 where the result has none.
type Frame struct {
	Step, Mode, Increment int
	Displacement          *mesh.Field
}

// Frames lists a result's displacements, in the order of its fields.
func Frames(result *mesh.Mesh) (frames []Frame) {
	type label struct {
		name  string
		frame int
	}
	labels := map[label]int{}
	for _, f := range result.Fields {
		if f.Location == mesh.OnMesh && len(f.Values) > 0 && vec.Finite(f.Values[0]) {
			labels[label{f.Name, f.Step}] = int(f.Values[0])
		}
	}
	for i, f := range result.Fields {
		if f.Name == "displacement" && f.Location == mesh.OnNodes && f.Width == 3 {
			frames = append(frames, Frame{
				Step:         labels[label{"step", f.Step}],
				Mode:         labels[label{"mode", f.Step}],
				Increment:    labels[label{"increment", f.Step}],
				Displacement: &result.Fields[i],
			})
		}
	}
	return frames
}

// reach is how far a result's point may be from the node of its number, as a share of the shell's extent.
// It allows for a run that had a small imperfection of its own, and tells a mesh that has been numbered anew.
const reach = 1e-2

// Match is the result's point for each node of a mesh, or −1.
type Match []int

// alikeCosine is that of 30°. An edge that a result has turned by less is still the same edge, moved by an imperfection
// or by a change of size. Numbering a mesh anew turns some by far more.
const alikeCosine = 0.866

// NewMatch finds for each node the point that has its number. That must lie where the node does, unless the result is
// of the same mesh in another place or size.
func NewMatch(m, result *mesh.Mesh) Match {
	var points ids.Map // a node on a fold has several, which move alike
	numbers := result.Field("node_id", mesh.OnNodes)
	for p := range result.Points {
		if numbers == nil {
			points.Add(result.NodeID(p), p)
		} else {
			points.Add(int(numbers.Row(p)[0]), p)
		}
	}
	match := make(Match, len(m.Points))
	for node := range match {
		match[node] = -1
		if p, found := points.Index(m.NodeID(node)); found {
			match[node] = p
		}
	}
	if match.alike(m, result) {
		return match
	}
	farthest := reach * fibre.Extent(m)
	for node, p := range match {
		if p >= 0 && !(vec.Of(result.Points[p]).Sub(vec.Of(m.Points[node])).Norm() <= farthest) {
			match[node] = -1
		}
	}
	return match
}

// alike reports whether the result has both ends of some edges of the faces, and each of those in nearly its own direction.
func (m Match) alike(own, result *mesh.Mesh) (alike bool) {
	for _, cell := range own.Cells {
		if cell.Shape.Dimension() != 2 {
			continue
		}
		for _, edge := range cell.Shape.Edges() {
			a, b := cell.Nodes[edge[0]], cell.Nodes[edge[1]]
			here := vec.Of(own.Points[b]).Sub(vec.Of(own.Points[a]))
			if m[a] < 0 || m[b] < 0 || here == (vec.V{}) {
				continue
			}
			there := vec.Of(result.Points[m[b]]).Sub(vec.Of(result.Points[m[a]]))
			if !(here.Unit().Dot(there.Unit()) > alikeCosine) {
				return false
			}
			alike = true
		}
	}
	return alike
}

// Shift returns a node's displacement in one of the result's frames, and whether it has one.
func (m Match) Shift(displacement *mesh.Field, node int) (vec.V, bool) {
	if m[node] < 0 {
		return vec.V{}, false
	}
	shift := vec.Of([3]float64(displacement.Row(m[node])))
	return shift, shift.Finite()
}
