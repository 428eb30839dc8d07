package random_test

// relation is something that must hold for any model. Those that need further solves take turns, for speed.
type relation struct {
	name      string
	every     int // it is tried on one model in so many
	tolerance float64
	check     func(*trial) gap
}

// The tolerances that several relations share. Each is a fraction of the largest value.
const (
	// exact is for linear algebra on one matrix, whose solutions are refined to round-off.
	exact = 1e-9
	// converged is for the same path twice. Newton's method and the search for modes may stop an iteration apart.
	converged = 1e-5
	// rerouted is for another path to the same state, which adds up what each increment leaves unbalanced.
	rerouted = 1e-4
	// linearised is for a tangent against a secant, which differ by the step's own nonlinearity.
	linearised = 2e-3
)

var relations = []relation{
	{"solves", 1, 0, solves},

	// The same model, stated otherwise.
	{"changed", 1, converged, changed},
	{"deck", 3, rerouted, throughDeck("", "abaqus")},
	{"ccx-deck", 3, rerouted, throughDeck("ccx")},
	{"files", 8, 1e-5, files}, // a .frd has six digits
	{"large-turn", 1, rerouted, largeTurn},

	// The same state, by another path.
	{"side-steps", 10, converged, perturbationSteps},
	{"split-step", 10, rerouted, splitStep},
	{"idle-step", 12, rerouted, idleStep},
	{"arc-length", 10, rerouted, arcLength},
	{"increments", 12, rerouted, increments},
	{"unloading", 10, rerouted, unloading},

	// The laws of mechanics.
	{"superposition", 10, exact, superposition},
	{"reciprocity", 10, exact, reciprocity},
	{"balance", 10, 1e-7, balance},        // what Newton's method leaves
	{"rigid-turn", 12, 1e-6, rigidTurn},   // likewise, as a fraction of the stress under the usual force
	{"rigid-modes", 10, 1e-3, rigidModes}, // a frequency is the root of what round-off leaves
	{"small-load", 10, linearised, smallLoad},
	{"perturbation", 8, linearised, perturbation},
	{"buckled-frequency", 12, 0, buckledFrequency},
	{"even-heat", 10, 1e-3, evenHeat},    // directors that are not quite normal shear as the wall swells
	{"plies", 1, 2e-2, plies},            // N is per length of the mid-surface, and a curved ply's stress per its own
	{"work-cycle", 12, 1e-4, workCycle},  // the error of Simpson's rule
	{"work-energy", 4, 0.03, workEnergy}, // the fields lack the enhanced strains of quad4
}
