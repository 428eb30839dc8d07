package material

// Law is a material in plane stress at one point of a wall, in the axes of its fibres (theory.md, "Laws and history").
//
// It is pure, and shared by all points and goroutines. Virgin and unstrained, it has no stress, and the moduli of its
// material's elastic constants. Those constants also give the transverse shear, and the small effects of σ33.
type Law interface {
	// HistorySize returns how many numbers a point remembers. They are zero in the virgin material.
	HistorySize() int
	// Respond returns the state that a point with the old history reaches at a strain, and writes to trial what it would
	// then remember. trial comes as a copy of old. The strain is Green-Lagrange's less the thermal one, and ok is false
	// if the material cannot take it.
	//
	// A state is evaluated again once it is accepted. So given the history that it has just written, and the same strain,
	// it must return the same stress, leave that history as it is, and give the tangent of further flow.
	Respond(strain Plane, old, trial []float64) (state PointState, ok bool)
}

// PointState is a Law's answer to a strain.
type PointState struct {
	Stress       Plane    // the second Piola-Kirchhoff stress
	Tangent      [3]Plane // its derivative by the strain, row after row; symmetric
	NormalStrain float64  // ε33, less the thermal one
}

// History is what a wall remembers at one point of the surface: Old in the last accepted state, and Trial if the state
// in hand were accepted. Each has the section's HistorySize.
type History struct{ Old, Trial []float64 }

// Part returns the i'th of the parts of a size.
func (h History) Part(i, size int) History {
	from, to := i*size, (i+1)*size
	return History{h.Old[from:to:to], h.Trial[from:to:to]}
}
