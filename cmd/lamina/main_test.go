package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem"
)

// invoke runs a command line in this process.
func invoke(t *testing.T, args ...string) (status int, stdout, stderr string) {
	t.Helper()
	var out, errs bytes.Buffer
	status = run(t.Context(), append([]string{"lamina"}, args...), &out, &errs)
	return status, out.String(), errs.String()
}

// succeed runs a command line that must work, and returns what it printed.
func succeed(t *testing.T, args ...string) string {
	t.Helper()
	status, stdout, stderr := invoke(t, args...)
	if status != exitDone {
		t.Fatalf("lamina %s: exit status %d\n%s%s", strings.Join(args, " "), status, stdout, stderr)
	}
	return stdout
}

func TestUsageErrors(t *testing.T) {
	for line, want := range map[string]string{
		"":                                 "Usage: lamina COMMAND",
		"slove a.toml":                     `did you mean "solve"?`,
		"a.toml":                           `"lamina solve a.toml"`,
		"solve":                            "solve needs INPUT",
		"solve a.toml b.vtu":               `"b.vtu" is one argument too many`,
		"solve a.toml --thread 2":          "did you mean --threads?",
		"solve a.toml -threads 2":          "did you mean --threads?",
		"solve a.toml --threads many":      "lamina help solve",
		"solve a.toml --threads -1":        "give a positive number",
		"solve a.toml --solver pardiso":    "choose builtin or mumps",
		"solve a.toml --out-of-core there": "add --solver mumps",
		"help nonsense":                    "there is no command",
		"example rof":                      `did you mean "roof"?`,
		"init a.msh a.msh":                 "ends in .toml",
	} {
		status, stdout, stderr := invoke(t, strings.Fields(line)...)
		if status != exitUsage || stdout != "" || !strings.Contains(stderr, want) {
			t.Errorf("lamina %s: status %d, stdout %q, stderr %q; want status 2 and %q", line, status, stdout, stderr, want)
		}
	}
}

func TestEveryCommandHasHelpWithAnExample(t *testing.T) {
	overview := succeed(t, "--help")
	for _, cmd := range commands() {
		help := succeed(t, "help", cmd.name)
		if !strings.Contains(overview, cmd.summary) || !strings.Contains(cmd.example, "lamina "+cmd.name) || !strings.Contains(help, "Example:") {
			t.Errorf("%s is missing from the overview, or has no example:\n%s", cmd.name, help)
		}
		if flagged := succeed(t, cmd.name, "-h"); flagged != help {
			t.Errorf("%s -h differs from help %[1]s", cmd.name)
		}
	}
}

func TestExitStatus(t *testing.T) {
	for want, err := range map[int]error{
		exitDone:        nil,
		exitInput:       diag.List{{Message: "wrong"}},
		exitAnalysis:    fmt.Errorf("a.inp: %w", &fem.Failure{}),
		exitInterrupted: fmt.Errorf("factor: %w", context.Canceled),
		exitInternal:    errors.Join(&fem.Failure{}, guarded(func() error { panic("a bug") })),
	} {
		if got := exitStatus(err); got != want {
			t.Errorf("%v gives status %d, want %d", err, got, want)
		}
	}
}

func TestSplitWords(t *testing.T) {
	words, err := splitWords(` "C:\Program Files\mpiexec"  -n 8 --host='a b'`)
	if want := []string{`C:\Program Files\mpiexec`, "-n", "8", "--host=a b"}; err != nil || !slices.Equal(words, want) {
		t.Errorf("got %q, %v; want %q", words, err, want)
	}
	if _, err := splitWords(`mpirun "-np`); err == nil {
		t.Error("an unclosed quote was accepted")
	}
}
