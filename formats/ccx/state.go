package ccx

import (
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/kinematics"
	"github.com/lamina/lamina/internal/vec"
)

// state is a frame's fibres, with the reactions and the axes at each.
type state struct {
	*kinematics.Fibres
	force, moment, axis, normal kinematics.Field
}

func stateOf(f *model.Frame) *state {
	s := &state{
		Fibres: kinematics.Of(f.Mesh),
		force:  kinematics.Named(f.Mesh, "reaction_force"),
		moment: kinematics.Named(f.Mesh, "reaction_moment"),
		axis:   kinematics.Named(f.Mesh, "axis_1"),
		normal: kinematics.Named(f.Mesh, "normal"),
	}
	if s.normal.Field == nil {
		s.normal = s.Director
	}
	return s
}

// turnedBack turns a direction back by the node's rotation.
func (s *state) turnedBack(direction kinematics.Field, point int) vec.V {
	if !s.Large {
		return direction.Vector(point)
	}
	return vec.Exp(s.Rotation.Vector(point).Scale(-1)).Apply(direction.Vector(point))
}

// forceAt shares a reaction between the fibre's ends, with its moment as a couple. One about the fibre is lost.
func (s *state) forceAt(point int, height float64) vec.V {
	force := s.force.Vector(point)
	d := s.Director.Vector(point)
	h := s.Thickness.Scalar(point)
	if height == 0 || h == 0 {
		return vec.V{}
	}
	moment := s.moment.Vector(point).Plus(-s.Distance(point, 0), d.Cross(force)) // about the mid-surface
	return force.Scale(0.5).Plus(height/h, moment.Cross(d))
}
