// Package ccx registers the result files of CalculiX, for the programs that read them: fields (.frd),
// printed tables (.dat) and the list of increments (.sta). Import it for that effect, and use package formats.
//
// They follow the output requests of the model's steps. Strains and the axes of printed stresses need a
// run with fem.Options.Strains. The setting "frd-output", 3d or 2d, overrides a deck's OUTPUT parameter.
package ccx

import (
	"fmt"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/vec"
)

var outputSetting = formats.Setting{
	Name:    "frd-output",
	Choices: []string{"3d", "2d"},
	Usage:   "`KIND` of mesh in a .frd file: 3d, a solid of the shell's thickness, or 2d",
}

func init() {
	formats.Register(formats.Format{
		Name:        "frd",
		Description: "CalculiX results, for cgx, FreeCAD and PrePoMax",
		Extensions:  []string{".frd"},
		Record:      recordFRD,
		Settings:    []formats.Setting{outputSetting},
	})
	formats.Register(formats.Format{Name: "dat", Description: "CalculiX printed results", Extensions: []string{".dat"}, Record: recordDAT})
	formats.Register(formats.Format{Name: "sta", Description: "CalculiX list of increments", Extensions: []string{".sta"}, Record: recordSTA})
}

func warnf(t *formats.Target, format string, args ...any) {
	t.Warnf(diag.Position{File: t.Path}, format, args...)
}

// checkKinds refuses a model with a kind of step for which the .frd and .dat files have no layout here.
func checkKinds(m *model.Model) error {
	for i, s := range m.Steps {
		switch s.Kind {
		case model.Static, model.Nonlinear, model.ArcLength, model.Buckling, model.Frequency:
		default:
			return fmt.Errorf("the results of step %d (%v) cannot be written in CalculiX's form; write a .pvd", i+1, s.Kind)
		}
	}
	return nil
}

// layered reports whether a section's stress may be other than linear between its faces.
func layered(s model.Section) bool { return s.Material == nil && len(s.Plies) != 1 }

// hasPlyAxes reports whether a section is one ply whose axes may be other than its own.
func hasPlyAxes(s model.Section) bool {
	return len(s.Plies) == 1 && (s.Plies[0].Angle != 0 || s.Plies[0].Orientation != nil)
}

// plyAxesWarning is for local components on such a section.
const plyAxesWarning = "local components are in the section's axes, where CalculiX takes the ply's; put the ORIENTATION on the section"

// inAxes returns a vector's components in a node's own axes, which may be the global ones.
func inAxes(v vec.V, axes *model.Axes, point [3]float64) vec.V {
	if axes == nil {
		return v
	}
	return vec.FrameOf(axes.At(point)).Local(v)
}
