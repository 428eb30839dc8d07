package run

import "time"

// Phase is a kind of work whose time is told apart.
type Phase int

// The phases. Two may go on at once, but not two of one kind.
const (
	Order Phase = iota
	Assemble
	Factor
	Solve
	Recover
	Write
	phases
)

func (p Phase) String() string {
	return [phases]string{"order", "assemble", "factor", "solve", "recover", "write"}[p]
}

// Progress tells how far a phase has come.
func (r *Run) Progress(p Phase, fraction float64) {
	if r.OnProgress != nil {
		r.OnProgress(p, fraction)
	}
}

// Stopwatch times a phase.
type Stopwatch struct {
	total *float64
	start time.Time
}

// Stop adds the time since the start to the phase.
func (w Stopwatch) Stop() { *w.total += time.Since(w.start).Seconds() }

// Time starts a phase's stopwatch.
func (r *Run) Time(p Phase) Stopwatch { return Stopwatch{&r.Seconds[p], time.Now()} }

// Begin announces a phase and starts its stopwatch.
func (r *Run) Begin(p Phase) Stopwatch {
	r.Progress(p, 0)
	return r.Time(p)
}
