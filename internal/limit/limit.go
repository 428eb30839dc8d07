// Package limit states how much an input may ask for. The limits lie well above real models: they
// are there so that a damaged file is refused quickly, before it has used up the memory.
package limit

import (
	"fmt"
	"io"
)

const (
	// Bytes is the size of the largest file, after decompression.
	Bytes int64 = 16 << 30
	// Count is the most nodes, cells or members of a set.
	Count = 200_000_000
	// Depth is how deeply files may include one another.
	Depth = 32

	allowance = 256 << 20 // bytes that any file may expand to
	ratio     = 100       // and how many more for each byte of its own; meshes reach about 10
)

// Expanded returns how many bytes a file of the given size may expand to in all, whether by
// decompression, by generated ranges or by tables that it fills only in part.
func Expanded(size int64) int64 {
	return min(allowance+ratio*min(size, Bytes), Bytes)
}

// Fits checks a count that a file declares before anything is allocated for it: so many items,
// each of at least size bytes, must fit in the bytes that are left. What is the items' plural name.
func Fits(count, size, left int, what string) error {
	switch {
	case count < 0:
		return fmt.Errorf("the number of %s is %d; the file is damaged", what, count)
	case count > left/max(size, 1):
		return fmt.Errorf("%d %s are declared, but only %d bytes follow; the file is cut short or the count is wrong", count, what, left)
	}
	return nil
}

// Reader passes on r, but fails once more than most bytes have come.
func Reader(r io.Reader, most int64) io.Reader { return &reader{r: r, most: most} }

type reader struct {
	r          io.Reader
	read, most int64
}

func (l *reader) Read(p []byte) (int, error) {
	n, err := l.r.Read(p)
	l.read += int64(n)
	if l.read > l.most {
		return n, fmt.Errorf("the content exceeds the limit of %d MiB for a file of this size; "+
			"if it is genuine, store it as a plain, uncompressed file", l.most>>20)
	}
	return n, err
}
