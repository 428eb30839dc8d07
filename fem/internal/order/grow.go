package order

// grow sets c to a first cut of g: the left half spreads breadth first from seed until it is as heavy as the right,
// and its front is the separator. When a component runs out, it goes on in the next.
func (c *cut) grow(g *graph, seed int32) {
	c.where = filled(c.where, g.size(), right)
	c.weight = balance{right: g.totalWeight()}
	queue, done := c.separator[:0], 0
	reach := func(v int32) {
		queue = append(queue, v)
		c.move(v, g.weight[v], between)
	}
	for ; c.weight[left] < c.weight[right]; done++ {
		if done == len(queue) {
			for c.where[seed] != right {
				seed = (seed + 1) % int32(g.size())
			}
			reach(seed)
		}
		v := queue[done]
		c.move(v, g.weight[v], left)
		for _, u := range g.neighbours(v) {
			if c.where[u] == right {
				reach(u)
			}
		}
	}
	c.separator = append(queue[:0], queue[done:]...)
}
