package random

import (
	"slices"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// Equations and equal links are linear in the displacements, so they resist a large turn, and an equation may resist a slide.
var jointFeatures = []feature{
	{"hub", 0.12, unless("large-turn"), func(*draft) {}},
	{"root", 1, with("hub", "large-turn"), func(d *draft) {
		d.specimen.Root = []int{Mount(d.Model, d.specimen.Root, d.at(uv{-0.1, 0.4}).Add(d.vector(0.1)))}
	}},

	{"rigid-link", 0.2, spare(3), func(d *draft) {
		nodes := d.take(1 + d.IntN(3))
		d.Links = append(d.Links, model.Link{Name: "arm", Kind: model.Rigid, Reference: d.addReference(nodes), Nodes: nodes})
	}},
	{"partial-rigid-link", 0.1, spare(2), func(d *draft) {
		nodes := d.take(2)
		d.Links = append(d.Links, model.Link{Kind: model.Rigid, Reference: nodes[0], Nodes: nodes[1:], Dofs: d.someDofs(), Axes: d.anyAxes()})
	}},
	{"equal-link", 0.12, both(spare(3), unless("large-turn", "free-to-slide")), func(d *draft) {
		nodes := d.take(2 + d.IntN(2))
		dofs := pick(d, nil, d.someDofs(), d.someDofs())
		d.Links = append(d.Links, model.Link{Kind: model.Equal, Reference: nodes[0], Nodes: nodes[1:], Dofs: dofs, Axes: d.anyAxes()})
	}},
	{"distributing-link", 0.2, always, func(d *draft) {
		nodes := pick(d, d.nodesOn(d.grid[3][:]), d.nodesOf(d.someFaces()), d.nodesOf(d.faces))
		link := model.Link{Name: "spreader", Kind: model.Distributing, Reference: d.addReference(nodes), Nodes: nodes}
		if d.chance(0.5) {
			for range nodes {
				link.Weights = append(link.Weights, d.about(3))
			}
		}
		d.Links = append(d.Links, link)
	}},
	{"partial-distributing-link", 0.06, spare(1), func(d *draft) {
		reference := d.take(1)[0]
		nodes := slices.DeleteFunc(d.nodesOf(d.faces), func(n int) bool { return n == reference })
		dofs := pick(d, d.someDofs(), []model.Dof{model.UX, model.UY, model.UZ}, []model.Dof{model.UX, model.UY, model.UZ, model.RY})
		link := model.Link{Kind: model.Distributing, Reference: reference, Nodes: nodes, Dofs: dofs, Axes: d.anyAxes()}
		if d.has("large-turn") && FixedAxes(link) {
			link.Dofs = []model.Dof{model.UX, model.UY, model.UZ}
		}
		d.Links = append(d.Links, link)
	}},
	{"equation", 0.15, both(spare(3), unless("large-turn", "free-to-slide")), func(d *draft) {
		var e model.Equation
		for _, n := range d.take(2 + d.IntN(2)) {
			e.Terms = append(e.Terms, model.Term{Node: n, Dof: model.UX + model.Dof(d.IntN(6)), Axes: d.anyAxes(), Coefficient: d.signed(1)})
		}
		d.Equations = append(d.Equations, e)
	}},
	{"wide-equation", 0.06, unless("large-turn", "free-to-slide"), func(d *draft) {
		var e model.Equation
		axes := d.anyAxes()
		for _, n := range slices.Backward(d.nodesOf(d.faces)) {
			for dof := model.UX; dof <= model.UZ; dof++ {
				e.Terms = append(e.Terms, model.Term{Node: n, Dof: dof, Axes: axes, Coefficient: d.signed(1)})
			}
		}
		d.Equations = append(d.Equations, e)
	}},

	{"point-mass", 0.25, always, func(d *draft) {
		for _, n := range d.loadedNodes() {
			d.Masses = append(d.Masses, model.PointMass{Node: n, Mass: d.about(density * thickness / 5)})
		}
	}},
	{"inertia", 0.5, with("point-mass"), func(d *draft) {
		p := &d.Masses[0]
		for k := range 3 {
			p.Inertia[k] = d.about(p.Mass / 50)
			p.Inertia[3+k] = d.signed(p.Mass / 300)
		}
	}},
	{"probe", 0.3, always, func(d *draft) { d.Probes = []model.Probe{{Name: "gauge", Node: d.loadedNodes()[0]}} }},
}

// FixedAxes reports whether a link joins components in axes that do not turn with the model, so that it resists a rigid turn.
func FixedAxes(l model.Link) bool {
	translations := slices.DeleteFunc(slices.Clone(l.Dofs), func(dof model.Dof) bool { return dof > model.UZ })
	return l.Kind == model.Equal || l.Kind == model.Distributing && l.Dofs != nil && len(translations) < 3
}

// Mount joins some nodes rigidly to a new one at a point, and returns that.
func Mount(m *model.Model, nodes []int, at vec.V) (hub int) {
	hub = AddNode(m, at)
	m.Links = append(m.Links, model.Link{Kind: model.Rigid, Reference: hub, Nodes: nodes})
	return hub
}

// addReference adds a node near the first of some others. Loads and masses are put on it.
func (d *draft) addReference(nodes []int) int {
	reference := AddNode(d.Model, vec.Of(d.Mesh.Points[nodes[0]]).Add(d.vector(0.2)))
	d.references = append(d.references, reference)
	return reference
}

// loadedNodes returns a corner of the sheet, after the reference nodes.
func (d *draft) loadedNodes() []int {
	return append(slices.Clone(d.references), pick(d, d.specimen.Free...))
}

func (d *draft) untaken() []int {
	return slices.DeleteFunc(slices.Clone(d.specimen.Free), func(n int) bool { return slices.Contains(d.taken, n) })
}

// spare is the condition that so many nodes can be taken.
func spare(n int) func(*draft) bool { return func(d *draft) bool { return len(d.untaken()) >= n } }

// take returns corners of the sheet that nothing else has taken, or will.
func (d *draft) take(n int) []int {
	nodes := d.untaken()
	d.Shuffle(len(nodes), func(i, j int) { nodes[i], nodes[j] = nodes[j], nodes[i] })
	d.taken = append(d.taken, nodes[:n]...)
	return nodes[:n:n]
}

// someDofs returns from one to five of the six.
func (d *draft) someDofs() (dofs []model.Dof) {
	for _, k := range d.Perm(6)[:1+d.IntN(5)] {
		dofs = append(dofs, model.UX+model.Dof(k))
	}
	slices.Sort(dofs)
	return dofs
}

// someFaces returns all the faces, those of a section, or the outer part of the sheet.
func (d *draft) someFaces() []int {
	all := make([]int, len(d.Mesh.Cells))
	for c := range all {
		all[c] = c
	}
	return pick(d, all, pick(d, d.Sections...).Cells, d.faces[len(d.faces)/3:])
}
