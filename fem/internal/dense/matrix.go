// Package dense holds the dense kernels of the elements and of the sparse factorisation.
//
// Nothing here packs, allocates or starts a goroutine. The innermost loops have assembly versions, picked at run time,
// and each has a Go twin in generic.go that is its specification. The build tag noasm leaves the assembly out.
package dense

// Matrix is a row-major view: entry (i, j) is Data[i*Stride+j]. Copies share their data.
type Matrix struct {
	Rows, Cols, Stride int
	Data               []float64
}

// New allocates a zero matrix.
func New(rows, cols int) Matrix { return View(rows, cols, make([]float64, rows*cols)) }

// View lays a matrix over the start of data, with no gap between rows.
func View(rows, cols int, data []float64) Matrix { return Matrix{rows, cols, cols, data[:rows*cols]} }

// At returns entry (i, j).
func (m *Matrix) At(i, j int) float64 { return m.Data[i*m.Stride+j] }

// Set sets entry (i, j).
func (m *Matrix) Set(i, j int, v float64) { m.Data[i*m.Stride+j] = v }

// Row returns row i, sharing its data.
func (m *Matrix) Row(i int) []float64 { return m.Data[i*m.Stride:][:m.Cols] }

// Slice returns the view of rows i0 to i1 and columns j0 to j1, ends excluded.
func (m Matrix) Slice(i0, i1, j0, j1 int) Matrix {
	return Matrix{i1 - i0, j1 - j0, m.Stride, m.Data[min(i0*m.Stride+j0, len(m.Data)):]}
}

// Zero sets every entry to zero.
func (m Matrix) Zero() {
	if m.Stride == m.Cols {
		clear(m.Data[:m.Rows*m.Cols])
		return
	}
	for i := 0; i < m.Rows && m.Cols > 0; i++ {
		clear(m.Row(i))
	}
}

// holds reports whether m has the given shape and the data for it. The assembly relies on this check.
func (m *Matrix) holds(rows, cols int) bool {
	return m.Rows == rows && m.Cols == cols && rows|cols|m.Stride >= 0 &&
		(rows == 0 || cols == 0 || (rows-1)*m.Stride+cols <= len(m.Data))
}

// Reshape gives m another shape, with no gap between rows, and returns it. The entries are arbitrary.
// It allocates only if the old storage is too small.
func (m *Matrix) Reshape(rows, cols int) Matrix {
	if cap(m.Data) < rows*cols {
		m.Data = make([]float64, rows*cols)
	}
	*m = View(rows, cols, m.Data)
	return *m
}
