package ccx

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// variable is a kind of block in a .frd file.
type variable struct {
	request, block string
	components     []string // the records that declare them
	// values returns the values of each node, or nil if the frame has none.
	values func(*frd, *model.Frame, *state) func(frdNode) []float64
}

// variables is in the order of CalculiX's blocks.
var variables = []variable{
	{"U", "DISP", vectorComponents("D"), displacements},
	{"S", "STRESS", tensorComponents("S"), tensors("stress", 0)},
	{"SNEG", "STRNEG", tensorComponents("S"), tensors("stress", -1)},
	{"SPOS", "STRPOS", tensorComponents("S"), tensors("stress", 1)},
	{"E", "TOSTRAIN", tensorComponents("E"), tensors("strain", 0)},
	{"RF", "FORC", vectorComponents("F"), forces},
}

// chooseVariables follows the steps' requests. A model without any gets the usual four.
func (w *frd) chooseVariables() {
	requests := func(s model.Step) []string { return slices.Concat(s.Output.NodeFile, s.Output.ElementFile) }
	asked := slices.ContainsFunc(w.model.Steps, func(s model.Step) bool { return len(requests(s)) > 0 })
	for _, step := range w.model.Steps {
		names := requests(step)
		if !asked {
			names = []string{"U", "S", "E", "RF"}
		}
		w.variables = append(w.variables, slices.DeleteFunc(slices.Clone(variables), func(v variable) bool { return !slices.Contains(names, v.request) }))
		for _, name := range names {
			switch known := slices.ContainsFunc(variables, func(v variable) bool { return v.request == name }); {
			case name == "S" && !w.expanded:
				warnf(w.target, "with 2D output the stress is the mean through the thickness, as in CalculiX, and hides all bending; ask for OUTPUT=3D to see the largest stress")
			case name == "S" && slices.ContainsFunc(w.model.Sections, layered):
				warnf(w.target, "a laminate's stress is that of its two faces, and hides the inner plies, where it may be larger; a .vtu holds the largest in von_mises")
			case !known && name != "NOE": // NOE only turns off CalculiX's error estimate
				warnf(w.target, "%s is not written; Lamina writes U, RF, S and E here, and a .vtu holds its other results", name)
			}
		}
	}
}

func vectorComponents(letter string) (records []string) {
	for i := 1; i <= 3; i++ {
		records = append(records, fmt.Sprintf("%s%-7d%5d%5d%5d%5d", letter, i, 1, 2, i, 0))
	}
	return append(records, "ALL         1    2    0    0    1ALL")
}

func tensorComponents(letter string) (records []string) {
	for _, ij := range []string{"XX", "YY", "ZZ", "XY", "YZ", "ZX"} {
		records = append(records, fmt.Sprintf("%-8s%5d%5d%5d%5d", letter+ij, 1, 4, ij[0]-'X'+1, ij[1]-'X'+1))
	}
	return records
}

func displacements(w *frd, _ *model.Frame, s *state) func(frdNode) []float64 {
	return func(n frdNode) []float64 {
		u := s.Displacement.Vector(n.points[0])
		if w.expanded {
			u = vec.V{}
			for _, p := range n.points { // each has its own change of thickness
				u = u.Plus(1/float64(len(n.points)), s.DisplacementAt(p, n.height))
			}
		}
		return []float64{u.X, u.Y, u.Z}
	}
}

func forces(w *frd, _ *model.Frame, s *state) func(frdNode) []float64 {
	if s.force.Field == nil {
		return nil
	}
	return func(n frdNode) []float64 {
		var f vec.V
		for _, p := range n.points {
			if w.expanded {
				f = f.Add(s.forceAt(p, n.height))
			} else {
				f = f.Add(s.force.Vector(p))
			}
		}
		return []float64{f.X, f.Y, f.Z}
	}
}

// tensors gives a field on a face, −1 or 1, or for 0 at each node's own height. The shell's own nodes have the mean through the thickness.
func tensors(name string, face float64) func(*frd, *model.Frame, *state) func(frdNode) []float64 {
	return func(w *frd, f *model.Frame, _ *state) func(frdNode) []float64 {
		values, ok := profileOf(f, name)
		if !ok {
			return nil
		}
		return func(n frdNode) []float64 {
			var mean tensor
			for _, p := range n.points {
				if share := 1 / float64(len(n.points)); w.expanded || face != 0 {
					mean = mean.plus(share, values.at(p, cmp.Or(face, n.height)))
				} else {
					mean = mean.plus(share, values.mean(p))
				}
			}
			return mean[:]
		}
	}
}
