package recovery

import (
	"slices"

	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/vec"
)

// place is where a sector is in the state at hand, with its axes.
type place struct {
	x    vec.V
	axes vec.Frame
}

// sampledFace is the averaged bending at a face's integration points, where it is better than at its nodes.
type sampledFace struct {
	axes    vec.Frame // those of the surface at its centre
	samples []sample
}

// bending is the couples about the nodes' surface, and the cofactor of the change of curvature, whose divergence
// compatibility makes zero.
type bending [2]material.Plane

func (b bending) plus(s float64, c bending) bending {
	return bending{b[0].Plus(s, c[0]), b[1].Plus(s, c[1])}
}

func (b bending) turn(a material.Map) bending { return bending{a.Stress(b[0]), a.Stress(b[1])} }

type sample struct {
	x       vec.V
	bending bending
	weight  float64 // its share of the face
}

// parent is what the fit needs of a shape.
type parent struct {
	weights  []float64   // of its samples
	shapes   [][]float64 // the shape functions at each
	nearness [][]float64 // the first-order shape function of each corner, at each node
}

func newParent(shape mesh.Shape) *parent {
	first, rule := mesh.Quad4, basis.Square(2)
	if shape.Corners() == 3 {
		first, rule = mesh.Tri3, basis.Triangle(3)
	}
	if shape == mesh.Tri10 {
		rule = basis.Triangle(6)
	}
	p := &parent{nearness: make([][]float64, shape.Corners())}
	for _, g := range rule {
		p.weights = append(p.weights, g.Weight/basis.Centre(shape).Weight)
		p.shapes = append(p.shapes, basis.At(shape, g.R, g.S).N)
	}
	for _, node := range basis.Nodes(shape) {
		for corner, n := range basis.At(first, node.R, node.S).N {
			p.nearness[corner] = append(p.nearness[corner], n)
		}
	}
	return p
}

// sampleFaces finds where the sectors are, and samples the couples on every face.
func (r *Recovery) sampleFaces(solution *Solution) {
	s := r.slopes
	for i := range s.places {
		s.places[i] = place{r.middle(int32(i), solution), r.axes(int32(i))}
	}
	var x []vec.V
	var nodal []bending
	for i := range s.faces {
		f, face := &r.s.Faces[i], &s.faces[i]
		var normal vec.V
		for _, sector := range f.Sectors {
			normal = normal.Add(s.places[sector].axes.N)
		}
		face.axes = s.places[f.Sectors[0]].axes.Carry(normal.Unit())

		x, nodal = x[:0], nodal[:0]
		for _, sector := range f.Sectors {
			sum := &r.sums[sector]
			k := sum.Curvature
			own := bending{sum.M.Plus(r.arm(sector, solution), sum.N), {XX: k.YY, YY: k.XX, XY: -k.XY / 2}}
			x = append(x, s.places[sector].x)
			nodal = append(nodal, own.turn(turning(s.places[sector].axes, face.axes)))
		}
		p := s.parents[f.Shape]
		face.samples = slices.Grow(face.samples[:0], len(p.shapes))
		for g, shapes := range p.shapes {
			at := sample{x: vec.Combine(shapes, x), weight: p.weights[g]}
			for k, n := range shapes {
				at.bending = at.bending.plus(n, nodal[k])
			}
			face.samples = append(face.samples, at)
		}
	}
}

// arm returns the height of a sector's mid-surface over the surface that the loads act on. That is the nodes',
// but for the inertia of a mode.
func (r *Recovery) arm(at int32, solution *Solution) float64 {
	if solution.Inertial {
		return 0
	}
	sector := &r.s.Sectors[at]
	return r.s.Sections[sector.Section].Middle(sector.Depth)
}

// turning returns the change from the axes at one place to those at another, carried back over the surface.
func turning(from, to vec.Frame) material.Map {
	e1 := to.E1.Carry(to.N, from.N)
	return material.Turn(e1.Dot(from.E1), e1.Dot(from.E2))
}
