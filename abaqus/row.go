package abaqus

import (
	"bytes"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/deckio"
	"github.com/lamina/lamina/internal/scan"
	"github.com/lamina/lamina/internal/vec"
)

// row is a data line. Its methods report what is wrong with a field, mark the row as bad and return zero.
type row struct {
	*card
	at     diag.Position
	line   []byte
	fields [][]byte // trimmed, without the empty ones at the end
	bad    bool
}

// lines yields the card's data lines, without their fields. The row is reused, and blank lines are skipped.
func (c *card) lines() iter.Seq[*row] {
	return func(yield func(*row) bool) {
		r := &row{card: c}
		for _, p := range c.data {
			r.at = p.at
			for text := p.text; len(text) > 0 && !c.faults.Full(); r.at.Line++ {
				end := bytes.IndexByte(text, '\n') + 1
				if end == 0 {
					end = len(text)
				}
				r.line = bytes.TrimSpace(text[:end])
				r.bad = false
				text = text[end:]
				if len(r.line) > 0 && !yield(r) {
					return
				}
			}
		}
	}
}

// rows yields the data lines that have a field. The row is reused.
func (c *card) rows() iter.Seq[*row] {
	return func(yield func(*row) bool) {
		for r := range c.lines() {
			r.split()
			if len(r.fields) > 0 && !yield(r) {
				return
			}
		}
	}
}

// allRows returns at least the given number of rows, of which those that the card lacks are empty.
func (c *card) allRows(least int) (rows []*row) {
	for r := range c.rows() {
		own := *r
		own.fields = slices.Clone(r.fields)
		rows = append(rows, &own)
	}
	for len(rows) < least {
		rows = append(rows, &row{card: c, at: c.at})
	}
	return rows
}

// fixedRows is allRows for a card that takes no more than count.
func (c *card) fixedRows(count int) []*row {
	rows := c.allRows(count)
	if len(rows) > count {
		rows[count].fail("*%s has too many data lines; it takes %d", c.keyword.name, count)
	}
	return rows
}

// lineCount bounds the number of data lines.
func (c *card) lineCount() (count int) {
	for _, p := range c.data {
		count += min(p.lines, len(p.text)/2+1)
	}
	return count
}

// split cuts the line at the commas that are not in quotes.
func (r *row) split() {
	r.fields = r.fields[:0]
	start, quoted := 0, false
	for i, c := range r.line {
		if c == '"' {
			quoted = !quoted
		} else if c == ',' && !quoted {
			r.fields = append(r.fields, bytes.TrimSpace(r.line[start:i]))
			start = i + 1
		}
	}
	r.fields = append(r.fields, bytes.TrimSpace(r.line[start:]))
	for len(r.fields) > 0 && len(r.fields[len(r.fields)-1]) == 0 {
		r.fields = r.fields[:len(r.fields)-1]
	}
}

// fail reports the first fault of a row: the others tend to follow from it.
func (r *row) fail(format string, args ...any) {
	if !r.bad {
		r.faults.Addf(r.at, format, args...)
	}
	r.bad = true
}

// atMost refuses a row with more than count fields.
func (r *row) atMost(count int) {
	if len(r.fields) > count {
		r.fail("this line of *%s has %d fields, not %d at most; if a comma is meant as a decimal point, write a point",
			r.keyword.name, len(r.fields), count)
	}
}

func (r *row) has(i int) bool { return i < len(r.fields) && len(r.fields[i]) > 0 }

// field returns a field, with the value of a <parameter> in its place.
func (r *row) field(i int) []byte {
	if !r.has(i) {
		return nil
	}
	if f := r.fields[i]; f[0] != '<' || f[len(f)-1] != '>' {
		return f
	}
	return r.substitute(string(r.fields[i][1 : len(r.fields[i])-1]))
}

// name returns a field as written, without quotes.
func (r *row) name(i int) string { return strings.ReplaceAll(string(r.field(i)), `"`, "") }

// word returns a field in the form for comparing.
func (r *row) word(i int) string { return key(string(r.field(i))) }

// float returns a number. A blank field is zero.
func (r *row) float(i int) float64 { return r.floatOr(i, 0) }

func (r *row) floatOr(i int, blank float64) float64 {
	if !r.has(i) {
		return blank
	}
	v, ok := deckio.Float(r.field(i))
	if !ok {
		r.unexpected(i, "a finite number")
	}
	return v
}

// positive returns a number that must be given, and be above zero.
func (r *row) positive(i int, what string) float64 {
	v := r.float(i)
	if v <= 0 {
		r.fail("%s is %g; give a positive number, with a decimal point and not a comma", what, v)
	}
	return v
}

// vector returns three numbers, starting at field i.
func (r *row) vector(i int) vec.V { return vec.V{X: r.float(i), Y: r.float(i + 1), Z: r.float(i + 2)} }

// direction is vector for one whose length does not count.
func (r *row) direction(i int) vec.V {
	v := r.vector(i).Unit()
	if v == (vec.V{}) || !v.Finite() {
		r.fail("the direction has no length; give its three components")
	}
	return v
}

// integer returns a whole number that must be given.
func (r *row) integer(i int) int {
	if v, ok := scan.Int(r.field(i)); ok {
		return v
	}
	v, ok := deckio.Float(r.field(i))
	if !ok || v != math.Trunc(v) || math.Abs(v) > 1<<53 {
		r.unexpected(i, "a whole number")
		return 0
	}
	return int(v)
}

func (r *row) integerOr(i, blank int) int {
	if !r.has(i) {
		return blank
	}
	return r.integer(i)
}

// dof returns a degree of freedom, which may be no higher than last.
func (r *row) dof(i int, last model.Dof) model.Dof {
	dof := model.Dof(r.integer(i))
	if dof < model.UX || dof > last {
		r.fail("degree of freedom %d is not one that *%s takes on a shell; use 1 to %d", dof, r.keyword.name, int(last))
		return model.UX
	}
	return dof
}

// dofs returns the degrees of freedom from that in field i to that in the next, which may be blank.
func (r *row) dofs(i int, most model.Dof) (dofs []model.Dof) {
	first := r.dof(i, most)
	last := first
	if r.integerOr(i+1, 0) != 0 {
		last = r.dof(i+1, most)
	}
	if last < first {
		r.fail("the last degree of freedom, %d, is below the first, %d; the fields are first, last and value", last, first)
	}
	for dof := first; dof <= last; dof++ {
		dofs = append(dofs, dof)
	}
	return dofs
}

func (r *row) unexpected(i int, wanted string) {
	switch f := r.field(i); {
	case len(f) == 0:
		r.fail("field %d of *%s is missing; it should be %s", i+1, r.keyword.name, wanted)
	case bytes.ContainsAny(f, " \t;"):
		r.fail("found %.40q where %s should be; separate fields with commas", f, wanted)
	default:
		r.fail("found %.40q where %s should be; correct field %d", f, wanted, i+1)
	}
}
