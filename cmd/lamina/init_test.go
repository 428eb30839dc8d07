package main

import (
	"os"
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

func TestInitWritesACaseThatReads(t *testing.T) {
	inExample(t, "roof")
	succeed(t, "init", "roof.msh", "new.toml")
	if _, err := formats.ReadFile("new.toml", formats.Options{}); err != nil {
		t.Error(err)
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
