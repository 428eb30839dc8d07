package verify

import (
	"bytes"
	"cmp"
	_ "embed"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// PlotFolder holds the plots, beside the page.
const PlotFolder = "verification"

//go:embed introduction.md
var introduction string

// Pages returns the manual's page on verification and its plots, by their paths in its folder.
func Pages(chapters []Chapter) (map[string][]byte, error) {
	files := map[string][]byte{}
	tally := Count(chapters...)
	var page bytes.Buffer
	page.WriteString(strings.NewReplacer(
		"{by source}\n", markdown(append(tally.rows(), tally.All.cells("all"))),
		"{by chapter}\n", byChapter(chapters),
		"{weaknesses}\n", weaknessList(chapters),
		"{no goal}", tableNames(withoutGoal(chapters)),
		"{far}", short(far),
		"{drift}", short(drift),
	).Replace(strings.ReplaceAll(introduction, "\r", "")))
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

func byChapter(chapters []Chapter) string {
	rows := [][]string{append([]string{"chapter", "pattern"}, shareHeadings...)}
	for _, c := range chapters {
		anchor := strings.NewReplacer(" ", "-", ",", "").Replace(strings.ToLower(c.Title))
		rows = append(rows, Count(c).All.cells(fmt.Sprintf("[%s](#%s)", c.Title, anchor), "`"+c.Name+"/`"))
	}
	return markdown(rows)
}

func weaknessList(chapters []Chapter) string {
	rows := [][]string{{"weakness", "entries", "tables"}}
	for _, f := range findWeaknesses(chapters) {
		rows = append(rows, []string{f.text, strconv.Itoa(len(f.entries)), tableNames(f.entries)})
	}
	return markdown(rows)
}

// tableNames lists the tables of some entries, which are in order.
func tableNames(entries []listing) string {
	var names []string
	for _, e := range entries {
		names = append(names, "`"+e.chapter.Name+"/"+e.table.Name+"`")
	}
	return strings.Join(slices.Compact(names), ", ")
}

// withoutGoal lists the passes that only repeat the same element, since no exact answer is at hand.
func withoutGoal(chapters []Chapter) (entries []listing) {
	for e := range listings(chapters) {
		if e.source.sameElement && e.goal == nil && e.ifMet() == Pass {
			entries = append(entries, e)
		}
	}
	return entries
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
	text := "Against: " + strings.Join(t.distinct(func(e *Entry) string { return e.source.name }), "; ") + "."
	if allowed := t.distinct((*Entry).allowed); allowed != nil {
		text += " Allowed: " + strings.Join(allowed, ", ") + "."
	}
	return text
}

func (t *Table) grid() string {
	columns := t.distinct(func(e *Entry) string { return e.Column })
	sortNumbers(columns)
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

// sortNumbers sorts labels by value, if all of them are numbers.
func sortNumbers(labels []string) {
	values := map[string]float64{}
	for _, label := range labels {
		x, ok := number(label)
		if !ok {
			return
		}
		values[label] = x
	}
	slices.SortFunc(labels, func(a, b string) int { return cmp.Compare(values[a], values[b]) })
}

func number(label string) (float64, bool) {
	x, err := strconv.ParseFloat(label, 64)
	return x, err == nil
}

// cell gives Lamina's value with its marks, and the references in brackets.
func (e *Entry) cell() string {
	ours := e.format(e.Ours)
	references := e.expected()
	switch {
	case e.Verdict() == Miss:
		return fmt.Sprintf("**%s, a miss** (%s)", ours, references)
	case e.source == ownRecord:
		return fmt.Sprintf("**%s‡** (%s)", ours, e.goal.expected())
	case e.otherSource == independent:
		ours += "†"
		references += ", " + short(e.otherValue)
	case e.contested():
		ours += "†"
		references = short(e.otherValue) + ", " + references
	case e.rule == ruleShown && e.value == 0, strings.HasPrefix(ours, "<"):
		return ours
	}
	if e.weak() {
		return fmt.Sprintf("**%s‡** (%s; %s)", ours, references, e.goal.expected())
	}
	return fmt.Sprintf("%s (%s)", ours, references)
}
