package vtk

import (
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/body"
)

// wantsBody reads the setting "body".
func wantsBody(o formats.Options) (bool, error) {
	choice, err := o.Choice("body", "false", "true")
	return choice == "true", err
}

// shown returns what a file is to hold of one time step: the mesh itself, or on request its body.
func shown(o formats.Options, m *mesh.Mesh, warnf warnFunc) (*mesh.Mesh, error) {
	wanted, err := wantsBody(o)
	if err != nil || !wanted {
		return m, err
	}
	return body.Of(m, warnf)
}
