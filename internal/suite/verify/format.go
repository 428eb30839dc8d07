package verify

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// format writes a value with the digits that the tolerance calls for, and no round-off.
func (r Reference) format(x float64) string {
	const roundOff = 1e-9 // of the logarithm of a power of ten
	digits := func(tolerance float64) int { return max(0, int(math.Ceil(-math.Log10(tolerance)-roundOff))) }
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
	given := short(r.value)
	rounded := r.format(r.value)
	if len(given) < len(rounded) && r.rule != ruleAbsolute {
		return given
	}
	return rounded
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

// demand writes the reference value with its tolerance.
func (r Reference) demand() string { return strings.TrimSpace(r.expected() + " " + r.allowed()) }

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
