package shell

import (
	"cmp"
	"errors"

	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/vec"
)

// filter says how an element of Vu-Quoc and Mora holds the hourglass modes of reduced integration. The first four are their kf.
type filter int

const (
	unfiltered   filter = iota
	linear              // b does no work on linear fields
	quadratic           // nor on quadratic ones, if the element is flat and has nine nodes
	inconsistent        // b is the hourglass mode itself
	full                // full integration, which has no such modes
	unitFree            // not the paper's
)

// vuQuocMora lists the elements of Vu-Quoc and Mora, "A class of simple and efficient degenerated shell elements"
// (theory.md, "Vu-Quoc and Mora").
func vuQuocMora() []Family {
	const printed = "depends on the unit of length, locks thin shells and hardly holds hourglassing in the plane; " +
		"use vu-quoc, except to reproduce the paper"
	family := func(name string, how filter, description, caution string) Family {
		f := Family{
			Name: name, Shapes: []mesh.Shape{mesh.Quad4, mesh.Quad8, mesh.Quad9}, Description: "Vu-Quoc and Mora: " + description, Caution: caution,
			New: how.formulation,
		}
		if how.printed() {
			f.constants = []string{filterDisplacement, filterRotation}
		}
		return f
	}
	return []Family{
		family("vu-quoc", unitFree, "reduced integration, with a unit-free hourglass filter", ""),
		family("vu-quoc-kf0", unfiltered, "reduced integration, no filter",
			"has hourglass modes without stiffness, which can swamp the result; use vu-quoc, except to reproduce the paper"),
		family("vu-quoc-kf1", linear, "the printed filter, exact for linear fields", printed),
		family("vu-quoc-kf2", quadratic, "the printed filter, exact for quadratic fields if flat", printed),
		family("vu-quoc-kf3", inconsistent, "the printed filter, inconsistent", printed),
		family("vu-quoc-full", full, "full integration",
			"locks, so a thin shell comes out far too stiff; use vu-quoc, except to reproduce the paper"),
	}
}

func (how filter) printed() bool { return how >= linear && how <= inconsistent }

// formulation has three levels and no shear correction, as in the paper.
func (how filter) formulation(shape mesh.Shape, section *material.Section) (*Formulation, error) {
	t, err := newContinuum(section, 3, 1)
	if err != nil {
		return nil, err
	}
	t.evenShear = how == unitFree
	order := basis.Order(shape)
	recovery := bilinear()
	rows := 0
	if order == 1 {
		recovery = complete(0)
	}
	switch {
	case how == full:
		order++
	case how.printed():
		const papers = 1e-6
		dis := cmp.Or(section.Element.FilterDisplacement, papers)
		rot := cmp.Or(section.Element.FilterRotation, papers)
		if !vec.Finite(dis, rot) || dis < 0 || rot < 0 {
			return nil, errors.New("needs positive filter constants; the paper's are both 1e-6")
		}
		rows = 5
		t.stabilise = func(w *continuumWork, first int) { t.printedFilter(w, first, how, dis, rot) }
	case how == unitFree && shape != mesh.Quad8: // no mode of eight nodes spreads through a mesh
		rows, t.stabilise = 6, t.unitFreeFilter
	}
	f := t.formulate(newFormulation(shape), basis.Square(order), recovery, rows)
	switch {
	case how.printed() && shape == mesh.Quad9: // the sliver of Table 6.1a folds over itself, beyond the points that integrate it
		f.checked = f.points
	case how == unitFree && shape == mesh.Quad8:
		f.Caution = "locks in thin plates and shells when it has eight nodes; mesh with nine, or use the default element"
	case how == unitFree && shape == mesh.Quad4:
		f.FaceCaution = needsParallelograms("vu-quoc")
	}
	return f, nil
}

// printedFilter is eq. 5.29: springs on Σ bᵢuᵢ, and on Σ bᵢχᵢ in the components of each node's triad.
// Their stiffness is a fraction of the largest diagonal term, be it of a translation or of a rotation.
func (t *continuum) printedFilter(w *continuumWork, first int, how filter, dis, rot float64) {
	b := w.hourglass(how)
	largest := 0.0
	for i := range w.Nodes {
		c, node := &w.columns[i], &w.Nodes[i]
		for k, axis := range globalAxes {
			t.pullMiddle(w, w.b.Row(first+k), i, axis.Scale(b[i]), vec.V{})
			largest = max(largest, w.diagonal(first, c.u+k, []float64{1}))
		}
		for k, axis := range w.triad(node.D) {
			var buffer [3]float64
			shares := buffer[:node.Rotations]
			for j := range shares {
				shares[j] = axis.Dot(node.Axes[j])
				w.b.Set(first+3+k, c.rotation+j, b[i]*shares[j])
			}
			largest = max(largest, w.diagonal(first, c.rotation, shares))
		}
	}
	for k, fraction := range [...]float64{dis, dis, dis, rot, rot} {
		w.spring(first+k, fraction*largest)
	}
}

// triad is Proposition 2.1: global X and Y, turned by the rotation that takes Z to the director.
// That has no limit at −Z, so an element that faces down starts from there instead.
func (w *continuumWork) triad(director vec.V) [2]vec.V {
	const upright = 1e-6 // so that round-off does not decide for a vertical face
	pole := vec.V{Z: 1}
	if w.centre.N.Z < -upright {
		pole.Z = -1
	}
	return [2]vec.V{globalAxes[0].Carry(pole, director), globalAxes[1].Carry(pole, director)}
}

// diagonal returns the stiffness that so many rows give to a combination of the unknowns from a column on.
func (w *continuumWork) diagonal(rows, column int, shares []float64) (k float64) {
	for i := range rows {
		strain, stress := 0.0, 0.0
		for j, share := range shares {
			strain, stress = strain+share*w.b.At(i, column+j), stress+share*w.db.At(i, column+j)
		}
		k += strain * stress
	}
	return k
}

// unitFreeFilter has springs on p = Σ bᵢuᵢ and q = Σ bᵢ χᵢ × Dᵢ, less what the element's rigid rotation gives them. They scale
// with the bending stiffness D, so that a thin shell does not lock, and in the plane with the membrane stiffness too:
//
//	2W = c (D/A) |p|² + 0.001 Eh |p − (p·n) n|² + 0.1 D |q|².
//
// c is 100 for nine nodes, and 0.1 for four, whose hourglass mode is also plain twist.
func (t *continuum) unitFreeFilter(w *continuumWork, first int) {
	b := w.hourglass(unitFree)
	centre := w.lamina(&w.Formulation.centre, 0)
	c := 100.0
	if w.Shape == mesh.Quad4 {
		c = 0.1
	}
	area := 0.0
	for p := range w.points {
		l := w.lamina(&w.points[p], 0)
		area += l.area()
	}
	h := centre.depth()
	bending := t.modulus(e11) * h * h * h / 12
	for k, axis := range [...]vec.V{centre.axes.E1, centre.axes.E2, centre.axes.N} {
		p, q := w.b.Row(first+k), w.b.Row(first+3+k)
		for i := range w.Nodes {
			t.pullMiddle(w, p, i, axis.Scale(b[i]), vec.V{})
			w.pull(q, w.positions+i, axis.Scale(b[i]))
		}
		t.ignoreSpin(w, p)
		t.ignoreSpin(w, q)
		w.spring(first+k, c*bending/area+[...]float64{0.001, 0.001, 0}[k]*t.young*h)
		w.spring(first+3+k, 0.1*bending)
	}
}
