package dense

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// random returns a matrix with gaps between its rows and after them, which no kernel may change. Its entries are small
// integers, so that every sum is exact in any order.
func random(r *rand.Rand, rows, cols int) Matrix {
	stride := cols + r.IntN(4)
	m := Matrix{rows, cols, stride, make([]float64, rows*stride+9)}
	for i := range m.Data {
		m.Data[i] = float64(r.IntN(19) - 9)
	}
	return m
}

func (m Matrix) clone() Matrix {
	m.Data = slices.Clone(m.Data)
	return m
}

// eachKernel runs a test with every instruction set that this processor has, and with the Go twins.
func eachKernel(t *testing.T, test func(t *testing.T, r *rand.Rand)) {
	best := level
	defer func() { level = best }()
	for level = generic; level <= best; level++ {
		t.Run(fmt.Sprint("level", level), func(t *testing.T) { test(t, rand.New(rand.NewPCG(1, 2))) })
	}
}

func TestProducts(t *testing.T) {
	products := []struct {
		do         func(c, a, b Matrix)
		transpose  bool
		keep, sign float64
	}{
		{Mul, false, 0, 1}, {MulAdd, false, 1, 1}, {MulSub, false, 1, -1},
		{MulTrans, true, 0, 1}, {MulTransAdd, true, 1, 1}, {MulTransSub, true, 1, -1},
	}
	eachKernel(t, func(t *testing.T, r *rand.Rand) {
		for size := range 19 * 70 {
			for which, p := range products {
				m, n, k := size%19, size/19, r.IntN(7)
				c, a, b := random(r, m, n), random(r, m, k), random(r, k, n)
				at := a.At
				if p.transpose {
					a = random(r, k, m)
					at = func(i, l int) float64 { return a.At(l, i) }
				}
				want := c.clone()
				for i := range m {
					for j := range n {
						sum := p.keep * c.At(i, j)
						for l := range k {
							sum += p.sign * at(i, l) * b.At(l, j)
						}
						want.Set(i, j, sum)
						if p.keep == 0 {
							c.Set(i, j, math.NaN())
						}
					}
				}
				p.do(c, a, b)
				if !slices.Equal(c.Data, want.Data) {
					t.Fatalf("product %d is wrong for %d×%d×%d", which, m, k, n)
				}
			}
		}
	})
}

func TestMulSubRows(t *testing.T) {
	eachKernel(t, func(t *testing.T, r *rand.Rand) {
		for size := range 19 * 40 {
			m, n, k := size%19, size/19, r.IntN(7)
			c, a, b := random(r, 25, n), random(r, m, k), random(r, k, n)
			want, rows := c.clone(), make([]int32, m)
			for i, row := range r.Perm(25)[:m] {
				rows[i] = int32(row)
				MulSub(want.Slice(row, row+1, 0, n), a.Slice(i, i+1, 0, k), b)
			}
			MulSubRows(c, rows, a, b)
			if !slices.Equal(c.Data, want.Data) {
				t.Fatalf("wrong for %d×%d×%d", m, k, n)
			}
		}
	})
}

func TestVectorsAndTranspose(t *testing.T) {
	eachKernel(t, func(t *testing.T, r *rand.Rand) {
		for size := range 19 * 35 {
			m, n := size%19, size/19
			a, x := random(r, m, n), new(random(r, 1, n)).Row(0)
			y, sum, b := random(r, 1, m), a.clone(), random(r, n, m)
			wantY, wantSum, wantB := y.clone(), a.clone(), b.clone()
			for i := range m {
				product := 0.0
				for j := range n {
					product += a.At(i, j) * x[j]
					wantSum.Set(i, j, a.At(i, j)+3*x[j])
					wantB.Set(j, i, x[j]*a.At(i, j))
				}
				wantY.Data[i] = product
				Axpy(sum.Row(i), 3, x)
				if got := Dot(a.Row(i), x); got != product {
					t.Fatalf("Dot of length %d is %g, want %g", n, got, product)
				}
			}
			MulVec(y.Row(0), a, x)
			ScaleTranspose(b, x, a)
			for name, pair := range map[string][2]Matrix{"MulVec": {y, wantY}, "Axpy": {sum, wantSum}, "ScaleTranspose": {b, wantB}} {
				if !slices.Equal(pair[0].Data, pair[1].Data) {
					t.Fatalf("%s is wrong for %d×%d", name, m, n)
				}
			}
		}
	})
}

// The panel is built from a known L and a D of powers of two, so the factorisation is exact.
func TestFactorPanel(t *testing.T) {
	eachKernel(t, func(t *testing.T, r *rand.Rand) {
		for w := range 70 {
			l, d := random(r, w+r.IntN(20), w), make([]float64, w)
			for j := range d {
				d[j] = []float64{-4, -1, 0.5, 2}[r.IntN(4)]
				l.Set(j, j, 1)
			}
			a := l.clone()
			for i := range a.Rows {
				for j := range w {
					sum := 0.0
					for k := range j + 1 {
						sum += l.At(i, k) * d[k] * l.At(j, k)
					}
					if j > i {
						sum = math.NaN()
					}
					a.Set(i, j, sum)
				}
			}
			got := make([]float64, w)
			FactorPanel(a, got, make([]float64, w*w))
			for i := range w {
				copy(a.Row(i)[i:], l.Row(i)[i:])
			}
			if !slices.Equal(got, d) || !slices.Equal(a.Data, l.Data) {
				t.Fatalf("wrong for %d×%d", a.Rows, w)
			}
		}
	})
}

func TestWrongShapesPanic(t *testing.T) {
	short := Matrix{2, 2, 3, make([]float64, 4)}
	for name, misuse := range map[string]func(){
		"inner size":  func() { Mul(New(2, 2), New(2, 3), New(2, 2)) },
		"short data":  func() { MulAdd(short, New(2, 2), New(2, 2)) },
		"row outside": func() { MulSubRows(New(2, 2), []int32{0, 2}, New(2, 2), New(2, 2)) },
		"MulVec":      func() { MulVec(make([]float64, 2), short, make([]float64, 2)) },
		"Axpy":        func() { Axpy(make([]float64, 2), 1, make([]float64, 3)) },
		"Dot":         func() { Dot(make([]float64, 3), make([]float64, 2)) },
		"transpose":   func() { ScaleTranspose(New(2, 3), make([]float64, 3), New(2, 3)) },
		"wide panel":  func() { FactorPanel(New(2, 3), make([]float64, 3), nil) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if got := recover(); got != badShape {
					t.Errorf("recovered %v", got)
				}
			}()
			misuse()
		})
	}
}

func BenchmarkMulAdd(b *testing.B) {
	best := level
	defer func() { level = best }()
	for level = best; level >= generic; level-- {
		for _, size := range [][3]int{{3, 3, 20}, {8, 8, 20}, {20, 32, 20}, {27, 35, 45}, {45, 72, 45}, {1000, 128, 32}} {
			m, k, n := size[0], size[1], size[2]
			x, y, z := New(m, n), New(m, k), New(k, n)
			b.Run(fmt.Sprintf("level%d/%dx%dx%d", level, m, k, n), func(b *testing.B) {
				for b.Loop() {
					MulAdd(x, y, z)
				}
				b.ReportMetric(2*float64(m*n*k)*float64(b.N)/float64(b.Elapsed()), "GFLOP/s")
			})
		}
	}
}
