package verify

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lamina/lamina/internal/chart"
)

// PlotFolder holds the plots, beside the page.
const PlotFolder = "verification"

const introduction = `# Verification

Every number here is computed by ` + "`lamina verify`" + `, which builds each model in code and solves it as any other.
` + "`lamina verify PATTERN`" + ` solves a part, such as ` + "`default/roof`" + ` or ` + "`quad9`" + `, and prints each entry's error, tolerance and source.
With ` + "`--write FOLDER`" + ` it also [writes those models as decks](command-line.md#benchmarks-as-decks), to change and to solve with any element.
` + "`go run ./internal/suite/verify/docs`" + ` writes this page, and with ` + "`-check`" + ` fails if it is stale.

A cell gives Lamina's value, then the reference in brackets.
The *independent implementation* is a separate program of the same formulations, whose results on the same meshes are recorded with the benchmarks.
Agreement with it shows that a formulation is implemented rightly; the distance from theory shows how good it is.
† marks an entry of a paper that neither program reproduces. Its brackets hold both references, the paper's first.

` + "`go test -tags external ./internal/suite/verify -run Gmsh -v`" + ` repeats the default elements' first five tables, the sphere and the resultants on Gmsh's own meshes.
With ` + "`-run EveryDeck`" + ` it solves every deck, and holds it to this page's values.

`

// Pages returns the manual's page on verification and its plots, by their paths in its folder.
func Pages(chapters []Chapter) (map[string][]byte, error) {
	files := map[string][]byte{}
	var page bytes.Buffer
	page.WriteString(introduction + summary(chapters))
	for _, c := range chapters {
		fmt.Fprintf(&page, "\n## %s\n\n%s\n", c.Title, c.About)
		for _, t := range c.Tables {
			fmt.Fprintf(&page, "\n### %s\n\n`%s/%s`. %s\n%s\n\n%s", t.Title, c.Name, t.Name, t.About, t.demands(), t.grid())
			if t.plot == nil {
				continue
			}
			var svg bytes.Buffer
			if err := t.chart().WriteSVG(&svg); err != nil {
				return nil, err
			}
			path := fmt.Sprintf("%s/%s-%s.svg", PlotFolder, c.Name, t.Name)
			files[path] = svg.Bytes()
			fmt.Fprintf(&page, "\n![%s (%s against %s)](%s)\n", t.Title, t.plot.y, t.plot.x, path)
		}
	}
	files["verification.md"] = page.Bytes()
	return files, nil
}

func summary(chapters []Chapter) string {
	line := func(title, pattern string, t Tally) []string {
		cells := []string{title, pattern}
		for _, n := range t {
			cells = append(cells, strconv.Itoa(n))
		}
		return cells
	}
	rows := [][]string{{"Chapter", "Pattern", "Pass", "Not reproduced", "Informative", "Missed"}}
	for _, c := range chapters {
		anchor := strings.NewReplacer(" ", "-", ",", "").Replace(strings.ToLower(c.Title))
		rows = append(rows, line(fmt.Sprintf("[%s](#%s)", c.Title, anchor), "`"+c.Name+"/`", Count(c)))
	}
	return markdown(append(rows, line("All", "", Count(chapters...))))
}

func markdown(rows [][]string) string {
	var b strings.Builder
	for i, row := range rows {
		b.WriteString("| " + strings.Join(row, " | ") + " |\n")
		if i == 0 {
			b.WriteString(strings.Repeat("|---", len(row)) + "|\n")
		}
	}
	return b.String()
}

// distinct lists the entries' labels in order of first use, without the empty one.
func (t *Table) distinct(label func(*Entry) string) (labels []string) {
	for _, e := range t.Entries {
		if l := label(e); l != "" && !slices.Contains(labels, l) {
			labels = append(labels, l)
		}
	}
	return labels
}

func (t *Table) rows() []string { return t.distinct(func(e *Entry) string { return e.Row }) }

// demands names the sources and the tolerances.
func (t *Table) demands() string {
	text := "Against: " + strings.Join(t.distinct(func(e *Entry) string { return string(e.source) }), "; ") + "."
	if allowed := t.distinct((*Entry).allowed); allowed != nil {
		text += " Allowed: " + strings.Join(allowed, ", ") + "."
	}
	return text
}

func (t *Table) grid() string {
	columns := t.distinct(func(e *Entry) string { return e.Column })
	if !slices.ContainsFunc(columns, func(c string) bool { _, ok := number(c); return !ok }) {
		slices.SortFunc(columns, func(a, b string) int { x, _ := number(a); y, _ := number(b); return cmp.Compare(x, y) })
	}
	grid := [][]string{append([]string{""}, columns...)}
	for _, row := range t.rows() {
		cells := append([]string{row}, make([]string, len(columns))...)
		for _, e := range t.Entries {
			if e.Row == row {
				cells[1+slices.Index(columns, e.Column)] = e.cell()
			}
		}
		grid = append(grid, cells)
	}
	return markdown(grid)
}

func number(label string) (float64, bool) {
	x, err := strconv.ParseFloat(label, 64)
	return x, err == nil
}

func (e *Entry) cell() string {
	ours, expected := e.format(e.Ours), e.expected()
	switch {
	case e.Verdict() == Miss:
		return fmt.Sprintf("**%s, a miss** (%s)", ours, expected)
	case e.otherSource == independent:
		return fmt.Sprintf("%s† (%s, %s)", ours, expected, short(e.otherValue))
	case e.otherSource != "":
		return fmt.Sprintf("%s† (%s, %s)", ours, short(e.otherValue), expected)
	case e.rule == ruleShown && e.value == 0, strings.HasPrefix(ours, "<"):
		return ours
	}
	return fmt.Sprintf("%s (%s)", ours, expected)
}

// axes describes a table's plot.
type axes struct {
	x, y       string
	logY       bool // and x too
	references bool // are marked
}

// chart draws the values as they are printed, so that round-off does not move a pixel.
func (t *Table) chart() *chart.Chart {
	ch := &chart.Chart{Title: t.Title, X: chart.Axis{Label: t.plot.x, Log: t.plot.logY}, Y: chart.Axis{Label: t.plot.y, Log: t.plot.logY}}
	for _, row := range t.rows() {
		series := chart.Series{Name: row}
		for _, e := range t.Entries {
			if x, ok := number(e.Column); ok && e.Row == row {
				y, _ := number(e.format(e.Ours))
				series.X, series.Y = append(series.X, x), append(series.Y, y)
			}
		}
		ch.Series = append(ch.Series, series)
	}
	if t.plot.references {
		marks := chart.Series{Name: "reference", Style: chart.Markers}
		for _, e := range t.Entries {
			x, _ := number(e.Column)
			marks.X, marks.Y = append(marks.X, x), append(marks.Y, e.value)
		}
		ch.Series = append(ch.Series, marks)
	}
	return ch
}
