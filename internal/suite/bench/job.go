package main

import (
	"bufio"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strings"

	"github.com/lamina/lamina/internal/suite/roof"
)

// job writes job.inp and returns the number of its probe node.
type job func(*bench) (probe int, err error)

func roofJob(d roof.Deck) job {
	return func(b *bench) (int, error) { return d.Probe(), b.create("job.inp", d.Write) }
}

//go:embed embedded/girder.geo
var girderGeometry []byte

// girderJob is a cantilevered box girder under its own weight, in unstructured six-node triangles of the given size.
func girderJob(size float64) job {
	return func(b *bench) (probe int, err error) {
		if err := os.WriteFile(b.path("girder.geo"), girderGeometry, 0o644); err != nil {
			return 0, err
		}
		gmsh := []string{"gmsh", "-2", "-order", "2", "-setnumber", "size", fmt.Sprint(size), "girder.geo", "-o", "girder.inp"}
		if _, err := b.run(program{args: gmsh}); err != nil {
			return 0, err
		}
		mesh, err := os.ReadFile(b.path("girder.inp"))
		if err != nil {
			return 0, err
		}
		err = b.create("job.inp", func(w io.Writer) (err error) {
			probe, err = girderDeck(w, string(mesh))
			return err
		})
		return probe, err
	}
}

// girderDeck completes the mesh that Gmsh wrote as a deck. The probe is a corner of the free end.
func girderDeck(w io.Writer, mesh string) (probe int, err error) {
	const samePlace = 1e-6 // far above the rounding of what Gmsh prints, and far below an element's size
	var clamped strings.Builder
	_, nodes, _ := strings.Cut(mesh, "*NODE")
	nodes, _, _ = strings.Cut(nodes, "*")
	for line := range strings.Lines(strings.TrimSpace(nodes)) {
		var node int
		var x, y, z float64
		if _, err := fmt.Sscanf(line, "%d, %g, %g, %g", &node, &x, &y, &z); err != nil {
			return 0, fmt.Errorf("reading Gmsh's node %q: %w", line, err)
		}
		if math.Abs(y) < samePlace {
			fmt.Fprintln(&clamped, node)
		} else if math.Hypot(x-1.1, y-12)+math.Abs(z-1.2) < samePlace {
			probe = node
		}
	}
	if probe == 0 {
		return 0, errors.New("the girder's mesh has no node at the probe")
	}
	out := bufio.NewWriter(w) // Flush reports any error
	_, _ = strings.NewReplacer("type=CPS6", "type=S6").WriteString(out, mesh)
	_, _ = fmt.Fprintf(out, girderAnalysis, &clamped, probe)
	return probe, out.Flush()
}

const girderAnalysis = `*NSET, NSET=CLAMPED
%s*NSET, NSET=PROBE
%d
*MATERIAL, NAME=STEEL
*ELASTIC
210e9, 0.3
*DENSITY
7850.
*SHELL SECTION, ELSET=girder, MATERIAL=STEEL
0.02
*BOUNDARY
CLAMPED, 1, 6
*STEP
*STATIC
*DLOAD
girder, GRAV, 9.81, 0., 0., -1.
*NODE PRINT, NSET=PROBE
U
*NODE FILE
U
*EL FILE
S
*END STEP
`
