package casefile

import (
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// readConstraints reads all that joins nodes to each other, and then the masses, which may sit on any joined node.
func (r *reader) readConstraints(root *table) {
	root.each("link", r.readLink)
	root.each("equation", r.readEquation)
	root.each("tie", r.readTie)
	root.each("mass", r.readMass)
}

func (r *reader) join(nodes ...int) {
	for _, n := range nodes {
		r.joined[n] = true
	}
}

func (r *reader) readLink(t *table) {
	t.need("kind")
	t.need("reference")
	l := model.Link{Name: t.text("name"), Nodes: r.nodes(t), Dofs: t.dofs("dofs", model.RZ), Axes: t.axes(), Origin: t.origin()}
	switch t.choice("kind", "rigid", "equal", "pin", "distributing") {
	case 1:
		l.Kind = model.Equal
	case 2:
		t.refuse(`does not apply to a pin, which joins the translations; use kind = "equal"`, "dofs")
		l.Kind = model.Equal
		l.Dofs = []model.Dof{model.UX, model.UY, model.UZ}
	case 3:
		l.Kind = model.Distributing
	}
	reference, ok := r.single(t, "reference", r.nodesOf(r.groups(t, "reference", anyDimension, "")))
	if ok && len(l.Nodes) > 0 {
		l.Reference = reference
		l.Nodes = slices.DeleteFunc(l.Nodes, func(n int) bool { return n == reference })
		if len(l.Nodes) == 0 {
			t.errorf("reference", "the link joins its reference node to itself; name other nodes")
		}
		r.join(reference)
	}
	if l.Kind == model.Distributing {
		l.Weights = r.weights(t, l.Nodes)
	} else {
		t.refuse(`applies to kind = "distributing" only; remove it`, "weight")
		r.join(l.Nodes...)
	}
	r.model.Links = append(r.model.Links, l)
}

// weights gives each node of a distributing link its share of the group's length or area, or an
// equal share if the link has only nodes, times the key "weight".
func (r *reader) weights(t *table, nodes []int) []float64 {
	shares := map[int]float64{}
	for _, c := range cellsOf(r.groups(t, "group", anyDimension, "")) {
		cell := r.mesh.Cells[c]
		size := 0.0
		switch cell.Shape.Dimension() {
		case 1:
			size = vec.Of(r.mesh.Points[cell.Nodes[1]]).Sub(vec.Of(r.mesh.Points[cell.Nodes[0]])).Norm()
		case 2:
			size = vec.Of(r.mesh.VectorArea(cell)).Norm()
		default:
			continue
		}
		for i, n := range cell.Nodes {
			shares[n] += size * nodalShare(cell.Shape, i)
		}
	}
	weight := scalar{value: 1}
	if t.has("weight") {
		weight = t.varying("weight")
	}
	weights := make([]float64, len(nodes))
	for i, n := range nodes {
		weights[i] = weight.at(r.mesh.Points[n])
		if (!vec.Finite(weights[i]) || weights[i] < 0) && !t.failed("weight") {
			t.errorf("weight", "weight is %g at %s; it must be finite and not negative", weights[i], r.describe(n))
		}
		if len(shares) > 0 {
			weights[i] *= shares[n]
		}
	}
	return weights
}

// nodalShare is the integral of a node's shape function over a straight cell of unit size. The corners
// of a quad8 would get a negative share, so it has the lumping of Hinton, Rock and Zienkiewicz.
func nodalShare(shape mesh.Shape, node int) float64 {
	shares, known := map[mesh.Shape][3]float64{ // of a corner, a node on an edge, and an inner node
		mesh.Line3: {1. / 6, 0, 2. / 3}, mesh.Line4: {1. / 8, 0, 3. / 8},
		mesh.Tri6: {0, 1. / 3}, mesh.Tri10: {1. / 30, 3. / 40, 9. / 20},
		mesh.Quad8: {3. / 76, 16. / 76}, mesh.Quad9: {1. / 36, 1. / 9, 4. / 9},
	}[shape]
	switch {
	case !known:
		return 1 / float64(shape.Nodes())
	case node < shape.Corners():
		return shares[0]
	case slices.ContainsFunc(shape.Edges(), func(edge []int) bool { return slices.Contains(edge, node) }):
		return shares[1]
	}
	return shares[2]
}

// readEquation reads a sum of terms that is zero. If the first term has several nodes, there is an equation for each.
func (r *reader) readEquation(t *table) {
	var terms []model.Term
	var first []int
	t.need("terms")
	t.each("terms", func(t *table) {
		t.need("dof")
		t.need("coefficient")
		term := model.Term{
			Dof: model.Dof(t.choice("dof", dofNames(model.RZ)...) + 1), Axes: t.axes(),
			Coefficient: t.bounded("coefficient", func(v float64) bool { return v != 0 }, "remove the term"),
		}
		nodes := r.nodes(t)
		r.join(nodes...)
		if terms == nil {
			first = nodes
		} else {
			term.Node, _ = r.single(t, "group", nodes)
		}
		terms = append(terms, term)
	})
	for _, n := range first {
		terms[0].Node = n
		if len(first) == 1 || !slices.ContainsFunc(terms[1:], func(term model.Term) bool { return term.Node == n }) {
			r.model.Equations = append(r.model.Equations, model.Equation{Terms: slices.Clone(terms), Origin: t.origin()})
		}
	}
}

func (r *reader) readTie(t *table) {
	t.need("to")
	tie := model.Tie{
		Name: t.text("name"), Nodes: r.nodes(t), Cells: r.facesOf(t, "to", "a tie"),
		Tolerance: t.positive("tolerance"), Adjust: t.flag("adjust", false), NoRotation: !t.flag("rotations", true),
		NoThickness: !t.flag("thickness", true), Origin: t.origin(),
	}
	r.join(tie.Nodes...)
	r.model.Ties = append(r.model.Ties, tie)
}
