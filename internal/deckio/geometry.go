package deckio

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/vec"
)

// Sample is a point of a line or face.
type Sample struct {
	At       basis.Point // in the parent cell
	Position vec.V
	Normal   vec.V     // of a face; a line's tangent
	Weight   float64   // the length or area that it stands for
	Shape    []float64 // each node's shape function
}

// SampleAt returns the sample at a point of the parent cell.
func SampleAt(m *mesh.Mesh, cell mesh.Cell, at basis.Point) Sample {
	f := basis.At(cell.Shape, at.R, at.S)
	var x, along, across vec.V
	for i, n := range cell.Nodes {
		p := vec.Of(m.Points[n])
		x = x.Plus(f.N[i], p)
		along = along.Plus(f.R[i], p)
		if cell.Shape.Dimension() == 2 {
			across = across.Plus(f.S[i], p)
		}
	}
	if cell.Shape.Dimension() == 2 {
		along = along.Cross(across)
	}
	return Sample{at, x, along.Unit(), along.Norm() * at.Weight, f.N}
}

// Centre returns the sample in the middle of one of a mesh's lines or faces.
func Centre(m *mesh.Mesh, cell int) Sample {
	return SampleAt(m, m.Cells[cell], basis.Centre(m.Cells[cell].Shape))
}

// Samples yields the quadrature points of a line or face.
func Samples(m *mesh.Mesh, cell mesh.Cell) iter.Seq[Sample] {
	return func(yield func(Sample) bool) {
		for _, at := range basis.Rule(cell.Shape) {
			if !yield(SampleAt(m, cell, at)) {
				return
			}
		}
	}
}

// Plane returns the normal that some faces share everywhere, or zero.
func Plane(m *mesh.Mesh, faces []int) (normal vec.V) {
	const flat = 1e-7 // radians, which a plane's coordinates keep in a file of eight digits
	for _, c := range faces {
		for p := range Samples(m, m.Cells[c]) {
			normal = cmp.Or(normal, p.Normal)
			if p.Normal.Sub(normal).Norm() > flat {
				return vec.V{}
			}
		}
	}
	return normal
}

// Upright returns the director at one of a face's nodes as a unit vector on the face's +n side.
func Upright(m *mesh.Mesh, director vec.V, face, node int) vec.V {
	cell := m.Cells[face]
	if at := basis.Nodes(cell.Shape); at != nil {
		normal := SampleAt(m, cell, at[slices.Index(cell.Nodes, node)]).Normal
		director = director.Scale(math.Copysign(1, director.Dot(normal)))
	}
	return director.Unit()
}
