package tie

import (
	"math"

	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/internal/vec"
)

// Adjust moves the nodes of the ties that ask for it, in x, until they touch their faces. It reports whether any moved.
func Adjust(s *structure.Structure, x []vec.V) (moved bool) {
	known := surfaces{}
	for i := range s.Ties {
		if !s.Ties[i].Adjust {
			continue
		}
		p := pair(s, &s.Ties[i], known)
		for node, f := range p.feet {
			f.gap = p.unfaceted(node, f)
			if excess := f.gap.Norm() - p.touching(node, f); excess > 0 {
				x[node] = x[node].Plus(-excess, f.gap.Unit())
				moved = true
			}
		}
	}
	return moved
}

// unfaceted returns a node's gap less its part along a normal, if the sag of a flat main face explains that.
// A node on the true surface must stay there: on the facet it would be a dent in its own shell.
//
// A chord of length h sags by κh²/8. Twice that is allowed, since the normals at a mesh's border show only half of κ.
func (p *pairing) unfaceted(node int32, f foot) vec.V {
	gap := f.gap
	if !linear(f.face) {
		return gap
	}
	discount := func(normal vec.V, curved *structure.Face) {
		if math.Abs(gap.Dot(normal)) <= bulging(p.s, curved, f.face)/4 {
			gap = gap.Reject(normal)
		}
	}
	main := f.normal(p.s)
	discount(main, f.face)
	for _, c := range p.s.CornersAt(node) {
		face := &p.s.Faces[c.Face]
		if own := p.s.Sectors[face.Sectors[c.Index]].Normal(); !parallel(own, main) {
			discount(own, face) // the main face's edge is a chord of the node's shell
		}
	}
	return gap
}

// bulging returns the greatest κh², for the curvature κ of one face along an edge and the extent h of another along it.
func bulging(s *structure.Structure, curved, flat *structure.Face) (most float64) {
	for _, edge := range curved.Shape.Edges() {
		a, b := &s.Sectors[curved.Sectors[edge[0]]], &s.Sectors[curved.Sectors[edge[1]]]
		chord := s.X[b.Node].Sub(s.X[a.Node])
		curvature := math.Abs(b.Normal().Sub(a.Normal()).Dot(chord)) / chord.Dot(chord)
		h := extent(s, flat, chord.Unit())
		most = max(most, curvature*h*h)
	}
	return most
}
