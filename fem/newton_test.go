package fem

import (
	"runtime"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/suite/verify/build"
)

// An iteration may allocate its closures and goroutines, but nothing that grows with the model.
func TestIterationsReuseTheirMemory(t *testing.T) {
	s := build.PinchedHemisphere(build.Square(mesh.Quad4, 24), 0.04, 1).Nonlinear(1)
	s.Pressure(1e-3)
	a := newAnalysis(t.Context(), s.Model, Options{Threads: 1}, nil)
	st, err := a.prepare()
	if err != nil || a.openSolver() != nil {
		t.Fatal(err)
	}
	if err := st.start(); err != nil {
		t.Fatal(err)
	}
	p, err := st.newPath()
	if err != nil {
		t.Fatal(err)
	}
	var before, after runtime.MemStats
	var tried attempt
	for range 2 {
		runtime.ReadMemStats(&before)
		if tried, err = p.try(1, nil); err != nil {
			t.Fatal(err)
		}
		runtime.ReadMemStats(&after)
	}
	if bytes := int(after.TotalAlloc-before.TotalAlloc) / tried.iterations; bytes > 4000 {
		t.Errorf("an iteration on %d faces allocates %d bytes", len(st.s.Faces), bytes)
	}
}
