package joint

import (
	"fmt"
	"slices"

	"github.com/lamina/lamina/fem/internal/constraint"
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
	j.errs.Addf(source.Origin, "the cylindrical axes of %s are undefined at %s, which is on their axis; use global axes there", source.Name, j.s.NodeName(int32(node)))
	return vec.Axis(0)
}

func (j *Joints) equations() {
	for _, e := range j.s.Equations {
		row := constraint.Row{Node: int32(e.Terms[0].Node), Rotation: e.Terms[0].Dof >= model.RX, Source: &constraint.Source{Name: "the equation", Origin: e.Origin}}
		for _, t := range e.Terms {
			term := constraint.Linear{Node: int32(t.Node), Rotation: t.Dof >= model.RX, Along: j.axis(t.Axes, t.Dof, t.Node, row.Source).Scale(t.Coefficient)}
			if row.Linear = append(row.Linear, term); term.Rotation && t.Coefficient != 0 {
				j.Spin(term.Node, term.Along)
			}
		}
		j.rows = append(j.rows, row)
	}
}

func (j *Joints) links() {
	centroid := int32(len(j.s.Mesh.Points))
	for i := range j.s.Links {
		link := &j.s.Links[i]
		source := &constraint.Source{Name: [...]string{"the rigid link", "the link", "the distributing coupling"}[link.Kind], Origin: link.Origin}
		if link.Name != "" {
			source.Name += fmt.Sprintf(" %q", link.Name)
		}
		if link.Kind == model.Distributing {
			j.distribute(link, centroid, source)
			j.join(link, centroid, []int{link.Reference}, source)
			centroid++
		} else {
			j.join(link, int32(link.Reference), link.Nodes, source)
		}
	}
}

// join makes nodes follow a master in the link's degrees of freedom.
func (j *Joints) join(link *model.Link, master int32, nodes []int, source *constraint.Source) {
	var translations, rotations []model.Dof
	for dof := model.UX; dof <= model.RZ; dof++ {
		switch {
		case link.Dofs != nil && !slices.Contains(link.Dofs, dof):
		case dof < model.RX:
			translations = append(translations, dof)
		default:
			rotations = append(rotations, dof)
		}
	}
	rigid := link.Kind != model.Equal
	if rigid || len(rotations) > 0 {
		j.spins[master] = true
	}
	if rigid && len(translations) >= 2 {
		j.carries[master] = append(append(j.carries[master], int(master)), nodes...)
	}
	for _, n := range nodes {
		node := int32(n)
		if node == master {
			continue
		}
		axesOf := func(dofs []model.Dof) (axes []vec.V) {
			for i, dof := range dofs {
				if axes = append(axes, vec.Axis(i)); len(dofs) < 3 {
					axes[i] = j.axis(link.Axes, dof, n, source)
				}
			}
			return axes
		}
		arm := j.s.X[node].Sub(j.s.X[master])
		between := constraint.Vector{Initial: arm, Terms: []constraint.Term{{Node: node, Weight: 1}, {Node: master, Weight: -1}}}
		for _, axis := range axesOf(translations) {
			row := constraint.Row{Node: node, Source: source}
			switch {
			case !rigid:
				row.Linear = []constraint.Linear{{Node: node, Along: axis}, {Node: master, Along: axis.Scale(-1)}}
			case len(translations) < 3:
				row.Products = [][2]constraint.Vector{{constraint.Turning(master, axis), between}}
			default:
				row.Products = [][2]constraint.Vector{{{Initial: axis}, between.Plus(-1, constraint.Turning(master, arm))}}
			}
			j.rows = append(j.rows, row)
		}
		if len(rotations) == 3 {
			j.parent[j.root(node)], j.spins[node] = j.root(master), true
		}
		j.turnWith(node, axesOf(rotations), len(rotations) < 3, func(v vec.V) constraint.Vector { return constraint.Turning(master, v) }, source)
	}
}

// turnWith keeps a node from turning about some axes, relative to a body that takes any vector v to carried(v).
// If bySide is set, a smooth node follows by its director alone, under the rules for supports.
func (j *Joints) turnWith(node int32, axes []vec.V, bySide bool, carried func(vec.V) constraint.Vector, source *constraint.Source) {
	add := func(products ...[2]constraint.Vector) {
		j.rows = append(j.rows, constraint.Row{Products: products, Node: node, Rotation: true, Source: source})
	}
	if !bySide || j.s.Kinds[node] != structure.Smooth {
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
	for k := range 3 {
		axis := vec.Axis(k)
		mean := constraint.Row{Linear: []constraint.Linear{{Node: centroid, Along: axis.Scale(-1)}}, Node: centroid, Source: source}
		turn := constraint.Row{Node: centroid, Rotation: true, Source: source}
		for i, n := range link.Nodes {
			node, r := int32(n), j.s.X[n].Sub(j.s.X[centroid])
			mean.Linear = append(mean.Linear, constraint.Linear{Node: node, Along: axis.Scale(shares[i])})
			position := constraint.Vector{Initial: r, Terms: []constraint.Term{{Node: node, Weight: 1}}}
			turn.Products = append(turn.Products, [2]constraint.Vector{constraint.Turning(centroid, axis.Cross(r).Scale(shares[i])), position})
			sides := j.s.SidesAt(node)
			for _, side := range sides {
				inertia := shares[i] * side.H * side.H / 12 / float64(len(sides))
				turn.Products = append(turn.Products, [2]constraint.Vector{constraint.Turning(centroid, axis.Cross(side.D).Scale(inertia)), constraint.Turning(node, side.D)})
			}
		}
		j.rows = append(j.rows, mean, turn)
	}
}
