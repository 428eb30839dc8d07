package dense

import (
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"
)

// fenced returns a maker of matrices of ones that end where readable memory ends, and have NaN between their rows.
func fenced(t *testing.T) func(rows, cols int) Matrix {
	size := 8 * os.Getpagesize()
	mapping, err := unix.Mmap(-1, 0, 2*size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = unix.Munmap(mapping) })
	if err := unix.Mprotect(mapping[size:], unix.PROT_NONE); err != nil {
		t.Fatal(err)
	}
	all := unsafe.Slice((*float64)(unsafe.Pointer(&mapping[0])), size/8)
	return func(rows, cols int) Matrix {
		m := Matrix{rows, cols, cols + 1, all[len(all)-rows*(cols+1)+1:]}
		for i := range m.Data {
			m.Data[i] = 1
			if i%m.Stride == cols {
				m.Data[i] = math.NaN()
			}
		}
		return m
	}
}

// The factor is mapped memory, so a kernel that read past its operand could end the process.
func TestKernelsReadOnlyTheirOperands(t *testing.T) {
	x, y, z := fenced(t), fenced(t), fenced(t)
	eachKernel(t, func(t *testing.T, r *rand.Rand) {
		for size := range 18 * 40 {
			m, n, k := 1+size%18, 1+size/18, 1+r.IntN(9)
			check := func(name string, c Matrix, want float64) {
				for i := range c.Rows {
					if slices.ContainsFunc(c.Row(i), func(v float64) bool { return v != want }) {
						t.Fatalf("%s is wrong for %d×%d×%d", name, m, k, n)
					}
				}
			}
			c := x(m, n)
			MulAdd(c, y(m, k), z(k, n))
			MulTransAdd(c, y(k, m), z(k, n))
			check("the product", c, float64(1+2*k))
			ScaleTranspose(c, y(1, m).Data, z(n, m))
			check("ScaleTranspose", c, 1)

			c = x(1, m)
			MulVec(c.Data, y(m, n), z(1, n).Data)
			Axpy(c.Data, Dot(y(1, n).Data, z(1, n).Data), y(1, m).Data)
			check("MulVec, Dot or Axpy", c, float64(2*n))

			c = x(n+m, n) // with L all ones and D = I, entry (i, j) is 1 + min(i, j)
			for i := range c.Rows * n {
				c.Set(i/n, i%n, float64(1+min(i/n, i%n)))
			}
			FactorPanel(c, y(1, n).Data, z(1, n*n).Data)
			check("FactorPanel", c.Slice(n, n+m, 0, n), 1)
		}
	})
}
