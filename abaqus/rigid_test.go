package abaqus

import (
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
)

// flap adds to the strip a face from x = 2 to 3, a reference node beyond it, and then the given cards. The face weighs 1.
func flap(cards string) string {
	return strip + lines("*NODE|6, 2.5, 0|7, 3, 0|17, 3, 0.5|26, 2.5, 1|27, 3, 1|99, 3, 0.5|"+
		"*ELEMENT, TYPE=S8R, ELSET=FLAP|3, 5, 7, 27, 25, 6, 17, 26, 15|*SHELL SECTION, ELSET=FLAP, MATERIAL=M|0.1|"+cards)
}

// The expected values are beam theory's.
func TestRigidBodies(t *testing.T) {
	const (
		hinged = "*RIGID BODY, REF NODE=99, ELSET=FLAP, PIN NSET=TIP"
		guided = "*BOUNDARY|99, 5|"
		arm    = "*NODE|7, 3, 0|17, 3, 0.5|27, 3, 1|99, 3, 0.5|*ELEMENT, TYPE=R3D4, ELSET=ARM|3, 5, 7, 17, 15|" +
			"*ELEMENT, TYPE=R3D3, ELSET=ARM|4, 15, 27, 25|"
	)
	for name, c := range map[string]struct {
		deck    string
		tip     float64
		warning string
	}{
		"a pin overrides the faces' tie": {flap(hinged) + static(guided+"*CLOAD|99, 3, 1"), underEndForce, ""},
		"pinned faces keep their mass":   {flap(hinged) + static(guided+"*DLOAD|FLAP, GRAV, 1, 0, 0, 1"), underEndForce, ""},
		"and take a pressure":            {flap(hinged) + static(guided+"*DLOAD|FLAP, P, 1"), underEndForce, ""},
		"with given normals":             {flap("*NORMAL|FLAP, TIP, 0, 0, 1|"+hinged) + static(guided+"*CLOAD|99, 3, 1"), underEndForce, ""},
		"tied faces":                     {flap("*RIGID BODY, REF NODE=99, ELSET=FLAP") + static(guided+"*CLOAD|99, 3, 1"), 8.0/12 + 2.0/500, ""},
		"tied rigid elements": {strip + lines(arm+"*RIGID BODY, REF NODE=99, ELSET=ARM, TIE NSET=TIP") + static("*CLOAD|99, 3, 1"),
			underEndForce + underEndMoment, ""},
		"pinned rigid elements": {strip + lines(arm+"*RIGID BODY, REF NODE=99, ELSET=ARM, PIN NSET=TIP") +
			static(guided+"*CLOAD|99, 3, 1"), underEndForce, ""},
		"rigid elements have no weight": {strip + lines(arm+"*RIGID BODY, REF NODE=99, ELSET=ARM") + static("*DLOAD|, GRAV, 1, 0, 0, 1"),
			underPressure, "TIE NSET to clamp"},
		"rigid beams": {strip + lines("*NODE|99, 3, 0.5|*ELEMENT, TYPE=RB3D2, ELSET=ARM|3, 5, 15|4, 15, 25|*RIGID BODY, REF NODE=99, ELSET=ARM") +
			static("*CLOAD|99, 3, 1"), underEndForce + underEndMoment, ""},
	} {
		t.Run(name, func(t *testing.T) {
			m, warnings := read(t, c.deck)
			wantNear(t, "the tip", displacement(t, sameThroughADeck(t, m, 1e-8)[0], 15), []float64{0, 0, c.tip}, 0.01)
			wantText(t, warnings, c.warning)
			if c.warning == "" && warnings != "" {
				t.Errorf("got the warnings %q", warnings)
			}
		})
	}
	_, _, err := tryRead(strip + lines(arm+"*RIGID BODY, REF NODE=99, ELSET=ARM") + static("*DLOAD|ARM, BZ, 1"))
	wantText(t, err, "is a rigid element, whose volume is not known")
	_, _, err = tryRead(flap(hinged + ", TIE NSET=TIP"))
	wantText(t, err, "is in both PIN NSET and TIE NSET")
}

func TestHingeHoldsUnderLargeRotation(t *testing.T) {
	step := lines("*STEP, NLGEOM|*STATIC, DIRECT|0.25|*BOUNDARY|99, 5, 5, 1|*END STEP")
	m, _ := read(t, flap("*RIGID BODY, REF NODE=99, ELSET=FLAP, PIN NSET=TIP")+step)
	frames := solve(t, m)
	wantNear(t, "the tip, about which the flap swings", append(displacement(t, frames[len(frames)-1], 15), 1), []float64{0, 0, 0, 1}, 1e-6)
}

func TestRigidFacesTakeNoThermalStress(t *testing.T) {
	m, _ := read(t, flap("*RIGID BODY, REF NODE=99, ELSET=FLAP")+static("*TEMPERATURE|7, 100|17, 100|27, 100"))
	largest := slices.Max(solve(t, m)[0].Mesh.Field("von_mises", mesh.OnNodes).Values)
	wantNear(t, "the stress, beside EαT", []float64{largest, 1200}, []float64{0, 1200}, 1e-9)
}

// CalculiX 2.20 leaves the rotation about a straight line of rigid nodes free.
func TestRigidLineIsNamedInCalculiX(t *testing.T) {
	for set, want := range map[string]bool{"TIP": true, "ALL": false} {
		_, warnings := read(t, strip+lines("*NODE|99, 3, 0.5|*RIGID BODY, REF NODE=99, NSET="+set)+static(""), "dialect=ccx")
		if strings.Contains(warnings, "CalculiX hinges") != want {
			t.Errorf("%s: got the warnings %q", set, warnings)
		}
	}
}
