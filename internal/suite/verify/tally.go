package verify

import (
	"fmt"
	"strconv"
	"strings"
)

// Counts holds a number of entries for each verdict.
type Counts [Miss + 1]int

func (c Counts) total() (sum int) {
	for _, n := range c {
		sum += n
	}
	return sum
}

// String is the last line of lamina verify. Scripts may read it, so its first five numbers keep their places.
func (c Counts) String() string {
	text := fmt.Sprintf("%d entries: %d pass, %d not reproduced, %d informative, %d missed",
		c.total(), c[Pass], c[NotReproduced], c[Informative], c[Miss])
	if c[KnownWeak] > 0 {
		text += fmt.Sprintf(", %d known weak", c[KnownWeak])
	}
	return text
}

// Count counts the entries of a table that has been run.
func (t *Table) Count() (counts Counts) {
	for _, e := range t.Entries {
		counts[e.Verdict()]++
	}
	return counts
}

// Share counts some of the entries.
type Share struct {
	Counts
	// Distinct counts the reference values behind the passes. In a table, one number from one source counts once,
	// however many meshes and elements are held to it.
	Distinct int
}

// Tally counts entries, by the origin of the references that they are held to, or if they are weak that they fall short of.
type Tally struct {
	All Share
	By  [Itself + 1]Share
}

// Count tallies chapters that have been run.
func Count(chapters ...Chapter) Tally { return tallyBy((*Entry).Verdict, chapters) }

func tallyBy(judge func(*Entry) Verdict, chapters []Chapter) (tally Tally) {
	type fact struct {
		table  *Table
		source source
		value  string // to six digits, so that round-off tells no two apart
	}
	seen := map[fact]bool{}
	for e := range listings(chapters) {
		verdict := judge(e.Entry)
		share := &tally.By[e.source.origin]
		if verdict == KnownWeak {
			share = &tally.By[e.goal.source.origin]
		}
		share.Counts[verdict]++
		tally.All.Counts[verdict]++
		f := fact{e.table, e.source, short(e.value)}
		if verdict == Pass && !seen[f] {
			seen[f] = true
			share.Distinct++
			tally.All.Distinct++
		}
	}
	return tally
}

var shareHeadings = []string{"pass", "distinct values", "known weak", "not reproduced", "informative", "missed"}

// cells lists the numbers under shareHeadings, after some labels.
func (s Share) cells(labels ...string) []string {
	c := s.Counts
	for _, n := range []int{c[Pass], s.Distinct, c[KnownWeak], c[NotReproduced], c[Informative], c[Miss]} {
		labels = append(labels, strconv.Itoa(n))
	}
	return labels
}

// rows is the table of counts by source and verdict, with its headings.
func (t Tally) rows() [][]string {
	rows := [][]string{append([]string{"source"}, shareHeadings...)}
	for _, origin := range origins {
		rows = append(rows, t.By[origin].cells(origin.String()))
	}
	return rows
}

// String gives the counts by source and verdict, and then their sums.
func (t Tally) String() string {
	var b strings.Builder
	b.WriteString("Counts by source; the distinct values are the references behind the passes\n")
	b.WriteString(aligned(t.rows()))
	b.WriteString("\n" + t.All.String())
	return b.String()
}
