package writers_test

import (
	"bytes"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	_ "github.com/lamina/lamina" // which registers every format
	"github.com/lamina/lamina/abaqus"
	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh/mend"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
)

// writer is something that passes a model on.
type writer struct {
	name string
	pass passing
	// meshOnly says that one warning may cover a whole field of the Model, such as its steps.
	meshOnly bool
	// excused has the fields that may be dropped in silence, with their parts, and why.
	excused map[string]string
}

// passing returns what arrives of a model.
type passing func(folder string, m *model.Model, warn func(diag.Error)) (any, error)

func writers() []writer {
	const label = "it is only a label"
	ofMeshes := map[string]string{"NoAnalysis": "a mesh cannot be solved in any case"}
	untitled := with(ofMeshes, map[string]string{"Title": label})
	ofOneStep := with(untitled, map[string]string{"Mesh.Fields.Step": "the file holds the last step, and the warning tells of the others"})
	const notFields = "a deck holds only directors and thickness, and the warning names each other field"
	ofDecks := map[string]string{
		"Mesh.Groups.Tag":        "a deck's sets have no numbers",
		"Sections.Name":          label,
		"Mesh.Fields.Components": notFields,
		"Mesh.Fields.Integer":    notFields,
		"Mesh.Fields.Step":       notFields,
		"Mesh.Fields.Time":       notFields,
	}
	const notCells = "the warning names the cells and the groups as a whole"
	ofTables := with(untitled, map[string]string{
		"Mesh.Cells.ID": notCells, "Mesh.Cells.Nodes": notCells,
		"Mesh.Groups.Name": notCells, "Mesh.Groups.Dimension": notCells, "Mesh.Groups.Tag": notCells,
		"Mesh.Groups.Cells": notCells, "Mesh.Groups.Nodes": notCells,
		"Mesh.Fields.Integer": "whole numbers look so without it",
		"Mesh.Fields.Time":    "a column is named by its step",
	})
	return []writer{
		{name: "deck", pass: throughDeck(""), excused: ofDecks},
		{name: "abaqus deck", pass: throughDeck("abaqus"), excused: ofDecks},
		{name: "ccx deck", pass: throughDeck("ccx"), excused: ofDecks},
		{name: "msh", pass: throughFile("a.msh"), meshOnly: true, excused: ofMeshes},
		{name: "msh 2.2", pass: throughFile("a.msh", "msh-version", "2.2"), meshOnly: true, excused: ofMeshes},
		{name: "vtu", pass: throughFile("a.vtu"), meshOnly: true, excused: ofOneStep},
		{name: "vtk", pass: throughFile("a.vtk"), meshOnly: true, excused: ofOneStep},
		{name: "pvd", pass: throughFile("a.pvd"), meshOnly: true, excused: untitled},
		{name: "csv", pass: intoTable, meshOnly: true, excused: ofTables},
		{name: "strip", pass: strip, meshOnly: true, excused: untitled},
		{name: "mesh of a case", pass: intoCase, meshOnly: true, excused: untitled},
	}
}

func with(a, b map[string]string) map[string]string {
	both := maps.Clone(a)
	maps.Copy(both, b)
	return both
}

// meaningless has the fields that no sound model sets, and why.
var meaningless = map[string]string{
	"InitialTemperatures.Amplitude": "they are there before any step",
	"Sections.Plies.Material.Law":   "a ply follows Hooke's law",
}

// throughDeck writes a model and reads it back, in memory, since there are some thousand trials.
func throughDeck(dialect string) passing {
	settings := map[string]string{"dialect": dialect}
	return func(_ string, m *model.Model, warn func(diag.Error)) (any, error) {
		var deck bytes.Buffer
		target := &formats.Target{Options: formats.Options{Settings: settings, Warn: warn}}
		if err := abaqus.Write(&formats.Output{Writer: &deck, Target: target}, m); err != nil {
			return nil, err
		}
		return abaqus.Read(&formats.Input{Reader: &deck, Options: formats.Options{Settings: settings}})
	}
}

// throughFile writes a model with a setting, if a name and a value are given, and reads it back.
func throughFile(name string, setting ...string) passing {
	settings := map[string]string{}
	if setting != nil {
		settings[setting[0]] = setting[1]
	}
	return func(folder string, m *model.Model, warn func(diag.Error)) (any, error) {
		path := filepath.Join(folder, name)
		if err := formats.WriteFile(path, m, formats.Options{Settings: settings, Warn: warn}); err != nil {
			return nil, err
		}
		return formats.ReadFile(path, formats.Options{Settings: settings})
	}
}

func intoTable(folder string, m *model.Model, warn func(diag.Error)) (any, error) {
	path := filepath.Join(folder, "a.csv")
	if err := formats.WriteFile(path, m, formats.Options{Warn: warn}); err != nil {
		return nil, err
	}
	table, err := os.ReadFile(path)
	return string(table), err
}

func strip(_ string, m *model.Model, warn func(diag.Error)) (any, error) {
	return mend.Strip(m, warn), nil
}

// intoCase reads a case whose mesh is a whole model, as it is if the case names a deck.
func intoCase(folder string, m *model.Model, warn func(diag.Error)) (any, error) {
	formats.Register(formats.Format{
		Name: "specimen", Extensions: []string{".specimen"},
		Read: func(*formats.Input) (*model.Model, error) { return m, nil },
	})
	const text = `mesh = "a.specimen"
[material.steel]
young = 2e11
poisson = 0.3
[[section]]
material = "steel"
thickness = 0.01
[[step]]
kind = "static"
`
	path := filepath.Join(folder, "a.toml")
	for name, content := range map[string]string{path: text, filepath.Join(folder, "a.specimen"): "specimen"} {
		if err := os.WriteFile(name, []byte(content), 0o644); err != nil {
			return nil, err
		}
	}
	return formats.ReadFile(path, formats.Options{Warn: warn})
}

func TestEveryWriterIsTried(t *testing.T) {
	tried := []string{"abaqus", "csv", "gmsh", "pvd", "vtk", "vtu"}
	for _, f := range formats.All() {
		if f.Write != nil && !slices.Contains(tried, f.Name) {
			t.Errorf("the format %s writes models; give it a row in writers()", f.Name)
		}
	}
}

func TestNoFieldIsDroppedInSilence(t *testing.T) {
	fields := slices.DeleteFunc(paths(reflect.TypeFor[model.Model](), ""), func(path string) bool {
		for other := range meaningless {
			if within(path, other) {
				return true
			}
		}
		return path == "Mesh" // without which there is nothing to write
	})
	setBy := settersOf(fields)
	for _, path := range fields {
		if setBy[path] == nil {
			t.Fatalf("no model sets %s; add a feature to internal/suite/random, or set it in specimen", path)
		}
	}
	for _, w := range writers() {
		t.Run(w.name, func(t *testing.T) {
			trials := &trials{writer: w, folder: t.TempDir(), unchanged: map[given]outcome{}}
			settled := "none" // the last field whose parts need no trial
			for _, path := range fields {
				if within(path, settled) {
					continue
				}
				fate := trials.fateOf(path, setBy[path])
				if testing.Verbose() { // or a failure would be lost among them
					t.Log(path, "is", fate)
				}
				_, excused := w.excused[path]
				switch {
				case fate == dropped && !excused:
					t.Errorf("%s is dropped in silence; keep it, or name it in a warning", path)
				case fate != dropped && excused:
					t.Errorf("%s is %s, and needs no excuse", path, fate)
				}
				if fate == dropped || fate == named && w.meshOnly && !strings.Contains(path, ".") {
					settled = path
				}
			}
		})
	}
}
