package sparse

import (
	"context"
	"errors"

	"github.com/lamina/lamina/fem/internal/dense"
)

// maxColumns is how many right-hand sides share one pass over the factor.
const maxColumns = 16

func (s *ldlt) Solve(ctx context.Context, b []float64) error {
	if !s.factored {
		return errors.New("sparse: Solve needs a successful Factor")
	}
	n := s.pattern.Equations()
	if len(b) > 0 && (n == 0 || len(b)%n != 0) {
		return errors.New("sparse: the right-hand sides do not fit the matrix")
	}
	for len(b) > 0 {
		x := dense.View(n+s.boundary, min(len(b)/n, maxColumns), s.x)
		if err := s.solve(ctx, x, b); err != nil {
			return err
		}
		b = b[n*x.Cols:]
	}
	return nil
}

// solve solves for as many right-hand sides as x has columns. x has a row for each equation, in order of elimination,
// and then the rows of the subtrees' boundaries.
func (s *ldlt) solve(ctx context.Context, x dense.Matrix, b []float64) error {
	err := s.team.run(ctx, len(s.subtrees), func(thread, i int) {
		t := &s.subtrees[i]
		s.exchange(t, x, b, true)
		s.forward(t, x, s.scratch[thread].front)
		s.team.finish(t.last, t.last)
	})
	if err != nil {
		return err
	}
	return s.team.run(ctx, len(s.subtrees), func(thread, i int) {
		t := &s.subtrees[len(s.subtrees)-1-i]
		if t.parent != none {
			s.team.await(t.parent)
		}
		for p := t.last; p >= t.first; p-- {
			s.backwardPanel(&s.panels[p], x.Data, x.Cols, s.scratch[thread].front)
		}
		s.team.finish(t.last, t.last)
		s.exchange(t, x, b, false)
	})
}

// exchange copies a subtree's equations from the caller's vectors b into x, or back.
func (s *ldlt) exchange(t *subtree, x dense.Matrix, b []float64, in bool) {
	n := s.pattern.Equations()
	columns := x.Cols
	end := s.panels[t.last].end()
	for _, block := range s.order[s.panels[t.first].block:] {
		if s.first[block] >= end {
			return
		}
		inner := x.Data[int(s.first[block])*columns:]
		for j := range columns {
			outer := b[j*n:][s.pattern.First[block]:s.pattern.First[block+1]]
			for i := range outer {
				if in {
					inner[i*columns+j] = outer[i]
				} else {
					outer[i] = inner[i*columns+j]
				}
			}
		}
	}
}

// forward solves L y = b on a subtree. What it must subtract outside itself it sums on its boundary, for its parent to
// pass on. So no two threads write one row, and every sum has a fixed order.
func (s *ldlt) forward(t *subtree, x dense.Matrix, work []float64) {
	root := &s.panels[t.last]
	rows := func(first, n int) []float64 { return x.Data[first*x.Cols:][:n*x.Cols] }
	clear(rows(t.boundary, int(root.height)))
	subtract := func(runs []run, values []float64) {
		for _, r := range runs {
			inside := max(0, int(min(r.end, root.end())-r.first))
			outside := int(r.end-r.first) - inside
			if inside > 0 {
				dense.Axpy(rows(int(r.first), inside), -1, values[:inside*x.Cols])
				values = values[inside*x.Cols:]
			}
			if outside > 0 {
				dense.Axpy(rows(t.boundary+int(root.row(r.end-int32(outside))), outside), 1, values[:outside*x.Cols])
				values = values[outside*x.Cols:]
			}
		}
	}
	for _, child := range t.children {
		s.team.await(child.last)
		subtract(s.panels[child.last].runs, x.Data[child.boundary*x.Cols:])
	}
	for i := t.first; i <= t.last; i++ {
		s.forwardPanel(&s.panels[i], x.Data, x.Cols, work)
		subtract(s.panels[i].runs, work)
	}
}

// forwardPanel solves L₁₁ y = b for a panel's equations, and leaves L₂₁ y in work. The rows of x hold n numbers each.
func (s *ldlt) forwardPanel(p *panel, x []float64, n int, work []float64) {
	w, y := int(p.width), x[int(p.first)*n:int(p.end())*n]
	for j := 1; j < w; j++ {
		l := s.read(p.triangleRow(j), j, lead)
		if n == 1 {
			y[j] -= dense.Dot(l, y[:j])
		} else {
			dense.MulSub(dense.View(1, n, y[j*n:]), dense.View(1, j, l), dense.View(j, n, y))
		}
	}
	for row, band := 0, bandRows(w); row < int(p.height); row += band {
		rows := min(band, int(p.height)-row)
		l := s.read(p.rectangleRow(row), rows*w, lead)
		if n == 1 {
			dense.MulVec(work[row:row+rows], dense.View(rows, w, l), y)
		} else {
			dense.Mul(dense.View(rows, n, work[row*n:]), dense.View(rows, w, l), dense.View(w, n, y))
		}
	}
}

// backwardPanel solves L₁₁ᵀ x = D⁻¹ y - L₂₁ᵀ x₂ for a panel's equations. The rows of x hold n numbers each.
func (s *ldlt) backwardPanel(p *panel, x []float64, n int, work []float64) {
	w, y := int(p.width), x[int(p.first)*n:int(p.end())*n]
	for j, d := range s.d[p.first:p.end()] {
		row := y[j*n:][:n]
		for k := range row {
			row[k] /= d
		}
	}
	for _, r := range p.runs {
		copy(work[int(r.row)*n:], x[int(r.first)*n:int(r.end)*n])
	}
	for end, band := int(p.height), bandRows(w); end > 0; end -= band {
		rows := min(band, end)
		l := s.read(p.rectangleRow(end-rows), rows*w, -lead)
		x2 := work[(end-rows)*n:]
		if n == 1 { // transposed, so that the vectors run along the rows of L
			dense.MulSub(dense.View(1, w, y), dense.View(1, rows, x2), dense.View(rows, w, l))
		} else {
			dense.MulTransSub(dense.View(w, n, y), dense.View(rows, w, l), dense.View(rows, n, x2))
		}
	}
	for j := w - 1; j > 0; j-- {
		l := s.read(p.triangleRow(j), j, -lead)
		if n == 1 {
			dense.Axpy(y[:j], -y[j], l)
		} else {
			dense.MulSub(dense.View(j, n, y), dense.View(j, 1, l), dense.View(1, n, y[j*n:]))
		}
	}
}

// A solve reads L once from end to end and once back, and is bound by the speed of memory. So it takes a rectangle in
// bands of a few rows, and for each entry that it reads it asks for one further on.
const (
	bandEntries = 512
	lead        = 1024
)

func bandRows(width int) int { return padded(1 + bandEntries/width) }

// read returns n entries of L, and prefetches those that lie the given distance away.
func (s *ldlt) read(at, n, distance int) []float64 {
	if from := at + distance; from >= 0 && from+n <= len(s.l) {
		dense.Prefetch(s.l[from : from+n])
	}
	return s.l[at : at+n]
}
