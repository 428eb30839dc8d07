package main

import (
	_ "embed"
	"fmt"
	"math"
	"os"
	"strings"

	"golang.org/x/sys/cpu"

	"github.com/lamina/lamina/internal/suite/roof"
)

//go:embed embedded/cholmod.c
var cholmodSource []byte

// versusCHOLMOD orders, factors and solves our stiffness matrix with both solvers. Only those phases are timed.
type versusCHOLMOD struct{ deck roof.Deck }

func factorTime(s sample) float64 { return s.Seconds.Factor }

func solverTime(s sample) float64 { return s.Seconds.Order + s.Seconds.Factor + s.Seconds.Solve }

func (c versusCHOLMOD) measure(b *bench) ([]row, error) {
	if err := b.create("job.inp", c.deck.Write); err != nil {
		return nil, err
	}
	if _, err := b.run(b.solve("--matrix", "job.mtx")); err != nil {
		return nil, err
	}
	cholmod, err := b.bestCHOLMOD()
	if err != nil {
		return nil, err
	}
	samples, err := b.race(b.solve(), cholmod)
	if err != nil {
		return nil, err
	}
	ours, peer := samples[0], samples[1]
	against := fmt.Sprintf("order, factor and solve against CHOLMOD (%s)", strings.Join(cholmod.env, " "))
	return []row{
		agreement("equations", whole, ours[0].Equations, peer[0].Equations, 0),
		share(against, seconds, median(ours, solverTime), median(peer, solverTime), atMost(0.7)),
		share("factor", seconds, median(ours, factorTime), median(peer, factorTime), atMost(1)),
		share("entries of the factor", millions, ours[0].FactorNonzeros, peer[0].FactorNonzeros, atMost(1.2)),
	}, nil
}

// bestCHOLMOD compiles the timer and returns it with the settings under which it factors job.mtx fastest.
func (b *bench) bestCHOLMOD() (best program, err error) {
	if err := os.WriteFile(b.path("cholmod.c"), cholmodSource, 0o644); err != nil {
		return best, err
	}
	if _, err := b.run(program{args: strings.Fields("cc -O2 -I/usr/include/suitesparse cholmod.c -o cholmod -lcholmod")}); err != nil {
		return best, err
	}
	least := math.Inf(1)
	for _, env := range cholmodSettings() {
		p := program{args: []string{b.path("cholmod"), "job.mtx"}, env: env, summary: "-"}
		s, err := b.run(p)
		if err != nil {
			return best, err
		}
		if factorTime(s) < least {
			best, least = p, factorTime(s)
		}
	}
	return best, nil
}

// cholmodSettings lists the environments worth trying. OpenBLAS may not know a new processor and choose a slow kernel,
// and CHOLMOD's own OpenMP threads may get in the way of OpenBLAS's.
func cholmodSettings() (settings [][]string) {
	var kernels [][]string
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		kernels = append(kernels, []string{"OPENBLAS_CORETYPE=Haswell"})
	}
	if cpu.X86.HasAVX512VL && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512BW {
		kernels = append(kernels, []string{"OPENBLAS_CORETYPE=SkylakeX"})
	}
	for _, kernel := range append(kernels, nil) {
		for _, limit := range []int{1, threads} {
			settings = append(settings, append([]string{fmt.Sprint("OMP_THREAD_LIMIT=", limit)}, kernel...))
		}
	}
	return settings
}
