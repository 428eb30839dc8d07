package main

import (
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/formats"
)

func (s settings) wantBody() bool { return s["body"] == "true" }

func holdsBody(path string) bool {
	format, err := formats.ForWriting(path)
	return err == nil && slices.Contains([]string{"vtu", "vtk", "pvd"}, format.Name)
}

// checkBody refuses --body if no output can hold a body, and otherwise warns of those that cannot.
func (s settings) checkBody(warn func(diag.Error), outputs ...string) error {
	if !s.wantBody() {
		return nil
	}
	if !slices.ContainsFunc(outputs, holdsBody) {
		return usagef("%s cannot hold a body; --body is for a .vtu, .vtk or .pvd", outputs[0])
	}
	for _, path := range outputs {
		if !holdsBody(path) {
			warn(diag.Errorf(diag.Position{File: path}, "--body does not apply to this file; it is for a .vtu, .vtk or .pvd"))
		}
	}
	return nil
}
