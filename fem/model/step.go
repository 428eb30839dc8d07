package model

import "github.com/lamina/lamina/diag"

// Step is one analysis. It is complete in itself: it lists every support, load and temperature
// that acts in it, as totals, whether or not an earlier step had them too.
type Step struct {
	Name string
	Kind Kind

	Supports     []Support
	Loads        []Load
	Temperatures []Temperature // nodes not listed go back to their initial temperature

	// Perturbation makes a Static step a perturbation step, as Buckling and Frequency always are: see General.
	Perturbation bool
	// Preloaded makes a perturbation step start from the state of the last general step: its stress,
	// and its shape if that step was nonlinear.
	Preloaded bool

	Period     float64 // the step's length in time, for amplitudes and increments; 0 means 1
	Increments Increments
	Stop       Stop
	TimePoints []float64 // Nonlinear: rising times in the step at which an increment ends and is reported

	Modes                      int     // Buckling, Frequency: how many; 0 means 5, or all up to MaxFrequency
	MinFrequency, MaxFrequency float64 // in cycles per time; 0 means no bound
	UnitModes                  bool    // Frequency: a mode's largest displacement component is 1, as in Buckling, not its mass

	Imperfections []Imperfection // move the mesh's points before this step, in place of earlier steps'; a general step then starts afresh

	Output Output
	Origin diag.Position
}

// Increments controls a nonlinear step. Sizes are in the step's time or, under ArcLength, in the
// arc that would take the load factor from 0 to 1 in Period if the structure stayed linear. One that grows more than
// twice as stiff before its first limit point is measured by its secant instead. Zero picks a default.
type Increments struct {
	First, Min, Max float64
	Fixed           bool // every frame is First apart; a hard increment is divided, but not reported
	Limit           int  // the most increments: ArcLength stops there, Nonlinear fails
}

// Stop ends an ArcLength step at whichever comes first. With neither set it ends at Increments.Limit.
type Stop struct {
	LoadFactor float64 // 0 means none

	Node  int
	Dof   Dof // 0 means none
	Axes  *Axes
	Value float64 // the total displacement or rotation to reach
}

// Imperfection moves the nodes by Scale times the displacement that an earlier step found.
// A mode's largest displacement component is 1.
type Imperfection struct {
	Step   int // index of that step
	Mode   int // from 1; ignored for a step without modes
	Scale  float64
	Origin diag.Position
}

// Support prescribes one degree of freedom at some nodes.
type Support struct {
	Nodes   []int
	Dof     Dof
	Axes    *Axes
	Value   float64
	ValueAt func(point [3]float64) float64 // replaces Value, if set

	// Ramp goes from where the node is to Value, Hold keeps it where the step finds it, and a table multiplies Value.
	Amplitude Amplitude
	Origin    diag.Position
}

// Temperature is T + Gradient·z at some nodes, with z along n from the mid-surface. A later entry overrides an earlier one.
type Temperature struct {
	Nodes           []int
	Value, Gradient float64
	ValueAt         func(point [3]float64) (value, gradient float64) // replaces both, if set

	// Ramp goes from the temperature that the step finds, and a table multiplies the values.
	Amplitude Amplitude
	Origin    diag.Position
}
