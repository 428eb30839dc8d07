// Package kinematics follows the fibres, the lines through a shell's thickness, from the fields of one frame.
//
// A fibre runs along the director. Heights on it go from −1 at the bottom to 1 at the top, and the point at a
// distance z from the node moves by u + z (λ d − d₀), where d₀ and d are the directors and λ is the fibre's stretch.
package kinematics

import (
	"sync"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/vec"
)

// Field is a nodal field, which is zero if the frame lacks it.
type Field struct{ *mesh.Field }

// Named returns one of a frame's nodal fields.
func Named(frame *mesh.Mesh, name string) Field { return Field{frame.Field(name, mesh.OnNodes)} }

// Scalar returns the value at a point.
func (f Field) Scalar(point int) float64 {
	if f.Field == nil {
		return 0
	}
	return f.Values[point]
}

// Vector returns the three values at a point.
func (f Field) Vector(point int) vec.V {
	if f.Field == nil {
		return vec.V{}
	}
	return vec.Of([3]float64(f.Row(point)))
}

// Fibres is the fibre at each point of a frame.
type Fibres struct {
	Displacement, Rotation, Director, Thickness Field
	Large                                       bool // the motion is finite; otherwise it is small, and may start from a deformed shell

	initial, change, offset, lean Field
	tilts                         func() []float64
}

// Of returns the fibres of a mesh that has one time step of each field.
func Of(frame *mesh.Mesh) *Fibres {
	large := frame.Field("large_rotation", mesh.OnMesh)
	f := &Fibres{
		Displacement: Named(frame, "displacement"),
		Rotation:     Named(frame, "rotation"),
		Director:     Named(frame, "director"),
		Thickness:    Named(frame, "thickness"),
		Large:        large != nil && len(large.Values) == 1 && large.Values[0] == 1,
		initial:      Named(frame, "initial_director"),
		change:       Named(frame, "thickness_change"),
		offset:       Named(frame, "offset"),
		lean:         Named(frame, "director_lean"),
	}
	if f.initial.Field == nil {
		f.initial = f.Director
	} else if !f.Large {
		f.lean = Field{} // the frame does not hold the preloaded surface, from which the fibres lean
	}
	f.tilts = sync.OnceValue(func() []float64 { return f.findTilts(frame) })
	return f
}

// Initial returns the undeformed director d₀.
func (f *Fibres) Initial(point int) vec.V { return f.initial.Vector(point) }

// Arm returns the undeformed vector from the node to a height.
func (f *Fibres) Arm(point int, height float64) vec.V {
	return f.Initial(point).Scale(f.Distance(point, height))
}

// Distance returns z, how far along the undeformed fibre a height is from the node.
func (f *Fibres) Distance(point int, height float64) float64 {
	return (height/2 - f.offset.Scalar(point)) * f.Thickness.Scalar(point)
}

// Strain returns λ − 1. The thickness along the normal is the fibre's length times the cosine of its lean φ, so
// λ = (h/h₀) (cos φ₀/cos φ).
func (f *Fibres) Strain(point int) float64 {
	change := f.change.Scalar(point)
	switch {
	case f.lean.Scalar(point) == 0:
		return change
	case f.Large:
		return change + (1+change)*f.tilts()[point]
	}
	return change + f.tilts()[point]
}

// turn returns d − d₀, or the change of the director in a small motion.
func (f *Fibres) turn(point int) vec.V {
	if f.Large {
		return f.Director.Vector(point).Sub(f.Initial(point))
	}
	return f.Rotation.Vector(point).Cross(f.Director.Vector(point))
}

// DisplacementAt returns the displacement at a height.
func (f *Fibres) DisplacementAt(point int, height float64) vec.V {
	change := f.turn(point).Plus(f.Strain(point), f.Director.Vector(point))
	return f.Displacement.Vector(point).Plus(f.Distance(point, height), change)
}
