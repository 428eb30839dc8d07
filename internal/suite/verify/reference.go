package verify

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// source says where a reference value comes from.
type source string

const (
	// independent is a separate implementation of the same formulation, on the same mesh.
	independent source = "independent implementation"
	closedForm  source = "closed form"
)

type rule int

const (
	ruleShown rule = iota // nothing is demanded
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
	r.otherSource, r.otherValue = other, value
	return r
}

// Verdict is the outcome of an entry.
type Verdict int

// The verdicts. Only a Miss fails a run.
const (
	Pass          Verdict = iota
	NotReproduced         // the paper's value is out of reach, and the entry meets what is demanded in its place
	Informative           // nothing is demanded
	Miss
)

func (v Verdict) String() string {
	return [...]string{"pass", "not reproduced", "informative", "MISS"}[v]
}

// Verdict judges an entry that has been run.
func (e *Entry) Verdict() Verdict {
	switch {
	case e.Err != nil || !e.admits(e.Ours):
		return Miss
	case e.otherSource != "":
		return NotReproduced
	case e.rule == ruleShown:
		return Informative
	}
	return Pass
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
	return !math.IsNaN(x)
}

// format writes a value with the digits that the tolerance calls for, and no round-off.
func (r Reference) format(x float64) string {
	digits := func(tolerance float64) int { return max(0, int(math.Ceil(-math.Log10(tolerance)-1e-9))) }
	switch {
	case r.decimals > 0:
		return fixed(x, r.decimals)
	case r.rule == ruleAbsolute && r.tolerance == 0:
		return fixed(x, 0)
	case r.rule == ruleAbsolute:
		_, given, _ := strings.Cut(strconv.FormatFloat(r.value, 'f', -1, 64), ".")
		return fixed(x, max(digits(r.tolerance), min(len(given), digits(r.tolerance)+1)))
	case r.rule == ruleRelative:
		return significant(x, min(6, max(4, digits(r.tolerance)+1)))
	case r.rule == ruleAtMost && r.value <= 1e-3 && x <= r.value:
		return "< " + short(r.value)
	case r.rule == ruleShown && x == math.Trunc(x):
		return fixed(x, 0)
	case r.rule == ruleShown:
		return significant(x, 4)
	}
	return significant(x, 3)
}

// fixed writes so many decimals, and no sign on a zero.
func fixed(x float64, decimals int) string {
	if math.Abs(x) < 0.5*math.Pow10(-decimals) {
		x = 0
	}
	return strconv.FormatFloat(x, 'f', decimals, 64)
}

func significant(x float64, digits int) string {
	text := strconv.FormatFloat(x, 'e', digits-1, 64)
	_, power, _ := strings.Cut(text, "e") // after rounding, so that 0.99999 and 1 read alike
	if exponent, err := strconv.Atoi(power); err == nil && exponent >= -3 && exponent < 6 {
		return fixed(x, max(0, digits-1-exponent))
	}
	return text
}

// short writes a given number as it was given, and a computed one to six digits.
func short(x float64) string { return strconv.FormatFloat(x, 'g', 6, 64) }

// expected writes the reference value.
func (r Reference) expected() string {
	switch r.rule {
	case ruleAtMost:
		return "≤ " + short(r.value)
	case ruleAtLeast:
		return "≥ " + short(r.value)
	}
	if given, rounded := short(r.value), r.format(r.value); len(given) < len(rounded) && r.rule != ruleAbsolute {
		return given
	}
	return r.format(r.value)
}

// allowed writes the tolerance.
func (r Reference) allowed() string {
	switch {
	case r.rule == ruleAbsolute && r.tolerance > 0:
		return "±" + short(r.tolerance)
	case r.rule == ruleRelative:
		return "±" + short(100*r.tolerance) + "%"
	}
	return ""
}

// deviation writes the error, in the terms of the tolerance.
func (e *Entry) deviation() string {
	switch e.rule {
	case ruleAbsolute:
		return fmt.Sprintf("%+.1e", e.Ours-e.value)
	case ruleRelative, ruleShown:
		if e.value == 0 {
			break
		}
		return fmt.Sprintf("%+.3f%%", 100*(e.Ours/e.value-1))
	}
	return ""
}
