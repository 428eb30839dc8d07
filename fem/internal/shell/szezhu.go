package shell

import (
	"math"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/basis"
)

// szeZhu lists the five models of Sze and Zhu, "Assumed strain and hybrid destabilized ten-node C⁰ triangular shell elements".
// The paper adds Cartesian components whose axes follow the first edge. These do not depend on the nodes' numbering
// (theory.md, "Sze and Zhu").
func szeZhu() []Family {
	const (
		noisy   = "gives a membrane force that can be mere noise where a thin, curved shell bends; check against the default"
		ripples = "ripples where a thin, doubly curved shell carries its load by membrane action, as under pressure, and " + noisy
	)
	plainShear := func() field { return components(shearing) }
	plain := func() field { return plainMembrane }
	model := func(name string, membrane, shear func() field, adjust func(*Work, dense.Matrix, dense.Matrix), description, caution string) Family {
		return Family{
			Name: name, Shapes: []mesh.Shape{mesh.Tri10}, Nonlinear: true, Description: "Sze and Zhu: " + description, Caution: caution,
			New: func(shape mesh.Shape, _ *material.Section) (*Formulation, error) {
				f, points := newFormulation(shape), basis.Triangle(6)
				f.assume(points, membrane(), shear()).adjust = adjust
				if caution == "" {
					f.FaceCaution = thinAndCurved("is so thin for its curvature that " + name + " " + noisy)
				}
				return f.finish(points, complete(2)), nil
			},
		}
	}
	return []Family{
		model("sze-1", plain, plainShear, nil, "the conventional element", "locks on coarse meshes of thin shells, and "+noisy),
		model("sze-2", plain, cubicShear, nil, "assumed shear strain", ""),
		model("sze-3", plain, cubicShear, destabilise, "assumed shear strain, destabilised", ripples),
		model("sze-4", cubicMembrane, cubicShear, nil, "assumed shear and membrane strains", ripples),
		model("sze-5", cubicMembrane, cubicShear, destabilise, "assumed shear and membrane strains, destabilised", ripples),
	}
}

// thinAndCurved is a FaceCaution for a triangle whose edge sags from its chord by more than a tenth of the thickness.
func thinAndCurved(caution string) func([]Node) string {
	const mostSag = 0.1
	return func(nodes []Node) string {
		for i, from := range nodes[:3] {
			to := nodes[(i+1)%3]
			if sag := math.Abs(to.N.Sub(from.N).Dot(to.X.Sub(from.X))) / 8; sag > mostSag*from.Depth {
				return caution
			}
		}
		return ""
	}
}

// cubicMembrane is eqs. 19 to 22. The strain along each edge's direction is quadratic. It is tied at the edge's three
// optimal points, at the two Gauss points of the line a third of the way in, and in the middle of the next such line.
func cubicMembrane() field {
	eta, gauss := math.Sqrt(5)/3, 1/math.Sqrt(3)
	return rosette(complete(2), func(e edge) []tie {
		inward := direction{-e.along[1], e.along[0] + e.along[1]} // from its start to the opposite corner
		ties := e.ties(-eta, 0, eta)
		for _, p := range [][2]float64{{(1 - gauss) / 3, 1. / 3}, {(1 + gauss) / 3, 1. / 3}, {1. / 6, 2. / 3}} {
			ties = append(ties, at(e.start.R+p[0]*e.along[0]+p[1]*inward[0], e.start.S+p[0]*e.along[1]+p[1]*inward[1], e.along))
		}
		return ties
	})
}

// destabiliseWork is the scratch of destabilise.
type destabiliseWork struct{ work dense.Matrix }

// destabilise is eq. 28 as a strain. It takes from the membrane strain the part that works on the stress g/J,
//
//	εᵢ − (gᵢ/Jᵢ) Σ wⱼgⱼεⱼ / Σ wⱼgⱼ²/Jⱼ,    with g = 2r² + 2s² + 2t² − 1.
func destabilise(w *Work, membrane, _ dense.Matrix) {
	const points = 6
	var moment, mode [points]float64
	for p := range points {
		site, at := &w.points[p], &w.assumed.points[p]
		t := 1 - site.R - site.S
		moment[p] = site.Weight * (2*(site.R*site.R+site.S*site.S+t*t) - 1)
		mode[p] = moment[p] / (at.area * at.h)
	}
	size := dense.Dot(moment[:], mode[:])
	work := scratchOf[destabiliseWork](w).work.Reshape(1, membrane.Cols).Data
	for first := 0; first < membrane.Rows; first += points {
		clear(work)
		for p := range points {
			dense.Axpy(work, moment[p]/size, membrane.Row(first+p))
		}
		for p := range points {
			dense.Axpy(membrane.Row(first+p), -mode[p], work)
		}
	}
}
