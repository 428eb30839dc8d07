package procedure

import (
	"slices"

	"github.com/lamina/lamina/fem/internal/eigen"
	"github.com/lamina/lamina/fem/internal/run"
	"github.com/lamina/lamina/fem/internal/sparse"
	"github.com/lamina/lamina/fem/internal/stage"
	"github.com/lamina/lamina/fem/internal/system"
)

// buckle finds the λ for which K + λG is singular, where G is the change of the tangent under the step's loads
// (theory.md, "Buckling and vibration").
func buckle(st *stage.Stage, out Reporter) error {
	sys := st.System
	response, err := respond(st)
	if err != nil {
		return err
	}
	if sys.Negative() > 0 {
		return alreadyBuckled(st)
	}
	g, err := sys.Geometric(response)
	if err != nil {
		return err
	}
	found, err := bucklingModes(st, g, response)
	if err != nil {
		return blameSearch(st, err)
	}
	warnOfReversal(st.Run, found)
	warnOfFlutterBeforeBuckling(st.Run, found.Modes)
	if err := out.Response(st, response, len(found.Modes) == 0); err != nil {
		return err
	}
	return reportModes(st, out, found.Modes, sys.Needs.Modes, func(m *Mode, of eigen.Mode) { m.BucklingFactor = of.Value })
}

func alreadyBuckled(st *stage.Stage) error {
	if st.System.TangentSkew() != nil {
		return st.Run.Failf("the structure has already buckled under its preload, or that has no potential and is too large for " +
			"its buckling factors to be found; lower the loads of the step before, or judge the stability by a frequency step")
	}
	return st.Run.Failf("the structure has already buckled under its preload; lower the loads of the step before")
}

func bucklingModes(st *stage.Stage, g *sparse.Matrix, response system.Response) (eigen.Result, error) {
	defer st.Run.Begin(run.Solve).Stop()
	if g.Equations() == 0 {
		return eigen.Result{}, eigen.ErrNoStress
	}
	sys := st.System
	solver, k := sys.Lend()
	skew := eigen.Skew(sys.TangentSkew(), sys.GeometricSkew(response))
	return eigen.Buckling(st.Run.Context, solver, k, g, sys.Needs.Modes, sys.ByStrains(), skew)
}

// warnOfReversal warns if the reversed load buckles the structure sooner, or if its factors fill the list.
func warnOfReversal(r *run.Run, found eigen.Result) {
	const sooner = "the reversed load buckles the structure sooner, at a factor of %.6g"
	positive := slices.IndexFunc(found.Modes, func(m eigen.Mode) bool { return m.Value < 0 })
	switch {
	case found.Reversed == 0:
	case positive < 0:
		r.Warnf(sooner, found.Reversed)
	case positive == 0:
		r.Warnf(sooner+"; there is no positive factor up to %.2g, so negative ones are listed", found.Reversed, found.Reach)
	default:
		r.Warnf(sooner+"; the positive factors up to %.2g end with mode %d, so negative ones follow", found.Reversed, found.Reach, positive)
	}
}
