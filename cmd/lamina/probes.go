package main

import (
	"fmt"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
)

// mostProbes is how many probes the report lists, so that a step's results stay on one screen.
const mostProbes = 20

// probes prints the motion of a frame's probes, then the shell's resultants there.
func (c *console) probes(f *model.Frame) {
	listed := min(mostProbes, len(f.Probes))
	for _, rows := range [][][]string{motionTable(f, listed), resultantTable(f, listed)} {
		if len(rows) > 1 {
			c.table("  ", rows)
		}
	}
	if len(f.Probes) > listed {
		c.printf("  and %d more; -o history.csv keeps them all\n", len(f.Probes)-listed)
	}
}

func motionTable(f *model.Frame, listed int) [][]string {
	displacement, _ := largest(f.Mesh, "displacement")
	rotation, _ := largest(f.Mesh, "rotation")
	rows := [][]string{{"probe", "ux", "uy", "uz", "rx", "ry", "rz"}}
	for _, p := range f.Probes[:listed] {
		row := slices.Concat([]string{p.Name}, numbers(displacement, p.Displacement[:]), numbers(rotation, p.Rotation[:]))
		if p.ReactionForce != [3]float64{} {
			row = append(row, "reaction "+vector(p.ReactionForce))
		}
		rows = append(rows, row)
	}
	return rows
}

// resultantTable has a row for each side of a probe's node. It tells a probe by its row in motionTable and by its place,
// so that a script which looks for a probe's name finds only that row.
func resultantTable(f *model.Frame, listed int) [][]string {
	force, _ := largest(f.Mesh, "stress_resultant")
	moment, _ := largest(f.Mesh, "stress_couple")
	change, _ := largest(f.Mesh, "thickness_change")
	rows := [][]string{{"shell", "N11", "N22", "N12", "M11", "M22", "M12", "Q1", "Q2", "thickness change"}}
	for probe, sides := range f.ProbeSides[:listed] {
		for _, side := range sides {
			label := fmt.Sprintf("#%d at %s", probe+1, vector(f.Mesh.Points[side.Point]))
			if len(sides) > 1 {
				label += fmt.Sprintf(" in element %d", side.Element)
			}
			h := f.Mesh.Field("thickness", mesh.OnNodes).Values[side.Point]
			scale := max(force, moment/h) // beside which a force per length may be round-off
			rows = append(rows, slices.Concat(
				[]string{label},
				numbers(scale, side.Resultant[:]),
				numbers(scale*h, side.Couple[:]),
				numbers(scale, side.Shear[:]),
				numbers(change, []float64{side.ThicknessChange}),
			))
		}
	}
	return rows
}
