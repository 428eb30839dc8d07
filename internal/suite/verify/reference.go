package verify

type rule int

const (
	ruleShown rule = iota // nothing is demanded but the goal, if there is one
	ruleAbsolute
	ruleRelative
	ruleAtMost
	ruleAtLeast
)

// Reference is the value that an entry is held to.
type Reference struct {
	value     float64
	source    source
	rule      rule
	tolerance float64
	decimals  int // to print, or 0 for those that the rule calls for

	// goal is what a good element would meet, where the reference itself does not show that: the exact answer,
	// or the demand that the table makes of the other elements.
	goal *Reference

	// A paper's entry that the independent implementation does not reproduce either has two
	// references. This is the one that the entry is not held to.
	otherValue  float64
	otherSource source
}

func (s source) within(value, tolerance float64) Reference {
	return Reference{value: value, source: s, rule: ruleAbsolute, tolerance: tolerance}
}

func (s source) percent(value, percent float64) Reference {
	return Reference{value: value, source: s, rule: ruleRelative, tolerance: percent / 100}
}

func (s source) atMost(bound float64) Reference {
	return Reference{value: bound, source: s, rule: ruleAtMost}
}

func (s source) atLeast(bound float64) Reference {
	return Reference{value: bound, source: s, rule: ruleAtLeast}
}

// shown is a value for comparison only.
func (s source) shown(value float64) Reference { return Reference{value: value, source: s} }

// showing sets how many decimals are printed.
func (r Reference) showing(decimals int) Reference {
	r.decimals = decimals
	return r
}

// unreproduced marks the entry as not reproduced, and lists the other reference beside it.
func (r Reference) unreproduced(other source, value float64) Reference {
	r.otherSource = other
	r.otherValue = value
	return r
}

// contested reports whether the entry has two references.
func (r Reference) contested() bool { return r.otherSource != source{} }
