// Package gmsh reads and writes Gmsh's MSH files. Importing it registers the format.
//
// It reads versions 2.0 to 2.2, 4.0 and 4.1, and writes 2.2 and 4.1, as text or binary. Physical
// groups are the mesh's groups, and views are its fields.
package gmsh

import (
	"regexp"
	"strconv"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/formats"
)

func init() {
	formats.Register(formats.Format{
		Name:        "gmsh",
		Description: "Gmsh mesh with physical groups and views",
		Extensions:  []string{".msh"},
		Sniff:       regexp.MustCompile(`\A\s*\$(MeshFormat|Comments|NOD)\s`).Match,
		Read:        Read,
		Write:       Write,
		Record:      record,
		MeshOnly:    true,
		Settings:    []formats.Setting{encodingSetting, versionSetting},
	})
}

var (
	encodingSetting = formats.Setting{
		Name:    "encoding",
		Choices: []string{"ascii", "binary"},
		Usage:   "`NAME` of the encoding of a VTK or Gmsh file: binary or ascii; for a VTU also base64 or raw",
	}
	versionSetting = formats.Setting{
		Name:    "msh-version",
		Choices: []string{"4.1", "2.2"},
		Usage:   "`VERSION` of a Gmsh file: 4.1 (the default) or 2.2",
	}
)

// elementTypes holds Gmsh's number for each shape. The order of a cell's nodes is Gmsh's already.
var elementTypes = [...]int{
	mesh.Point: 15, mesh.Line2: 1, mesh.Line3: 8, mesh.Line4: 26,
	mesh.Tri3: 2, mesh.Tri6: 9, mesh.Tri9: 20, mesh.Tri10: 21,
	mesh.Quad4: 3, mesh.Quad8: 16, mesh.Quad9: 10, mesh.Quad12: 39, mesh.Quad16: 36,
	mesh.Tet4: 4, mesh.Tet10: 11, mesh.Hex8: 5, mesh.Hex20: 17, mesh.Hex27: 12,
	mesh.Wedge6: 6, mesh.Wedge15: 18, mesh.Wedge18: 13,
	mesh.Pyramid5: 7, mesh.Pyramid13: 19, mesh.Pyramid14: 14,
}

// dataSections names the section that holds a field at each location.
var dataSections = [...]string{mesh.OnNodes: "NodeData", mesh.OnCells: "ElementData", mesh.OnCellNodes: "ElementNodeData"}

// key identifies an entity or a physical group: tags are counted in each dimension.
type key struct{ Dimension, Tag int }

// defaultName is what Gmsh itself calls a physical group that has no name, when it exports one.
func defaultName(group key) string {
	return "Physical" + [...]string{"Point", "Line", "Surface", "Volume"}[group.Dimension] + strconv.Itoa(group.Tag)
}
