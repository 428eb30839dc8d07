package main

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/mesh/survey"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/counted"
)

func infoCommand() command {
	return command{
		name:      "info",
		arguments: "FILE",
		summary:   "describe a mesh: its groups, fields, quality and connections",
		details:   "FILE is in any format that Lamina reads. Faces are judged by their corners alone.",
		example:   "lamina info roof.msh\nlamina info roof.inp --json",
		setup: func(flags *pflag.FlagSet) action {
			asJSON := flags.Bool("json", false, "print JSON, for scripts")
			choices := settings{"content": "mesh"}
			choices.readFlags(flags)
			return func(_ context.Context, c *console, args []string) error {
				m, err := formats.ReadFile(args[0], formats.Options{Settings: choices, Warn: c.warn})
				if err != nil {
					return err
				}
				s, err := survey.Of(m.Mesh)
				if err != nil {
					return diag.Errorf(diag.Position{File: args[0]}, "%v", err)
				}
				if !*asJSON {
					c.describe(m, s)
					return nil
				}
				encoder := json.NewEncoder(c.stdout)
				encoder.SetIndent("", "  ")
				encoder.SetEscapeHTML(false)
				return encoder.Encode(s)
			}
		},
	}
}

func (c *console) describe(m *model.Model, s *survey.Survey) {
	c.printf("%s: %s, %s\n", m.Origin.File, counted.Of(s.Nodes, "node"), counted.Of(len(m.Mesh.Cells), "element"))
	for _, rows := range [][][]string{contentRows(m, s), groupRows(m.Mesh), fieldRows(m.Mesh), qualityRows(s.Faces), connectionRows(s)} {
		if len(rows) > 1 {
			c.printf("\n%s\n", rows[0][0])
			c.table("  ", rows[1:])
		}
	}
}

func contentRows(m *model.Model, s *survey.Survey) [][]string {
	rows := [][]string{{"contents"}}
	for _, shape := range slices.Sorted(maps.Keys(s.Cells)) {
		rows = append(rows, []string{shape, counted.Of(s.Cells[shape], "element")})
	}
	rows = append(rows, []string{"extent", vector(s.Extent.Min) + " to " + vector(s.Extent.Max)})
	if s.Faces != nil {
		rows = append(rows, []string{"area", number(s.Faces.Area)})
	}
	if len(m.Sections)+len(m.Steps) > 0 {
		rows = append(rows, []string{"analysis", counted.Of(len(m.Sections), "section") + ", " + counted.Of(len(m.Steps), "step")})
	}
	return rows
}

func groupRows(m *mesh.Mesh) [][]string {
	rows := [][]string{{"groups"}}
	for _, g := range m.Groups {
		rows = append(rows, []string{g.Name, counted.Members(g)})
	}
	return rows
}

func fieldRows(m *mesh.Mesh) [][]string {
	rows := [][]string{{"fields"}}
	steps := map[[3]string]int{}
	for _, f := range m.Fields {
		location := [...]string{"on nodes", "on elements", "on elements' nodes", "on the whole"}[f.Location]
		row := [3]string{f.Name, location, counted.Of(f.Width, "component")}
		steps[row]++
		if steps[row] == 1 {
			rows = append(rows, row[:])
		}
	}
	for i, row := range rows[1:] {
		if n := steps[[3]string(row)]; n > 1 {
			rows[i+1] = []string{row[0], row[1], row[2] + ", " + counted.Of(n, "time step")}
		}
	}
	return rows
}

// leastWarp is the angle in degrees below which a face is flat but for the digits of its input.
const leastWarp = 0.005

func qualityRows(f *survey.Faces) [][]string {
	if f == nil {
		return nil
	}
	rows := [][]string{{"worst faces"}}
	add := func(name, unit string, w survey.Worst) {
		if w.Value >= leastWarp || w.Value > 0 && name != "warp" {
			rows = append(rows, []string{name, fmt.Sprintf("%.4g%s", w.Value, unit), fmt.Sprint("element ", w.Element)})
		}
	}
	add("smallest angle", "°", f.SmallestAngle)
	add("largest angle", "°", f.LargestAngle)
	add("aspect ratio", "", f.AspectRatio)
	add("warp", "°", f.Warp)
	if f.Degenerate > 0 {
		rows = append(rows, []string{"flat or concave", counted.Of(f.Degenerate, "face"), fmt.Sprint("element ", f.FirstBad, " is the first")})
	}
	return rows
}

func connectionRows(s *survey.Survey) [][]string {
	rows := [][]string{{"connections"}, {counted.Of(s.Parts, "connected part")}}
	add := func(n int, noun string, notes ...string) {
		if n > 0 {
			rows = append(rows, []string{strings.Join(append([]string{counted.Of(n, noun)}, notes...), " ")})
		}
	}
	if f := s.Faces; f != nil {
		rows = append(rows, []string{counted.Of(f.FreeEdges, "free edge")})
		add(f.FoldEdges, "edge", fmt.Sprintf("on folds of over %d°", survey.FoldAngle))
		add(f.BranchEdges, "edge", "on branches of three faces or more")
		add(f.ClashingEdges, "edge", "between faces of opposite orientation; convert --orient turns them")
	}
	add(s.CoincidentNodes, "node", "on top of others; convert --merge joins them")
	add(s.OrphanNodes, "node", "in no line, face or solid; convert --drop-orphans removes them")
	return rows
}
