package joint

import (
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/constraint"
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// Set is the degrees of freedom and constraints of one step.
type Set struct {
	Layout motion.Layout
	Rows   []constraint.Row // the supports first, each with one Linear term
	Held   []Held           // for each of those
	// Parked is how many of those, at the end, are not the step's own: they hold a spin that nothing resists.
	Parked int
}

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

// Step adds a step's supports to the shared constraints.
func (j *Joints) Step(step *model.Step) *Set {
	supports := j.dropDrilling(j.supports(step))
	set := &Set{Layout: motion.Layout{First: make([]int32, len(j.s.X)+1), Directors: j.s.Director}}

	fixed := map[int32]span{} // the axes about which each cluster is held
	for _, h := range supports {
		if axes := fixed[j.root(h.Node)]; h.Rotation {
			axes.add(h.Along)
			fixed[j.root(h.Node)] = axes
		}
	}

	// A cluster turns freely about its director unless it is stable, or has that axis held.
	var loose []int32
	var drills []constraint.Row
	own := restraintsOf(supports)
	for n, kind := range j.s.Kinds {
		node, size := int32(n), [...]int32{structure.Smooth: motion.Smooth, structure.Fold: motion.Rigid, structure.Reference: motion.Rigid, structure.Thickness: motion.Scalar}[kind]
		axes := fixed[j.root(node)]
		spins := kind == structure.Smooth && (j.spins[node] || j.skewed(node, axes))
		if spins || kind == structure.Smooth && axes.rank > 1 {
			size = motion.Rigid
			free := axes.axes[0].Cross(axes.axes[1])
			switch c := j.cluster(node); {
			case c.smooth[0] != node || c.stable || axes.rank == 3 || axes.rank == 2 && !j.leavesSpin(node, free):
			case j.spins[node], spins && (axes.rank == 1 || !j.onPinnedEdge(node, own)):
				loose = append(loose, node)
			default:
				set.Parked++
				supports = append(supports, held{Held{Amplitude: model.Amplitude{Curve: model.Hold}}, constraint.Linear{Node: node, Rotation: true, Along: free}, &constraint.Source{Name: "the rotation supports"}})
			}
		}
		if j.onlyDirectorsFold(node, axes) {
			drills = append(drills, j.drill([]int32{node}))
		}
		set.Layout.First[n+1] = set.Layout.First[n] + size
	}
	for _, node := range j.unsettled(loose, fixed) {
		drills = append(drills, j.drill(j.cluster(node).smooth))
	}

	terms := make([]constraint.Linear, len(supports))
	for i, h := range supports {
		terms[i] = h.Linear
		set.Rows = append(set.Rows, constraint.Row{Linear: terms[i : i+1], Node: h.Node, Rotation: h.Rotation, Source: h.source})
		set.Held = append(set.Held, h.Held)
	}
	set.Rows = slices.Concat(set.Rows, j.rows, drills)
	return set
}

// onPinnedEdge reports whether a node and a neighbour are pinned. The surface cannot spin there, so nor need the node.
func (j *Joints) onPinnedEdge(node int32, held restraints) bool {
	return held.pinned(node) && slices.ContainsFunc(j.s.CornersAt(node), func(c structure.Corner) bool {
		return slices.ContainsFunc(j.s.Faces[c.Face].Nodes, func(other int32) bool { return other != node && held.pinned(other) })
	})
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
			h := held{Held{s.Value, s.Amplitude}, constraint.Linear{Node: int32(node), Rotation: s.Dof >= model.RX && s.Dof <= model.RZ}, source}
			if s.ValueAt != nil {
				h.Value = s.ValueAt(j.s.Mesh.Points[node])
			}
			if !material.Finite(h.Value) {
				j.errs.Addf(s.Origin, "the value of %s is not a finite number at %s; correct it", source.Name, j.s.NodeName(h.Node))
			}
			if s.Dof <= model.RZ {
				h.Along = j.axis(s.Axes, s.Dof, node, source)
				all = append(all, h)
				continue
			}
			for _, side := range j.s.SidesAt(int32(node)) {
				if h.Node, h.Along = []int32{side.Stretch, side.Gradient}[s.Dof-model.Stretch], vec.Axis(0); h.Node != 0 {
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

// dropDrilling takes out the supports that hold a smooth node only about its normal. Such a support would have to act
// on the tangent rotations, through whatever error the normal has, and would clamp a curved shell.
// A node of a stable cluster has a real third rotation, as on a fold.
func (j *Joints) dropDrilling(supports []held) []held {
	fixed := restraintsOf(supports)
	type count struct{ kept, dropped, example int32 }
	counts := map[*constraint.Source]*count{}
	var sources []*constraint.Source
	supports = slices.DeleteFunc(supports, func(h held) bool {
		if !h.Rotation || j.s.Kinds[h.Node] != structure.Smooth || j.cluster(h.Node).stable {
			return false
		}
		alone := fixed[h.Node].rotations.rank == 1
		normal, _ := j.s.Normal(h.Node)
		if counts[h.source] == nil {
			counts[h.source], sources = &count{}, append(sources, h.source)
		}
		c, drop := counts[h.source], alone && !j.inSurface(h.Node, h.Along)
		// A rotation about the normal is harmless where the prescribed translations carry it out.
		if h.Value != 0 && (drop || nearNormal(h.Along, normal) && j.root(h.Node) == h.Node) && !fixed.pinned(h.Node) {
			j.errs.Addf(h.source.Origin, "%s prescribes a rotation about the shell's normal, which a shell cannot be given at a node; "+
				"prescribe displacements, or turn the reference node of a rigid link", h.source.Name)
		}
		if drop {
			c.dropped, c.example = c.dropped+1, h.Node
		} else if alone {
			c.kept++
		}
		return drop
	})
	for _, source := range sources {
		if c := counts[source]; c.dropped > 0 {
			elsewhere := "a shell has no such stiffness"
			if c.kept > 0 {
				elsewhere = "it still holds the others, which may stiffen the shell; remove it unless that is meant"
			}
			j.warn(diag.Errorf(source.Origin, "%s is ignored at %s%s, where it is about the shell's normal; %s",
				source.Name, j.s.NodeName(c.example), structure.AndMore(int(c.dropped)-1), elsewhere))
		}
	}
	return supports
}

// Released calls release with the part of each reaction of an earlier set that this one leaves free.
func (s *Set) Released(earlier *Set, multipliers []float64, release func(node int32, force, moment vec.V)) {
	held := s.restraints()
	for i, row := range earlier.Rows[:len(earlier.Held)] {
		l := row.Linear[0]
		now := held[l.Node]
		switch free := now.of(l).reject(l.Along); {
		case free.Norm() < 1e-5:
		case l.Rotation:
			release(l.Node, vec.V{}, free.Scale(multipliers[i]))
		default:
			release(l.Node, free.Scale(multipliers[i]), vec.V{})
		}
	}
}
