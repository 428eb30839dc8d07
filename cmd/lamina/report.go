package main

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/counted"
)

// increment prints a line about a converged increment, under the column headings if it is the first.
func (c *console) increment(f *model.Frame, first bool) {
	const layout = "  %9v  %11v  %10v  %20v"
	if first {
		c.printf(layout+"\n", "increment", "load factor", "iterations", "largest displacement")
	}
	displacement, _ := largest(f.Mesh, "displacement")
	c.printf(layout, f.Increment, number(f.LoadFactor), f.Iterations, number(displacement))
	if f.Attempts > 1 {
		c.printf("  after %s", counted.Of(f.Attempts-1, "cut-back"))
	}
	c.printf("\n")
}

// state prints a frame's extremes and its probes.
func (c *console) state(f *model.Frame) {
	var rows [][]string
	for _, field := range [][2]string{{"displacement", "largest displacement"}, {"von_mises", "largest von Mises stress"}} {
		if size, point := largest(f.Mesh, field[0]); point >= 0 {
			place := fmt.Sprintf("at node %d %s", f.Mesh.NodeID(point), vector(f.Mesh.Points[point]))
			rows = append(rows, []string{field[1], number(size), place})
		}
	}
	c.table("  ", rows)
	c.probes(f)
}

// largest returns the greatest magnitude of a nodal field and its point, which is −1 if there is no such field.
func largest(m *mesh.Mesh, name string) (size float64, point int) {
	field := m.Field(name, mesh.OnNodes)
	if field == nil {
		return 0, -1
	}
	for i := range m.Points {
		length := 0.0
		for _, v := range field.Row(i) {
			length = math.Hypot(length, v) // the squares may overflow
		}
		if length > size {
			size = length
			point = i
		}
	}
	return size, point
}

// modeTable lists buckling factors, or frequencies with each mode's share of the mass in each direction.
func modeTable(modes []*model.Frame) [][]string {
	if modes[0].Kind == model.Buckling {
		rows := [][]string{{"mode", "buckling factor"}}
		for _, f := range modes {
			rows = append(rows, []string{strconv.Itoa(f.Mode), number(f.BucklingFactor)})
		}
		return rows
	}
	rows := [][]string{{"", "", "effective mass, % of the total"}, {"mode", "frequency", percentages("x", "y", "z", "rx", "ry", "rz")}}
	var sum [6]float64
	for _, f := range modes {
		var share [6]float64
		for i, total := range f.TotalMass {
			if total > 0 {
				share[i] = 100 * (f.Participation[i] / total * f.Participation[i])
				sum[i] += share[i]
			}
		}
		rows = append(rows, []string{strconv.Itoa(f.Mode), number(f.Frequency), shares(share)})
	}
	return append(rows, []string{"sum", "", shares(sum)})
}

func shares(percent [6]float64) string {
	var cells []any
	for _, p := range percent {
		cells = append(cells, fmt.Sprintf("%.1f", p))
	}
	return percentages(cells...)
}

func percentages(cells ...any) string { return fmt.Sprintf("%5s %5s %5s %5s %5s %5s", cells...) }

func number(v float64) string { return strconv.FormatFloat(v, 'g', 6, 64) }

// roundOff is the part of a number beside which the solver's digits mean nothing.
const roundOff = 1e-9

// numbers formats values of one unit. Those that are round-off beside the largest, or beside scale, are shown as 0.
func numbers(scale float64, values []float64) []string {
	scale = max(scale, slices.Max(values), -slices.Min(values))
	texts := make([]string, len(values))
	for i, v := range values {
		if math.Abs(v) <= roundOff*scale {
			v = 0
		}
		texts[i] = number(v)
	}
	return texts
}

func vector(v [3]float64) string { return "(" + strings.Join(numbers(0, v[:]), ", ") + ")" }
