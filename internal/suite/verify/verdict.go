package verify

import "math"

// Verdict is the outcome of an entry.
type Verdict int

// The verdicts. Only a Miss fails a run.
const (
	Pass          Verdict = iota
	KnownWeak             // the entry meets its reference, but that falls short of its goal
	NotReproduced         // the paper's value is out of reach, and the entry meets what is demanded in its place
	Informative           // the entry is shown for comparison
	Miss
)

func (v Verdict) String() string {
	return [...]string{"pass", "known weak", "not reproduced", "informative", "MISS"}[v]
}

// far is the error, in percent, beyond which a result is far from the exact answer. It is the most that any table allows
// against theory, so agreeing with the same element in another program passes nothing that theory would fail.
// A coarse mesh is no excuse: its user gets that error too.
const far = 5

// near is the goal of a result whose exact answer is known.
func (s source) near(exact float64) Reference { return s.percent(exact, far) }

// small is the goal of an error in percent.
func (s source) small() Reference { return s.atMost(far) }

// aiming adds a goal: what a good element would meet.
func (r Reference) aiming(goal Reference) Reference {
	r.goal = &goal
	return r
}

// aim gives a goal to each entry so far.
func (t *Table) aim(goal Reference) *Table {
	for _, e := range t.Entries {
		e.Reference = e.aiming(goal)
	}
	return t
}

// normalised aims a table whose results are divided by the accepted solution.
func (t *Table) normalised() *Table { return t.aim(accepted.near(1)) }

// weak reports whether the value that an entry is held to falls short of its goal. Lamina's value has no say in
// that, so round-off cannot turn a pass into a weakness, and the counts are known before anything is solved.
func (r Reference) weak() bool {
	return r.rule != ruleShown && r.goal != nil && !r.goal.admits(r.value)
}

// ifMet is the verdict of an entry that does not miss.
func (r Reference) ifMet() Verdict {
	switch {
	case r.contested():
		return NotReproduced
	case r.weak():
		return KnownWeak
	case r.rule == ruleShown:
		return Informative
	}
	return Pass
}

// Verdict judges an entry that has been run.
func (e *Entry) Verdict() Verdict {
	if e.Err != nil || !e.admits(e.Ours) {
		return Miss
	}
	return e.ifMet()
}

func (r Reference) admits(x float64) bool {
	switch r.rule {
	case ruleAbsolute:
		return math.Abs(x-r.value) <= r.tolerance
	case ruleRelative:
		return math.Abs(x-r.value) <= r.tolerance*math.Abs(r.value)
	case ruleAtMost:
		return x <= r.value
	case ruleAtLeast:
		return x >= r.value
	}
	if r.goal != nil { // a value that is only shown may not hide a weakness
		return r.goal.admits(x)
	}
	return !math.IsNaN(x)
}
