package recovery_test

import (
	"math"
	"slices"
	"testing"

	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/recovery"
	"github.com/lamina/lamina/fem/internal/shell"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/internal/structure/structuretest"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// sheet is a square 2 × 2 × h in the plane z = 0.
func sheet(grid build.Grid, h float64) *build.Shell {
	s := grid.Mesh(build.Rectangle(2, 2))
	s.Isotropic(1000, 0, h)
	return s
}

// report is what the faces say, in place of elements.
type report struct {
	sample    func(face int, x vec.V) shell.Sample
	exerted   func(x vec.V) shell.Exerted // on each face at a clamp
	clamps    []structure.Bound
	reactions func(add func(node int32, force, moment vec.V))
}

// frame is a result, whose points are the structure's sectors.
type frame struct {
	*model.Frame
	t *testing.T
}

// recovered returns the frame of a structure that is at rest.
func recovered(t *testing.T, s *structure.Structure, said report) frame {
	t.Helper()
	r, clamps := recovery.New(s, 1, false), recovery.NewClamps(s, said.clamps)
	r.Reset(1)
	clamps.Reset(1)
	for i := range s.Faces {
		f := &s.Faces[i]
		var nodal []shell.Nodal
		var exerted []shell.Exerted
		for _, at := range f.Sectors {
			sector := &s.Sectors[at]
			nodal = append(nodal, shell.Nodal{Sample: said.sample(i, s.X[sector.Node]), Axes: [2]vec.V{sector.Axes.E1, sector.Axes.E2}})
			if clamps.Touch(f) {
				exerted = append(exerted, said.exerted(s.X[sector.Node]))
			}
		}
		r.Add(0, f, nodal)
		if exerted != nil {
			clamps.Add(0, f, exerted)
		}
	}
	solution := recovery.Solution{State: structuretest.AtRest(s), Spinless: make([]bool, len(s.X)), Clamps: clamps, Reactions: said.reactions}
	f, err := r.Frame(t.Context(), 0, &solution)
	if err != nil {
		t.Fatal(err)
	}
	return frame{f, t}
}

// expect checks a field at all the points that lie at a place, one after the other.
func (f frame) expect(name string, place vec.V, want ...float64) {
	f.t.Helper()
	var got []float64
	for point, p := range f.Mesh.Points {
		if vec.Of(p) == place {
			got = append(got, f.Mesh.Field(name, mesh.OnNodes).Row(point)...)
		}
	}
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-6 }) {
		f.t.Errorf("%s at %v is %.9g, want %.9g", name, place, got, want)
	}
}

// numbered has each face report N11 = 1, 2, 4 or 8. The first two lie at x < 1.
func numbered(face int, _ vec.V) shell.Sample {
	return shell.Sample{N: material.Plane{XX: float64(int(1) << face)}}
}

func TestANodeHasTheMeanOfItsFaces(t *testing.T) {
	f := recovered(t, structuretest.Of(t, sheet(build.Square(mesh.Quad4, 2), 0.1).Model), report{sample: numbered})
	f.expect("stress_resultant", vec.V{}, 1, 0, 0)
	f.expect("stress_resultant", vec.V{X: 1}, 2.5, 0, 0)
	f.expect("stress_resultant", vec.V{X: 1, Y: 1}, 3.75, 0, 0)
}

func TestASupportedLineHasAMeanOnEachSideAndOneReaction(t *testing.T) {
	s := sheet(build.Square(mesh.Quad4, 2), 0.1)
	centre := vec.V{X: 1, Y: 1}
	s.Pin(s.On(build.X, 1))
	s.Probes = []model.Probe{{Name: "centre", Node: s.At(centre)[0]}}
	f := recovered(t, structuretest.Of(t, s.Model), report{sample: numbered, reactions: func(add func(int32, vec.V, vec.V)) {
		add(int32(s.Probes[0].Node), vec.V{X: 5}, vec.V{})
		add(int32(s.Probes[0].Node), vec.V{Z: 7}, vec.V{})
	}})
	f.expect("stress_resultant", centre, 1.5, 0, 0, 6, 0, 0)
	f.expect("reaction_force", centre, 5, 0, 7, 0, 0, 0)
	sides := f.ProbeSides[0]
	if len(sides) != 2 || sides[1].Element != 3 || sides[1].Resultant[0] != 6 || f.Probes[0].ReactionForce != [3]float64{5, 0, 7} {
		t.Errorf("the probe reads %+v, with the sides %+v", f.Probes[0], sides)
	}
}

// Axis 1 is y and axis 2 is −x. The faces have N/h ± 6M/h², and Mohr's circle of N has the centre 2 and the radius 5.
func TestStressesOfAWall(t *testing.T) {
	s := sheet(build.Square(mesh.Quad4, 1), 0.5)
	s.Sections[0].Orientation = &model.Orientation{Angle: 90}
	wall := func(q float64) frame {
		return recovered(t, structuretest.Of(t, s.Model), report{sample: func(int, vec.V) shell.Sample {
			return shell.Sample{N: material.Plane{XX: 5, YY: -1, XY: 4}, M: material.Plane{XX: 0.25}, Q: [2]float64{0.6 * q, 0.8 * q}}
		}})
	}
	f := wall(0)
	f.expect("stress_top", vec.V{}, -2, 16, 0, -8, 0, 0)
	f.expect("stress_bottom", vec.V{}, -2, 4, 0, -8, 0, 0)
	f.expect("resultant_tensor", vec.V{}, -1, 5, 0, -4, 0, 0)
	f.expect("principal_resultant", vec.V{}, 7, -3)
	f.expect("von_mises", vec.V{}, math.Sqrt(16*16+16*2+2*2+3*8*8))
	// A large shear force moves the peak to the middle, where τ = 3Q/2h.
	wall(10).expect("von_mises", vec.V{}, math.Sqrt(10*10+10*2+2*2+3*8*8+3*30*30))
}

// The couples M = (x² + y², x², 2xy) have Q = div M = (4x, 2y).
// The faces' own Q of 99 counts on thick triangles only.
func TestThinTrianglesTakeTheShearForceFromTheCouples(t *testing.T) {
	for h, thin := range map[float64]bool{0.01: true, 1: false} {
		s := sheet(build.Grid{Shape: mesh.Tri6, U: 4, V: 4, Shake: 0.2}, h)
		f := recovered(t, structuretest.Of(t, s.Model), report{sample: func(_ int, p vec.V) shell.Sample {
			m := material.Plane{XX: p.X*p.X + p.Y*p.Y, YY: p.X * p.X, XY: 2 * p.X * p.Y}
			return shell.Sample{M: m, Q: [2]float64{99, 99}}
		}})
		for _, node := range s.All() {
			p, want := s.Point(node), []float64{99, 99}
			if thin {
				want = []float64{4 * p.X, 2 * p.Y}
			}
			f.expect("shear_resultant", p, want...)
		}
	}
}

// The clamp is the edge x = 2, whose nodes each exert half of 2 M11 about its tangent y. The face extrapolates 3 where that says 4.
func TestTheCoupleAtAClampAgreesWithTheNodalMoments(t *testing.T) {
	f := recovered(t, structuretest.Of(t, sheet(build.Square(mesh.Quad4, 1), 0.1).Model), report{
		sample:  func(int, vec.V) shell.Sample { return shell.Sample{M: material.Plane{XX: 3, YY: 1}} },
		exerted: func(vec.V) shell.Exerted { return shell.Exerted{Moment: vec.V{Y: 4}} },
		clamps:  []structure.Bound{{Edge: structure.Edge{Index: 1}, Couple: true, Twist: true, Shear: true, Held: true}},
	})
	f.expect("stress_couple", vec.V{X: 2}, 4, 1, 0)
	f.expect("stress_couple", vec.V{X: 2, Y: 2}, 4, 1, 0)
	f.expect("stress_couple", vec.V{}, 3, 1, 0)
}
