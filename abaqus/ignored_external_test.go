//go:build external

package abaqus

import (
	"strings"
	"testing"
)

// tipInCalculiX runs the strip with further cards, and returns the displacement of its tip in each increment.
func tipInCalculiX(t *testing.T, cards string) []float64 {
	t.Helper()
	// CalculiX treats the temperature of node 2 unlike all others, so that number is given to a loose point.
	deck := strings.NewReplacer("ENCASTRE", "1, 6", "2, E2", "2, S4", "\n2, 0.5, 0", "\n2, 9, 9\n6, 0.5, 0", "21, 2, 13",
		"21, 6, 13").Replace(strip) + lines("*NSET, NSET=MIDDLE|15|"+cards)
	deck = strings.Replace(deck, "*END STEP", "*NODE PRINT, NSET=MIDDLE\nU\n*END STEP", 1)
	return captured(t, runCalculiX(t, deck), `displacements .*\s+15 +(\S+) +(\S+) +(\S+)`)
}

func TestCalculiXCarriesLoadsAsItsDialectDoes(t *testing.T) {
	for name, c := range dialectCases {
		var got []float64
		for i, u := range tipInCalculiX(t, amplitudeA+c.steps) {
			if i%3 == 0 {
				got = append(got, u/underPull)
			}
		}
		wantNear(t, name, got, c.ccx, 0.01) // its clamp hinders the expansion of the thickness too
	}
}

func TestWhatIsIgnoredChangesNothingInCalculiX(t *testing.T) {
	const load = "*DLOAD|STRIP, P, 0.1|*END STEP"
	plain := tipInCalculiX(t, "*STEP|*STATIC|"+load)
	cards := "*MATERIAL, NAME=N|*ELASTIC|12000, 0|*CONDUCTIVITY|1|*SPECIFIC HEAT|1|*DAMPING, ALPHA=1, BETA=1|*ELECTRICAL CONDUCTIVITY|1|" +
		"*SHELL SECTION, ELSET=STRIP, MATERIAL=N|0.1|*PHYSICAL CONSTANTS, ABSOLUTE ZERO=-273|" +
		"*SURFACE INTERACTION, NAME=I|*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=LINEAR|1, 1|*FRICTION|0.1, 1|" +
		"*STEP, INCF=5|*STATIC, SOLVER=SPOOLES|*CONTROLS, PARAMETERS=TIME INCREMENTATION|4, 8, 9, 16, 10, 4, , 5|0.25, 0.5, 0.75, 0.85, , , 1.5|" +
		"*RESTART, WRITE|*NODE FILE, NSET=TIP, FREQUENCY=2, FREQUENCYF=2, LAST ITERATIONS|U|" + load
	wantNear(t, "the tip", tipInCalculiX(t, cards), plain, 1e-9)
	_, warnings := read(t, strip+lines(cards), "dialect=ccx")
	wantText(t, warnings, "ignored, as they do not change the answer: *CONDUCTIVITY")
}
