// Package model describes a shell analysis as plain data: sections, materials, constraints and
// steps going in, frames coming out.
//
// Nodes and cells are indices into the mesh. n is a face's unit normal by the right-hand rule,
// and "top" is the +n side. An Origin, where set, is quoted in messages about its owner.
package model

import (
	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
)

// Model is a mesh and what is to be done with it. A plain mesh file reads as a Model with no steps.
//
// The solver takes directors from the mesh: from its lines in the group "fictitious", or else its field "director" (rows of
// NaN or zero mean none). Sections that ask for it take its field "thickness". Either field may be on nodes, on cells
// or on the nodes of cells. A result gives its initial directors, and must be Rejoined to serve as a mesh.
type Model struct {
	Title       string
	Mesh        *mesh.Mesh
	CellOrigins []diag.Position // where each cell was defined, or nil

	// PerfectPoints is where the mesh's points were before an imperfection was worked into them, or nil. The shell folds,
	// and the sections' directions are projected, as on that perfect shell.
	PerfectPoints [][3]float64

	Sections  []Section // every face has exactly one
	Directors []Director
	Masses    []PointMass

	Equations []Equation
	Links     []Link
	Ties      []Tie

	InitialTemperatures []Temperature // at which the shell is free of strain; 0 where not given
	Steps               []Step
	Probes              []Probe

	// NoAnalysis is a deck's *NO ANALYSIS: it asks its reader's caller to check the model and not to solve it.
	NoAnalysis bool

	Origin diag.Position
	// Sources are the files that the model was read from, its mesh and included ones too. No job writes over them.
	Sources []string
}

// Director sets the direction of the thickness fibre at a node. It need not be normal to the surface,
// and its length and sign do not matter. It overrides the mesh's own and earlier Directors.
// A mid-side or inner node that has none gets one from the other nodes of its face.
type Director struct {
	Node       int
	Cells      []int      // the faces it applies to; nil means all at the node
	Vector     [3]float64 // the direction; zero means from Node to Fictitious
	Fictitious int        // a node that belongs to no face
	Origin     diag.Position
}

// PointMass is a mass at a node.
type PointMass struct {
	Node    int
	Mass    float64
	Inertia [6]float64 // rotary inertia tensor in global axes: XX YY ZZ XY YZ XZ
	Origin  diag.Position
}

// Probe names a node whose results are reported with every frame.
type Probe struct {
	Name string
	Node int
}
