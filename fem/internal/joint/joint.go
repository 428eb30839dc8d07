// Package joint states a model's supports, equations, links and ties as constraint rows, and decides which rotations each node has.
//
// A shell resists no rotation about its director. That rotation is called a node's spin (theory.md, "Spin rules").
// A smooth node therefore has two rotations, and gets its spin as a third only where something acts on it, such as
// a rigid arm or a moment. No stiffness is ever added. Instead, each spin is settled in one of three ways:
//
//   - The constraints fix it. Then nothing more is needed.
//   - It is free, and nothing depends on it. Then it is parked: one more support holds it where it is.
//   - It is free, and something depends on it. Then a drill row makes the node spin as the surface round it does.
//
// What is "about the director" depends on how the node has turned. So every axis is first turned back with its node,
// and then judged against the undeformed shell.
package joint

import (
	"math"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/constraint"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/internal/tie"
	"github.com/lamina/lamina/internal/vec"
)

// Joints holds the constraints that all steps share.
type Joints struct {
	s    *structure.Structure
	rows []constraint.Row
	tied map[int32]bool // the nodes of the edges that ties run along
	errs *diag.List
	warn func(diag.Error)

	spins  []bool                     // the node needs its third rotation in every step
	turns  []int                      // the rows that have linear terms in rotations: equations, and links that are stated as such
	warned map[constraint.Source]bool // the supports that have had a warning of their rotations

	// A cluster is the nodes that links turn as one. Each node points towards the root of its own.
	parent   []int32
	carries  map[int32][]int // the nodes whose translations follow each master's rotation
	clusters map[int32]*cluster
}

// New states the model's equations and links, and adds its ties.
func New(s *structure.Structure, ties *tie.Ties, errs *diag.List, warn func(diag.Error)) *Joints {
	j := &Joints{
		s: s, errs: errs, warn: warn,
		spins:   make([]bool, len(s.X)),
		warned:  map[constraint.Source]bool{},
		parent:  make([]int32, len(s.X)),
		carries: map[int32][]int{},
	}
	for node := range j.parent {
		j.parent[node] = int32(node)
	}
	j.equations()
	j.links()
	j.findClusters()
	j.rows = append(j.rows, ties.Rows...)
	j.tied = ties.Lines
	return j
}

// A mesh gives the normal at a smooth node only roughly. So an axis that was meant as the normal seems to have a small
// part in the surface. A support that acted through that part would clamp the shell. These angles tell such an axis
// from one that is meant to hold a rotation of the shell.
const (
	tangentSine  = 0.342 // sin 20°: faces that differ by as much still share a director
	normalCosine = 0.985 // cos 10°: their mean normal is then about so far from each
	squareSine   = 1e-9  // two directions are square to each other but for round-off
)

// nearTangent reports whether a unit axis is within 20° of the surface. Where a smooth node is held about just one axis,
// only such an axis holds the shell; any other is taken for the normal.
func nearTangent(axis, normal vec.V) bool { return math.Abs(axis.Dot(normal)) <= tangentSine }

// nearNormal reports whether a unit axis is within 10° of the normal. Where a smooth node is held about two axes, the
// third is free. If that is near the normal, only the spin is free and the shell is clamped. Otherwise the shell can
// turn about it, as it does on a plane of symmetry.
func nearNormal(axis, normal vec.V) bool { return math.Abs(axis.Dot(normal)) >= normalCosine }

// leans reports whether a node is smooth, with a director that is not the surface's normal.
func (j *Joints) leans(node int32) bool {
	_, leans := j.s.Normal(node)
	return leans
}

// inSurface reports whether an axis is near enough to the surface at a smooth node, by its faces or by an exact normal.
func (j *Joints) inSurface(node int32, axis vec.V) bool {
	normal, leans := j.s.Normal(node)
	return nearTangent(axis, normal) || !leans && nearTangent(axis, j.s.Director[node])
}

// leavesSpin reports whether the one axis about which a smooth node is free is no rotation of the shell's: it is the
// normal, or the director.
func (j *Joints) leavesSpin(node int32, free vec.V) bool {
	normal, _ := j.s.Normal(node)
	return nearNormal(free, normal) || nearNormal(free, j.s.Director[node])
}

// onlyDirectorsFold reports whether a node has several given directors though the surface is smooth there, and nothing
// holds its spin. As a fold, it has three rotations. But a turn about one of its directors is resisted only by the faces
// of the others, and weakly, so the node would act as a hinge. It needs a drill row.
func (j *Joints) onlyDirectorsFold(node int32, held span) bool {
	return j.s.Kinds[node] == structure.Fold && !j.s.Creased(node) && j.root(node) == node && !held.nearly(j.s.SectorsAt(node)[0].Axes.N)
}

// skewed reports whether a node's director leans, and has a part along some held axes. A spin about it strains nothing,
// yet changes the rotation about those axes. Left free, it would meet the supports by itself, and they would hold nothing.
func (j *Joints) skewed(node int32, held span) bool {
	_, leans := j.s.Normal(node)
	director := j.s.Director[node]
	return leans && held.reject(director).Sub(director).Norm() > squareSine
}
