package procedure

import (
	"errors"
	"math"
	"math/cmplx"
	"runtime"
	"slices"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/eigen"
	"github.com/lamina/lamina/fem/internal/element"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/run"
	"github.com/lamina/lamina/fem/internal/sparse"
	"github.com/lamina/lamina/fem/internal/stage"
	"github.com/lamina/lamina/fem/internal/system"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// vibrate finds the ω for which K − ω²M is singular (theory.md, "Buckling and vibration").
func vibrate(st *stage.Stage, out Reporter) error {
	sys := st.System
	if err := linearise(st, 0); err != nil {
		return err
	}
	m, err := sys.Mass()
	if err != nil {
		return err
	}
	want := request(st.Step)
	modes, below, err := vibrations(st, m, want)
	if free, ok := errors.AsType[*eigen.IndefiniteError](err); ok && free.Negative == 0 {
		return sys.MechanismAt(sys.Constraints.Dof(free.Equation))
	}
	if err != nil {
		return blameSearch(st, err)
	}
	all := slices.Concat(below, modes)
	warnOfFlutter(st.Run, all)
	if sys.State.Stressed && buckled(all, st.Set.Own() > 0) {
		st.Run.Warnf("the preload is beyond a buckling load: the lowest mode has ω² = %.6g, which counts as frequency 0", all[0].Value)
	}
	const large = 10000 // equations, from which the results should reuse the search's memory and not add to it
	if sys.Constraints.Equations() > large {
		runtime.GC()
	}
	label, err := vibrationLabel(sys)
	if err != nil {
		return err
	}
	return reportModes(st, out, modes, want.Count, label)
}

// request returns the modes that a step asks for.
func request(step *model.Step) eigen.Request {
	squared := func(frequency float64) float64 { return math.Pow(2*math.Pi*frequency, 2) }
	want := eigen.Request{Count: step.Modes, Min: squared(step.MinFrequency), Max: squared(step.MaxFrequency)}
	if want.Count == 0 && want.Max == 0 {
		want.Count = defaultModes
	}
	return want
}

// vibrations returns the modes that are wanted. Under a preload it also returns some from below them, which tell of its stability.
func vibrations(st *stage.Stage, m *sparse.Matrix, want eigen.Request) (modes, below []eigen.Mode, err error) {
	defer st.Run.Begin(run.Solve).Stop()
	if m.Equations() == 0 {
		return nil, nil, eigen.ErrNoMass
	}
	sys := st.System
	solver, k := sys.Lend()
	skew := sys.TangentSkew()
	find := func(want eigen.Request) ([]eigen.Mode, error) {
		return eigen.Vibration(st.Run.Context, solver, k, m, want, sys.ByStrains(), eigen.Skew(skew, nil))
	}
	if skew != nil && (want.Min > 0 || want.Max > 0) {
		return fromTheLowest(find, want)
	}
	if sys.State.Stressed && want.Min > 0 {
		below, err = find(eigen.Request{Count: 1})
		if err != nil {
			return nil, nil, err
		}
	}
	modes, err = find(want)
	return modes, below, err
}

// fromTheLowest finds ever more of the lowest modes until they cover a band. The modes of K's symmetric part cannot be
// counted for that, since a skew part moves them into the band and out of it.
func fromTheLowest(find func(eigen.Request) ([]eigen.Mode, error), want eigen.Request) (modes, below []eigen.Mode, err error) {
	for count := want.Count + defaultModes; ; count *= 2 {
		all, err := find(eigen.Request{Count: count})
		if err != nil {
			return nil, nil, err
		}
		modes, below = nil, nil
		for _, m := range all {
			switch {
			case want.Min > 0 && m.Value < want.Min:
				below = append(below, m)
			case want.Max > 0 && m.Value > want.Max, want.Count > 0 && len(modes) == want.Count:
				return modes, below, nil
			default:
				modes = append(modes, m)
			}
		}
		if len(all) < count {
			return modes, below, nil
		}
	}
}

// buckled reports whether the lowest ω² is negative, by more than that of a rigid motion may be.
func buckled(modes []eigen.Mode, supported bool) bool {
	if len(modes) == 0 || isComplex(modes[0]) {
		return false
	}
	slack := rigidSquare * math.Abs(modes[len(modes)-1].Value)
	if !supported {
		slack = max(slack, modes[0].Noise)
	}
	return modes[0].Value < -slack
}

// vibrationLabel returns the label that gives a mode φ its frequency, and for each unit rigid motion r its
// participation φᵀM r and the total mass rᵀM r.
func vibrationLabel(sys *system.System) (label, error) {
	motions := rigidMotions(sys)
	momenta, err := sys.Momenta(motions)
	var total [6]float64
	for k := range total {
		total[k] = dense.Dot(motions[k].Y, momenta[k])
	}
	y := sys.NewVector()
	return func(m *Mode, of eigen.Mode) {
		m.Frequency = real(cmplx.Sqrt(complex(of.Value, of.Imaginary))) / (2 * math.Pi)
		m.TotalMass = total
		sys.Constraints.Expand(y, of.Vector, 0, 0)
		for k, momentum := range momenta {
			m.Participation[k] = dense.Dot(y, momentum)
		}
	}, err
}

// rigidMotions returns the unit motions along the global axes, and then about them.
func rigidMotions(sys *system.System) []element.Direction {
	nodes := &sys.State.Nodes
	motions := make([]element.Direction, 6)
	for k := range motions {
		y := sys.NewVector()
		for node := range int32(len(nodes.U)) {
			u, theta := vec.Axis(k%3), vec.V{}
			if k >= 3 {
				theta = u
				u = theta.Cross(sys.Structure.X[node].Add(nodes.U[node]))
			}
			if nodes.Size(node) > motion.Scalar {
				nodes.AddVectors(nodes.Of(y, node), node, u, theta)
			}
		}
		motions[k].Y = y
	}
	return motions
}
