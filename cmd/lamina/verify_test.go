package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestVerifySolvesWhatThePatternPicks(t *testing.T) {
	out := succeed(t, "verify", "Default/Roof/quad9")
	for _, want := range []string{"Scordelis-Lo roof", "quad9/17", "0.995", "3 entries: 3 pass, 0 not reproduced, 0 informative, 0 missed\n"} {
		if !strings.Contains(out, want) {
			t.Errorf("%q is missing from\n%s", want, out)
		}
	}
	for pattern, want := range map[string]string{"nothing": "the chapters are default, folds", "(": "missing closing )"} {
		if status, _, stderr := invoke(t, "verify", pattern); status != exitUsage || !strings.Contains(stderr, want) {
			t.Errorf("verify %s: status %d, stderr %q; want status 2 and %q", pattern, status, stderr, want)
		}
	}
}

func TestVerifyCountsBySourceAndNamesWeaknesses(t *testing.T) {
	out := succeed(t, "verify", "straight-beam/quad4|default/plate/quad4/5|drilling/quad4/|z-section/tri10/8")
	for _, want := range []string{
		`quad4/trapezoids +0\.052 +0\.052 .* known weak +independent implementation; accepted solution: 1 ±5%`,
		`tri10/8 × 3 .* known weak +Lamina's own record; NAFEMS: -108 ±3%`,
		`(?m)^ +2  quad4: .* lock$`,
		`outside references +2 +1 +3 +0 +0 +0\n`,
		`independent implementation +2 +2 +0 +0 +0 +0\n`,
		`Lamina against itself +1 +1 +0 +0 +0 +0\n`,
		`\n8 entries: 5 pass, 0 not reproduced, 0 informative, 0 missed, 3 known weak\n$`,
	} {
		if !regexp.MustCompile(want).MatchString(out) {
			t.Errorf("%q is missing from\n%s", want, out)
		}
	}
}

func TestVerifyWritesDecksThatSolveToTheListedValue(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "new", "decks")
	path := filepath.Join(folder, "brank_table-2_6ea_l-h-10.inp")
	for range 2 { // the same deck may be written again
		succeed(t, "verify", "brank/table-2/6ea/L/h = 10$", "--write", folder)
	}
	deck, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"lamina solve brank_table-2_6ea_l-h-10.inp", "Lamina: 7.1278", "read: uz(P21)", "a = -0.005228", "is thickness_change(P2)"} {
		if !strings.Contains(string(deck), want) {
			t.Errorf("%q is missing from\n%s", want, deck)
		}
	}
	out := succeed(t, "solve", path)
	for _, want := range []string{`P21 .* 7\.127[78]`, `#2 at \(1, 0, 0\) .* -0\.005228`} {
		if !regexp.MustCompile(want).MatchString(out) {
			t.Errorf("%q is missing from\n%s", want, out)
		}
	}
}

func TestVerifyReplacesNoFile(t *testing.T) {
	folder := t.TempDir()
	mine := filepath.Join(folder, "default_roof_quad4_17.inp")
	if err := os.WriteFile(mine, []byte("mine"), 0o666); err != nil {
		t.Fatal(err)
	}
	for into, want := range map[string]string{folder: "this file exists", mine: "cannot make this folder"} {
		status, _, stderr := invoke(t, "verify", "default/roof/quad4", "--write", into)
		text, _ := os.ReadFile(mine)
		files, _ := os.ReadDir(folder)
		if status != exitInput || !strings.Contains(stderr, want) || string(text) != "mine" || len(files) != 1 {
			t.Errorf("status %d, stderr %q and %d files; want status 1, %q and only mine", status, stderr, len(files), want)
		}
	}
}
