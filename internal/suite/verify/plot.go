package verify

import "github.com/lamina/lamina/internal/chart"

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
				series.X = append(series.X, x)
				series.Y = append(series.Y, y)
			}
		}
		ch.Series = append(ch.Series, series)
	}
	if t.plot.references {
		marks := chart.Series{Name: "reference", Style: chart.Markers}
		for _, e := range t.Entries {
			x, _ := number(e.Column)
			y := e.value
			if e.source == ownRecord {
				y = e.goal.value
			}
			marks.X = append(marks.X, x)
			marks.Y = append(marks.Y, y)
		}
		ch.Series = append(ch.Series, marks)
	}
	return ch
}
