package system

import (
	"cmp"
	"fmt"
	"math"

	"github.com/lamina/lamina/fem/internal/constraint"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/internal/vec"
)

// Conflict says in a message which constraints disagree.
func (s *System) Conflict(c constraint.Conflict) string {
	name := func(row *constraint.Row) string { return row.Source.Name + " at " + s.Structure.NodeName(row.Node) }
	if c.Earlier == nil {
		return name(c.Row) + " cannot be met"
	}
	return name(c.Row) + " conflicts with " + name(c.Earlier) + structure.From(c.Earlier.Source.Origin)
}

// Eliminate starts the elimination from the rows' present rates. Each pair of constraints that disagree is an error of the model.
func (s *System) Eliminate() {
	seen := map[[2]*constraint.Source]bool{}
	for _, c := range s.Constraints.Start() {
		pair := [2]*constraint.Source{c.Row.Source, cmp.Or(c.Earlier, c.Row).Source}
		if !seen[pair] {
			seen[pair] = true
			at := cmp.Or(c.Row.Source.Origin, s.run.Model.Steps[s.run.Step].Origin)
			s.run.Errs.Addf(at, "%s; remove one, or make them agree", s.Conflict(c))
		}
	}
}

// Looseness describes a motion that nothing or little resists by the node that moves most, and gives the remedy.
func (s *System) Looseness(y []float64, free, remedy string) string {
	const onlyTurns = 1e-6 // of the rotation: a translation so small is round-off
	translation, rotation := s.Size(y)
	turns := translation < onlyTurns*rotation
	names, verb := [3]string{"ux", "uy", "uz"}, "move along"
	if turns {
		names, verb = [3]string{"rx", "ry", "rz"}, "turn about"
	}
	node, most := s.mostMoved(y, turns)
	way, axis := rounded(most)
	if pivot, ok := s.pivot(y); ok {
		remedy = "a support at one node, as at " + s.Structure.NodeName(pivot) + ", cannot stop a shell spinning about its normal, so hold a second node"
	}
	return fmt.Sprintf("%s, at %s, is %s to %s %s, mainly in %s; %s",
		s.Structure.NodeName(node), structure.Place(s.Structure.X[node]), free, verb, structure.Place(way), names[axis], remedy)
}

// mostMoved returns the node with the largest translation in a vector, or the largest rotation, and that.
func (s *System) mostMoved(y []float64, turns bool) (node int32, most vec.V) {
	const draw = 1e-6 // motions that differ by less are equal, so that round-off does not choose the node
	for n := range int32(len(s.Structure.X)) {
		u, theta := s.State.Nodes.Vectors(y, n)
		if turns {
			u = theta
		}
		if u.Norm() > most.Norm()*(1+draw) {
			node, most = n, u
		}
	}
	return node, most
}

// rounded returns the direction of a vector to three decimals, with its largest component positive, and which that is.
func rounded(v vec.V) (way vec.V, axis int) {
	unit := v.Unit().Array()
	for i := range unit {
		unit[i] = math.Round(1000*unit[i]) / 1000
		if math.Abs(unit[i]) > math.Abs(unit[axis]) {
			axis = i
		}
	}
	return vec.Of(unit).Scale(math.Copysign(1, unit[axis])), axis
}

// pivot finds a smooth node about which a motion spins the shell, although a support holds that rotation.
func (s *System) pivot(y []float64) (node int32, found bool) {
	const (
		aboutNormal = 0.5  // the cosine from which a support's axis counts as the director
		still       = 1e-3 // of its neighbour's motion: the node stays where it is
		mainMotion  = 0.5  // of the largest motion: the spin is what the shell does
	)
	shell := s.Structure
	size, _ := s.Size(y)
	for _, row := range s.Supports() {
		director := shell.Director[row.Node]
		if !row.Rotation || shell.Kinds[row.Node] != structure.Smooth || math.Abs(row.Linear[0].Along.Dot(director)) < aboutNormal {
			continue
		}
		corner := shell.CornersAt(row.Node)[0]
		face := &shell.Faces[corner.Face]
		next := face.Nodes[(int(corner.Index)+1)%face.Shape.Nodes()]
		u, v := s.Displacement(y, row.Node), s.Displacement(y, next)
		arm := shell.X[next].Sub(shell.X[row.Node])
		if u.Norm() < still*v.Norm() && math.Abs(arm.Cross(v).Dot(director)) > mainMotion*size*arm.Dot(arm) {
			return row.Node, true
		}
	}
	return 0, false
}
