package structure

import (
	"math"
	"slices"

	"github.com/lamina/lamina/internal/fibre"
	"github.com/lamina/lamina/internal/vec"
)

// findNormals decides what the surface's normal is at each sector. Given directors are often exact normals, and then know
// the surface better than its faces do, most of all at a border. Otherwise they lean, and the faces' mean normal stands
// (theory.md, "Directors").
func (b *builder) findNormals() {
	for i := range b.Faces {
		f := &b.Faces[i]
		if b.upright(f) {
			continue
		}
		for _, at := range f.Sectors {
			sector := &b.Sectors[at]
			sector.Leans = sector.Leans || sector.D.Reject(sector.Axes.N).Norm() > fibre.LeastLean
		}
	}
}

// upright reports whether a face's directors could be the normals of the surface. A face of higher order has normals
// of its own to go by, and a flat one only its edges.
func (b *builder) upright(f *Face) bool {
	var lean, spread float64
	for _, edge := range f.Shape.Edges() {
		from, to := &b.Sectors[f.Sectors[edge[0]]], &b.Sectors[f.Sectors[edge[1]]]
		lean = max(lean, fibre.EdgeLean(from.D, to.D, b.X[to.Node].Sub(b.X[from.Node])))
		spread = max(spread, to.D.Sub(from.D).Norm())
		if len(edge) > 2 {
			lean = max(lean, from.D.Reject(from.Axes.N).Norm())
		}
	}
	return fibre.Upright(lean, spread, fibre.LeastLean)
}

// Normal returns the unit normal of the surface at a sector.
func (s *Sector) Normal() vec.V {
	if s.Leans {
		return s.Axes.N
	}
	return s.D
}

// Normal returns the mean normal of the faces at a Smooth node, and whether the director leans.
// Where a given director bridges a fold there is no one normal, and the director stands for it.
func (s *Structure) Normal(node int32) (n vec.V, leans bool) {
	if s.Kinds[node] != Smooth {
		return n, false
	}
	if s.Creased(node) {
		return s.Director[node], false
	}
	sectors := s.SectorsAt(node)
	return sectors[0].Axes.N, slices.ContainsFunc(sectors, func(sector Sector) bool { return sector.Leans })
}

// Creased reports whether the surface itself folds at a node of the shell, whatever the directors do.
func (s *Structure) Creased(node int32) bool {
	sectors := s.SectorsAt(node)
	return slices.ContainsFunc(sectors, func(sector Sector) bool {
		return math.Abs(sector.PerfectNormal.Dot(sectors[0].PerfectNormal)) < fibre.FoldCosine
	})
}
