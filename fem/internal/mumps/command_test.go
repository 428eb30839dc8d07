//go:build external && linux

package mumps

import (
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/suite/roof"
	_ "github.com/lamina/lamina/vtk"
	"gonum.org/v1/gonum/floats"
)

var onTwoRanks = []string{"--solver", "mumps", "--launcher", strings.Join(twoRanks, " ")}

// TestCommand runs the built lamina, which finds the worker beside itself.
func TestCommand(t *testing.T) {
	r := newRig(t)
	build(t, r.lamina(), "lamina")
	r.run(t, map[string]func(rig, *testing.T){
		"same answers":  rig.sameAnswers,
		"mechanism":     rig.mechanism,
		"killed rank":   rig.killedRankOfCommand,
		"Ctrl-C":        rig.interrupted,
		"too large":     rig.tooLarge,
		"missing parts": rig.missingParts,
	})
}

func (r rig) lamina() string { return filepath.Join(filepath.Dir(r.worker), "lamina") }

// roofDeck returns the Scordelis-Lo roof, after replacing pairs of old and new text.
func roofDeck(t *testing.T, cells int, step string, edits ...string) string {
	var text strings.Builder
	if err := (roof.Deck{Cells: cells, Element: "S4", Step: step}).Write(&text); err != nil {
		t.Fatal(err)
	}
	for pair := range slices.Chunk(edits, 2) {
		if !strings.Contains(text.String(), pair[0]) {
			t.Fatalf("the deck has no %q", pair[0])
		}
	}
	return strings.NewReplacer(edits...).Replace(text.String())
}

// session is a run of lamina solve in a folder of its own.
type session struct {
	*exec.Cmd
	stderr strings.Builder
}

func solve(t *testing.T, lamina, deck string, flags ...string) *session {
	s := &session{Cmd: exec.Command(lamina, append([]string{"solve", "roof.inp", "-o", "roof.vtu", "--summary", "roof.json"}, flags...)...)}
	s.Dir, s.Stderr, s.SysProcAttr = t.TempDir(), &s.stderr, &syscall.SysProcAttr{Setpgid: true}
	if err := os.WriteFile(filepath.Join(s.Dir, "roof.inp"), []byte(deck), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := s.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = s.Process.Kill() })
	return s
}

// wantExit waits for the run, and checks its status and that its messages match a pattern.
func (s *session) wantExit(t *testing.T, status int, pattern string) {
	t.Helper()
	_ = s.Wait()
	if s.ProcessState.ExitCode() != status || !regexp.MustCompile(pattern).MatchString(s.stderr.String()) {
		t.Fatalf("%v, want status %d and %q in:\n%s", s.ProcessState, status, pattern, &s.stderr)
	}
}

// answers returns the eigenvalues and load factors of a run, and the fields of its last frame.
func (s *session) answers(t *testing.T) map[string][]float64 {
	t.Helper()
	s.wantExit(t, 0, "")
	var summary struct {
		Steps []struct {
			Frequencies     []float64
			BucklingFactors []float64 `json:"buckling_factors"`
			Increments      []struct {
				LoadFactor float64 `json:"load_factor"`
			}
		}
	}
	if err := json.Unmarshal(must(os.ReadFile(filepath.Join(s.Dir, "roof.json"))), &summary); err != nil {
		t.Fatal(err)
	}
	step := summary.Steps[0]
	answers := map[string][]float64{"eigenvalues": slices.Concat(step.Frequencies, step.BucklingFactors)}
	for _, increment := range step.Increments {
		answers["load factors"] = append(answers["load factors"], increment.LoadFactor)
	}
	for _, f := range must(formats.ReadFile(filepath.Join(s.Dir, "roof.vtu"), formats.Options{})).Mesh.Fields {
		if slices.Contains([]string{"displacement", "rotation", "stress_resultant", "stress_couple", "reaction_force"}, f.Name) {
			answers[f.Name] = f.Values
		}
	}
	return answers
}

func (r rig) sameAnswers(t *testing.T) {
	for kind, deck := range map[string]string{
		"static":     roofDeck(t, 24, "static"),
		"sliding":    roofDeck(t, 12, "nlgeom", "\n85, 2, 2\n", "\n"), // which is removed by a wide row
		"nonlinear":  roofDeck(t, 12, "nlgeom"),
		"arc-length": roofDeck(t, 12, "nlgeom", "DIRECT\n0.2, 1.", "RIKS\n0.2, 1., 1e-5, 0.5, 2."),
		"buckling":   roofDeck(t, 16, "buckle"),
		"frequency":  roofDeck(t, 16, "frequency"),
		"free-free":  roofDeck(t, 16, "frequency", "*BOUNDARY\nENDS, 1, 1\nENDS, 3, 3\n", "** "),
	} {
		want := solve(t, r.lamina(), deck).answers(t)
		if len(want["displacement"]) == 0 {
			t.Fatalf("%s: no displacement", kind)
		}
		for where, flags := range map[string][]string{"in core": nil, "out of core": {"--out-of-core", r.folder}} {
			got, worst := solve(t, r.lamina(), deck, slices.Concat(onTwoRanks, flags)...).answers(t), 0.0
			for name, values := range want {
				if len(got[name]) != len(values) {
					t.Fatalf("%s, %s: %d %s, want %d", kind, where, len(got[name]), name, len(values))
				}
				tolerance := 1e-8
				if kind == "free-free" && name == "eigenvalues" { // the frequency of a rigid motion is the root of round-off
					got[name], values = got[name][6:], values[6:]
				} else if kind == "free-free" { // a factor near singular stirs the shapes, which Lanczos accepts at a residual of 1e-7
					tolerance = 1e-6
				}
				difference, size := floats.Distance(got[name], values, math.Inf(1)), floats.Norm(values, math.Inf(1))
				if !(difference <= tolerance*size) || floats.HasNaN(got[name]) { // this distance passes over NaN
					t.Errorf("%s, %s: %s of size %g differs by %g", kind, where, name, size, difference)
				} else if size > 0 {
					worst = max(worst, difference/size)
				}
			}
			t.Logf("%s, %s: within %.1g", kind, where, worst)
		}
	}
}

// mechanism hangs a flap on one node of the roof, about which it can spin. The larger the mesh, the more round-off hides the zero pivot.
func (r rig) mechanism(t *testing.T) {
	const ends = "*NSET, NSET=ENDS"
	const flap = "*NODE\n900001, -18, -1, 19\n900002, -16, -2, 19\n*ELEMENT, TYPE=S3, ELSET=EALL\n900001, 1, 900001, 900002\n"
	for _, cells := range []int{4, 30, 120} {
		solve(t, r.lamina(), roofDeck(t, cells, "static", ends, flap+ends), onTwoRanks...).wantExit(t, 3, `mechanism: node \d+`)
	}
}

// underWay starts a long run out of core, and returns when a factor is on the disk.
func (r rig) underWay(t *testing.T) *session {
	deck := roofDeck(t, 60, "nlgeom", "0.2, 1.", "0.01, 1.")
	s := solve(t, r.lamina(), deck, slices.Concat(onTwoRanks, []string{"--out-of-core", r.folder})...)
	for range 3000 {
		if len(must(filepath.Glob(filepath.Join(r.folder, "lamina-*", "mumps?*")))) > 0 {
			return s
		}
		time.Sleep(20 * time.Millisecond)
	}
	t.Fatal("no factor was written")
	return nil
}

func (r rig) killedRankOfCommand(t *testing.T) {
	s := r.underWay(t)
	ranks, _ := r.processes()
	_ = syscall.Kill(ranks[1], syscall.SIGKILL)
	s.wantExit(t, 3, "lost a rank")
}

func (r rig) interrupted(t *testing.T) {
	s := r.underWay(t)
	_ = syscall.Kill(-s.Process.Pid, syscall.SIGINT) // as a terminal does, to the whole group
	s.wantExit(t, 130, "")
}

func (r rig) missingParts(t *testing.T) {
	deck := roofDeck(t, 4, "static")
	solve(t, r.lamina(), deck, "--solver", "mumps", "--launcher", "no-such-launcher -np 2").wantExit(t, 1, `cannot run the launcher "no-such-launcher"`)
	solve(t, r.lamina(), deck, "--solver", "mumps", "--out-of-core", "nowhere").wantExit(t, 1, "there is no folder nowhere")

	alone := filepath.Join(t.TempDir(), "lamina")
	if err := os.Link(r.lamina(), alone); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", r.folder)
	solve(t, alone, deck, "--solver", "mumps").wantExit(t, 1, "cannot find the worker .*"+buildCommand)
}

// tooLarge limits the memory of the process to 1 GB, which holds the model and its matrix but not the factor or many modes.
func (r rig) tooLarge(t *testing.T) {
	limited := filepath.Join(t.TempDir(), "limited")
	if err := os.WriteFile(limited, []byte("#!/bin/sh\nulimit -d 1000000\nexec "+r.lamina()+` "$@"`), 0o700); err != nil {
		t.Fatal(err)
	}
	solve(t, limited, roofDeck(t, 320, "static")).wantExit(t, 3, `needs [\d.]+ GB more memory.*--solver mumps`)
	solve(t, limited, roofDeck(t, 100, "frequency", "*FREQUENCY\n10", "*FREQUENCY\n2000")).wantExit(t, 3, "GB more memory.*fewer modes")
}
