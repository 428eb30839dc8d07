package main

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
)

// A nonlinear step is followed by a linear one, whose frame must not take the other's kinematics.
func TestConvertGivesTheBodyThatSolveDoes(t *testing.T) {
	withStrip(t, "*STEP", "*STEP, NLGEOM", "*END STEP", "*END STEP\n*STEP, PERTURBATION\n*STATIC\n*CLOAD\n3, 3, 1\n*END STEP")
	succeed(t, "solve", "strip.inp", "-o", "shell.pvd", "-o", "shell.vtk")
	succeed(t, "solve", "strip.inp", "--body", "-o", "a.pvd", "-o", "a.vtu", "-o", "a.vtk")
	for _, c := range [][3]string{
		{"shell.pvd", "b.pvd", "a_frames/frame_0001.vtu"},
		{"shell.pvd", "b.vtu", "a.vtk"},
		{"shell.vtk", "b.vtk", "a.vtu"},
	} {
		succeed(t, "convert", c[0], c[1], "--body")
		got, want := meshIn(t, strings.Replace(c[1], ".pvd", "_frames/frame_0001.vtu", 1)), meshIn(t, c[2])
		same := slices.Equal(got.Points, want.Points) && len(got.Cells) == 4 && got.Cells[0].Shape == mesh.Wedge6
		for _, name := range []string{"displacement", "stress"} {
			same = same && slices.Equal(got.Field(name, mesh.OnNodes).Values, want.Field(name, mesh.OnNodes).Values)
		}
		if !same {
			t.Errorf("%s from %s differs from %s", c[1], c[0], c[2])
		}
	}
}

func TestBodyIsRefusedOrWarnedOfByName(t *testing.T) {
	withStrip(t)
	succeed(t, "solve", "strip.inp")
	succeed(t, "solve", "strip.inp", "--body", "-o", "body.vtu")
	const rest = "\n[material.m]\nyoung = 1\npoisson = 0\n[[section]]\nmaterial = \"m\"\nthickness = 1\n[[step]]\nkind = \"static\"\n"
	for name, start := range map[string]string{
		"mesh.toml":      `mesh = "body.vtu"`,
		"imperfect.toml": "mesh = \"strip.inp\"\n[[imperfection]]\nfile = \"body.vtu\"\nscale = 1",
	} {
		if err := os.WriteFile(name, []byte(start+rest), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, c := range []struct {
		line   string
		status int
		want   string
	}{
		{"solve strip.inp --body -o a.vtu -o a.csv", exitDone, "a.csv: warning: --body does not apply"},
		{"solve strip.inp --body -o a.frd", exitUsage, "a.frd cannot hold a body"},
		{"solve strip.inp --body=false -o a.frd", exitDone, ""},
		{"convert strip.vtu a.msh --body", exitUsage, "a.msh cannot hold a body"},
		{"convert strip.vtu a.vtu --body --merge", exitUsage, "as it was solved"},
		{"convert strip.inp a.vtu --body", exitInput, "a body needs a result's"},
		{"convert body.vtu a.pvd --body", exitInput, "no faces"},
		{"solve mesh.toml", exitInput, ""},
		{"solve imperfect.toml", exitInput, "no displacement for"},
	} {
		if status, _, stderr := invoke(t, strings.Fields(c.line)...); status != c.status || !strings.Contains(stderr, c.want) {
			t.Errorf("%s: exit status %d\n%s", c.line, status, stderr)
		}
	}
}
