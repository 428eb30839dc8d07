package fem_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// eachCured runs a test on every element and shape but the printed forms, which keep their flaws.
func eachCured(t *testing.T, test func(t *testing.T, element fem.Element, shape mesh.Shape)) {
	t.Helper()
	for _, element := range fem.Elements() {
		if strings.HasSuffix(element.Name, "-printed") || strings.HasPrefix(element.Name, "vu-quoc-") {
			continue
		}
		for _, shape := range element.Shapes {
			t.Run(fmt.Sprint(element.Name, " ", shape), func(t *testing.T) {
				t.Parallel()
				test(t, element, shape)
			})
		}
	}
}

// along returns the component of a tensor field along a direction.
func (f frame) along(name string, node int, e vec.V) float64 {
	s := f.at(name, node)
	return s[0]*e.X*e.X + s[1]*e.Y*e.Y + s[2]*e.Z*e.Z + 2*(s[3]*e.X*e.Y+s[4]*e.Y*e.Z+s[5]*e.X*e.Z)
}

// norm returns the root of the sum of the squares of a field.
func (f frame) norm(name string) float64 { return floats.Norm(f.field(name).Values, 2) }

// tube is a quarter of a tube of thickness 1 about the x axis, with one end free. Its mid-surface has the radius 5.
func tube(shape mesh.Shape, poisson, offset float64) *build.Shell {
	s := build.Grid{Shape: shape, U: 12 / build.Order(shape), V: 24 / build.Order(shape)}.Mesh(build.Cylinder(5+offset, 4, 90*build.Degree))
	s.Isotropic(1000, poisson, 1).Density = 1
	s.Sections[0].Offset = offset
	s.Symmetry(build.X, build.Y, build.Z)
	return s
}

func press(s *build.Shell, pressure float64, on model.Surface) {
	s.Load(model.Load{Kind: model.Pressure, Cells: s.Faces(), Value: [3]float64{pressure}, On: on})
}

// Lamé: between the radii 4.5 and 5.5, a unit pressure in the bore gives the hoop stresses 5.05 and 4.05.
// The mean radial stress is −0.45 and the mean hoop stress 4.5, which give the change of thickness.
func TestThickTube(t *testing.T) {
	eachCured(t, func(t *testing.T, element fem.Element, shape mesh.Shape) {
		for _, poisson := range []float64{0, 0.3} {
			if element.Name == "brank-7r" && poisson > 0 { // it cuts the strain after its linear term
				continue
			}
			s := tube(shape, poisson, 0).Using(element.Name)
			press(s, 1, model.BottomFace)
			node := s.At(vec.V{Y: 5})[0]
			hoop := tilted(vec.V{Z: 1})
			r := solve(t, s.Turn(tilt))
			near(t, "the stress at the bore", r.along("stress_bottom", node, hoop), 5.05, 0.02)
			near(t, "the stress outside", r.along("stress_top", node, hoop), 4.05, 0.02)
			near(t, "N", r.along("resultant_tensor", node, hoop), 4.5, 0.01)
			near(t, "the thickness change", r.at("thickness_change", node)[0], -(0.45+4.5*poisson)/1000, 0.05)
			near(t, "the radial stress at the bore", r.along("stress_bottom", node, tilted(vec.V{Y: 1})), -1, 0.2)
		}
	})
}

// Lamé: a sphere with the same radii has the hoop stress A(1 + b³/2r³), where A = a³/(b³ − a³).
func TestThickSphere(t *testing.T) {
	for _, shape := range []mesh.Shape{mesh.Tri6, mesh.Quad8, mesh.Quad9} {
		const a, b = 4.5 * 4.5 * 4.5, 5.5 * 5.5 * 5.5
		s := build.Grid{Shape: shape, U: 4, V: 4}.Mesh(build.Octant(5, func(u float64) float64 { return u })...)
		s.Isotropic(1000, 0.3, 1)
		s.Symmetry(build.X, build.Y, build.Z)
		press(s, 1, model.BottomFace)
		r := solve(t, s)
		node := s.At(vec.V{Y: 5})[0]
		near(t, shape.String()+": the stress inside", r.along("stress_bottom", node, vec.V{X: 1}), (a+b/2)/(b-a), 0.02)
		near(t, shape.String()+": the stress outside", r.along("stress_top", node, vec.V{X: 1}), 1.5*a/(b-a), 0.02)
	}
}

// A pressure all round leaves the stress −p in every direction, and shrinks each length by (1 − 2ν)p/E.
func TestPressureOnBothFaces(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		s := tube(shape, 0.3, 0.5)
		press(s, 1, model.BottomFace)
		press(s, -1, model.TopFace)
		s.LineForce(s.On(build.X, 4), vec.V{X: -5 / 5.5})
		s.Load(model.Load{Kind: model.EdgeMoment, Edges: s.Edges(s.On(build.X, 4)), Value: [3]float64{(0.5*5 - 1./12) / 5.5}})
		r := solve(t, s)
		node := s.At(vec.V{Y: 5.5})[0]
		near(t, "the thickness change", r.at("thickness_change", node)[0], -0.4e-3, 0.02)
		near(t, "the hoop stress", r.along("stress_top", node, vec.V{Z: 1}), -1, 0.05) // either pressure alone gives about 5
		nearVector(t, "von Mises", vec.V{X: r.at("von_mises", node)[0]}, vec.V{}, 0.05)
	})
}

// Winkler: a moment M on a ring of unit thickness gives σ = M(r − rₙ)/(e r), where rₙ = 1/ln(b/a) and e = R − rₙ.
// A quarter of it turns by πM/2Ee.
func TestTightBend(t *testing.T) {
	eachCured(t, func(t *testing.T, element fem.Element, shape mesh.Shape) {
		radius, tolerance := 1.0, 0.015
		if strings.HasPrefix(element.Name, "brank") { // the paper has just two points through the thickness
			radius, tolerance = 2.5, 0.03
		}
		s := build.Grid{Shape: shape, U: 2, V: 24 / build.Order(shape)}.Mesh(build.Cylinder(radius, 0.2, 90*build.Degree))
		s.Isotropic(1000, 0, 1)
		s.Symmetry(build.X, build.Y)
		s.Fix(s.At(vec.V{Z: radius}), model.UZ)
		s.LineMoment(s.On(build.Z, 0), vec.V{X: -1})
		r := solve(t, s.Using(element.Name))
		node := s.At(vec.V{X: 0.1, Y: radius * math.Sqrt(0.5), Z: radius * math.Sqrt(0.5)})[0]

		a := radius - 0.5
		b := radius + 0.5
		hoop := vec.V{Y: 1, Z: -1}.Unit()
		neutral := 1 / math.Log(b/a)
		e := radius - neutral
		near(t, "the stress inside", r.along("stress_bottom", node, hoop), (a-neutral)/(e*a), tolerance)
		near(t, "the stress outside", r.along("stress_top", node, hoop), (b-neutral)/(e*b), tolerance)
		near(t, "the rotation", r.at("rotation", s.At(vec.V{X: 0.1, Y: radius})[0])[0], -math.Pi/(2000*e), tolerance)
	})
}

// With ν = 0 each ply of a tube has σ = Eu/r, and the hoop force is the pressure times the radius.
func TestPliesHaveTheirOwnLengths(t *testing.T) {
	s := tube(mesh.Quad9, 0, 0)
	soft, stiff := &model.Material{Young: 1000}, &model.Material{Young: 10000}
	s.Sections = []model.Section{{Cells: s.Faces(), Plies: []model.Ply{{Material: stiff, Thickness: 0.2}, {Material: soft, Thickness: 0.8}}}}
	s.Pressure(4.5 / 5)
	r := solve(t, s)
	node := s.At(vec.V{Y: 5})[0]
	u := 4.5 / (10000*math.Log(4.7/4.5) + 1000*math.Log(5.5/4.7))
	near(t, "the displacement", r.vector("displacement", node).Y, u, 0.001)
	near(t, "the stress at the bore", r.along("stress_bottom", node, vec.V{Z: 1}), 10000*u/4.5, 0.001)
	near(t, "the stress outside", r.along("stress_top", node, vec.V{Z: 1}), 1000*u/5.5, 0.001)
}

// Rivlin: a long incompressible neo-Hookean tube whose bore is stretched by λa, and its outside by λb,
// holds the pressure μ[ln(λa/λb) + (λb⁻² − λa⁻²)/2].
func TestInflatedRubberTube(t *testing.T) {
	const inner, outer, bore = 4.5, 5.5, 1.5
	rim := math.Sqrt(1 + (bore*bore-1)*inner*inner/(outer*outer))
	pressure := math.Log(bore/rim) + (1/(rim*rim)-1/(bore*bore))/2

	s := tube(mesh.Quad9, 0.5, 0).Nonlinear(4)
	s.Sections[0].Material.Law = model.AbaqusNeoHooke
	s.Sections[0].Material.Young = 3
	s.Mirror(s.On(build.X, 4), build.X)
	press(s, pressure, model.BottomFace)
	r := solve(t, s)
	node := s.At(vec.V{Y: 5})[0]
	near(t, "the radius", 5+r.vector("displacement", node).Y, math.Sqrt(25+(bore*bore-1)*inner*inner), 0.01)
	near(t, "the thickness", 1+r.at("thickness_change", node)[0], rim*outer-bore*inner, 0.01)
	near(t, "N", r.along("resultant_tensor", node, vec.V{Z: 1}), pressure*bore*inner, 0.01)
}

// offsetDome is a part of a sphere with h/R = 0.1, on an irregular mesh, whose nodes are at an offset from one and the same wall.
func offsetDome(shape mesh.Shape, offset float64, laminated bool) *build.Shell {
	grid := build.Grid{Shape: shape, U: 8, V: 8, Shake: 0.2}
	s := grid.Mesh(build.Sphere(1+0.1*offset, 60*build.Degree, 50*build.Degree))
	material := s.Isotropic(1000, 0.3, 0.1)
	material.Density = 1
	material.Expansion = [3]float64{1e-4, 1e-4, 1e-4}
	if laminated {
		material.Lamina = &model.Lamina{E1: 2000, E2: 200, Nu12: 0.3, G12: 100, G13: 100, G23: 70}
		s.Laminate(material, 0.1, 0, 60)
	}
	s.Sections[0].Offset = offset
	s.Sections[0].Orientation = &model.Orientation{Axes: &model.Axes{A: [3]float64{0, 0, 1}}}
	s.Clamp(s.On(build.Z, 0))
	return s
}

// The same wall under the same loads gives the same answers, wherever its nodes are.
func TestOffsetChangesNothing(t *testing.T) {
	weigh := func(s *build.Shell) {
		s.Load(model.Load{Kind: model.Gravity, Cells: s.Faces(), Value: [3]float64{0.1, 0, -0.1}})
	}
	steps := map[string]func(s *build.Shell){
		"weight": weigh,
		"body": func(s *build.Shell) {
			s.Load(model.Load{Kind: model.BodyForce, Cells: s.Faces(), Value: [3]float64{0, 0.1, 0}})
		},
		"pressure": func(s *build.Shell) { press(s, 0.1, model.TopFace) },
		"gradient": func(s *build.Shell) { s.Step().Temperatures = []model.Temperature{{Nodes: s.All(), Gradient: 100}} },
		"large":    func(s *build.Shell) { press(s.Nonlinear(1), -0.3, model.BottomFace) },
		"buckling": func(s *build.Shell) { weigh(s.Modes(model.Buckling, 1)) },
		"modes":    func(s *build.Shell) { s.Modes(model.Frequency, 1) },
	}
	for name, step := range steps {
		for _, shape := range []mesh.Shape{mesh.Tri6, mesh.Quad9} {
			for _, laminated := range []bool{false, true} {
				t.Run(fmt.Sprint(name, " ", shape, " ", laminated), func(t *testing.T) {
					t.Parallel()
					answers := func(offset float64) map[string]float64 {
						s := offsetDome(shape, offset, laminated)
						step(s)
						r := solve(t, s)
						if r.Mode > 0 {
							return map[string]float64{"the eigenvalue": r.BucklingFactor + r.Frequency, "the mass": r.TotalMass[0]}
						}
						return map[string]float64{
							"the rotation": r.norm("rotation"), "the stress": r.norm("von_mises"),
							"N": r.norm("stress_resultant"), "M": r.norm("stress_couple"),
						}
					}
					want := answers(0)
					for _, offset := range []float64{-0.5, 0.5} {
						for what, got := range answers(offset) {
							near(t, fmt.Sprint(what, " at the offset ", offset), got, want[what], 0.01)
						}
					}
				})
			}
		}
	}
}

// Statics: the barrel of a closed vessel carries the pressure on the area of its bore, or of its outside, whatever its head.
func TestEndLoadOfAVessel(t *testing.T) {
	for on, radius := range map[model.Surface]float64{model.BottomFace: 4.5, model.TopFace: 5.5} {
		barrel := func(u, v float64) (vec.V, vec.V) {
			sin, cos := math.Sincos(u * math.Pi / 2)
			return vec.V{X: 5 * cos, Y: 5 * sin, Z: 10 * (v - 1)}, vec.V{}
		}
		s := build.Square(mesh.Quad9, 4).Mesh(build.QuarterDisc(5)...)
		s.Add(barrel, build.Grid{Shape: mesh.Quad9, U: 8, V: 4})
		s.Isotropic(1000, 0.3, 1)
		s.Symmetry(build.X, build.Y)
		s.Mirror(s.On(build.Z, -10), build.Z)
		press(s, 1, on)
		r := solve(t, s.Turn(tilt))
		near(t, "the end load", vec.Of(r.Steps[0].ReactionForce).Dot(tilted(vec.V{Z: -1})), math.Pi*radius*radius/4, 1e-4)
		nearVector(t, "the balance", vec.Of(r.Steps[0].ReactionForce).Add(vec.Of(r.Steps[0].AppliedForce)), vec.V{}, 1e-8)
	}
}

// A kink is no bend: beside it a strip under a moment has little more than 6M/h², on faces as short as it is thick.
func TestAKinkIsNoTightBend(t *testing.T) {
	sin, cos := math.Sincos(15 * build.Degree)
	s := build.Grid{Shape: mesh.Quad9, U: 1, V: 10}.Mesh(build.Walls(vec.V{Y: -0.1}, vec.V{X: -1}, vec.V{}, vec.V{X: cos, Z: sin})...)
	s.Isotropic(1e6, 0, 0.1)
	s.Clamp(s.On(build.X, -1))
	s.LineMoment(s.On(build.X, cos), vec.V{Y: 1})
	near(t, "the largest stress", solve(t, s).deviation("von_mises", 0), 600, 0.1)
}

// A sheet in tension is stable, wherever its nodes are.
func TestOffsetSheetInTension(t *testing.T) {
	for _, law := range []model.Law{model.StVenantKirchhoff, model.AbaqusNeoHooke} {
		s := build.Square(mesh.Quad9, 4).Mesh(build.Rectangle(1, 1))
		s.Isotropic(1000, 0.3, 0.1).Law = law
		s.Sections[0].Offset = 0.5
		s.Symmetry(build.X, build.Y)
		s.Fix(s.On(build.X, 0, 1), model.UZ, model.RY)
		s.Support(model.Support{Nodes: s.On(build.X, 1), Dof: model.UX, Value: 0.4})
		r := solve(t, s.Nonlinear(2))
		if hooke := law == model.StVenantKirchhoff; len(r.Warnings) > 1 || (len(r.Warnings) == 1) != hooke || r.warned("membrane strain") != hooke {
			t.Error(r.Warnings)
		}
		nearVector(t, "M", vec.V{X: r.deviation("stress_couple", 0)}, vec.V{}, 1e-6)
	}
}

// The same isotropic wall gives the same answer as a ply in skew axes, and under a small load as a rubber.
func TestCurvedWallInOtherGuises(t *testing.T) {
	guises := map[string]func(s *build.Shell){
		"plain": func(*build.Shell) {},
		"ply": func(s *build.Shell) {
			const g = 1000 / 2.6
			s.Sections[0].Material.Lamina = &model.Lamina{E1: 1000, E2: 1000, E3: 1000, Nu12: 0.3, Nu13: 0.3, Nu23: 0.3, G12: g, G13: g, G23: g}
			s.Sections[0].Orientation = &model.Orientation{Angle: 35}
		},
		"rubber": func(s *build.Shell) { s.Nonlinear(1).Sections[0].Material.Law = model.NeoHookean },
	}
	answers := map[string][2]float64{}
	for name, guise := range guises {
		s := build.Grid{Shape: mesh.Quad9, U: 2, V: 6}.Mesh(build.Cylinder(1, 1, 90*build.Degree))
		s.Isotropic(1000, 0.3, 0.8)
		s.Clamp(s.On(build.Y, 0))
		s.LineForce(s.On(build.Z, 0), vec.V{Y: 1e-4})
		guise(s)
		r := solve(t, s)
		answers[name] = [2]float64{r.norm("displacement"), r.norm("von_mises")}
	}
	for name, got := range answers {
		near(t, name+": the displacement", got[0], answers["plain"][0], 1e-4)
		near(t, name+": the stress", got[1], answers["plain"][1], 1e-4)
	}
}

// A free strip of a ring takes the curvature of a gradient of temperature without stress.
func TestFreeBendUnderAGradient(t *testing.T) {
	s := build.Grid{Shape: mesh.Quad9, U: 1, V: 6}.Mesh(build.Cylinder(2, 0.01, 90*build.Degree))
	s.Isotropic(1000, 0, 1).Expansion = [3]float64{1e-3, 1e-3, 1e-3}
	s.Symmetry(build.X, build.Y)
	s.Fix(s.At(vec.V{Z: 2}), model.UZ)
	s.Step().Temperatures = []model.Temperature{{Nodes: s.All(), Gradient: 1}}
	hoop := solve(t, s).along("stress_bottom", s.At(vec.V{Y: 2})[0], vec.V{Z: 1})
	nearVector(t, "the hoop stress, beside EαΔT/2 = 0.5", vec.V{X: hoop}, vec.V{}, 0.01)
}

func TestWallsThatCannotBe(t *testing.T) {
	s := tube(mesh.Quad9, 0.3, 0)
	s.Sections[0].Thickness = 9
	s.Pressure(1)
	if r := solve(t, s); !r.warned("so thick for its curvature") {
		t.Errorf("a bore of a tenth of the radius gives the warnings %q", r.Warnings)
	}

	s = tube(mesh.Quad9, 0.3, 0)
	s.Sections[0].Material = nil
	s.Sections[0].ABD = &model.ABD{}
	for i := range 6 {
		s.Sections[0].ABD.Matrix[i][i] = 1
	}
	press(s, 1, model.TopFace)
	if _, err := try(t, s.Model, fem.Options{}); err == nil || !strings.Contains(err.Error(), "given by its stiffness") {
		t.Errorf("a pressure on the face of a given stiffness gives the error %v", err)
	}
}
