package ccx

import (
	"math"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/basis"
)

// tensorPrints has the heading and the field of each element variable.
var tensorPrints = map[string]struct{ heading, field string }{
	"S": {"stresses (elem, integ.pnt.,sxx,syy,szz,sxy,sxz,syz)", "stress"},
	"E": {"strains (elem, integ.pnt.,exx,eyy,ezz,exy,exz,eyz)", "strain"},
}

// rule is the integration points of the solid that CalculiX makes of a shell, layer by layer from the bottom.
type rule struct {
	heights []float64   // from −1 at the bottom to 1 at the top
	weights [][]float64 // of the face's nodes, at each point of a layer
}

// ruleFor returns the points of S3, S6, S4 or S8R, whichever has the written shape.
func ruleFor(s mesh.Shape) rule {
	g := 1 / math.Sqrt(3)
	r := rule{heights: []float64{-g, g}}
	points := [][2]float64{{-g, -g}, {g, -g}, {-g, g}, {g, g}}
	switch s {
	case mesh.Tri3:
		points = [][2]float64{{1. / 3, 1. / 3}}
	case mesh.Tri6:
		r.heights = []float64{-math.Sqrt(0.6), 0, math.Sqrt(0.6)}
		points = [][2]float64{{1. / 6, 1. / 6}, {2. / 3, 1. / 6}, {1. / 6, 2. / 3}}
	}
	for _, p := range points {
		r.weights = append(r.weights, basis.At(s, p[0], p[1]).N)
	}
	return r
}

// printCells prints a tensor at the integration points, interpolated from its nodal values on the two faces.
func (d *dat) printCells(out *text, f *model.Frame, p model.Print, variable string) {
	kind := tensorPrints[variable]
	values, ok := profileOf(f, kind.field)
	if !ok {
		return
	}
	out.heading(kind.heading, p, f)
	cellOf := make(map[int]*mesh.Cell, len(f.Cells))
	for i, c := range f.Cells {
		cellOf[c] = &f.Mesh.Cells[i]
	}
	at := values.in(!p.Global)
	rules := map[mesh.Shape]rule{}
	for _, index := range p.Cells {
		c := cellOf[index]
		if c == nil || d.layered[index] || c.Shape.Dimension() != 2 {
			continue
		}
		if rules[c.Shape].heights == nil {
			rules[c.Shape] = ruleFor(written(c.Shape))
		}
		r := rules[c.Shape]
		for k, height := range r.heights {
			for i, weights := range r.weights {
				var t tensor
				for n, w := range weights {
					t = t.plus(w, at(c.Nodes[n], height))
				}
				out.integer(10, c.ID)
				out.integer(4, k*len(r.weights)+i+1)
				out.reals(14, 6, t[xx], t[yy], t[zz], t[xy], t[xz], t[yz])
				if !p.Global {
					out.printf(" _shell_%010d   ", c.ID)
				}
				*out = append(*out, '\n')
			}
		}
	}
}
