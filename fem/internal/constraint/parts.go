package constraint

import "iter"

// Parts yields the index of each row with rows whose second derivatives add up to its own. A narrow row is its own only
// part. Those of a wide one have two nodes at most, and the first has none but the Node of its pivot.
func (e *Elimination) Parts() iter.Seq2[int, *Row] {
	return func(yield func(int, *Row) bool) {
		for i := range e.Rows {
			if wide := e.reduced[i].block != 0; wide && !e.split(i, yield) || !wide && !yield(i, &e.Rows[i]) {
				return
			}
		}
	}
}

// split yields the parts of a wide row, and reports whether to go on.
func (e *Elimination) split(i int, yield func(int, *Row) bool) bool {
	row, part := &e.Rows[i], &e.part
	*part = Row{Node: row.Node, Products: part.Products[:0]}
	if pivot := e.reduced[i].pivot; pivot >= 0 {
		part.Node = e.node[pivot]
	}
	if !yield(i, part) {
		return false
	}
	for k, l := range row.Linear {
		part.Node, part.Linear = l.Node, row.Linear[k:k+1]
		if l.Rotation && !yield(i, part) {
			return false
		}
	}
	// A product of sums is the sum of the products of their terms. Those that follow each other on one pair of nodes share a part.
	part.Linear = nil
	var pair [2]int32
	for k := range row.Products {
		a, b := &row.Products[k][0], &row.Products[k][1]
		for m := range max(len(a.Terms), 1) {
			for n := range max(len(b.Terms), 1) {
				product := [2]Vector{a.summand(m), b.summand(n)}
				nodes, curved := curvedPair(&product)
				if !curved {
					continue
				}
				if nodes != pair && len(part.Products) > 0 {
					if !yield(i, part) {
						return false
					}
					part.Products = part.Products[:0]
				}
				pair = nodes
				part.Node = nodes[0]
				part.Products = append(part.Products, product)
			}
		}
	}
	return len(part.Products) == 0 || yield(i, part)
}

// summand returns the share of the vector that one of its terms has. The first has the Initial value.
func (v *Vector) summand(k int) Vector {
	if k == 0 {
		return Vector{v.Initial, v.Terms[:min(1, len(v.Terms))]}
	}
	return Vector{Terms: v.Terms[k : k+1]}
}

// curvedPair returns the nodes of a product of summands, and whether it has a second derivative.
func curvedPair(product *[2]Vector) (nodes [2]int32, curved bool) {
	a, b := product[0].Terms, product[1].Terms
	if len(a) == 0 {
		a, b = b, a
	}
	switch {
	case len(a) == 0:
		return nodes, false
	case len(b) == 0:
		return [2]int32{a[0].Node, a[0].Node}, a[0].Arm.Norm() > 0
	}
	return [2]int32{min(a[0].Node, b[0].Node), max(a[0].Node, b[0].Node)}, true
}
