package structure

import (
	"slices"

	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/internal/vec"
)

// An imperfection moves the nodes, but does not make another structure of the shell. What is decided by a threshold is
// therefore decided on the perfect shell: where it folds, and which way the sections' directions project.

// Perfect returns where one of the model's nodes is on the shell without imperfections.
func (s *Structure) Perfect(node int32) vec.V {
	if s.PerfectPoints != nil {
		return vec.Of(s.PerfectPoints[node])
	}
	return vec.Of(s.Mesh.Points[node])
}

// perfectNormals returns the faces' normals on the perfect shell, given those on the shell as it is.
func (b *builder) perfectNormals(normals [][]vec.V) [][]vec.V {
	perfect := slices.Clone(normals)
	var x []vec.V
	for i := range b.Faces {
		f, moved := &b.Faces[i], false
		x = x[:0]
		for _, node := range f.Nodes {
			x = append(x, b.Perfect(node))
			moved = moved || b.Perfect(node) != b.X[node]
		}
		if !moved {
			continue
		}
		if own := make([]vec.V, len(x)); f.Normals(x, own) == nil {
			perfect[i] = own
		}
	}
	return perfect
}

// sectionAxes returns the axes of a sector's section: those on the perfect shell, carried to the sector's normal.
func (s *Structure) sectionAxes(sector *Sector) vec.Frame {
	axes := s.Sections[sector.Section].Axes(s.Perfect(sector.Node), sector.PerfectNormal)
	if sector.Axes.N == sector.PerfectNormal {
		return axes
	}
	return axes.Carry(sector.Axes.N)
}

// Stack returns the stiffness at a sector, in its axes. It may be built in scratch.
func (s *Structure) Stack(sector *Sector, scratch *material.Stack) *material.Stack {
	return s.Sections[sector.Section].Stack(s.Perfect(sector.Node), sector.Axes.Carry(sector.PerfectNormal), scratch)
}
