package random_test

import (
	"math"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/suite/random"
	"github.com/lamina/lamina/internal/vec"
)

// workCycle applies a force, moves a prop, removes the force and takes the prop back. An elastic shell has a strain energy,
// so the force and the prop's reaction do no work round that cycle. Forces that are not the gradient of an energy do.
func workCycle(t *trial) (g gap) {
	t.needNonlinear()
	if t.Has("free-to-slide") {
		t.leaveOut("a prop would stop its slide")
	}
	m := t.structure()
	force := t.pointLoads(1)[0]
	// The prop leads the mean of the corners, so that no constraint of the model conflicts with it.
	prop := random.AddNode(m, vec.Of(m.Mesh.Points[t.Free[0]]))
	m.Links = append(m.Links, model.Link{Kind: model.Distributing, Reference: prop, Nodes: t.Free})
	root := random.Clamp(t.Root, nil)
	free := t.solveSteps(m, model.Step{Supports: root, Loads: []model.Load{force}})
	stroke := atNode(free.end(0), "displacement", prop)

	var steps []model.Step
	for leg, curve := range []model.Curve{model.Ramp, model.Hold, model.Fade, model.Fade} {
		s := model.Step{Supports: append(slices.Clone(root), model.Support{Nodes: []int{prop}, Dof: model.UX, Axes: &model.Axes{A: stroke.Array()}})}
		if leg == 1 || leg == 2 {
			s.Supports[len(root)].Value = stroke.Norm()
		}
		force.Amplitude.Curve = curve
		if leg < 3 {
			s.Loads = []model.Load{force}
		}
		steps = append(steps, nonlinear(s, 2))
	}
	r := t.needStable(t.solveSteps(m, steps...))

	// Round a cycle ∮ F·du = −∮ u·dF. So each leg integrates a result over what it prescribes, by Simpson's rule.
	var total, size float64
	var start *model.Frame
	for leg, frames := range r.states {
		if len(frames) != 2 {
			t.failf("two fixed increments gave %d frames", len(frames))
		}
		rate := func(f *model.Frame) float64 {
			switch {
			case f == nil:
				return 0
			case leg%2 == 0:
				return -work([]model.Load{force}, f)
			}
			return atNode(f, "reaction_force", prop).Dot(stroke)
		}
		done := float64(1-leg/2*2) * (rate(start) + 4*rate(frames[0]) + rate(frames[1])) / 6
		total += done
		size += math.Abs(done)
		start = frames[1]
	}
	g.widen(math.Abs(total)/size, "the work round the cycle")
	return g
}

// workEnergy compares the work of forces in a linear step with the strain energy ½∫(N:ε + M:κ + Q·γ) dA of the result's fields.
//
// Each face gets a section of its own, so that its values are not averaged with others. The model hangs from a distributing
// link, since at a clamp the couples are corrected by the reactions.
func workEnergy(t *trial) (g gap) {
	if hasShape(t.Model, mesh.Tri3) || t.Has("vu-quoc", "zhong") {
		t.leaveOut("its element keeps energy in a bubble or a filter, which no field shows")
	}
	if !hasShape(t.Model, mesh.Quad4) || t.Has("brank") {
		g.allowed = 0.25 // the fields are of lower order than the strains
	}
	m := t.freeBody()
	m.Links, m.Masses, m.Probes, m.Sections = nil, nil, nil, nil
	for _, s := range t.InPlace.Sections {
		for _, c := range s.Cells {
			s.Cells = []int{c}
			m.Sections = append(m.Sections, s)
		}
	}
	hook := random.AddNode(m, vec.Of(m.Mesh.Points[t.Free[0]]))
	m.Links = []model.Link{{Kind: model.Distributing, Reference: hook, Nodes: t.Free}}
	forces := []model.Load{t.pointLoads(1)[0], t.pointLoads(1)[0], t.pointLoads(1)[0]}
	f := t.solveSteps(m, model.Step{Supports: random.Clamp([]int{hook}, nil), Loads: forces}).end(0)
	energy := 0.0
	for _, face := range f.Mesh.Cells {
		if face.Shape.Dimension() != 2 {
			continue
		}
		for _, p := range basis.Rule(face.Shape) {
			shape := basis.At(face.Shape, p.R, p.S)
			var r, s vec.V
			for k, point := range face.Nodes {
				r, s = r.Plus(shape.R[k], vec.Of(f.Mesh.Points[point])), s.Plus(shape.S[k], vec.Of(f.Mesh.Points[point]))
			}
			energy += p.Weight * r.Cross(s).Norm() * energyDensity(f, face, shape.N)
		}
	}
	done := work(forces, f) / 2
	g.widen(math.Abs(energy/done-1), "the strain energy %g, for a work of %g,", energy, done)
	return g
}

// energyDensity returns the strain energy per area where a face's shape functions have some values.
func energyDensity(f *model.Frame, face mesh.Cell, shape []float64) (twice float64) {
	at := func(name string) []float64 {
		values := field(f, name)
		row := make([]float64, values.Width)
		for k, point := range face.Nodes {
			for i, v := range values.Row(point) {
				row[i] += shape[k] * v
			}
		}
		return row
	}
	n, m, top, bottom, h := at("resultant_tensor"), at("couple_tensor"), at("strain_top"), at("strain_bottom"), at("thickness")[0]
	if field(f, "director_lean") != nil {
		h *= math.Cos(at("director_lean")[0])
	}
	for i, count := range []float64{1, 1, 1, 2, 2, 2} {
		twice += count * (n[i]*(top[i]+bottom[i])/2 + m[i]*(top[i]-bottom[i])/h)
	}
	q, gamma := at("shear_resultant"), at("shear_strain")
	return (twice + q[0]*gamma[0] + q[1]*gamma[1]) / 2
}
