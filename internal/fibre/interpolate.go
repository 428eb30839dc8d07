package fibre

import (
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/vec"
)

// Interpolate gives a director to each mid-side or inner node that lacks one, from the other nodes of its edge or face.
func Interpolate(m *mesh.Mesh, table []Director) {
	if table == nil {
		return
	}
	var own []vec.V
	for cell, first := range FirstRows(m) {
		shape := m.Cells[cell].Shape
		face := table[first : first+shape.Nodes()]
		missing := func(d Director) bool { return !d.Given() }
		if !slices.ContainsFunc(face, Director.Given) || !slices.ContainsFunc(face[shape.Corners():], missing) {
			continue
		}
		if own == nil {
			own = normals(m)
		}
		for _, edge := range shape.Edges() {
			for i, k := range edge[2:] {
				weights := make([]float64, len(face))
				weights[edge[1]] = float64(i+1) / float64(len(edge)-1)
				weights[edge[0]] = 1 - weights[edge[1]]
				blend(face, own[first:], k, weights)
			}
		}
		if weights := centreWeights[shape]; weights != nil {
			blend(face, own[first:], len(weights), weights)
		}
	}
}

// centreWeights give a quadratic's value at a face's centre from those on its edges.
var centreWeights = map[mesh.Shape][]float64{
	mesh.Quad9: {-.25, -.25, -.25, -.25, .5, .5, .5, .5},
	mesh.Tri10: {-1. / 6, -1. / 6, -1. / 6, .25, .25, .25, .25, .25, .25},
}

// blend gives node k of a face the weighted sum of the others' directors, unless it has its own. If only some of them
// have one, it blends their leans instead, so that it does not cut across the curve of the normals.
func blend(face []Director, normals []vec.V, k int, weights []float64) {
	var sum, lean vec.V
	some, all := false, true
	for i, w := range weights {
		if w == 0 {
			continue
		}
		if !face[i].Given() {
			all = false
			continue
		}
		d := face[i].Vector.Unit().Towards(normals[i])
		sum = sum.Plus(w, d)
		lean = lean.Plus(w, d.Sub(normals[i]))
		some = true
	}
	switch {
	case face[k].Given():
	case all:
		face[k].Vector = sum
	case some:
		face[k].Vector = normals[k].Add(lean)
	}
}
