package locate

import (
	"path/filepath"
	"strings"
)

// Stem returns a path without its extension, and without that of a compression.
func Stem(path string) string {
	extension := filepath.Ext(path)
	path = strings.TrimSuffix(path, extension)
	if strings.EqualFold(extension, ".gz") || strings.EqualFold(extension, ".zst") {
		return strings.TrimSuffix(path, filepath.Ext(path))
	}
	return path
}
