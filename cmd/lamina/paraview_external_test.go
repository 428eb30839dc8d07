//go:build external && unix

package main

import (
	"errors"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// The page's commands are run, and then its named blocks of Python, each with its check in testdata/recipes.py.
func TestParaViewRecipes(t *testing.T) {
	root := checkoutRoot(t)
	page := filepath.Join(root, "docs", "paraview.md")
	text := contentOf(t, page)
	t.Chdir(t.TempDir())
	for _, line := range regexp.MustCompile(`(?m)^lamina (example|solve|convert) .*`).FindAllString(text, -1) {
		shellLine(t, line)
	}
	out, err := pvpython(t, filepath.Join(root, "cmd", "lamina", "testdata", "recipes.py"), page).CombinedOutput()
	recipes := regexp.MustCompile("(?m)^```python \\w").FindAllString(text, -1)
	if err != nil || len(recipes) == 0 || strings.Count(string(out), "checked ") != len(recipes) || regexp.MustCompile(`(ERR|WARN)\|`).Match(out) {
		t.Fatalf("%v\n%s", err, out)
	}
}

// A thin strip, 12 × 1.1 × 0.01 and twisted by 90°, is bent far. Its faces are warped by more than their thickness,
// and its volume is the product of those sizes to within the twist's 0.1% and the facets' error.
func TestBodiesHaveVolumeInParaView(t *testing.T) {
	args := []string{filepath.Join(checkoutRoot(t), "cmd", "lamina", "testdata", "volumes.py")}
	t.Chdir(t.TempDir())
	shapes := fem.Elements()[0].Shapes
	for _, shape := range shapes {
		s := build.Grid{Shape: shape, U: 12, V: 2}.Mesh(build.Helicoid(12, 1.1, -90*build.Degree))
		s.Isotropic(29e6, 0.22, 0.01)
		s.Clamp(s.On(build.X, 0))
		s.Nonlinear(4).LineForce(s.On(build.X, 12), vec.V{Z: 0.01})
		path := shape.String() + ".vtu"
		recorder, err := formats.Record(path, s.Model, formats.Options{Settings: map[string]string{"body": "true"}})
		if err != nil {
			t.Fatal(err)
		}
		_, err = fem.Solve(t.Context(), s.Model, fem.Options{}, recorder.Add)
		if err := errors.Join(err, recorder.Close()); err != nil {
			t.Fatal(err)
		}
		args = append(args, path)
	}
	out, err := pvpython(t, args...).Output()
	if err != nil || strings.Count(string(out), "\n") != 3*len(shapes) {
		t.Fatalf("%v\n%s", err, out)
	}
	for line := range strings.Lines(string(out)) {
		var path string
		var least, total float64
		_, err := fmt.Sscan(line, &path, &least, &total)
		if err != nil || !(least > 0) || !(math.Abs(total/(12*1.1*0.01)-1) < 0.02) {
			t.Errorf("the least and the total volume of %s", line)
		}
	}
}

// pvpython returns the command that runs a script with a display of its own.
func pvpython(t *testing.T, args ...string) *exec.Cmd {
	// ParaView connects twice, and without -noreset the server is restarting the second time.
	display := []string{"-a", "-n", "200", "-s", "-noreset -screen 0 1280x1024x24", "pvpython"}
	return exec.CommandContext(t.Context(), "xvfb-run", append(display, args...)...)
}
