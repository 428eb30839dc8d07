package random

import (
	"fmt"
	"math"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// Units holds the factors on a length, a force and a time. A step's own time only orders its increments, and keeps its unit.
type Units struct{ Length, Force, Time float64 }

// Of returns the factor on a force times a power of length.
func (u Units) Of(power float64) float64 { return u.Force * math.Pow(u.Length, power) }

// Mass returns the factor on a mass times a power of length.
func (u Units) Mass(power float64) float64 { return u.Of(power-1) * u.Time * u.Time }

// Scale returns a model in other units.
func Scale(m *model.Model, u Units) *model.Model {
	m = Clone(m)
	movePoints(m, func(x vec.V) vec.V { return x.Scale(u.Length) }, func(x vec.V) vec.V { return x.Scale(1 / u.Length) })
	for _, f := range m.Mesh.Fields {
		if f.Name == "thickness" {
			scaleAll(u.Length, f.Values)
		}
	}

	each(m, func(s *model.Section) {
		s.Thickness *= u.Length
		scaleFunction(u.Length, &s.ThicknessAt)
		s.AddedMass *= u.Mass(-2)
		if s.TransverseShear != nil {
			scaleAll(u.Of(-1), s.TransverseShear[:])
		}
	})
	each(m, func(p *model.Ply) { p.Thickness *= u.Length })
	each(m, func(abd *model.ABD) {
		for i := range 6 {
			for j := range 6 {
				abd.Matrix[i][j] *= u.Of(float64(i/3 + j/3 - 1))
			}
		}
	})
	each(m, func(t *model.Material) {
		t.Young *= u.Of(-2)
		t.Density *= u.Mass(-3)
	})
	each(m, func(l *model.Lamina) { scale(u.Of(-2), &l.E1, &l.E2, &l.E3, &l.G12, &l.G13, &l.G23) })
	each(m, func(s *model.Strength) { scale(u.Of(-2), &s.Xt, &s.Xc, &s.Yt, &s.Yc, &s.S) })
	each(m, func(p *model.PointMass) {
		p.Mass *= u.Mass(0)
		scaleAll(u.Mass(2), p.Inertia[:])
	})

	each(m, func(t *model.Term) { t.Coefficient /= u.dof(t.Dof) })
	each(m, func(t *model.Tie) { t.Tolerance *= u.Length })
	each(m, func(s *model.Support) { ScaleSupport(s, u.dof(s.Dof)) })
	each(m, func(t *model.Temperature) { ScaleTemperature(t, 1, 1/u.Length) })
	each(m, func(l *model.Load) {
		factor := u.load(l.Kind)
		scaleLoad(l, [3]float64{factor, factor, factor})
	})
	each(m, func(s *model.Step) {
		s.Stop.Value *= u.dof(s.Stop.Dof)
		scale(1/u.Time, &s.MinFrequency, &s.MaxFrequency)
	})
	each(m, func(i *model.Imperfection) {
		if m.Steps[i.Step].Kind.Modal() {
			i.Scale *= u.Length
		}
	})
	return m
}

func (u Units) dof(dof model.Dof) float64 {
	switch dof {
	case model.UX, model.UY, model.UZ:
		return u.Length
	case model.StretchGradient:
		return 1 / u.Length
	}
	return 1
}

func (u Units) load(kind model.LoadKind) float64 {
	switch kind {
	case model.Moment:
		return u.Of(1)
	case model.Force, model.LineMoment, model.EdgeMoment:
		return u.Of(0)
	case model.LineForce, model.EdgePressure:
		return u.Of(-1)
	case model.Pressure, model.Traction:
		return u.Of(-2)
	case model.BodyForce:
		return u.Of(-3)
	case model.Gravity:
		return u.Length / (u.Time * u.Time)
	}
	panic(fmt.Sprint("random: Scale knows no unit for the load kind ", kind))
}

func scale(factor float64, values ...*float64) {
	for _, v := range values {
		*v *= factor
	}
}

func scaleAll(factor float64, values []float64) {
	for i := range values {
		values[i] *= factor
	}
}

func scaleFunction(factor float64, f *func([3]float64) float64) {
	if old := *f; old != nil {
		*f = func(x [3]float64) float64 { return factor * old(x) }
	}
}

// ScaleSupport multiplies what a support prescribes.
func ScaleSupport(s *model.Support, factor float64) {
	s.Value *= factor
	scaleFunction(factor, &s.ValueAt)
}

// ScaleTemperature multiplies a temperature's value and its gradient.
func ScaleTemperature(t *model.Temperature, onValue, onGradient float64) {
	t.Value *= onValue
	t.Gradient *= onGradient
	if old := t.ValueAt; old != nil {
		t.ValueAt = func(x [3]float64) (float64, float64) {
			value, gradient := old(x)
			return onValue * value, onGradient * gradient
		}
	}
}

// scaleLoad multiplies each component of a load.
func scaleLoad(l *model.Load, by [3]float64) {
	times := func(v [3]float64) [3]float64 { return [3]float64{by[0] * v[0], by[1] * v[1], by[2] * v[2]} }
	l.Value = times(l.Value)
	if old := l.ValueAt; old != nil {
		l.ValueAt = func(x [3]float64) [3]float64 { return times(old(x)) }
	}
}
