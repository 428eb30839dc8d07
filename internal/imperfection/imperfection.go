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

// NewMatch finds for each node the point that has its number and lies where it does.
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
	farthest := reach * fibre.Extent(m)
	for node, at := range m.Points {
		match[node] = -1
		p, found := points.Index(m.NodeID(node))
		if found && vec.Of(result.Points[p]).Sub(vec.Of(at)).Norm() <= farthest {
			match[node] = p
		}
	}
	return match
}

// Shift returns a node's displacement in one of the result's frames, and whether it has one.
func (m Match) Shift(displacement *mesh.Field, node int) (vec.V, bool) {
	if m[node] < 0 {
		return vec.V{}, false
	}
	shift := vec.Of([3]float64(displacement.Row(m[node])))
	return shift, shift.Finite()
}
