// Package stray finds the nodes of a mesh that are amiss: in no cell, on top of another, or too far out.
package stray

import (
	"fmt"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/fibre"
	"github.com/lamina/lamina/internal/near"
)

// Measurable refuses a mesh whose areas and angles would overflow: they take lengths to the fourth power.
func Measurable(m *mesh.Mesh) error {
	const farthest = 1e75
	for node, p := range m.Points {
		if max(math.Abs(p[0]), math.Abs(p[1]), math.Abs(p[2])) > farthest {
			return fmt.Errorf("node %d is at %v, too far out to measure; correct it, or use convert --scale", m.NodeID(node), p)
		}
	}
	return nil
}

// Orphans marks the nodes that no line, face or solid uses. Those of a group that holds nothing else
// are spared: they were named on purpose, as reference nodes are.
func Orphans(m *mesh.Mesh) []bool {
	loose := slices.Repeat([]bool{true}, len(m.Points))
	for _, c := range m.Cells {
		for _, n := range c.Nodes {
			loose[n] = loose[n] && c.Shape == mesh.Point
		}
	}
	orphans := slices.Clone(loose)
	for _, g := range m.Groups {
		if g.Dimension != 0 {
			continue
		}
		if nodes := m.NodesOf(g); !slices.ContainsFunc(nodes, func(n int) bool { return !loose[n] }) {
			for _, n := range nodes {
				orphans[n] = false
			}
		}
	}
	return orphans
}

// Heirs returns for each node the one that merging would put in its place, and the tolerance, which is the usual one if it
// is given as 0. A fictitious node only marks a direction, so it neither merges nor counts towards the extent.
func Heirs(m *mesh.Mesh, tolerance float64) (heirs []int, within float64) {
	heirs = make([]int, len(m.Points))
	nodes := make([]int, 0, len(m.Points))
	points := make([][3]float64, 0, len(m.Points))
	for n, fictitious := range fibre.FictitiousNodes(m) {
		heirs[n] = n
		if !fictitious {
			nodes = append(nodes, n)
			points = append(points, m.Points[n])
		}
	}
	if tolerance == 0 {
		tolerance = near.Share * near.Extent(points)
	}
	for i, first := range near.First(points, tolerance) {
		heirs[nodes[i]] = nodes[first]
	}
	return heirs, tolerance
}
