package joint

import (
	"github.com/lamina/lamina/fem/internal/constraint"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// restraint is the axes along which a node is held, and those about which it is.
type restraint struct{ translations, rotations span }

// of returns the axes of a term's kind.
func (r *restraint) of(l constraint.Linear) *span {
	if l.Rotation {
		return &r.rotations
	}
	return &r.translations
}

// restraints gathers what the supports hold at each node that has any.
func (s *Set) restraints() map[int32]restraint {
	all := map[int32]restraint{}
	for _, row := range s.Rows[:len(s.Held)] {
		l := row.Linear[0]
		r := all[l.Node]
		r.of(l).add(l.Along)
		all[l.Node] = r
	}
	return all
}

// Clamps sorts the edges that bound the sides by how a step holds them. At a clamp the couple has its peak and its
// steepest slope: the shell can neither move across it nor turn freely about it. That is so along a built-in edge,
// a rigid link and a supported inner line. The other edges are those that pass a couple, but no more is known of them.
func (j *Joints) Clamps(set *Set) (clamps, others []structure.Edge) {
	held := set.restraints()
	whole := span{[3]vec.V{{X: 1}, {Y: 1}, {Z: 1}}, 3}
	for i := range j.s.Links {
		if link := &j.s.Links[i]; link.Kind == model.Rigid && joinsAll(link) {
			for _, node := range link.Nodes {
				held[int32(node)] = restraint{whole, whole}
			}
		}
	}
	for face := range int32(len(j.s.Faces)) {
		f := &j.s.Faces[face]
		for index, nodes := range f.Shape.Edges() {
			_, first := held[f.Nodes[nodes[0]]]
			_, second := held[f.Nodes[nodes[1]]]
			e := structure.Edge{Face: face, Index: int32(index)}
			if !first && !second || !j.s.Bounds(e) {
				continue
			}
			along := j.s.X[f.Nodes[nodes[1]]].Sub(j.s.X[f.Nodes[nodes[0]]]).Unit()
			deflects, turns := false, false
			for _, k := range nodes {
				r := held[f.Nodes[k]]
				deflects = deflects || !r.translations.nearly(j.s.Sides[f.Sides[k]].Normal())
				turns = turns || !r.rotations.nearly(along)
			}
			switch {
			case turns && len(j.s.FacesOn(nil, e)) == 1:
			case deflects:
				others = append(others, e)
			default:
				clamps = append(clamps, e)
			}
		}
	}
	return clamps, others
}

// joinsAll reports whether a link joins all six degrees of freedom.
func joinsAll(link *model.Link) bool {
	joined := map[model.Dof]bool{}
	for _, dof := range link.Dofs {
		joined[dof] = true
	}
	return link.Dofs == nil || len(joined) == 6
}

// nearly reports whether a unit vector lies within 20° of the span.
func (s *span) nearly(v vec.V) bool { return s.reject(v).Norm() <= tangentSine }
