package main

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/lamina/lamina/cmd/lamina/internal/starter"
	"github.com/lamina/lamina/formats"
)

// inExample moves a test to a new folder that holds an example.
func inExample(t *testing.T, name string) {
	t.Helper()
	t.Chdir(t.TempDir())
	succeed(t, "example", name)
}

func contentOf(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// rewrite changes a file by pairs of old and new text. The old text must be there.
func rewrite(t *testing.T, path string, pairs ...string) {
	t.Helper()
	text := contentOf(t, path)
	for i := 0; i < len(pairs); i += 2 {
		if !strings.Contains(text, pairs[i]) {
			t.Fatalf("%s does not hold %q", path, pairs[i])
		}
		text = strings.Replace(text, pairs[i], pairs[i+1], 1)
	}
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestInitWritesACaseWhoseCommentsWork(t *testing.T) {
	inExample(t, "roof")
	rewrite(t, "roof.msh", `"diaphragm"`, "\"C:\\côté\t#1\"")
	if err := os.Mkdir("cases", 0o700); err != nil {
		t.Fatal(err)
	}
	succeed(t, "init", "roof.msh", "cases/new.toml")
	text := contentOf(t, "cases/new.toml")
	for _, want := range []string{`mesh = "../roof.msh"`, `"crown"`, `"A"`, `"roof"`, "144 faces", "24 lines"} {
		if !strings.Contains(text, want) {
			t.Errorf("the case lacks %s:\n%s", want, text)
		}
	}
	if _, err := formats.ReadFile("cases/new.toml", formats.Options{}); err != nil {
		t.Error(err)
	}

	rewrite(t, "cases/new.toml", text, regexp.MustCompile(`(?m)^# (\[\[|\w+ = )`).ReplaceAllString(text, "$1"))
	m, err := formats.ReadFile("cases/new.toml", formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if s := m.Steps[0]; len(s.Supports) != 6 || len(s.Supports[0].Nodes) != 50 || len(s.Loads) != 4 || len(m.Probes) != 1 {
		t.Errorf("got %d supports, %d loads and %d probes from:\n%s", len(s.Supports), len(s.Loads), len(m.Probes), text)
	}
}

func TestInitAndExampleReplaceNothing(t *testing.T) {
	inExample(t, "roof")
	succeed(t, "example", "roof") // the same files again lose nothing
	rewrite(t, "roof.toml", "0.25", "0.5")
	if err := os.Remove("roof.geo"); err != nil {
		t.Fatal(err)
	}
	for _, line := range []string{"example roof", "init roof.msh"} {
		status, _, stderr := invoke(t, strings.Fields(line)...)
		if status != exitInput || !strings.Contains(stderr, "roof.toml: this file exists") {
			t.Errorf("lamina %s: status %d, %s", line, status, stderr)
		}
	}
	if _, err := os.Stat("roof.geo"); err == nil || !strings.Contains(contentOf(t, "roof.toml"), "thickness = 0.5") {
		t.Error("a refused command wrote something")
	}
}

func TestEveryExampleHasAGeometryATitleAndACommand(t *testing.T) {
	all, err := starter.Examples()
	if err != nil || len(all) < 7 {
		t.Fatal(len(all), err)
	}
	list := succeed(t, "example")
	for _, e := range all {
		inExample(t, e.Name)
		if e.Title == "" || !strings.Contains(list, e.Title) || !strings.HasPrefix(e.Command, "lamina solve "+e.Name+".") {
			t.Errorf("%s has the title %q and the command %q", e.Name, e.Title, e.Command)
		}
		if !strings.Contains(contentOf(t, e.Name+".geo"), "gmsh -2 "+e.Name+".geo") {
			t.Errorf("%s.geo does not say how to mesh it", e.Name)
		}
	}
}
