package procedure

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/eigen"
	"github.com/lamina/lamina/fem/internal/stage"
	"github.com/lamina/lamina/fem/internal/system"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// blameSearch is Blame for an error of the search for modes.
func blameSearch(st *stage.Stage, err error) error {
	if errors.As(err, new(*eigen.IndefiniteError)) && !st.System.State.Stressed { // only round-off can make it so
		err = eigen.ErrRoundOff
	}
	if errors.Is(err, eigen.ErrRoundOff) || errors.Is(err, eigen.ErrUnproven) {
		return st.Run.Failf("%v; look for an extreme stiffness, a tiny element or a loose part without mass, "+
			"or use fewer elements on so thin a shell", err)
	}
	return st.Run.Blame(err)
}

// label fills in what a mode's eigenvalue means.
type label func(m *Mode, of eigen.Mode)

// modesAtOnce is how many are reported together. The elements have most of the work in common, but each takes memory.
const modesAtOnce = 5

// reportModes reports the modes that were found, of so many that were asked for.
func reportModes(st *stage.Stage, out Reporter, found []eigen.Mode, asked int, label label) error {
	if len(found) == 0 {
		return st.Run.Failf("there is no mode in the range asked for; widen it")
	}
	if len(found) < asked {
		st.Run.Warnf("only %d of the %d modes asked for exist", len(found), asked)
	}
	if slices.ContainsFunc(found, func(m eigen.Mode) bool { return !vec.Finite(m.Value + dense.Dot(m.Vector, m.Vector)) }) {
		return st.Run.Failf("the modes are not finite; check the units of the loads and materials")
	}
	sys := st.System
	unit := st.Step.Kind == model.Buckling || st.Step.UnitModes
	modes := make([]Mode, min(modesAtOnce, len(found)))
	for i := range modes {
		modes[i].Shape = sys.NewVector()
	}
	number := 0
	for batch := range slices.Chunk(found, modesAtOnce) {
		for i, of := range batch {
			number++
			m := &modes[i]
			m.Number = number
			m.Last = number == len(found)
			expandMode(sys, m.Shape, of.Vector, unit)
			m.Peak = peak(sys, m.Shape)
			label(m, of)
		}
		if err := out.Modes(st, modes[:len(batch)]); err != nil {
			return err
		}
	}
	return nil
}

// expandMode sets y to a mode over all degrees of freedom. It gives both the sign that makes the largest displacement
// component positive, and if asked makes that of y 1.
func expandMode(sys *system.System, y, mode []float64, unit bool) {
	sys.Constraints.Expand(y, mode, 0, 0)
	divisor := peak(sys, y)
	if divisor < 0 {
		floats.Scale(-1, mode)
	}
	if !unit {
		divisor = math.Copysign(1, divisor)
	}
	for k := range y {
		y[k] /= divisor
	}
}

// peak returns a mode's largest displacement component, with its sign, or 1 if the mode only turns the nodes.
func peak(sys *system.System, y []float64) (largest float64) {
	if translation, rotation := sys.Size(y); translation <= onlyTurning*rotation {
		return 1
	}
	for node := range int32(len(sys.Structure.Mesh.Points)) {
		for _, u := range sys.Displacement(y, node).Array() {
			if math.Abs(u) > math.Abs(largest)*(1+equalPeaks) {
				largest = u
			}
		}
	}
	return cmp.Or(largest, 1)
}
