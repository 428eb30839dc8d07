package procedure

import (
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/eigen"
	"github.com/lamina/lamina/fem/internal/run"
)

const noPotential = "a load has no potential, as a follower load on a free edge has none, "

func isComplex(m eigen.Mode) bool { return m.Imaginary != 0 }

func leavesOutSkew(m eigen.Mode) bool { return m.SymmetricOnly }

// warnOfFlutterBeforeBuckling warns where loads without a potential leave buckling factors in doubt.
func warnOfFlutterBeforeBuckling(r *run.Run, modes []eigen.Mode) {
	const remedy = "; give it a fixed direction, or find the frequencies under rising preloads, which show where it flutters"
	switch first := slices.IndexFunc(modes, isComplex); {
	case slices.ContainsFunc(modes, leavesOutSkew):
		r.Warnf(noPotential + "and the structure may flutter rather than buckle: the factors leave out the unsymmetric stiffness, " +
			"and may be far off either way" + remedy)
	case first >= 0:
		r.Warnf(noPotential+"and the factor of mode %d is complex, so no buckling load: its real part is listed"+remedy, first+1)
	case len(modes) > 0 && math.Abs(modes[0].SkewChange) > strongSkew*math.Abs(modes[0].Value):
		r.Warnf(noPotential + "so the structure may flutter before it reaches the first buckling factor" + remedy)
	}
}

// warnOfFlutter warns where a preload without a potential leaves frequencies in doubt, or makes a mode grow.
func warnOfFlutter(r *run.Run, modes []eigen.Mode) {
	switch first := slices.IndexFunc(modes, isComplex); {
	case slices.ContainsFunc(modes, leavesOutSkew):
		r.Warnf(noPotential + "and the frequencies do not settle with its unsymmetric stiffness: they leave it out, " +
			"and may be far off either way; give the load a fixed direction")
	case first >= 0:
		r.Warnf(noPotential+"and the structure flutters under the preload: mode %d has the complex ω² = %.6g ± %.6gi, so it grows unless damped; "+
			"lower the preload, or give it a fixed direction", first+1, modes[first].Value, modes[first].Imaginary)
	}
}
