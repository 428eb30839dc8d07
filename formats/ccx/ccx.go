// Package ccx registers the result files of CalculiX, for the programs that read them: fields (.frd),
// printed tables (.dat) and the list of increments (.sta). Import it for that effect, and use package formats.
//
// They follow the output requests of the model's steps. Strains and the axes of printed stresses need a
// run with fem.Options.Strains. The setting "frd-output", 3d or 2d, overrides a deck's OUTPUT parameter.
package ccx

import (
	"fmt"
	"math"
	"strconv"
	"strings"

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
	e := axes.At(point)
	return vec.V{X: v.Dot(vec.Of(e[0])), Y: v.Dot(vec.Of(e[1])), Z: v.Dot(vec.Of(e[2]))}
}

// text is lines of fixed columns.
type text []byte

func (t *text) printf(format string, args ...any) { *t = fmt.Appendf(*t, format, args...) }

// right appends a word at the right of a column.
func (t *text) right(width int, word []byte) {
	for range width - len(word) {
		*t = append(*t, ' ')
	}
	*t = append(*t, word...)
}

// integer is %*d, but fast.
func (t *text) integer(width, n int) {
	t.right(width, strconv.AppendInt(make([]byte, 0, 24), int64(n), 10))
}

// reals is %*.*E for each value, but fast.
func (t *text) reals(width, decimals int, values ...float64) {
	for _, v := range values {
		t.right(width, strconv.AppendFloat(make([]byte, 0, 24), narrow(v), 'E', decimals, 64))
	}
}

// narrow takes to zero what would need a third digit in its exponent, and so shift the columns.
func narrow(v float64) float64 {
	if math.Abs(v) < 1e-99 {
		return 0
	}
	return v
}

// fortran formats a number as Fortran's E descriptor does, with all digits after the point: 0.1234E+01.
func fortran(v float64, digits int) string {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(narrow(v), 'E', digits-1, 64), "E")
	power, _ := strconv.Atoi(exponent)
	if narrow(v) != 0 {
		power++
	}
	mantissa, negative := strings.CutPrefix(mantissa, "-")
	word := fmt.Sprintf("0.%sE%+03d", strings.Replace(mantissa, ".", "", 1), power)
	if negative {
		return "-" + word
	}
	return word
}
