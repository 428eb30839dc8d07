package vtk

import (
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/body"
)

// wantsBody reads the setting "body".
func wantsBody(o formats.Options) (bool, error) {
	choice, err := o.Choice(bodySetting.Name, bodySetting.Choices...)
	return choice == "true", err
}

// checkShown refuses the settings that shown would.
func checkShown(o formats.Options) error {
	if _, err := wantsBody(o); err != nil {
		return err
	}
	_, err := wedgeVersion(o)
	return err
}

// shown returns what a file is to hold of one time step: the mesh itself, or on request its body.
func shown(o formats.Options, m *mesh.Mesh, warnf warnFunc) (*mesh.Mesh, error) {
	wanted, err := wantsBody(o)
	if err == nil && wanted {
		m, err = body.Of(m, warnf)
	}
	if err != nil {
		return nil, err
	}
	version, err := wedgeVersion(o)
	return withWedgesFor(version, m), err
}
