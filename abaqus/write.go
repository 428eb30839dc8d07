package abaqus

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/deckio"
)

// writer is the state of one writing. The mesh goes straight to the head of the deck. The rest is
// gathered in the body, so that the sets, orientations and amplitudes that it needs can still precede it.
type writer struct {
	*model.Model
	*printer  // of the body
	head      *printer
	out       *formats.Output
	whole     bool // the deck holds an analysis, and so no cells but faces
	ccx       bool // CalculiX must run it, even at some loss
	labelled  bool // CalculiX need not or cannot run it, so distributed loads keep the labels that only Abaqus has
	imperfect bool // a step has imperfections
	offset    bool // a section has one
	rubber    bool // it has a *HYPERELASTIC material

	faults  diag.List
	said    map[string]bool
	foreign [2][]string // by program, what it cannot take

	id      [2][]int          // by kind and index
	lastID  int               // of the elements
	taken   map[string]bool   // names, each after its keyword
	defined map[string]string // the name of each set, orientation and amplitude, by its content
	centres map[int]bool      // the nodes that 9-node faces have lost
	section []*model.Section  // of each cell
	massAt  map[int][]int     // each node's elements of type MASS
	axes    *deckio.NodeAxes
	fibres
	past
}

// program is a reader of decks other than Lamina.
type program int

const (
	abaqus program = iota
	calculix
)

// Write writes a mesh, or a whole model as a deck that keeps to what both Abaqus and CalculiX know as far as
// it can. It warns of what is lost or approximated, and of what either program would not take.
func Write(out *formats.Output, m *model.Model) error {
	dialect, err := out.Choice(dialectSetting.Name, dialectSetting.Choices...)
	if err != nil {
		return err
	}
	var body bytes.Buffer
	own := *m
	w := &writer{
		Model: &own, printer: &printer{to: &body}, head: &printer{to: out}, out: out,
		whole: len(m.Sections)+len(m.Steps) > 0, ccx: dialect == "ccx",
		said: map[string]bool{}, taken: map[string]bool{}, defined: map[string]string{}, massAt: map[int][]int{},
	}
	w.imperfect = w.anyStep(isImperfect)
	w.labelled = out.Settings["dialect"] == "abaqus" || w.imperfect
	w.gatherFibres()
	w.writeMesh()
	w.writeDirectors()
	w.writeThickness()
	w.writeSections()
	w.writeMasses()
	w.writeTransforms()
	w.writeConstraints()
	w.writeSteps()
	if len(w.faults) > 0 {
		return w.faults
	}
	for p, name := range []string{abaqus: "Abaqus", calculix: "CalculiX"} {
		if w.foreign[p] != nil {
			w.warnf("%s will refuse this deck or read it otherwise, because of: %s", name, strings.Join(w.foreign[p], "; "))
		}
	}
	_, err = body.WriteTo(out)
	return cmp.Or(w.head.err, err)
}

// warnf gives a warning, once.
func (w *writer) warnf(format string, args ...any) {
	if message := fmt.Sprintf(format, args...); !w.said[message] {
		w.said[message] = true
		w.out.Warnf(diag.Position{File: w.out.Path}, "%s", message)
	}
}

// lacks refuses a part of the model for which the writer has no cards.
func (w *writer) lacks(at diag.Position, what string) {
	w.faults.Addf(at, "%s cannot be written to a deck; remove it, or write only the mesh", what)
}

// beyond notes something in the deck that Lamina reads as meant, and these programs do not.
func (w *writer) beyond(what string, programs ...program) {
	for _, p := range programs {
		if !slices.Contains(w.foreign[p], what) {
			w.foreign[p] = append(w.foreign[p], what)
		}
	}
}

func isFace(c mesh.Cell) bool { return c.Shape.Dimension() == 2 }
