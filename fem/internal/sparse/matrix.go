package sparse

import (
	"math"

	"github.com/lamina/lamina/fem/internal/memory"
)

// Matrix is a symmetric matrix on a Pattern. If that has a Border, it stores H and stands for EᵀH E.
type Matrix struct {
	*Pattern

	// Values holds the blocks on and above the diagonal, block row after block row. Each is whole and row-major.
	// Nothing below the diagonal is read, so products and factors see the same matrix though round-off has skewed it.
	Values []float64

	diagonal []int // where in Values each diagonal block starts
	coupling []int // where the block for each entry of Neighbours starts; (b, c) and (c, b) share one
}

// NewMatrix returns a zero matrix.
func NewMatrix(p *Pattern) *Matrix {
	m := &Matrix{Pattern: p, diagonal: make([]int, p.blocks()), coupling: make([]int, len(p.Neighbours))}
	filled := make([]int32, p.blocks()) // how many lower neighbours of each block are placed
	at := 0
	for b := range p.blocks() {
		m.diagonal[b] = at
		at += p.size(b) * p.size(b)
		for link := p.Start[b] + int(filled[b]); link < p.Start[b+1]; link++ {
			c := p.Neighbours[link]
			m.coupling[link], m.coupling[p.Start[c]+int(filled[c])] = at, at
			filled[c]++
			at += p.size(b) * p.size(c)
		}
	}
	m.Values = memory.Make[float64](at)
	return m
}

// Bytes returns the memory that a matrix on the pattern takes.
func (p *Pattern) Bytes() int64 {
	values := 0
	for b := range p.blocks() {
		values += p.size(b) * p.size(b)
		for _, c := range p.neighbours(b) {
			if c > b {
				values += p.size(b) * p.size(c)
			}
		}
	}
	return 8 * int64(values+len(p.Neighbours)+int(p.blocks()))
}

// Zero sets every entry to zero.
func (m *Matrix) Zero() { clear(m.Values) }

// Add adds the dense symmetric matrix with entries k[i*stride+j], both triangles filled.
// Its rows are the equations of the given blocks in the order given. The blocks must be distinct and coupled.
func (m *Matrix) Add(blocks []int32, k []float64, stride int) {
	row := 0
	for _, b := range blocks {
		rows, col := m.size(b), 0
		if rows == 0 {
			continue
		}
		for _, c := range blocks {
			cols := m.size(c)
			if c >= b && cols > 0 {
				at := m.diagonal[b]
				if c > b {
					at = m.coupling[m.link(b, c)]
				}
				addBlock(m.Values[at:at+rows*cols], k[row*stride+col:], cols, stride)
			}
			col += cols
		}
		row += rows
	}
}

func addBlock(dst, src []float64, cols, stride int) {
	for at := 0; len(dst) > 0; dst, at = dst[cols:], at+stride {
		d := dst[:cols]
		for j, v := range src[at:][:len(d)] {
			d[j] += v
		}
	}
}

// Combine sets m = αA + βB. All three have one pattern, and m may be A or B.
func (m *Matrix) Combine(alpha float64, a *Matrix, beta float64, b *Matrix) {
	if !m.Equal(a.Pattern) || !m.Equal(b.Pattern) {
		panic("sparse: the patterns differ")
	}
	for i := range m.Values {
		m.Values[i] = alpha*a.Values[i] + beta*b.Values[i]
	}
}

// Hash tells matrices of one pattern apart.
func (m *Matrix) Hash() (hash uint64) {
	mix := func(bits uint64) { hash = (hash ^ bits ^ hash>>29) * 0x9e3779b97f4a7c15 }
	for _, value := range m.Values {
		mix(math.Float64bits(value))
	}
	for e := range m.borderEntries() {
		mix(uint64(e.Column))
		mix(math.Float64bits(e.Value))
	}
	return hash
}

// Diagonal copies the diagonal into dst. With a Border it is that of EᵀD E, where D is the diagonal of H.
// That gives the scale of each equation, and of its round-off.
func (m *Matrix) Diagonal(dst []float64) {
	if len(m.Border) == 0 {
		m.storedDiagonal(dst)
		return
	}
	all := make([]float64, m.unknowns())
	m.storedDiagonal(all)
	for i, row := range m.Border {
		for _, t := range row {
			all[t.Unknown] += t.Value * t.Value * all[m.Equations()+i]
		}
	}
	copy(dst, all[:m.Equations()])
}

func (m *Matrix) storedDiagonal(dst []float64) {
	for b := range m.blocks() {
		for i := range m.size(b) {
			dst[int(m.First[b])+i] = m.Values[m.diagonal[b]+i*(m.size(b)+1)]
		}
	}
}

// MulVec sets y = A x, for one vector or for several stored one after another. y must not overlap x.
func (m *Matrix) MulVec(y, x []float64) {
	n := m.Equations()
	if len(y) != len(x) || len(x) > 0 && len(x)%n != 0 {
		panic("sparse: the vectors do not fit the matrix")
	}
	m.Border.Apply(y, x, n, m.mulStored)
}

func (m *Matrix) mulStored(y, x []float64) {
	n := m.unknowns()
	clear(y)
	for b := range m.blocks() {
		first, end := int(m.First[b]), int(m.First[b+1])
		for v := 0; v < len(x); v += n {
			xb, yb, values := x[v+first:v+end], y[v+first:v+end], m.Values[m.diagonal[b]:]
			for i, xi := range xb {
				sum := values[i] * xi
				for j := i + 1; j < len(xb); j++ {
					sum += values[j] * xb[j]
					yb[j] += values[j] * xi
				}
				yb[i] += sum
				values = values[len(xb):]
			}
			for _, c := range m.neighbours(b) {
				if c > b {
					from, to := v+int(m.First[c]), v+int(m.First[c+1])
					mulCoupling(yb, y[from:to], values, xb, x[from:to])
					values = values[len(xb)*(to-from):]
				}
			}
		}
	}
}

// mulCoupling adds A xc to yb and Aᵀ xb to yc. Nearly all nodes have five equations, which it keeps in registers.
func mulCoupling(yb, yc, a, xb, xc []float64) {
	yb, yc = yb[:len(xb)], yc[:len(xc)]
	if len(xc) == 5 {
		y0, y1, y2, y3, y4 := yc[0], yc[1], yc[2], yc[3], yc[4]
		for i, x := range xb {
			r := (*[5]float64)(a[5*i:])
			yb[i] += r[0]*xc[0] + r[1]*xc[1] + r[2]*xc[2] + r[3]*xc[3] + r[4]*xc[4]
			y0, y1, y2, y3, y4 = y0+r[0]*x, y1+r[1]*x, y2+r[2]*x, y3+r[3]*x, y4+r[4]*x
		}
		yc[0], yc[1], yc[2], yc[3], yc[4] = y0, y1, y2, y3, y4
		return
	}
	for i, x := range xb {
		sum := 0.0
		for j, v := range a[i*len(xc):][:len(xc)] {
			sum += v * xc[j]
			yc[j] += v * x
		}
		yb[i] += sum
	}
}
