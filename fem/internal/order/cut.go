package order

import (
	"math"

	"github.com/lamina/lamina/fem/internal/memory"
)

// side says where a vertex lies in a cut.
type side uint8

const (
	left side = iota
	right
	between
)

func (s side) opposite() side { return s ^ 1 }

// cut divides a graph into two halves and a separator, with no edge from one half to the other.
type cut struct {
	where     []side
	separator []int32 // the vertices between
	weight    balance
}

// balance is the weight on each side of a cut.
type balance [3]int32

// cost is the separator's weight, raised as the halves grow unequal: by 2% at 60:40, by a third at 80:20, without bound
// as one vanishes. The added one ranks empty separators by their evenness too.
func (b balance) cost() float64 {
	if b[left] == 0 || b[right] == 0 {
		return math.Inf(1)
	}
	const unevenness = 0.15
	l, r := float64(b[left]), float64(b[right])
	return float64(b[between]+1) * (1 + unevenness*(l-r)*(l-r)/(l*r))
}

// project sets c to the cut of a fine graph that puts each vertex where the coarse cut has its cluster.
func (c *cut) project(coarse *cut, cluster []int32) {
	c.where = memory.Resize(c.where, len(cluster))
	c.separator = c.separator[:0]
	c.weight = coarse.weight
	where := c.where
	for v, k := range cluster {
		where[v] = coarse.where[k]
		if where[v] == between {
			c.separator = append(c.separator, int32(v))
		}
	}
}

// move puts v on another side. It leaves the list of the separator to the caller.
func (c *cut) move(v, weight int32, to side) {
	c.weight[c.where[v]] -= weight
	c.weight[to] += weight
	c.where[v] = to
}
