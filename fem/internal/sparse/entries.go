package sparse

import (
	"bufio"
	"fmt"
	"io"
	"iter"
	"strconv"
)

// Entry is one entry of a matrix.
type Entry struct {
	Row, Column int
	Value       float64
}

// Entries yields the lower triangle, column by column with rows ascending. It includes the zeros within the pattern.
// With a Border the entries are those of H.
func (m *Matrix) Entries() iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		column := func(j, firstRow int, values []float64) bool {
			for i, v := range values {
				if !yield(Entry{firstRow + i, j, v}) {
					return false
				}
			}
			return true
		}
		for b := range m.blocks() {
			size := m.size(b)
			for i := range size {
				j := int(m.First[b]) + i
				if !column(j, j, m.Values[m.diagonal[b]+i*size:][i:size]) {
					return
				}
				for link := m.Start[b]; link < m.Start[b+1]; link++ {
					c := m.Neighbours[link]
					if c > b && !column(j, int(m.First[c]), m.Values[m.coupling[link]+i*m.size(c):][:m.size(c)]) {
						return
					}
				}
			}
		}
	}
}

// WriteMatrixMarket writes the lower triangle in Matrix Market's symmetric coordinate form, losing no digit.
// With a Border it writes [H Cᵀ; C 0], whose first Equations rows and columns of the inverse are the inverse of EᵀH E.
func (m *Matrix) WriteMatrixMarket(w io.Writer) error {
	count := len(m.Values)
	for b := range m.blocks() {
		count -= m.size(b) * (m.size(b) - 1) / 2
	}
	for _, row := range m.Border {
		count += len(row) + 1
	}
	out := bufio.NewWriterSize(w, 1<<16)
	n := m.unknowns() + len(m.Border)
	if _, err := fmt.Fprintf(out, "%%%%MatrixMarket matrix coordinate real symmetric\n%d %d %d\n", n, n, count); err != nil {
		return err
	}
	var line []byte
	for _, entries := range []iter.Seq[Entry]{m.Entries(), m.borderEntries()} {
		for e := range entries {
			line = append(strconv.AppendInt(line[:0], int64(e.Row+1), 10), ' ')
			line = append(strconv.AppendInt(line, int64(e.Column+1), 10), ' ')
			line = append(strconv.AppendFloat(line, e.Value, 'g', -1, 64), '\n')
			if _, err := out.Write(line); err != nil {
				return err
			}
		}
	}
	return out.Flush()
}
