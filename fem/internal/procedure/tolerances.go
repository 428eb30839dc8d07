package procedure

// A motion is measured as a rotation, a strain, or a displacement over the model's size, so no tolerance depends on units.

// The refinement of a linear solution.
const (
	refinedError      = 1e-12 // of the solution: the next correction, foreseen from the last two, is not made below this
	stalledRefinement = 0.7   // of the last correction: a larger one shows that round-off has the upper hand
	tolerableError    = 1e-5  // of the solution: what a stalled refinement may leave, far below the error of any mesh
	noMotion          = 1e-15 // the same where the solution is itself round-off

	negligibleDoubt = 2e-9  // an estimated error that is not worth another pass
	manyEquations   = 20000 // over a model with more than these
)

// Newton's method.
const (
	negligibleCorrection = 1e-7  // of the increment: seven digits of it are right
	smallCorrection      = 1e-4  // of the increment: the rate of convergence then tells the next correction,
	negligibleForecast   = 1e-8  // which is not made if it would be below this
	extentRoundOff       = 1e-11 // of the motion so far, whose round-off no correction gets below
	absoluteRoundOff     = 1e-14 // the same where nothing has moved

	mostIterations    = 24  // a flat membrane needs these, since each takes only a third off its overshoot
	patientIterations = 8   // after these, corrections that grow again will not settle
	largeCorrection   = 0.1 // of the first: a smaller one may grow without harm
	wildRotation      = 2   // radians in one correction, which no tangent can foresee
	wildTranslation   = 100 // sizes of the model, likewise

	noiseShare = 10 * negligibleForecast // of the motion so far: what the method may have left undone
	leastNoise = 10 * absoluteRoundOff   // the same at rest

	leastExtent = 1e-8 // the motion against which a constraint is checked if there is less, and round-off would break it
)

// Sizes of increments under load control, as shares of the period.
const (
	defaultIncrement = 0.1   // ten frames show a path well enough
	defaultSmallest  = 1e-5  // what decks expect where they give none
	fixedSmallest    = 1e-3  // of a fixed increment, which may itself be tiny
	earlySmallest    = 1e-3  // of the time so far: a flat membrane has next to no stiffness until it has stretched,
	firstSmallest    = 1e-12 // and this at its very start
	sameTime         = 1e-9  // closer times are one
	sliver           = 1e-6  // of an increment: a rest so small is taken along with it

	// slightSnap is the share by which the load may dip in a snap that load control follows. A deeper one is a dynamic event.
	slightSnap = 0.1
)

// How increments change their size.
const (
	easyIterations = 6     // an increment that took no more lets the next grow
	growth         = 1.5   // slowly, since a failed attempt costs several good ones
	cutBack        = 4     // far, for the same reason
	defaultLimit   = 10000 // increments: a step that takes more has stalled
)

// Lengths of strides along an arc.
const (
	shortestShare = 1e-6  // of the first stride: the default for the shortest, and of the way so far: a stall
	finestShare   = 1e-9  // of the way so far: the bend that the least imperfection gives is still longer
	finestStride  = 1e-14 // the same at the very start
	shortShare    = 0.01  // of the first stride: shorter ones only feel their way round a bend, and are not reported

	mostShortStrides = 300 // in a row, which is more than any bend takes: further ones are reported
)

// How strides change their length.
const (
	bent          = 0.9  // the cosine of 26°: a stride that leaves either tangent by more is cut back
	straight      = 0.99 // that of 8°: one that keeps closer to both lets the next grow,
	smallRotation = 0.2  // if it turns no node by so many radians
	strideCutBack = 3    // which takes a stride that is just too bent to about a straight one
	shortGrowth   = 2    // of strides that are not reported, so as to leave a bend soon

	openLimit    = 100  // increments of a step without a goal, which ends there
	boundedLimit = 1000 // and of one with a goal, which should not
)

// The weight of the displacements in an arc, as the square of their length over that of λ.
const (
	leastWeight = 0.25  // they keep half of their first share
	noWeight    = 1e-24 // they are round-off, and must not be blown up
)

// What makes an increment doubtful.
const (
	// stiffestStart and stiffestEnd bound the stiffness at each end of an increment, over its mean. Load against motion is
	// a cubic in a shallow shell, which cannot turn back while both are below 3 (Fritsch and Carlson, "Monotone piecewise
	// cubic interpolation"). The first leaves a margin. The second lets a flat membrane pass, which has just 3.
	stiffestStart, stiffestEnd = 2.5, 3.2

	// strayShare is how far a node may move outside what the two tangents foresee, as a share of the largest motion.
	// On a smooth path that is of the second order in the increment.
	strayShare = 0.04

	// localShare takes its place if an iteration has met a less stable state. A small part that snaps is lost in the
	// motion of the rest, but not in the count of negative eigenvalues.
	localShare = 1e-4

	// bracket is the share of the step within which a loss of stability is located.
	bracket = 1. / 250

	// leastImperfection is the smallest that is told from round-off.
	leastImperfection = 1e-9
)

// Modes.
const (
	defaultModes = 5
	onlyTurning  = 1e-9 // of a mode's rotation: a translation so small is round-off
	equalPeaks   = 1e-9 // displacements that differ by less are equal, so that round-off does not choose a mode's sign
	rigidSquare  = 1e-6 // of the highest ω²: that of a rigid motion, under a preload that is balanced only to a tolerance
	strongSkew   = 0.02 // a skew part that changes the first factor by this share may well make two frequencies meet before it
)
