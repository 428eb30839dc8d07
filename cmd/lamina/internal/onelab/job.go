package onelab

import (
	"errors"
	"os"
	"path/filepath"

	"github.com/lamina/lamina"
	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/locate"
)

// Job returns the job for a case or a deck: that of the solve command, which writes its views too.
func Job(input string) (lamina.Job, *Views, error) {
	if input == "" {
		return lamina.Job{}, nil, errors.New("there is no case to solve; open one, as in: gmsh model.geo case.toml -run")
	}
	views := &Views{path: locate.Stem(input) + viewsSuffix}
	return lamina.Job{Input: input, MoreOutputs: []string{views.path}, Settings: map[string]string{"encoding": "binary"}}, views, nil
}

// CheckMesh warns if a model's mesh is not the file that Gmsh has saved.
func CheckMesh(m *model.Model, path string, warn func(diag.Error)) {
	saved, err := os.Stat(path)
	if err != nil || len(m.CellOrigins) == 0 {
		return
	}
	used, err := os.Stat(m.CellOrigins[0].File)
	if err == nil && !os.SameFile(saved, used) {
		warn(diag.Errorf(m.Origin, "this solves the mesh in %s, not the one that Gmsh has saved as %s; set mesh = %q to use that",
			m.CellOrigins[0].File, path, filepath.Base(path)))
	}
}
