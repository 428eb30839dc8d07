package fem_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// Statics: a force q per length on a cantilever's tip is the shear force everywhere. With ν = 0 the tip stays straight.
func TestTiePassesAUniformShearForce(t *testing.T) {
	for _, shape := range []mesh.Shape{mesh.Quad4, mesh.Quad8, mesh.Quad9} {
		for _, counts := range [][2]int{{4, 8}, {4, 7}, {5, 3}, {1, 2}} {
			s := build.New()
			uneven := func(u, v float64) (vec.V, vec.V) { return vec.V{X: u, Y: v}, vec.V{} }
			if shape == mesh.Quad4 {
				uneven = func(u, v float64) (vec.V, vec.V) { return vec.V{X: u, Y: v * (1 + v) / 2}, vec.V{} }
			}
			left := addPart(s, build.Grid{Shape: shape, U: 2, V: counts[0]}, uneven)
			right := addPart(s, build.Grid{Shape: shape, U: 2, V: counts[1]}, flatPart(1, 0, 0, 1, 1))
			s.Isotropic(1e6, 0, 0.01)
			s.Ties = []model.Tie{{Nodes: right.on(build.X, 1), Cells: left.faces}}
			s.Clamp(left.on(build.X, 0))
			tip := right.on(build.X, 2)
			s.LineForce(tip, vec.V{Z: 1e-3})
			r := solve(t, s)
			name := fmt.Sprint(shape, counts)
			atMost(t, name+": the shear force's error", r.deviation("shear_resultant", 1e-3, 0), 1e-9)
			for _, node := range tip {
				near(t, name+": the deflection", r.vector("displacement", node).Z, r.vector("displacement", tip[0]).Z, 1e-8)
			}
		}
	}
}

// A pipe under pressure has the stress pR/h. Its facets' normals differ across a lengthwise seam.
func TestLengthwiseSeamOfAPipe(t *testing.T) {
	for _, c := range []struct {
		round int
		held  bool // a support keeps the seam from turning round the pipe
	}{{6, false}, {6, true}, {9, false}} {
		s := build.New()
		pipe := build.Cylinder(1, 1, math.Pi/2)
		first := addPart(s, build.Grid{Shape: mesh.Quad4, U: 4, V: 6}, func(u, v float64) (vec.V, vec.V) { return pipe(u, v/2) })
		second := addPart(s, build.Grid{Shape: mesh.Quad4, U: 8, V: c.round}, func(u, v float64) (vec.V, vec.V) { return pipe(u, (1+v)/2) })
		s.Isotropic(1e6, 0.3, 0.002)
		seam := build.Without(s.Where(func(x vec.V) float64 { return x.Y - x.Z }), first.nodes)
		s.Ties = []model.Tie{{Nodes: seam, Cells: first.faces}}
		s.Symmetry(build.X, build.Y, build.Z)
		if c.held {
			s.FixAlong(build.Without(seam, build.Without(seam, second.on(build.X, 0))), model.UX, vec.V{Y: 1, Z: -1})
		}
		s.Pressure(0.2)
		limit := 0.5
		if c.round != 6 {
			limit = 5 // facets of two widths bend a little, as they do with shared nodes
		}
		atMost(t, fmt.Sprint(c, ": the stress's error"), solve(t, s).deviation("von_mises", 100), limit)
	}
}

// A rib that is named whole is tied by its foot alone, though its next nodes are within the shells' thickness.
func TestWholeRibIsTiedByItsFoot(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		var motions [2]float64
		for i := range motions {
			s, _, rib := tiedRib(shape, 0.5, 3)
			s.Sections[0].Thickness = 0.12
			if i == 1 {
				s.Ties[0].Nodes = rib.nodes
			}
			s.LineForce(rib.on(build.Z, 0.2), vec.V{X: 1})
			r := solve(t, s)
			motions[i] = largestMotion(r)
			if r.warned("name only the nodes that touch") != (i == 1) {
				t.Errorf("the warnings are %q", r.Warnings)
			}
		}
		near(t, "the motion", motions[1], motions[0], 1e-9)
	})
}

// place returns where a node is before it is displaced.
func (f frame) place(node int) [3]float64 { return f.Mesh.Points[slices.Index(f.Nodes, node)] }

// A rib 0.02 above the middle of a skin 0.01 thick is moved down to the skin's face.
func TestAdjustClosesARibsGap(t *testing.T) {
	s, _, rib := tiedRib(mesh.Quad4, 0.5, 3)
	foot := s.Ties[0].Nodes
	for _, node := range rib.nodes {
		s.Mesh.Points[node][2] += 0.02
	}
	s.Ties[0].Adjust = true
	s.Ties[0].Tolerance = 0.03
	s.Pressure(1e-3)
	near(t, "the foot's height", solve(t, s).place(foot[0])[2], 0.005, 1e-9)
}

// The polygons of a thin pipe's two meshes are apart by more than its thickness. Only a gap along the pipe is closed.
func TestAdjustLeavesNodesOnACurvedSurface(t *testing.T) {
	const thin = 1e-3
	for _, gap := range []float64{0, 0.005} {
		s := build.New()
		pipe := build.Cylinder(1, 0.1, math.Pi/2)
		left := addPart(s, build.Grid{Shape: mesh.Quad4, U: 2, V: 6}, pipe)
		right := addPart(s, build.Grid{Shape: mesh.Quad4, U: 2, V: 8}, func(u, v float64) (vec.V, vec.V) { return pipe(u+1+10*gap, v) })
		s.Isotropic(1e6, 0, thin)
		seam := right.on(build.X, 0.1+gap)
		s.Ties = []model.Tie{{Nodes: seam, Cells: left.faces, Adjust: true}}
		s.Symmetry(build.X, build.Y, build.Z)
		s.LineForce(right.on(build.X, 0.2+gap), vec.V{X: 1})
		r := solve(t, s)
		for _, node := range seam {
			x := r.place(node)
			near(t, "the radius", math.Hypot(x[1], x[2]), 1, thin/10)
			near(t, "the place along the pipe", x[0], 0.1+min(gap, thin), 1e-3)
		}
	}
}

func TestOppositeNormalsAcrossATieGetAWarning(t *testing.T) {
	press := func(s *build.Shell, p part, value float64) {
		s.Load(model.Load{Kind: model.Pressure, Cells: p.faces, Value: [3]float64{value}})
	}
	ply := &model.Material{Lamina: &model.Lamina{E1: 1e6, E2: 1e5, Nu12: 0.3, G12: 5e4, G13: 5e4, G23: 5e4}}
	for name, c := range map[string]struct {
		change func(s *build.Shell, left, right part)
		what   string
	}{
		"nothing that has a side": {func(*build.Shell, part, part) {}, ""},
		"a pressure":              {func(s *build.Shell, _, _ part) { s.Pressure(1) }, "the pressure"},
		"a pressure on one":       {func(s *build.Shell, left, _ part) { press(s, left, 1) }, ""},
		"opposite pressures":      {func(s *build.Shell, left, right part) { press(s, left, 1); press(s, right, -1) }, ""},
		"an offset":               {func(s *build.Shell, _, _ part) { s.Sections[0].Offset = 0.5 }, "the offset"},
		"a gradient": {func(s *build.Shell, _, _ part) {
			s.Step().Temperatures = []model.Temperature{{Nodes: s.All(), Gradient: 1}}
		}, "the temperature gradient"},
		"a symmetric layup":    {func(s *build.Shell, _, _ part) { s.Sections = nil; s.Laminate(ply, 0.01, 0, 90, 0) }, ""},
		"an unsymmetric layup": {func(s *build.Shell, _, _ part) { s.Sections = nil; s.Laminate(ply, 0.01, 0, 90) }, "the order of the plies"},
	} {
		for _, flipped := range []bool{false, true} {
			s := build.New()
			second := flatPart(1, 0, 0, 1, 1)
			if flipped {
				second = flatPart(2, 0, 0, -1, 1)
			}
			left := addPart(s, build.Square(mesh.Quad4, 2), flatPart(0, 0, 0, 1, 1))
			right := addPart(s, build.Square(mesh.Quad4, 3), second)
			s.Isotropic(1e6, 0.3, 0.01)
			s.Ties = []model.Tie{{Nodes: right.on(build.X, 1), Cells: left.faces}}
			s.Clamp(left.on(build.X, 0))
			s.Force(s.At(vec.V{X: 2}), vec.V{Z: 1e-3})
			c.change(s, left, right)
			r := solve(t, s)
			want := flipped && c.what != ""
			if r.warned("normals are opposite") != want || want && !r.warned(c.what) {
				t.Errorf("%s, flipped %v: %q", name, flipped, r.Warnings)
			}
		}
	}
}

// The skin's faces are 0.25 long.
func TestRibOffTheMeshLinesGetsAWarning(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		for at, want := range map[float64]bool{0.5: false, 0.51: false, 0.55: true, 0.625: true, 1: false} {
			s, _, rib := tiedRib(shape, at, 3)
			s.LineMoment(rib.on(build.Z, 0.2), vec.V{Y: 1e-3})
			if r := solve(t, s); r.warned("away from their edges") != want {
				t.Errorf("at %g: %q", at, r.Warnings)
			}
		}
	})
}

func TestTieToItsOwnFacesIsRefused(t *testing.T) {
	s, left, right := buttJoint(build.Square(mesh.Quad4, 2), build.Square(mesh.Quad4, 3))
	s.Ties[0].Cells = slices.Concat(left.faces, right.faces)
	s.Clamp(left.on(build.X, 0))
	if _, err := try(t, s.Model, fem.Options{}); err == nil || !strings.Contains(err.Error(), "its nodes all belong to the faces") {
		t.Errorf("the error is %v", err)
	}
}

// Beam theory: a couple M at the middle of a clamped span L turns it by ML/16EI. The rib stands midway between two mesh lines,
// where the faces cannot kink, so they are a little too stiff and never too soft.
func TestRibInsideFacesIsNotTooSoft(t *testing.T) {
	for _, shape := range []mesh.Shape{mesh.Quad8, mesh.Quad9} {
		s := build.New()
		skin := addPart(s, build.Grid{Shape: shape, U: 9, V: 2}, flatPart(0, 0, 0, 1, 0.2))
		rib := addPart(s, build.Grid{Shape: shape, U: 1, V: 3}, build.Parallelogram(vec.V{X: 0.5}, vec.V{Z: 0.1}, vec.V{Y: 0.2}))
		s.Isotropic(1.2e7, 0, 0.01)
		foot := rib.on(build.Z, 0)
		s.Ties = []model.Tie{{Nodes: foot, Cells: skin.faces}}
		s.Clamp(skin.on(build.X, 0, 1))
		s.LineMoment(rib.on(build.Z, 0.1), vec.V{Y: 16})
		if turn := solve(t, s).vector("rotation", foot[0]).Y; !(turn > 0.75 && turn < 1.01) {
			t.Errorf("%v: the foot turns by %g, want a little under 1", shape, turn)
		}
	}
}
