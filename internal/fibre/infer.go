package fibre

import (
	"math"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/vec"
)

// inferDirectors returns the standing directors of a result that does not say how they lean, or nil if they cannot be had.
//
// The first release wrote neither that nor "initial_director", and nothing that tells a linear step from a nonlinear one.
// So the frame's axis 1 and its stress, which lie in the surface that "director" belongs to, are held against both shapes.
// A filter that turns the points leaves the stress behind. Then only directors that are normals can be told.
func (r *frame) inferDirectors(initial, current []vec.V) []vec.V {
	const (
		slight = 1e-4 // a misfit, in radians, that could not change an answer
		noise  = 0.05 // one that shear strain and coarse faces can give the right shape
	)
	if current == nil {
		return nil
	}
	if initial == nil {
		initial = r.turnedBack(current)
	}
	standing := r.misfit(r.normals)
	displaced, turned := r.deformedMisfits()
	deformed := min(displaced, turned)
	switch {
	case standing < clearly*deformed && deformed > slight:
		return current
	case turned < standing && turned < max(noise, clearly*standing):
		return initial
	case standing < slight:
		return current
	}
	return r.bestFit(nil, initial, current)
}

// turnedBack returns some directors as they were before the frame's rotation, or nil if that is not the state's.
func (r *frame) turnedBack(directors []vec.V) []vec.V {
	if r.isMode() {
		return nil
	}
	table := r.vectors("rotation")
	for row, rotation := range table {
		table[row] = vec.Exp(rotation.Scale(-1)).Apply(directors[row])
	}
	return table
}

func (r *frame) isMode() bool {
	return slices.ContainsFunc(r.Fields, func(f mesh.Field) bool { return f.Name == "mode" && f.Step == r.step })
}

// deformedMisfits returns the misfit of the deformed shell by its displacement, which is out of step once the mesh is scaled,
// and by its rotation, which is out by the shear strain. They are NaN for a mode, whose motion is not the state's.
func (r *frame) deformedMisfits() (displaced, turned float64) {
	displacement, rotation := r.field("displacement", 3), r.field("rotation", 3)
	if displacement == nil || rotation == nil || r.isMode() {
		return math.NaN(), math.NaN()
	}
	deformed := &mesh.Mesh{Points: slices.Clone(r.Points), Cells: r.Cells}
	rotated := make([]vec.V, len(r.normals))
	for c := range Corners(r.Mesh) {
		deformed.Points[c.Node] = vec.Of(r.Points[c.Node]).Add(c.vector(displacement)).Array()
		rotated[c.Row] = vec.Exp(c.vector(rotation)).Apply(r.normals[c.Row])
	}
	return r.misfit(normals(deformed)), r.misfit(rotated)
}

// misfit measures, in radians, how far the frame's axis 1 and its stress stand out of the surface that has some normals.
// It is the root mean square over the smooth sectors, and NaN if something is missing.
func (r *frame) misfit(normals []vec.V) float64 {
	axis, stress := r.field("axis_1", 3), r.field("stress_top", 6)
	if axis == nil || stress == nil {
		return math.NaN()
	}
	largest := 0.0
	for c := range Corners(r.Mesh) {
		largest = max(largest, slices.Max(c.In(stress)), -slices.Min(c.In(stress)))
	}
	sum, count := 0.0, 0.0
	for _, sector := range r.sectors(r.vectors("axis_1")) {
		if !r.isSmooth(sector) {
			continue
		}
		c := sector[0]
		n := meanNormal(sector, normals)
		sum += math.Pow(c.vector(axis).Dot(n), 2)
		if s := c.In(stress); largest > 0 {
			traction := vec.V{X: s[0], Y: s[3], Z: s[5]}.Scale(n.X).Plus(n.Y, vec.V{X: s[3], Y: s[1], Z: s[4]}).Plus(n.Z, vec.V{X: s[5], Y: s[4], Z: s[2]})
			sum += math.Pow(traction.Reject(n).Norm()/largest, 2)
		}
		count++
	}
	return math.Sqrt(sum / count)
}
