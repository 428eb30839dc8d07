package abaqus

import (
	"cmp"
	"slices"

	"github.com/lamina/lamina/fem/model"
)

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
