package deckio

import (
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/ids"
)

// Relative returns the shape that has the same corners as s, and so many nodes.
func Relative(s mesh.Shape, nodes int) (mesh.Shape, bool) {
	for other := mesh.Point; other <= mesh.Pyramid14; other++ {
		if other.Dimension() == s.Dimension() && other.Corners() == s.Corners() && other.Nodes() == nodes {
			return other, true
		}
	}
	return 0, false
}

// EdgeCell returns an edge as a line.
func EdgeCell(m *mesh.Mesh, e model.Edge) (line mesh.Cell) {
	face := m.Cells[e.Cell]
	for _, i := range face.Shape.Edges()[e.Side] {
		line.Nodes = append(line.Nodes, face.Nodes[i])
	}
	line.Shape, _ = Relative(mesh.Line2, len(line.Nodes))
	return line
}

// FacesAround lists each node's faces.
func FacesAround(m *mesh.Mesh) [][]int {
	around := make([][]int, len(m.Points))
	for i, c := range m.Cells {
		for _, n := range c.Nodes {
			if c.Shape.Dimension() == 2 {
				around[n] = append(around[n], i)
			}
		}
	}
	return around
}

// IDs returns the numbers of count nodes or elements for a deck. They are their own if those are distinct and run from 1 to largest.
// If not, they are 1 to count, and kept is false.
func IDs(count, largest int, own func(index int) int) (numbers []int, kept bool) {
	numbers = make([]int, count)
	kept = true
	var seen ids.Map
	for i := range numbers {
		numbers[i] = own(i)
		kept = kept && numbers[i] >= 1 && numbers[i] <= largest && seen.Add(numbers[i], i)
	}
	if !kept {
		for i := range numbers {
			numbers[i] = i + 1
		}
	}
	return numbers, kept
}
