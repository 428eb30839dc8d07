// Package faces is the block of shell elements: it shows each face of a structure to the shell kernel.
package faces

import (
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/element"
	"github.com/lamina/lamina/fem/internal/loading"
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/shell"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/internal/vec"
)

type block struct{ s *structure.Structure }

// New returns the faces of a structure.
func New(s *structure.Structure) element.Block { return block{s} }

func (b block) Len() int { return len(b.s.Faces) }

func (b block) Nodes(i int) []int32 { return b.s.Faces[i].Nodes }

func (b block) Spins(int) bool { return false }

func (b block) Sizes(i, freedoms int) element.Sizes {
	f := &b.s.Faces[i]
	return element.Sizes{
		Inner:     f.InnerSize(),
		Stress:    f.StressSize(),
		History:   f.HistorySize(b.s.Sections[f.Section]),
		Condensed: f.CondensedSize(freedoms),
	}
}

func (b block) Loaded(i int, loads *loading.Loading) bool { return loads.OnFace(i) }

func (b block) HasMass() bool { return slices.ContainsFunc(b.s.Sections, (*material.Section).HasMass) }

// Check finds nothing, since no structure is made of unsound faces.
func (b block) Check(*diag.List) {}

func (b block) NewWork() element.Work { return &Work{s: b.s} }

// Work is the element.Stiff of faces. Observers of results may ask it for more than that tells.
type Work struct {
	s       *structure.Structure
	face    *structure.Face
	element shell.Element
	kernel  shell.Work
	axes    []vec.Frame
}

// Select makes face i the one in hand.
func (w *Work) Select(i int, in *element.Setting, own element.Memory) {
	w.face = &w.s.Faces[i]
	e := &w.element
	w.s.Element(e, w.face, in.Nodes)
	in.Loads.Apply(e, i)
	e.Deformed = in.Deformed
	e.Inner = own.Inner
	e.Stress = own.Stress
	e.History = own.History
	e.Condensed = own.Condensed
}

// Mass returns the consistent mass.
func (w *Work) Mass() dense.Matrix { return w.kernel.Mass(&w.element) }

// SumLoads adds a blend of the face's loads to a resultant.
func (w *Work) SumLoads(blend loading.Blend, sum *vec.Resultant) {
	w.kernel.SumLoads(&w.element, blend.Value, blend.Rate, sum)
}

// Tangent returns [K r r′].
func (w *Work) Tangent() (k dense.Matrix, symmetric bool) { return w.kernel.Tangent(&w.element) }

// Flaw says whether the face has turned inside out, lost its thickness or overstrained its material.
func (w *Work) Flaw() element.Flaw {
	flaw := w.kernel.Flaw()
	switch flaw {
	case shell.Inverted:
		return element.Flaw{Gravity: int(flaw), What: w.s.CellName(w.face.Cell) + " turns inside out"}
	case shell.NoThickness:
		return element.Flaw{Gravity: int(flaw), What: "the thickness of " + w.s.CellName(w.face.Cell) + " falls to zero"}
	case shell.Overstrained:
		return element.Flaw{Gravity: int(flaw), What: "the material of " + w.s.CellName(w.face.Cell) + " cannot take its strain"}
	}
	return element.Flaw{}
}

// Commit writes the history that the state leaves.
func (w *Work) Commit() { w.kernel.Commit(&w.element) }

// Perturb takes the face along a direction.
func (w *Work) Perturb(y []float64) { w.kernel.Perturb(&w.element, y) }

// Redirect is Perturb for a further direction.
func (w *Work) Redirect(y []float64) { w.kernel.Redirect(y) }

// Observe is Perturb for the state itself.
func (w *Work) Observe() { w.kernel.Observe(&w.element) }

// Force returns [K r r′] y.
func (w *Work) Force() []float64 { return w.kernel.Force() }

// Stress returns the stress along the direction.
func (w *Work) Stress() []float64 { return w.kernel.StressAlong() }

// Geometric returns the change of K along the direction. Only a load can make it unsymmetric.
func (w *Work) Geometric() (k dense.Matrix, symmetric bool) {
	return w.kernel.Geometric(), len(w.element.Loads) == 0
}

// Advance moves the face's memory along the direction.
func (w *Work) Advance() float64 { return w.kernel.Advance() }

// AppendNodal appends the face's own results at each of its sectors, in that sector's axes.
func (w *Work) AppendNodal(to []shell.Nodal) []shell.Nodal {
	w.axes = w.axes[:0]
	for _, sector := range w.face.Sectors {
		w.axes = append(w.axes, w.s.Sectors[sector].Axes)
	}
	at := len(to)
	to = slices.Grow(to, len(w.axes))[:at+len(w.axes)]
	w.kernel.Report(w.axes, to[at:])
	return to
}

// AppendExerted appends the force and moment that each node exerts on the face.
func (w *Work) AppendExerted(to []shell.Exerted) []shell.Exerted { return w.kernel.AppendExerted(to) }
