package fem_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// A law returns by how much an element misses it: round-off if it holds.
type law func(t *testing.T, element string, shape mesh.Shape) float64

var laws = map[string]law{
	"rigid modes": rigidModes, "no other modes": noOtherModes,
	"membrane patch": membranePatch, "bending patch": bendingPatch, "shear patch": shearPatch,
	"numbering": numbering, "rotation": rotationInSpace, "units": units,
}

// breaks lists the laws that an element is known to break, by its name, or its name and shape.
var breaks = map[string][]string{
	"brank-7e-printed": {"units"}, "brank-7r-printed": {"units"},

	// Shear that is sampled, not tied, is false in a bent face unless the face can take any quadratic deflection.
	// Of the printed filters, only kf2 leaves such a deflection alone.
	"vu-quoc quad4": {"bending patch"}, "vu-quoc quad8": {"bending patch"},
	"vu-quoc-full quad4": {"bending patch"}, "vu-quoc-full quad8": {"bending patch"},
	"vu-quoc-kf0 quad4": {"bending patch", "no other modes"}, "vu-quoc-kf0 quad8": {"bending patch"}, "vu-quoc-kf0 quad9": {"no other modes"},
	"vu-quoc-kf2 quad4": {"bending patch"}, "vu-quoc-kf2 quad8": {"bending patch"},
	"zhong": {"bending patch"},

	// The printed filters scale with the largest diagonal term, in global axes, and strain a curved face that only turns.
	"vu-quoc-kf1":       {"units", "rotation", "rigid modes", "bending patch"},
	"vu-quoc-kf2":       {"units", "rotation", "rigid modes"},
	"vu-quoc-kf3":       {"units", "rotation", "rigid modes", "bending patch"},
	"vu-quoc-kf3 quad4": {"membrane patch", "shear patch"}, // the bare hourglass mode works on a linear field

	// It mixes translations and rotations with different weights, and the mixed strains of a distorted face lose their mean.
	"zhong-printed": {"rigid modes", "membrane patch", "bending patch", "shear patch"},
}

func TestLaws(t *testing.T) {
	for _, element := range fem.Elements() {
		for _, shape := range element.Shapes {
			key := fmt.Sprint(element.Name, " ", shape)
			t.Run(key, func(t *testing.T) {
				t.Parallel()
				for name, law := range laws {
					miss := law(t, element.Name, shape)
					broken := slices.Contains(breaks[element.Name], name) || slices.Contains(breaks[key], name)
					if holds := miss < 1e-9; holds == broken || math.IsNaN(miss) {
						t.Errorf("%s: missed by %.2g; known to be broken: %v", name, miss, broken)
					}
				}
			})
		}
	}
}

// solveWith returns false if the element leaves the model singular.
func solveWith(t *testing.T, s *build.Shell, element string) (result, bool) {
	t.Helper()
	r, err := try(t, s.Using(element).Model, fem.Options{Threads: 1})
	if err != nil && !errors.As(err, new(*fem.Failure)) {
		t.Fatal(err)
	}
	return r, err == nil
}

// dome is a distorted mesh on a doubly curved surface.
func dome(shape mesh.Shape) *build.Shell {
	s := build.Grid{Shape: shape, U: 3, V: 3, Shake: 0.2}.Mesh(build.Sphere(2, 50*build.Degree, 40*build.Degree))
	s.Isotropic(1000, 0.3, 0.1).Density = 1
	return s
}

// freeModes returns the ω² of the free dome, over that of its twentieth mode.
func freeModes(t *testing.T, element string, shape mesh.Shape) (squares []float64) {
	t.Helper()
	r, ok := solveWith(t, dome(shape).Modes(model.Frequency, 20), element)
	if !ok {
		t.Fatal("the free dome has no modes")
	}
	for _, f := range r.Steps[0].Frequencies {
		squares = append(squares, math.Pow(f/r.Frequency, 2))
	}
	return squares
}

func rigidModes(t *testing.T, element string, shape mesh.Shape) float64 {
	t.Helper()
	return freeModes(t, element, shape)[5]
}

func noOtherModes(t *testing.T, element string, shape mesh.Shape) float64 {
	t.Helper()
	if !(freeModes(t, element, shape)[6] >= 1e-7) {
		return 1
	}
	return 0
}

// patch prescribes a field on the boundary of MacNeal and Harder's patch, and returns the error of one result in units of its size.
func patch(t *testing.T, element string, shape mesh.Shape, motion func(x, y float64) [5]float64, field string, want ...float64) float64 {
	t.Helper()
	s := build.MacNealHarder(shape).Mesh(build.Rectangle(0.24, 0.12))
	s.Isotropic(1e6, 0.25, 0.01)
	for i := range 5 {
		nodes := slices.Concat(s.On(build.X, 0, 0.24), s.On(build.Y, 0, 0.12))
		if field == "shear_resultant" && i >= 3 {
			// Constant shear needs distributed couples. Supports give them, and to an inner node the bending stiffness of a thick plate.
			nodes = s.All()
			s.Sections[0].Thickness = 1e4
		}
		s.Support(model.Support{Nodes: nodes, Dof: model.UX + model.Dof(i), ValueAt: func(p [3]float64) float64 { return motion(p[0], p[1])[i] }})
	}
	if field == "shear_resultant" && strings.HasPrefix(element, "brank-7") {
		s.Fix(s.All(), model.StretchGradient) // or so thick a plate lets its mid-surface move without the rest
	}
	r, ok := solveWith(t, s, element)
	if !ok {
		return 1
	}
	worst := 0.0
	for node, p := range s.Mesh.Points {
		exact := motion(p[0], p[1])
		worst = max(worst, r.vector("displacement", node).Sub(vec.Of([3]float64(exact[:]))).Norm()/1e-4)
	}
	if field == "shear_resultant" {
		return max(worst, r.deviation(field, r.at(field, 0)...)/math.Abs(r.at(field, 0)[0]), math.Abs(r.at(field, 0)[1]/r.at(field, 0)[0]-want[1]/want[0]))
	}
	return max(worst, r.deviation(field, want...)/math.Abs(want[0]))
}

func membranePatch(t *testing.T, element string, shape mesh.Shape) float64 {
	t.Helper()
	n := 1e6 * 0.01 * 1e-3 / (1 - 0.25*0.25)
	return patch(t, element, shape, func(x, y float64) [5]float64 { return [5]float64{1e-3 * (x + y/2), 1e-3 * (y + x/2)} },
		"stress_resultant", 1.25*n, 1.25*n, 0.375*n)
}

func bendingPatch(t *testing.T, element string, shape mesh.Shape) float64 {
	t.Helper()
	m := -1e-3 * build.Rigidity(1e6, 0.25, 0.01)
	return patch(t, element, shape, func(x, y float64) [5]float64 {
		return [5]float64{2: 1e-3 * (x*x + x*y + y*y) / 2, 1e-3 * (y + x/2), -1e-3 * (x + y/2)}
	}, "stress_couple", 1.25*m, 1.25*m, 0.375*m)
}

// shearPatch asks for a uniform shear force in the right direction. Its size depends on each element's shear factor.
func shearPatch(t *testing.T, element string, shape mesh.Shape) float64 {
	t.Helper()
	return patch(t, element, shape, func(x, y float64) [5]float64 { return [5]float64{2: 1e-3 * (x + y/2)} }, "shear_resultant", 1, 0.5)
}

// loadedDome is clamped at its foot, and has its lengths and forces in some units.
func loadedDome(shape mesh.Shape, length, force float64) *build.Shell {
	s := dome(shape)
	s.Clamp(s.On(build.Z, 0))
	s.Traction(vec.V{X: 1, Y: -2, Z: 3}.Scale(force / (length * length)))
	s.Sections[0].Thickness *= length
	s.Sections[0].Material.Young *= force / (length * length)
	s.Sections[0].Orientation = &model.Orientation{Axes: &model.Axes{A: [3]float64{0, 0, 1}}}
	for node, p := range s.Mesh.Points {
		s.Mesh.Points[node] = vec.Of(p).Scale(length).Array()
	}
	return s
}

// difference compares the displacements and couples of a changed dome, taken back, with those of the plain one.
func difference(t *testing.T, element string, shape mesh.Shape, changed *build.Shell, back func(node int) int, u func(vec.V) vec.V, force float64) float64 {
	t.Helper()
	plain, ok := solveWith(t, loadedDome(shape, 1, 1), element)
	other, okToo := solveWith(t, changed, element)
	if !ok || !okToo {
		return 1
	}
	worst := 0.0
	size := plain.deviation("displacement", 0)
	couple := plain.deviation("stress_couple", 0)
	for node := range changed.Mesh.Points {
		worst = max(worst, u(other.vector("displacement", node)).Sub(plain.vector("displacement", back(node))).Norm()/size,
			other.vector("stress_couple", node).Scale(1/force).Sub(plain.vector("stress_couple", back(node))).Norm()/couple)
	}
	return worst
}

func same[T any](x T) T { return x }

func numbering(t *testing.T, element string, shape mesh.Shape) float64 {
	t.Helper()
	s := loadedDome(shape, 1, 1)
	random := rand.New(rand.NewPCG(3, 4))
	m := s.Mesh
	old := random.Perm(len(s.Mesh.Points))
	points := slices.Clone(m.Points)
	directors := m.Field("director", mesh.OnNodes)
	renumbered := make([]int, len(old))
	rows := slices.Clone(directors.Values)
	for node, from := range old {
		m.Points[node] = points[from]
		renumbered[from] = node
		copy(directors.Row(node), rows[3*from:])
	}
	// One turn of the parent element takes each node to the place of another.
	parent := basis.Nodes(shape)
	next := make([]int, len(parent))
	for i, p := range parent {
		r, s := -p.S, p.R
		if shape.Corners() == 3 {
			r = 1 - p.R - p.S
		}
		next[i] = slices.IndexFunc(parent, func(q basis.Point) bool { return math.Hypot(q.R-r, q.S-s) < 1e-9 })
	}
	for c := range m.Cells {
		nodes := make([]int, len(parent))
		turns := random.IntN(4)
		for i := range nodes {
			at := i
			for range turns {
				at = next[at]
			}
			nodes[i] = renumbered[m.Cells[c].Nodes[at]]
		}
		m.Cells[c].Nodes = nodes
	}
	s.Step().Supports = nil
	var foot []int
	for node, p := range m.Points {
		if math.Abs(p[2]) < 1e-9 {
			foot = append(foot, node)
		}
	}
	s.Clamp(foot)
	return difference(t, element, shape, s, func(node int) int { return old[node] }, same, 1)
}

func rotationInSpace(t *testing.T, element string, shape mesh.Shape) float64 {
	t.Helper()
	to := &model.Axes{A: [3]float64{1, 2, -1}, B: [3]float64{0.3, -1, 2}}
	s := loadedDome(shape, 1, 1).Turn(to)
	axes := to.At([3]float64{})
	for node, p := range s.Mesh.Points {
		s.Mesh.Points[node] = vec.Of(p).Add(vec.V{X: 30, Y: -70, Z: 10}).Array()
	}
	return difference(t, element, shape, s, same, vec.Frame{E1: vec.Of(axes[0]), E2: vec.Of(axes[1]), N: vec.Of(axes[2])}.Local, 1)
}

func units(t *testing.T, element string, shape mesh.Shape) float64 {
	t.Helper()
	return difference(t, element, shape, loadedDome(shape, 1000, 1e-5), same, func(u vec.V) vec.V { return u.Scale(1e-3) }, 1e-5)
}
