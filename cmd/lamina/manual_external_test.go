//go:build external && unix

package main

import (
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lamina/lamina/cmd/lamina/internal/starter"
)

// pictured is what scripts/render.py found in a result.
type pictured struct {
	Result, Vectors string
	Frames          int
	Fields          []string
	Largest         float64
}

// picture draws results with ParaView, and sees that Warp By Vector takes their displacement unasked.
func picture(t *testing.T, root string, results ...string) (found []pictured) {
	t.Helper()
	args := []string{filepath.Join(root, "scripts", "render.py")}
	for _, result := range results {
		args = append(args, result, result+".png")
	}
	out, err := pvpython(t, args...).CombinedOutput()
	for line := range strings.Lines(string(out)) {
		if p := (pictured{}); json.Unmarshal([]byte(line), &p) == nil {
			found = append(found, p)
		}
	}
	if err != nil || len(found) != len(results) {
		t.Fatalf("%v\n%s", err, out)
	}
	for _, p := range found {
		if p.Vectors != "displacement" || !(p.Largest > 0) || !slices.Contains(p.Fields, "stress_couple") ||
			len(contentOf(t, p.Result+".png")) < 10_000 {
			t.Errorf("ParaView finds %+v, or its picture is blank", p)
		}
	}
	return found
}

func checkoutRoot(t *testing.T) string {
	t.Helper()
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	return root
}

func shellLine(t *testing.T, line string) string {
	t.Helper()
	words := strings.Fields(line)
	if words[0] == "lamina" {
		return succeed(t, words[1:]...)
	}
	out, err := exec.CommandContext(t.Context(), words[0], words[1:]...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", line, err, out)
	}
	return string(out)
}

// Each example is meshed again by the command in its .geo file, solved by the one in its input, and drawn.
func TestExamplesFromGmshToParaView(t *testing.T) {
	root := checkoutRoot(t)
	all, err := starter.Examples()
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	var results []string
	for _, e := range all {
		succeed(t, "example", e.Name)
		input := strings.Fields(e.Command)[2]
		embedded := succeed(t, "info", input)
		shellLine(t, regexp.MustCompile(`gmsh -2 .*`).FindString(contentOf(t, e.Name+".geo")))
		if meshed := succeed(t, "info", input); meshed != embedded {
			t.Errorf("the mesh of %s is stale; run go generate ./examples", e.Name)
		}
		results = append(results, regexp.MustCompile(`wrote (\S+\.(?:vtu|pvd))`).FindStringSubmatch(shellLine(t, e.Command))[1])
	}
	for _, p := range picture(t, root, results...) {
		if strings.HasSuffix(p.Result, ".pvd") && p.Frames != framesIn(t, p.Result) {
			t.Errorf("ParaView finds %d frames in %s, of %d", p.Frames, p.Result, framesIn(t, p.Result))
		}
		if want, _ := largest(meshIn(t, p.Result), "displacement"); !(math.Abs(p.Largest-want) <= 1e-12*want) {
			t.Errorf("ParaView finds a displacement of %g in the last frame of %s, want %g", p.Largest, p.Result, want)
		}
	}
}

// The tutorial's blocks are carried out in order. One of shell commands is run, one with a file's name is
// saved or, after a plus, appended, and one of text must have been printed by the block before.
func TestTutorial(t *testing.T) {
	root := checkoutRoot(t)
	blocks := regexp.MustCompile("(?ms)^```(\\w+) ?(\\+?)(\\S*)\n(.*?)^```").FindAllStringSubmatch(contentOf(t, root+"/docs/tutorial.md"), -1)
	t.Chdir(t.TempDir())
	var printed string
	var opened []string
	for _, block := range blocks {
		switch language, plus, file, text := block[1], block[2], block[3], block[4]; {
		case file != "":
			if plus != "" {
				text = contentOf(t, file) + "\n" + text
			}
			if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		case language == "sh":
			printed = ""
			for line := range strings.Lines(text) {
				if result, ok := strings.CutPrefix(line, "paraview "); ok {
					opened = append(opened, strings.TrimSpace(result))
				} else {
					printed += shellLine(t, line)
				}
			}
		default:
			for line := range strings.Lines(text) {
				same := func(p string) bool { return slices.EqualFunc(strings.Fields(line), strings.Fields(p), sameWord) }
				if !slices.ContainsFunc(strings.Split(printed, "\n"), same) {
					t.Errorf("the tutorial shows %q, and the command prints:\n%s", line, printed)
				}
			}
		}
	}
	if len(opened) == 0 {
		t.Fatal("the tutorial opens nothing in ParaView")
	}
	picture(t, root, opened...)
}

// sameWord lets numbers differ in their last digits.
func sameWord(a, b string) bool {
	x, errA := strconv.ParseFloat(a, 64)
	y, errB := strconv.ParseFloat(b, 64)
	return a == b || errA == nil && errB == nil && math.Abs(x-y) <= 1e-4*math.Abs(x)+1e-6
}
