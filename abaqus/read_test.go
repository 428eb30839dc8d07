package abaqus

import (
	"bytes"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	_ "github.com/lamina/lamina/gmsh"
	"github.com/lamina/lamina/internal/deckio"
	"github.com/lamina/lamina/internal/meshtest"
	"github.com/lamina/lamina/internal/suite/roof"
)

func TestSpellingDoesNotCount(t *testing.T) {
	clean := strip + lines("*STEP, NLGEOM|*STATIC|*CLOAD|TIP, 3, 1|*END STEP")
	m, _ := read(t, clean)
	want, _ := write(t, m)
	wide := []byte{0xff, 0xfe}
	for _, u := range utf16.Encode([]rune(clean)) {
		wide = append(wide, byte(u), byte(u>>8))
	}
	decks := map[string]string{
		"lower case": strings.ToLower(clean), "BOM": "\ufeff" + clean, "UTF-16": string(wide),
		"no final newline": strings.TrimSpace(clean), "text in front": "Sent from my phone\n" + clean,
	}
	for _, change := range [][2]string{
		{"\n", "\r\n"}, {"\n", "\r"}, {"\n", "\n\n"}, {"\n", ",\n"}, {"\n", " \t\n  "}, {"\n", "\n** 1, 2 * 3\n"}, {", ", ","}, {", ", "\t,\t"},
		{"SHELL SECTION", "SHELLSECTION"}, {"END STEP", "ENDSTEP"}, {"*BOUNDARY", "*BOUND"}, {"MATERIAL=M", "MAT = \"m\""}, {"*CLOAD", "* CLOAD,,"},
		{"ELSET=STRIP, MATERIAL", "ELSET=STRIP,\nMATERIAL"}, {"STEP, NLGEOM", "STEP,\n NLGEOM"}, {"NLGEOM", "NLGEOM=YES\nA title, with a comma"},
		{"23, 21, 2,", "23, 21\n2,"}, {"23, 21, 2,", "23, 21,\n2,"}, {"11, 0, 0.5", "00011, , .5, -0."},
		{"12000", "1.2d4"}, {"12000", "1.2+4"}, {"12000", "120000.-1"}, {"12000", "12000 .0"}, {"12000, 0", "+.12E+05, 0., 20."},
		{"ROOT, ENCASTRE", "ROOT, 1, 3\nROOT, 4\n1, 5, 6, 0.\n11, 5, 6\n21, 5, 6"}, {"TIP, 3, 1", "TIP, 3, .25\nT IP, 3, .75"},
		{"\n1, 11, 21", ", GENERATE\n1, 21, 10"}, {"\n5, 15, 25", "\n5\n*NSET, NSET=TIP\n15, 25, 5"},
		{"S8R", "S8R5"}, {"S8R", "CPS8"}, {"S8R", "S8"}, {"\n0.1\n", "\n<h>, 5\n*PARAMETER\nh = (3 - 1)**2/40.\n"},
	} {
		if !strings.Contains(clean, change[0]) {
			t.Fatalf("the deck lacks %q", change[0])
		}
		decks[fmt.Sprintf("%q", change)] = strings.ReplaceAll(clean, change[0], change[1])
	}
	for name, deck := range decks {
		t.Run(name, func(t *testing.T) {
			m, _ := read(t, deck)
			if got, _ := write(t, m); !strings.EqualFold(got, want) {
				t.Errorf("got\n%s\nwant\n%s", got, want)
			}
		})
	}
}

func TestNodesAreWhereTheDeckPutsThem(t *testing.T) {
	root := math.Sqrt(0.5)
	for _, c := range []struct {
		deck string
		id   int
		want [3]float64
	}{
		{"*NODE, SYSTEM=C|1, 2, 90, 3", 1, [3]float64{0, 2, 3}},
		{"*NODE, SYSTEM=S|1, 2, 90, 30", 1, [3]float64{0, math.Sqrt(3), 1}},
		{"*SYSTEM|1, 2, 3|*NODE|1, 1, 1, 1", 1, [3]float64{2, 3, 4}},
		{"*SYSTEM|1, 0, 0, 1, 5, 7|*NODE|1, 1, 2, 3", 1, [3]float64{-1, 1, 3}},
		{"*SYSTEM|0, 0, 0, 0, 0, 1|1, 0, 0|*NODE|1, 1, 2, 3", 1, [3]float64{2, 3, 1}},
		{"*SYSTEM|1, 2, 3|*SYSTEM|*NODE|1, 1, 1, 1", 1, [3]float64{1, 1, 1}},
		{"*NODE|1, 9|1, 4", 1, [3]float64{4}},
		{"*NODE|1|9, 4, 8|*NGEN|1, 9, 2", 3, [3]float64{1, 2}},
		{"*NODE|1, 1|3, 0, 1|*NGEN, LINE=C|1, 3, 1, , 0, 0, 0", 2, [3]float64{root, root}},
		{"*NODE|1, 1|4, 0, 1|*NGEN, LINE=C|1, 4, 1, , 0, 0, 0, 0, 0, -1", 2, [3]float64{0, -1}},
		{"*NODE|1, -2, 4|5, 2, 4|9|*NGEN, LINE=P|1, 5, 1, 9", 2, [3]float64{-1, 1}},
		{"*NODE, NSET=A|1|2, 1|*NODE, NSET=B|31, 0, 3|32, 1, 6|*NFILL|A, B, 3, 10", 22, [3]float64{1, 4}},
		{"*NODE|1|3, 3|*NSET, NSET=A|1|*NSET, NSET=B|3|*NFILL, BIAS=0.5|A, B, 2", 2, [3]float64{1}},
		// The translation comes first: (1, 0, 0) moves to (3, 0, 0), and turns about the vertical through (1, 0, 0).
		{"*PART, NAME=P|*NODE|1, 1|*END PART|*INSTANCE, NAME=I, PART=P|2, 0, 0|1, 0, 0, 1, 0, 1, 90|*END INSTANCE", 1, [3]float64{1, 2}},
		{"*NODE|1, 1|*IMPERFECTION|1, 0, 0, 0.5", 1, [3]float64{1, 0, 0.5}},
	} {
		m, _ := read(t, lines(c.deck))
		wantNear(t, c.deck, m.Mesh.Points[nodeIndex(t, m, c.id)][:], c.want[:], 1e-14)
	}
}

// By the Abaqus Keywords Reference, a normal's second entry is an angle in a cylindrical system, and its third too in a spherical one.
func TestNormalsShareTheSystemOfTheirNode(t *testing.T) {
	for deck, want := range map[string][]float64{
		"*NODE, SYSTEM=C|1, 2, 90, 3, 1, 90, 0":               {0, 1, 0},
		"*NODE, SYSTEM=S|1, 2, 90, 30, 1, 90, 30":             {0, math.Sqrt(0.75), 0.5},
		"*SYSTEM|5, 5, 5, 5, 6, 5|*NODE|1, 0, 0, 0, 1., 0, 0": {0, 1, 0},
	} {
		m, warnings := read(t, lines(deck))
		wantNear(t, deck, m.Mesh.Field("director", mesh.OnNodes).Row(0), want, 1e-15)
		if strings.Contains(warnings, "normals") != strings.Contains(deck, "*SYSTEM") {
			t.Errorf("%s: only *SYSTEM leaves the normals in doubt, but the warnings are %q", deck, warnings)
		}
	}
}

func TestElementsAndSets(t *testing.T) {
	const grid = "*NODE, NSET=A|1|3, 2|*NGEN, NSET=A|1, 3|*NODE, NSET=B|21, 0, 2|22, 1, 2|23, 2, 2|*NFILL|A, B, 2, 10|"
	for deck, want := range map[string]string{
		"*ELEMENT, TYPE=S4R5|1, 1, 2, 12, 11|*ELGEN|1, 2, 1, 1, 2, 10, 100": "element 102 is a quad4 on [12 13 23 22]",
		"*ELEMENT, TYPE=STRI65|1, 1, 3, 21, 2, 12, 11":                      "element 1 is a tri6 on [1 3 21 2 12 11]",
		"*ELEMENT, TYPE=M3D9|1, 1, 3, 23, 21, 2, 13, 22, 11, 12":            "element 1 is a quad9",
		"*ELEMENT, TYPE=R3D3|1, 1, 2, 11":                                   "element 1 is a tri3",
		"*ELEMENT, TYPE=CAX4P|1, 1, 2, 12, 11, 0, 0":                        "element 1 is a quad4",
		"*ELEMENT, TYPE=T3D3|1, 1, 2, 3":                                    "element 1 is a line3 on [1 3 2]",
		"*NODE|4|*ELEMENT, TYPE=CPS3|1, 1, 2, 3, 4, 11, 12, 13, 21, 22, 23": "element 1 is a tri10",
		"*NSET, NSET=7 up|A, 12|*NSET, NSET=C|7up, B":                       `"C" of dimension 0 has elements [] and nodes [1 2 3 12 21 22 23]`,
		"*NSET, NSET=\"a, b\", GENERATE|2, 12":                              `"a, b" of dimension 0 has elements [] and nodes [2 3 11 12]`,
		"*ELEMENT, TYPE=S3, ELSET=C|1, 1, 2, 11|*NSET, NSET=C, ELSET=C":     `"C" of dimension 0 has elements [] and nodes [1 2 11]`,
		"*ELEMENT, TYPE=T3D2|1, 1, 2|*ELSET,ELSET=a,_b|1,":                  `"a,_b" of dimension 1 has elements [1]`,
	} {
		m, _ := read(t, lines(grid+deck))
		wantText(t, meshtest.Facts(m.Mesh), want)
	}
}

func TestCollapsedQuadrilateralIsATriangleWithItsEdges(t *testing.T) {
	m, _ := read(t, lines("*NODE|1|2, 1|3, 0, 1|*ELEMENT, TYPE=S4|1, 1, 2, 3, 3")+static("*DLOAD|1, EDNOR4, 1"))
	edge := deckio.EdgeCell(m.Mesh, m.Steps[0].Loads[0].Edges[0])
	if m.Mesh.Cells[0].Shape != mesh.Tri3 || !slices.Equal(edge.Nodes, []int{2, 0}) {
		t.Errorf("got %v with the edge %v", m.Mesh.Cells[0], edge)
	}
}

func TestInstancesHaveTheirOwnNumbersAndSets(t *testing.T) {
	m, warnings := read(t, sampleDeck(t, "assembly.inp"))
	facts := meshtest.Facts(m.Mesh)
	wantText(t, facts, `group "Flange.Root" of dimension 0 has elements [] and nodes [1 11]`)
	wantText(t, facts, `group "Web.Root" of dimension 0 has elements [] and nodes [101 111]`)
	wantText(t, warnings, "node numbers that clash with another instance's are raised: those of Web by 100")
	wantNear(t, "the web's corner", m.Mesh.Points[nodeIndex(t, m, 115)][:], []float64{2, 1, 1}, 0)
	wantNear(t, "the coupling's weights", m.Links[0].Weights, []float64{0.5, 0.5}, 1e-14)
	if len(m.Sections) != 2 || m.Sections[1].Thickness != 0.1 || m.Sections[1].Material.Density != 7.85e-9 {
		t.Errorf("got the sections %+v", m.Sections)
	}
}

func TestParameters(t *testing.T) {
	for expression, want := range map[string]float64{
		"-2**2": -4, "2**3**2": 512, "2**-1.": 0.5, "6/3": 2, "1./4": 0.25, "1.e2 + .5": 100.5, "a*cos(pi)": -3,
		"int(7./2)": 3, "max(a, 4) - abs(-1)": 3, "math.sqrt(16)": 4,
	} {
		m, _ := read(t, lines("*PARAMETER|a = 3|x = "+expression+"|*NODE|<a>, <x>"))
		wantNear(t, expression, m.Mesh.Points[nodeIndex(t, m, 3)][:1], []float64{want}, 1e-15)
	}
}

func TestIncludes(t *testing.T) {
	const gmsh = "$MeshFormat|2.2 0 8|$EndMeshFormat|$PhysicalNames|2|1 1 \"root\"|2 2 \"skin\"|$EndPhysicalNames|" +
		"$Nodes|3|1 0 0 0|2 1 0 0|3 0 1 0|$EndNodes|$Elements|2|1 1 2 1 1 1 3|2 2 2 2 1 1 2 3|$EndElements"
	folder := inFolder(t,
		"a.inp", lines(`*INCLUDE, INPUT="my parts\mesh.inp"|*SHELL SECTION, ELSET=SKIN, MATERIAL=M|1`)+stripMaterial+
			static("*BOUNDARY|ROOT, PINNED|*CLOAD|*INCLUDE, INPUT=my parts/loads"),
		"my parts/mesh.inp", lines("*INCLUDE, INPUT=skin.msh|*NODE, INPUT=my parts/nodes"),
		"my parts/skin.msh", lines(gmsh), "my parts/nodes", "9, 1, 2, 3", "my parts/loads", "2, 3, 7.")
	m, err := formats.ReadFile(filepath.Join(folder, "a.inp"), formats.Options{})
	must(t, err)
	s := m.Steps[0]
	wantText(t, fmt.Sprint(len(m.Mesh.Points), m.Sections[0].Cells, s.Supports[0].Nodes, s.Loads[0].Value), "4 [1] [0 2] [0 0 7]")
}

func TestMaterials(t *testing.T) {
	material := func(options string) *model.Material {
		m, _ := read(t, stripMesh+lines("*SHELL SECTION, ELSET=STRIP, MATERIAL=M|1|*MATERIAL, NAME=M|"+options))
		return m.Sections[0].Material
	}
	l := material("*ELASTIC, TYPE=ENGINEERING CONSTANTS|1, 2, 3, .4, .5, .6, 7, 8|9, 20.").Lamina
	wantNear(t, "engineering constants", []float64{l.E1, l.E2, l.E3, l.Nu12, l.Nu13, l.Nu23, l.G12, l.G13, l.G23},
		[]float64{1, 2, 3, .4, .5, .6, 7, 8, 9}, 0)
	l = material("*ELASTIC, TYPE=ORTHO|3, 1, 3, 1, 1, 3, 1, 1|1").Lamina // λ = μ = 1
	wantNear(t, "stiffness", []float64{l.E1, l.E3, l.Nu12, l.Nu23}, []float64{2.5, 2.5, .25, .25}, 1e-14)
	rubber := material("*HYPERELASTIC, NEO HOOKE|0.5, 1.2") // μ = 1, K = 5/3
	wantNear(t, "neo-Hooke", []float64{rubber.Young, rubber.Poisson}, []float64{2.5, .25}, 1e-14)
	// With unit strengths and an equibiaxial one of 1, Tsai and Wu's criterion is 2 + 2 f* = 1.
	wantNear(t, "f*", []float64{material("*ELASTIC|1|*FAIL STRESS|1, -1, 1, -1, 1, 0, 1").Strength.Interaction}, []float64{-0.5}, 1e-14)
}

func TestPlyWithoutAnOrientation(t *testing.T) {
	for dialect, inherits := range map[string]bool{"abaqus": false, "ccx": true} {
		m, warnings := read(t, stripMesh+stripMaterial+
			lines("*ORIENTATION, NAME=O|0, 1, 0, -1, 0, 0|*SHELL SECTION, ELSET=STRIP, COMPOSITE|1, , M, O|1, , M"), "dialect="+dialect)
		wantText(t, warnings, "that of the ply before")
		if (m.Sections[0].Plies[1].Orientation != nil) != inherits {
			t.Errorf("%s: got %+v", dialect, m.Sections[0].Plies[1])
		}
	}
}

func TestGeneratedThickness(t *testing.T) {
	m, _ := read(t, stripMesh+lines("*NODAL THICKNESS|1, 1|5, 3|*NODAL THICKNESS, GENERATE|1, 5, 4"))
	wantNear(t, "thickness", m.Mesh.Field("thickness", mesh.OnNodes).Values[:5], []float64{1, 1.5, 2, 2.5, 3}, 0)
}

func TestRotaryInertiaIsTurnedToGlobalAxes(t *testing.T) {
	m, _ := read(t, strip+lines("*ELEMENT, TYPE=ROTARYI, ELSET=R|9, 15|*ORIENTATION, NAME=O|0, 1, 0, 0, 0, 1|"+
		"*ROTARY INERTIA, ELSET=R, ORIENTATION=O|1, 2, 3, .4, .5, .6"))
	wantNear(t, "inertia", m.Masses[0].Inertia[:], []float64{3, 1, 2, .5, .4, .6}, 1e-14)
}

func TestOutputRequestsStandUntilReplaced(t *testing.T) {
	m, _ := read(t, strip+static("*NODE FILE, OUTPUT=2D|U|*NODE PRINT, NSET=ROOT, TOTALS=ONLY|RF|*EL PRINT, ELSET=STRIP|S")+
		static("*NODE PRINT, NSET=TIP|U"))
	o := m.Steps[1].Output
	wantText(t, fmt.Sprintf("%v %v %d %s %s %v", o.NodeFile, o.MidSurface, len(o.Prints), o.Prints[0].Set, o.Prints[1].Set, m.Probes),
		"[U] true 2 STRIP TIP [{TIP:5 4} {TIP:15 7} {TIP:25 12}]")
}

func TestNotices(t *testing.T) {
	for deck, want := range map[string]string{
		"": "",
		"*PREPRINT, ECHO=NO|*MATERIAL, NAME=X|*PLASTIC|1|*STEP, UNSYMM=YES|*STATIC|*RESTART, WRITE|*END STEP": "a.inp: ignored, as they do not " +
			"change the answer: *PREPRINT; UNSYMM of *STEP; *RESTART; the unused material X",
		"*NODAL THICKNESS|ALL, 1|" + static(""):        "a.inp:33: the nodal thicknesses are not used",
		"*DENSITY|7,85e-9|" + static(""):               "a.inp:38: 7,85e-9 is read as a value and its temperature",
		static("*BOUNDARY|12, 1"):                      "a.inp:40: node 12 is not defined, so it is a loose point",
		"*NSET, NSET=NONE|" + static("*CLOAD|NONE, 1"): "a.inp:41: the set NONE is empty",
		"*NSET, NSET=TIP|99|" + static(""):             "a.inp:38: set TIP lists node 99, which is not defined",
	} {
		if deck == "" {
			deck = static("")
		}
		_, warnings := read(t, strip+lines(deck))
		wantText(t, warnings, want)
		if strings.Count(warnings, "\n") != min(len(want), 1) {
			t.Errorf("got the warnings %q", warnings)
		}
	}
}

func TestMeshOfARefusedDeck(t *testing.T) {
	m, warnings := read(t, strip+lines("*PLASTIC|1|*STEP|*DYNAMIC|*END STEP"), "content=mesh")
	wantText(t, meshtest.Facts(m.Mesh), `group "TOP" of dimension 2 has elements [1 2]`)
	wantText(t, warnings, "a.inp:40: *DYNAMIC is not supported")
	if m.Steps != nil || m.Sections != nil {
		t.Error("some of the analysis is left")
	}
}

func BenchmarkRead(b *testing.B) {
	for _, side := range []int{316, 1000} {
		var deck bytes.Buffer
		must(b, roof.Deck{Cells: side, Element: "S4", Step: "static"}.Write(&deck))
		b.Run(fmt.Sprint(side*side), func(b *testing.B) {
			b.SetBytes(int64(deck.Len()))
			b.ReportAllocs()
			for b.Loop() {
				_, err := Read(&formats.Input{Reader: bytes.NewReader(deck.Bytes())})
				must(b, err)
			}
		})
	}
}
