package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
)

// strip is a cantilever of two faces, which the tests spoil in one way each. It is read before any changes folder.
var strip, errStrip = os.ReadFile("../../testdata/strip.inp")

// withStrip moves a test to a new folder that holds only strip.inp, changed by pairs of old and new text.
func withStrip(t *testing.T, changes ...string) {
	t.Helper()
	t.Chdir(t.TempDir())
	if err := errors.Join(errStrip, os.WriteFile("strip.inp", strip, 0o600)); err != nil {
		t.Fatal(err)
	}
	rewrite(t, "strip.inp", changes...)
}

func wantFiles(t *testing.T, want ...string) {
	t.Helper()
	if got, _ := filepath.Glob("*"); !slices.Equal(got, want) {
		t.Errorf("the folder holds %q, want %q", got, want)
	}
}

func TestBadModels(t *testing.T) {
	for name, c := range map[string]struct {
		changes []string
		status  int
		want    string // a regular expression for stderr
	}{
		"no support": {[]string{"*BOUNDARY\n1, 1, 6\n4, 1, 6\n", ""}, exitAnalysis, `strip.inp:\d+: .*node \d.*\b[ur][xyz]\b`},
		"a hinge":    {[]string{"1, 1, 6\n4, 1, 6", "1, 1, 3\n4, 1, 3"}, exitAnalysis, `node \d.*\b(uz|ry)\b`},
		"a loaded slide": {
			[]string{"1, 1, 6\n4, 1, 6", "1, 1\n1, 3, 6\n4, 1\n4, 3, 6", "6, 3, 1", "6, 2, 1"}, exitAnalysis, `node \d.*\buy\b`},
		"a bow tie":           {[]string{"2, 2, 3, 6, 5", "2, 2, 3, 5, 6"}, exitInput, `strip.inp:10: .*element 2\b.*; `},
		"no area":             {[]string{"3, 2, 0, 0", "3, 1, 0.2, 0", "6, 2, 1, 0", "6, 1, 0.8, 0"}, exitInput, `strip.inp:10: .*element 2\b.*; `},
		"no section":          {[]string{"2, 2, 3", "*ELEMENT, TYPE=S4\n2, 2, 3"}, exitInput, `strip.inp:\d+: .*section.*; `},
		"an unknown set":      {[]string{"4, 1, 6", "root, 1, 6"}, exitInput, `(?i)strip.inp:18: .*root.*; `},
		"not a number":        {[]string{"6, 2, 1, 0", "6, 2, NaN, 0"}, exitInput, `strip.inp:7: .*; `},
		"an impossible ratio": {[]string{"2e5, 0", "2e5, 0.7"}, exitInput, `strip.inp:1[123]: .*Poisson.*; `},
		"a negative modulus":  {[]string{"2e5, 0", "-2e5, 0"}, exitInput, `strip.inp:1[123]: .*; `},
		"two errors":          {[]string{"4, 1, 6", "root, 1, 6", "6, 3, 1", "tip, 3, 1"}, exitInput, `(?is)strip.inp:18: .*root.*strip.inp:23: .*tip`},
	} {
		t.Run(name, func(t *testing.T) {
			withStrip(t, c.changes...)
			status, _, stderr := invoke(t, "solve", "strip.inp", "--summary", "s.json", "-o", "a.vtu", "-o", "a.pvd")
			if status != c.status || !regexp.MustCompile(c.want).MatchString(stderr) {
				t.Errorf("got status %d, want %d and %s; stderr:\n%s", status, c.status, c.want, stderr)
			}
			if checked, _, _ := invoke(t, "check", "strip.inp"); c.status == exitInput && checked != exitInput {
				t.Errorf("check gives status %d", checked)
			}
			wantFiles(t, "strip.inp")
		})
	}
}

func TestDoubtfulModelsSolveWithAWarning(t *testing.T) {
	for want, changes := range map[string][]string{
		"coincid":              {"*ELEMENT", "7, 1, 1, 0\n*ELEMENT", "2, 2, 3, 6, 5", "2, 2, 3, 6, 7"},
		"normal":               {"2, 2, 3, 6, 5", "2, 5, 6, 3, 2", "*END", "*DLOAD\nall, P, 1\n*END"},
		"no load|nothing|zero": {"6, 3, 1", "6, 3, 0", "3, 3, 1", "3, 3, 0"},
	} {
		if want == "coincid" {
			changes = append(changes, "4, 1, 6", "4, 1, 6\n3, 1, 6")
		}
		withStrip(t, changes...)
		status, _, stderr := invoke(t, "solve", "strip.inp", "--quiet", "--summary", "s.json")
		warning := regexp.MustCompile("warning: .*(" + want + ")")
		if status != exitDone || !warning.MatchString(stderr) || len(summaryIn(t, "s.json").Warnings) != strings.Count(stderr, "\n") {
			t.Errorf("got status %d, want a warning with %q, in the summary too; stderr:\n%s", status, want, stderr)
		}
	}
}

// With Poisson's ratio 0 an end moment bends the strip as a beam: w = 6ML²/(Ebh³).
func TestAVeryThinShellSolves(t *testing.T) {
	withStrip(t, "0.1\n", "2e-5\n", "3, 3, 1\n6, 3, 1", "3, 5, -1e-12\n6, 5, -1e-12")
	if report := succeed(t, "solve", "strip.inp", "-q"); report != "" {
		t.Errorf("--quiet prints %q", report)
	}
	s := solved{T: t, last: meshIn(t, "strip.vtu")}
	s.near("deflection", s.at("displacement", 2, 0, 0)[2], 6*2e-12*4/(2e5*8e-15), 1e-4)
}

func TestCheckWritesNothing(t *testing.T) {
	withStrip(t)
	if report := succeed(t, "check", "strip.inp"); !strings.Contains(report, "6 nodes, 2 elements, 20 equations") {
		t.Errorf("the report is:\n%s", report)
	}
	wantFiles(t, "strip.inp")
}

func TestWrongOutputsAreRefusedBeforeSolving(t *testing.T) {
	withStrip(t)
	for line, want := range map[string]int{
		"-o strip.inp": exitInput, "--summary strip.inp": exitInput, "--matrix strip.inp": exitInput,
		"-o a.vtu -o a.unknown": exitInput, "-o nowhere/a.vtu": exitInput, "-o a.svg": exitInput,
		"--element sze-5": exitInput, "--element nonsense": exitInput,
		"--encoding morse": exitInput, "--encoding base64 -o a.vtk": exitInput, "--encoding raw -o a.msh": exitInput,
		"--compression zip -o a.pvd": exitInput, "--table legs -o a.csv": exitInput, "--frd-output 4d -o a.frd": exitInput,
		"-o a.vtu -o ./a.vtu": exitUsage,
	} {
		if status, stdout, stderr := invoke(t, strings.Fields("solve strip.inp "+line)...); status != want || stdout != "" {
			t.Errorf("%s: status %d, want %d\n%s%s", line, status, want, stdout, stderr)
		}
	}
	wantFiles(t, "strip.inp")
	if contentOf(t, "strip.inp") != string(strip) {
		t.Error("the input was replaced")
	}
}

func TestMatrixAndSummary(t *testing.T) {
	withStrip(t)
	succeed(t, "solve", "strip.inp", "--matrix", "k.mtx", "--summary", "s.json", "--threads", "1")
	s := summaryIn(t, "s.json")
	if k := contentOf(t, "k.mtx"); !strings.HasPrefix(k, "%%MatrixMarket matrix coordinate real symmetric\n") ||
		!strings.Contains(k, fmt.Sprintf("\n%d %[1]d ", s.Equations)) {
		t.Errorf("the matrix of %d equations begins %.100q", s.Equations, k)
	}
	step := s.Steps[0]
	if step.Kind != "static" || step.AppliedForce != [3]float64{0, 0, 2} || s.Seconds.Total < s.Seconds.Read || s.Seconds.Read <= 0 {
		t.Errorf("the summary is %+v", s)
	}
	if text := contentOf(t, "s.json"); strings.Contains(text, "null") {
		t.Errorf("an empty list is null:\n%s", text)
	}
}

func TestAFailedRunPointsOutAnOldResult(t *testing.T) {
	withStrip(t)
	succeed(t, "solve", "strip.inp")
	rewrite(t, "strip.inp", "1, 1, 6\n4, 1, 6", "1, 1, 3")
	if _, _, stderr := invoke(t, "solve", "strip.inp"); !strings.Contains(stderr, "strip.vtu: warning: this file is from an earlier run") {
		t.Error(stderr)
	}
}

// framesIn reads a series, and counts its frames.
func framesIn(t *testing.T, path string) (frames int) {
	t.Helper()
	for _, f := range meshIn(t, path).Fields {
		if f.Name == "displacement" && f.Location == mesh.OnNodes {
			frames++
		}
	}
	return frames
}

// A St Venant-Kirchhoff strip carries at most EA/√27 in compression, which is 3849 here.
func TestAFailureKeepsTheConvergedFrames(t *testing.T) {
	withStrip(t, "*STEP\n*STATIC", "2, 3, 5\n3, 3, 5\n5, 3, 5\n6, 3, 5\n*STEP, NLGEOM\n*STATIC\n0.1, 1, 1e-3, 0.1",
		"3, 3, 1\n6, 3, 1", "3, 1, -2500\n6, 1, -2500")
	status, stdout, stderr := invoke(t, "solve", "strip.inp", "--summary", "s.json")
	if status != exitAnalysis || !regexp.MustCompile(`strip.inp:\d+: .*0\.7[67].*; `).MatchString(stderr) {
		t.Fatalf("want status 3, the load reached and advice; got status %d\n%s%s", status, stdout, stderr)
	}
	frames := framesIn(t, "strip.pvd")
	if converged := len(summaryIn(t, "s.json").Steps[0].Increments); frames < 7 || frames != converged ||
		!strings.Contains(stdout, fmt.Sprintf("kept %d converged frames", frames)) {
		t.Errorf("%d frames of %d are kept:\n%s", frames, converged, stdout)
	}
}
