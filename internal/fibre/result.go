package fibre

import (
	"math"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/vec"
)

// IsResult reports whether a mesh is the solver's output, whose field "director" may be that of a deformed shell.
func IsResult(m *mesh.Mesh) bool {
	has := func(name string) bool {
		return slices.ContainsFunc(m.Fields, func(f mesh.Field) bool { return f.Name == name })
	}
	return has(DirectorField) && (has(InitialDirectorField) || has("axis_1") || has("displacement") && (has("rotation") || has("step")))
}

// isOutput reports whether a result's field is one of the solver's own fields of directors.
func isOutput(f mesh.Field) bool { return f.Name == DirectorField || f.Name == InitialDirectorField }

// frame is one time step of a result.
type frame struct {
	*mesh.Mesh
	step    int
	normals []vec.V
}

// field returns a field with a row for every corner, or nil.
func (r *frame) field(name string, width int) *mesh.Field {
	for i := range r.Fields {
		if f := &r.Fields[i]; f.Name == name && f.Step == r.step && f.Width == width && f.Location != mesh.OnMesh {
			return f
		}
	}
	return nil
}

// resultSources returns the directors that go with a result's points, which are those of its first frame.
func resultSources(m *mesh.Mesh, warnf Warnf) []source {
	r := &frame{Mesh: m, step: math.MaxInt, normals: normals(m)}
	for _, f := range m.Fields {
		if f.Name == DirectorField {
			r.step = min(r.step, f.Step)
		}
	}
	initial := r.initialDirectors()
	if initial == nil {
		warnf("the mesh is a result whose directors may be those of the deformed shell, so the faces' normals are used instead; " +
			"if its directors lean, use the mesh that it was solved on, or solve that again")
		return nil
	}
	table := make([]Director, len(r.normals))
	for c := range Corners(m) {
		table[c.Row].Vector = initial(c)
	}
	r.dropNormals(table)
	return []source{{"the result's own directors", func(c Corner) Director { return table[c.Row] }}}
}

// initialDirectors returns the directors of the shell as its points stand, or nil if they cannot be had.
//
// The first release wrote no "initial_director", and nothing that tells a linear step from a nonlinear one. And the
// points of any result may since have been moved to the deformed shape. So the frame is held against both shapes.
func (r *frame) initialDirectors() func(Corner) vec.V {
	const (
		clearly = 0.25 // a misfit below this share of the other decides for the points as they stand
		slight  = 1e-4 // a misfit, in radians, that could not change an answer
	)
	director, initial, rotation := r.field(DirectorField, 3), r.field(InitialDirectorField, 3), r.field("rotation", 3)
	if director == nil {
		return nil
	}
	asWritten := func(c Corner) vec.V { return c.vector(director) }
	if initial == nil && r.field("resultant_tensor", 6) != nil { // a result that has this is later than the first release
		return asWritten
	}
	standing := r.misfit(r.normals)
	displaced, turned := r.deformedMisfits()
	deformed := min(displaced, turned)
	switch {
	case standing < clearly*deformed && deformed > slight:
		return asWritten
	case initial != nil:
		return func(c Corner) vec.V { return c.vector(initial) }
	case turned < standing:
		return func(c Corner) vec.V { return vec.Exp(c.vector(rotation).Scale(-1)).Apply(c.vector(director)) }
	case standing < slight:
		return asWritten
	}
	return nil
}

// deformedMisfits returns the misfit of the deformed shell by its displacement, which is out of step once the mesh is scaled,
// and by its rotation, which is out by the shear strain. They are NaN for a mode, whose motion is not the state's.
func (r *frame) deformedMisfits() (displaced, turned float64) {
	displacement, rotation := r.field("displacement", 3), r.field("rotation", 3)
	isMode := slices.ContainsFunc(r.Fields, func(f mesh.Field) bool { return f.Name == "mode" && f.Step == r.step })
	if displacement == nil || rotation == nil || isMode {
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
// It is the root mean square over the smooth sides, and NaN if something is missing.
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
	for _, side := range r.sides(func(c Corner) vec.V { return c.vector(axis) }) {
		if !r.isSmooth(side) {
			continue
		}
		c, n := side[0], meanNormal(side, normals)
		sum += math.Pow(c.vector(axis).Dot(n), 2)
		if s := c.In(stress); largest > 0 {
			traction := vec.V{X: s[0], Y: s[3], Z: s[5]}.Scale(n.X).Plus(n.Y, vec.V{X: s[3], Y: s[1], Z: s[4]}).Plus(n.Z, vec.V{X: s[5], Y: s[4], Z: s[2]})
			sum += math.Pow(traction.Reject(n).Norm()/largest, 2)
		}
		count++
	}
	return math.Sqrt(sum / count)
}

// sides groups the corners that are at one place and have one direction of a vector.
func (r *frame) sides(value func(Corner) vec.V) (sides [][]Corner) {
	sidesAt := map[[3]float64][]int{}
	for c := range Corners(r.Mesh) {
		place := r.Points[c.Node]
		known := slices.IndexFunc(sidesAt[place], func(side int) bool { return sine(value(sides[side][0]), value(c)) <= parallel })
		if known < 0 {
			known = len(sidesAt[place])
			sidesAt[place] = append(sidesAt[place], len(sides))
			sides = append(sides, nil)
		}
		side := sidesAt[place][known]
		sides[side] = append(sides[side], c)
	}
	return sides
}

func meanNormal(side []Corner, normals []vec.V) (sum vec.V) {
	for _, c := range side {
		sum = sum.Add(towards(normals[c.Row], sum))
	}
	return sum.Unit()
}

// isSmooth reports whether some faces at a node would share a director if they were given none.
func (r *frame) isSmooth(side []Corner) bool {
	const fold = 20 * math.Pi / 180
	for i, a := range side {
		for _, b := range side[:i] {
			if sine(r.normals[a.Row], r.normals[b.Row]) > math.Sin(fold) {
				return false
			}
		}
	}
	return true
}

// dropNormals empties the rows that are only the mean normal. The solver then finds the same folds as it did before,
// and the normals follow an imperfection. If any director leans, mid-side nodes keep theirs, lest they be interpolated.
func (r *frame) dropNormals(table []Director) {
	var plain []Corner
	leans := false
	for _, side := range r.sides(func(c Corner) vec.V { return table[c.Row].Vector }) {
		if d := table[side[0].Row].Vector; r.isSmooth(side) && sine(d, meanNormal(side, r.normals)) <= parallel {
			plain = append(plain, side...)
		} else {
			leans = true
		}
	}
	for _, c := range plain {
		if face := r.Cells[c.Cell]; !leans || slices.Contains(face.Nodes[:face.Shape.Corners()], c.Node) {
			table[c.Row] = Director{}
		}
	}
}
