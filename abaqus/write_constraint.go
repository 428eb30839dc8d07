package abaqus

import (
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/model"
)

// needNodes refuses what acts on a node that the deck leaves out.
func (w *writer) needNodes(at diag.Position, nodes ...int) {
	if slices.ContainsFunc(nodes, func(n int) bool { return w.centres[n] }) {
		w.faults.Addf(at, "this acts on the centre of a 9-node face, which CalculiX lacks; mesh with 8-node faces")
	}
}

func (w *writer) writeConstraints() {
	for _, e := range w.Equations {
		w.writeEquation(e)
	}
	for _, l := range w.Links {
		w.writeLink(l)
	}
	for _, t := range w.Ties {
		nodes := w.nodeSurface(t.Nodes, nil)
		faces := w.definition("SURFACE", "", fields(w.set(element, t.Cells), "SPOS"))
		w.card("TIE", "NAME="+w.newName("TIE", t.Name), when(t.Tolerance != 0, "POSITION TOLERANCE="+fields(t.Tolerance)),
			when(!t.Adjust, "ADJUST=NO"), when(t.NoRotation, "NO ROTATION"), when(t.NoThickness, "NO THICKNESS"))
		w.line(nodes, faces)
		w.beyond("a tie between shells", calculix)
	}
}

// writeEquation writes each term in its node's own axes.
func (w *writer) writeEquation(e model.Equation) {
	var terms []model.Term
	for _, t := range e.Terms {
		w.needNodes(e.Origin, t.Node)
		if t.Dof > model.RZ {
			terms = append(terms, t)
			w.beyond("equations on the thickness unknowns, which only Lamina has", abaqus, calculix)
			continue
		}
		own, defined := w.axes.Terms(t)
		if !defined {
			w.faults.Addf(e.Origin, "the cylindrical axes are undefined at node %d, which is on their axis; use global axes there", w.id[node][t.Node])
		}
		terms = append(terms, own...)
	}
	w.card("EQUATION")
	w.line(len(terms))
	for _, t := range terms {
		w.line(w.id[node][t.Node], t.Dof, t.Coefficient)
	}
}

var allSix = []model.Dof{model.UX, model.UY, model.UZ, model.RX, model.RY, model.RZ}

// has reports whether some degrees of freedom include all the wanted ones.
func has(dofs, wanted []model.Dof) bool {
	return !slices.ContainsFunc(wanted, func(dof model.Dof) bool { return !slices.Contains(dofs, dof) })
}

func (w *writer) writeLink(l model.Link) {
	w.needNodes(l.Origin, l.Reference)
	if l.Dofs == nil {
		l.Dofs = allSix
	}
	switch l.Kind {
	case model.Equal:
		w.writeEqual(l)
	case model.Rigid, model.Distributing:
		w.writeCoupling(l)
	default:
		w.lacks(l.Origin, "a link of this kind")
	}
}

// writeCoupling writes a rigid or distributing link.
func (w *writer) writeCoupling(l model.Link) {
	keyword, orientation := "KINEMATIC", ""
	moves := has(l.Dofs, translations)
	switch {
	case l.Kind == model.Distributing:
		keyword = "DISTRIBUTING"
		w.needNodes(l.Origin, l.Nodes...)
		w.beyond("a distributing coupling on nodes", calculix)
		if !moves {
			w.faults.Addf(l.Origin, "a deck's distributing coupling joins all three translations; add those that are missing")
		}
	case moves && len(l.Dofs) == len(translations):
		w.card("RIGID BODY", "PIN NSET="+w.set(node, l.Nodes), "REF NODE="+fields(w.id[node][l.Reference]))
		w.beyond("a rigid link of translations only", calculix)
		return
	case w.ccx && len(l.Dofs) == len(allSix):
		l.Dofs = translations // which in CalculiX take a shell's rotations along
	default:
		w.beyond("a rigid link (--dialect ccx suits those that join all six degrees of freedom)", calculix)
	}
	if l.Axes != nil && l.Axes.Cylindrical {
		orientation = w.definition("ORIENTATION", "SYSTEM=CYLINDRICAL", fields(l.Axes.A, l.Axes.B))
	} else if e := l.Axes.At([3]float64{}); l.Axes != nil {
		orientation = w.definition("ORIENTATION", "", fields(e[0], e[1]))
	}
	w.card("COUPLING", "CONSTRAINT NAME="+w.newName("COUPLING", l.Name), "REF NODE="+fields(w.id[node][l.Reference]),
		"SURFACE="+w.nodeSurface(l.Nodes, l.Weights), when(orientation != "", "ORIENTATION="+orientation))
	w.card(keyword)
	for _, dof := range l.Dofs {
		w.line(dof, dof)
	}
}

// writeEqual equates each node's components with the reference node's. One on the axis of cylindrical axes takes the other's.
// CalculiX has neither PIN nor TIE, but only a TIE makes nodes turn as one through large rotations.
func (w *writer) writeEqual(l model.Link) {
	asOne := has(l.Dofs, allSix[3:]) && (l.Axes == nil || !l.Axes.Cylindrical || l.Axes.At(w.Mesh.Points[l.Reference]) == [3][3]float64{})
	if asOne && has(l.Dofs, translations) && w.labelled && !w.ccx {
		w.card("MPC")
		w.line("TIE", w.set(node, l.Nodes), w.id[node][l.Reference])
		w.beyond("*MPC of the type TIE", calculix)
		return
	}
	if asOne && w.anyStep((*model.Step).LargeDisplacement) {
		w.warnf("an equal link's rotations become equations, which differ slightly under large rotations (--dialect abaqus keeps a link of all six)")
	}
	for _, n := range l.Nodes {
		if n == l.Reference {
			continue
		}
		axes := l.Axes
		if e := axes.At(w.Mesh.Points[n]); axes.At(w.Mesh.Points[l.Reference]) == [3][3]float64{} {
			axes = &model.Axes{A: e[0], B: e[1]}
		}
		for _, dof := range l.Dofs {
			w.writeEquation(model.Equation{Origin: l.Origin, Terms: []model.Term{
				{Node: n, Dof: dof, Axes: l.Axes, Coefficient: 1}, {Node: l.Reference, Dof: dof, Axes: axes, Coefficient: -1},
			}})
		}
	}
}

// nodeSurface returns the name of a surface of nodes, which may have weights.
func (w *writer) nodeSurface(nodes []int, weights []float64) string {
	if weights == nil {
		return w.definition("SURFACE", "TYPE=NODE", w.set(node, nodes))
	}
	lines := make([]string, len(nodes))
	for i, n := range nodes {
		lines[i] = fields(w.id[node][n], weights[i])
	}
	return w.definition("SURFACE", "TYPE=NODE", lines...)
}
