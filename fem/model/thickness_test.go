package model

import "testing"

func TestSectionThickness(t *testing.T) {
	plies := []Ply{{Thickness: 0.25}, {Thickness: 0.5}}
	for name, c := range map[string]struct {
		section Section
		nominal float64
		varies  bool
	}{
		"none":         {Section{}, 0, false},
		"given":        {Section{Thickness: 2}, 2, false},
		"plies":        {Section{Plies: plies}, 0.75, false},
		"scaled plies": {Section{Plies: plies, Thickness: 2}, 2, false},
		"nodal":        {Section{Plies: plies, NodalThickness: true}, 0.75, true},
		"formula":      {Section{ThicknessAt: func([3]float64) float64 { return 1 }}, 0, true},
	} {
		if h, varies := c.section.NominalThickness(), c.section.ThicknessVaries(); h != c.nominal || varies != c.varies {
			t.Errorf("%s: got %g and %v, want %g and %v", name, h, varies, c.nominal, c.varies)
		}
	}
}
