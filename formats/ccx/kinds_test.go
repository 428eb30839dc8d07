package ccx

import (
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
		for _, name := range []string{"a.frd", "a.dat"} {
			_, err := formats.Record(filepath.Join(t.TempDir(), name), &model.Model{Mesh: face, Steps: []model.Step{{Kind: kind}}}, formats.Options{})
			if (err != nil) != (kind == unknown) || err != nil && !strings.Contains(err.Error(), "step 1 (unknown) cannot be written") {
				t.Errorf("%s of a %v step: %v", name, kind, err)
			}
		}
	}
}
