package recovery

import (
	"slices"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/shell"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/vec"
)

// Extrapolation falls short of the couple at a clamp, where it is steepest, and a fitted slope short of the shear force.
// What the nodes exert on the faces does not, since it balances the loads. So Mνν and Qν are made to agree with it
// (theory.md, "The couple at a clamp"):
//
//	mᵢ = ∫ Nᵢ (Mνν t − Mνt ν) ds,    fᵢ·n = ∫ Nᵢ Qν ds,
//
// over the held edges at sector i, whose tangent is t and outward normal ν. On an irregular mesh mᵢ and fᵢ scatter from
// node to node, most of all on thin triangles. So what is lacking is evened out over the neighbouring edges, which keeps its sum.

// Clamps is the clamped edges of a step, and what their nodes exert.
type Clamps struct {
	edges   []structure.Bound // the clamps, and the others that share their nodes' forces at a corner
	sectors []int32
	place   map[int32]int // of each of the sectors

	exerted [][]shell.Exerted // on each of the sectors, in each result
}

// NewClamps takes the edges that are held.
func NewClamps(s *structure.Structure, edges []structure.Bound) *Clamps {
	c := &Clamps{edges: edges, place: map[int32]int{}}
	for _, e := range edges {
		f := &s.Faces[e.Face]
		for _, k := range f.Shape.Edges()[e.Index] {
			if _, known := c.place[f.Sectors[k]]; !known && e.Clamps() {
				c.place[f.Sectors[k]] = len(c.sectors)
				c.sectors = append(c.sectors, f.Sectors[k])
			}
		}
	}
	return c
}

// Touch reports whether a face has a sector on a clamp. Add must hear from every such face.
func (c *Clamps) Touch(f *structure.Face) bool {
	return slices.ContainsFunc(f.Sectors, func(sector int32) bool {
		_, on := c.place[sector]
		return on
	})
}

// Reset forgets what has been added, and makes room for so many results at once.
func (c *Clamps) Reset(results int) {
	c.exerted = make([][]shell.Exerted, results)
	for i := range c.exerted {
		c.exerted[i] = make([]shell.Exerted, len(c.sectors))
	}
}

// Add adds what its nodes exert on a face to one of the results.
func (c *Clamps) Add(result int, f *structure.Face, exerted []shell.Exerted) {
	for k, sector := range f.Sectors {
		if place, on := c.place[sector]; on {
			sum := &c.exerted[result][place]
			sum.Force = sum.Force.Add(exerted[k].Force)
			sum.Moment = sum.Moment.Add(exerted[k].Moment)
		}
	}
}

// clampPoint is a sector on a clamp.
type clampPoint struct {
	// These are sums over its clamped edges.
	edges   float64
	tangent vec.V          // t
	outward [2]float64     // ν, in the sector's axes
	across  material.Plane // ν ⊗ ν, as a strain
	reach   vec.V          // ∫ Nᵢ t ds
	length  float64        // ∫ Nᵢ ds

	moment vec.V   // that the couples do not account for
	force  float64 // likewise, along the normal
}

// clampEdge is a clamped edge, with its ends first.
type clampEdge struct {
	places []int     // among the sectors
	shares []float64 // ∫ Nᵢ ds
	length float64
}

// settleClamps corrects the couples along the clamps, and the shear forces that come from their slope.
func (r *Recovery) settleClamps(c *Clamps, result int, solution *Solution) {
	points := make([]clampPoint, len(c.sectors))
	for i, exerted := range c.exerted[result] {
		points[i].moment = exerted.Moment
		points[i].force = exerted.Force.Dot(r.axes(c.sectors[i]).N)
	}
	var clamped []clampEdge
	for _, e := range c.edges {
		if edge := r.takeOff(c, points, e, solution); e.Clamps() {
			clamped = append(clamped, edge)
		}
	}
	// Where a clamp doubles back, as at the end of an inner line, its two banks cannot be told apart.
	const sharpest = 0.49 // a little less than the length of the mean tangent at a corner of 60°
	sharp := func(p *clampPoint) bool { return p.tangent.Norm() <= sharpest*p.edges }
	couples, shears := make([]float64, len(points)), make([]float64, len(points)) // what Mνν and Qν lack
	for i := range points {
		if p := &points[i]; !sharp(p) {
			couples[i] = p.moment.Dot(p.tangent) / p.reach.Dot(p.tangent)
			shears[i] = p.force / p.length
		}
	}
	const shearPasses = 4 // the forces scatter more than the moments do
	evenOut(clamped, couples)
	for range shearPasses {
		evenOut(clamped, shears)
	}

	var scratch material.Stack
	for i, at := range c.sectors {
		sector, sum, p := &r.s.Sectors[at], &r.sums[at], &points[i]
		// A clamp keeps the curvature along it, so it is the curvature across it that was wrong.
		stack := r.s.Stack(sector, &scratch)
		couple, strain := stack.Bending(sector.Depth, p.across)
		curvature := couples[i] * p.edges / couple.Dot(p.across)
		sum.M = sum.M.Plus(curvature, couple)
		sum.Strain = sum.Strain.Plus(curvature, strain)
		sum.Curvature = sum.Curvature.Plus(curvature, p.across)
		if r.slopes != nil && !sharp(p) {
			shear := r.slopes.shares[at] * shears[i] * p.edges / (p.outward[0]*p.outward[0] + p.outward[1]*p.outward[1])
			sum.Q = [2]float64{sum.Q[0] + shear*p.outward[0], sum.Q[1] + shear*p.outward[1]}
		}
	}
}

// takeOff takes what passes through an edge off the moments and forces at those of its sectors that are on a clamp.
func (r *Recovery) takeOff(c *Clamps, points []clampPoint, e structure.Bound, solution *Solution) (edge clampEdge) {
	f := &r.s.Faces[e.Face]
	nodes := f.Shape.Edges()[e.Index]
	line := mesh.Line2 + mesh.Shape(len(nodes)-2)
	x := make([]vec.V, len(nodes))
	own := make([]*clampPoint, len(nodes))
	edge.shares = make([]float64, len(nodes))
	for i, k := range nodes {
		x[i] = r.middle(f.Sectors[k], solution)
		own[i] = &clampPoint{}
		if place, on := c.place[f.Sectors[k]]; on {
			own[i] = &points[place]
			edge.places = append(edge.places, place)
		}
	}

	moments, forces := make([]vec.V, len(nodes)), make([]float64, len(nodes)) // per length
	for i, at := range basis.Nodes(line) {
		sum, axes, p := &r.sums[f.Sectors[nodes[i]]], r.axes(f.Sectors[nodes[i]]), own[i]
		tangent := vec.Combine(basis.At(line, at.R, 0).R, x).Unit()
		t := axes.Local(tangent.Reject(axes.N).Unit())
		toEdge := material.Turn(t.Y, -t.X) // its axes are ν and t
		m := toEdge.Stress(sum.M)
		if e.Couple {
			moments[i] = tangent.Scale(m.XX)
		}
		if e.Twist {
			moments[i] = moments[i].Plus(-m.XY, tangent.Cross(axes.N))
		}
		if e.Shear {
			forces[i] = toEdge.Vector(sum.Q)[0]
		}
		if e.Clamps() {
			p.edges++
			p.tangent = p.tangent.Add(tangent)
			p.outward = [2]float64{p.outward[0] + t.Y, p.outward[1] - t.X}
			p.across = p.across.Plus(1, toEdge.Transpose().Strain(material.Plane{XX: 1}))
		}
	}

	for _, g := range basis.Rule(line) {
		v := basis.At(line, g.R, 0)
		step := vec.Combine(v.R, x).Scale(g.Weight)
		edge.length += step.Norm()
		for i, p := range own {
			share := v.N[i] * step.Norm()
			edge.shares[i] += share
			p.moment = p.moment.Plus(-share, vec.Combine(v.N, moments))
			p.force -= share * dense.Dot(v.N, forces)
			if e.Clamps() {
				p.reach = p.reach.Plus(v.N[i], step)
				p.length += share
			}
		}
	}
	return edge
}

// evenOut gives each end of an edge the mean lack of the edges there, and makes it linear in between.
func evenOut(edges []clampEdge, lack []float64) {
	sums, lengths := make([]float64, len(lack)), make([]float64, len(lack))
	for _, e := range edges {
		for _, end := range e.places[:2] {
			lengths[end] += e.length
			for k, place := range e.places {
				sums[end] += e.shares[k] * lack[place]
			}
		}
	}
	for _, e := range edges {
		from, to := e.places[0], e.places[1]
		lack[from], lack[to] = sums[from]/lengths[from], sums[to]/lengths[to]
		for k, place := range e.places[2:] {
			along := float64(k+1) / float64(len(e.places)-1)
			lack[place] = (1-along)*lack[from] + along*lack[to]
		}
	}
}
