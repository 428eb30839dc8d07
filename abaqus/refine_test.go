//go:build external

package abaqus

import (
	"maps"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/deckio"
)

// refinement is a mesh with each face cut into n × n quadratic ones. The old nodes keep their indices.
type refinement struct {
	old, mesh *mesh.Mesh
	children  [][]int
	parents   map[int][]int  // for each new node, those of the edge or face that it lies on
	made      map[[4]int]int // the new nodes, by their place on an edge or face
	lastID    int
}

// node returns the node at (i, j)/steps of a face.
func (r *refinement) node(cell, i, j, steps int) int {
	face := r.old.Cells[cell]
	at := basis.Point{R: float64(i) / float64(steps), S: float64(j) / float64(steps)}
	linear := mesh.Tri3
	if face.Shape.Corners() == 4 {
		at.R, at.S, linear = 2*at.R-1, 2*at.S-1, mesh.Quad4
	}
	p := deckio.SampleAt(r.old, face, at)
	if own := slices.IndexFunc(basis.Nodes(face.Shape), func(q basis.Point) bool { return math.Hypot(q.R-at.R, q.S-at.S) < 1e-9 }); own >= 0 {
		return face.Nodes[own]
	}
	place := [4]int{-1, cell, i, j}
	parents := face.Nodes
	for side, ends := range linear.Edges() {
		weights := basis.At(linear, at.R, at.S).N
		if a, b := face.Nodes[ends[0]], face.Nodes[ends[1]]; weights[ends[0]]+weights[ends[1]] > 1-1e-9 {
			along := int(math.Round(weights[ends[1]] * float64(steps)))
			place = [4]int{a, b, along}
			parents = deckio.EdgeCell(r.old, model.Edge{Cell: cell, Side: side}).Nodes
			if a > b {
				place = [4]int{b, a, steps - along}
			}
		}
	}
	if _, ok := r.made[place]; !ok {
		r.lastID++
		r.made[place] = len(r.mesh.Points)
		r.parents[len(r.mesh.Points)] = parents
		r.mesh.Points = append(r.mesh.Points, p.Position.Array())
		r.mesh.NodeIDs = append(r.mesh.NodeIDs, r.lastID)
	}
	return r.made[place]
}

func (r *refinement) cut(cell, n int) {
	add := func(shape mesh.Shape, i, j int, offsets ...int) {
		child := mesh.Cell{Shape: shape, ID: len(r.mesh.Cells) + 1}
		for o := range slices.Chunk(offsets, 2) {
			child.Nodes = append(child.Nodes, r.node(cell, 2*i+o[0], 2*j+o[1], 2*n))
		}
		r.children[cell] = append(r.children[cell], len(r.mesh.Cells))
		r.mesh.Cells = append(r.mesh.Cells, child)
	}
	for k := range n * n {
		switch i, j := k%n, k/n; {
		case r.old.Cells[cell].Shape.Corners() == 4:
			add(mesh.Quad8, i, j, 0, 0, 2, 0, 2, 2, 0, 2, 1, 0, 2, 1, 1, 2, 0, 1)
		case i+j < n:
			add(mesh.Tri6, i, j, 0, 0, 2, 0, 0, 2, 1, 0, 1, 1, 0, 1)
		default:
			add(mesh.Tri6, n-1-i, n-1-j, 2, 0, 2, 2, 0, 2, 2, 1, 1, 2, 1, 1)
		}
	}
}

// between returns the new nodes on the edges and faces that are made of some old ones.
func (r *refinement) between(nodes []int) []int {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(r.parents)), func(n int) bool {
		return slices.ContainsFunc(r.parents[n], func(p int) bool { return !slices.Contains(nodes, p) })
	})
}

func (r *refinement) cells(old []int) (cells []int) {
	for _, c := range old {
		cells = append(cells, r.children[c]...)
	}
	return cells
}

// refine changes a model with fixed supports, nodal loads and loads on faces. Nodal loads and constraints stay where
// they are, and directors are dropped.
func refine(m *model.Model, n int) {
	r := &refinement{
		old: m.Mesh, mesh: &mesh.Mesh{Points: slices.Clone(m.Mesh.Points), NodeIDs: slices.Clone(m.Mesh.NodeIDs)},
		children: make([][]int, len(m.Mesh.Cells)), parents: map[int][]int{}, made: map[[4]int]int{}, lastID: slices.Max(m.Mesh.NodeIDs),
	}
	for c := range m.Mesh.Cells {
		r.cut(c, n)
	}
	m.Mesh, m.CellOrigins, m.Directors = r.mesh, nil, nil
	for i, t := range m.InitialTemperatures {
		m.InitialTemperatures[i].Nodes = slices.Concat(t.Nodes, r.between(t.Nodes))
	}
	for i, s := range m.Sections {
		m.Sections[i].Cells = r.cells(s.Cells)
	}
	for i, s := range m.Steps {
		var fixed [model.RZ + 1][]int
		for _, support := range s.Supports {
			fixed[support.Dof] = append(fixed[support.Dof], support.Nodes...)
		}
		for dof := model.UX; dof <= model.RZ; dof++ {
			if nodes := r.between(fixed[dof]); len(nodes) > 0 {
				m.Steps[i].Supports = append(m.Steps[i].Supports, model.Support{Nodes: nodes, Dof: dof})
			}
		}
		for j, l := range s.Loads {
			s.Loads[j].Cells = r.cells(l.Cells)
		}
		for j, t := range s.Temperatures {
			s.Temperatures[j].Nodes = slices.Concat(t.Nodes, r.between(t.Nodes))
		}
		m.Steps[i].Output = model.Output{}
		m.Steps[i].Modes = min(s.Modes, 3)
	}
}
