package order

import "github.com/lamina/lamina/fem/internal/memory"

// level is a graph made by merging clusters of the vertices of a finer one.
type level struct {
	graph
	cluster []int32 // the vertex here that each finer vertex went into
}

// coarsener builds levels.
type coarsener struct {
	first, next []int32 // the members of each cluster, as linked lists
	seen        []int32
}

// minClusters bounds the weight of a cluster, as a share of the graph's.
const minClusters = 20

// coarsen sets coarse to a graph several times smaller than g, if g has the edges for it.
func (c *coarsener) coarsen(g *graph, coarse *level) {
	c.gather(g, coarse)
	c.contract(g, coarse)
}

// gather forms the clusters: each vertex that is still free takes its free neighbours, up to a weight that leaves room
// for an even cut. One that has none joins its lightest neighbouring cluster.
func (c *coarsener) gather(g *graph, coarse *level) {
	n := g.size()
	limit := g.totalWeight()/minClusters + 1
	cluster := filled(coarse.cluster, n, none)
	weight := memory.Resize(coarse.weight, n)[:0]
	first, next := memory.Resize(c.first, n), memory.Resize(c.next, n)
	for v := range int32(n) {
		if cluster[v] != none {
			continue
		}
		k, sum, last := int32(len(weight)), g.weight[v], v
		lightest := int32(none)
		for _, u := range g.neighbours(v) {
			if j := cluster[u]; j == none {
				if sum+g.weight[u] <= limit {
					cluster[u], next[u], last = k, last, u
					sum += g.weight[u]
				}
			} else if j != k && (lightest == none || weight[j] < weight[lightest]) {
				lightest = j
			}
		}
		if last == v && lightest != none && weight[lightest]+sum <= limit {
			cluster[v], next[v], first[lightest] = lightest, first[lightest], v
			weight[lightest] += sum
			continue
		}
		cluster[v], next[v], first[k] = k, none, last
		weight = append(weight, sum)
	}
	coarse.cluster, coarse.weight, c.first, c.next = cluster, weight, first, next
}

// contract joins the clusters that an edge of g joins.
func (c *coarsener) contract(g *graph, coarse *level) {
	n := coarse.size()
	cluster := coarse.cluster
	start := memory.Resize(coarse.start, n+1)
	head := memory.Resize(coarse.head, int(g.start[g.size()])+1)
	seen := filled(c.seen, n, none) // the last cluster found to be a neighbour of each
	var arcs int32
	for k := range int32(n) {
		start[k], seen[k] = arcs, k
		for v := c.first[k]; v != none; v = c.next[v] {
			for _, u := range g.neighbours(v) {
				// Writing first and keeping afterwards spares a branch that cannot be predicted.
				j := cluster[u]
				head[arcs] = j
				var fresh int32
				if seen[j] != k {
					fresh = 1
				}
				arcs += fresh
				seen[j] = k
			}
		}
	}
	start[n] = arcs
	coarse.start, coarse.head, c.seen = start, head, seen
}
