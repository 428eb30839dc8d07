package fem

import (
	"slices"

	"github.com/lamina/lamina/fem/internal/run"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// Summary describes a run. Its JSON form is what lamina solve --summary writes.
type Summary struct {
	Nodes          int           `json:"nodes"`
	Elements       int           `json:"elements"`
	Equations      int           `json:"equations"`
	FactorNonzeros int64         `json:"factor_nonzeros"`
	Seconds        Seconds       `json:"seconds"`
	Steps          []StepSummary `json:"steps"`
	Warnings       []string      `json:"warnings"`
}

// Seconds is the wall time of each phase. Solve counts the time spent in emit as Write, and leaves Read to its caller.
type Seconds struct {
	Read     float64 `json:"read"`
	Order    float64 `json:"order"`
	Assemble float64 `json:"assemble"`
	Factor   float64 `json:"factor"`
	Solve    float64 `json:"solve"`
	Recover  float64 `json:"recover"`
	Write    float64 `json:"write"`
	Total    float64 `json:"total"`
}

// StepSummary describes a step. Its forces are totals at the last converged increment.
type StepSummary struct {
	Name            string             `json:"name"`
	Kind            string             `json:"kind"`
	AppliedForce    [3]float64         `json:"applied_force"`
	ReactionForce   [3]float64         `json:"reaction_force"`
	Increments      []IncrementSummary `json:"increments"`
	BucklingFactors []float64          `json:"buckling_factors"`
	Frequencies     []float64          `json:"frequencies"` // in cycles per time
}

// IncrementSummary describes a converged increment.
type IncrementSummary struct {
	LoadFactor float64 `json:"load_factor"`
	Iterations int     `json:"iterations"`
}

func secondsOf(r *run.Run) Seconds {
	return Seconds{
		Order:    r.Seconds[run.Order],
		Assemble: r.Seconds[run.Assemble],
		Factor:   r.Seconds[run.Factor],
		Solve:    r.Seconds[run.Solve],
		Recover:  r.Seconds[run.Recover],
		Write:    r.Seconds[run.Write],
	}
}

// addStep enters a step that has no results yet. Its lists are empty, and not null, in JSON.
func (s *Summary) addStep(step *model.Step) {
	s.Steps = append(s.Steps, StepSummary{
		Name:            step.Name,
		Kind:            step.Kind.String(),
		Increments:      []IncrementSummary{},
		BucklingFactors: []float64{},
		Frequencies:     []float64{},
	})
}

// addFrame enters a result, under loads with some resultant.
func (s *Summary) addFrame(frame *model.Frame, applied vec.V) {
	step := &s.Steps[frame.Step]
	switch {
	case frame.Mode == 0:
		var reaction vec.V
		for force := range slices.Chunk(frame.Mesh.Field("reaction_force", mesh.OnNodes).Values, 3) {
			reaction = reaction.Add(vec.Of([3]float64(force)))
		}
		step.Increments = append(step.Increments, IncrementSummary{frame.LoadFactor, frame.Iterations})
		step.AppliedForce = applied.Array()
		step.ReactionForce = reaction.Array()
	case frame.Kind == model.Buckling:
		step.BucklingFactors = append(step.BucklingFactors, frame.BucklingFactor)
	default:
		step.Frequencies = append(step.Frequencies, frame.Frequency)
	}
}
