package vtk

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/lamina/lamina/internal/limit"
)

// budget keeps what is made of some files in proportion to their size on disk.
type budget struct {
	files      map[string]bool
	size, used int64
}

// admit counts a file whose content has the given length. Naming it again earns nothing.
func (b *budget) admit(path string, length int) error {
	size := int64(length)
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		size = min(size, info.Size())
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	if b.files == nil {
		b.files = map[string]bool{}
	}
	if b.files[path] {
		return b.spend(length+4096, 1)
	}
	b.files[path] = true
	b.size += size
	return nil
}

// spend asks for the memory of some items.
func (b *budget) spend(count, size int) error {
	most := limit.Expanded(b.size)
	if count < 0 || int64(count) > (most-b.used)/int64(max(size, 1)) {
		return fmt.Errorf("the data exceed the limit of %d MiB for a file of this size; "+
			"it is damaged or, if genuine, must be saved without compression", most>>20)
	}
	b.used += int64(count) * int64(size)
	return nil
}

// floats returns room for a table.
func (b *budget) floats(rows, width int) ([]float64, error) {
	if err := b.spend(rows, 8*width); err != nil {
		return nil, err
	}
	return make([]float64, rows*width), nil
}
