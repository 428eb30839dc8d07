package verify

import (
	"fmt"
	"strings"
	"text/tabwriter"
)

// Text lists a table that has been run, an entry a line.
func (c Chapter) Text(t *Table) string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s/%s: %s\n", c.Name, t.Name, t.Title)
	lines := []string{"  entry\tours\treference\terror\tallowed\tverdict\tsource"}
	for _, e := range t.Entries {
		ours, deviation, origin := e.format(e.Ours), e.deviation(), string(e.source)
		if e.otherSource != "" {
			origin += fmt.Sprintf("; %s: %s", e.otherSource, short(e.otherValue))
		}
		if e.Err != nil {
			reason, _, _ := strings.Cut(e.Err.Error(), "\n")
			ours, deviation, origin = "failed", "", origin+"; "+reason
		}
		lines = append(lines, strings.Join([]string{
			"  " + e.Row + "/" + e.Column, ours, e.expected(), deviation, e.allowed(), e.Verdict().String(), origin,
		}, "\t"))
	}
	w := tabwriter.NewWriter(&b, 0, 0, 2, ' ', 0)
	_, _ = fmt.Fprintln(w, strings.Join(lines, "\n")) // a Builder cannot fail
	_ = w.Flush()
	return b.String()
}

func (t Tally) total() int { return t[Pass] + t[NotReproduced] + t[Informative] + t[Miss] }

func (t Tally) String() string {
	return fmt.Sprintf("%d entries: %d pass, %d not reproduced, %d informative, %d missed",
		t.total(), t[Pass], t[NotReproduced], t[Informative], t[Miss])
}
