// Package joint states a model's supports, equations, links and ties as constraint rows, and decides which rotations each node has.
//
// A shell resists no rotation about its director. So a smooth node has two rotations, and gets a third only where
// something needs one: a rigid arm, a moment. Unless the constraints themselves then fix that spin, it is made
// to follow the surface round the node. No stiffness is ever added.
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
	j := &Joints{s: s, errs: errs, warn: warn, parent: make([]int32, len(s.X)), spins: make([]bool, len(s.X)), carries: map[int32][]int{}}
	j.warned = map[constraint.Source]bool{}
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

func (j *Joints) root(node int32) int32 {
	for j.parent[node] != node {
		j.parent[node] = j.parent[j.parent[node]]
		node = j.parent[node]
	}
	return node
}

// span is an orthonormal basis of the axes that have been added.
type span struct {
	axes [3]vec.V
	rank int
}

func (s *span) add(axis vec.V) {
	if rest := s.reject(axis); rest.Norm() > 1e-5 {
		s.axes[s.rank] = rest.Unit()
		s.rank++
	}
}

// reject returns the part of v outside the span.
func (s *span) reject(v vec.V) vec.V {
	for _, a := range s.axes[:s.rank] {
		v = v.Reject(a)
	}
	return v
}

const (
	tangentSine  = 0.342 // sin 20°
	normalCosine = 0.985 // cos 10°
	squareSine   = 1e-9  // two directions are square to each other but for round-off
)

// A held axis counts at a smooth node if it is within 20° of the tangent plane, since the normal is only known that
// well. With two held, as on a plane of symmetry, the free one counts unless it is within 10° of the normal.
func nearTangent(axis, normal vec.V) bool { return math.Abs(axis.Dot(normal)) <= tangentSine }
func nearNormal(axis, normal vec.V) bool  { return math.Abs(axis.Dot(normal)) >= normalCosine }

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

// onlyDirectorsFold reports whether a node has several directors on one smooth surface, and nothing holds its spin.
// Turning about one director, it would bend the faces of another as a hinge does, unless that spin follows the surface.
func (j *Joints) onlyDirectorsFold(node int32, held span) bool {
	return j.s.Kinds[node] == structure.Fold && !j.s.Creased(node) && j.root(node) == node && !held.nearly(j.s.SectorsAt(node)[0].Axes.N)
}

// skewed reports whether some held axes see the spin about a leaning director. That spin moves nothing, so it would
// free them, unless it is made to follow the surface.
func (j *Joints) skewed(node int32, held span) bool {
	_, leans := j.s.Normal(node)
	director := j.s.Director[node]
	return leans && held.reject(director).Sub(director).Norm() > squareSine
}
