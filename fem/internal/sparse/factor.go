package sparse

import "github.com/lamina/lamina/fem/internal/dense"

// strip is how many columns of a panel are updated at once: few enough for their D Lᵀ to stay in the nearest cache.
const strip = 32

// frontStride aligns the rows of a front, and keeps those of a wide one from falling into the same cache sets.
func frontStride(width int) int {
	if width > strip {
		return padded(width) | 8
	}
	return padded(width)
}

// factorPanel computes a panel's part of L and D. The panels from own on are this thread's, and need no waiting for.
func (s *ldlt) factorPanel(p *panel, own int32, a *Matrix, w *scratch) {
	width, rows := int(p.width), int(p.width+p.height)
	front := dense.View(rows, frontStride(width), w.front)
	front.Zero()
	front.Cols = width
	s.load(front, p, a)
	for _, u := range p.updates {
		if u.source < own {
			s.team.await(u.source)
		}
		s.subtract(front, p, u, w)
	}
	dense.FactorPanel(front, s.d[p.first:p.end()], w.scaled)

	l, data, stride := s.l[p.offset:], front.Data, front.Stride
	for i := range rows {
		l = l[copy(l, data[i*stride:][:min(i, width)]):]
	}
}

// load copies a panel's columns of A into its front.
func (s *ldlt) load(front dense.Matrix, p *panel, a *Matrix) {
	for _, b := range s.order[p.block:] {
		if s.first[b] >= p.end() {
			return
		}
		// A block may straddle two panels. Its columns from j0 to j1 are in this one.
		size := a.size(b)
		column := int(s.first[b] - p.first)
		j0, j1 := max(0, -column), min(size, front.Cols-column)
		put := func(row, rows int, values []float64, rowStep, columnStep int) {
			copyBlock(front.Data[row*front.Stride+column+j0:], front.Stride, rows, j1-j0, values[j0*columnStep:], rowStep, columnStep)
		}
		put(column+j0, size-j0, a.Values[a.diagonal[b]+j0:], 1, size)
		for link := a.Start[b]; link < a.Start[b+1]; link++ {
			c := a.Neighbours[link]
			if s.first[c] <= s.first[b] { // earlier, or without equations
				continue
			}
			row, values := int(p.frontRow(s.first[c])), a.Values[a.coupling[link]:]
			if c > b {
				put(row, a.size(c), values, 1, a.size(c))
			} else {
				put(row, a.size(c), values, size, 1)
			}
		}
	}
}

// copyBlock sets to[i*stride+j] = from[i*rowStep+j*columnStep]. Inlined, its loop would run out of registers.
//
//go:noinline
func copyBlock(to []float64, stride, rows, columns int, from []float64, rowStep, columnStep int) {
	for i := range rows {
		row := to[i*stride:][:columns]
		at := i * rowStep
		for j := range row {
			row[j] = from[at]
			at += columnStep
		}
	}
}

// subtract takes an earlier panel's L D Lᵀ from the front of p.
func (s *ldlt) subtract(front dense.Matrix, p *panel, u update, w *scratch) {
	source := &s.panels[u.source]
	l := s.rectangle(source)
	d := s.d[source.first:source.end()]

	// to is the row of the front for each row of l. From u.row to u.end it is the column too.
	to := w.rows[:l.Rows]
	for _, r := range source.runs {
		skip := max(0, u.row-r.row)
		if r.first+skip < r.end {
			row := p.frontRow(r.first + skip)
			for i := range to[r.row+skip : r.row+r.end-r.first] {
				to[int(r.row+skip)+i] = row + int32(i)
			}
		}
	}

	for i, last := int(u.row), int(u.end); i < last; {
		// The rows from i to end fall within one strip, perhaps with gaps, which are filled with zeros.
		column, end := int(to[i]), i+1
		for end < last && int(to[end]) < column+strip {
			end++
		}
		scaled := dense.Matrix{Rows: l.Cols, Cols: int(to[end-1]) + 1 - column, Data: w.scaled}
		scaled.Stride = padded(scaled.Cols)
		if scaled.Cols > end-i {
			clear(scaled.Data[:scaled.Rows*scaled.Stride])
		}
		for from, j := i, i+1; from < end; j++ {
			if j == end || to[j] != to[j-1]+1 {
				at := int(to[from]) - column
				dense.ScaleTranspose(scaled.Slice(0, l.Cols, at, at+j-from), d, l.Slice(from, j, 0, l.Cols))
				from = j
			}
		}
		dense.MulSubRows(front.Slice(0, front.Rows, column, column+scaled.Cols), to[i:], l.Slice(i, l.Rows, 0, l.Cols), scaled)
		i = end
	}
}
