package vtk

import (
	"bytes"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/body"
)

// Up to VTK 9.6 the first triangle of a wedge faces away from the second, as in cellTypes. From 9.7 on it faces towards it,
// as in Gmsh. Other programs' files do not say which they follow, and Gmsh mixes the two.

// mirrors has the order of nodes that turns each wedge inside out.
var mirrors = [len(cellTypes)][]int{
	mesh.Wedge6:  {0, 2, 1, 3, 5, 4},
	mesh.Wedge15: {0, 2, 1, 3, 5, 4, 7, 6, 8, 9, 11, 10, 13, 12, 14},
	mesh.Wedge18: {0, 2, 1, 3, 5, 4, 7, 6, 8, 9, 11, 10, 13, 12, 14, 16, 15, 17},
}

func mirrored(wedge mesh.Cell) mesh.Cell {
	nodes := make([]int, len(wedge.Nodes))
	for i, from := range mirrors[wedge.Shape] {
		nodes[i] = wedge.Nodes[from]
	}
	wedge.Nodes = nodes
	return wedge
}

// rightWedges mirrors the wedges that were read inside out. One that is flat or twisted goes with most of those of its shape.
// Only if the head of the file has wedgeNote's word that not all are sound does it go by that instead.
func rightWedges(m *mesh.Mesh, head []byte) {
	for _, version := range wedgeVersions {
		if bytes.Contains(head, []byte(wedgesAsIn+version+notAllSound)) {
			m.Cells = withWedgesFor(version, m).Cells
			return
		}
	}
	var lead [len(cellTypes)]int // of those that are inside out
	var unclear []int
	for i, c := range m.Cells {
		switch {
		case mirrors[c.Shape] == nil:
		case body.Upright(c, m.Points):
			lead[c.Shape]--
		case body.Upright(mirrored(c), m.Points):
			lead[c.Shape]++
			m.Cells[i] = mirrored(c)
		default:
			unclear = append(unclear, i)
		}
	}
	for _, i := range unclear {
		if lead[m.Cells[i].Shape] > 0 {
			m.Cells[i] = mirrored(m.Cells[i])
		}
	}
}

const wedgesAsIn, notAllSound = "wedges as in VTK ", ", not all of positive volume"

// wedgeNote returns the words by which a file says what its wedges follow, or "" if it has none. The mesh is that of withWedgesFor.
func wedgeNote(o formats.Options, m *mesh.Mesh) (note string) {
	version, _ := wedgeVersion(o) // it has been checked
	for _, c := range withWedgesFor(version, m).Cells {
		if mirrors[c.Shape] != nil {
			note = wedgesAsIn + version
			if !body.Upright(c, m.Points) {
				return note + notAllSound
			}
		}
	}
	return note
}

var wedgeVersions = []string{"9.6", "9.7"}

// wedgeVersion reads the setting "vtk-wedges".
func wedgeVersion(o formats.Options) (string, error) {
	return o.Choice(wedgeSetting.Name, wedgeSetting.Choices...)
}

// withWedgesFor returns the mesh whose wedges, written in the order of cellTypes, are right for a version of VTK.
// It is its own inverse.
func withWedgesFor(version string, m *mesh.Mesh) *mesh.Mesh {
	if version == wedgeVersions[0] {
		return m
	}
	turned := *m
	turned.Cells = slices.Clone(m.Cells)
	for i, c := range m.Cells {
		if mirrors[c.Shape] != nil {
			turned.Cells[i] = mirrored(c)
		}
	}
	return &turned
}
