package loading

import (
	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/vec"
)

// Nodal is a force or a moment at a node. Loads along edges come as their consistent shares.
type Nodal struct {
	Node             int32
	Moment, Follower bool
	Value            vec.V

	load int32
}

// onNodes lays a load on its nodes. masses is the point mass at each.
func (l *Loading) onNodes(index int32, masses map[int]float64, errs *diag.List) {
	load := &l.loads[index]
	for _, node := range load.Nodes {
		point := l.s.Mesh.Points[node]
		n := Nodal{int32(node), load.Kind == model.Moment, load.Follower, vec.Of(load.At(point)), index}
		if load.Kind == model.Gravity {
			if masses[node] == 0 {
				continue
			}
			n.Value = n.Value.Scale(masses[node])
			n.Follower = false
		}
		switch {
		case l.s.Kinds[node] == structure.Unused:
			errs.Addf(load.Origin, "the load is on %s, which belongs to no element or constraint, so it would be lost; "+
				"put it on a node of the shell (in Gmsh, embed the point in the surface)", l.s.NodeName(int32(node)))
		case load.Axes.At(point) == [3][3]float64{}:
			errs.Addf(load.Origin, "the load's cylindrical axes are undefined at %s, which is on their axis; use global axes there", l.s.NodeName(int32(node)))
		case n.Value != vec.V{}:
			l.Nodal = append(l.Nodal, n)
		}
	}
}

func (l *Loading) onEdge(index int32, f *structure.Face, edgeIndex int) {
	load, edge, from := &l.loads[index], f.Shape.Edges()[edgeIndex], len(l.Nodal)
	var x []vec.V
	share := Nodal{Moment: load.Kind != model.LineForce, Follower: load.Follower || load.Kind.AlwaysFollows(), load: index}
	for _, i := range edge {
		x = append(x, l.s.X[f.Nodes[i]])
		share.Node = f.Nodes[i]
		l.Nodal = append(l.Nodal, share)
	}
	for _, g := range basis.Gauss(len(edge)) {
		v := basis.At(mesh.Line2+mesh.Shape(len(edge)-2), g.R, 0)
		tangent, value := vec.Combine(v.R, x), vec.Of(load.At(vec.Combine(v.N, x).Array()))
		if load.Kind == model.EdgeMoment {
			value = tangent.Unit().Scale(value.X)
		}
		for i, n := range v.N {
			l.Nodal[from+i].Value = l.Nodal[from+i].Value.Plus(n*g.Weight*tangent.Norm(), value)
		}
	}
}

// Release adds a force and a moment that fade over the step: those of a support that has been taken away.
func (l *Loading) Release(node int32, force, moment vec.V) {
	index := int32(len(l.loads))
	l.loads = append(l.loads, model.Load{Amplitude: model.Amplitude{Curve: model.Fade}})
	l.factors = append(l.factors, factor{})
	l.Nodal = append(l.Nodal, Nodal{Node: node, Value: force, load: index}, Nodal{Node: node, Moment: true, Value: moment, load: index})
}

func (n *Nodal) current(s *motion.State) vec.V {
	if n.Follower {
		return s.R[n.Node].Apply(n.Value)
	}
	return n.Value
}

// addTo adds a value of the load to the degrees of freedom of its node.
func (n *Nodal) addTo(own []float64, s *motion.State, value vec.V) {
	if n.Moment {
		s.AddVectors(own, n.Node, vec.V{}, value)
	} else {
		s.AddVectors(own, n.Node, value, vec.V{})
	}
}

// AddWhole adds the nodal loads, without their amplitudes, to a vector over all degrees of freedom.
func (l *Loading) AddWhole(s *motion.State, all []float64) {
	for i := range l.Nodal {
		n := &l.Nodal[i]
		n.addTo(s.Of(all, n.Node), s, n.current(s))
	}
}

// piece makes p a nodal load's share of [K r r′] (theory.md, "Loads").
func (l *Loading) piece(n *Nodal, s *motion.State, blend Blend, p *motion.Piece) {
	f, value, size := l.factors[n.load], n.current(s), s.Size(n.Node)
	p.Reset(s.Layout, n.Node)
	var own [6]float64
	n.addTo(own[:], s, value)
	for k, force := range own[:size] {
		p.K.Set(k, size, -f.now*force)
		p.K.Set(k, size+1, -f.rate*force)
	}
	if blended := value.Scale(blend.of(f)); blended != (vec.V{}) {
		n.stiffen(s, blended, p)
	}
}

func (n *Nodal) stiffen(s *motion.State, value vec.V, p *motion.Piece) {
	size := p.K.Rows
	p.Skew = n.Moment || n.Follower
	if n.Moment {
		s.AddMomentStiffness(p.K.Slice(3, size, 3, size), n.Node, value)
	}
	axes, rotations := s.Axes(n.Node)
	for k := 0; n.Follower && k < rotations; k++ {
		var own [6]float64
		n.addTo(own[:], s, axes[k].Cross(value))
		for i, rate := range own[:size] {
			p.K.Row(i)[3+k] -= rate
		}
	}
}

// Sum adds a blend of each nodal load to the resultant that goes with its node.
func (l *Loading) Sum(s *motion.State, blend Blend, sumAt func(node int32) *vec.Resultant) {
	for i := range l.Nodal {
		n := &l.Nodal[i]
		sum := sumAt(n.Node)
		value := n.current(s).Scale(blend.of(l.factors[n.load]))
		if n.Moment {
			sum.Moment = sum.Moment.Add(value)
			sum.Size += value.Norm() / l.s.Length
		} else {
			sum.Add(value, l.s.X[n.Node].Add(s.U[n.Node]))
		}
	}
}
