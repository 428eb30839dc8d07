package verify

import (
	"fmt"
	"strings"
	"text/tabwriter"
)

// Text lists a table that has been run, an entry a line.
func (c Chapter) Text(t *Table) string {
	rows := [][]string{{"entry", "ours", "reference", "error", "allowed", "verdict", "source"}}
	for _, e := range t.Entries {
		ours := e.format(e.Ours)
		deviation := e.deviation()
		sources := e.source.name
		if e.contested() {
			sources += fmt.Sprintf("; %s: %s", e.otherSource.name, short(e.otherValue))
		}
		if e.weak() || e.goal != nil && e.Verdict() == Miss {
			sources += fmt.Sprintf("; %s: %s", e.goal.source.name, e.goal.demand())
		}
		if e.Err != nil {
			reason, _, _ := strings.Cut(e.Err.Error(), "\n")
			ours = "failed"
			deviation = ""
			sources += "; " + reason
		}
		rows = append(rows, []string{e.Row + "/" + e.Column, ours, e.expected(), deviation, e.allowed(), e.Verdict().String(), sources})
	}
	return fmt.Sprintf("%s/%s: %s\n%s", c.Name, t.Name, t.Title, aligned(rows))
}

// Summary closes a run: the known weaknesses that it met, and its counts.
func Summary(chapters []Chapter) string {
	var b strings.Builder
	found := findWeaknesses(chapters)
	if len(found) > 0 {
		b.WriteString("Known weaknesses: far from the exact answer or short of what their table demands, and held to their values\n")
		for _, f := range found {
			fmt.Fprintf(&b, "  %3d  %s\n", len(f.entries), markup.Replace(f.text))
		}
		b.WriteString("\n")
	}
	return b.String() + Count(chapters...).String()
}

// aligned writes rows of cells as indented columns.
func aligned(rows [][]string) string {
	var b strings.Builder
	w := tabwriter.NewWriter(&b, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		_, _ = fmt.Fprintln(w, "  "+strings.Join(row, "\t")) // a Builder cannot fail
	}
	_ = w.Flush()
	return b.String()
}
