package abaqus

import (
	"cmp"
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/model"
)

// history is what the steps so far have left behind.
type history struct {
	step *step // the open one, or nil

	standing      [families][]*condition // what is in force
	acted         [families][]*condition // what was in force at the end of the last general step
	time          float64                // at the end of the last general step
	nlgeom        bool
	declined      bool // a step has said NLGEOM=NO
	reports       timeRequest
	general       *model.Step // the last general step, or nil
	output        model.Output
	imperfections []model.Imperfection // for the next step to end
	moves         []move
	initial       map[int]*model.Temperature // by node
	solved        []bool                     // the nodes that have results
	gravities     []string                   // the sets and directions of the standing GRAV loads
	spins         map[int]string             // for each face, the set and axis of its latest CENTRIF load
	spinning      bool                       // a centrifugal load has acted
	disputed      [families]*diag.Position   // a perturbation step after which the two programs carry on differently
	refused       bool                       // a card was refused that may be the open step's procedure
}

// step is a step while it is being read.
type step struct {
	model.Step
	opener    *card
	procedure *card
	nlgeom    bool
	sudden    bool // AMPLITUDE=STEP
	divided   bool // it is linear, and Abaqus would solve it in several increments

	given     [families][]*condition
	cleared   [families]bool          // by OP=NEW
	cards     map[string]int          // how many of each keyword it has had
	pools     map[string][]*condition // the accelerations that CalculiX takes for one load
	modeCase  []*condition            // the supports of LOAD CASE=2
	modeCards *card
}

func readHeading(c *card) {
	for r := range c.lines() {
		if c.model.Title == "" {
			c.model.Title = cmp.Or(c.fullName, string(r.line))
		}
	}
}

func readStep(c *card) {
	if c.step != nil {
		c.fail("a step starts inside the one at line %d; end that with *END STEP", c.step.opener.at.Line)
	}
	s := &step{opener: c, cards: map[string]int{}, pools: map[string][]*condition{}, sudden: c.choice("AMPLITUDE", "RAMP", "STEP") == "STEP"}
	s.Name = cmp.Or(c.fullName, c.text("NAME"))
	s.Origin = c.at
	s.Period = 1
	s.Increments.Limit = c.value("INC").integerOr(0, 0)
	s.nlgeom = c.flag("NLGEOM", c.nlgeom)
	if c.nlgeom && !s.nlgeom && !c.has("PERTURBATION") {
		s.nlgeom = !c.differ(c.at, "keeps NLGEOM on once a step has had it", "lets NLGEOM=NO turn it off")
	}
	c.declined = c.declined || !c.flag("NLGEOM", true)
	c.step, c.refused = s, false
}

// setProcedure gives the open step its kind, and returns the procedure's data line.
func (c *card) setProcedure(kind model.Kind) *row {
	if c.step.procedure != nil {
		c.fail("the step already has the procedure *%s; give each its own step", c.step.procedure.keyword.name)
	}
	c.step.procedure, c.step.Kind = c, kind
	if solver := c.value("SOLVER").word(0); solver == "MATRIXSTORAGE" {
		c.warnOnce(c.at, "SOLVER=MATRIXSTORAGE is not supported: the step is solved, and no matrices are written")
	}
	return c.fixedRows(1)[0]
}

func readNoAnalysis(c *card) {
	c.model.NoAnalysis = true
	if c.step.procedure == nil {
		c.setProcedure(model.Static)
	}
}

func readStatic(c *card) {
	s, r := c.step, c.setProcedure(model.Static)
	s.Perturbation = s.opener.has("PERTURBATION")
	if s.Perturbation && !c.has("RIKS") {
		return
	}
	rubber := slices.ContainsFunc(c.materials.names, func(name string) bool {
		return c.materials.get(name).used && c.materials.get(name).Law == model.AbaqusNeoHooke
	})
	if rubber && !s.nlgeom && !c.declined {
		s.nlgeom = c.differ(c.at, "keeps to small displacements without NLGEOM", "turns it on for a hyperelastic material")
	}
	for i := range 4 {
		if r.float(i) < 0 {
			r.fail("field %d of *STATIC is negative; give the first increment, the period, and the smallest and largest increment", i+1)
		}
	}
	s.Period = cmp.Or(r.float(1), 1)
	if s.nlgeom {
		s.Kind = model.Nonlinear
		s.Increments.First = cmp.Or(r.float(0), s.Period)
		s.Increments.Min = r.float(2)
		s.Increments.Max = r.float(3)
		s.Increments.Fixed = c.has("DIRECT")
	}
	s.divided = !s.nlgeom && !c.ccx && r.float(0) > 0 && r.float(0) < s.Period
	if s.nlgeom && c.thinning != nil {
		c.warnOnce(*c.thinning, "POISSON is not used: Abaqus thins the shell by it under NLGEOM, which matters beyond strains of a few percent")
	}
	if c.has("RIKS") {
		r.readRiks(s)
		return
	}
	s.Increments.First = min(s.Increments.First, s.Period)
	if s.Increments.Max > 0 && !s.Increments.Fixed {
		s.Increments.First = min(s.Increments.First, s.Increments.Max)
	}
}

// readRiks reads what ends an arc-length step: a load factor, or a node, degree of freedom and displacement.
func (r *row) readRiks(s *step) {
	if !s.nlgeom || s.Perturbation {
		r.card.fail("RIKS follows large displacements; put NLGEOM on the *STEP, and no PERTURBATION")
	}
	s.Kind = model.ArcLength
	s.Increments.Limit = cmp.Or(s.Increments.Limit, 100)
	s.Stop.LoadFactor = r.float(4)
	if r.has(5) && r.word(5) != "0" && r.has(7) {
		t := r.term(r.one(node, 5), r.dof(6, model.RZ))
		s.Stop.Node = t.Node
		s.Stop.Dof = t.Dof
		s.Stop.Axes = t.Axes
		s.Stop.Value = r.float(7)
	}
}

func readBuckle(c *card) {
	r := c.setProcedure(model.Buckling)
	lanczos := c.choice("EIGENSOLVER", "SUBSPACE", "LANCZOS") == "LANCZOS"
	c.step.Modes = r.integer(0)
	if c.step.Modes < 1 {
		r.fail("*BUCKLE asks for %d modes; ask for at least 1", c.step.Modes)
	}
	// An upper bound only shortens the list, and CalculiX has an accuracy in its place. A lower one renumbers the modes.
	if lanczos && !c.ccx && r.float(1) != 0 {
		c.warnOnce(r.at, "the lower bound of *BUCKLE is not used: mode 1 has the lowest positive factor")
	} else if !c.ccx && (r.float(1) != 0 || lanczos && r.float(2) != 0) {
		c.ignore("the upper bound or accuracy of *BUCKLE")
	}
}

// readFrequency reads the number of modes, the range of frequencies, of which subspace iteration takes only the upper end, and a shift.
func readFrequency(c *card) {
	s := c.step
	r := c.setProcedure(model.Frequency)
	solver := c.choice("EIGENSOLVER", "LANCZOS", "SUBSPACE", "AMS")
	s.Modes = r.integerOr(0, 0)
	shift := 0.0
	switch solver {
	case "SUBSPACE":
		s.MaxFrequency, shift = r.float(1), r.float(2)
	case "LANCZOS":
		s.MinFrequency = max(r.float(1), 0)
		s.MaxFrequency = r.float(2)
		shift = r.float(3)
	default:
		s.MinFrequency = max(r.float(1), 0)
		s.MaxFrequency = r.float(2)
	}
	if s.Modes < 0 || s.Modes == 0 && s.MaxFrequency <= 0 {
		r.fail("*FREQUENCY asks for no modes; give their number, or the highest frequency")
	}
	if shift > 0 && !c.ccx {
		c.warnOnce(r.at, "the shift of *FREQUENCY is not used: the lowest modes are found, not those nearest to it; give a lowest frequency instead")
	}
	// Abaqus scales modes by mass under SIM, which only subspace iteration does without by default. CalculiX always does.
	s.UnitModes = !c.flag("SIM", solver != "SUBSPACE") && solver != "AMS" && !c.ccx
	if c.has("NORMALIZATION") {
		s.UnitModes = c.choice("NORMALIZATION", "DISPLACEMENT", "MASS") == "DISPLACEMENT"
	}
}

func readEndStep(c *card) {
	s := c.step
	if s.procedure == nil && !c.refused {
		s.opener.fail("the step has no procedure; add *STATIC, *BUCKLE or *FREQUENCY")
	}
	s.Imperfections, c.imperfections = c.imperfections, nil
	if len(s.Imperfections) > 0 && s.General() { // the analysis starts afresh
		c.general = nil
	}
	if !s.General() {
		s.Preloaded = c.preloaded(s)
		if s.Preloaded && c.spinning {
			c.warnOnce(s.Origin, "the centrifugal preload stiffens the shell, but spin softening and Coriolis forces are left out")
		}
		c.endPerturbationStep(s)
	} else {
		if c.general != nil && c.general.Kind == model.ArcLength {
			s.opener.fail("no general step can follow a RIKS step, as the loads at its end are not known beforehand; remove this step")
		}
		c.placeTimePoints(s)
		c.endGeneralStep(s)
		c.general = &s.Step
		c.nlgeom = s.nlgeom
		c.time = c.time + s.Period
	}
	c.checkModeCase(s)
	s.Output = c.output
	c.model.Steps = append(c.model.Steps, s.Step)
	c.step = nil
}

// preloaded says whether a perturbation step starts from the state of the last general step.
func (d *deck) preloaded(s *step) bool {
	if d.general == nil {
		return false
	}
	abaqus := abaqusPreloads(d.general, &s.Step)
	ccx := s.opener.has("PERTURBATION")
	switch {
	case s.opener.has("PRELOAD"):
		return s.opener.flag("PRELOAD", false)
	case len(s.Imperfections) > 0:
		return false
	case abaqus && !ccx:
		return !d.differ(s.Origin, "takes the last general step as this one's preload", "does so only with PERTURBATION")
	case ccx && !abaqus:
		return d.differ(s.Origin, "leaves out the stiffening by a preload unless its step had NLGEOM", "includes it")
	}
	return ccx
}

// abaqusPreloads says whether Abaqus starts a perturbation step from the state of the general step before it.
func abaqusPreloads(general, perturbation *model.Step) bool {
	return perturbation.Kind == model.Buckling || general.LargeDisplacement()
}

// runHistory reads the steps.
func (d *deck) runHistory() {
	d.runStage(historyStage)
	if d.step != nil {
		d.step.opener.fail("the step has no *END STEP; the deck may be cut short")
	}
	if len(d.imperfections) > 0 {
		d.faults.Addf(d.imperfections[0].Origin, "no step follows this imperfection; put it before the step that it is for")
	}
	if len(d.model.Steps) == 0 && len(d.standing[supports]) > 0 {
		d.Warnf(d.standing[supports][0].at, "the deck has no step, so its boundary conditions are lost")
	}
	d.applyMoves()
}
