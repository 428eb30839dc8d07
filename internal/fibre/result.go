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

// IsInput reports whether a field holds initial directors, as a result's field "director" need not.
func IsInput(f mesh.Field, result bool) bool {
	return IsDirector(f) && (!result || f.Name != DirectorField)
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
// points of any result may since have been moved to the deformed shape. So the frame's axes are held against the faces.
func (r *frame) initialDirectors() func(Corner) vec.V {
	const (
		clearly = 0.5  // one misfit must be below this share of the other
		slight  = 1e-3 // a turn of the directors, in radians, that does not matter
		moved   = 0.02 // a turn, in radians, well above a shear strain and the error of a sound mesh
	)
	director, initial, rotation := r.field(DirectorField, 3), r.field(InitialDirectorField, 3), r.field("rotation", 3)
	if director == nil {
		return nil
	}
	asWritten := func(c Corner) vec.V { return c.vector(director) }
	if initial == nil && r.field("resultant_tensor", 6) != nil { // it came with "initial_director"
		return asWritten
	}
	isMode := slices.ContainsFunc(r.Fields, func(f mesh.Field) bool { return f.Name == "mode" && f.Step == r.step })
	standing := r.misfit(func(Corner) vec.Rotation { return vec.Rotation{} })
	turned := math.NaN()
	if rotation != nil && !isMode {
		turned = r.misfit(func(c Corner) vec.Rotation { return vec.Exp(c.vector(rotation)) })
	}
	switch {
	case initial != nil && turned > moved && standing < clearly*clearly*turned:
		return asWritten
	case initial != nil:
		return func(c Corner) vec.V { return c.vector(initial) }
	case turned < clearly*standing:
		return func(c Corner) vec.V { return vec.Exp(c.vector(rotation).Scale(-1)).Apply(c.vector(director)) }
	case standing < clearly*turned, standing < slight:
		return asWritten
	}
	return nil
}

// misfit measures, in radians, how far the frame's axis 1 and its stress stand out of the surface once that is turned by
// a rotation. It is the root mean square over all sides, and NaN if the frame lacks those fields.
func (r *frame) misfit(rotation func(Corner) vec.Rotation) float64 {
	axis, stress := r.field("axis_1", 3), r.field("stress_top", 6)
	if axis == nil || stress == nil {
		return math.NaN()
	}
	largest := 0.0
	for c := range Corners(r.Mesh) {
		largest = max(largest, slices.Max(c.In(stress)), -slices.Min(c.In(stress)))
	}
	sum := 0.0
	sides := r.sides(func(c Corner) vec.V { return c.vector(axis) })
	for _, side := range sides {
		c := side[0]
		n := rotation(c).Apply(r.meanNormal(side))
		sum += math.Pow(c.vector(axis).Dot(n), 2)
		if s := c.In(stress); largest > 0 {
			traction := vec.V{X: s[0], Y: s[3], Z: s[5]}.Scale(n.X).Plus(n.Y, vec.V{X: s[3], Y: s[1], Z: s[4]}).Plus(n.Z, vec.V{X: s[5], Y: s[4], Z: s[2]})
			sum += math.Pow(traction.Reject(n).Norm()/largest, 2)
		}
	}
	return math.Sqrt(sum / float64(len(sides)))
}

// sides groups the corners that are at one place and have one value of a vector, whatever its sign.
func (r *frame) sides(value func(Corner) vec.V) (sides [][]Corner) {
	type key struct {
		place [3]float64
		value vec.V
	}
	askew := vec.V{X: 0.5377, Y: 0.6142, Z: 0.5776} // no direction that a model favours is normal to it
	index := map[key]int{}
	for c := range Corners(r.Mesh) {
		k := key{r.Points[c.Node], towards(value(c), askew)}
		if _, known := index[k]; !known {
			index[k] = len(sides)
			sides = append(sides, nil)
		}
		sides[index[k]] = append(sides[index[k]], c)
	}
	return sides
}

func (r *frame) meanNormal(side []Corner) (sum vec.V) {
	for _, c := range side {
		sum = sum.Add(towards(r.normals[c.Row], sum))
	}
	return sum.Unit()
}

// isNormal reports whether a side would get this director if it were given none.
func (r *frame) isNormal(side []Corner, director vec.V) bool {
	const smooth = 20 * math.Pi / 180 // faces at a wider angle share a director only if they are given one
	for i, a := range side {
		for _, b := range side[:i] {
			if sine(r.normals[a.Row], r.normals[b.Row]) > math.Sin(smooth) {
				return false
			}
		}
	}
	return sine(director, r.meanNormal(side)) <= parallel
}

// dropNormals empties the rows that are only the mean normal. The solver then finds the same folds as it did before,
// and the normals follow an imperfection. If any director leans, mid-side nodes keep theirs, lest they be interpolated.
func (r *frame) dropNormals(table []Director) {
	leans := map[[3]float64]bool{}
	for _, side := range r.sides(func(c Corner) vec.V { return table[c.Row].Vector }) {
		if d := table[side[0].Row]; d.Given() && !r.isNormal(side, d.Vector) {
			leans[r.Points[side[0].Node]] = true
		}
	}
	for c := range Corners(r.Mesh) {
		face := r.Cells[c.Cell]
		isCorner := slices.Contains(face.Nodes[:face.Shape.Corners()], c.Node)
		if len(leans) == 0 || isCorner && !leans[r.Points[c.Node]] {
			table[c.Row] = Director{}
		}
	}
}
