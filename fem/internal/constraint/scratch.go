package constraint

// accumulator is a sparse vector being summed.
type accumulator struct {
	value   []float64
	used    []bool
	indices []int32
}

func (a *accumulator) add(i int32, value float64) {
	if !a.used[i] {
		a.used[i] = true
		a.indices = append(a.indices, i)
	}
	a.value[i] += value
}

func (a *accumulator) reset() {
	for _, i := range a.indices {
		a.value[i], a.used[i] = 0, false
	}
	a.indices = a.indices[:0]
}

// queue is a set of small numbers that gives up its least. It is a binary heap.
type queue struct {
	heap   []int32
	queued []bool
}

func (q *queue) push(n int32) {
	if q.queued[n] {
		return
	}
	q.queued[n] = true
	q.heap = append(q.heap, n)
	for at := len(q.heap) - 1; at > 0 && q.heap[(at-1)/2] > n; at = (at - 1) / 2 {
		q.heap[at], q.heap[(at-1)/2] = q.heap[(at-1)/2], n
	}
}

func (q *queue) pop() int32 {
	least := q.heap[0]
	last := len(q.heap) - 1
	q.queued[least], q.heap[0] = false, q.heap[last]
	q.heap = q.heap[:last]
	for at, child := 0, 1; child < last; at, child = child, 2*child+1 {
		if child+1 < last && q.heap[child+1] < q.heap[child] {
			child++
		}
		if q.heap[at] < q.heap[child] {
			break
		}
		q.heap[at], q.heap[child] = q.heap[child], q.heap[at]
	}
	return least
}
