package structure_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// flap is a unit square in the plane z = 0, with a second one that rises from its edge x = 1 by an angle in degrees.
func flap(angle float64) *build.Shell {
	sin, cos := math.Sincos(angle * build.Degree)
	s := build.Square(mesh.Quad4, 1).Mesh(build.Rectangle(1, 1), build.Parallelogram(vec.V{X: 1}, vec.V{X: cos, Z: sin}, vec.V{Y: 1}))
	s.Isotropic(1, 0.3, 0.1)
	return s
}

// hinge is the node at (1, 0, 0), which both squares of a flap have.
const hinge = 1

func try(t *testing.T, s *build.Shell) (*structure.Structure, error) {
	if err := structure.Validate(s.Model); err != nil {
		return nil, err
	}
	var x []vec.V
	for _, p := range s.Mesh.Points {
		x = append(x, vec.Of(p))
	}
	return structure.New(t.Context(), s.Model, x, structure.Options{Threads: 1, Warn: func(diag.Error) {}})
}

func built(t *testing.T, s *build.Shell) *structure.Structure {
	t.Helper()
	st, err := try(t, s)
	if err != nil {
		t.Fatal(err)
	}
	return st
}

func near(t *testing.T, what string, got, want vec.V) {
	t.Helper()
	if !(got.Sub(want).Norm() < 1e-14) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

// rising is the normal of a face that rises along x by an angle in degrees.
func rising(angle float64) vec.V {
	sin, cos := math.Sincos(angle * build.Degree)
	return vec.V{X: -sin, Z: cos}
}

func TestFacesShareADirectorUpToTwentyDegrees(t *testing.T) {
	for angle, c := range map[float64]struct {
		kind      structure.Kind
		directors []vec.V
	}{
		19: {structure.Smooth, []vec.V{rising(9.5)}},
		21: {structure.Fold, []vec.V{rising(0), rising(21)}},
	} {
		s := built(t, flap(angle))
		sectors := s.SectorsAt(hinge)
		if s.Kinds[hinge] != c.kind || s.Creased(hinge) != (c.kind == structure.Fold) || len(sectors) != len(c.directors) {
			t.Fatalf("at %g°, the node is of kind %d with %d sectors", angle, s.Kinds[hinge], len(sectors))
		}
		for i, want := range c.directors {
			near(t, fmt.Sprint("the director at ", angle), sectors[i].D, want)
		}
	}
}

func TestSectorsEndWhereResultsJump(t *testing.T) {
	line := func(s *build.Shell) []int { return s.On(build.X, 1) }
	for name, c := range map[string]struct {
		change  func(s *build.Shell)
		sectors int
	}{
		"nothing":          {func(*build.Shell) {}, 1},
		"a point force":    {func(s *build.Shell) { s.Force([]int{hinge}, vec.V{Z: 1}) }, 1},
		"a supported line": {func(s *build.Shell) { s.Pin(line(s)) }, 2},
		"a loaded line":    {func(s *build.Shell) { s.LineForce(line(s), vec.V{Z: 1}) }, 2},
		"a flipped face":   {func(s *build.Shell) { slices.Reverse(s.Mesh.Cells[1].Nodes) }, 2},
		"another section": {func(s *build.Shell) {
			s.Sections[0].Cells = []int{0}
			s.Sections = append(s.Sections, model.Section{Cells: []int{1}, Material: s.Sections[0].Material, Thickness: 0.2})
		}, 2},
	} {
		shell := flap(0)
		c.change(shell)
		if s := built(t, shell); len(s.SectorsAt(hinge)) != c.sectors || s.Kinds[hinge] != structure.Smooth {
			t.Errorf("%s leaves a node of kind %d with %d sectors, want a smooth one with %d", name, s.Kinds[hinge], len(s.SectorsAt(hinge)), c.sectors)
		}
	}
}

func TestAGivenDirectorIsAUnitVectorOnTheTopSide(t *testing.T) {
	shell := flap(0)
	shell.Directors = []model.Director{{Node: hinge, Vector: [3]float64{0, -3, -4}}}
	s := built(t, shell)
	sector := s.SectorsAt(hinge)[0]
	near(t, "the director", sector.D, vec.V{Y: 0.6, Z: 0.8})
	near(t, "the normal", sector.Normal(), vec.V{Z: 1})
	if !sector.Leans || sector.H != 0.1 || !(math.Abs(sector.Depth-0.08) < 1e-15) || s.SectorsAt(0)[0].Leans {
		t.Errorf("the sector is %+v", sector)
	}
}

func TestNodesBeyondTheShell(t *testing.T) {
	shell := flap(90)
	unused, reference := shell.AddNode(vec.V{X: 50}), shell.AddNode(vec.V{Y: 60})
	shell.Links = []model.Link{{Kind: model.Distributing, Reference: reference, Nodes: shell.At(vec.V{}, vec.V{Y: 1}), Weights: []float64{6, 2}}}
	s := built(t, shell)
	want := []structure.Kind{structure.Unused, structure.Reference, structure.Reference}
	if !slices.Equal(s.Kinds[unused:], want) || !s.Bare[reference] || s.Bare[hinge] {
		t.Fatalf("the kinds are %v, and the bare nodes %v", s.Kinds, s.Bare)
	}
	near(t, "the coupling's centroid", s.X[reference+1], vec.V{Y: 0.25})
	if !(math.Abs(s.Length-math.Sqrt(3)) < 1e-15) {
		t.Errorf("the faces fill a unit cube, but their size is %g", s.Length)
	}
}

func TestEachSectorHasThicknessUnknownsOfItsOwn(t *testing.T) {
	s := built(t, flap(90).Using("brank-7r"))
	var unknowns []int32
	for _, sector := range s.Sectors {
		unknowns = append(unknowns, sector.Stretch, sector.Gradient)
	}
	slices.Sort(unknowns)
	if len(slices.Compact(unknowns)) != 2*8 || len(s.X) != 6+2*8 || s.Kinds[unknowns[0]] != structure.Thickness {
		t.Errorf("the unknowns are the nodes %v of %d", unknowns, len(s.X))
	}
}

func TestWrongModelsAreNamed(t *testing.T) {
	for want, spoil := range map[string]func(s *build.Shell){
		"no step":                         func(s *build.Shell) { s.Steps = nil },
		"node index is out of range":      func(s *build.Shell) { s.Pin([]int{6}) },
		"the step is of no known kind":    func(s *build.Shell) { s.Step().Kind = -1 },
		"the local axes are undefined":    func(s *build.Shell) { s.FixAlong([]int{0}, model.UX, vec.V{}) },
		"element 2 has no section":        func(s *build.Shell) { s.Sections[0].Cells = []int{0} },
		"element 1 already has a section": func(s *build.Shell) { s.Sections = append(s.Sections, s.Sections[0]) },
		"the section has no thickness":    func(s *build.Shell) { s.Sections[0].Thickness = 0 },
		`there is no element "brunk"`:     func(s *build.Shell) { s.Using("brunk") },
	} {
		s := flap(0)
		spoil(s)
		if _, err := try(t, s); !errors.As(err, new(diag.List)) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestSuspectMeshesAreNamed(t *testing.T) {
	if warnings := built(t, flap(90)).Suspect(); len(warnings) > 0 {
		t.Errorf("a sound mesh gets %q", warnings)
	}
	for want, spoil := range map[string]func(s *build.Shell){
		"node 2 and node 7 coincide": func(s *build.Shell) { s.Mesh.Cells[1].Nodes[0] = s.AddNode(s.Point(hinge)) },
		"faces meet at node 3":       func(s *build.Shell) { s.Mesh.Cells[1].Nodes[0] = s.AddNode(vec.V{X: 1.2}) },
		"normals disagree":           func(s *build.Shell) { slices.Reverse(s.Mesh.Cells[1].Nodes) },
		"have the same nodes":        func(s *build.Shell) { s.Mesh.Cells[1].Nodes = s.Mesh.Cells[0].Nodes },
	} {
		s := flap(0)
		spoil(s)
		if warnings := built(t, s).Suspect(); !strings.Contains(warnings.Error(), want) {
			t.Errorf("got %q, want %q", warnings, want)
		}
	}
}
