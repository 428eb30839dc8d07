//go:build external

package ccx

import (
	"math"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lamina/lamina/internal/vec"
)

// standIn builds Lamina under the name ccx.
func standIn(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "ccx")
	run(t, ".", "go", "build", "-o", path, "../../cmd/lamina")
	return path
}

func run(t *testing.T, folder, program string, args ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), program, args...)
	command.Dir = folder
	out, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, out)
	}
	return string(out)
}

// solvedBy returns the folder in which a program has run a deck as the job a.
func solvedBy(t *testing.T, program, deck string) string {
	folder := t.TempDir()
	save(t, filepath.Join(folder, "a.inp"), deck)
	if out := run(t, folder, program, "-i", "a"); !strings.Contains(out, "Job finished") || strings.Contains(out, "*ERROR") {
		t.Fatalf("%s:\n%s", program, out)
	}
	return folder
}

// tilt turns a model so that every global component of every result is large.
var tilt = vec.Exp(vec.V{X: 0.5, Y: -0.4, Z: 0.4})

// The ends are hinged, since CalculiX cannot hold a shell's rotations in a nonlinear step that follows a linear one.
const hinges = "*BOUNDARY\nRoot, 1, 3\nTip, 1, 3\n"

// arch is a sixth of a cylinder.
func arch(element string, columns, rows int) string {
	return sheet(element, columns, rows, func(s, t float64) vec.V {
		sin, cos := math.Sincos((s - 0.5) * math.Pi / 3)
		return tilt.Apply(vec.V{X: 200 * sin, Y: 40 * t, Z: 200 * cos})
	}) + hinges
}

// tie is a flat strip that narrows. In 2D output an arch would show only its tiny mean stress.
func tie() string {
	return sheet("S8R", 24, 4, func(s, t float64) vec.V { return tilt.Apply(vec.V{X: 200 * s, Y: (t - 0.5) * (40 - 20*s)}) }) + hinges
}

func requests(output, nodal string) string {
	return "*NODE FILE, OUTPUT=" + output + "\n" + nodal + "\n*EL FILE\nS, E, NOE\n*NODE PRINT, NSET=Quarter\nU\n*EL PRINT, ELSET=One\nS, E\n"
}

// pulled moves the ends apart. With no loads, CalculiX's forces are reactions too.
func pulled(distance float64) string {
	u := tilt.Apply(vec.V{X: distance})
	text := "*BOUNDARY\n"
	for i, v := range []float64{u.X, u.Y, u.Z} {
		text += "Tip, " + strconv.Itoa(i+1) + ",, " + strconv.FormatFloat(v, 'f', 9, 64) + "\n"
	}
	return text + "*NODE PRINT, NSET=Root, TOTALS=YES\nRF\n"
}

func TestFilesMatchCalculiXColumnByColumn(t *testing.T) {
	ours := standIn(t)
	static := func(output, nodal string) string {
		return "*STEP\n*STATIC\n" + pulled(1) + requests(output, nodal) + "*END STEP\n"
	}
	for name, c := range map[string]struct {
		deck   string
		unlike []string // tables in which the elements differ too much for their values to be compared
	}{
		"static S8R": {arch("S8R", 24, 2) + static("3D", "U"), nil},
		"static S4":  {arch("S4", 96, 2) + static("3D", "U"), nil},
		"static S6":  {arch("S6", 48, 2) + static("3D", "U"), []string{"forces"}},
		// CalculiX's wedge is a poor shell: its total force is over a tenth off that of its other elements.
		"static S3": {arch("S3", 192, 4) + static("3D", "U"), []string{"force", "STRESS", "STRAIN", "integ"}},
		"static 2D": {tie() + static("2D", "U, RF"), nil},
		"nonlinear": {arch("S8R", 24, 2) + static("3D", "U") + "*STEP, NLGEOM\n*STATIC, DIRECT\n0.5, 1\n" + pulled(5) +
			requests("3D", "U") + "*END STEP\n", nil},
		"buckling":  {arch("S8R", 48, 2) + "*STEP\n*BUCKLE\n2, 1e-6\n*DLOAD\nSheet, GRAV, 1e6, 0, 0, -1\n" + requests("3D", "U") + "*END STEP\n", nil},
		"frequency": {arch("S8R", 48, 2) + "*STEP\n*FREQUENCY\n2\n" + requests("3D", "U") + "*END STEP\n", nil},
	} {
		t.Run(name, func(t *testing.T) {
			got, want := solvedBy(t, ours, c.deck), solvedBy(t, "ccx", c.deck)
			for _, file := range []string{"a.frd", "a.dat", "a.sta"} {
				compare(t, content(t, filepath.Join(got, file)), content(t, filepath.Join(want, file)), c.unlike)
			}
		})
	}
}

var (
	realNumber = regexp.MustCompile(`[ -]\d+\.\d+(E[+-]\d\d)?`)
	aboutRun   = regexp.MustCompile(`(?m)^    1U(USER|DATE|TIME|HOST|PGM|VERSION|COMPILETIME|DIR|DBN) .*\n`)
	iterations = regexp.MustCompile(`(?m)^([ \d]{23})[ \d]{6}(  0\.\d{6}E)`) // in a .sta file
)

// table is the real numbers of some like lines, row after row.
type table struct {
	heading   string // the latest that names a quantity
	line      int
	width     int
	scalable  bool // it is in proportion to a mode
	got, want []float64
}

// tables checks that two files differ in nothing but the digits of their real numbers, and returns those.
func tables(t *testing.T, got, want string) (all []*table) {
	t.Helper()
	split := func(file string) []string {
		return strings.Split(iterations.ReplaceAllString(aboutRun.ReplaceAllString(file, ""), "$1$2"), "\n")
	}
	parse := func(line string) (layout string, values []float64) {
		return realNumber.ReplaceAllStringFunc(line, func(word string) string {
			v, _ := strconv.ParseFloat(strings.TrimSpace(word), 64)
			values = append(values, v)
			return strings.Repeat("#", len(word))
		}), values
	}
	gotLines, wantLines := split(got), split(want)
	var open *table
	heading := ""
	for i := range min(len(gotLines), len(wantLines)) {
		gotLayout, gotValues := parse(gotLines[i])
		layout, values := parse(wantLines[i])
		if gotLayout != layout {
			t.Fatalf("line %d is\n%q where CalculiX has\n%q", i+1, gotLines[i], wantLines[i])
		}
		text := strings.ContainsAny(layout, "ACDEIPt")
		if text && !strings.HasPrefix(layout, " -5") && !strings.HasPrefix(layout, "MODE") {
			heading = strings.Join(strings.Fields(layout), " ")
		}
		if text || values == nil {
			open = nil
		}
		if values == nil {
			continue
		}
		if open == nil {
			open = &table{heading: heading, line: i + 1, width: len(values), scalable: !text &&
				(strings.HasPrefix(heading, "-4") || strings.Contains(heading, "for set"))}
			all = append(all, open)
		}
		open.got = append(open.got, gotValues...)
		open.want = append(open.want, values...)
	}
	if len(gotLines) != len(wantLines) {
		t.Fatalf("there are %d lines where CalculiX has %d", len(gotLines), len(wantLines))
	}
	return all
}

// compare checks a file's layout, and that each column's error is small beside its table's largest column.
func compare(t *testing.T, got, want string, unlike []string) {
	t.Helper()
	scale := 1.0
	for _, table := range tables(t, got, want) {
		if strings.Contains(table.heading, "DISP") || strings.HasPrefix(table.heading, "displacements") {
			scale = modeScale(table, t.Name())
		}
		errors := make([]float64, table.width)
		sizes := make([]float64, table.width)
		for i, want := range table.want {
			got := scale * table.got[i]
			if !table.scalable {
				got = table.got[i]
			}
			if strings.HasPrefix(table.heading, "P A R T") { // it has the sign of its mode
				got = math.Copysign(got, want)
			}
			errors[i%table.width] = math.Hypot(errors[i%table.width], got-want)
			sizes[i%table.width] = math.Hypot(sizes[i%table.width], want)
		}
		worst := slices.Max(errors) / max(slices.Max(sizes), 1e-300)
		t.Logf("%.4f %s", worst, table.heading)
		if !(worst <= tolerance(table.heading)) && !slices.ContainsFunc(unlike,
			func(word string) bool { return strings.Contains(table.heading, word) }) {
			t.Errorf("line %d, %s: columns of the sizes %.3g are off by %.3g", table.line, table.heading, sizes, errors)
		}
	}
}

// tolerance allows for CalculiX's solid having transverse shear on its faces and sharing a force out differently among
// nodes, and for its total mass leaving out the supported ones.
func tolerance(heading string) float64 {
	if regexp.MustCompile(`STRESS|STRAIN|integ|FORC|T O T A L`).MatchString(heading) {
		return 0.02
	}
	return 0.005
}

// modeScale returns the factor that is left open in a table of displacements: a vibration mode's sign, or a buckling mode's size too.
func modeScale(displacements *table, test string) float64 {
	product, square := 0.0, 0.0
	for i, u := range displacements.got {
		product, square = product+u*displacements.want[i], square+u*u
	}
	switch {
	case strings.HasSuffix(test, "frequency"):
		return math.Copysign(1, product)
	case strings.HasSuffix(test, "buckling"):
		return product / square
	}
	return 1
}
