//go:build external

package ccx

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestCgxReadsTheResults(t *testing.T) {
	ours := standIn(t)
	for element := range patterns {
		folder := solvedBy(t, ours, strip(element)+"*STEP\n*STATIC\n"+endMoment(element, 400)+"*END STEP\n")
		save(t, filepath.Join(folder, "a.fbd"), "read a.frd\nds 1 e 3\nvolu all\nds 2 e 7\nquit\n")
		out := run(t, folder, "cgx", "-bg", "a.fbd")
		// By beam theory the tip falls by ML²/2EI, and the stress on the faces is 6M/bh².
		for pattern, want := range map[string]float64{`(?s)DISP +D3.*?min:(\S+)`: -0.75, `VOLUME:(\S+)`: 4000, `(?s)STRESS +Mises.*?max:(\S+)`: 30} {
			match := regexp.MustCompile(pattern).FindStringSubmatch(out)
			if match == nil {
				t.Fatalf("%s: cgx prints no %s:\n%s", element, pattern, out)
			}
			got, _ := strconv.ParseFloat(match[1], 64)
			near(t, element+" "+pattern, got, want, 1e-3)
		}
	}
}

func TestFreeCADSolvesItsExamples(t *testing.T) {
	script, err := filepath.Abs("testdata/analyses.py")
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	t.Setenv("PATH", filepath.Dir(standIn(t))+string(os.PathListSeparator)+os.Getenv("PATH"))
	for name, value := range map[string]string{"HOME": folder, "TMPDIR": folder, "PYTHONDONTWRITEBYTECODE": "1"} {
		t.Setenv(name, value)
	}
	log := run(t, folder, "freecadcmd", script)
	var reports map[string]struct {
		Done                            bool
		Version                         [2]int
		Stdout, Stderr                  string
		Names                           []string
		Solids                          int
		Displacement, Stress, Frequency float64
	}
	text, _ := os.ReadFile(filepath.Join(folder, "results.json"))
	if err := json.Unmarshal(text, &reports); err != nil || len(reports) != 5 {
		t.Fatalf("FreeCAD did not finish: %v\n%s", err, log)
	}
	for name, r := range reports {
		if !r.Done || r.Version != [2]int{2, 20} || !strings.Contains(r.Stdout, "not CalculiX but Lamina") || r.Stderr != "" ||
			r.Solids == 0 && name != "check" {
			t.Errorf("%s: %+v", name, r)
		}
	}

	// A cantilever 8000 long and 1000 square under 9 MN, by Timoshenko's beam theory.
	const load, length, side, young, poisson = 9e6, 8000, 1000.0, 210000, 0.3
	tip := 4*load*math.Pow(length, 3)/(young*math.Pow(side, 4)) + load*length*2*(1+poisson)/(young*side*side*5/6)
	near(t, "linear tip", reports["static"].Displacement, tip, 0.005)
	near(t, "nonlinear tip", reports["nonlinear"].Displacement, tip, 0.005)
	near(t, "root stress", reports["static"].Stress, 6*load*length/math.Pow(side, 3), 0.07)

	// A simply supported plate 8000 × 6000 × 50, by Navier's solution. The example's load is the critical one.
	stiffness := young * math.Pow(50, 3) / (12 * (1 - poisson*poisson))
	near(t, "frequency", reports["frequency"].Frequency, math.Pi/2*(1/64e6+1/36e6)*math.Sqrt(stiffness/(8e-9*50)), 0.005)
	if names := reports["buckling"].Names; !slices.Contains(names, "CCX_BucklingFactor_1_0_Results") {
		t.Errorf("no result has the buckling factor 1.00: %v", names)
	}
}
