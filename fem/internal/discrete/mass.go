// Package discrete holds the elements that have no extent: point masses.
package discrete

import (
	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/element"
	"github.com/lamina/lamina/fem/internal/loading"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

type masses struct {
	s     *structure.Structure
	nodes []int32
}

// NewMasses returns the point masses of a structure's model.
func NewMasses(s *structure.Structure) element.Block {
	b := &masses{s: s}
	for _, m := range s.Masses {
		b.nodes = append(b.nodes, int32(m.Node))
	}
	return b
}

func (b *masses) Len() int { return len(b.s.Masses) }

func (b *masses) Nodes(i int) []int32 { return b.nodes[i : i+1] }

func (b *masses) Spins(i int) bool { return b.s.Masses[i].Inertia != [6]float64{} }

func (b *masses) Sizes(int, int) element.Sizes { return element.Sizes{} }

// Loaded is false, since a point's weight is a force at its node like any other.
func (b *masses) Loaded(int, *loading.Loading) bool { return false }

func (b *masses) HasMass() bool { return true }

func (b *masses) Check(errs *diag.List) {
	for _, m := range b.s.Masses {
		b.s.DemandUsed(errs, m.Origin, "the point mass", m.Node)
	}
}

func (b *masses) NewWork() element.Work { return &massWork{masses: b} }

type massWork struct {
	masses *masses
	point  *model.PointMass
	nodes  *motion.State
	matrix dense.Matrix
}

func (w *massWork) Select(i int, in *element.Setting, _ element.Memory) {
	w.point = &w.masses.s.Masses[i]
	w.nodes = in.Nodes
}

func (w *massWork) SumLoads(loading.Blend, *vec.Resultant) {}

// Mass returns m for each translation, and R J Rᵀ for the rotations: the inertia J turns with the node (theory.md, "Mass").
func (w *massWork) Mass() dense.Matrix {
	node := int32(w.point.Node)
	n := w.nodes.Size(node)
	m := w.matrix.Reshape(n, n)
	m.Zero()
	for k := range 3 {
		m.Set(k, k, w.point.Mass)
	}
	r, j := w.nodes.R[node], w.point.Inertia
	body := vec.Frame{E1: r.Apply(vec.Axis(0)), E2: r.Apply(vec.Axis(1)), N: r.Apply(vec.Axis(2))}
	inertia := [3]vec.V{{X: j[0], Y: j[3], Z: j[5]}, {X: j[3], Y: j[1], Z: j[4]}, {X: j[5], Y: j[4], Z: j[2]}}
	axes, rotations := w.nodes.Axes(node)
	for k, axis := range axes[:rotations] {
		spin := body.Local(axis).Array()
		momentum := body.Global(vec.Combine(spin[:], inertia[:]))
		w.nodes.AddVectors(m.Row(3+k), node, vec.V{}, momentum)
	}
	return m
}
