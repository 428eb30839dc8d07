package abaqus

import (
	"regexp"
	"slices"
	"strings"

	"github.com/lamina/lamina/fem/mesh"
)

// elementTypes maps the names of element types to shapes. Every face is a shell once it has a shell
// section, since Gmsh and meshio give faces the names of plane, membrane and rigid elements.
var elementTypes = []struct {
	names *regexp.Regexp
	shape mesh.Shape
}{
	{types(`(S|DS|CPS|CPE|CPEG|CAX|M3D|R3D|SFM3D|DC2D)3[A-Z]*|STRI3`), mesh.Tri3},
	{types(`(S|DS|CPS|CPE|CPEG|CAX|M3D|SFM3D|DC2D)6[A-Z]*|STRI65`), mesh.Tri6},
	{types(`(S|DS|CPS|CPE|CPEG|CAX|M3D|R3D|SFM3D|DC2D)4[A-Z]*|S4R5`), mesh.Quad4},
	{types(`(S|DS|CPS|CPE|CPEG|CAX|M3D|SFM3D|DC2D)8[A-Z]*|S8R5`), mesh.Quad8},
	{types(`(S|CPS|M3D)9R?|S9R5`), mesh.Quad9},
	{types(`T[23]D2[A-Z]*|(B|PIPE)[23][13][A-Z]*|SAX1|R2D2|RB[23]D2|CONN[23]D2|SPRING[A2]|DASHPOT[A2]|GAPUNI`), mesh.Line2},
	{types(`T[23]D3[A-Z]*|(B|PIPE)[23]2[A-Z]*|SAX2`), mesh.Line3},
	{types(`MASS|ROTARYI|DCOUP3D|SPRING1|DASHPOT1`), mesh.Point},
	{types(`[DAF]?C3D4[A-Z]*`), mesh.Tet4},
	{types(`[DAF]?C3D10[A-Z]*`), mesh.Tet10},
	{types(`[DAF]?C3D5[A-Z]*`), mesh.Pyramid5},
	{types(`([DAF]?C3D|COH3D|SC)6[A-Z]*`), mesh.Wedge6},
	{types(`[DAF]?C3D15[A-Z]*`), mesh.Wedge15},
	{types(`([DAF]?C3D|COH3D|SC|CSS)8[A-Z]*`), mesh.Hex8},
	{types(`[DAF]?C3D20[A-Z]*`), mesh.Hex20},
	{types(`C3D27[A-Z]*`), mesh.Hex27},
}

func types(pattern string) *regexp.Regexp { return regexp.MustCompile("^(?:" + pattern + ")$") }

var (
	// looseTypes are those under which Gmsh, meshio and Lamina also write shapes with more nodes.
	looseTypes = types(`CPS[3468]|T3D[23]|B33H|S8R`)
	// beamTypes are the beams in space, which may list one node more than they have.
	beamTypes = types(`(B|PIPE)3[123][A-Z]*`)
	// bareTypes are those under which they write curves, which without a section only mark an edge.
	bareTypes = types(`T[23]D[23]H?|B3[123]H?|LINE4`)
)

func shapeOfType(name string) (mesh.Shape, bool) {
	for _, t := range elementTypes {
		if t.names.MatchString(name) {
			return t.shape, true
		}
	}
	for s := mesh.Line2; s <= mesh.Pyramid14; s++ {
		if _, standard := writtenTypes[s]; !standard && name == ownType(s) {
			return s, true
		}
	}
	return 0, false
}

// writtenTypes are the names that the writer uses.
var writtenTypes = map[mesh.Shape]string{
	mesh.Line2: "T3D2", mesh.Line3: "T3D3", mesh.Tri3: "S3", mesh.Tri6: "S6", mesh.Quad4: "S4", mesh.Quad8: "S8R", mesh.Quad9: "S9R5",
	mesh.Tet4: "C3D4", mesh.Tet10: "C3D10", mesh.Pyramid5: "C3D5", mesh.Wedge6: "C3D6", mesh.Wedge15: "C3D15",
	mesh.Hex8: "C3D8", mesh.Hex20: "C3D20", mesh.Hex27: "C3D27",
}

// ownType is Lamina's type for a shape that has none in Abaqus, such as TRI10. Other programs refuse it
// rather than misread it.
func ownType(s mesh.Shape) string { return strings.ToUpper(s.String()) }

var hex20 = []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15}

// deckOrder gives, for each node of an element in a deck, its place in the mesh's cell. It is nil where the two agree.
var deckOrder = [mesh.Pyramid14 + 1][]int{
	mesh.Line3:   {0, 2, 1},
	mesh.Tet10:   {0, 1, 2, 3, 4, 5, 6, 7, 9, 8},
	mesh.Wedge15: {0, 1, 2, 3, 4, 5, 6, 9, 7, 12, 14, 13, 8, 10, 11},
	mesh.Hex20:   hex20,
	mesh.Hex27:   slices.Concat(hex20, []int{26, 20, 25, 21, 23, 24, 22}),
}
