package verify

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

const howToRead = "Add --element NAME to try another element; \"lamina elements\" lists them. P7 is the probe at node 7. " +
	"The report gives the probes' last values and the modes, -o history.csv the probes at each increment of a nonlinear step, " +
	"and the result file every field at every node. Where a node has several sides, the first is read."

// preamble is the comment that opens a deck: what it is, how to solve it, and how to read each of its entries.
func (set drafts) preamble(d *draft) string {
	var c comment
	first := d.entries[0]
	c.add("", first.chapter.Title+": "+first.table.Title)
	c.add("", "")
	c.add("  ", "lamina solve "+d.name)
	c.add("", "")
	c.add("", howToRead)
	if d.tuned {
		c.add("", "For another element, first remove this one's constants, which follow FORMULATION in the section.")
	}
	c.add("", "")
	c.add("", first.chapter.About)
	var table *Table
	for _, e := range d.entries {
		if e.table != table {
			table = e.table
			c.add("", "")
			c.add("", fmt.Sprintf("%s/%s: %s. %s", e.chapter.Name, table.Name, table.Title, table.About))
		}
		c.add("", "")
		c.add("", e.path())
		for _, line := range set.recipe(d, e) {
			c.add("  ", line)
		}
	}
	c.add("", "")
	return c.String()
}

// recipe gives an entry's value and reference, and how the value follows from the results.
func (set drafts) recipe(d *draft, e listing) []string {
	lines := []string{"Lamina: " + e.format(e.Ours), "reference: " + e.citation()}
	if fault := set.fault(e); fault != "" {
		return append(lines, "Beware: "+fault+".")
	}
	formula := e.quantity.formula
	var terms []string
	for i, r := range e.quantity.needs {
		letter := string(rune('a' + i))
		from := set[r.analysis]
		formula = strings.Replace(formula, "#", letter, 1)
		text := from.texts[r.probe]
		if from != d {
			text += ", from " + from.name
		}
		if formula == letter {
			return append(lines, "read: "+text)
		}
		terms = append(terms, fmt.Sprintf("%s = %s is %s", letter, short(from.values[r.probe]), text))
	}
	return append(append(lines, "read: "+formula+", where"), terms...)
}

// citation gives the reference with its tolerance and its source.
func (r Reference) citation() string {
	text := r.demand() + " (" + r.source.name + ")"
	if r.rule == ruleShown && r.value == 0 {
		text = "none"
	}
	if r.contested() {
		text += fmt.Sprintf(", beside %s (%s)", short(r.otherValue), r.otherSource.name)
	}
	switch {
	case r.weak():
		text += "; a known weakness, since it falls short of " + r.goal.citation()
	case r.rule == ruleShown && r.goal != nil:
		text += "; only " + r.goal.citation() + " is demanded"
	case r.rule == ruleShown:
		text += "; nothing is demanded"
	}
	return text
}

// comment gathers a deck's comment lines. Whatever the text, each line starts as a comment.
type comment struct{ strings.Builder }

var markup = strings.NewReplacer("*", "", "`", "")

// add wraps a paragraph of the manual.
func (c *comment) add(indent, text string) {
	const width = 120
	line := "**" + indent
	for i, word := range strings.Fields(markup.Replace(text)) {
		if i > 0 && utf8.RuneCountInString(line+word) >= width {
			c.WriteString(line + "\n")
			line = "**" + indent + indent
		}
		line += " " + word
	}
	c.WriteString(line + "\n")
}
