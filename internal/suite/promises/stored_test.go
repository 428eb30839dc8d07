package promises_test

import (
	"encoding/binary"
	"flag"
	"fmt"
	"hash/fnv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/formats"

	_ "github.com/lamina/lamina/abaqus"
	_ "github.com/lamina/lamina/gmsh"
	_ "github.com/lamina/lamina/vtk"
)

var record = flag.Bool("record", false, "write contents.txt in a release's folder that has none; do it at that release's commit")

// stored returns the files with some extensions in a release's folder.
func stored(t *testing.T, folder string, extensions ...string) (paths []string) {
	for _, extension := range extensions {
		found, _ := filepath.Glob(filepath.Join(folder, "*"+extension))
		if found == nil {
			t.Fatalf("%s has no %s file", folder, extension)
		}
		paths = append(paths, found...)
	}
	return paths
}

func releases(t *testing.T) []string {
	folders, _ := filepath.Glob(root + "/testdata/release-*")
	if folders == nil {
		t.Fatal("there is no release in testdata")
	}
	return folders
}

// What a file holds is what the release that wrote it read from it, which its contents.txt lists.
func TestStoredFilesOpenWhole(t *testing.T) {
	for _, folder := range releases(t) {
		var found []string
		for _, path := range stored(t, folder, ".msh", ".vtu", ".vtk", ".pvd", ".inp") {
			options := formats.Options{Warn: func(warning diag.Error) {
				if !strings.Contains(warning.Message, "--dialect") { // a deck may depend on the choice
					t.Errorf("a stored file has a warning: %v", warning)
				}
			}}
			m, err := formats.ReadFile(path, options)
			must(t, err)
			for _, line := range append(contents(m.Mesh), fmt.Sprintf("title %q, %d steps", m.Title, len(m.Steps))) {
				found = append(found, filepath.Base(path)+": "+line)
			}
		}
		list := filepath.Join(folder, "contents.txt")
		if _, err := os.Stat(list); err != nil && *record {
			must(t, os.WriteFile(list, []byte(strings.Join(found, "\n")+"\n"), 0o644))
		}
		for _, line := range readLines(t, list) {
			if !slices.Contains(found, line) {
				t.Errorf("%s: this is lost or changed: %s", filepath.Base(folder), line)
			}
		}
	}
}

// contents returns a line for the points, the cells, each group and each step of each field.
func contents(m *mesh.Mesh) []string {
	var points, cells []float64
	for n, x := range m.Points {
		points = append(points, float64(m.NodeID(n)), x[0], x[1], x[2])
	}
	for _, c := range m.Cells {
		cells = append(cells, float64(c.ID), float64(c.Shape))
		cells = append(cells, floats(c.Nodes)...)
	}
	lines := []string{
		fmt.Sprintf("%d points, %s", len(m.Points), digest(points)),
		fmt.Sprintf("%d cells, %s", len(m.Cells), digest(cells)),
	}
	for _, g := range m.Groups {
		lines = append(lines, fmt.Sprintf("group %q, dimension %d, tag %d, %d cells and %d nodes, %s",
			g.Name, g.Dimension, g.Tag, len(g.Cells), len(g.Nodes), digest(floats(slices.Concat(g.Cells, g.Nodes)))))
	}
	for _, f := range m.Fields {
		lines = append(lines, fmt.Sprintf("field %q %v, location %d, step %d at %v, integer %v, %d × %d, %s",
			f.Name, f.Components, f.Location, f.Step, f.Time, f.Integer, len(f.Values)/f.Width, f.Width, digest(f.Values)))
	}
	return lines
}

func floats(indices []int) (values []float64) {
	for _, i := range indices {
		values = append(values, float64(i))
	}
	return values
}

// digest sums up every bit of some numbers. All NaNs are alike.
func digest(values []float64) string {
	hash := fnv.New32a()
	for _, v := range values {
		if math.IsNaN(v) {
			v = math.NaN()
		}
		hash.Write(binary.LittleEndian.AppendUint64(nil, math.Float64bits(v)))
	}
	return fmt.Sprintf("%08x", hash.Sum32())
}
