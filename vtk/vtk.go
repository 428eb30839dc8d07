// Package vtk registers the formats of VTK and ParaView: XML unstructured grids (.vtu), legacy
// files (.vtk) and time series (.pvd). Import it for that effect, and use package formats.
//
// Writers know four settings: "encoding" is base64, raw or ascii (for a legacy file, binary or ascii), "compression" is
// zlib, lz4 or none, "body" is false or true, and "vtk-wedges" is 9.6 or 9.7, the version of VTK whose order of nodes
// wedges follow. The first of each is the default.
// With "body", a result is written as a solid of the shell's current thickness, with each face's stress on it.
package vtk

import (
	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/recast"
	"github.com/lamina/lamina/internal/tally"
)

func init() {
	formats.Register(formats.Format{
		Name:          "vtu",
		Description:   "VTK XML unstructured grid, for ParaView",
		Extensions:    []string{".vtu"},
		Sniff:         func(head []byte) bool { ok, collection := isXML(head); return ok && !collection },
		Read:          reader(interpreted(readVTU)),
		Write:         writer(writeVTU),
		CheckSettings: func(o formats.Options) error { _, err := styleOf(o); return err },
		Settings:      xmlSettings,
		MeshOnly:      true,
	})
	formats.Register(formats.Format{
		Name:          "vtk",
		Description:   "VTK legacy file",
		Extensions:    []string{".vtk"},
		Sniff:         isLegacy,
		Read:          reader(interpreted(readLegacy)),
		Write:         writer(writeLegacy),
		CheckSettings: func(o formats.Options) error { _, err := legacyEncoding(o); return err },
		Settings:      []formats.Setting{legacyEncodingSetting, wedgeSetting, bodySetting},
		MeshOnly:      true,
	})
	formats.Register(formats.Format{
		Name:        "pvd",
		Description: "ParaView time series of VTU files",
		Extensions:  []string{".pvd"},
		Sniff:       func(head []byte) bool { ok, collection := isXML(head); return ok && collection },
		Read:        reader(readPVD),
		Write:       writePVD,
		MeshOnly:    true,
		Record:      recordPVD,
		Settings:    xmlSettings,
	})
}

const encodingUsage = "`NAME` of the encoding of a VTK or Gmsh file: binary or ascii; for a VTU also base64 or raw"

var (
	xmlSettings = []formats.Setting{xmlEncodingSetting, compressionSetting, wedgeSetting, bodySetting}

	xmlEncodingSetting = formats.Setting{
		Name:    "encoding",
		Choices: []string{"base64", "raw", "ascii", "binary"},
		Usage:   encodingUsage,
	}
	legacyEncodingSetting = formats.Setting{
		Name:    "encoding",
		Choices: []string{"binary", "ascii", "raw"},
		Usage:   encodingUsage,
	}
	compressionSetting = formats.Setting{
		Name:    "compression",
		Choices: []string{"zlib", "lz4", "none"},
		Usage:   "`NAME` of the compression inside a VTU: zlib (the default), lz4 or none",
	}
	wedgeSetting = formats.Setting{
		Name:    "vtk-wedges",
		Choices: wedgeVersions,
		Usage:   "`VERSION` of VTK whose order of nodes wedges follow: 9.6 (the default; earlier ones too) or 9.7",
	}
	bodySetting = formats.Setting{
		Name:    "body",
		Choices: []string{"false", "true"},
		Usage:   "write a result as a solid of the shell's current thickness, in a .vtu, .vtk or .pvd",
	}
)

type readFunc func(*formats.Input, *budget, warnFunc) (*mesh.Mesh, error)

func reader(read readFunc) func(*formats.Input) (*model.Model, error) {
	return func(in *formats.Input) (*model.Model, error) {
		var warnings tally.Warnings
		defer warnings.Give(in.Warn)
		m, err := read(in, &budget{}, warnings.At(diag.Position{File: in.Path}))
		if err != nil {
			return nil, err
		}
		return &model.Model{Mesh: recast.Unsplit(m)}, nil
	}
}

// interpreted goes on to take the ids, groups and time from the fields.
func interpreted(read readFunc) readFunc {
	return func(in *formats.Input, b *budget, warnf warnFunc) (*mesh.Mesh, error) {
		m, err := read(in, b, warnf)
		if err != nil {
			return nil, err
		}
		return m, interpret(m, b, warnf)
	}
}

// writer adapts a format that holds one time step.
func writer(write func(*formats.Output, *mesh.Mesh, warnFunc) error) func(*formats.Output, *model.Model) error {
	return func(out *formats.Output, m *model.Model) error {
		var warnings tally.Warnings
		defer warnings.Give(out.Warn)
		warnf := warnings.At(diag.Position{File: out.Path})
		return write(out, recast.Split(lastStep(m.Mesh, warnf)), warnf)
	}
}

type warnFunc func(format string, args ...any)
