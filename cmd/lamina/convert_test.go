package main

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/mesh/survey"
)

// looseDeck is two squares, in millimetres, that share no node and face opposite ways. Node 9 is a stray.
const looseDeck = `*NODE
1, 0, 0, 0, 0, 0.6, 0.8
2, 1000, 0, 0
3, 1000, 1000, 0
4, 0, 1000, 0
5, 1000, 0, 0
6, 2000, 0, 0
7, 2000, 1000, 0
8, 1000, 1000, 0
9, 0, 0, 500
*ELEMENT, TYPE=S4, ELSET=PLATE
10, 1, 2, 3, 4
20, 5, 8, 7, 6
*NSET, NSET=SEAM
2, 5
*MATERIAL, NAME=STEEL
*ELASTIC
210000, 0.3
*SHELL SECTION, ELSET=PLATE, MATERIAL=STEEL
8
`

// startWithDeck moves to an empty folder that holds a.inp.
func startWithDeck(t *testing.T, deck string) {
	t.Helper()
	t.Chdir(t.TempDir())
	if err := os.WriteFile("a.inp", []byte(deck), 0o666); err != nil {
		t.Fatal(err)
	}
}

func surveyed(t *testing.T, path string) string {
	t.Helper()
	var s survey.Survey
	if err := json.Unmarshal([]byte(succeed(t, "info", path, "--json")), &s); err != nil {
		t.Fatal(err)
	}
	return fmt.Sprint(s.Nodes, " nodes ", s.Cells, " area ", s.Faces.Area, " parts ", s.Parts, " free ", s.Faces.FreeEdges,
		" clashing ", s.Faces.ClashingEdges, " coincident ", s.CoincidentNodes, " orphans ", s.OrphanNodes)
}

func TestConvertMendsOnlyWhatItIsAskedTo(t *testing.T) {
	startWithDeck(t, looseDeck)
	for flags, want := range map[string]string{
		"":        "9 nodes map[quad4:2] area 2e+06 parts 2 free 8 clashing 0 coincident 2 orphans 1",
		"--merge": "7 nodes map[quad4:2] area 2e+06 parts 1 free 6 clashing 1 coincident 0 orphans 1",
		"--merge --orient --drop-orphans --scale 0.001": "6 nodes map[quad4:2] area 2 parts 1 free 6 clashing 0 coincident 0 orphans 0",
	} {
		for _, out := range []string{"b.msh", "b.vtu.gz"} {
			succeed(t, append([]string{"convert", "a.inp", out}, strings.Fields(flags)...)...)
			if got := surveyed(t, out); got != want {
				t.Errorf("%s %s:\ngot  %s\nwant %s", out, flags, got, want)
			}
		}
	}
}

func TestADeckThatCannotBeSolvedStillGivesItsMesh(t *testing.T) {
	startWithDeck(t, looseDeck+"*CONTACT PAIR, INTERACTION=ROUGH\nA, B\n")
	for _, line := range []string{"convert a.inp b.vtu", "info a.inp"} {
		if status, _, stderr := invoke(t, strings.Fields(line)...); status != exitDone || !strings.Contains(stderr, "a.inp:21: warning:") {
			t.Errorf("%s: status %d, %q", line, status, stderr)
		}
	}
}

func TestConvertRefusesAndLeavesNothing(t *testing.T) {
	startWithDeck(t, looseDeck)
	for line, want := range map[string]string{
		"missing.inp b.stl":                    `cannot write ".stl" files`,
		"b.inp b.vtu":                          "no such file",
		"a.inp b.vtu --scale -1":               "give a positive factor",
		"a.inp b.vtu --tolerance 1":            "add --merge",
		"a.inp b.vtu --merge --tolerance 1500": "would collapse element 10",
		"a.inp b.msh --encoding raw":           "choose from ascii, binary",
	} {
		status, _, stderr := invoke(t, append([]string{"convert"}, strings.Fields(line)...)...)
		if files, _ := os.ReadDir("."); status == exitDone || !strings.Contains(stderr, want) || len(files) != 1 {
			t.Errorf("%s: status %d, %q, files %v; want %q", line, status, stderr, files, want)
		}
	}
}
