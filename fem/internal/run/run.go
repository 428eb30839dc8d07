// Package run is what all parts of one analysis share: how it is called off, and how it warns, fails and tells its progress.
package run

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/model"
)

// Run is one analysis of one model.
type Run struct {
	Context context.Context
	Model   *model.Model
	Threads int
	Step    int // the index of the one in hand

	OnWarning  func(diag.Error)                    // may be nil
	OnProgress func(phase Phase, fraction float64) // likewise

	Errs     diag.List // what is wrong with the model
	Warnings []string
	Seconds  [phases]float64

	topics map[string]bool // that have had their warning
}

// Warn reports a finding, unless it has been reported in the same words.
func (r *Run) Warn(e diag.Error) {
	text := e.Error()
	if slices.Contains(r.Warnings, text) {
		return
	}
	r.Warnings = append(r.Warnings, text)
	if r.OnWarning != nil {
		r.OnWarning(e)
	}
}

// Warnf reports a finding about the step in hand.
func (r *Run) Warnf(format string, args ...any) {
	r.Warn(diag.Error{Position: r.Model.Steps[r.Step].Origin, Message: r.aboutStep(format, args...)})
}

// WarnOncef is Warnf for a topic that gets one warning in a run, however many steps it concerns.
func (r *Run) WarnOncef(topic, format string, args ...any) {
	if r.Warned(topic) {
		return
	}
	if r.topics == nil {
		r.topics = map[string]bool{}
	}
	r.topics[topic] = true
	r.Warnf(format, args...)
}

// Warned reports whether a topic has had its warning.
func (r *Run) Warned(topic string) bool { return r.topics[topic] }

// Failure is the error of a sound model whose analysis has failed.
type Failure struct {
	Step    int
	Message string
}

func (f *Failure) Error() string { return f.Message }

// Failf returns the failure of the step in hand.
func (r *Run) Failf(format string, args ...any) error {
	return &Failure{r.Step, r.aboutStep(format, args...)}
}

// Blame turns an error of a numerical method into a failure, unless the run was called off.
func (r *Run) Blame(err error) error {
	switch {
	case err == nil || errors.As(err, new(*Failure)):
		return err
	case r.Context.Err() != nil:
		return r.Context.Err()
	}
	return r.Failf("%v", err)
}

func (r *Run) aboutStep(format string, args ...any) string {
	return fmt.Sprintf("step %d: %s", r.Step+1, fmt.Sprintf(format, args...))
}
