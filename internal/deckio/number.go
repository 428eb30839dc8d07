package deckio

import (
	"bytes"
	"regexp"
	"slices"

	"github.com/lamina/lamina/internal/scan"
)

// looseNumber matches what else Fortran reads as a number: blanks around the point, and an exponent without its letter.
var looseNumber = regexp.MustCompile(`^([-+]?) *(\d*)(?: *(\.)(\d*))?(?: *[eEdD] *([-+]? *\d+)|([-+]\d+))?$`)

// Float parses a finite number. Unlike Fortran it takes no blanks between digits, where a comma is more likely missing.
func Float(field []byte) (float64, bool) {
	if v, n := scan.FloatPrefix(field); n > 0 && n == len(field) {
		return v, true
	}
	m := looseNumber.FindSubmatch(field)
	if m == nil {
		return 0, false
	}
	exponent := bytes.ReplaceAll(slices.Concat(m[5], m[6]), []byte(" "), nil)
	if len(exponent) == 0 {
		exponent = []byte("0")
	}
	plain := slices.Concat(m[1], m[2], m[3], m[4], []byte("e"), exponent)
	v, n := scan.FloatPrefix(plain)
	return v, n == len(plain)
}

// PlainNumbers parses a line of nothing but numbers, commas and blanks into the space of values. Nearly
// every line of a mesh is one. For any other it reports false, and the caller splits the line.
func PlainNumbers[T any](line []byte, values []T, parse func([]byte) (T, int)) ([]T, bool) {
	for i := 0; ; i++ {
		for i < len(line) && line[i] == ' ' {
			i++
		}
		v, n := parse(line[i:])
		if n == 0 {
			return values, i == len(line)
		}
		values = append(values, v)
		for i += n; i < len(line) && line[i] == ' '; {
			i++
		}
		if i == len(line) || line[i] != ',' {
			return values, i == len(line)
		}
	}
}
