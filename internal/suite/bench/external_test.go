//go:build external

package main

import (
	"math"
	"os"
	"testing"

	"github.com/lamina/lamina/internal/suite/roof"
)

func TestCalculiXRunsTheDecks(t *testing.T) {
	for name, c := range map[string]struct {
		job             job
		want, tolerance float64
	}{
		"roof": {roofJob(roof.Deck{Cells: 16, Element: "S8R", Step: "static"}), -0.3024, 0.01}, // MacNeal and Harder
		// Beam theory, with I = 0.0388, a weight of 12.2e3 per length and three diaphragms of 3.33e3, leaves out shear.
		"girder": {girderJob(0.6), -4.28e-3, 0.1},
	} {
		b := &bench{ctx: t.Context(), dir: t.TempDir()}
		probe, err := c.job(b)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := b.run(program{args: []string{"ccx", "job"}}); err != nil {
			t.Fatal(err)
		}
		dat, err := os.ReadFile(b.path("job.dat"))
		if err != nil {
			t.Fatal(err)
		}
		if got, err := lastDeflection(string(dat), probe); err != nil || !(math.Abs(got/c.want-1) <= c.tolerance) {
			t.Errorf("%s: deflection %g, want %g; %v", name, got, c.want, err)
		}
	}
}

func TestCHOLMODTimer(t *testing.T) {
	b := &bench{ctx: t.Context(), dir: t.TempDir()}
	const chain = "%%MatrixMarket matrix coordinate real symmetric\n3 3 5\n1 1 2\n2 1 -1\n2 2 2\n3 2 -1\n3 3 2\n"
	if err := os.WriteFile(b.path("job.mtx"), []byte(chain), 0o644); err != nil {
		t.Fatal(err)
	}
	cholmod, err := b.bestCHOLMOD()
	if err != nil {
		t.Fatal(err)
	}
	if s, err := b.run(cholmod); err != nil || s.Equations != 3 || s.FactorNonzeros != 5 {
		t.Errorf("%s, %v", s.output, err)
	}
}
