package abaqus

import (
	"cmp"
	"strings"

	"github.com/lamina/lamina/fem/model"
)

// past is what the steps written so far leave behind.
type past struct {
	general *model.Step      // the last general step, or nil
	nlgeom  bool             // a step has had it
	used    map[string]bool  // the keywords that have had data
	held    map[freedom]bool // the supports that either program carries on with
	resting map[freedom]bool // the supports of the last general step, and whether each is at zero
	loads   sum              // at its end
	weights []gravLine       // its lines of GRAV, if they are CalculiX's
	initial heats
	graded  map[int]bool // the nodes that have had a temperature gradient
	printed map[int]bool // the nodes whose results some step prints
	timed   bool         // the standing output requests have time points
}

func isImperfect(s *model.Step) bool { return len(s.Imperfections) > 0 }

// anyStep reports whether one of the steps passes a test.
func (w *writer) anyStep(test func(*model.Step) bool) bool {
	for i := range w.Steps {
		if test(&w.Steps[i]) {
			return true
		}
	}
	return false
}

func (w *writer) writeSteps() {
	w.used, w.held = map[string]bool{}, map[freedom]bool{}
	w.printed = map[int]bool{}
	w.writeInitialTemperatures()
	for i := range w.Steps {
		s := &w.Steps[i]
		if !w.knowsCurves(s) {
			continue
		}
		w.writeImperfections(s)
		w.openStep(s)
		w.writeProcedure(s)
		w.writeSupports(s)
		w.writeLoads(s)
		w.writeTemperatures(s)
		w.writeOutput(s)
		w.card("END STEP")
		if s.General() {
			w.general = s
			w.nlgeom = s.LargeDisplacement()
		}
	}
	w.nameLostProbes()
}

// listAnew writes a step's cards of one keyword, which may have to clear those of earlier steps.
func (w *writer) listAnew(l listing, k kind, keyword string, anew bool) {
	w.list(l, k, when(anew, "OP=NEW"), true)
	if anew && l.cards == nil {
		w.card(keyword, "OP=NEW")
	}
	w.used[keyword] = w.used[keyword] || l.cards != nil
}

func (w *writer) writeImperfections(s *model.Step) {
	for _, i := range s.Imperfections {
		w.card("IMPERFECTION", "STEP="+fields(i.Step+1))
		w.line(i.Mode, i.Scale)
		w.beyond("an imperfection from a step of the same deck", abaqus, calculix)
	}
	if isImperfect(s) && s.General() {
		w.general = nil
		w.resting = nil
		w.loads = sum{}
		w.weights = nil
	}
}

func (w *writer) openStep(s *model.Step) {
	name := when(s.Name != "", w.newName("STEP", s.Name))
	control := ""
	switch {
	case !s.General():
		control = w.preload(s)
	case w.general != nil && w.general.Kind == model.ArcLength:
		w.faults.Addf(s.Origin, "in a deck no general step can follow an arc-length step; write this one as a deck of its own")
	case s.LargeDisplacement():
		control = joined("NLGEOM", "INC="+fields(cmp.Or(w.increments(s).Limit, mostIncrements(s))))
	case w.ccx && (w.nlgeom || w.rubber):
		control = "NLGEOM=NO"
	case w.nlgeom:
		w.faults.Addf(s.Origin, "in Abaqus a linear step cannot follow a nonlinear one; put it first, or write for --dialect ccx")
	case w.rubber:
		w.beyond("a linear step on a hyperelastic material (--dialect ccx keeps it linear)", calculix)
	}
	w.keepName(s.Name, name)
	w.card("STEP", when(name != "", "NAME="+name), control)
}

// preload returns the parameters that say what a perturbation step starts from. Abaqus goes by the kinds of the steps, and
// CalculiX takes a preload under PERTURBATION, which a static perturbation step cannot do without.
func (w *writer) preload(s *model.Step) string {
	perturbation := s.Preloaded || s.Kind == model.Static
	if w.general == nil {
		return when(perturbation, "PERTURBATION")
	}
	otherInCalculiX := perturbation != s.Preloaded
	if otherInCalculiX {
		w.beyond("a perturbation step without a preload after a general step", calculix)
	}
	explicit := s.Preloaded != abaqusPreloads(w.general, s) || w.ccx && otherInCalculiX || isImperfect(s)
	if explicit {
		w.beyond("PRELOAD on *STEP, which only Lamina has", abaqus)
	}
	return joined(when(perturbation, "PERTURBATION"), when(explicit, "PRELOAD="+cmp.Or(when(s.Preloaded, "YES"), "NO")))
}

// mostIncrements returns the solver's limit for a step that has none of its own.
func mostIncrements(s *model.Step) int {
	switch {
	case s.Kind == model.Nonlinear:
		return 10000
	case s.Stop.LoadFactor == 0 && s.Stop.Dof == 0:
		return 100
	}
	return 1000
}

// increments returns a step's sizes. CalculiX gives up on a fixed increment that Lamina would divide, so for it they are only bounded.
func (w *writer) increments(s *model.Step) model.Increments {
	if i := s.Increments; i.Fixed && w.ccx && s.Kind == model.Nonlinear {
		return model.Increments{First: i.First, Max: i.First, Limit: max(10*i.Limit, mostIncrements(s))}
	}
	return s.Increments
}

// blank returns a number's field, which is empty for zero.
func blank(v float64) string { return when(v != 0, fields(v)) }

func (w *writer) writeProcedure(s *model.Step) {
	const modes = 5
	i := w.increments(s)
	sizes := fields(cmp.Or(i.First, max(min(s.Duration()/10, cmp.Or(i.Max, s.Duration())), i.Min)), s.Duration(), blank(i.Min), blank(i.Max))
	data := ""
	switch s.Kind {
	case model.Static:
		w.card("STATIC")
		data = when(s.Duration() != 1 && s.General(), fields(s.Duration(), s.Duration()))
	case model.Nonlinear:
		w.card("STATIC", when(i.Fixed, "DIRECT"))
		data = sizes
	case model.ArcLength:
		w.card("STATIC", "RIKS", when(i.Fixed, "DIRECT"))
		data = fields(sizes, blank(s.Stop.LoadFactor), w.stop(s))
		w.beyond("an arc-length step", calculix)
	case model.Buckling:
		w.card("BUCKLE")
		data = fields(cmp.Or(s.Modes, modes))
	case model.Frequency:
		w.card("FREQUENCY", when(s.UnitModes, "NORMALIZATION=DISPLACEMENT"))
		if s.UnitModes {
			w.beyond("modes scaled by their displacement", calculix)
		}
		data = fields(cmp.Or(s.Modes, modes), blank(s.MinFrequency))
		if s.MaxFrequency > 0 {
			data = fields(blank(float64(s.Modes)), s.MinFrequency, s.MaxFrequency)
			if s.Modes == 0 {
				w.beyond("a frequency step without a number of modes", calculix)
			}
		}
	default:
		w.lacks(s.Origin, "a step of this kind ("+s.Kind.String()+")")
	}
	if data != "" {
		w.line(strings.TrimRight(data, ", "))
	}
	if w.NoAnalysis {
		w.card("NO ANALYSIS")
	}
}

// stop returns the node, degree of freedom and value at which an arc-length step ends, or "".
func (w *writer) stop(s *model.Step) string {
	stop := s.Stop
	if stop.Dof == 0 {
		return ""
	}
	dof, value := w.axes.Stop(stop)
	return fields(w.id[node][stop.Node], dof, value)
}
