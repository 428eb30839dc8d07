// Package locate finds a file that an input names. The input may come from Windows, where a backslash
// parts folders and the case of letters does not matter.
package locate

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// File returns the file that one of the names stands for in one of the folders, of which there must be at least one each.
// Earlier names come first, then earlier folders. Other cases of letters are tried only if nothing is spelt as given.
// If there is no such file, or several that differ only in case, info is nil and path is the one to report as missing.
func File(folders []string, names ...string) (path string, info fs.FileInfo) {
	var paths []string
	for _, name := range names {
		for _, folder := range folders {
			paths = append(paths, within(folder, strings.ReplaceAll(name, `\`, "/")), within(folder, name))
		}
	}
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			return path, info
		}
	}
	for _, path := range paths {
		matches := inAnyCase(path)
		if len(matches) > 1 {
			break
		}
		for _, match := range matches {
			if info, err := os.Stat(match); err == nil {
				return match, info
			}
		}
	}
	return paths[0], nil
}

// Beside is File for a name that counts from the folder of the file that holds it.
func Beside(holder, name string) string {
	path, _ := File([]string{filepath.Dir(holder)}, name)
	return path
}

func within(folder, name string) string {
	if filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	return filepath.Join(folder, name)
}

// inAnyCase returns the path if it exists, and otherwise those that exist and differ from it only in the case of letters.
func inAnyCase(path string) (matches []string) {
	if _, err := os.Stat(path); err == nil {
		return []string{path}
	}
	parent := filepath.Dir(path)
	name := filepath.Base(path)
	if parent == path {
		return nil
	}
	for _, folder := range inAnyCase(parent) {
		exact := filepath.Join(folder, name)
		if _, err := os.Stat(exact); err == nil {
			matches = append(matches, exact)
			continue
		}
		entries, _ := os.ReadDir(folder) // what cannot be listed holds no match
		for _, e := range entries {
			if strings.EqualFold(e.Name(), name) {
				matches = append(matches, filepath.Join(folder, e.Name()))
			}
		}
	}
	return matches
}
