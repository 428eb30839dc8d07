package joint

import (
	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/constraint"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// Held is what a support prescribes at one node.
type Held struct {
	Value     float64
	Amplitude model.Amplitude
}

// held is a support's row while the step is being built.
type held struct {
	Held
	constraint.Linear
	source *constraint.Source
}

// supports lists a step's supports node by node.
func (j *Joints) supports(step *model.Step) (all []held) {
	for i := range step.Supports {
		s, before := &step.Supports[i], len(all)
		source := &constraint.Source{Name: "the support of " + s.Dof.String(), Origin: s.Origin}
		for _, node := range s.Nodes {
			if j.s.Kinds[node] == structure.Unused {
				continue
			}
			term := constraint.Linear{Node: int32(node), Rotation: s.Dof >= model.RX && s.Dof <= model.RZ}
			h := held{Held{Value: s.Value, Amplitude: s.Amplitude}, term, source}
			if s.ValueAt != nil {
				h.Value = s.ValueAt(j.s.Mesh.Points[node])
			}
			if !vec.Finite(h.Value) {
				j.errs.Addf(s.Origin, "the value of %s is not a finite number at %s; correct it", source.Name, j.s.NodeName(h.Node))
			}
			if s.Dof <= model.RZ {
				h.Along = j.axis(s.Axes, s.Dof, node, source)
				all = append(all, h)
				continue
			}
			h.Along = vec.Axis(0) // a thickness unknown poses as the X displacement of a node of its own
			for _, sector := range j.s.SectorsAt(int32(node)) {
				h.Node = []int32{sector.Stretch, sector.Gradient}[s.Dof-model.Stretch]
				if h.Node != 0 {
					all = append(all, h)
				}
			}
		}
		if len(all) == before && len(s.Nodes) > 0 {
			j.lost(s, source)
		}
	}
	return all
}

// lost reports a support that acts on nothing.
func (j *Joints) lost(s *model.Support, source *constraint.Source) {
	why := "its nodes belong to no element or constraint; put it on nodes of the shell"
	if s.Dof > model.RZ {
		why = "no element at its nodes has that unknown; choose one that has, or remove it"
	}
	if finding := diag.Errorf(s.Origin, "%s holds nothing: %s", source.Name, why); s.Value != 0 || s.ValueAt != nil {
		j.errs.Addf(finding.Position, "%s", finding.Message)
	} else {
		j.warn(finding)
	}
}

// Released calls release with the part of each reaction of an earlier set that this one leaves free.
func (s *Set) Released(earlier *Set, multipliers []float64, state *motion.State, release func(node int32, force, moment vec.V)) {
	held := s.restraints()
	for i, row := range earlier.Rows[:len(earlier.Held)] {
		l := row.Linear[0]
		now := held[l.Node]
		free := now.of(l).reject(l.Along)
		switch {
		case free.Norm() < sameAxis:
		case l.Rotation:
			l.Along = free.Scale(multipliers[i])
			release(l.Node, vec.V{}, state.Carried(l.Node, l.Acting(state)))
		default:
			release(l.Node, free.Scale(multipliers[i]), vec.V{})
		}
	}
}
