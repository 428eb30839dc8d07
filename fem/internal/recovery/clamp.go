package recovery

import (
	"github.com/lamina/lamina/fem/internal/dense"
	"slices"

	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/vec"
)

// Extrapolation falls short of the couple at a clamp, where it is steepest. The moments that the nodes exert on the faces
// do not, since they balance the loads. So the couple across a clamp, Mνν, is made to agree with them:
//
//	τᵢ·mᵢ = ∫ Nᵢ Mνν τᵢ·t ds,
//
// where mᵢ is the moment on side i, t the unit tangent of the edges there and τᵢ its mean over the clamp. On an irregular
// mesh those moments scatter from node to node, most of all on thin triangles. So what the couples lack is evened out
// over the neighbouring edges, which keeps its sum.

// Clamps is the clamped edges of a step.
type Clamps struct {
	edges, others []structure.Edge
	sides         []int32
	place         map[int32]int // of each of the sides
}

// NewClamps takes the clamped edges, and the others that pass a couple and so may share a moment with them at a corner.
func NewClamps(s *structure.Structure, edges, others []structure.Edge) *Clamps {
	c := &Clamps{edges: edges, others: others, place: map[int32]int{}}
	for _, e := range edges {
		f := &s.Faces[e.Face]
		for _, k := range f.Shape.Edges()[e.Index] {
			if _, known := c.place[f.Sides[k]]; !known {
				c.place[f.Sides[k]] = len(c.sides)
				c.sides = append(c.sides, f.Sides[k])
			}
		}
	}
	return c
}

// Touch reports whether a face has a side on a clamp. Such a face must report its nodal moments.
func (c *Clamps) Touch(f *structure.Face) bool {
	return slices.ContainsFunc(f.Sides, func(side int32) bool {
		_, on := c.place[side]
		return on
	})
}

// clampPoint is a side on a clamp.
type clampPoint struct {
	edges   float64        // how many clamped edges it is on
	tangent vec.V          // the sum of their t
	across  material.Plane // the sum of their ν ⊗ ν, as a strain
	reach   vec.V          // ∫ Nᵢ t ds over them
	missing vec.V          // the moment that the couples do not account for
	lack    float64        // of Mνν
}

// clampEdge is a clamped edge, with its ends first.
type clampEdge struct {
	points []*clampPoint
	shares []float64 // ∫ Nᵢ ds
	length float64
	lack   float64 // the mean
}

// settleClamps corrects the couples along the clamps.
func (r *Recovery) settleClamps(c *Clamps, solution *Solution) {
	points := make([]clampPoint, len(c.sides))
	for i, side := range c.sides {
		points[i].missing = r.sums[side].Moment.Scale(r.shares[side])
	}
	var edges []clampEdge
	for _, e := range c.edges {
		edges = append(edges, r.addEdge(c, points, e, true, solution))
	}
	for _, e := range c.others {
		r.addEdge(c, points, e, false, solution)
	}
	// Where a clamp doubles back, as at the end of an inner line, the moment says nothing of the couple.
	const sharpest = 0.49 // a little less than the length of the mean tangent at a corner of 60°
	for i := range points {
		if p := &points[i]; p.tangent.Norm() > sharpest*p.edges {
			p.lack = p.missing.Dot(p.tangent) / p.reach.Dot(p.tangent)
		}
	}
	evenOut(edges)

	var scratch material.Stack
	for i, at := range c.sides {
		side, sum, p := &r.s.Sides[at], &r.sums[at], &points[i]
		// A clamp keeps the curvature along it, so it is the curvature across it that was wrong.
		stack := r.s.Sections[side.Section].Stack(r.s.X[side.Node], side.Axes, &scratch)
		couple, strain := stack.Bending(side.Depth, p.across)
		curvature := p.lack * p.edges / couple.Dot(p.across)
		sum.M = sum.M.Plus(curvature, couple)
		sum.Strain, sum.Curvature = sum.Strain.Plus(curvature, strain), sum.Curvature.Plus(curvature, p.across)
	}
}

// addEdge takes the couples along an edge off the moments at those of its sides that are on a clamp.
func (r *Recovery) addEdge(c *Clamps, points []clampPoint, e structure.Edge, clamped bool, solution *Solution) (edge clampEdge) {
	f := &r.s.Faces[e.Face]
	nodes := f.Shape.Edges()[e.Index]
	line, x, couples := lineOf(len(nodes)), make([]vec.V, len(nodes)), make([]float64, len(nodes))
	edge.points, edge.shares = make([]*clampPoint, len(nodes)), make([]float64, len(nodes))
	for i, k := range nodes {
		x[i], edge.points[i] = r.middle(f.Sides[k], solution), &clampPoint{}
		if place, on := c.place[f.Sides[k]]; on {
			edge.points[i] = &points[place]
		}
	}
	for i, at := range basis.Nodes(line) {
		sum, p := &r.sums[f.Sides[nodes[i]]], edge.points[i]
		tangent := vec.Combine(basis.At(line, at.R, 0).R, x).Unit()
		t := vec.Polar(sum.Axes[0], sum.Axes[1]).Local(tangent)
		across := material.Plane{XX: t.Y * t.Y, YY: t.X * t.X, XY: -2 * t.X * t.Y}.Scale(1 / (t.X*t.X + t.Y*t.Y))
		couples[i] = sum.M.Dot(across)
		if clamped {
			p.edges, p.tangent, p.across = p.edges+1, p.tangent.Add(tangent), p.across.Plus(1, across)
		}
	}
	for _, g := range basis.Rule(line) {
		v := basis.At(line, g.R, 0)
		step, couple := vec.Combine(v.R, x).Scale(g.Weight), dense.Dot(v.N, couples)
		edge.length += step.Norm()
		for i, p := range edge.points {
			edge.shares[i] += v.N[i] * step.Norm()
			p.missing = p.missing.Plus(-v.N[i]*couple, step)
			if clamped {
				p.reach = p.reach.Plus(v.N[i], step)
			}
		}
	}
	return edge
}

func lineOf(nodes int) mesh.Shape { return mesh.Line2 + mesh.Shape(nodes-2) }

// evenOut gives each end of an edge the mean lack of the edges there, and makes it linear in between.
func evenOut(edges []clampEdge) {
	lengths := map[*clampPoint]float64{}
	for i := range edges {
		e := &edges[i]
		e.lack = 0
		for k, p := range e.points {
			e.lack += e.shares[k] * p.lack / e.length
		}
	}
	for _, e := range edges {
		for _, end := range e.points[:2] {
			lengths[end] += e.length
			end.lack += (e.lack - end.lack) * e.length / lengths[end]
		}
	}
	for _, e := range edges {
		for k, p := range e.points[2:] {
			p.lack = e.points[0].lack + (e.points[1].lack-e.points[0].lack)*float64(k+1)/float64(len(e.points)-1)
		}
	}
}

// middle returns where a side's director now pierces the mid-surface.
func (r *Recovery) middle(at int32, solution *Solution) vec.V {
	side, state := &r.s.Sides[at], solution.State
	arm := state.R[side.Node].Apply(side.D).Scale(r.s.Sections[side.Section].Middle(side.H))
	return r.s.X[side.Node].Add(state.U[side.Node]).Add(arm)
}
