package structure_test

import (
	"strings"
	"testing"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

func TestASectionMustLieOnFaces(t *testing.T) {
	const face, line, solid = 0, 1, 2
	x := []vec.V{{}, {X: 1}, {Y: 1}, {Z: 1}}
	m := &mesh.Mesh{Cells: []mesh.Cell{
		face:  {Shape: mesh.Tri3, Nodes: []int{0, 1, 2}},
		line:  {Shape: mesh.Line2, Nodes: []int{0, 1}},
		solid: {Shape: mesh.Tet4, Nodes: []int{0, 1, 2, 3}},
	}}
	for _, p := range x {
		m.Points = append(m.Points, p.Array())
	}
	for name, c := range map[string]struct {
		sections [][]int
		refusal  string
	}{
		"a face":              {[][]int{{face}}, ""},
		"a face and its line": {[][]int{{line, face}}, ""},
		"no cells":            {[][]int{{face}, nil}, ""},
		"only a line":         {[][]int{{face}, {line}}, "element 2 is a line2, but a section needs triangles or quadrilaterals; put it on faces"},
		"a face and a solid":  {[][]int{{line, face, solid}}, "element 3 is a tet4, but a section needs"},
	} {
		shell := &model.Model{Mesh: m}
		for _, cells := range c.sections {
			shell.Sections = append(shell.Sections, model.Section{Cells: cells, Thickness: 0.1, Material: &model.Material{Young: 1}})
		}
		_, err := structure.New(t.Context(), shell, x, structure.Options{Threads: 1, Warn: func(e diag.Error) { t.Errorf("%s: %v", name, e) }})
		if refused := err != nil; refused != (c.refusal != "") || refused && !strings.Contains(err.Error(), c.refusal) {
			t.Errorf("%s: got the error %v, want %q", name, err, c.refusal)
		}
	}
}
