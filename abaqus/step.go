package abaqus

import (
	"cmp"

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
