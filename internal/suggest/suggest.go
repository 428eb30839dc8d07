// Package suggest finds the name that was probably meant.
package suggest

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// Nearest returns the known name that is most like name, whatever its letter case, or "" if none is close.
func Nearest(name string, known []string) string {
	name = strings.ToLower(name)
	length := utf8.RuneCountInString(name)
	const longest = 200 // more letters than these are no slip of the pen, and would be slow to compare
	if length > longest {
		return ""
	}
	best := ""
	distance := 2*min(max(2, length/3), length-1) + 2
	for _, k := range known {
		d := 2 * levenshtein.ComputeDistance(name, strings.ToLower(k))
		if utf8.RuneCountInString(k) != length {
			d++ // in a tie, two swapped letters are the likelier slip
		}
		if d < distance || d == distance && k < best {
			best, distance = k, d
		}
	}
	return best
}

// Remedy returns the second half of a message about an unknown name: the nearest known one, or else a list of them.
func Remedy(name string, known []string) string {
	const listed = 12
	if nearest := Nearest(name, known); nearest != "" {
		return fmt.Sprintf("did you mean %q?", nearest)
	}
	known = slices.Compact(slices.Sorted(slices.Values(known)))
	switch {
	case len(known) == 0:
		return "none is defined"
	case len(known) > listed:
		return fmt.Sprintf("choose from %s and %d more", strings.Join(known[:listed], ", "), len(known)-listed)
	}
	return "choose from " + strings.Join(known, ", ")
}
