package shell

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/vec"
)

func sections() map[string]*material.Section {
	expansion := [3]float64{0.01, 0.01, 0.01}
	solid := func(law model.Law, poisson float64) *material.Section {
		return material.New(&model.Section{Material: &model.Material{Law: law, Young: 100, Poisson: poisson, Density: 2, Expansion: expansion}})
	}
	lamina := &model.Lamina{E1: 200, E2: 20, Nu12: 0.3, G12: 10, G13: 10, G23: 7}
	ply := &model.Material{Lamina: lamina, Density: 1, Expansion: [3]float64{0.001, 0.02, 0.02}}
	return map[string]*material.Section{
		"Hooke": solid(model.StVenantKirchhoff, 0.3), "neo-Hookean": solid(model.NeoHookean, 0.4),
		"Abaqus": solid(model.AbaqusNeoHooke, 0.45), "incompressible": solid(model.AbaqusNeoHooke, 0.5),
		"laminate": material.New(&model.Section{
			Offset: 0.4, Plies: []model.Ply{{Material: ply, Thickness: 1, Angle: 20}, {Material: ply, Thickness: 2, Angle: -50}},
		}),
		"yielding": obeying(yielding{young: 100, yield: 2, hardening: 0.3, rupture: 1}, &model.Section{
			Offset: 0.2, Plies: []model.Ply{{Material: &model.Material{Young: 100, Expansion: expansion}, Thickness: 1, Angle: 20}},
		}),
	}
}

// curvedElement returns a curved, distorted element that has not moved yet, and a source of vectors of a size.
func curvedElement(f *Formulation, section *material.Section) (e *Element, random func(size float64) vec.V) {
	source := rand.New(rand.NewPCG(7, uint64(f.Shape)))
	random = func(size float64) vec.V {
		return vec.V{X: source.Float64() - 0.5, Y: source.Float64() - 0.5, Z: source.Float64() - 0.5}.Scale(2 * size)
	}
	shape := f.Shape
	e = &Element{Formulation: f, Section: section, Deformed: true, Inner: make([]float64, f.InnerSize()), Stress: make([]float64, f.StressSize())}
	outer := f.ThicknessUnknowns * shape.Nodes()
	for i, p := range basis.Nodes(shape) {
		x := vec.V{X: p.R + 0.2*p.S, Y: p.S + 0.1*p.R*p.S, Z: 0.1*p.R*p.R - 0.15*p.R*p.S}.Add(random(0.01))
		h := 0.1 + 0.02*p.R
		normal, director := vec.V{X: -0.6*p.R + 0.15*p.S, Y: 0.4 * p.S, Z: 1}.Unit(), vec.Axis(2).Add(random(0.1)).Unit()
		e.Nodes = append(e.Nodes, Node{X: x, N: normal, D: director, H: h, Depth: h, Rotations: 2 + i%2})
		e.Nodes[i].Axes = globalAxes
		if i%2 == 0 {
			e.Nodes[i].Axes[0], e.Nodes[i].Axes[1] = e.Nodes[i].D.Triad()
		}
		outer += 3 + e.Nodes[i].Rotations
	}
	e.Condensed = make([]float64, f.CondensedSize(outer))
	return e, random
}

// eachNonlinear runs a test on a curvedElement of every nonlinear formulation and section that it takes.
func eachNonlinear(t *testing.T, test func(t *testing.T, e *Element, random func(size float64) vec.V)) {
	t.Helper()
	for _, family := range Catalogue() {
		for _, shape := range family.Shapes {
			for name, section := range sections() {
				f, err := family.New(shape, section)
				if err != nil || !family.Nonlinear {
					continue
				}
				t.Run(fmt.Sprint(family.Name, " ", shape, " ", name), func(t *testing.T) {
					e, random := curvedElement(f, section)
					test(t, e, random)
				})
			}
		}
	}
}

func (n *Node) rotate(r vec.Rotation) {
	n.Turn = r.Apply(n.D.Add(n.Turn)).Sub(n.D)
	if n.Rotations == 2 {
		n.Axes[0], n.Axes[1] = r.Apply(n.Axes[0]), r.Apply(n.Axes[1])
	}
}

// moved returns a copy of an element with its outer unknowns changed.
func moved(e *Element, y []float64) *Element {
	c := *e
	c.Nodes, c.Inner, c.Stress, c.Condensed = slices.Clone(e.Nodes), slices.Clone(e.Inner), slices.Clone(e.Stress), slices.Clone(e.Condensed)
	for i := range c.Nodes {
		n := &c.Nodes[i]
		n.U = n.U.Add(vec.Of([3]float64(y)))
		n.rotate(vec.Exp(vec.Combine(y[3:3+n.Rotations], n.Axes[:])))
		y = y[3+n.Rotations:]
	}
	for i := range c.Nodes {
		if c.ThicknessUnknowns > 0 {
			c.Nodes[i].Stretch += y[i]
		}
		if c.ThicknessUnknowns > 1 {
			c.Nodes[i].Gradient += y[len(c.Nodes)+i]
		}
	}
	return &c
}

// settle brings the inner unknowns to equilibrium, and returns [K r r′] there.
func settle(e *Element) (k dense.Matrix) {
	var w Work
	for range 12 {
		k, _ = w.Tangent(e)
		y := make([]float64, k.Cols)
		y[k.Rows] = 1
		w.Perturb(e, y)
		w.Advance()
	}
	k, _ = w.Tangent(e)
	return k
}

func largest(k dense.Matrix, columns int) (size float64) {
	for i := range k.Rows {
		for _, value := range k.Row(i)[:columns] {
			size = max(size, math.Abs(value))
		}
	}
	return size
}

func TestTangentIsTheDerivativeOfTheResidual(t *testing.T) {
	eachNonlinear(t, func(t *testing.T, e *Element, random func(float64) vec.V) {
		for _, kind := range []model.LoadKind{model.EdgePressure, model.Pressure, model.Traction, model.BodyForce, model.Gravity} {
			e.Loads = append(e.Loads, Load{&model.Load{Kind: kind, Value: random(0.02).Array(), Follower: true}, 1, 0, 1, 0.5})
		}
		for _, face := range []model.Surface{model.BottomFace, model.TopFace} {
			e.Loads = append(e.Loads, Load{&model.Load{Kind: model.Pressure, Value: random(0.05).Array(), On: face}, 0, 0b101, 1, 0.5})
		}
		turn := vec.Exp(random(2))
		for i := range e.Nodes {
			n := &e.Nodes[i]
			n.U = turn.Apply(n.X.Scale(1.1).Add(random(0.01))).Sub(n.X)
			n.rotate(vec.Exp(random(0.05)).Then(turn))
			n.Heat = material.Heat{Value: 1 + random(1).X, Gradient: random(5).X}
			n.HeatRate = material.Heat{Value: random(1).X, Gradient: random(5).X}
			n.Stretch, n.Gradient = random(0.05).X*float64(min(e.ThicknessUnknowns, 1)), random(0.05).X*float64(e.ThicknessUnknowns/2)
		}
		inner := innerState{rotation: turn}
		if e.hasInnerPosition() {
			centre := e.placeInner(e.Nodes).X
			inner.u = turn.Apply(centre.Scale(1.1)).Sub(centre)
		}
		e.setInner(inner)
		if size := e.HistorySize(e.Section); size > 0 { // that of a state nearby leaves some points flowing and others not
			e.History = make([]float64, size)
			change := make([]float64, 6*len(e.Nodes))
			for i := range change {
				change[i] = random(0.02).X
			}
			new(Work).Commit(moved(e, change))
		}
		k := settle(e)

		const step = 1e-6
		n, y := k.Rows, make([]float64, k.Cols)
		for i := range n {
			y[i] = random(1).X
		}
		y[n+1] = 1
		var residuals [2][]float64
		for side, sign := range []float64{-step, step} {
			change := make([]float64, n)
			dense.Axpy(change, sign, y[:n])
			c := moved(e, change)
			c.Loads = slices.Clone(e.Loads)
			for i := range c.Loads {
				c.Loads[i].Factor += sign * c.Loads[i].Rate
			}
			for i := range c.Nodes {
				c.Nodes[i].Heat = c.Nodes[i].Heat.Plus(sign, c.Nodes[i].HeatRate)
			}
			other := settle(c)
			for i := range n {
				residuals[side] = append(residuals[side], other.At(i, n))
			}
			// Moments about fixed axes differ from the derivatives by the increment θ by ½ θ × m.
			for at, i := 0, 0; i < len(c.Nodes); at, i = at+3+c.Nodes[i].Rotations, i+1 {
				if m := residuals[side][at+3:]; c.Nodes[i].Rotations == 3 {
					moment := vec.Of([3]float64(m))
					*(*[3]float64)(m) = moment.Plus(-0.5, vec.Of([3]float64(change[at+3:])).Cross(moment)).Array()
				}
			}
		}
		var w Work
		w.Perturb(e, y)
		force := w.Force()
		for i := range n {
			want, tolerance := (residuals[1][i]-residuals[0][i])/(2*step), 1e-7*largest(k, n)
			if got := dense.Dot(k.Row(i), y); !(math.Abs(got-want) <= tolerance && math.Abs(force[i]-want) <= tolerance) {
				t.Errorf("row %d: the tangent gives %g, Force %g, and differences %g", i, got, force[i], want)
			}
		}
	})
}

func TestRigidRotationLeavesNoStress(t *testing.T) {
	eachNonlinear(t, func(t *testing.T, e *Element, random func(float64) vec.V) {
		residual := func() (size float64) {
			k, _ := new(Work).Tangent(e)
			for i := range k.Rows {
				size = math.Hypot(size, k.At(i, k.Rows))
			}
			return size / largest(k, k.Rows)
		}
		before := residual() // not zero in the printed 7R, which is stressed wherever it is curved
		turn, shift := vec.Exp(random(1).Unit().Scale(4)), random(10)
		for i := range e.Nodes {
			e.Nodes[i].U = turn.Change(e.Nodes[i].X).Add(shift)
			e.Nodes[i].rotate(turn)
		}
		inner := innerState{rotation: turn}
		if e.hasInnerPosition() {
			inner.u = turn.Change(e.placeInner(e.Nodes).X).Add(shift)
		}
		e.setInner(inner)
		if after := residual(); !(after <= 2*before+1e-13) {
			t.Errorf("the residual over the stiffness is %g, and was %g", after, before)
		}
	})
}

// An element that is not Deformed may take a shortcut. One that is, by nothing, is in the same state, and takes none.
func TestShortcutsChangeNothing(t *testing.T) {
	eachNonlinear(t, func(t *testing.T, e *Element, random func(float64) vec.V) {
		for i := range e.Stress {
			e.Stress[i] = random(1).X
		}
		e.Nodes[1].HeatRate = material.Heat{Value: 1, Gradient: 2}
		want, _ := new(Work).Tangent(e)
		e.Deformed, e.Inner = false, nil
		got, _ := new(Work).Tangent(e)
		size := largest(want, want.Cols)
		for i := range got.Rows {
			dense.Axpy(got.Row(i), -1, want.Row(i))
		}
		if miss := largest(got, got.Cols) / size; !(miss < 1e-13) {
			t.Errorf("the tangents differ by %g", miss)
		}
	})
}
