package structure

import (
	"fmt"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/internal/vec"
)

// NodeName names a node for a message.
func (s *Structure) NodeName(node int32) string {
	if int(node) < len(s.Mesh.Points) {
		return fmt.Sprint("node ", s.Mesh.NodeID(int(node)))
	}
	for i := range s.Sectors {
		if sector := &s.Sectors[i]; sector.Stretch == node || sector.Gradient == node {
			return "the thickness at " + s.NodeName(sector.Node)
		}
	}
	return "the centre of a distributing coupling"
}

// CellOrigin returns where a cell was defined.
func (s *Structure) CellOrigin(cell int32) diag.Position {
	if int(cell) < len(s.CellOrigins) {
		return s.CellOrigins[cell]
	}
	return diag.Position{File: s.Origin.File}
}

// CellName names a cell for a message.
func (s *Structure) CellName(cell int32) string { return fmt.Sprint("element ", s.CellID(cell)) }

// CellID returns the input's number for a cell.
func (s *Structure) CellID(cell int32) int {
	if id := s.Mesh.Cells[cell].ID; id != 0 {
		return id
	}
	return int(cell) + 1
}

// Place writes a position or a direction for a message.
func Place(v vec.V) string { return fmt.Sprintf("(%.6g, %.6g, %.6g)", v.X+0, v.Y+0, v.Z+0) }

// From quotes a second position in a message, if it is known.
func From(at diag.Position) string {
	if at.Line == 0 {
		return ""
	}
	return " (" + at.String() + ")"
}

// AndMore counts further cases in a message.
func AndMore(n int) string {
	if n == 0 {
		return ""
	}
	return fmt.Sprintf(" (and %d more)", n)
}

// DemandUsed lists an error if something is at a node that takes no part in the structure.
func (s *Structure) DemandUsed(errs *diag.List, at diag.Position, what string, node int) {
	if s.Kinds[node] == Unused {
		errs.Addf(at, "%s is at %s, which belongs to no element or constraint; put it on a node of the shell", what, s.NodeName(int32(node)))
	}
}
