//go:build external

package vtk

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
)

// debianRepair is the sitecustomize.py of docs/paraview.md.
const debianRepair = "import inspect; inspect.getargspec = inspect.getfullargspec\n"

func TestParaViewOpensMeshesAndDecksThroughThePlugin(t *testing.T) {
	s := newSession(t)
	program := filepath.Join(s.folder, `l'âme "bin"`, "lamina")
	plugin := filepath.Join(s.folder, "lamina_reader.py")
	s.run("go", "build", "-o", program, "../cmd/lamina")
	s.run(program, "plugin", plugin)
	t.Setenv("PYTHONPATH", filepath.Dir(s.save("sitecustomize.py", debianRepair)))
	t.Setenv("TMPDIR", t.TempDir())

	m := roof(1, 0)
	m.Groups = []mesh.Group{{Name: "Träger <1>", Dimension: 2, Cells: []int{0}}}
	for step, time := range []float64{0.5, 2} {
		m.Fields = append(m.Fields, mesh.Field{Name: "T", Width: 1, Values: []float64{0, 1, 2, 10 * time}, Step: step, Time: time})
	}
	const deck = "*NODE\n1,0,0,0\n2,1,0,0\n3,0,1,0\n*ELEMENT,TYPE=S3,ELSET=Web\n1,1,2,3\n"
	command := exec.Command("pvpython", "testdata/plugin.py", plugin, s.write(m, [3]string{".msh"}), s.write(m, [3]string{".msh.gz"}),
		s.save("-a b.inp", deck+"*CONTACT PAIR\n"), s.save("broken.inp", deck+"2,1,2,9\n"))
	var messages strings.Builder
	command.Stderr = &messages
	out, err := command.Output()

	const views = `{"Readers": ["LaminaReader"], "Times": [0.5, 2.0], "Peaks": [5.0, 20.0], "Points": 4, "Cells": 1, "Arrays": ["element_id", "group:Träger <1>"]}` + "\n"
	want := views + views +
		`{"Readers": ["AVSucdSeriesReader", "LaminaReader"], "Times": [], "Peaks": [], "Points": 3, "Cells": 1, "Arrays": ["element_id", "group:Web"]}` + "\n" +
		`{"Readers": ["AVSucdSeriesReader", "LaminaReader"], "Times": [], "Peaks": [], "Points": 0, "Cells": 0, "Arrays": []}` + "\n"
	if err != nil || string(out) != want {
		t.Errorf("%v: got\n%swant\n%s%s", err, out, want, &messages)
	}
	for _, message := range []string{"*CONTACT PAIR is not supported", "broken.inp:7:"} {
		if !strings.Contains(messages.String(), message) {
			t.Errorf("ParaView does not show %q:\n%s", message, &messages)
		}
	}
	if left, _ := filepath.Glob(filepath.Join(os.TempDir(), "lamina-*")); len(left) > 0 {
		t.Errorf("the plug-in leaves %v behind", left)
	}
}
