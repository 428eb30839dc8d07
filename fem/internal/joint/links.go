package joint

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/constraint"
	"github.com/lamina/lamina/fem/internal/spectrum"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// axis returns the direction of a degree of freedom at a node.
func (j *Joints) axis(axes *model.Axes, dof model.Dof, node int, source *constraint.Source) vec.V {
	axis := vec.Of(axes.At(j.s.Mesh.Points[node])[(dof-model.UX)%3])
	if axis != (vec.V{}) {
		return axis
	}
	if (dof-model.UX)%3 == 2 {
		return vec.Of(axes.B).Sub(vec.Of(axes.A)).Unit()
	}
	j.errs.Addf(source.Origin, "the cylindrical axes of %s are undefined at %s, which is on their axis; use global axes there",
		source.Name, j.s.NodeName(int32(node)))
	return vec.Axis(0)
}

func (j *Joints) equations() {
	for _, e := range j.s.Equations {
		source := &constraint.Source{Name: "the equation", Origin: e.Origin}
		var terms []constraint.Linear
		for _, t := range e.Terms {
			along := j.axis(t.Axes, t.Dof, t.Node, source).Scale(t.Coefficient)
			terms = append(terms, constraint.Linear{Node: int32(t.Node), Rotation: t.Dof >= model.RX, Along: along})
		}
		j.equate(source, terms...)
	}
}

// equate makes some terms sum to zero.
func (j *Joints) equate(source *constraint.Source, terms ...constraint.Linear) {
	if slices.ContainsFunc(terms, func(l constraint.Linear) bool { return l.Rotation }) {
		j.turns = append(j.turns, len(j.rows))
	}
	j.rows = append(j.rows, constraint.Row{Linear: terms, Node: terms[0].Node, Rotation: terms[0].Rotation, Source: source})
}

// links states the model's links (theory.md, "Links").
func (j *Joints) links() {
	centroid := int32(len(j.s.Mesh.Points))
	for i := range j.s.Links {
		link := &j.s.Links[i]
		source := &constraint.Source{Name: [...]string{"the rigid link", "the link", "the distributing coupling"}[link.Kind], Origin: link.Origin}
		if link.Name != "" {
			source.Name += fmt.Sprintf(" %q", link.Name)
		}
		switch link.Kind {
		case model.Distributing:
			j.distribute(link, centroid, source)
			j.carry(link, centroid, []int{link.Reference}, source)
			centroid++
		case model.Equal:
			j.equal(link, source)
		case model.Rigid:
			j.carry(link, int32(link.Reference), link.Nodes, source)
		}
	}
}

// joined returns the degrees of freedom that a link joins.
func joined(link *model.Link) (translations, rotations []model.Dof) {
	for dof := model.UX; dof <= model.RZ; dof++ {
		switch {
		case link.Dofs != nil && !slices.Contains(link.Dofs, dof):
		case dof < model.RX:
			translations = append(translations, dof)
		default:
			rotations = append(rotations, dof)
		}
	}
	return translations, rotations
}

// equal gives nodes the components of the reference node's motion, each in its own axes.
// Where all three rotations are joined in the same axes, the nodes turn as one.
func (j *Joints) equal(link *model.Link, source *constraint.Source) {
	master := int32(link.Reference)
	dofs, rotations := joined(link)
	asOne := len(rotations) == 3 && (link.Axes == nil || !link.Axes.Cylindrical || j.onAxis(link.Axes, link.Reference))
	if !asOne {
		dofs = append(dofs, rotations...)
	}
	for _, n := range link.Nodes {
		node := int32(n)
		if node == master {
			continue
		}
		for _, dof := range dofs {
			own := j.axis(link.Axes, dof, n, source)
			masters := own // a reference node on the axis has no radial direction of its own
			if !j.onAxis(link.Axes, link.Reference) {
				masters = j.axis(link.Axes, dof, link.Reference, source)
			}
			rotation := dof >= model.RX
			j.equate(source,
				constraint.Linear{Node: node, Rotation: rotation, Along: own},
				constraint.Linear{Node: master, Rotation: rotation, Along: masters.Scale(-1)})
		}
		if asOne {
			j.turnAsOne(node, master, source)
		}
	}
}

// onAxis reports whether a node lies on the axis of cylindrical axes, where they are undefined.
func (j *Joints) onAxis(axes *model.Axes, node int) bool {
	return axes.At(j.s.Mesh.Points[node]) == [3][3]float64{}
}

// carry makes nodes move with a master as one body, in the link's degrees of freedom.
func (j *Joints) carry(link *model.Link, master int32, nodes []int, source *constraint.Source) {
	translations, rotations := joined(link)
	j.spins[master] = true
	if len(translations) >= 2 {
		j.carries[master] = append(append(j.carries[master], int(master)), nodes...)
	}
	var loose []int32 // the nodes at which a rotation is joined in vain
	for _, n := range nodes {
		node := int32(n)
		if node == master {
			continue
		}
		axesOf := func(dofs []model.Dof) (axes []vec.V) {
			if len(dofs) == 3 {
				return globalAxes()
			}
			for _, dof := range dofs {
				axes = append(axes, j.axis(link.Axes, dof, n, source))
			}
			return axes
		}
		arm := j.s.X[node].Sub(j.s.X[master])
		between := constraint.Vector{Initial: arm, Terms: []constraint.Term{{Node: node, Weight: 1}, {Node: master, Weight: -1}}}
		for _, axis := range axesOf(translations) {
			product := [2]constraint.Vector{constraint.Turning(master, axis), between}
			if len(translations) == 3 || link.Kind == model.Distributing { // the axes stay as they are
				product = [2]constraint.Vector{{Initial: axis}, between.Plus(-1, constraint.Turning(master, arm))}
			}
			j.rows = append(j.rows, constraint.Row{Products: [][2]constraint.Vector{product}, Node: node, Source: source})
		}
		if len(rotations) == 3 {
			j.turnAsOne(node, master, source)
			continue
		}
		axes := axesOf(rotations)
		before := len(j.rows)
		j.turnWith(node, axes, true, carriedBy(master), source)
		if len(axes) == 1 && len(j.rows) == before {
			normal, _ := j.s.Normal(node)
			spunAlong := nearNormal(axes[0], normal) && len(translations) >= 2 && len(nodes) > 1
			if !spunAlong {
				loose = append(loose, node)
			}
		}
	}
	if len(loose) > 0 {
		j.warn(diag.Errorf(source.Origin, "%s does not join the rotation of %s%s, where it is about the shell's normal; join all three rotations",
			source.Name, j.s.NodeName(loose[0]), structure.AndMore(len(loose)-1)))
	}
}

func globalAxes() []vec.V {
	axes := vec.Axes()
	return axes[:]
}

// carriedBy returns the function that takes a vector to the one that turns with a node.
func carriedBy(node int32) func(vec.V) constraint.Vector {
	return func(v vec.V) constraint.Vector { return constraint.Turning(node, v) }
}

// turnAsOne joins all three rotations of a node to a master's, and so puts it in the master's cluster.
func (j *Joints) turnAsOne(node, master int32, source *constraint.Source) {
	j.parent[j.root(node)] = j.root(master)
	j.spins[node], j.spins[master] = true, true
	j.turnWith(node, globalAxes(), false, carriedBy(master), source)
}

// turnWith keeps a node from turning about some axes, relative to a body that takes any vector v to carried(v).
// If byDirector is set, a smooth node follows by its director alone, under the rules for supports.
func (j *Joints) turnWith(node int32, axes []vec.V, byDirector bool, carried func(vec.V) constraint.Vector, source *constraint.Source) {
	add := func(products ...[2]constraint.Vector) {
		j.rows = append(j.rows, constraint.Row{Products: products, Node: node, Rotation: true, Source: source})
	}
	if !byDirector || j.s.Kinds[node] != structure.Smooth {
		for _, axis := range axes {
			a, b := axis.Triad()
			add([2]constraint.Vector{constraint.Turning(node, a), carried(b)}, [2]constraint.Vector{constraint.Turning(node, b.Scale(-1)), carried(a)})
		}
		return
	}
	d := j.s.Director[node]
	normal, leans := j.s.Normal(node)
	if !leans {
		normal = d
	}
	var across []vec.V // the directions in which the director may not move
	switch {
	case len(axes) == 1 && j.inSurface(node, axes[0]):
		across = []vec.V{axes[0].Cross(normal)}
	case len(axes) == 2 && !j.leavesSpin(node, axes[0].Cross(axes[1])):
		across = []vec.V{axes[0].Cross(axes[1])}
	case len(axes) >= 2:
		a, b := d.Triad()
		across = []vec.V{a, b}
	}
	for _, t := range across {
		add([2]constraint.Vector{constraint.Turning(node, d).Plus(-1, carried(d)), carried(t)})
	}
}

// distribute gives the centroid of a link's nodes the rigid motion that fits theirs best: Σ w (x − x_c) = 0 and
// Σ w (R r) × x = 0. Each node counts with its thickness, so that a straight edge can take a moment about itself.
func (j *Joints) distribute(link *model.Link, centroid int32, source *constraint.Source) {
	shares := structure.Shares(link)
	for _, axis := range j.principalAxes(link.Nodes, shares, j.s.X[centroid]) {
		mean := constraint.Row{Linear: []constraint.Linear{{Node: centroid, Along: axis.Scale(-1)}}, Node: centroid, Source: source}
		turn := constraint.Row{Node: centroid, Rotation: true, Source: source}
		for i, n := range link.Nodes {
			node := int32(n)
			r := j.s.X[n].Sub(j.s.X[centroid])
			mean.Linear = append(mean.Linear, constraint.Linear{Node: node, Along: axis.Scale(shares[i])})
			position := constraint.Vector{Initial: r, Terms: []constraint.Term{{Node: node, Weight: 1}}}
			turn.Products = append(turn.Products, [2]constraint.Vector{constraint.Turning(centroid, axis.Cross(r).Scale(shares[i])), position})
			sectors := j.s.SectorsAt(node)
			for _, sector := range sectors {
				inertia := shares[i] * sector.H * sector.H / 12 / float64(len(sectors))
				lever := constraint.Turning(centroid, axis.Cross(sector.D).Scale(inertia))
				turn.Products = append(turn.Products, [2]constraint.Vector{lever, constraint.Turning(node, sector.D)})
			}
		}
		j.rows = append(j.rows, mean, turn)
	}
}

// principalAxes returns those of some weighted nodes about their centroid. About a line of nodes only the thickness
// has inertia, which in other axes would be lost beside that of the line's length.
func (j *Joints) principalAxes(nodes []int, weights []float64, centroid vec.V) []vec.V {
	spread := mat.NewSymDense(3, nil)
	for i, node := range nodes {
		r := j.s.X[node].Sub(centroid).Array()
		spread.SymRankOne(spread, weights[i], mat.NewVecDense(3, r[:]))
	}
	axes := globalAxes() // which serve if no others are found
	_, principal := spectrum.Of(spread)
	for k, axis := range principal {
		axes[k] = vec.Of([3]float64(axis))
	}
	return axes
}
