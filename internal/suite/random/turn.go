package random

import (
	"cmp"
	"slices"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// Turn returns a model turned about the origin by a rotation vector, and then shifted. An imperfection keeps its scale, though
// the size of a mode is that of its largest component, which depends on the axes.
func Turn(m *model.Model, theta, shift vec.V) *model.Model {
	m = Clone(m)
	r, back := vec.Exp(theta), vec.Exp(theta.Scale(-1))
	turn := func(v *[3]float64) { *v = r.Apply(vec.Of(*v)).Array() }
	move := func(x vec.V) vec.V { return r.Apply(x).Add(shift) }

	for i := range m.Sections {
		s := &m.Sections[i]
		s.Orientation = cmp.Or(s.Orientation, defaultOrientation(m, s))
	}
	each(m, func(axes **model.Axes) {
		*axes = cmp.Or(*axes, &model.Axes{A: [3]float64{1, 0, 0}, B: [3]float64{0, 1, 0}})
		if x := *axes; !x.Cylindrical {
			turn(&x.A)
			turn(&x.B)
		}
	})
	movePoints(m, move, func(x vec.V) vec.V { return back.Apply(x.Sub(shift)) })
	each(m, func(d *model.Director) { turn(&d.Vector) })
	for _, f := range m.Mesh.Fields {
		for i := 0; f.Name == "director" && i < len(f.Values); i += 3 {
			turn((*[3]float64)(f.Values[i:]))
		}
	}
	each(m, func(p *model.PointMass) { p.Inertia = TurnTensor(p.Inertia, r) })
	return m
}

// TurnTensor returns R T Rᵀ for a tensor given as XX YY ZZ XY YZ XZ.
func TurnTensor(t [6]float64, r vec.Rotation) [6]float64 {
	// The columns of R T, and then R times each of its rows.
	a := r.Apply(vec.V{X: t[0], Y: t[3], Z: t[5]})
	b := r.Apply(vec.V{X: t[3], Y: t[1], Z: t[4]})
	c := r.Apply(vec.V{X: t[5], Y: t[4], Z: t[2]})
	x := r.Apply(vec.V{X: a.X, Y: b.X, Z: c.X})
	y := r.Apply(vec.V{X: a.Y, Y: b.Y, Z: c.Y})
	z := r.Apply(vec.V{X: a.Z, Y: b.Z, Z: c.Z})
	return [6]float64{x.X, y.Y, z.Z, x.Y, y.Z, x.Z}
}

// defaultOrientation spells out what a section without one has: global X, or Z where X is normal.
func defaultOrientation(m *model.Model, s *model.Section) *model.Orientation {
	perfect := *m.Mesh
	if m.PerfectPoints != nil {
		perfect.Points = m.PerfectPoints
	}
	if normal := vec.Of(perfect.VectorArea(m.Mesh.Cells[s.Cells[0]])).Unit(); normal.Cross(vec.Axis(0)).Norm() < samePlace {
		return &model.Orientation{Axis: 2}
	}
	return &model.Orientation{}
}

// movePoints moves the nodes and the lines of cylindrical axes, and gives each function of position the point that was moved.
func movePoints(m *model.Model, move, back func(vec.V) vec.V) {
	for _, points := range [][][3]float64{m.Mesh.Points, m.PerfectPoints} {
		for n, x := range points {
			points[n] = move(vec.Of(x)).Array()
		}
	}
	each(m, func(x *model.Axes) {
		if x.Cylindrical {
			x.A, x.B = move(vec.Of(x.A)).Array(), move(vec.Of(x.B)).Array()
		}
	})
	was := func(x [3]float64) [3]float64 { return back(vec.Of(x)).Array() }
	each(m, func(f *func([3]float64) float64) {
		if old := *f; old != nil {
			*f = func(x [3]float64) float64 { return old(was(x)) }
		}
	})
	each(m, func(f *func([3]float64) [3]float64) {
		if old := *f; old != nil {
			*f = func(x [3]float64) [3]float64 { return old(was(x)) }
		}
	})
	each(m, func(f *func([3]float64) (float64, float64)) {
		if old := *f; old != nil {
			*f = func(x [3]float64) (float64, float64) { return old(was(x)) }
		}
	})
}

// TurnStep returns a step that turns a hub by a rotation vector.
func TurnStep(hub int, theta vec.V) model.Step {
	s := model.Step{Name: "turn", Kind: model.Nonlinear, Supports: Clamp([]int{hub}, nil), Increments: model.Increments{First: 0.5}}
	for k, angle := range theta.Array() {
		s.Supports[3+k].Value = angle
	}
	return s
}

// afterTurn returns a model that starts elsewhere, is turned about its hub into the place of m, and then has m's steps.
func afterTurn(m *model.Model, hub int, theta vec.V) *model.Model {
	centre, r := vec.Of(m.Mesh.Points[hub]), vec.Exp(theta)
	start := Turn(m, theta.Scale(-1), vec.Exp(theta.Scale(-1)).Change(centre).Scale(-1))
	for i := range start.Steps {
		step := &start.Steps[i]
		for k := range step.Loads {
			if l := &step.Loads[k]; !l.Follower && !l.Kind.AlwaysFollows() {
				l.Axes = m.Steps[i].Loads[k].Axes
			}
		}
		for k := range step.Supports {
			s := &step.Supports[k]
			s.Axes = m.Steps[i].Supports[k].Axes
			value := s.Value
			along := direction(s, centre.Array())
			switch {
			case !step.General() || s.Amplitude.Curve == model.Hold || s.Dof > model.RZ:
			case s.Dof >= model.RX:
				s.Value += along.Dot(theta)
			case s.Nodes[0] != hub:
				s.ValueAt = func(x [3]float64) float64 { return value + along.Dot(r.Change(vec.Of(x).Sub(centre))) }
			}
		}
	}
	start.Steps = slices.Insert(start.Steps, 0, TurnStep(hub, theta))
	return start
}
