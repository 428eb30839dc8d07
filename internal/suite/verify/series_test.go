package verify

import (
	"math"
	"testing"
)

func TestSeriesGiveThePublishedValues(t *testing.T) {
	centre := complex(math.Cos(obtuseHalf), 0)
	rhombus := morley(10)
	for _, c := range []struct {
		name      string
		got       float64
		reference Reference
	}{
		{"the rhombus's deflection", rhombus.derivative(0, 0, centre), closedForm.within(0.000408, 1e-6)},
		{"its greater moment", rhombus.couples(centre)[0], closedForm.within(0.0191, 1e-4)},
		{"its lesser moment", rhombus.couples(centre)[1], closedForm.within(0.0108, 1e-4)},
		{"the cylinder's deflection", sumAt(flugge(1), 0, 0).w, closedForm.percent(-1.8248e-5, 0.1)},
	} {
		if !c.reference.admits(c.got) {
			t.Errorf("%s is %g, want %s", c.name, c.got, c.reference.citation())
		}
	}
}
