package body_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/body"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// solid is the body of a run's last frame.
type solid struct {
	*mesh.Mesh
	shell    *mesh.Mesh
	warnings string
}

func solve(t *testing.T, s *build.Shell) *solid {
	t.Helper()
	b := &solid{}
	_, err := fem.Solve(t.Context(), s.Model, fem.Options{}, func(f *model.Frame) error {
		b.shell = f.Mesh
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	b.Mesh, err = body.Of(b.shell, func(format string, args ...any) { b.warnings += fmt.Sprintf(format, args...) })
	if err != nil {
		t.Fatal(err)
	}
	if err := b.Validate(); err != nil {
		t.Fatal(err)
	}
	return b
}

func (b *solid) row(name string, point int) []float64 { return b.Field(name, mesh.OnNodes).Row(point) }

func (b *solid) opened(point int) vec.V { return vec.Of(b.Points[point]) }

func (b *solid) displacement(point int) vec.V {
	return vec.Of([3]float64(b.row("displacement", point)))
}

func (b *solid) warped(point int) vec.V { return b.opened(point).Add(b.displacement(point)) }

// volume sums three tetrahedra for each wedge, and is NaN unless all are positive.
func (b *solid) volume(x func(point int) vec.V) (sum float64) {
	for _, c := range b.Cells {
		for first := range 3 {
			n := c.Nodes[first:]
			origin := x(n[0])
			six := x(n[1]).Sub(origin).Cross(x(n[2]).Sub(origin)).Dot(x(n[3]).Sub(origin))
			if !(six > 0) {
				return math.NaN()
			}
			sum += six / 6
		}
	}
	return sum
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Fatalf("%s is %.9g, want %.9g within %g", what, got, want, tolerance)
	}
}

func eachShape(t *testing.T, test func(t *testing.T, shape mesh.Shape)) {
	for _, shape := range fem.Elements()[0].Shapes {
		t.Run(shape.String(), func(t *testing.T) { test(t, shape) })
	}
}

// strip is a cantilever 10 × 1 × 0.1 along x, with EI = 100 and ν = 0.
func strip(shape mesh.Shape, cells int) *build.Shell {
	s := build.Grid{Shape: shape, U: cells, V: 1}.Mesh(build.Rectangle(10, 1))
	s.Isotropic(1.2e6, 0, 0.1).Density = 1
	s.Clamp(s.On(build.X, 0))
	return s
}

// Under a unit moment, beam theory gives σ = z/I and u = x z/EI, with z from the mid-surface.
func TestBendingWithAnOffset(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		s := strip(shape, 4)
		s.Sections[0].Offset = 0.5 // the nodes are on the top
		s.LineMoment(s.On(build.X, 10), vec.V{Y: 1})
		b := solve(t, s)
		near(t, "the volume", b.volume(b.opened), 1, 1e-12)
		for point := range b.Points {
			x, z := b.opened(point), 0.05*b.row("face", point)[0]
			near(t, "z", x.Z, z-0.05, 1e-12)
			near(t, "the stress", b.row("stress", point)[0], 12000*z, 1e-4)
			near(t, "von Mises", b.row("von_mises", point)[0], 600, 1e-4)
			near(t, "u", b.displacement(point).X, x.X*z/100, 1e-9)
		}
	})
}

// A moment 2π EI/L rolls the strip into a ring of radius L/2π, whose faces are h/2 within and without.
func TestRolledStrip(t *testing.T) {
	const radius = 10 / (2 * math.Pi)
	s := strip(mesh.Quad9, 16).Nonlinear(8)
	s.LineMoment(s.On(build.X, 10), vec.V{Y: 100 / radius})
	b := solve(t, s)
	for point := range b.Points {
		z, x := 0.05*b.row("face", point)[0], b.warped(point)
		near(t, "the opened height", b.opened(point).Z, z, 1e-12)
		near(t, "the radius", math.Hypot(x.X, x.Z+radius), radius+z, 0.1*0.1/radius) // beam theory errs by h²/R
	}
	near(t, "the volume", b.volume(b.warped), 1, 0.01)
}

// However its fibres lean and turn, a stretched strip is h₀ (1 + thickness_change) thick along its normal. In a linear step
// Hooke's law makes that change −ν ε.
func TestThicknessOfAStretchedStrip(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		for _, lean := range []float64{0, 30 * build.Degree} {
			for _, strain := range []float64{1e-3, 0.1} {
				s := build.Grid{Shape: shape, U: 2, V: 1}.Mesh(build.Rectangle(10, 1))
				s.Isotropic(1e6, 0.3, 0.2/math.Cos(lean))
				for _, node := range s.All() {
					s.SetDirector(node, vec.V{X: math.Sin(lean), Z: math.Cos(lean)})
				}
				if strain > 0.01 {
					s.Nonlinear(2)
				}
				s.Fix(s.All(), model.UZ)
				s.Fix(s.On(build.X, 0), model.UX)
				s.Fix(s.At(vec.V{}), model.UY)
				s.Support(model.Support{Nodes: s.On(build.X, 10), Dof: model.UX, Value: 10 * strain})
				b := solve(t, s)
				for bottom := 0; bottom < len(b.Points); bottom += 2 {
					change := b.row("thickness_change", bottom)[0]
					near(t, "the change", change, -0.3*strain, strain*strain)
					near(t, "the warped thickness", b.warped(bottom+1).Z-b.warped(bottom).Z, 0.2*(1+change), 1e-9)
					if lean == 0 {
						near(t, "the opened thickness", b.opened(bottom+1).Z-b.opened(bottom).Z, 0.2*(1+change), 1e-12)
					}
				}
			}
		}
	})
}

// Each wall of an angle is a slab of its own, whose volume is its area times its mean thickness.
func TestFoldWithVaryingThickness(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		s := build.Square(shape, 2).Mesh(build.Walls(vec.V{X: 4}, vec.V{Y: 1}, vec.V{}, vec.V{Z: 2})...)
		s.Isotropic(1e6, 0, 0.1)
		s.Sections[0].ThicknessAt = func(x [3]float64) float64 { return 0.1 + 0.05*x[0] }
		s.Clamp(s.On(build.X, 0))
		s.Links = append(s.Links, model.Link{Kind: model.Rigid, Reference: s.AddNode(vec.V{X: 5}), Nodes: s.On(build.X, 4)})
		s.Pressure(1)
		b := solve(t, s)
		near(t, "the volume", b.volume(b.opened), 12*0.2, 1e-12)
		if b.warnings != "" || len(b.Points) != 2*(len(b.shell.Points)-1) {
			t.Errorf("there are %d points for the shell's %d, and the warnings %q", len(b.Points), len(b.shell.Points), b.warnings)
		}
	})
}

// A mode's size is arbitrary, so its body opens with the initial thickness. Its fibres turn by the small rotation.
func TestModes(t *testing.T) {
	s := strip(mesh.Quad9, 4).Modes(model.Frequency, 1)
	s.Sections[0].Material.Density = 1e-6
	b := solve(t, s)
	near(t, "the volume", b.volume(b.opened), 1, 1e-12)
	rotation := b.shell.Field("rotation", mesh.OnNodes)
	for point := range b.shell.Points {
		near(t, "the slip of the faces", b.displacement(2*point+1).X-b.displacement(2*point).X, 0.1*rotation.Row(point)[1], 1e-6)
	}
}

// A mode about a bent strip is a small motion of fibres that have already turned.
func TestModeAboutADeformedShell(t *testing.T) {
	s := strip(mesh.Quad9, 8).Nonlinear(4)
	s.LineForce(s.On(build.X, 10), vec.V{Z: 3})
	step := s.Then(model.Frequency)
	step.Modes, step.Preloaded = 1, true
	b := solve(t, s)
	near(t, "the volume", b.volume(b.opened), 1, 1e-12)
	vector := func(name string, point int) vec.V {
		return vec.Of([3]float64(b.shell.Field(name, mesh.OnNodes).Row(point)))
	}
	for point := range b.shell.Points {
		slip := b.displacement(2*point + 1).Sub(b.displacement(2 * point))
		near(t, "the slip of the faces", slip.Sub(vector("rotation", point).Cross(vector("director", point)).Scale(0.1)).Norm(), 0, 1e-9)
	}
}

func TestImpossibleBodiesAreWarnedOf(t *testing.T) {
	crushed := strip(mesh.Quad4, 2)
	crushed.Sections[0].Material = crushed.Isotropic(1, 0.3, 0.1)
	crushed.LineForce(crushed.On(build.X, 10), vec.V{X: 1})
	tight := build.Square(mesh.Quad9, 2).Mesh(build.Cylinder(1, 1, 90*build.Degree))
	tight.Isotropic(1e6, 0, 0.8)
	tight.Sections[0].Offset = 1
	tight.Clamp(tight.On(build.X, 0))
	for want, s := range map[string]*build.Shell{"loses all its thickness": crushed, "passes through itself": tight} {
		if b := solve(t, s); !strings.Contains(b.warnings, want) {
			t.Errorf("the warnings %q do not say that it %s", b.warnings, want)
		}
	}
}

func TestOnlyAWholeResultHasABody(t *testing.T) {
	b := solve(t, strip(mesh.Quad4, 2))
	spoilt := map[string]*mesh.Mesh{"no faces": b.Mesh}
	for name, want := range map[string]string{"director": `"director"`, "large_rotation": "rotations are large"} {
		m := *b.shell
		m.Fields = slices.DeleteFunc(slices.Clone(m.Fields), func(f mesh.Field) bool { return f.Name == name })
		spoilt[want] = &m
	}
	b.shell.Field("thickness", mesh.OnNodes).Values[1] = math.NaN()
	spoilt["a gap at node"] = b.shell
	for want, m := range spoilt {
		if _, err := body.Of(m, func(string, ...any) {}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %s", err, want)
		}
	}
}
