package main

import (
	"math"
	"strings"
	"testing"
)

func TestVerdicts(t *testing.T) {
	for i, c := range []struct {
		row  row
		want string
	}{
		{advantage("", seconds, 1, 12, atLeast(12)), "| met |"},
		{advantage("", seconds, 1, 11, atLeast(12)), "| **missed** |"},
		{advantage("", gigabytes, math.NaN(), 1, atLeast(2)), "| **missed** |"},
		{advantage("", seconds, 2, 1, floor{}), "|  |"},
		{share("", seconds, 1, 2, atMost(0.7)), "| met |"},
		{share("", seconds, 3, 4, atMost(0.7)), "| **missed** |"},
		{agreement("", plain, -0.301, -0.3, 0.03), "| met |"},
		{agreement("", plain, 0.3, -0.3, 0.03), "| **missed** |"},
	} {
		if got := c.row.markdown("work"); !strings.HasSuffix(got, c.want) {
			t.Errorf("%d: %s, want %s", i, got, c.want)
		}
	}
}

func TestStatistics(t *testing.T) {
	samples := []sample{{wall: 9}, {wall: 1}, {wall: 2}, {wall: 4}}
	if odd, even := median(samples[:3], wall), median(samples, wall); odd != 2 || even != 3 {
		t.Errorf("medians %g and %g", odd, even)
	}
	if p := exponent([]float64{1, 4, 100}, []float64{3, 24, 3000}); !(math.Abs(p-1.5) <= 1e-12) {
		t.Errorf("exponent %g", p)
	}
}

func TestAnswersOfCalculiX(t *testing.T) {
	const increment = "\n displacements (vx,vy,vz) for set PROBE and time  0.1E+01\n\n   66 -2.2E-02 -5.2E-17 "
	if got, err := lastDeflection(increment+"-1.0E-01\n"+increment+"-2.5E-01\n", 66); err != nil || got != -0.25 {
		t.Errorf("deflection %g, %v", got, err)
	}
	const modes = "  E I G E N V A L U E   O U T P U T\n\n  1  0.51E+01  0.22E+01  0.36E+00  0.0E+00\n"
	if got, err := firstFrequency(modes); err != nil || got != 0.36 {
		t.Errorf("frequency %g, %v", got, err)
	}
	if _, err := lastDeflection("", 66); err == nil {
		t.Error("an empty file gave an answer")
	}
}

func TestChoose(t *testing.T) {
	if chosen, err := choose(suite(1, false), "s4 static|nlgeom"); err != nil || len(chosen) != 2 {
		t.Errorf("chose %d, %v", len(chosen), err)
	}
	if _, err := choose(suite(1, false), "huge"); err == nil {
		t.Error("the huge model was not asked for")
	}
}
