package fibre

import (
	"math"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/vec"
)

// IsResult reports whether a mesh is the solver's output, whose field "director" may be that of a deformed shell.
func IsResult(m *mesh.Mesh) bool {
	numbered := m.Field("step", mesh.OnMesh) != nil && (has(m, "displacement") || has(m, "axis_1"))
	return has(m, DirectorField) && (numbered || has(m, InitialDirectorField) || has(m, "displacement") && has(m, "rotation"))
}

func has(m *mesh.Mesh, name string) bool {
	return slices.ContainsFunc(m.Fields, func(f mesh.Field) bool { return f.Name == name })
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

// vectors returns the table of a field of three components, or nil.
func (r *frame) vectors(name string) []vec.V {
	f := r.field(name, 3)
	if f == nil {
		return nil
	}
	table := make([]vec.V, len(r.normals))
	for c := range Corners(r.Mesh) {
		table[c.Row] = c.vector(f)
	}
	return table
}

// resultSources returns the directors that go with a result's points, which are those of its first frame.
func resultSources(m *mesh.Mesh, warnf Warnf) []source {
	r := &frame{Mesh: m, step: math.MaxInt, normals: normals(m)}
	for _, f := range m.Fields {
		if f.Name == DirectorField {
			r.step = min(r.step, f.Step)
		}
	}
	directors, sure := r.standingDirectors()
	if !sure {
		warnf("the mesh is a result whose directors may be those of the deformed shell, or of a shape that its points have left, " +
			"so the faces' normals are used instead; if its directors lean, use the mesh that it was solved on, or solve that again")
	}
	if directors == nil {
		return nil
	}
	r.dropNormals(directors)
	return []source{{"the result's own directors", func(c Corner) Director { return Director{Vector: directors[c.Row]} }}}
}

// standingDirectors returns the directors of the shell as its points stand, which may have been moved since it was solved.
// They are the field that leans from that surface as the result says. If there is none, the normals must do,
// and are sure to be right if no director leaned.
func (r *frame) standingDirectors() (directors []vec.V, sure bool) {
	initial, current := r.vectors(InitialDirectorField), r.vectors(DirectorField)
	lean := r.field(LeanField, 1)
	if lean == nil && !has(r.Mesh, "resultant_tensor") { // a result with the one would have the other if a director leaned
		directors = r.inferDirectors(initial, current)
		return directors, directors != nil
	}
	directors = r.bestFit(lean, initial, current)
	return directors, directors != nil || lean == nil
}

// dropNormals empties the rows that are only the mean normal. The solver then finds the same folds as it did before,
// and the normals follow an imperfection. If any director leans, mid-side nodes keep theirs, lest they be interpolated.
func (r *frame) dropNormals(directors []vec.V) {
	var plain []Corner
	leans := false
	for _, sector := range r.sectors(directors) {
		if r.isSmooth(sector) && sine(directors[sector[0].Row], meanNormal(sector, r.normals)) <= parallel {
			plain = append(plain, sector...)
		} else {
			leans = true
		}
	}
	for _, c := range plain {
		if face := r.Cells[c.Cell]; !leans || slices.Contains(face.Nodes[:face.Shape.Corners()], c.Node) {
			directors[c.Row] = vec.V{}
		}
	}
}
