package starter

import (
	"bytes"
	"os"
	"regexp"
	"testing"

	_ "github.com/lamina/lamina"
	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/examples"
	"github.com/lamina/lamina/formats"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestACasesCommentsWork(t *testing.T) {
	t.Chdir(t.TempDir())
	roof, err := examples.Files.ReadFile("roof/roof.msh")
	must(t, err)
	must(t, File{"roof.msh", bytes.Replace(roof, []byte(`"diaphragm"`), []byte("\"C:\\côté\t#1\""), 1)}.Write())
	must(t, os.Mkdir("cases", 0o700))
	file, err := Case("roof.msh", "cases/new.toml", func(w diag.Error) { t.Error(w) })
	must(t, err)
	for _, want := range []string{`mesh = "../roof.msh"`, `"C:\\côté\u0009#1"`, `"crown"`, `"A"`, `"roof"`, "144 faces", "24 lines"} {
		if !bytes.Contains(file.Text, []byte(want)) {
			t.Errorf("the case lacks %s:\n%s", want, file.Text)
		}
	}
	must(t, file.Write())
	_, err = formats.ReadFile(file.Path, formats.Options{})
	must(t, err)

	file.Text = regexp.MustCompile(`(?m)^# (\[\[|\w+ = )`).ReplaceAll(file.Text, []byte("$1"))
	must(t, file.Write())
	m, err := formats.ReadFile(file.Path, formats.Options{})
	must(t, err)
	if s := m.Steps[0]; len(s.Supports) != 6 || len(s.Supports[0].Nodes) != 50 || len(s.Loads) != 4 || len(m.Probes) != 1 {
		t.Errorf("got %d supports, %d loads and %d probes from:\n%s", len(s.Supports), len(s.Loads), len(m.Probes), file.Text)
	}
}
