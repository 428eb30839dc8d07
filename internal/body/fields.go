package body

import (
	"math"

	"github.com/lamina/lamina/fem/mesh"
)

// stresses returns each face's stress and its von Mises value, and which face a point is on.
func (l *layout) stresses(shell *mesh.Mesh) []mesh.Field {
	faces := [2]*mesh.Field{shell.Field("stress_bottom", mesh.OnNodes), shell.Field("stress_top", mesh.OnNodes)}
	stress := mesh.Field{Name: "stress", Width: 6, Components: faces[0].Components, Values: make([]float64, 0, 12*len(l.points))}
	equivalent := mesh.Field{Name: "von_mises", Width: 1}
	height := mesh.Field{Name: "face", Width: 1, Integer: true}
	for _, point := range l.points {
		for i, face := range faces {
			stress.Values = append(stress.Values, face.Row(point)...)
			equivalent.Values = append(equivalent.Values, vonMises(face.Row(point)))
			height.Values = append(height.Values, heights[i])
		}
	}
	return []mesh.Field{stress, equivalent, height}
}

// vonMises returns the equivalent of a stress XX YY ZZ XY YZ XZ.
func vonMises(s []float64) float64 {
	a, b, c := s[0]-s[1], s[1]-s[2], s[2]-s[0]
	return math.Sqrt((a*a+b*b+c*c)/2 + 3*(s[3]*s[3]+s[4]*s[4]+s[5]*s[5]))
}

// wholeFibre has the body's name for the shell's nodal fields that are about a whole fibre.
var wholeFibre = map[string]string{
	"thickness_change": "thickness_change",
	"von_mises":        "largest_von_mises",
	"tsai_wu":          "largest_tsai_wu",
}

// copies returns the shell's ids, and those of its fields that hold for the body too.
func (l *layout) copies(shell *mesh.Mesh) []mesh.Field {
	nodes := mesh.Field{Name: "shell_node_id", Width: 1, Integer: true}
	for _, point := range l.points {
		id := float64(shell.NodeID(point))
		nodes.Values = append(nodes.Values, id, id)
	}
	elements := mesh.Field{Name: "shell_element_id", Location: mesh.OnCells, Width: 1, Integer: true}
	for _, face := range l.faces {
		elements.Values = append(elements.Values, float64(shell.Cells[face].ID))
	}
	fields := []mesh.Field{nodes, elements}
	for _, f := range shell.Fields {
		switch {
		case f.Location == mesh.OnMesh:
			fields = append(fields, f)
		case f.Location == mesh.OnCells && f.Name != "element_id":
			fields = append(fields, pick(f, l.faces, 1))
		case f.Location == mesh.OnNodes && wholeFibre[f.Name] != "":
			f.Name = wholeFibre[f.Name]
			fields = append(fields, pick(f, l.points, len(heights)))
		}
	}
	return fields
}

// pick returns a field with some of its rows, each repeated.
func pick(f mesh.Field, rows []int, repeats int) mesh.Field {
	values := make([]float64, 0, len(rows)*repeats*f.Width)
	for _, row := range rows {
		for range repeats {
			values = append(values, f.Row(row)...)
		}
	}
	f.Values = values
	return f
}
