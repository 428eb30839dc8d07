package system_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/element"
	"github.com/lamina/lamina/fem/internal/loading"
	"github.com/lamina/lamina/fem/internal/run"
	"github.com/lamina/lamina/fem/internal/stage"
	"github.com/lamina/lamina/fem/internal/stage/stagetest"
	"github.com/lamina/lamina/fem/internal/system"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// linearised returns the system of a stage, assembled under so much of its loads, and their whole rate.
func linearised(t *testing.T, st *stage.Stage, share float64) *system.System {
	t.Helper()
	st.Proportional(share, 1)
	stagetest.Must(t, st.Constrain())
	_, err := st.System.Linearise()
	stagetest.Must(t, err)
	return st.System
}

// A cantilever under a moment M bends by ML²/2EI.
func TestSolvesAndBalances(t *testing.T) {
	const moment = 0.01
	s := stagetest.Strip()
	tip := s.On(build.X, stagetest.Length)
	s.LineMoment(tip, vec.V{Y: -moment})
	sys := linearised(t, stagetest.Start(t, s, system.Needs{}), 0)
	stagetest.Must(t, sys.CheckSupports())
	d := element.Direction{Y: sys.NewVector(), Rate: 1}
	stagetest.Must(t, sys.Follow(d))
	stagetest.Near(t, "the deflection", sys.Displacement(d.Y, int32(tip[0])).Z, moment*stagetest.Length*stagetest.Length/(2*stagetest.Rigidity), 1e-6)

	lack := make([]float64, sys.Constraints.Equations())
	stagetest.Must(t, sys.Unbalance(lack, d))
	if left := dense.Dot(lack, lack); !(left < 1e-16*moment*moment) {
		t.Errorf("the square of the unbalance is %g", left)
	}
	multipliers, err := sys.Multipliers(d)
	stagetest.Must(t, err)
	var reaction vec.V
	for i, row := range sys.Supports() {
		row.Forces(&sys.State.Nodes, func(_ int32, _, m vec.V) { reaction = reaction.Plus(multipliers[i], m) })
	}
	stagetest.Near(t, "the clamp's moment", reaction.Y, moment, 1e-6)
}

func TestSumsMassAndLoadsOverAllBlocks(t *testing.T) {
	const point, pressure = 3, 2
	s := stagetest.Strip()
	s.Masses = []model.PointMass{{Node: s.On(build.X, stagetest.Length)[0], Mass: point}}
	s.Pressure(pressure)
	sys := linearised(t, stagetest.Start(t, s, system.Needs{Mass: true}), 0)
	shift := sys.NewVector()
	for node := range int32(len(s.Mesh.Points)) {
		sys.State.Nodes.Of(shift, node)[1] = 1
	}
	momenta, err := sys.Momenta([]element.Direction{{Y: shift}})
	stagetest.Must(t, err)
	stagetest.Near(t, "the mass", dense.Dot(shift, momenta[0]), stagetest.LineMass*stagetest.Length+point, 1e-12)
	loads, err := sys.SumLoads(loading.Blend{Rate: 1})
	stagetest.Must(t, err)
	stagetest.Near(t, "the load", loads.Force.Z, pressure*stagetest.Length, 1e-12)
}

func TestCopyTakesTheStateBack(t *testing.T) {
	s := stagetest.Strip().Nonlinear(1)
	s.Pressure(0.1)
	st := stagetest.Start(t, s, system.Needs{})
	sys := linearised(t, st, 1)
	correction := func() element.Direction {
		_, err := sys.Linearise()
		stagetest.Must(t, err)
		d := element.Direction{Y: sys.NewVector(), Residual: 1}
		stagetest.Must(t, sys.Correct(d.Y, nil))
		_, err = sys.Advance(d)
		stagetest.Must(t, err)
		return d
	}
	correction()
	var saved system.State
	saved.Copy(&sys.State)
	second, third := correction(), correction()
	sys.State.Copy(&saved)
	if again := correction(); !slices.Equal(again.Y, second.Y) || slices.Equal(third.Y, second.Y) {
		t.Error("the iteration from a copy is not the one that followed it")
	}
}

func TestNamesAMechanism(t *testing.T) {
	s := stagetest.Strip().Modes(model.Frequency, 1) // whose free motions are left in the equations
	s.Step().Supports = nil
	s.Pin(s.On(build.X, 0))
	err := linearised(t, stagetest.Start(t, s, system.Needs{Mass: true}), 0).CheckSupports()
	if !errors.As(err, new(*run.Failure)) || !strings.Contains(err.Error(), "the structure is a mechanism") {
		t.Errorf("a hinged flap gives %v", err)
	}
}
