package ccx

import (
	"fmt"
	"strings"
	"testing"
)

// A pull of 100 along x, which is the section's axis 2 and the tip's axis −2. CalculiX 2.20 writes the same components.
func TestLocalComponents(t *testing.T) {
	deck := strings.Replace(strip("S4"), "MATERIAL=Steel", "MATERIAL=Steel, ORIENTATION=O", 1) +
		"*ORIENTATION, NAME=O\n0, 1, 0, -1, 0, 0\n3, 0\n*TRANSFORM, NSET=Tip\n0, 1, 0, -1, 0, 0\n*STEP\n*STATIC\n*DLOAD\n16, EDNOR2, -200\n"
	for _, output := range []string{"2D", "3D"} {
		frd, _ := recorded(t, deck+"*NODE FILE, GLOBAL=NO, OUTPUT="+output+"\nU\n*EL FILE, GLOBAL=NO\nS\n*EL FILE\nE\n*END STEP\n", ".frd")
		u := block(frd, "DISP")
		stress := block(frd, " STRESS")
		strain := block(frd, "TOSTRAIN")
		for i, x := range block(frd, "  2C") {
			what := fmt.Sprint(output, " at ", x)
			along, sign := 0, 1.0
			if x[0] == 100 {
				along, sign = 1, -1
			}
			near(t, what+": u", u[i][along], sign*5e-4*x[0], 1e-6)
			near(t, what+": SXX", stress[i][xx], 0, 1e-6)
			near(t, what+": SYY", stress[i][yy], 100, 1e-6)
			near(t, what+": E times the global EXX", 2e5*strain[i][xx], 100, 1e-5)
		}
	}
}

func TestAxesOfAPlyAreNamed(t *testing.T) {
	deck := strings.Replace(strip("S4"), "MATERIAL=Steel\n2", "COMPOSITE\n2,,Steel,30", 1) +
		"*STEP\n*STATIC\n*EL FILE, GLOBAL=NO\nS\n*EL PRINT, ELSET=One\nS\n*END STEP\n"
	for _, extension := range []string{".frd", ".dat"} {
		if _, warnings := recorded(t, deck, extension); !strings.Contains(warnings, "CalculiX takes the ply's") {
			t.Errorf("%s: got the warnings %q", extension, warnings)
		}
	}
}
