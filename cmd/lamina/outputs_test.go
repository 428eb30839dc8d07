package main

import (
	"strings"
	"testing"
)

func TestWhatWouldOverflowIsRefused(t *testing.T) {
	for _, c := range [][4]string{
		{"3, 2, 0, 0", "3, 2e200, 0, 0", "info strip.inp", "node 3 is at"},
		{"3, 2, 0, 0", "3, 2e200, 0, 0", "convert strip.inp a.vtu --merge", "node 3 is at"},
		{"\n0.1\n", "\n1e300\n", "convert strip.inp a.vtu --scale 1e10", "not finite"},
	} {
		withStrip(t, c[0], c[1])
		if status, _, stderr := invoke(t, strings.Fields(c[2])...); status != exitInput || !strings.Contains(stderr, c[3]) {
			t.Errorf("%s: status %d, %s", c[2], status, stderr)
		}
	}
}
