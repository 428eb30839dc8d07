//go:build external

package main

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/lamina/lamina/cmd/lamina/internal/onelab"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/formats"
)

// The strip is a cantilever with EI = 1000 and a tip load of 3, so beam theory gives it a deflection of L³/1000.
const (
	stripGeometry = `DefineConstant[ length = {10, Name "Length"} ];
Point(1) = {0, 0, 0}; Point(2) = {length, 0, 0}; Point(3) = {length, 1, 0}; Point(4) = {0, 1, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Transfinite Curve{1, 3} = 9; Transfinite Curve{2, 4} = 2; Transfinite Surface{1}; Recombine Surface{1};
Mesh.ElementOrder = 2;
Physical Curve("root") = {4}; Physical Curve("tip") = {2}; Physical Surface("plate") = {1};
`
	stripCase = `mesh = "plate.msh"
material.steel = { young = 1.2e7, poisson = 0.0 }
section = [{ material = "steel", thickness = 0.1 }]
support = [{ group = "root", fix = "clamped" }]
step = [{ kind = "static", load = [{ group = "tip", line_force = [0, 0, 3] }] }]
`
)

func TestGmshRunsLamina(t *testing.T) {
	home := t.TempDir()
	if out, err := exec.CommandContext(t.Context(), "go", "build", "-o", home, ".").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	t.Setenv("PATH", home+string(os.PathListSeparator)+os.Getenv("PATH"))
	t.Setenv("GMSH_HOME", home)
	registration := strings.Join(regexp.MustCompile(`(?m)^Solver\..*\n`).FindAllString(contentOf(t, "../../docs/gmsh.md"), -1), "")
	t.Chdir(t.TempDir())
	if err := os.Mkdir("my model", 0o777); err != nil {
		t.Fatal(err)
	}
	gmsh := func(t *testing.T, caseText string, flags ...string) (log string, err error) {
		for name, content := range map[string]string{"plate.geo": registration + stripGeometry, "case.toml": caseText} {
			if err := os.WriteFile("my model/"+name, []byte(content), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		args := append([]string{"my model/plate.geo", "my model/case.toml", "-run"}, flags...)
		out, err := exec.CommandContext(t.Context(), "gmsh", args...).CombinedOutput()
		return string(out), err
	}

	for length, want := range map[string]float64{"10": 1, "20": 8} {
		log, err := gmsh(t, stripCase, "-setnumber", "length", length)
		if err != nil || strings.Contains(log, "Warning") || !strings.Contains(log, "Lamina - wrote") || !strings.Contains(log, "case_views.msh'") {
			t.Fatalf("%v\n%s", err, log)
		}
		for _, name := range []string{"case.vtu", "case_views.msh"} {
			m, err := formats.ReadFile(filepath.Join("my model", name), formats.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if got := m.Mesh.Field("displacement", mesh.OnNodes).Row(1)[2]; !(math.Abs(got/want-1) <= 1e-3) {
				t.Errorf("%s: at length %s the tip moves by %g, want %g", name, length, got, want)
			}
		}
	}

	// A second run in one window: its views replace the first's, and only the deformed shape is on.
	const merge = "Merge \"my model/case_views.msh\";\n"
	script := merge + "first = PostProcessing.NbViews;\n" + onelab.DropOldViews + merge + fmt.Sprintf(onelab.ShowDisplacement, 0, 2.5) + `
Printf("%g more views", PostProcessing.NbViews - first);
For i In {0 : PostProcessing.NbViews - 1}
  If (View[i].Visible)
    Printf(StrCat(View[i].Name, " times %g"), View[i].DisplacementFactor);
  EndIf
EndFor
`
	if err := os.WriteFile("again.geo", []byte(script), 0o666); err != nil {
		t.Fatal(err)
	}
	out, err := exec.CommandContext(t.Context(), "gmsh", "again.geo", "-").CombinedOutput()
	if err != nil || !strings.Contains(string(out), "\n0 more views\ndisplacement times 2.5\nInfo") {
		t.Errorf("%v\n%s", err, out)
	}

	for broken, want := range map[string]string{
		strings.Replace(stripCase, `"tip"`, `"tpi"`, 1):      `Error   : Lamina - my model/case.toml:5: `,
		strings.Replace(stripCase, `"clamped"`, `["uz"]`, 1): `Error   : Lamina - my model/case.toml:5: `,
	} {
		if log, err := gmsh(t, broken); err == nil || !strings.Contains(log, want) || strings.Contains(log, "case_views.msh'") {
			t.Errorf("got %v, want a failure with %q and no views\n%s", err, want, log)
		}
	}
}
