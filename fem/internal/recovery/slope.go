package recovery

import (
	"context"
	"slices"

	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/parallel"
)

// slope is the derivative of the bending along each of a sector's two axes.
type slope [2]bending

func (s slope) plus(weight float64, t slope) slope {
	return slope{s[0].plus(weight, t[0]), s[1].plus(weight, t[1])}
}

// divergence returns that of one of the two tensors of a bending.
func (s slope) divergence(i int) [2]float64 {
	return [2]float64{s[0][i].XX + s[1][i].XY, s[0][i].XY + s[1][i].YY}
}

// slopes is what it takes to find the slope of the couples, where the shear force or a leaning director needs it.
type slopes struct {
	shares  []float64 // how much of each sector's Q comes from the slope
	centres []int32   // the corners round which the couples are fitted
	parents map[mesh.Shape]*parent

	places []place // of each sector
	faces  []sampledFace
	sums   []weightedSlope // at each sector
}

type weightedSlope struct {
	sector int32
	weight float64
	slope  slope
}

// slopeShare returns how much of a face's shear force is better taken from the slope of the couples. That of a triangle
// of higher order is mostly noise on an irregular mesh, if the face is much wider than thick. If it is not, the face's
// own is the better, and resolves the layers along an edge that a fit over several faces would smear.
func slopeShare(s *structure.Structure, f *structure.Face) float64 {
	var even float64 // the width, in thicknesses, at which the two are about as good; at twice that the slope has taken over
	switch f.Shape {
	case mesh.Tri6:
		even = 3
	case mesh.Tri10:
		even = 1
	default:
		return 0
	}
	var width, depth float64
	for k := range 3 {
		width += s.X[f.Nodes[k]].Sub(s.X[f.Nodes[(k+1)%3]]).Norm()
		depth += s.Sectors[f.Sectors[k]].Depth
	}
	return min(max(width/depth/even-1, 0), 1)
}

// findSlopes returns nil if no sector needs the slope.
func (r *Recovery) findSlopes() *slopes {
	leans := func(sector int32) bool { return r.s.Sectors[sector].Leans }
	needs := func(f structure.Face) bool { return slopeShare(r.s, &f) > 0 || slices.ContainsFunc(f.Sectors, leans) }
	if !slices.ContainsFunc(r.s.Faces, needs) {
		return nil
	}
	sectors := len(r.s.Sectors)
	s := &slopes{
		shares: make([]float64, sectors), parents: map[mesh.Shape]*parent{},
		places: make([]place, sectors), faces: make([]sampledFace, len(r.s.Faces)), sums: make([]weightedSlope, sectors),
	}
	for _, f := range r.s.Faces {
		if s.parents[f.Shape] == nil {
			s.parents[f.Shape] = newParent(f.Shape)
		}
		if !needs(f) {
			continue
		}
		s.centres = append(s.centres, f.Sectors[:f.Shape.Corners()]...)
		share := slopeShare(r.s, &f)
		for _, sector := range f.Sectors {
			s.shares[sector] += share / r.shares[sector]
		}
	}
	slices.Sort(s.centres)
	s.centres = slices.Compact(s.centres)
	return s
}

// fitter is the scratch space of one goroutine, and what it has found of its batch of corners.
type fitter struct {
	patch patch
	found []weightedSlope
}

// useSlopes fits the couples round each corner, and corrects Q and N by their slopes. A sector between corners takes
// the mean of their fits, weighted by nearness.
func (r *Recovery) useSlopes(ctx context.Context, solution *Solution) error {
	s := r.slopes
	if s == nil {
		return nil
	}
	r.sampleFaces(solution)
	clear(s.sums)
	err := parallel.Ordered(ctx, parallel.Workers[fitter](r.threads), len(s.centres), 256, func(w *fitter, from, to int) error {
		w.found = w.found[:0]
		for _, centre := range s.centres[from:to] {
			r.fitRound(w, centre)
		}
		return nil
	}, func(w *fitter, _, _ int) {
		for _, found := range w.found {
			sum := &s.sums[found.sector]
			sum.weight += found.weight
			sum.slope = sum.slope.plus(found.weight, found.slope)
		}
	})
	for sector, sum := range s.sums {
		if sum.weight > 0 {
			r.correct(int32(sector), slope{}.plus(1/sum.weight, sum.slope), solution)
		}
	}
	return err
}

func (r *Recovery) fitRound(w *fitter, centre int32) {
	s, p := r.slopes, &w.patch
	p.gather(r.s, centre)
	p.fit(s.places[centre], s.faces)
	for _, face := range p.faces[:p.own] {
		f := &r.s.Faces[face]
		for k, weight := range s.parents[f.Shape].nearness[slices.Index(f.Sectors, centre)] {
			if sector := f.Sectors[k]; weight > 0 {
				w.found = append(w.found, weightedSlope{sector, weight, p.slope(s.places[sector])})
			}
		}
	}
}

// correct takes a sector's share of Q from the slope of M (theory.md, "Shear from the slope").
//
// Any multiple of the compatibility condition may be added to Q = div M. That of twice the twisting stiffness leaves, in an
// isotropic plate, the slope of M11 + M22 alone. The rest of M is steep round a hole or a column, and cancels in Q.
//
// Where the director leans by t, the elements give the forces on cuts along it. Those on cuts along the normal are more
// by t ⊗ div M − (t·∇)M, which is in balance by itself, and nothing where M varies only along the lean.
func (r *Recovery) correct(at int32, s slope, solution *Solution) {
	sector, sum := &r.s.Sectors[at], &r.sums[at]
	balance, misfit := s.divergence(0), s.divergence(1)
	twisting := 2 * r.s.Sections[sector.Section].Twisting(sector.Depth)
	var q, change [2]float64
	for i := range q {
		q[i] = balance[i] + twisting*misfit[i] + sum.BodyCouple[i]
	}
	q = sum.Bend.Within(-0.5, 0.5).Shifter(-r.arm(at, solution) / sector.Depth).Inverse().Vector(q) // since div N has −BQ in it
	for i := range q {
		change[i] = r.slopes.shares[at] * (q[i] - sum.Q[i])
		sum.Q[i] += change[i]
	}
	if sector.Leans {
		d := sector.Axes.Local(sector.D)
		t1, t2 := d.X/d.Z, d.Y/d.Z
		q1, q2 := balance[0]+change[0], balance[1]+change[1] // N holds t ⊗ Q, so it changes with Q
		carried := material.Plane{XX: t1 * q1, YY: t2 * q2, XY: (t1*q2 + t2*q1) / 2}
		sum.N = sum.N.Plus(1, carried).Plus(-t1, s[0][0]).Plus(-t2, s[1][0])
	}
}
