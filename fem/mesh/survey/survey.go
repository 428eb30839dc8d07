// Package survey describes a mesh: what it holds, how well its faces are shaped and how they are joined,
// as lamina info does.
package survey

import (
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/near"
	"github.com/lamina/lamina/internal/stray"
)

// Survey describes a mesh. Its JSON form is what lamina info --json prints.
type Survey struct {
	Nodes  int            `json:"nodes"`
	Cells  map[string]int `json:"cells"` // by shape
	Groups []Group        `json:"groups"`
	Fields []string       `json:"fields"` // their names, each once
	Extent Extent         `json:"extent"`

	Parts           int `json:"parts"`            // sets of lines, faces and solids that share no node
	OrphanNodes     int `json:"orphan_nodes"`     // those that mend.DropOrphans would remove
	CoincidentNodes int `json:"coincident_nodes"` // on an earlier node, less orphans and the further sides of a node in a result

	Faces *Faces `json:"faces,omitempty"` // nil if there are none
}

// Group is a group's name and number of members.
type Group struct {
	Name      string `json:"name"`
	Dimension int    `json:"dimension"`
	Size      int    `json:"size"`
}

// Extent is the box that holds the nodes.
type Extent struct {
	Min [3]float64 `json:"min"`
	Max [3]float64 `json:"max"`
}

// Of surveys a mesh, and does not change it. It refuses one that is not valid, or whose nodes are too far out to measure.
func Of(m *mesh.Mesh) (*Survey, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	if err := stray.Measurable(m); err != nil {
		return nil, err
	}
	s := &Survey{Nodes: len(m.Points), Cells: map[string]int{}, Groups: []Group{}, Fields: []string{}}
	for _, c := range m.Cells {
		s.Cells[c.Shape.String()]++
	}
	for _, g := range m.Groups {
		s.Groups = append(s.Groups, Group{g.Name, g.Dimension, len(g.Cells) + len(g.Nodes)})
	}
	listed := map[string]bool{}
	for _, f := range m.Fields {
		if !listed[f.Name] {
			listed[f.Name] = true
			s.Fields = append(s.Fields, f.Name)
		}
	}
	s.Extent.Min, s.Extent.Max = near.Bounds(m.Points)

	bare := *m
	bare.Fields = nil // which need not be joined
	m = bare.Rejoined()
	heirs, _ := stray.Heirs(m, 0)
	for n, orphan := range stray.Orphans(m) {
		switch {
		case orphan:
			s.OrphanNodes++
		case heirs[n] != n:
			s.CoincidentNodes++
		}
	}
	s.Parts = parts(m)
	s.Faces = faces(m)
	return s, nil
}

// parts counts the connected sets of cells by union and find.
func parts(m *mesh.Mesh) (count int) {
	parent := slices.Repeat([]int{-1}, len(m.Points))
	root := func(n int) int {
		if parent[n] < 0 {
			parent[n] = n
			count++
		}
		for ; parent[n] != n; n = parent[n] {
			parent[n] = parent[parent[n]]
		}
		return n
	}
	for _, c := range m.Cells {
		for _, n := range c.Nodes[1:] {
			a := root(c.Nodes[0])
			b := root(n)
			if a != b {
				parent[max(a, b)] = min(a, b)
				count--
			}
		}
	}
	return count
}
