package recovery

import (
	"math"

	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/shell"
	"github.com/lamina/lamina/internal/vec"
)

type scratch struct {
	stack material.Stack
	plies []material.PlyStress
}

// stresses writes the fields of a point that is a sector of the shell (theory.md, "Stresses").
func (r *Recovery) stresses(f *fields, point int, solution *Solution, w *scratch) {
	sector, sum, state := &r.s.Sectors[point], &r.sums[point], solution.State
	section, axes := r.s.Sections[sector.Section], r.axes(int32(point))
	switch {
	case sector.Gradient == 0:
	case solution.Change != nil:
		f.gradient.set(point, state.Of(solution.Change, sector.Gradient)[0])
	default:
		f.gradient.set(point, state.U[sector.Gradient].X)
	}
	depth := sector.Depth
	if solution.Change == nil {
		depth *= 1 + sum.ThicknessChange
	}
	f.director.setVector(point, state.R[sector.Node].Apply(sector.D))
	f.initialDirector.setVector(point, sector.D)
	if sector.Leans {
		f.lean.set(point, lean(sector))
	}
	f.axis.setVector(point, axes.E1)
	f.normal.setVector(point, axes.N)
	f.resultant.set(point, sum.N.XX, sum.N.YY, sum.N.XY)
	f.couple.set(point, sum.M.XX, sum.M.YY, sum.M.XY)
	f.resultantTensor.setTensor(point, axes, sum.N, 0)
	f.coupleTensor.setTensor(point, axes, sum.M, 0)
	f.principalResultant.setPrincipal(point, sum.N)
	f.principalCouple.setPrincipal(point, sum.M)
	f.shear.set(point, sum.Q[:]...)
	f.thickness.set(point, sector.H)
	f.change.set(point, sum.ThicknessChange)
	f.offset.set(point, section.Offset)

	var heat material.Heat
	if solution.Heat != nil {
		heat = solution.Heat[sector.Node]
	}
	stack := r.s.Stack(sector, &w.stack)
	profile := sum.Profile(stack, sector.Depth, heat)
	w.findPlies(section, stack, &profile, &sum.Sample, depth)
	f.stress[0].setTensor(point, axes, w.plies[0].Section[0], sum.Normal[0])
	f.stress[1].setTensor(point, axes, w.plies[len(w.plies)-1].Section[1], sum.Normal[1])
	f.vonMises.set(point, vonMises(w.plies, &sum.Sample, depth))
	if section.PlyResults && section.Layers() > 0 {
		f.setPlies(point, w.plies)
	}
	if r.strains {
		f.setStrains(point, profile, sum.Q, axes, stack)
	}
}

// findPlies finds the stresses in each layer of a section, whose present thickness is h.
func (w *scratch) findPlies(section *material.Section, stack *material.Stack, profile *material.Profile, s *shell.Sample, h float64) {
	w.plies = w.plies[:0]
	if section.Layers() > 1 || section.PlyResults {
		w.plies = stack.Plies(w.plies, profile)
	}
	if section.Layers() > 1 {
		return
	}
	// Its own resultants give a single layer's stress, under any law.
	one := material.PlyStress{Section: [2]material.Plane{s.Face(0, h), s.Face(1, h)}, Height: [2]float64{-0.5, 0.5}, TsaiWu: math.NaN()}
	if len(w.plies) > 0 {
		one.Fibre = w.plies[0].Fibre
		one.TsaiWu = w.plies[0].TsaiWu
	}
	w.plies = append(w.plies[:0], one)
}

// vonMises returns the largest equivalent stress through the thickness, with the transverse shear spread as a parabola.
func vonMises(plies []material.PlyStress, s *shell.Sample, h float64) float64 {
	shear := 2.25 * (s.Q[0]*s.Q[0] + s.Q[1]*s.Q[1]) / (h * h) // the square of τ = 3Q/2h, at the mid-surface
	largest := 0.0
	for i := range plies {
		ply := &plies[i]
		for _, t := range [...]float64{0, 0.25, 0.5, 0.75, 1} {
			p := ply.Section[0].Scale(1-t).Plus(t, ply.Section[1])
			z := (1-t)*ply.Height[0] + t*ply.Height[1]
			normal := (0.5-z)*s.Normal[0] + (0.5+z)*s.Normal[1]
			parabola := 1 - 4*z*z
			a, b := p.XX-normal, p.YY-normal
			largest = max(largest, a*a-a*b+b*b+3*(p.XY*p.XY+shear*parabola*parabola))
		}
	}
	return math.Sqrt(largest)
}

func (f *fields) setPlies(point int, plies []material.PlyStress) {
	worst := math.NaN()
	for i := range plies {
		for face, stress := range plies[i].Fibre {
			f.plies[i][face].set(point, stress.XX, stress.YY, stress.XY)
		}
		if index := plies[i].TsaiWu; index > worst || math.IsNaN(worst) {
			worst = index
		}
	}
	f.tsaiWu.set(point, worst)
}

func (f *fields) setStrains(point int, p material.Profile, q [2]float64, axes vec.Frame, stack *material.Stack) {
	gamma := stack.ShearStrain(p.H, q)
	f.shearStrain.set(point, gamma[:]...)
	for face, z := range []float64{-0.5, 0.5} {
		e := stack.StrainAt(&p, z)
		layer := material.Profile{H: p.H, Strain: e, Action: p.Action}
		layer.Heat = material.Heat{Value: p.Value + z*p.H*p.Gradient}
		f.strain[face].setTensor(point, axes, material.Plane{XX: e.XX, YY: e.YY, XY: e.XY / 2}, stack.NormalStrain(&layer))
	}
}
