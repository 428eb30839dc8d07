package order

import (
	"math"
	"math/bits"
	"slices"

	"github.com/lamina/lamina/fem/internal/memory"
)

// leaf orders a small piece greedily, by approximate minimum fill (Rothberg and Eisenstat, "Node selection strategies
// for bottom-up sparse matrix ordering", 1998). It counts the halo, the separator vertices around the piece, among the
// neighbours (Pellegrini, Roman and Amestoy, "Hybridizing nested dissection and halo approximate minimum degree", 2000).
//
// The elimination graph is held outright, as a row of bits for each vertex of the piece. A row includes its own vertex.
type leaf struct {
	column   []int32 // for each vertex of the input, 1 + its column; all zero between calls
	vertices []int32 // the input's vertex for each column: the piece, then its halo
	words    int     // in a row
	rows     []uint64
	gone     []uint64 // the vertices eliminated with the pivot
	clique   []int    // the pivot's other neighbours in the piece
	score    []int64  // of each vertex of the piece, above its column, so that the least names the next pivot
}

const eliminated = math.MaxInt64

// order writes the given vertices of the input to order.
func (l *leaf) order(in *input, vertices, order []int32) {
	l.load(in, vertices)
	for order = order[:0]; len(order) < len(vertices); {
		order = l.eliminate(int(uint16(slices.Min(l.score))), order)
	}
}

func (l *leaf) row(i int) []uint64 { return l.rows[i*l.words:][:l.words] }

// load builds the rows of a piece.
func (l *leaf) load(in *input, vertices []int32) {
	l.column = memory.Resize(l.column, len(in.weights))
	l.vertices = append(l.vertices[:0], vertices...)
	for i, v := range vertices {
		l.column[v] = int32(i + 1)
	}
	for _, v := range vertices {
		for _, u := range in.adjacent(v) {
			if l.column[u] == 0 && in.weights[u] > 0 {
				l.vertices = append(l.vertices, u)
				l.column[u] = int32(len(l.vertices))
			}
		}
	}
	l.words = (len(l.vertices) + 63) / 64
	l.rows = filled(l.rows, len(vertices)*l.words, 0)
	l.score = memory.Resize(l.score, len(vertices))
	for i, v := range vertices {
		row, degree := l.row(i), 0
		row[i/64] = 1 << (i % 64)
		for _, u := range in.adjacent(v) {
			if j := l.column[u] - 1; j >= 0 {
				row[j>>6] |= 1 << (j & 63)
				degree++
			}
		}
		l.rate(i, degree, 0)
	}
	for _, v := range l.vertices {
		l.column[v] = 0
	}
}

// rate scores vertex i by the pairs of its neighbours, less the pairs of those known to form a clique.
func (l *leaf) rate(i, degree, clique int) {
	d, c := int64(degree), int64(clique)
	l.score[i] = (d*(d-1)-c*(c-1))<<16 | int64(i)
}

// eliminate appends to order the pivot and those of its neighbours that have no others, since they cost no more fill.
// The remaining neighbours become a clique.
func (l *leaf) eliminate(pivot int, order []int32) []int32 {
	reach := l.row(pivot)
	l.gone = filled(l.gone, l.words, 0)
	l.clique = l.clique[:0]
	size := 0
	for w, word := range reach {
		size += bits.OnesCount64(word)
		for ; word != 0; word &= word - 1 {
			i := 64*w + bits.TrailingZeros64(word)
			if i >= len(l.score) {
				break
			}
			if !subset(l.row(i), reach) {
				l.clique = append(l.clique, i)
				continue
			}
			order = append(order, l.vertices[i])
			l.score[i] = eliminated
			l.gone[w] |= word & -word
			size--
		}
	}
	for _, i := range l.clique {
		row, count := l.row(i), 0
		for w := range row {
			row[w] = (row[w] | reach[w]) &^ l.gone[w]
			count += bits.OnesCount64(row[w])
		}
		l.rate(i, count-1, size-1)
	}
	return order
}

func subset(a, b []uint64) bool {
	var extra uint64
	for w := range a {
		extra |= a[w] &^ b[w]
	}
	return extra == 0
}
