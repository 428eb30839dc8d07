package lamina

import (
	"slices"
	"sync"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/model"
)

// journal stands between a job's goroutines and its listeners, and calls those one at a time.
// It keeps the warnings, and drops repeated ones.
type journal struct {
	mutex    sync.Mutex
	job      Job
	warnings []string
}

func newJournal(job Job) *journal { return &journal{job: job, warnings: []string{}} }

func (j *journal) begin(m *model.Model)    { tell(j, j.job.Begin, m) }
func (j *journal) progress(p fem.Progress) { tell(j, j.job.Options.Progress, p) }
func (j *journal) frame(f *model.Frame)    { tell(j, j.job.Frame, f) }
func (j *journal) warn(w diag.Error)       { tell(j, j.note, w) }

// note passes on a warning that is new.
func (j *journal) note(w diag.Error) {
	if slices.Contains(j.warnings, w.Error()) {
		return
	}
	j.warnings = append(j.warnings, w.Error())
	if j.job.Options.Warn != nil {
		j.job.Options.Warn(w)
	}
}

// tell calls a listener, if there is one, while no other is called.
func tell[T any](j *journal, listener func(T), news T) {
	if listener != nil {
		j.mutex.Lock()
		defer j.mutex.Unlock()
		listener(news)
	}
}
