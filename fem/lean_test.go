package fem_test

import (
	"math"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// lean gives a flat shell in the plane z = 0 the director (x, y, 1), and keeps its thickness along the normal.
func lean(s *build.Shell, x, y float64) *build.Shell {
	director := vec.V{X: x, Y: y, Z: 1}
	for _, node := range s.All() {
		s.SetDirector(node, director)
	}
	s.Sections[0].Thickness *= director.Norm()
	return s
}

// Statics: a moment on a ring leaves no force on any cut. The directors lean along the ring by 30°.
func TestLeaningArcUnderAMoment(t *testing.T) {
	eachCured(t, func(t *testing.T, element fem.Element, shape mesh.Shape) {
		s := build.Grid{Shape: shape, U: 1, V: 48 / build.Order(shape)}.Mesh(func(u, v float64) (vec.V, vec.V) {
			x, n := build.Cylinder(1, 0.1, math.Pi/2)(u, v)
			return x, n.Plus(math.Tan(30*build.Degree), vec.V{Y: n.Z, Z: -n.Y})
		})
		s.Isotropic(1e6, 0, 0.05)
		s.Clamp(s.On(build.Y, 0))
		s.LineMoment(s.On(build.Z, 0), vec.V{X: -1})
		node := s.At(vec.V{Y: math.Sqrt(0.5), Z: math.Sqrt(0.5)})[0]
		r := solve(t, s.Using(element.Name).Turn(tilt))
		nearVector(t, "N22 and Q2", vec.V{X: r.at("stress_resultant", node)[1], Y: r.at("shear_resultant", node)[1]}, vec.V{}, 0.03)
		near(t, "M22", r.at("stress_couple", node)[1], 1, 0.01)
	})
}

// Statics: a wide cantilever under a transverse force has no force in its plane, whichever way its directors lean.
func TestLeanInAnyDirectionLeavesNoForce(t *testing.T) {
	for _, shape := range []mesh.Shape{mesh.Tri6, mesh.Quad4, mesh.Quad9} {
		for _, angle := range []float64{45, 90} {
			sin, cos := math.Sincos(angle * build.Degree)
			s := lean(strip(shape, 8), 0.5*cos, 0.5*sin)
			for _, node := range s.On(build.Y, 0) { // the two long edges move alike, as in a plate without end
				other := s.At(s.Point(node).Add(vec.V{Y: 1}))[0]
				dofs := []model.Dof{model.UX, model.UY, model.UZ, model.RX, model.RY}
				s.Links = append(s.Links, model.Link{Kind: model.Equal, Reference: node, Nodes: []int{other}, Dofs: dofs})
			}
			s.LineForce(s.On(build.X, 10), vec.V{Z: 1})
			r := solve(t, s)
			node := s.At(vec.V{X: 5, Y: 0.5})[0]
			n := r.vector("stress_resultant", node)
			nearVector(t, shape.String()+": N11 and N12", vec.V{X: n.X, Y: n.Z}, vec.V{}, 0.01)
		}
	}
}

// A beam with both ends built in drops by PL³/192EI. Holding both rotations in its plane builds it in, however its directors lean.
func TestClampUnderALeaningDirector(t *testing.T) {
	eachCured(t, func(t *testing.T, element fem.Element, shape mesh.Shape) {
		drop := func(x, y float64, last model.Dof) float64 {
			s := build.Grid{Shape: shape, U: 24 / build.Order(shape), V: 2}.Mesh(build.Rectangle(10, 1))
			s.Isotropic(1.2e6, 0, 0.1)
			for dof := model.UX; dof <= last; dof++ {
				s.Fix(s.On(build.X, 0, 10), dof)
			}
			s.LineForce(s.On(build.X, 5), vec.V{Z: 1})
			node := s.At(vec.V{X: 5})[0]
			r := solve(t, lean(s, x, y).Using(element.Name).Turn(tilt))
			if r.warned("ignored") {
				t.Error(r.Warnings)
			}
			return r.vector("displacement", node).Dot(tilted(vec.V{Z: 1}))
		}
		for _, lean := range [][2]float64{{0, 0.27}, {0.4, -0.6}, {0.5, 0}} {
			near(t, "the drop beside that with all rotations held", drop(lean[0], lean[1], model.RY), drop(lean[0], lean[1], model.RZ), 1e-6)
		}
		if element.Name == "default" {
			near(t, "the drop", drop(0, 0.27, model.RY), 1000/(192*100.), 0.02)
		}
	})
}

// One held rotation that lies in the surface counts. The cantilever drops by PL³/3EI, and is a mechanism without it.
func TestOneRotationHeldUnderALeaningDirector(t *testing.T) {
	for _, direction := range [][2]float64{{0, 0.5}, {0.5, 0.5}, {0.5, 0}} {
		s := strip(mesh.Quad9, 8)
		s.Step().Supports = nil
		s.Fix(s.On(build.X, 0), model.UX, model.UY, model.UZ, model.RY)
		s.LineForce(s.On(build.X, 10), vec.V{Z: 0.1})
		r := solve(t, lean(s, direction[0], direction[1]))
		near(t, "the tip", r.vector("displacement", s.At(vec.V{X: 10, Y: 0.5})[0]).Z, 100/300., 0.01)
		if len(r.Warnings) > 0 {
			t.Error(r.Warnings)
		}
	}
}

// Rotations held about the axes of a plane leave a sheet free to turn in that plane: it bends as a beam, by PL³/3EI + PL/κGA.
func TestHeldRotationsLeaveTheSpinFree(t *testing.T) {
	s := strip(mesh.Quad9, 8)
	s.Fix(s.All(), model.UZ, model.RX, model.RY)
	s.LineForce(s.On(build.X, 10), vec.V{Y: 1})
	r := solve(t, lean(s, 0, 0.3))
	near(t, "the tip", r.vector("displacement", s.At(vec.V{X: 10, Y: 0.5})[0]).Y, 1000/30000.+10/50000., 0.01)
}

// Hooke: a strip stretched by ε thins by νε, measured along the normal. Under St Venant and Kirchhoff's law that
// holds for the Green-Lagrange strains.
func TestThicknessChangeIsAlongTheNormal(t *testing.T) {
	eachCured(t, func(t *testing.T, element fem.Element, shape mesh.Shape) {
		for _, stretch := range []float64{1e-3, 0.2} {
			s := build.Grid{Shape: shape, U: 3, V: 2}.Mesh(build.Rectangle(10, 2))
			s.Isotropic(1e6, 0.3, 0.2)
			want := -0.3 * stretch
			if stretch > 0.1 {
				if !element.Nonlinear || strings.HasPrefix(element.Name, "brank-7") { // its q bends a strip whose directors lean
					continue
				}
				want = math.Sqrt(1-0.3*stretch*(2+stretch)) - 1
				s.Nonlinear(2)
			}
			s.Fix(s.All(), model.UZ)
			s.Fix(s.On(build.X, 0), model.UX)
			s.Fix(s.At(vec.V{}), model.UY)
			s.Support(model.Support{Nodes: s.On(build.X, 10), Dof: model.UX, Value: 10 * stretch})
			r := solve(t, lean(s, 0.5, 0.2).Using(element.Name).Turn(tilt))
			nearVector(t, "the error", vec.V{X: r.deviation("thickness_change", want)}, vec.V{}, 0.01*math.Abs(want))
		}
	})
}

// A strip with bevelled edges has directors that fan out as a cylinder's do, and is built in all the same.
func TestClampOfABevelledStrip(t *testing.T) {
	for _, shape := range []mesh.Shape{mesh.Quad4, mesh.Quad9} {
		drop := func(last model.Dof) float64 {
			s := build.Grid{Shape: shape, U: 10, V: 1}.Mesh(func(u, v float64) (vec.V, vec.V) {
				return vec.V{X: 10 * u, Y: v}, vec.V{Y: 0.54 * (v - 0.5), Z: 1}
			})
			s.Isotropic(1.2e6, 0, 0.1)
			for dof := model.UX; dof <= last; dof++ {
				s.Fix(s.On(build.X, 0, 10), dof)
			}
			s.Pressure(1)
			return solve(t, s).deviation("displacement", 0)
		}
		near(t, shape.String()+": the drop beside that with all rotations held", drop(model.RY), drop(model.RZ), 1e-6)
	}
}

// A link that joins one rotation builds a cantilever in, as a support would: it drops by PL³/3EI.
func TestLinkedRotationUnderALeaningDirector(t *testing.T) {
	s := lean(strip(mesh.Quad9, 8), 0.5, 0.5)
	root := s.On(build.X, 0)
	hub := s.AddNode(vec.V{X: -1})
	s.Step().Supports = nil
	s.Links = []model.Link{{Reference: hub, Nodes: root, Dofs: []model.Dof{model.UX, model.UY, model.UZ, model.RY}}}
	s.Clamp([]int{hub})
	s.LineForce(s.On(build.X, 10), vec.V{Z: 1})
	r := solve(t, s)
	near(t, "the tip", r.vector("displacement", s.At(vec.V{X: 10, Y: 0.5})[0]).Z, 1000/300., 0.01)
	for _, node := range root {
		moved := r.vector("rotation", node).Cross(r.vector("director", node))
		nearVector(t, "the director's motion along the strip", vec.V{X: moved.X}, vec.V{}, 1e-9)
	}
}

// Lamé's tube has no shear force if its directors lean round it. The lean t takes t²h/2R, or 2.5%, off the stress at its bore.
func TestPressedFaceUnderALeaningDirector(t *testing.T) {
	var quarters []build.Surface
	for k := range 4 {
		quarters = append(quarters, func(u, v float64) (vec.V, vec.V) {
			x, n := build.Cylinder(5, 1, 2*math.Pi)(u, (float64(k)+v)/4)
			return x, n.Plus(0.5, vec.V{Y: n.Z, Z: -n.Y})
		})
	}
	s := build.Grid{Shape: mesh.Quad9, U: 1, V: 8}.Mesh(quarters...)
	s.Isotropic(1000, 0, math.Hypot(1, 0.5))
	s.Fix(s.On(build.X, 0), model.UX)
	s.Fix(s.On(build.Y, 0), model.UY)
	s.Fix(s.On(build.Z, 0), model.UZ)
	press(s, 1, model.BottomFace)
	r := solve(t, s)
	node := s.At(vec.V{Y: 5})[0]
	nearVector(t, "Q2", vec.V{X: r.at("shear_resultant", node)[1]}, vec.V{}, 0.04)
	near(t, "the stress at the bore", r.along("stress_bottom", node, vec.V{Z: 1}), 5.05, 0.04)
}

// A cantilever whose directors jump at its middle is no hinge there: it drops by PL³/3EI.
func TestDirectorsThatJump(t *testing.T) {
	for _, beyond := range []vec.V{{Y: 0.5, Z: 1}, {X: 0.5, Z: 1}} {
		s := strip(mesh.Quad9, 8)
		s.Sections = append(s.Sections, s.Sections[0])
		s.Sections[0].Cells = s.Faces()[:8]
		s.Sections[1].Cells = s.Faces()[8:]
		s.Sections[1].Thickness *= beyond.Norm()
		for _, node := range s.Where(func(p vec.V) float64 { return min(p.X-5, 0) }) {
			s.Directors = append(s.Directors, model.Director{Node: node, Cells: s.Sections[1].Cells, Vector: beyond.Array()})
		}
		s.LineForce(s.On(build.X, 10), vec.V{Z: 1})
		near(t, "the tip", solve(t, s).vector("displacement", s.At(vec.V{X: 10, Y: 0.5})[0]).Z, 1000/300., 0.01)
	}
}

// A plate whose directors lean by t is a box sheared to x + tz, which adds t² times its ∫ρz² dV about y and z.
func TestInertiaUnderLeaningDirectors(t *testing.T) {
	const a, b, h, slope = 2., 1., 0.3, 0.5
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		s := shaken(shape, a, b)
		s.Isotropic(1e3, 0.3, h).Density = 1
		s.Clamp(s.On(build.X, 0))
		r := solve(t, lean(s, slope, 0).Modes(model.Frequency, 1))
		const mass = a * b * h
		xx, yy, zz := mass*(a*a/3+slope*slope*h*h/12), mass*b*b/3, mass*h*h/12
		nearAll(t, "the inertia", r.TotalMass[3:], []float64{yy + zz, xx + zz, xx + yy}, 1e-10)
	})
}
