// Package roof writes the Scordelis-Lo roof, at any mesh size, as an Abaqus deck that CalculiX also runs.
//
// The roof is 80° of a cylinder of radius 25 and length 50, resting on a diaphragm at each end and loaded by its own
// weight. In linear theory the middle of a free edge, node set PROBE, sinks by about 0.302 (MacNeal and Harder,
// "A proposed standard set of problems to test finite element accuracy", 1985).
package roof

import (
	"bufio"
	"fmt"
	"io"
	"math"
)

const (
	radius = 25.0
	length = 50.0
	arc    = 80 * math.Pi / 180
)

// Deck describes a model of the whole roof.
type Deck struct {
	Cells   int    // along each side; even, so that nodes lie on the middle lines
	Element string // S3, S4, S6 or S8R
	Step    string // static, nlgeom, frequency or buckle
}

// tile is how an element type fills one square cell of the lattice of nodes.
type tile struct {
	span     int        // lattice steps along a side
	hollow   bool       // there is no node at the centre
	elements [][][2]int // the nodes of each element, in steps from the cell's first corner
}

var tiles = map[string]tile{
	"S3": {span: 1, elements: [][][2]int{{{0, 0}, {1, 0}, {1, 1}}, {{0, 0}, {1, 1}, {0, 1}}}},
	"S4": {span: 1, elements: [][][2]int{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}}},
	"S6": {span: 2, elements: [][][2]int{
		{{0, 0}, {2, 0}, {2, 2}, {1, 0}, {2, 1}, {1, 1}},
		{{0, 0}, {2, 2}, {0, 2}, {1, 1}, {1, 2}, {0, 1}},
	}},
	"S8R": {span: 2, hollow: true, elements: [][][2]int{
		{{0, 0}, {2, 0}, {2, 2}, {0, 2}, {1, 0}, {2, 1}, {1, 2}, {0, 1}},
	}},
}

const ownWeight = "*DLOAD\nEALL, GRAV, 1., 0., 0., -1.\n"

var steps = map[string]string{
	"static":    "*STEP\n*STATIC\n" + ownWeight,
	"nlgeom":    "*STEP, NLGEOM\n*STATIC, DIRECT\n0.2, 1.\n" + ownWeight,
	"buckle":    "*STEP\n*BUCKLE\n5\n" + ownWeight,
	"frequency": "*STEP\n*FREQUENCY\n10\n",
}

// side is the number of lattice steps along a side of the roof.
func (d Deck) side() int { return d.Cells * tiles[d.Element].span }

// node numbers the lattice point i steps round the arc and j along the axis.
func (d Deck) node(i, j int) int { return 1 + i + j*(d.side()+1) }

// Probe returns the number of the node in the middle of a free edge.
func (d Deck) Probe() int { return d.node(d.side(), d.side()/2) }

// Write writes the deck.
func (d Deck) Write(w io.Writer) error {
	if steps[d.Step] == "" {
		return fmt.Errorf("unknown step %q; use static, nlgeom, frequency or buckle", d.Step)
	}
	if err := d.WriteMesh(w); err != nil {
		return err
	}
	m := d.side()
	_, err := fmt.Fprintf(w, analysis,
		d.node(0, 0), d.node(m, 0), d.node(0, m), d.node(m, m), d.Probe(), d.node(m/2, m/2), steps[d.Step])
	return err
}

// WriteMesh writes the nodes and elements alone.
func (d Deck) WriteMesh(w io.Writer) error {
	switch {
	case d.Cells < 2 || d.Cells%2 != 0:
		return fmt.Errorf("cannot mesh the roof with %d cells a side; give an even number, 2 or more", d.Cells)
	case tiles[d.Element].span == 0:
		return fmt.Errorf("unknown element type %q; use S3, S4, S6 or S8R", d.Element)
	}
	out := bufio.NewWriter(w)
	printf := func(format string, args ...any) { _, _ = fmt.Fprintf(out, format, args...) } // Flush reports the error
	d.nodes(printf)
	d.elements(printf)
	return out.Flush()
}

func (d Deck) nodes(printf func(string, ...any)) {
	printf("*NODE, NSET=NALL\n")
	m := d.side()
	hollow := tiles[d.Element].hollow
	for j := range m + 1 {
		for i := range m + 1 {
			if hollow && i%2 == 1 && j%2 == 1 {
				continue
			}
			sin, cos := math.Sincos(arc * (float64(i)/float64(m) - 0.5))
			printf("%d, %.12g, %.12g, %.12g\n", d.node(i, j), radius*sin, length*float64(j)/float64(m), radius*cos)
		}
	}
}

func (d Deck) elements(printf func(string, ...any)) {
	printf("*ELEMENT, TYPE=%s, ELSET=EALL\n", d.Element)
	t := tiles[d.Element]
	number := 0
	for cell := range d.Cells * d.Cells {
		i, j := cell%d.Cells*t.span, cell/d.Cells*t.span
		for _, element := range t.elements {
			number++
			printf("%d", number)
			for _, offset := range element {
				printf(", %d", d.node(i+offset[0], j+offset[1]))
			}
			printf("\n")
		}
	}
}

// analysis is all that follows the mesh. The node at the crown stops the roof sliding along its axis.
const analysis = `*NSET, NSET=ENDS, GENERATE
%d, %d, 1
%d, %d, 1
*NSET, NSET=PROBE
%d
*MATERIAL, NAME=M
*ELASTIC
4.32e8, 0.0
*DENSITY
360.
*SHELL SECTION, ELSET=EALL, MATERIAL=M
0.25
*BOUNDARY
ENDS, 1, 1
ENDS, 3, 3
%d, 2, 2
%s*NODE PRINT, NSET=PROBE
U
*NODE FILE
U
*EL FILE
S
*END STEP
`
