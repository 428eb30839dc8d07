package main

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// prePoMaxDeck has the cards that PrePoMax writes around every model.
const prePoMaxDeck = `*Heading
Hash: x8Kq2LmP, Date: 01/31/2025, Unit system: MM_TON_S_C
*Node
1, 0, 0, 0
2, 10, 0, 0
3, 10, 10, 0
4, 0, 10, 0
*Element, Type=S4, Elset=Shell_part-1
7, 1, 2, 3, 4
*Nset, Nset=Internal_Selection-1_Fixed-1
1, 4
*Material, Name=S235
*Elastic
210000, 0.28
*Shell section, Elset=Shell_part-1, Material=S235, Offset=0
1
*Step
*Static, Solver=Pardiso
*Output, Frequency=1
*Boundary, op=New
*Boundary
Internal_Selection-1_Fixed-1, 1, 6, 0
*Cload, op=New
*Dload, op=New
*Dload
Shell_part-1, P2, 0.1
*Node file
RF, U
*El file
S, E, NOE
*End step
`

// asCCX runs the program under the name ccx. FreeCAD takes anything on stderr for a failure.
func asCCX(t *testing.T, args ...string) (status int, stdout string) {
	t.Helper()
	var out, errs bytes.Buffer
	status = run(t.Context(), append([]string{filepath.Join("bin", "CCX_2.20.exe")}, args...), &out, &errs)
	if errs.Len() > 0 || !strings.Contains(out.String(), "not CalculiX but Lamina") {
		t.Errorf("ccx %q prints %q, and on stderr %q", args, &out, &errs)
	}
	return status, out.String()
}

// ccxJobOf saves a deck as the job a in the working folder.
func ccxJobOf(t *testing.T, deck string) {
	t.Helper()
	if err := os.WriteFile("a.inp", []byte(deck), 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestCCXAnswersProbes(t *testing.T) {
	if status, out := asCCX(t, "-v"); status != exitDone || regexp.MustCompile(`\d+.\d+`).FindString(out) != "2.20" {
		t.Errorf("status %d: %s", status, out)
	}
	if status, out := asCCX(t); status != exitUsage || !strings.Contains(out, "Usage") {
		t.Errorf("status %d: %s", status, out)
	}
}

func TestCCXTakesEveryFormOfCall(t *testing.T) {
	folder := t.TempDir()
	t.Chdir(folder)
	ccxJobOf(t, prePoMaxDeck)
	for _, args := range [][]string{{"a"}, {"a.inp"}, {"-i", "a"}, {"-i ", "a"}, {"-i", filepath.Join(folder, "a")}} {
		status, out := asCCX(t, args...)
		frd, _ := os.ReadFile("a.frd")
		results, _ := filepath.Glob("a.[ds][at][ta]")
		if status != exitDone || !strings.Contains(out, "Job finished") || strings.Contains(out, "*ERROR") || len(results) != 2 {
			t.Errorf("ccx %q: status %d, files %v\n%s", args, status, results, out)
		}
		for _, want := range []string{"    1UHash: x8Kq2LmP, Date", "    1UMAT    1S235", "DISP", " STRESS", "TOSTRAIN", "FORC", "\n 9999\n"} {
			if !bytes.Contains(frd, []byte(want)) {
				t.Errorf("ccx %q: the .frd lacks %q", args, want)
			}
		}
	}
}

func TestCCXLeavesNoEarlierResultsAfterAFailure(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range []struct {
		old, new, want string
		status         int
	}{
		{"1, 6, 0", "3, 3, 0", " *ERROR: a.inp:", exitAnalysis},
		{"*Elastic", "*Plastic", " *ERROR: a.inp:13: *PLASTIC", exitInput},
		{"7, 1, 2, 3, 4", "7, 1, 2, 4, 3", " *ERROR in e_c3d: nonpositive jacobian\n        determinant in element 7\n", exitInput},
		{"*Static, Solver=Pardiso", "*No analysis", " *WARNING: no analysis option was chosen", exitDone},
	} {
		ccxJobOf(t, prePoMaxDeck)
		asCCX(t, "a")
		ccxJobOf(t, strings.Replace(prePoMaxDeck, c.old, c.new, 1))
		status, out := asCCX(t, "a")
		frd, _ := os.ReadFile("a.frd")
		if status != c.status || !strings.Contains(out, c.want) ||
			strings.Contains(out, "Job finished") != (status == exitDone) || bytes.Contains(frd, []byte("DISP")) {
			t.Errorf("with %s: status %d, and a .frd of %d bytes\n%s", c.new, status, len(frd), out)
		}
	}
}
