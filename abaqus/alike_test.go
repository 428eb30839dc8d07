package abaqus

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
)

// These tests hold a deck, a case and the solver to the rules that they share.

// readCase reads a case in its short form, on a mesh that is given as a deck with the set ROOT. It is clamped there.
func readCase(t *testing.T, deck, short string) (*model.Model, error) {
	folder := inFolder(t, "mesh.inp", deck, "a.toml", lines("mesh = 'mesh.inp'|"+short+"|[[support]]|group = 'ROOT'|fix = 'clamped'"))
	return formats.ReadFile(filepath.Join(folder, "a.toml"), formats.Options{})
}

// refusal returns the error in reading a model or else in solving it.
func refusal(t *testing.T, m *model.Model, err error) error {
	if err == nil {
		_, err = trySolve(t, m)
	}
	return err
}

const (
	caseSection = "[[section]]|material = 'm'|thickness = 0.1|"
	caseSteel   = "material.m = { young = 12000, poisson = 0 }|" + caseSection
	caseStep    = "[[step]]|[[step.load]]|pressure = 1|"
	pressed     = "*BOUNDARY|ROOT, ENCASTRE|*STEP|*STATIC|*DLOAD|STRIP, P, 1|*END STEP"
)

func TestLimitsOfMaterialsAreAlike(t *testing.T) {
	const ply, strong = "e1 = 4, e2 = 1, g12 = 1, g13 = 1, g23 = 1, ", "young = 1, poisson = 0, strength = { xt = 1, xc = 1, yt = 1, yc = 1, s = 1, "
	for _, c := range []struct {
		inDeck, inCase  string
		inside, outside float64
	}{
		{"*ELASTIC|1, %g", "young = 1, poisson = %g", 0.5, 0.501},
		{"*ELASTIC|1, %g", "young = 1, poisson = %g", -0.99, -1},
		{"*ELASTIC, TYPE=LAMINA|4, 1, %g, 1, 1, 1", ply + "nu12 = %g", 1.99, 2},
		{"*ELASTIC, TYPE=ENGINEERING CONSTANTS|4, 1, %g, 0, 0, 0, 1, 1|1", ply + "nu12 = 0, nu13 = 0, nu23 = 0, e3 = %g", 1, -1},
		{"*ELASTIC|1|*FAIL STRESS|1, 1, 1, 1, 1, %g", strong + "interaction = %g }", -0.99, -1},
	} {
		for _, v := range []float64{c.inside, c.outside} {
			deck := stripMesh + lines("*MATERIAL, NAME=M|"+fmt.Sprintf(c.inDeck, v)+"|*SHELL SECTION, ELSET=STRIP, MATERIAL=M|0.1|"+pressed)
			m, _, err := tryRead(deck)
			ofDeck := refusal(t, m, err)
			m, err = readCase(t, stripMesh, "material.m = { "+fmt.Sprintf(c.inCase, v)+" }|"+caseSection+caseStep)
			ofCase := refusal(t, m, err)
			if v == c.outside {
				wantText(t, ofDeck, "a.inp:2")
				wantText(t, ofCase, "a.toml:2: ")
			} else if ofDeck != nil || ofCase != nil {
				t.Errorf("%s with %g: the deck gives %v, and the case %v", c.inCase, v, ofDeck, ofCase)
			}
		}
	}
}

const abdCase = "[[section]]|abd = [[%g,0,0,0,0,0], [0,6,0,0,0,0], [0,0,3,0,0,0], [0,0,0,1,0,0], [0,0,0,0,1,0], [0,0,0,0,0,0.5]]|" + caseStep

func TestDefaultShearIsAlike(t *testing.T) {
	ofDeck, _ := read(t, stripMesh+lines("*SHELL GENERAL SECTION, ELSET=STRIP|6, 0, 6, 0, 0, 3, 0, 0|0, 1, 0, 0, 0, 0, 1, 0|0, 0, 0, 0, 0.5|"+pressed))
	ofCase, err := readCase(t, stripMesh, fmt.Sprintf(abdCase, 6.0))
	must(t, err)
	for _, m := range []*model.Model{ofDeck, ofCase} { // Timoshenko's beam, with L = 2, EI = 1 and K = 12/6 + 3/3
		wantNear(t, "qL⁴/8EI + qL²/2K", displacement(t, solve(t, m)[0], 15), []float64{0, 0, 2 + 2.0/3}, 1e-6)
	}
}

func TestANegativeStiffnessIsNotCalledUnsymmetric(t *testing.T) {
	m, err := readCase(t, stripMesh, fmt.Sprintf(abdCase, -6.0))
	wantText(t, refusal(t, m, err), "a.toml:2: the ABD matrix is not positive definite")
}

// The strip's second face has its tip shrunk to node 15. The middle of that edge is the same node, another in its place, or a wrong one.
func TestCollapsingIsAlike(t *testing.T) {
	wedge := func(element string) string {
		return strings.NewReplacer("2, 3, 5, 25, 23, 4, 15, 24, 13", element, "\n4, 1.5, 0", "\n4, 1.5, 0.25", "24, 1.5, 1", "24, 1.5, 0.75",
			"\n25, 2, 1", "\n25, 2, 0.5").Replace(stripMesh)
	}
	const section = "*SHELL SECTION, ELSET=STRIP, MATERIAL=M|0.1|"
	m, _ := read(t, wedge("*ELEMENT, TYPE=S6, ELSET=STRIP\n2, 15, 23, 3, 24, 13, 4")+stripMaterial+lines(section+pressed))
	want := displacement(t, solve(t, m)[0], 15)
	for middle, sound := range map[int]bool{15: true, 25: true, 5: false} {
		deck := wedge(fmt.Sprintf("2, 3, 15, 15, 23, 4, %d, 24, 13", middle))
		ofDeck, _ := read(t, deck+stripMaterial+lines(section+pressed))
		ofCase, err := readCase(t, deck, caseSteel+caseStep)
		must(t, err)
		for _, m := range []*model.Model{ofDeck, ofCase} {
			frames, err := trySolve(t, m)
			if !sound {
				wantText(t, err, ".inp:17: element 2")
				continue
			}
			must(t, err)
			wantNear(t, "the tip, against that of a six-node triangle", displacement(t, frames[0], 15), want, 1e-12)
		}
	}
}

func TestAnImperfectionFromAFileIsAlike(t *testing.T) {
	result := filepath.Join(t.TempDir(), "first.vtu")
	first, _ := read(t, strip+static("*DLOAD|STRIP, P, 1"))
	record(t, first, result)
	mirrored := strings.NewReplacer("\n1, 0, 0\n", "\n1, 2, 0\n", "\n2, 0.5, 0", "\n2, 1.5, 0", "\n4, 1.5, 0", "\n4, 0.5, 0",
		"\n5, 2, 0\n", "\n5, 0, 0\n",
		"11, 0, 0.5", "11, 2, 0.5", "15, 2, 0.5", "15, 0, 0.5",
		"\n21, 0, 1", "\n21, 2, 1", "22, 0.5, 1", "22, 1.5, 1", "24, 1.5, 1", "24, 0.5, 1", "25, 2, 1", "25, 0, 1").Replace(stripMesh)
	for _, deck := range []string{stripMesh, mirrored} { // the same faces, numbered from the other end
		ofDeck, _, deckErr := tryRead(deck + lines("*IMPERFECTION, FILE="+result+"|1, 0.01") + static(""))
		ofCase, caseErr := readCase(t, deck, caseSteel+caseStep+"[[imperfection]]|scale = 0.01|file = '"+result+"'")
		if deck == mirrored {
			wantText(t, deckErr, "a.inp:27: "+result+" has no result for node 1,")
			wantText(t, caseErr, "a.toml:11: the result has no displacement for node 1 ")
			continue
		}
		must(t, errors.Join(deckErr, caseErr))
		for _, m := range []*model.Model{ofDeck, ofCase} {
			wantNear(t, "the tip", m.Mesh.Points[nodeIndex(t, m, 15)][:], []float64{2, 0.5, 0.01 * underPressure}, 1e-6)
		}
	}
}

func TestACaseNamesWhatItLeavesOfADeck(t *testing.T) {
	for cards, want := range map[string]string{
		"*INITIAL CONDITIONS, TYPE=TEMPERATURE|ALL, 20": "a.toml:1: only the mesh of",
		"*IMPERFECTION|15, 0, 0, 0.01":                  "mesh.inp is part of the mesh here",
	} {
		folder := inFolder(t, "mesh.inp", stripMesh+lines(cards), "a.toml", lines("mesh = 'mesh.inp'|"+caseSteel+caseStep))
		var warnings string
		_, err := formats.ReadFile(filepath.Join(folder, "a.toml"), options(&warnings))
		must(t, err)
		wantText(t, warnings, want)
	}
}
