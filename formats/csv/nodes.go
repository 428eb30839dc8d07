package csv

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/fibre"
	"github.com/lamina/lamina/internal/recast"
)

// write writes the nodal table of a mesh, and warns of the rest.
func write(out *formats.Output, m *model.Model) error {
	if _, err := out.Choice("table", "nodes"); err != nil {
		return errors.New("a mesh has only the table of nodes; a history comes from lamina solve")
	}
	table := m.Mesh
	if fibre.IsResult(table) {
		table = recast.Split(table)
	}
	var lost []string
	if len(table.Cells) > 0 {
		lost = append(lost, "the cells")
	}
	if len(table.Groups) > 0 {
		lost = append(lost, "the groups")
	}
	for _, f := range table.Fields {
		if name := fmt.Sprintf("the field %q", f.Name); f.Location != mesh.OnNodes && !slices.Contains(lost, name) {
			lost = append(lost, name)
		}
	}
	if lost != nil {
		out.Warnf(diag.Position{File: out.Path}, "a CSV file holds only nodes and their fields, so these are left out: %s", strings.Join(lost, ", "))
	}
	return writeNodes(out, table)
}

// block puts some result fields after every time step of the others, whose columns spreadsheets refer to by position.
var block = map[string]int{
	"resultant_tensor": 1, "couple_tensor": 1, "principal_resultant": 1, "principal_couple": 1,
	"initial_director": 1, "director_lean": 1,
}

// writeNodes writes a row for each point. The columns of a field with several time steps end in @1, @2 and so on.
func writeNodes(out *formats.Output, m *mesh.Mesh) error {
	fields := slices.DeleteFunc(slices.Clone(m.Fields), func(f mesh.Field) bool { return f.Location != mesh.OnNodes })
	slices.SortStableFunc(fields, func(a, b mesh.Field) int { return block[a.Name] - block[b.Name] })
	steps := map[string]int{}
	for _, f := range fields {
		steps[f.Name]++
	}
	names := []string{"node_id", "x", "y", "z"}
	for _, f := range fields {
		for _, name := range columns(f) {
			if steps[f.Name] > 1 {
				name += "@" + strconv.Itoa(f.Step+1)
			}
			names = append(names, name)
		}
	}
	row := header(names)
	for node, p := range m.Points {
		if _, err := out.Write(row); err != nil {
			return err
		}
		row = appendValues(strconv.AppendInt(row[:0], int64(m.NodeID(node)), 10), p[:]...)
		for i := range fields {
			row = appendValues(row, fields[i].Row(node)...)
		}
		row = append(row, '\n')
	}
	_, err := out.Write(row)
	return err
}

var usualLabels = map[int][]string{3: {"X", "Y", "Z"}, 6: {"XX", "YY", "ZZ", "XY", "YZ", "XZ"}}

func columns(f mesh.Field) []string {
	if f.Width == 1 {
		return []string{f.Name}
	}
	labels := f.Components
	if len(labels) == 0 {
		labels = usualLabels[f.Width]
	}
	names := make([]string, f.Width)
	for i := range names {
		names[i] = f.Name + "_" + strconv.Itoa(i+1)
		if labels != nil && labels[i] != "" {
			names[i] = f.Name + "_" + labels[i]
		}
	}
	return names
}

// lastFrame writes the nodal table of a run's last frame.
type lastFrame struct {
	target *formats.Target
	mesh   *mesh.Mesh
	frames int
}

func (r *lastFrame) Add(frame *model.Frame) error {
	r.mesh = frame.Mesh
	r.frames++
	return nil
}

func (r *lastFrame) Close() error {
	if r.frames == 0 {
		return nil
	}
	if r.frames > 1 {
		r.target.Warnf(diag.Position{File: r.target.Path},
			"the table holds the nodes of the last of %d frames; for all, write a .pvd and convert that", r.frames)
	}
	return r.target.Create(r.target.Path, func(out *formats.Output) error { return writeNodes(out, r.mesh) })
}
