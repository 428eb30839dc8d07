package lamina_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina"
	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
)

func TestConvertKeepsDirectorsAndThicknessAndNamesTheRest(t *testing.T) {
	withStrip(t, "1, 0, 0, 0\n", "1, 0, 0, 0, 0, 0.6, 0.8\n")
	for _, out := range []string{"b.msh", "b.vtu", "b.vtk", "b.pvd"} {
		var warnings string
		warn := func(w diag.Error) { warnings += w.Error() }
		_, err := lamina.Convert(t.Context(), lamina.Conversion{Input: "strip.inp", Output: out, Scale: 0.5, Warn: warn})
		must(t, err)
		if !strings.Contains(warnings, out+": only the mesh is written, without the sections") {
			t.Errorf("%s: the warnings are %q", out, warnings)
		}
		m := modelIn(t, out).Mesh
		got := fmt.Sprint(m.Field("director", mesh.OnNodes).Row(0), m.Field("thickness", mesh.OnCells).Values)
		if want := "[0 0.6 0.8] [0.05 0.05]"; got != want {
			t.Errorf("%s: got %s, want %s", out, got, want)
		}
	}
}

func TestConvertsErrorsHaveOneClass(t *testing.T) {
	withStrip(t)
	for class, c := range map[error]lamina.Conversion{
		lamina.ErrUsage: {Input: "strip.inp", Output: "a.vtu", Scale: -1},
		lamina.ErrInput: {Input: "strip.inp", Output: "a.vtu", Merge: true, Tolerance: 1.5},
		lamina.ErrFile:  {Input: "strip.inp", Output: "strip.inp"},
	} {
		_, err := lamina.Convert(t.Context(), c)
		wantClass(t, err, class)
		wantFiles(t, "strip.inp")
	}
}

// A nonlinear step is followed by a linear one, whose frame must not take the other's kinematics.
func TestConvertGivesTheBodyThatRunDoes(t *testing.T) {
	withStrip(t, "*STEP", "*STEP, NLGEOM", "*END STEP", "*END STEP\n*STEP, PERTURBATION\n*STATIC\n*CLOAD\n3, 3, 1\n*END STEP")
	body := map[string]string{"body": "true"}
	run(t, lamina.Job{Input: "strip.inp", Outputs: []string{"shell.pvd", "shell.vtk"}})
	run(t, lamina.Job{Input: "strip.inp", Outputs: []string{"a.pvd", "a.vtu", "a.vtk"}, Settings: body})
	for _, c := range [][3]string{
		{"shell.pvd", "b.pvd", "a_frames/frame_0001.vtu"},
		{"shell.pvd", "b.vtu", "a.vtk"},
		{"shell.vtk", "b.vtk", "a.vtu"},
	} {
		_, err := lamina.Convert(t.Context(), lamina.Conversion{Input: c[0], Output: c[1], Settings: body})
		must(t, err)
		got := modelIn(t, strings.Replace(c[1], ".pvd", "_frames/frame_0001.vtu", 1)).Mesh
		want := modelIn(t, c[2]).Mesh
		same := slices.Equal(got.Points, want.Points) && len(got.Cells) == 4 && got.Cells[0].Shape == mesh.Wedge6
		for _, name := range []string{"displacement", "stress"} {
			same = same && slices.Equal(got.Field(name, mesh.OnNodes).Values, want.Field(name, mesh.OnNodes).Values)
		}
		if !same {
			t.Errorf("%s from %s differs from %s", c[1], c[0], c[2])
		}
	}
}
