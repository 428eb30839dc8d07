// Package csv registers the format of tables for spreadsheets. Import it for that effect, and use package formats.
//
// A run with probes and a nonlinear or arc-length step writes the probes' history, and anything else
// a row for each node. The setting "table", nodes or history, overrides that choice.
package csv

import (
	"bytes"
	"encoding/csv"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
)

func init() {
	formats.Register(formats.Format{
		Name:        "csv",
		Description: "table of nodal results, or the probes' history",
		Extensions:  []string{".csv"},
		Write:       write,
		MeshOnly:    true,
		Record:      record,
		Settings:    []formats.Setting{tableSetting},
	})
}

var tableSetting = formats.Setting{
	Name:    "table",
	Choices: []string{"nodes", "history"},
	Usage:   "`NAME` of the table that a CSV file holds: nodes or history",
}

func record(t *formats.Target, m *model.Model) (formats.Recorder, error) {
	tables := slices.Clone(tableSetting.Choices)
	if len(m.Probes) > 0 && slices.ContainsFunc(m.Steps, func(s model.Step) bool { return s.Incremental() }) {
		slices.Reverse(tables)
	}
	table, err := t.Choice(tableSetting.Name, tables...)
	switch {
	case err != nil:
		return nil, err
	case table == "nodes":
		return &lastFrame{target: t}, nil
	case len(m.Probes) == 0:
		return nil, diag.Errorf(diag.Position{File: t.Path},
			"a history needs probes, and the model has none; add a [[probe]] to the case, or a *NODE PRINT to the deck")
	}
	return newHistory(t, m.Probes), nil
}

// header returns the line that names the columns. A name that a spreadsheet would take for a formula gets
// the apostrophe that marks text.
func header(names []string) []byte {
	for i, name := range names {
		if strings.IndexAny(strings.TrimSpace(name), "=+-@") == 0 {
			names[i] = "'" + name
		}
	}
	var line bytes.Buffer
	_ = csv.NewWriter(&line).WriteAll([][]string{names}) // a buffer cannot fail
	return line.Bytes()
}

// appendValues appends cells, each after a comma, in the fewest digits that lose nothing. A gap is an empty cell.
func appendValues(row []byte, values ...float64) []byte {
	for _, v := range values {
		row = append(row, ',')
		switch {
		case v == math.Trunc(v) && math.Abs(v) < 1e15:
			row = strconv.AppendInt(row, int64(v), 10)
		case !math.IsNaN(v):
			row = strconv.AppendFloat(row, v, 'g', -1, 64)
		}
	}
	return row
}
