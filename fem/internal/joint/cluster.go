package joint

import (
	"cmp"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/internal/fibre"
	"github.com/lamina/lamina/internal/vec"
)

// cluster is some nodes that links turn as one, so that they have one spin between them.
type cluster struct {
	smooth []int32 // those of its nodes that are smooth
	// stable says that the shell resists all three of its rotations, so that its spin needs no rule. That is so if it holds
	// a fold, the centroid of a coupling or directors that differ, or if it braces the nodes that it carries.
	stable bool
}

// cluster returns that of a node. One that no link turns is a cluster by itself.
func (j *Joints) cluster(node int32) cluster {
	if c := j.clusters[j.root(node)]; c != nil {
		return *c
	}
	return cluster{smooth: []int32{node}}
}

func (j *Joints) findClusters() {
	j.clusters = map[int32]*cluster{}
	carried := map[int32][]int{}
	for n, kind := range j.s.Kinds {
		node := int32(n)
		if !j.spins[node] {
			continue
		}
		root := j.root(node)
		if j.clusters[root] == nil {
			j.clusters[root] = &cluster{}
		}
		c := j.clusters[root]
		centroid := n >= len(j.s.Mesh.Points)
		if kind == structure.Smooth {
			c.smooth = append(c.smooth, node)
		}
		c.stable = c.stable || kind == structure.Fold || centroid
		carried[root] = append(carried[root], j.carries[node]...)
	}
	for root, c := range j.clusters {
		if !c.stable && len(c.smooth) > 0 {
			mean, alike := j.meanDirector(c.smooth)
			c.stable = !alike || j.braces(carried[root], mean)
		}
	}
}

// meanDirector returns that of some smooth nodes, and whether their directors are alike: all within the fold angle of
// the one that is farthest from the mean.
func (j *Joints) meanDirector(nodes []int32) (mean vec.V, alike bool) {
	for _, node := range nodes {
		mean = mean.Add(j.s.Director[node].Towards(mean))
	}
	mean = mean.Unit()
	cosine := func(node int32, v vec.V) float64 { return math.Abs(j.s.Director[node].Dot(v)) }
	farthest := slices.MinFunc(nodes, func(a, b int32) int { return cmp.Compare(cosine(a, mean), cosine(b, mean)) })
	return mean, !slices.ContainsFunc(nodes, func(node int32) bool { return cosine(node, j.s.Director[farthest]) < fibre.FoldCosine })
}

// braces reports whether a rigid body that carries the translations of some nodes cannot spin about a director without
// straining the shell. That takes a lever: a node that lies to one side of the first, as seen along the director.
//
// Just two nodes count only if they share a face. Otherwise the body would be a rod that is hinged at both ends. It would
// spin freely with the line between them, and pass no shear from one to the other.
func (j *Joints) braces(nodes []int, director vec.V) bool {
	const leastLever = 0.25 // of the spacing of the nodes; less is the misalignment of layers that lie over each other
	nodes = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(nodes))), func(node int) bool { return j.s.Bare[node] })
	if len(nodes) < 2 {
		return false
	}
	x := j.s.X[nodes[0]]
	spacing := math.Inf(1) // from the first node to the nearest of its faces' others
	shareFace := false
	for _, c := range j.s.CornersAt(int32(nodes[0])) {
		f := &j.s.Faces[c.Face]
		for i, other := range f.Nodes[:len(f.Sectors)] {
			if i != int(c.Index) {
				spacing = min(spacing, j.s.X[other].Sub(x).Norm())
				shareFace = shareFace || int(other) == nodes[1]
			}
		}
	}
	isLever := func(node int) bool { return j.s.X[node].Sub(x).Reject(director).Norm() > leastLever*spacing }
	return (shareFace || len(nodes) > 2) && slices.ContainsFunc(nodes, isLever)
}

func (j *Joints) root(node int32) int32 {
	for j.parent[node] != node {
		j.parent[node] = j.parent[j.parent[node]]
		node = j.parent[node]
	}
	return node
}
