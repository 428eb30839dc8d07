// Package recovery averages what the elements report at their nodes, and makes result fields of it.
package recovery

import (
	"context"
	"math"

	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/memory"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/shell"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/parallel"
	"github.com/lamina/lamina/internal/vec"
)

// Recovery makes the frames of one structure. Their points are its sectors, then its reference nodes.
type Recovery struct {
	s       *structure.Structure
	threads int
	strains bool

	outline model.Frame     // with what all frames share
	pointOf []int32         // the first point of each of the model's nodes, or −1
	shares  []float64       // of each face in the mean at a sector
	results [][]shell.Nodal // the means at the sectors
	sums    []shell.Nodal   // those of the frame in hand
	spun    []float64       // how far the surface has spun about the director at each point, whole turns included
	slopes  *slopes
}

// New lays out the points and cells. With strains set, frames hold the strain and the normal too.
func New(s *structure.Structure, threads int, strains bool) *Recovery {
	r := &Recovery{s: s, threads: threads, strains: strains, outline: newOutline(s)}
	r.pointOf = firstPoints(r.outline.Nodes, len(s.Mesh.Points))
	r.shares = make([]float64, len(s.Sectors))
	for i := range s.Faces {
		for _, sector := range s.Faces[i].Sectors {
			r.shares[sector]++
		}
	}
	r.spun = make([]float64, len(r.outline.Nodes))
	r.slopes = r.findSlopes()
	return r
}

// Reset forgets what has been added, and makes room for so many results at once.
func (r *Recovery) Reset(results int) {
	for len(r.results) < results {
		r.results = append(r.results, memory.Make[shell.Nodal](len(r.s.Sectors)))
	}
	for _, sums := range r.results[:results] {
		clear(sums)
	}
}

// Add adds what a face reports at its nodes to one of the results.
func (r *Recovery) Add(result int, f *structure.Face, reports []shell.Nodal) {
	for i, sector := range f.Sectors {
		r.results[result][sector].Add(1/r.shares[sector], &reports[i])
	}
}

// Solution is the nodal part of a result.
type Solution struct {
	State *motion.State
	// Deformed says that State is a finite motion, and not the undeformed shell.
	Deformed bool
	// Inertial says that the result is a mode of vibration, which its own inertia loads.
	Inertial bool
	// Change, over all degrees of freedom, is a small motion from State that is the result instead. It is nil for State itself.
	Change []float64
	Heat   []material.Heat // of each node, or nil

	// Reactions calls add with each support's reaction. It is nil for a mode, which has none.
	Reactions func(add func(node int32, force, moment vec.V))
	// Spinless marks the nodes that get their rotation about the director from the surface round them.
	Spinless []bool
	Clamps   *Clamps
}

// Frame returns the frame for what has been added to one of the results.
func (r *Recovery) Frame(ctx context.Context, result int, solution *Solution) (*model.Frame, error) {
	r.sums = r.results[result]
	frame, m := r.outline, *r.outline.Mesh
	frame.Mesh = &m
	if err := r.useSlopes(ctx, solution); err != nil {
		return &frame, err
	}
	r.settleClamps(solution.Clamps, result, solution)
	f := r.newFields(&m, solution)
	const batch = 2048 // points, so that a worker seldom waits
	err := parallel.Ordered(ctx, parallel.Workers[scratch](r.threads), len(m.Points), batch, func(w *scratch, from, to int) error {
		for point := from; point < to; point++ {
			r.motion(f, point, solution)
			if point < len(r.sums) {
				r.stresses(f, point, solution, w)
			}
		}
		return nil
	}, nil)
	if solution.Reactions != nil {
		solution.Reactions(func(node int32, force, moment vec.V) {
			if int(node) < len(r.pointOf) {
				point := int(r.pointOf[node])
				f.reactionForce.setVector(point, f.reactionForce.vector(point).Add(force))
				f.reactionMoment.setVector(point, f.reactionMoment.vector(point).Add(moment))
			}
		})
	}
	frame.Probes, frame.ProbeSides = r.readings(f)
	return &frame, err
}

// motion writes a point's displacement and rotation.
func (r *Recovery) motion(f *fields, point int, solution *Solution) {
	node, state := int32(r.outline.Nodes[point]), solution.State
	if solution.Change == nil {
		f.displacement.setVector(point, state.U[node])
		f.rotation.setVector(point, r.finiteRotation(point, solution))
		return
	}
	u, theta := state.Vectors(solution.Change, node)
	if solution.Spinless[node] {
		d := state.R[node].Apply(r.s.Director[node])
		theta = theta.Plus(r.sums[r.pointOf[node]].Spin.Dot(d), d)
	}
	f.displacement.setVector(point, u)
	f.rotation.setVector(point, theta)
}

// finiteRotation returns the rotation vector of a point in the state. A spinless node is given the spin of the surface.
func (r *Recovery) finiteRotation(point int, solution *Solution) vec.V {
	node, state := r.outline.Nodes[point], solution.State
	rotation := state.R[node]
	d := rotation.Apply(r.s.Director[node])
	if solution.Spinless[node] {
		first := r.pointOf[node]
		from := rotation.Apply(r.s.Sectors[first].Axes.E1).Reject(d)
		to := r.sums[first].Axes[0]
		r.spun[point] += math.Remainder(math.Atan2(from.Cross(to).Dot(d), from.Dot(to))-r.spun[point], 2*math.Pi)
		rotation = rotation.Then(vec.Exp(d.Scale(r.spun[point])))
	}
	return rotation.Log(state.Turn[node].Plus(r.spun[point], d))
}

// axes returns those of a sector in the frame in hand.
func (r *Recovery) axes(sector int32) vec.Frame {
	return vec.Polar(r.sums[sector].Axes[0], r.sums[sector].Axes[1])
}

// middle returns where a sector's director now pierces the mid-surface.
func (r *Recovery) middle(at int32, solution *Solution) vec.V {
	sector, state := &r.s.Sectors[at], solution.State
	arm := state.R[sector.Node].Apply(sector.D).Scale(r.s.Sections[sector.Section].Middle(sector.H))
	return r.s.X[sector.Node].Add(state.U[sector.Node]).Add(arm)
}
