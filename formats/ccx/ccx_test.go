package ccx

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	_ "github.com/lamina/lamina/abaqus"
	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/vec"
)

func save(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func content(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// near compares relatively, or absolutely below 1.
func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*max(math.Abs(want), 1)) {
		t.Errorf("%s is %g, want %g", what, got, want)
	}
}

// recorded solves a deck and returns a file of its results, and the warnings.
func recorded(t *testing.T, deck, extension string) (text, warnings string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "a")
	save(t, path+".inp", deck)
	options := formats.Options{Warn: func(e diag.Error) { warnings += e.Message + "\n" }}
	m, err := formats.ReadFile(path+".inp", options)
	if err != nil {
		t.Fatal(err)
	}
	r, err := formats.Record(path+extension, m, options)
	if err != nil {
		t.Fatal(err)
	}
	_, err = fem.Solve(t.Context(), m, fem.Options{Strains: true}, func(f *model.Frame) error { return r.Add(f) })
	if err := errors.Join(err, r.Close()); err != nil {
		t.Fatal(err)
	}
	return content(t, path+extension), warnings
}

// block returns the rows of a .frd file's last block that has the given words in its header.
func block(frd, header string) (rows [][]float64) {
	rest, _, _ := strings.Cut(frd[strings.LastIndex(frd, header):], "\n -3")
	for line := range strings.SplitSeq(rest, "\n") {
		if strings.HasPrefix(line, " -1") {
			var row []float64
			for column := range slices.Chunk([]byte(line[13:]), 12) {
				v, _ := strconv.ParseFloat(strings.TrimSpace(string(column)), 64)
				row = append(row, v)
			}
			rows = append(rows, row)
		}
	}
	return rows
}

// The expected values of a strip in pure bending are beam theory's.
func TestExpandedStripInPureBending(t *testing.T) {
	const curvature = 400 / (8e6 / 3)
	for element := range patterns {
		for _, offset := range []float64{0, 0.5} {
			deck := strings.Replace(strip(element), "MATERIAL=Steel", fmt.Sprint("MATERIAL=Steel, OFFSET=", offset), 1)
			frd, warnings := recorded(t, deck+"*STEP\n*STATIC\n"+endMoment(element, 400)+"*END STEP\n", ".frd")
			u := block(frd, "DISP")
			stress := block(frd, " STRESS")
			strain := block(frd, "TOSTRAIN")
			force := block(frd, "FORC")
			moment, top := 0.0, math.Inf(-1)
			for i, x := range block(frd, "  2C") {
				z := x[2] + 2*offset
				what := fmt.Sprint(element, " with offset ", offset, " at ", x)
				near(t, what+": ux", u[i][0], curvature*x[0]*z, 1e-5)
				near(t, what+": uz", u[i][2], -curvature*x[0]*x[0]/2, 1e-5)
				near(t, what+": stress", stress[i][0], 200000*curvature*z, 1e-5)
				near(t, what+": strain", strain[i][0]/curvature, z, 1e-5)
				moment = moment + z*force[i][0]
				top = max(top, z)
			}
			near(t, element+": reaction", moment, -400, 1e-5)
			if top != 1 || offset == 0 && warnings != "" {
				t.Errorf("%s: the top is at %g, with the warnings %q", element, top, warnings)
			}
		}
	}
}

// Each fibre of a strip that is rolled to a quarter circle lies on a circle about the same centre.
func TestExpandedStripFollowsLargeRotations(t *testing.T) {
	const radius = 200 / math.Pi
	frd, _ := recorded(t, strip("S8R")+"*STEP, NLGEOM\n*STATIC\n0.5, 1\n"+endMoment("S8R", 8e6/3/radius)+"*END STEP\n", ".frd")
	u := block(frd, "DISP")
	stress := block(frd, " STRESS")
	strain := block(frd, "TOSTRAIN")
	for i, x := range block(frd, "  2C") {
		sin, cos := math.Sincos(x[0] / radius)
		near(t, "the stress turns with the strip: SZZ", stress[i][2]*radius/200000, x[2]*sin*sin, 0.01)
		near(t, "the strain does not: EXX", strain[i][0]*radius, x[2], 0.01)
		near(t, "undeformed height", x[2], math.Round(x[2]), 1e-9)
		near(t, fmt.Sprint("error at ", x), math.Hypot(x[0]+u[i][0]-(radius+x[2])*sin, x[2]+u[i][2]+radius-(radius+x[2])*cos), 0, 0.05)
	}
}

func TestFaceStressesIn2D(t *testing.T) {
	frd, _ := recorded(t, strip("S4")+"*STEP\n*STATIC\n"+endMoment("S4", 400)+"*EL FILE, OUTPUT=2D\nS, SNEG, SPOS\n*END STEP\n", ".frd")
	for name, want := range map[string]float64{"STRNEG": -30, " STRESS": 0, "STRPOS": 30} {
		near(t, name, block(frd, name)[5][0], want, 1e-5)
	}
}

func TestFoldIsOneNodeIn2DAndTwoFibresIn3D(t *testing.T) {
	angle := sheet("S4", 2, 1, func(s, t float64) vec.V { return vec.V{X: 100 * min(s, 0.5), Y: 20 * t, Z: 100 * max(s-0.5, 0)} })
	for output, nodes := range map[string]int{"2D": 6, "3D": 16} {
		frd, warnings := recorded(t, angle+"*BOUNDARY\nRoot, 1, 6\n3, 3\n13, 3\n*STEP\n*STATIC\n*CLOAD\nTip, 3, 5\n*NODE FILE, OUTPUT="+output+
			"\nRF\n*EL FILE\nS\n*END STEP\n", ".frd")
		forces, sum := block(frd, "FORC"), 0.0
		for _, f := range forces {
			sum += f[2]
		}
		near(t, output+" reaction", sum, -10, 1e-4)
		if len(forces) != nodes || strings.Contains(frd, "DISP") || strings.Contains(warnings, "hides all bending") != (output == "2D") {
			t.Errorf("%s has %d nodes, want %d; the warnings are %q", output, len(forces), nodes, warnings)
		}
	}
}

// A shear force V gives 3V/2bh at the mid-surface and none on the faces, and V/bh on average and at Gauss's two points.
func TestTransverseShear(t *testing.T) {
	deck := strip("S8R") + "*STEP\n*STATIC\n*CLOAD\n33, 3, 20\n66, 3, 80\n99, 3, 20\n*EL PRINT, ELSET=One\nS\n*EL FILE, OUTPUT=3D\nS, E\n*END STEP\n"
	frd, _ := recorded(t, deck, ".frd")
	stress, strain := block(frd, " STRESS"), block(frd, "TOSTRAIN")
	for i, x := range block(frd, "  2C") {
		near(t, fmt.Sprint("SZX at ", x), stress[i][5], 4.5*(1-x[2]*x[2]), 1e-3)
		near(t, fmt.Sprint("2G EZX at ", x), 200000*strain[i][5], 4.5*(1-x[2]*x[2]), 1e-3)
	}
	frd, _ = recorded(t, strings.Replace(deck, "3D", "2D", 1), ".frd")
	near(t, "the mean SZX", block(frd, " STRESS")[9][5], 3, 1e-3)
	dat, _ := recorded(t, deck, ".dat")
	sxz, _ := strconv.ParseFloat(strings.Fields(strings.Split(dat, "\n")[3])[6], 64)
	near(t, "the printed sxz", sxz, 3, 1e-3)
}

func TestPrintedResults(t *testing.T) {
	const prints = "*NODE PRINT, NSET=Tip\nU\n*NODE PRINT, NSET=Root, TOTALS=ONLY\nRF\n*EL PRINT, ELSET=One\nS\n"
	dat, _ := recorded(t, strip("S4")+"*STEP\n*STATIC\n"+endMoment("S4", 400)+"Tip, 1, 20\n"+prints+"*END STEP\n", ".dat")
	for _, want := range []string{
		"\n displacements (vx,vy,vz) for set TIP and time  0.1000000E+01\n\n        33  5.000000E-04", "-7.500000E-01\n        99",
		"\n total force (fx,fy,fz) for set ROOT and time  0.1000000E+01\n\n       -4.000000E+01",
		"\n         5   1 -1.632051E+01", "\n         5   8  1.832051E+01", // 1 ∓ 30/√3
	} {
		if !strings.Contains(dat, want) {
			t.Errorf("%q is not in\n%s", want, dat)
		}
	}
}

// Turning the tip of a strip by θ takes the moment EIθ/L, and lowers it by θL/2.
func TestRotNodePrintsRotationAndMoment(t *testing.T) {
	dat, _ := recorded(t, strip("S4")+"*NODE, NSET=Grip\n200, 100, 10, 0\n201, 100, 10, 0\n*RIGID BODY, NSET=Tip, REF NODE=200, ROT NODE=201\n"+
		"*STEP\n*STATIC\n*BOUNDARY\n201, 2, 2, 0.015\n*NODE PRINT, NSET=Grip\nU, RF\n*END STEP\n", ".dat")
	for _, want := range []string{`\n +200 .{27} -7.500000E-01\n +201 .{13}  1.500000E-02`, `\n +201 .{13}  4.000000E\+02`} {
		if !regexp.MustCompile(want).MatchString(dat) {
			t.Errorf("%q is not in\n%s", want, dat)
		}
	}
}

func TestModeTablesAndIncrements(t *testing.T) {
	deck := strip("S8R") + "*STEP\n*FREQUENCY\n1\n*END STEP\n*STEP\n*BUCKLE\n1\n*CLOAD\n66, 1, -1\n*END STEP\n" +
		"*STEP, NLGEOM\n*STATIC, DIRECT\n1, 2\n" + endMoment("S8R", 400) + "*END STEP\n"
	dat, _ := recorded(t, deck, ".dat")
	column := func(after string, from int) float64 {
		_, rest, _ := strings.Cut(dat, after)
		_, row, _ := strings.Cut(rest, "\n      1")
		v, _ := strconv.ParseFloat(strings.TrimSpace(row[from:from+16]), 64)
		return v
	}
	// A cantilever's first frequency, its share of the mass and Euler's load.
	near(t, "frequency", column("E I G E N", 32), 3.516/(2*math.Pi*1e4)*math.Sqrt(8e6/3/(40*8e-9)), 1e-3)
	near(t, "effective mass", column("M O D A L", 32)/(4000*8e-9), 0.613, 1e-3)
	near(t, "buckling factor", column("B U C K", 0), math.Pi*math.Pi*8e6/3/4e4, 2e-3)

	sta, _ := recorded(t, deck, ".sta")
	if lines := strings.Split(sta, "\n"); len(lines) != 5 || !strings.HasPrefix(lines[3], "     3          2     1") ||
		!strings.HasSuffix(lines[3], "  0.200000E+01  0.100000E+01") {
		t.Errorf("got\n%s", sta)
	}
}

func TestWhatIsLeftOutIsNamed(t *testing.T) {
	laminate := strings.Replace(strip("S8R"), "MATERIAL=Steel\n2", "COMPOSITE\n1,,Steel\n1,,Steel", 1)
	for extension, wants := range map[string][]string{".frd": {"PEEQ is not written", "inner plies"},
		".dat": {"ENER is not printed", "laminates of set ONE"}} {
		_, warnings := recorded(t, laminate+"*STEP\n*STATIC\n"+endMoment("S8R", 1)+
			"*EL FILE\nS, PEEQ\n*EL PRINT, ELSET=One\nS, ENER\n*END STEP\n", extension)
		for _, want := range wants {
			if !strings.Contains(warnings, want) {
				t.Errorf("%s: %q is not in %q", extension, want, warnings)
			}
		}
	}
}

func TestNumbersKeepTheirColumns(t *testing.T) {
	var line text
	line.reals(12, 5, -1.5e-120, -9.999999e9)
	got := fmt.Sprint(string(line), " ", fortran(0, 7), " ", fortran(-0.99999999, 7), " ", fortran(1234.5, 6), " ", frameValue(181.660998),
		" ", frameValue(0.5))
	if want := " 0.00000E+00-1.00000E+10 0.0000000E+00 -0.1000000E+01 0.123450E+04 181.6609980 5.00000E-01"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// Two faces are held along their common edge, and one is pulled by 100 on a section of 1 × 0.1. The solid is cut there only
// if they differ in thickness or offset. Otherwise it has the mean of their stresses, 1000 and 0.
func TestSidesWithOneFibreShareTheSolidsNodes(t *testing.T) {
	const deck = `*NODE
1, 0, 0, 0
2, 1, 0, 0
3, 2, 0, 0
4, 0, 1, 0
5, 1, 1, 0
6, 2, 1, 0
*ELEMENT, TYPE=S4, ELSET=LEFT
1, 1, 2, 5, 4
*ELEMENT, TYPE=S4, ELSET=RIGHT
2, 2, 3, 6, 5
*MATERIAL, NAME=M
*ELASTIC
2e5, 0
*SHELL SECTION, ELSET=RIGHT, MATERIAL=M
0.1
*SHELL SECTION, ELSET=LEFT, MATERIAL=M%s
*BOUNDARY
2, 1, 6
5, 1, 6
*STEP
*STATIC
*CLOAD
3, 1, 50
6, 1, 50
*END STEP
`
	for section, want := range map[string]int{"\n0.1": 12, "\n0.2": 16, ", OFFSET=0.5\n0.1": 16} {
		frd, _ := recorded(t, fmt.Sprintf(deck, section), ".frd")
		nodes := block(frd, "  2C")
		stress := block(frd, " STRESS")
		force := block(frd, "FORC")
		if len(nodes) != want {
			t.Errorf("%q: %d nodes, want %d", section, len(nodes), want)
		}
		total := 0.0
		for i, x := range nodes {
			total += force[i][0]
			if want == 12 {
				near(t, fmt.Sprint("the stress at ", x), stress[i][0], 500*x[0], 1e-5)
			}
		}
		near(t, "the reaction", total, -100, 1e-5)
	}
}
