package gmsh

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
)

func TestOnlyKnownKindsOfStepAreRecorded(t *testing.T) {
	const unknown = 99
	face := &mesh.Mesh{Points: [][3]float64{{}, {0: 1}, {1: 1}}, Cells: []mesh.Cell{{Shape: mesh.Tri3, ID: 1, Nodes: []int{0, 1, 2}}}}
	for _, kind := range append(model.Kinds(), unknown) {
		r, err := formats.Record(filepath.Join(t.TempDir(), "a.msh"), &model.Model{Mesh: face}, formats.Options{})
		if err != nil {
			t.Fatal(err)
		}
		err = errors.Join(r.Add(&model.Frame{Mesh: face, Kind: kind}), r.Close())
		if (err != nil) != (kind == unknown) || err != nil && !strings.Contains(err.Error(), "step 1 (unknown) cannot be written") {
			t.Errorf("a %v step: %v", kind, err)
		}
	}
}
