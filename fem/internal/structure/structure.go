// Package structure turns a model's faces into elements: it checks them, gives them directors, and finds the folds.
package structure

import (
	"context"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/memory"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/shell"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// Structure is the undeformed shell.
//
// Its nodes are the model's, then one for the centroid of each distributing link, then one for each thickness unknown.
type Structure struct {
	*model.Model
	X      []vec.V
	Length float64 // the diagonal of the box round the elements
	// Slenderness is the largest ratio of a face's size to its thickness, and at least 1.
	Slenderness float64

	Sections []*material.Section
	Faces    []Face
	FaceOf   []int32 // of each cell, or −1
	Sectors  []Sector
	Kinds    []Kind  // of each node
	Bare     []bool  // the nodes that no element gives stiffness
	Director []vec.V // of each Smooth node

	// Linear names an element in use that has no geometric stiffness, if there is one.
	Linear string

	firstSector []int32
	corners     []Corner // of all faces, node after node
	firstCorner []int32
	low, high   vec.V             // the corners of the box
	attached    map[int32][]int32 // the nodes that elements other than faces join to each
}

// Kind says what a node is to the structure.
type Kind uint8

// The kinds of node.
const (
	Unused    Kind = iota
	Smooth         // its faces share a director
	Fold           // they have several
	Reference      // it belongs to no face, but to constraints or other elements
	Thickness      // it stands for a thickness unknown
)

// Face is an element.
type Face struct {
	*shell.Formulation
	Cell, Section int32
	Nodes         []int32 // those of its shape, then those of its thickness unknowns
	Sectors       []int32 // at each node of its shape
}

// Sector is a node as seen from the faces that lie smoothly together there, with one normal and one section,
// and no seam between them. Results are averaged over a sector, never across two.
type Sector struct {
	Node, Section int32
	Axes          vec.Frame // the section's, with the mean normal
	D             vec.V     // the director, on the +n side
	H, Depth      float64   // the thickness along D and along n

	Stretch, Gradient int32 // the nodes of its thickness unknowns, or 0

	PerfectNormal vec.V // the mean normal on the shell without imperfections

	Leans bool // the director was given, and is not the surface's normal

	compartment int16 // among the seams at the node
	fan         int16 // of its director at the node, from 1; negative if the director is turned round
}

// Corner is the place of a node in a face.
type Corner struct{ Face, Index int32 }

// Options is what New needs besides the model.
type Options struct {
	Family  string // replaces the element of every face whose shape it fits
	Threads int
	Warn    func(diag.Error)
	Tied    map[int32]bool // the nodes of the edges that ties run along, which only a first structure can show
}

// New builds the structure of a model that has passed Validate, with its nodes at x. The error is a diag.List or that of ctx.
func New(ctx context.Context, m *model.Model, x []vec.V, options Options) (*Structure, error) {
	s := &Structure{Model: m, X: x[:len(x):len(x)]}
	b := builder{Structure: s, ctx: ctx, Options: options}
	b.findFaces()
	b.findCorners()
	normals, err := b.normals()
	if err == nil && len(b.errs) == 0 {
		b.findSeams()
		err = b.findSectors(normals)
	}
	if err == nil && len(b.errs) == 0 {
		b.addNodes()
		b.cautionFaces()
		err = b.checkElements()
	}
	if err != nil {
		return nil, err
	}
	return s, b.errs.Err()
}

type builder struct {
	*Structure
	Options
	ctx   context.Context
	errs  diag.List
	seams seams
}

// SectorsAt returns the sectors of one of the model's nodes.
func (s *Structure) SectorsAt(node int32) []Sector {
	return s.Sectors[s.firstSector[node]:s.firstSector[node+1]]
}

// CornersAt returns the places of one of the model's nodes in the faces.
func (s *Structure) CornersAt(node int32) []Corner {
	return s.corners[s.firstCorner[node]:s.firstCorner[node+1]]
}

// Positions appends the undeformed positions of a face's nodes.
func (s *Structure) Positions(x []vec.V, f *Face) []vec.V {
	for _, node := range f.Nodes[:len(f.Sectors)] {
		x = append(x, s.X[node])
	}
	return x
}

// Element makes e a face in a state, without loads or temperature. A nil state is the undeformed one, with two rotations a node.
func (s *Structure) Element(e *shell.Element, f *Face, state *motion.State) {
	*e = shell.Element{Formulation: f.Formulation, Section: s.Sections[f.Section], Nodes: memory.Resize(e.Nodes, len(f.Sectors)), Loads: e.Loads[:0]}
	clear(e.Nodes)
	for k, i := range f.Sectors {
		sector, node := &s.Sectors[i], &e.Nodes[k]
		node.X = s.X[sector.Node]
		node.D = sector.D
		node.N = sector.Normal()
		node.H = sector.H
		node.Depth = sector.Depth
		node.Shift = node.X.Sub(s.Perfect(sector.Node))
		if state == nil {
			continue
		}
		node.U = state.U[sector.Node]
		node.Turn = state.R[sector.Node].Change(sector.D)
		node.Axes, node.Rotations = state.Axes(sector.Node)
		if f.ThicknessUnknowns > 0 {
			node.Stretch = state.U[sector.Stretch].X
		}
		if f.ThicknessUnknowns > 1 {
			node.Gradient = state.U[sector.Gradient].X
		}
	}
}
