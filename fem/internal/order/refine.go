package order

import "github.com/lamina/lamina/fem/internal/memory"

// refiner shortens separators by the method of Fiduccia and Mattheyses, in the one-sided form for vertex separators
// (Hendrickson and Rothberg, "Improving the run time and quality of nested dissection ordering", 1998).
type refiner struct {
	gain    []int32 // of a separator vertex: by how much the separator gets lighter if it leaves
	queue   queue
	history []change
	effort  int // a sweep gives up after this many fruitless moves for each vertex of the separator
}

// change records that a vertex left a side.
type change struct {
	vertex int32
	from   side
}

// maxRatio bounds the weight of one half over the other's, and with it the depth of the dissection.
const maxRatio = 5

// refine pushes the separator to and fro until neither direction improves the cut.
func (r *refiner) refine(g *graph, c *cut) {
	r.gain = memory.Resize(r.gain, g.size())
	to := left
	if c.weight[right] < c.weight[left] {
		to = right
	}
	r.sweep(g, c, to)
	for to = to.opposite(); r.sweep(g, c, to); {
		to = to.opposite()
	}
}

// sweep moves separator vertices to one half, best gain first; each draws its neighbours from the other half into the
// separator. It goes on through worse cuts for a while, returns to the best it saw, and reports whether that is new.
func (r *refiner) sweep(g *graph, c *cut, to side) bool {
	from := to.opposite()
	r.queue.reset((c.weight[left] + c.weight[right] + c.weight[between]) / int32(g.size()))
	r.history = r.history[:0]
	for _, v := range c.separator {
		gain := g.weight[v]
		for _, u := range g.neighbours(v) {
			if c.where[u] == from {
				gain -= g.weight[u]
			}
		}
		r.gain[v] = gain
		r.queue.push(v, gain)
	}
	best, kept := c.weight.cost(), 0
	patience := 4 + r.effort*len(c.separator)
	for idle := 0; idle < patience && !r.queue.empty(); {
		v := r.queue.pop()
		if c.where[v] != between {
			continue // gains only rise, so this is an older entry of a vertex that has moved
		}
		r.history = append(r.history, change{v, between})
		c.move(v, g.weight[v], to)
		for _, u := range g.neighbours(v) {
			if c.where[u] == from {
				r.draw(g, c, u)
			}
		}
		if c.weight[to]/maxRatio > c.weight[from] {
			break
		}
		idle++
		if cost := c.weight.cost(); cost < best {
			best, kept, idle = cost, len(r.history), 0
		}
	}
	r.rewind(g, c, kept)
	return kept > 0
}

// draw takes v from its half into the separator, which frees its neighbours there of its weight.
func (r *refiner) draw(g *graph, c *cut, v int32) {
	from, weight := c.where[v], g.weight[v]
	r.history = append(r.history, change{v, from})
	c.move(v, weight, between)
	gain := weight
	for _, u := range g.neighbours(v) {
		switch c.where[u] {
		case from:
			gain -= g.weight[u]
		case between:
			r.gain[u] += weight
			r.queue.push(u, r.gain[u])
		}
	}
	r.gain[v] = gain
	r.queue.push(v, gain)
}

// rewind undoes all but the first changes, and brings the list of the separator up to date.
func (r *refiner) rewind(g *graph, c *cut, kept int) {
	for i := len(r.history) - 1; i >= kept; i-- {
		h := r.history[i]
		c.move(h.vertex, g.weight[h.vertex], h.from)
	}
	separator := c.separator[:0]
	for _, v := range c.separator {
		if c.where[v] == between {
			separator = append(separator, v)
		}
	}
	for _, h := range r.history[:kept] {
		if h.from != between && c.where[h.vertex] == between {
			separator = append(separator, h.vertex)
		}
	}
	c.separator = separator
}
