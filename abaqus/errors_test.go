package abaqus

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lamina/lamina/formats"
)

func TestRefusals(t *testing.T) {
	// Each is added to the strip, so its first line is 37.
	for deck, want := range map[string]string{
		"*BOUNDRY":                           "37: the keyword *BOUNDRY is unknown or not supported; did you mean *BOUNDARY?",
		"*NO":                                "37: the keyword *NO is unknown",
		"*STEP|*STATIC, STABILIZE|*END STEP": "38: the parameter STABILIZE of *STATIC is unknown or not supported",
		"*RESTART, READ":                     "37: the parameter READ of *RESTART",
		"*PLASTIC|1":                         "37: *PLASTIC is not supported",
		"*CLOAD|5, 1, 1":                     "37: *CLOAD is outside a step",
		"*STEP|*STATIC":                      "37: the step has no *END STEP",
		"*STEP|*END STEP":                    "37: the step has no procedure",
		"*STEP|*STATIC|*BUCKLE|1|*END STEP":  "39: the step already has the procedure *STATIC",
		"*STEP|*STATIC, RIKS|*END STEP":      "38: RIKS follows large displacements",
		"*STEP|*FREQUENCY|*END STEP":         "38: *FREQUENCY asks for no modes",
		static("*DLOAD, ON=TOP|1, BX, 1|"):   "40: ON is for a pressure",
		static("") + "*NODE|99":              "41: *NODE comes after a step",
		static("") + "*BOUNDARY|5, 1":        "41: *BOUNDARY stands between steps",

		"*NODE|30, 1,5, 2,5, 0": "38: the coordinates seem to have decimal commas",
		"*NODE|30; 1.5; 2": "38: found \"30; 1.5; 2\" where a whole number should be; " +
			"separate fields with commas",
		"*NODE|30, 1 2":                                                  "38: found \"1 2\" where a finite number",
		"*NODE|30, NaN":                                                  "38: found \"NaN\" where a finite number",
		"*NODE|30, 1e999":                                                "38: found \"1e999\" where a finite number",
		"*NODE|30, <x>":                                                  "38: the parameter <x> is not defined",
		"*PARAMETER|x = 1/2":                                             "38: cannot evaluate x: 1/2 is rounded down in Python 2",
		"*PARAMETER|x = 1./0":                                            "38: cannot evaluate x: it is not finite",
		"*PARAMETER|x = open('a')":                                       "38: cannot evaluate x: it is not arithmetic",
		"*ELEMENT, TYPE=S3|3, 1, 2, 99":                                  "38: element 3 uses node 99, which is not defined",
		"*ELEMENT, TYPE=S3|2, 1, 2, 11":                                  "38: element 2 is defined twice",
		"*ELEMENT, TYPE=S4|3, 1, 2":                                      "38: element 3 has 2 of the 4 nodes of type S4; the data is cut short",
		"*ELEMENT, TYPE=S3|3, 1, 2, 13, 11":                              "38: element 3 has 4 nodes, but type S3 has 3",
		"*ELEMENT, TYPE=U1|3, 1":                                         "37: the element type U1 is not supported",
		"*ELEMENT, TYPE=C3D4|3, 1, 2, 3, 4|" + static(""):                "37: elements of type C3D4 are not supported",
		"*ELEMENT, TYPE=SPRINGA|3, 1, 2|" + static(""):                   "37: elements of type SPRINGA are not supported",
		"*INSTANCE, NAME=I, PART=P":                                      "37: there is no part named \"P\"",
		"*SHELL SECTION, ELSET=STRIP, MATERIAL=N|1":                      "37: there is no material named \"N\"",
		"*SHELL SECTION, ELSET=STRIP, MATERIAL=M|0,1":                    "38: the thickness is 0",
		"*SHELL SECTION, ELSET=STRIP, MATERIAL=M|1,5e-3":                 "38: found \"5e-3\" where a whole number",
		"*SHELL GENERAL SECTION, ELSET=STRIP|1, 2, 3":                    "37: a section's stiffness is 21 values",
		"*DENSITY|1, 20|2, 100":                                          "39: *DENSITY varies with temperature",
		"*ELASTIC, TYPE=ENG|1, 1, 1, 0, 0, 0, 1|1, 1":                    "38: this line of *ELASTIC has 7 values",
		"*EQUATION|3|5, 1, 1, 15, 1, -1":                                 "38: this equation should have 3 terms, but has 2",
		"*MPC|SLIDER, 5, 15, 25":                                         "38: the *MPC type SLIDER is not supported",
		"*COUPLING, REF NODE=5, SURFACE=END":                             "37: the coupling does not say its kind",
		"*INITIAL CONDITIONS, TYPE=STRESS":                               "37: TYPE=STRESS on *INITIAL CONDITIONS is not supported",
		"*IMPERFECTION, FILE=other, STEP=1|1, 1":                         "37: there are no results of the job other",
		"*AMPLITUDE, NAME=A|1, 0, 0, 1|" + static("*CLOAD, AMPLITUDE=A"): "37: the amplitude needs pairs of time and value, in rising order",

		static("*BOUNDARY|TOP, 1"):           "40: there is no node set named \"TOP\"; did you mean \"TIP\"?",
		static("*BOUNDARY|99, 1"):            "40: node 99 is not defined",
		static("*BOUNDARY|5, 11"):            "40: degree of freedom 11",
		static("*BOUNDARY|5, 3, 1"):          "40: the last degree of freedom, 1, is below the first, 3",
		static("*BOUNDARY, TYPE=VELOCITY"):   "39: TYPE=VELOCITY on *BOUNDARY is not supported",
		static("*NODE FILE|U|CLOAD|5, 1, 1"): "42: found a number where *NODE FILE takes the names of variables",
		static("*CLOAD|12, 1, 1"):            "40: node 12 is not defined",
		static("*CLOAD|5, 1, 1,5"):           "40: this line of *CLOAD has 4 fields",
		static("*DLOAD|STRIP, PNU, 1"):       "40: the load type \"PNU\" is not supported",
		static("*DLOAD|STRIP, GRAV, 1"):      "40: the direction has no length",
		static("*DSLOAD|TOP, EDNOR, 1"):      "40: EDNOR acts on edges",
		static("*TEMPERATURE|ALL, 1, 2, 3"):  "40: temperatures at points through the thickness",

		"*STEP, NLGEOM|*STATIC|*DLOAD|STRIP, HP, 1, 1, 0|*END STEP":            "40: HP changes as the shell moves",
		"*STEP, NLGEOM|*STATIC, RIKS|*END STEP|" + static(""):                  "40: no general step can follow a RIKS step",
		"*STEP|*BUCKLE|1|*BOUNDARY, OP=NEW, LOAD CASE=2|TIP, PINNED|*END STEP": "40: LOAD CASE=2 is supported only",

		"*NSET, NSET=A, GENERATE|1, 2000000000":                        "38: this asks for more members in a GENERATE range than the limit",
		"*NODE|2000000000|*NGEN|25, 2000000000":                        "40: this asks for more nodes than the limit",
		"*ELGEN|1, 2000000000, 0, 2, 2000000000":                       "38: this asks for more elements than the limit",
		"*NFILL|ROOT, TIP, 2000000000":                                 "38: this asks for more nodes than the limit",
		"*NSET, NSET=ALL|" + strings.Repeat("ALL, ALL, ALL, ALL|", 20): "this asks for more members of sets than the limit",
	} {
		if m, _, err := tryRead(strip + lines(deck)); m != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.80q\n\tgot  %v\n\twant %s", deck, err, want)
		}
	}
}

func TestEveryRefusedKeywordIsRefusedByName(t *testing.T) {
	for _, k := range keywords.rows {
		if k.reason != "" {
			_, _, err := tryRead(strip + "*" + k.name + ", ANY=1\n1\n" + static(""))
			wantText(t, err, "a.inp:37: *"+k.name+" is not supported, as it needs "+k.reason)
		}
	}
}

func TestAllFaultsAreListedInOrder(t *testing.T) {
	_, _, err := tryRead(strip + lines("*BOUNDARY|X, 1|*SPRING|*NODE|y"))
	var got []string
	for line := range strings.Lines(fmt.Sprint(err)) {
		got = append(got, line[:8])
	}
	wantText(t, got, "[a.inp:38 a.inp:39 a.inp:41]")
}

func TestBadIncludes(t *testing.T) {
	doubling := []string{"a.inp", "*INCLUDE, INPUT=0\n", "30", "**" + strings.Repeat("x", 4<<20)}
	for i := range 30 {
		doubling = append(doubling, fmt.Sprint(i), strings.Repeat(fmt.Sprintf("*INCLUDE, INPUT=%d\n", i+1), 2))
	}
	for want, files := range map[string][]string{
		"a.inp:2: ":                      {"a.inp", "*HEADING\n*INCLUDE, INPUT=missing.inp\n"},
		"b.inp:1: a.inp includes itself": {"a.inp", "*INCLUDE, INPUT=b.inp\n", "b.inp", "*INCLUDE, INPUT=a.inp\n"},
		"b.inp:2: found \"x\"":           {"a.inp", "*NODE\n*INCLUDE, INPUT=b.inp\n", "b.inp", "1, 0\n2, x\n"},
		". is not a plain file":          {"a.inp", "*INCLUDE, INPUT=.\n"},
		"this asks for more included":    doubling,
	} {
		_, err := formats.ReadFile(filepath.Join(inFolder(t, files...), "a.inp"), formats.Options{})
		wantText(t, err, want)
	}
}

func TestImpossibleMaterialIsListedWithOtherErrors(t *testing.T) {
	_, _, err := tryRead(strip + lines("*MATERIAL, NAME=N|*ELASTIC|1, 0.7|*SHELL SECTION, ELSET=STRIP, MATERIAL=N|1|"+static("*BOUNDARY|TOP, 1")))
	if err == nil || !strings.Contains(err.Error(), "38: Young's modulus is 1 and Poisson's ratio is 0.7") ||
		!strings.Contains(err.Error(), "no node set") {
		t.Errorf("got %v, want both errors", err)
	}
}
