package abaqus

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/formats"
)

// stripPart is the strip as the part P, with further cards in it.
func stripPart(cards string) string {
	return "*PART, NAME=P\n" + stripMesh + lines("*SHELL SECTION, ELSET=STRIP, MATERIAL=M|0.1|"+cards+"|*END PART") + stripMaterial
}

func TestConstraintsOfAPartTurnWithItsInstance(t *testing.T) {
	for _, constraint := range []string{"*EQUATION|2|TIP, 1, 1, 99, 1, -1", "*KINEMATIC COUPLING, REF NODE=99|TIP, 1"} {
		m, _ := read(t, stripPart("*NODE|99, 2, 0.5|"+constraint)+lines("*INSTANCE, NAME=I, PART=P|0, 0, 0|0, 0, 0, 0, 0, 1, 90|*END INSTANCE")+
			static("*BOUNDARY|I.ROOT, ENCASTRE|I.99, 1|I.99, 3, 6|*CLOAD|I.99, 2, 1"))
		wantNear(t, constraint+": PL/EA", displacement(t, solve(t, m)[0], 25), []float64{0, underPull, 0}, 1e-9)
	}
}

func TestAssemblyElementsNameTheNodesOfInstances(t *testing.T) {
	assembly := stripPart("") + lines("*INSTANCE, NAME=P-1, PART=P|*END INSTANCE|*NODE|15, 9, 9|*ELEMENT, TYPE=MASS, ELSET=W")
	m, _ := read(t, assembly+lines("1, P-1.15|*MASS, ELSET=W|2")+static("*BOUNDARY|P-1.ROOT, ENCASTRE|*DLOAD|W, GRAV, 1, 0, 0, 1"))
	wantNear(t, "PL³/3EI", displacement(t, solve(t, m)[0], 15), []float64{0, 0, 2 * underEndForce}, 0.01)
	_, _, err := tryRead(assembly + "1, P-1.16\n")
	wantText(t, err, "there is no node P-1.16")
	_, _, err = tryRead(assembly + lines("1, P-1.15|*ELGEN|1, 2"))
	wantText(t, err, "has nodes of another instance")
}

func TestNodeSetOfAnInstancesElements(t *testing.T) {
	m, _ := read(t, stripPart("")+lines("*INSTANCE, NAME=I, PART=P|*END INSTANCE|*NSET, NSET=N, ELSET=STRIP, INSTANCE=I")+static("*BOUNDARY|N, 1"))
	wantText(t, fmt.Sprint(len(m.Steps[0].Supports[0].Nodes), " nodes"), "13 nodes")
}

func TestCalculiXSkipsParts(t *testing.T) {
	m, _ := read(t, stripPart("")+static("*BOUNDARY|ROOT, 1, 6|*CLOAD|5, 3, 1|P.25, 3, 1|15, 3, 4"), "dialect=ccx")
	wantNear(t, "PL³/3EI", displacement(t, solve(t, m)[0], 15), []float64{0, 0, 6 * underEndForce}, 0.01)
}

func TestManyInstancesGiveTwoWarnings(t *testing.T) {
	deck := stripPart("")
	for i := range 50 {
		deck += fmt.Sprintf("*INSTANCE, NAME=I%d, PART=P\n*END INSTANCE\n", i)
	}
	_, warnings := read(t, deck)
	wantText(t, warnings, "likewise of 44 more")
	if strings.Count(warnings, "\n") != 2 {
		t.Errorf("got the warnings %q", warnings)
	}
}

func TestGeneratedSetsListEachMemberOnce(t *testing.T) {
	m, warnings := read(t, lines("*NODE, NSET=A|1, 0, 0|3, 2, 0|*NODE, NSET=B|11, 0, 1|13, 2, 1|*NGEN, NSET=A|1, 3|*NGEN, NSET=B|11, 13|"+
		"*NFILL, NSET=A|A, B, 1, 10|"+
		"*ELEMENT, TYPE=S4, ELSET=E|1, 1, 2, 12, 11|*ELGEN, ELSET=E|1, 2")+static("*DLOAD|E, P, 1|*CLOAD|A, 1, 1"), "dialect=ccx")
	loads := m.Steps[0].Loads
	if len(loads[0].Nodes) != 6 || len(loads[1].Cells) != 2 || warnings != "" {
		t.Errorf("got the loads %v and the warnings %q", loads, warnings)
	}
}

func TestBeamsMayListAnOrientationNode(t *testing.T) {
	m, _ := read(t, stripMesh+lines("*ELEMENT, TYPE=B31|3, 1, 3, 21|*ELEMENT, TYPE=B32|4, 1, 2, 3, 21"))
	wantText(t, fmt.Sprint(m.Mesh.Cells[2].Nodes, m.Mesh.Cells[3].Nodes), "[0 2] [0 2 1]")
}

func TestIncludeAsOnWindows(t *testing.T) {
	folder := inFolder(t, "a.inp", `*INCLUDE, INPUT=mesh\NET.INP`, "Mesh/Net.inp", stripMesh)
	_, err := formats.ReadFile(filepath.Join(folder, "a.inp"), formats.Options{})
	must(t, err)
}

func TestReplacedSectionNeedNotBeSound(t *testing.T) {
	const placeholder = "*SHELL SECTION, ELSET=STRIP, COMPOSITE|0., , NONE|*TRANSVERSE SHEAR|1|"
	m, _ := read(t, strip+lines(placeholder+"*SHELL SECTION, ELSET=STRIP, MATERIAL=M|0.1")+static("*DLOAD|STRIP, P, 1"))
	wantNear(t, "qL⁴/8EI", displacement(t, solve(t, m)[0], 15), []float64{0, 0, underPressure}, 0.01)
	_, _, err := tryRead(strip + lines(placeholder+"*ELSET, ELSET=ONE|1|*SHELL SECTION, ELSET=ONE, MATERIAL=M|0.1"))
	wantText(t, err, "the ply's thickness is 0")
}

// A skin whose normal is x and a frame whose normal is z share a section. CalculiX 2.20 moves node 5 by 0.0077.
func TestEachFaceTakesItsOwnAxis(t *testing.T) {
	const fold = "*NODE|1, 1000., -5.|2, 1000., 5.|3, 1000., 5., 10.|4, 1000., -5., 10.|5, 990., 5., 10.|6, 990., -5., 10.|" +
		"*ELEMENT, TYPE=S4, ELSET=E|1, 1, 2, 3, 4|2, 4, 3, 5, 6|" +
		"*MATERIAL, NAME=M|*ELASTIC, TYPE=LAMINA|200000., 10000., 0., 5000., 5000., 3000.|*BOUNDARY|1, 1, 6|2, 1, 6|"
	for _, axes := range []string{"*ORIENTATION, NAME=O, SYSTEM=C|0, 0, 0, 0, 0, 1|", "*ORIENTATION, NAME=O|1, 0, 0, 0, 1, 0|"} {
		for _, section := range []string{"MATERIAL=M, ORIENTATION=O|1.", "COMPOSITE|0.5, , M, O|0.5, , M, O"} {
			m, warnings := read(t, lines(fold+axes+"*SHELL SECTION, ELSET=E, "+section)+static("*CLOAD|5, 3, 0.5|6, 3, 0.5"), "dialect=ccx")
			wantNear(t, axes+section, displacement(t, solve(t, m)[0], 5)[2:], []float64{0.0077}, 0.01)
			if warnings != "" {
				t.Errorf("got the warnings %q", warnings)
			}
		}
	}
	_, warnings := read(t, lines(fold+"*ORIENTATION, NAME=O, SYSTEM=C|0, 70, 0, 0, 70, 1|*SHELL SECTION, ELSET=E, MATERIAL=M, ORIENTATION=O|1."),
		"dialect=ccx")
	wantText(t, warnings, "nearly normal to element 1")
}

func TestTieToNodes(t *testing.T) {
	const halves = "*NODE|103, 1, 0|113, 1, 0.5|123, 1, 1|*ELEMENT, TYPE=S8R, ELSET=STRIP|2, 103, 5, 25, 123, 4, 15, 24, 113|" +
		"*NSET, NSET=CUT|103, 113, 123|*SURFACE, NAME=MAIN, TYPE=NODE|3|13|23|*SURFACE, NAME=SECOND, TYPE=NODE|CUT|*SURFACE, NAME=ALL|2, SPOS|"
	cut := strings.Replace(strip, "2, 3, 5, 25, 23, 4, 15, 24, 13\n", "", 1)
	for _, tie := range []string{"*TIE, NAME=T|SECOND, MAIN", "*TIE, NAME=T, TIED NSET=CUT, NO THICKNESS|ALL, MAIN"} {
		m, _ := read(t, cut+lines(halves+tie)+static("*DSLOAD|END, EDTRA, -1"))
		wantNear(t, tie+": PL³/3EI", displacement(t, solve(t, m)[0], 15), []float64{0, 0, underEndForce}, 0.01)
		if m.Ties[0].NoThickness != strings.Contains(tie, "NO THICKNESS") {
			t.Errorf("%s gives %+v", tie, m.Ties[0])
		}
	}
}

func TestImperfectionFromAVibrationMode(t *testing.T) {
	// A cantilever's mode of unit mass has 2/√(mL) at its tip.
	for parameter, tip := range map[string]float64{", NORMALIZATION=DISPLACEMENT": 1, "": math.Sqrt2} {
		folder := inFolder(t, "b.inp", strip+lines("*IMPERFECTION, FILE=a, STEP=1|1, 0.01")+static(""))
		m, _ := read(t, strip+lines("*STEP|*FREQUENCY"+parameter+"|1|*END STEP"))
		record(t, m, filepath.Join(folder, "a.pvd"))
		var warnings string
		m, err := formats.ReadFile(filepath.Join(folder, "b.inp"), options(&warnings))
		must(t, err)
		wantNear(t, "the tip", []float64{math.Abs(m.Mesh.Points[nodeIndex(t, m, 15)][2])}, []float64{0.01 * tip}, 0.02)
		if strings.Contains(warnings, "moves the mesh by up to 0.014") != (tip != 1) {
			t.Errorf("got the warnings %q", warnings)
		}
	}
}

func TestBodyForceOnAStiffnessMatrix(t *testing.T) {
	for parameter, load := range map[string]float64{"": 1, ", THICKNESS=0.1": 0.1} {
		m, _ := read(t, strip+lines("*SHELL GENERAL SECTION, ELSET=STRIP"+parameter+
			"|1200, 0, 1200, 0, 0, 600, 0, 0|0, 1, 0, 0, 0, 0, 1, 0|0, 0, 0, 0, 0.5")+
			static("*DLOAD|STRIP, BX, 1"))
		u := solve(t, m)[0].Mesh.Field("displacement", mesh.OnNodes).Row(nodeIndex(t, m, 15))
		wantNear(t, "qL²/2EA", u, []float64{load * underPull, 0, 0}, 1e-9)
	}
}
