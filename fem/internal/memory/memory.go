// Package memory gets large arrays cheaply, reuses small ones, and knows how much room is left.
package memory

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"unsafe"
)

// Make is make for an array that may be large. First touching it costs much less.
func Make[T any](n int) []T {
	s := make([]T, n)
	preferHugePages(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), n*int(unsafe.Sizeof(s[0]))))
	return s
}

// Resize returns a slice of length n, in the storage of s if that will do. Its contents are arbitrary.
func Resize[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n)
	}
	return s[:n]
}

// Block is an array that, if large, comes straight from the operating system. The garbage collector then does not
// count it, and so does not let the rest of the heap grow by as much again before it collects.
type Block struct {
	Values  []float64
	mapping []byte
	cleanup runtime.Cleanup // for an owner that forgets to release it
}

// Claim returns memory for n numbers.
func Claim(n int) (*Block, error) {
	const large = 1 << 19
	if n < large {
		return &Block{Values: make([]float64, n)}, nil
	}
	mapping, err := mapMemory(8 * n)
	if err != nil {
		return nil, fmt.Errorf("cannot get %.2f GB of memory for the factorisation: %w", 8e-9*float64(n), err)
	}
	m := &Block{Values: unsafe.Slice((*float64)(unsafe.Pointer(&mapping[0])), n), mapping: mapping}
	preferHugePages(mapping)
	m.cleanup = runtime.AddCleanup(m, func(mapping []byte) { _ = unmapMemory(mapping) }, mapping)
	return m, nil
}

// Release gives the memory back. m may be nil.
func (m *Block) Release() error {
	if m == nil || m.mapping == nil {
		return nil
	}
	m.cleanup.Stop()
	return unmapMemory(m.mapping)
}

// Short reports whether this process cannot claim so many more bytes, even once its garbage is gone, and how many it can.
func Short(bytes int64) (free int64, short bool) {
	const trifle = 4 << 20 // by which the heap grows at any time, and which is not worth the asking
	if bytes < trifle {
		return 0, false
	}
	free = Available()
	if free > 0 && free < bytes {
		debug.FreeOSMemory()
		free = Available()
	}
	return free, free > 0 && free < bytes
}

// Available returns how many more bytes this process can claim without being killed or swapped out,
// or 0 if that is not known.
func Available() int64 { return availableMemory() }
