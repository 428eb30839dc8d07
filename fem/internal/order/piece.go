package order

// piece is a subgraph waiting to be ordered.
//
// It lives in one block of memory and owns a spare block of the same size. Its two halves are built in the spare block,
// and share out the first as their own spares, so the whole dissection works in the two blocks of the root.
type piece struct {
	graph
	label        []int32 // the caller's number of each vertex
	order        []int32 // the stretch of the result that this piece fills
	block, spare []int32
}

// blockSize is the room that a piece needs. It is linear, so two halves fit where the whole did.
func blockSize(vertices, arcs int) int { return 4*vertices + arcs }

// newPiece lays out a piece of len(order) vertices, to be filled in by the caller.
func newPiece(block, spare, order []int32) piece {
	n := len(order)
	if n == 0 {
		return piece{}
	}
	p := piece{label: block[:n], order: order, block: block, spare: spare}
	p.weight, p.start, p.head = block[n:2*n], block[2*n:3*n+1], block[3*n+1:]
	p.start[0] = 0
	return p
}

// split puts the separator at the end of the piece's order and returns the two halves, which use up the piece.
// index is scratch, one for each vertex.
func (p *piece) split(where []side, index []int32) (halves [2]piece) {
	var count, arcs [3]int
	for v, s := range where {
		index[v] = int32(count[s])
		count[s]++
		arcs[s] += int(p.start[v+1] - p.start[v])
	}
	middle := blockSize(count[left], arcs[left])
	end := count[left] + count[right]
	halves[left] = newPiece(p.spare[:middle], p.block[:middle], p.order[:count[left]])
	halves[right] = newPiece(p.spare[middle:], p.block[middle:], p.order[count[left]:end])
	for v, s := range where {
		if s == between {
			p.order[end+int(index[v])] = p.label[v]
			index[v] = -1
		}
	}
	for v, s := range where {
		if s == between {
			continue
		}
		half, i := &halves[s], index[v]
		head, arc := half.head, half.start[i]
		for _, u := range p.neighbours(int32(v)) {
			if j := index[u]; j >= 0 {
				head[arc] = j
				arc++
			}
		}
		half.label[i], half.weight[i], half.start[i+1] = p.label[v], p.weight[v], arc
	}
	return halves
}
