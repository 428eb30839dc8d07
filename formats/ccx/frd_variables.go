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
	values         source
}

// source returns the values of each node, in global or local axes, or nil if the frame has none.
type source func(w *frd, f *model.Frame, s *state, local bool) func(frdNode) []float64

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
		unwanted := func(v variable) bool { return !slices.Contains(names, v.request) }
		w.variables = append(w.variables, slices.DeleteFunc(slices.Clone(variables), unwanted))
		if slices.ContainsFunc(step.Output.Local, isTensor) && slices.ContainsFunc(w.model.Sections, hasPlyAxes) {
			warnf(w.target, plyAxesWarning)
		}
		for _, name := range names {
			if isTensor(name) && slices.Contains(step.Output.Local, name) && slices.ContainsFunc(w.model.Sections, layered) {
				warnf(w.target, "a laminate's local components are in the section's axes, where CalculiX takes each ply's; "+
					"a .vtu holds its ply results")
			}
			switch known := slices.ContainsFunc(variables, func(v variable) bool { return v.request == name }); {
			case name == "S" && !w.expanded:
				warnf(w.target, "with 2D output the stress is the mean through the thickness, as in CalculiX, and hides all bending; "+
					"ask for OUTPUT=3D to see the largest stress")
			case name == "S" && slices.ContainsFunc(w.model.Sections, layered):
				warnf(w.target, "a laminate's stress is that of its two faces, and hides the inner plies, where it may be larger; "+
					"a .vtu holds the largest in von_mises")
			case !known && name != "NOE": // NOE only turns off CalculiX's error estimate
				warnf(w.target, "%s is not written; Lamina writes U, RF, S and E here, and a .vtu holds its other results", name)
			}
		}
	}
}

func isTensor(request string) bool {
	return slices.Contains([]string{"S", "SNEG", "SPOS", "E"}, request)
}

// vector returns the components of a node's vector: in the axes that its step gives the node, if they are to be local.
func (w *frd) vector(f *model.Frame, n frdNode, v vec.V, local bool) []float64 {
	if local {
		node := f.Nodes[n.points[0]]
		v = inAxes(v, w.model.Steps[f.Step].Output.NodeAxes[node], w.model.Mesh.Points[node])
	}
	return []float64{v.X, v.Y, v.Z}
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

func displacements(w *frd, f *model.Frame, s *state, local bool) func(frdNode) []float64 {
	return func(n frdNode) []float64 {
		u := s.Displacement.Vector(n.points[0])
		if w.expanded {
			u = vec.V{}
			for _, p := range n.points { // each has its own change of thickness
				u = u.Plus(1/float64(len(n.points)), s.DisplacementAt(p, n.height))
			}
		}
		return w.vector(f, n, u, local)
	}
}

func forces(w *frd, f *model.Frame, s *state, local bool) func(frdNode) []float64 {
	if s.force.Field == nil {
		return nil
	}
	return func(n frdNode) []float64 {
		var sum vec.V
		for _, p := range n.points {
			if w.expanded {
				sum = sum.Add(s.forceAt(p, n.height))
			} else {
				sum = sum.Add(s.force.Vector(p))
			}
		}
		return w.vector(f, n, sum, local)
	}
}

// tensors gives a field on a face, −1 or 1, or for 0 at each node's own height. The shell's own nodes have the mean through the thickness.
func tensors(name string, face float64) source {
	return func(w *frd, f *model.Frame, _ *state, local bool) func(frdNode) []float64 {
		values, ok := profileOf(f, name)
		if !ok {
			return nil
		}
		at := values.in(local)
		return func(n frdNode) []float64 {
			var mean tensor
			for _, p := range n.points {
				if share := 1 / float64(len(n.points)); w.expanded || face != 0 {
					mean = mean.plus(share, at(p, cmp.Or(face, n.height)))
				} else {
					mean = mean.plus(share, at.mean(p))
				}
			}
			return mean[:]
		}
	}
}
