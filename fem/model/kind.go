package model

import "cmp"

// Kind is the procedure of a step. Kinds have no order: ask a Kind or its Step what it is like.
type Kind int

// The procedures.
const (
	Static    Kind = iota // linear statics
	Nonlinear             // large displacements, by increments of time
	ArcLength             // large displacements, with the load factor as an unknown
	Buckling              // the factors on this step's loads at which the structure buckles
	Frequency             // free vibration
)

// nature is what the steps of one kind have in common.
type nature struct {
	name        string
	incremental bool
	modal       bool
}

// natures is the table from which every question about a kind is answered.
func natures() []nature {
	return []nature{
		Static:    {name: "static"},
		Nonlinear: {name: "nonlinear", incremental: true},
		ArcLength: {name: "arc-length", incremental: true},
		Buckling:  {name: "buckling", modal: true},
		Frequency: {name: "frequency", modal: true},
	}
}

func (k Kind) nature() nature {
	all := natures()
	if k < 0 || int(k) >= len(all) {
		return nature{name: "unknown"}
	}
	return all[k]
}

// Kinds lists the kinds of step.
func Kinds() (kinds []Kind) {
	for k := range natures() {
		kinds = append(kinds, Kind(k))
	}
	return kinds
}

// String returns the name that a case file uses.
func (k Kind) String() string { return k.nature().name }

// Modal reports whether a step of this kind finds modes.
func (k Kind) Modal() bool { return k.nature().modal }

// Incremental reports whether a step of this kind follows a path, increment by increment.
func (k Kind) Incremental() bool { return k.nature().incremental }

// General reports whether the step carries the structure to a new state. Any other is a perturbation step:
// its loads, support values and temperatures are changes, and later steps do not see it.
func (s *Step) General() bool { return s.Incremental() || !s.Kind.Modal() && !s.Perturbation }

// Incremental reports whether the step follows a path, increment by increment.
func (s *Step) Incremental() bool { return s.Kind.Incremental() }

// LargeDisplacement reports whether the step finds equilibrium in the deformed shape.
func (s *Step) LargeDisplacement() bool { return s.Incremental() }

// Continues reports whether the step starts from the state of the last general step, and not from the undeformed shell.
func (s *Step) Continues() bool { return s.Incremental() || !s.General() && s.Preloaded }

// Duration returns the step's length in time.
func (s *Step) Duration() float64 { return cmp.Or(s.Period, 1) }
