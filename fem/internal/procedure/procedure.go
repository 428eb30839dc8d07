// Package procedure holds the ways of solving a step, one for each kind. A procedure is given a stage that has started,
// and tells a Reporter of each result as it finds it. It knows neither the kinds of element nor what a frame is.
package procedure

import (
	"cmp"

	"github.com/lamina/lamina/fem/internal/stage"
	"github.com/lamina/lamina/fem/internal/system"
	"github.com/lamina/lamina/fem/model"
)

// Procedure is how a step is solved.
type Procedure struct {
	Solve func(st *stage.Stage, out Reporter) error
	Needs system.Needs
}

// For returns the procedure of a step, if there is one for its kind.
func For(step *model.Step) (Procedure, bool) {
	modes := cmp.Or(step.Modes, defaultModes)
	table := map[model.Kind]Procedure{
		model.Static:    {Solve: static},
		model.Nonlinear: {Solve: controlLoad},
		model.ArcLength: {Solve: followArc},
		model.Buckling:  {Solve: buckle, Needs: system.Needs{Geometric: true, Modes: modes}},
		model.Frequency: {Solve: vibrate, Needs: system.Needs{Mass: true, Modes: modes}},
	}
	p, known := table[step.Kind]
	return p, known
}

// Replay solves the stage of a replay, of any kind of general step. It reports nothing.
func Replay(st *stage.Stage) error {
	if st.Plan.Finite {
		return replayPath(st)
	}
	response, err := respond(st)
	if err != nil {
		return err
	}
	return leaveLinear(st, response)
}

// Reporter hears of a procedure's results. What it is given is good only until it returns.
type Reporter interface {
	// Response hears of the linear response to the step's loads, and whether it is the step's last result.
	Response(st *stage.Stage, r system.Response, last bool) error
	// Increment hears that the system's state is an equilibrium on the step's path.
	Increment(st *stage.Stage, i Increment) error
	// Modes hears of the next few modes.
	Modes(st *stage.Stage, modes []Mode) error
}

// Increment tells how an equilibrium was reached.
type Increment struct {
	Number               int // from 1
	Iterations, Attempts int // since the one before
	StepTime, LoadFactor float64
	Last                 bool
}

// Mode is one of buckling or of vibration. The fields that model.Frame has too mean what they do there.
type Mode struct {
	Number int       // from 1
	Shape  []float64 // over all degrees of freedom
	Peak   float64   // its largest displacement component, or 1 if it only turns the nodes
	Last   bool

	BucklingFactor           float64
	Frequency                float64
	Participation, TotalMass [6]float64
}
