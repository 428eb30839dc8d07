package fem_test

import (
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

// withArm is the strip with a reference node linked to its tip.
func withArm(shape mesh.Shape, kind model.LinkKind, at vec.V) (s *build.Shell, reference int) {
	s = strip(shape, 20/build.Order(shape))
	link := model.Link{Kind: kind, Nodes: s.On(build.X, 10), Reference: s.AddNode(at)}
	if kind == model.Distributing {
		shares := map[int][]float64{1: {1, 1}, 2: {1, 4, 1}, 3: {1, 3, 3, 1}}[build.Order(shape)]
		for _, node := range link.Nodes {
			i := int(math.Round(s.Point(node).Y * 2 * float64(len(shares)-1)))
			link.Weights = append(link.Weights, shares[i%(len(shares)-1)])
			if i == len(shares)-1 {
				link.Weights[len(link.Weights)-1] *= 2
			}
		}
	}
	s.Links = append(s.Links, link)
	return s, link.Reference
}

// Beam theory: a force P at the end of a rigid arm a moves it by P((L + a)³ − a³)/3EI.
func TestArmCarriesForceAndMoment(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		for _, kind := range []model.LinkKind{model.Rigid, model.Distributing} {
			s, end := withArm(shape, kind, vec.V{X: 15, Y: 0.5})
			s.Force([]int{end}, vec.V{Z: 0.1})
			r := solve(t, s)
			near(t, "the deflection", r.vector("displacement", end).Z, 0.1*(15*15*15-125)/300, 2e-3)
			nearVector(t, "the reaction", vec.Of(r.Steps[0].ReactionForce), vec.V{Z: -0.1}, 1e-9)
		}
	})
}

// A moment M bends the strip into a circle of radius EI/M, and the arm goes on along its tangent.
func TestArmTurnsThroughARightAngle(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		for _, kind := range []model.LinkKind{model.Rigid, model.Distributing} {
			for _, prescribed := range []bool{false, true} {
				s, end := withArm(shape, kind, vec.V{X: 15, Y: 0.5})
				s.Nonlinear(3)
				if prescribed {
					s.Support(model.Support{Nodes: []int{end}, Dof: model.RY, Value: -math.Pi / 2})
				} else {
					s.Moment([]int{end}, vec.V{Y: -10 * math.Pi / 2})
				}
				r := solve(t, s)
				radius := 20 / math.Pi
				nearVector(t, "the arm's motion", r.vector("displacement", end), vec.V{X: radius - 15, Z: radius + 5}, 0.03)
				nearVector(t, "its rotation", r.vector("rotation", end), vec.V{Y: -math.Pi / 2}, 0.005)
				if r.Iterations > 7 {
					t.Errorf("the last increment took %d iterations", r.Iterations)
				}
			}
		}
	})
}

// A cantilever loaded through a rigid arm a buckles where kL tan kL = L/a (Timoshenko and Gere). With a = L, kL = 0.86033.
func TestArmLowersTheBucklingLoad(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		for _, kind := range []model.LinkKind{model.Rigid, model.Distributing} {
			s, end := withArm(shape, kind, vec.V{X: 20, Y: 0.5})
			s.Modes(model.Buckling, 1).Force([]int{end}, vec.V{X: -1})
			near(t, "the factor", solve(t, s).BucklingFactor, 0.86033*0.86033, 2e-3)
		}
	})
}

// A mass m on a massless cantilever has ω² = 3EI/mL³, and all of it is effective.
func TestPointMass(t *testing.T) {
	s, end := withArm(mesh.Quad9, model.Rigid, vec.V{X: 10, Y: 0.5})
	s.Sections[0].Material.Density = 0
	s.Masses = []model.PointMass{{Node: end, Mass: 2}}
	r := solve(t, s.Modes(model.Frequency, 1))
	near(t, "the frequency", r.Frequency, math.Sqrt(0.3/2)/(2*math.Pi), 1e-3)
	near(t, "the effective mass", r.Participation[2]*r.Participation[2], 2, 1e-9)
	near(t, "the total mass", r.TotalMass[2], 2, 1e-12)
}

// halves is the strip in two unglued parts. The second is lifted and meshed in its own way.
func halves(first, second build.Grid, lift float64) (s *build.Shell, left, right []int) {
	s = first.Mesh(build.Rectangle(5, 1))
	left = s.On(build.X, 5)
	cells := len(s.Mesh.Cells)
	s.Add(build.Parallelogram(vec.V{X: 105}, vec.V{X: 5}, vec.V{Y: 1}), second)
	right = s.On(build.X, 105)
	for node, p := range s.Mesh.Points {
		if p[0] > 100 {
			s.Mesh.Points[node] = [3]float64{p[0] - 100, p[1], lift}
		}
	}
	s.Isotropic(1.2e6, 0, 0.1)
	s.Clamp(s.On(build.X, 0))
	s.Ties = []model.Tie{{Nodes: right, Cells: s.Faces()[:cells]}}
	return s, left, right
}

func TestTieBetweenUnlikeMeshes(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		s, _, _ := halves(build.Grid{Shape: shape, U: 10, V: 2}, build.Grid{Shape: mesh.Quad9, U: 5, V: 3}, 0.05)
		tip := s.On(build.X, 10)
		s.Nonlinear(4).LineMoment(tip, vec.V{Y: -10 * math.Pi})
		r := solve(t, s)
		nearVector(t, "the tip's motion", r.vector("displacement", tip[0]), vec.V{X: -10.05, Z: 20/math.Pi - 0.05}, 0.04)
		if len(r.Warnings) > 0 && !r.warned("negative eigenvalue") {
			t.Error(r.Warnings)
		}
	})
}

func TestEquationsAndLinksGlueLikeOneMesh(t *testing.T) {
	whole := strip(mesh.Quad4, 10)
	whole.LineForce(whole.On(build.X, 10), vec.V{X: 1, Y: 2, Z: 0.1})
	want := solve(t, whole).vector("displacement", whole.At(vec.V{X: 10})[0])
	for _, how := range []string{"equations", "links", "chain", "tie", "links over a gap"} {
		grid := build.Grid{Shape: mesh.Quad4, U: 5, V: 2}
		s, left, right := halves(grid, grid, 0)
		tolerance := 1e-8
		for _, a := range left {
			b := right[slices.IndexFunc(right, func(b int) bool { return s.Point(a) == s.Point(b) })]
			switch how {
			case "equations":
				for dof := model.UX; dof <= model.RZ; dof++ {
					terms := []model.Term{{Node: a, Dof: dof, Coefficient: 2}, {Node: b, Dof: dof, Coefficient: -2}}
					s.Equations = append(s.Equations, model.Equation{Terms: terms})
				}
			case "links":
				s.Links = append(s.Links, model.Link{Kind: model.Equal, Reference: a, Nodes: []int{b}})
			case "links over a gap":
				s.Mesh.Points[b][0] += 1e-4
				s.Links = append(s.Links, model.Link{Reference: a, Nodes: []int{b}})
				tolerance = 1e-4
			case "chain":
				c := s.AddNode(s.Point(a).Add(vec.V{Z: 1}))
				s.Links = append(s.Links, []model.Link{{Reference: c, Nodes: []int{b}}, {Reference: a, Nodes: []int{c}}, {Reference: b, Nodes: []int{a}}}...)
			}
		}
		if how != "tie" {
			s.Ties = nil
		}
		s.LineForce(s.On(build.X, 10), vec.V{X: 1, Y: 2, Z: 0.1})
		nearVector(t, how, solve(t, s).vector("displacement", s.At(vec.V{X: 10})[0]), want, tolerance)
	}
}

// A roller on a slope of 45° pushes equally along x and z.
func TestSkewSupport(t *testing.T) {
	s := strip(mesh.Tri6, 5)
	tip := s.On(build.X, 10)
	s.FixAlong(tip, model.UX, vec.V{X: 1, Z: 1})
	s.Pressure(-0.01)
	r := solve(t, s)
	sum := vec.V{}
	for _, node := range tip {
		sum = sum.Add(r.vector("reaction_force", node))
	}
	nearVector(t, "the roller's reaction", sum, vec.V{X: 1, Z: 1}.Scale(3./8*0.1), 1e-5)
}

// The moment about the normal has no rotation of its own to act on. Beam theory gives ML²/2EI.
func TestMomentAboutTheNormal(t *testing.T) {
	for _, shape := range []mesh.Shape{mesh.Quad4, mesh.Quad9, mesh.Tri6} {
		s := strip(shape, 20)
		tip := s.At(vec.V{X: 10, Y: 0.5})
		s.Moment(tip, vec.V{Z: 1})
		r := solve(t, s)
		total := vec.V{}
		near(t, "the deflection", r.vector("displacement", s.At(vec.V{X: 8, Y: 0.5})[0]).Y, 64/(2*1e4), 1e-3)
		for _, node := range s.On(build.X, 0) {
			total = total.Add(s.Point(node).Cross(r.vector("reaction_force", node))).Add(r.vector("reaction_moment", node))
		}
		nearVector(t, "the reaction", total, vec.V{Z: -1}, 1e-9)
	}
}

// Beam theory: a moment M in the plane of the strip turns its tip by ML/EI = M/1000, however the tip is made rigid.
func TestRigidEdgeTurnsAboutTheNormal(t *testing.T) {
	for _, how := range []string{"one link", "a link for each node", "about a node of the shell"} {
		s, end := withArm(mesh.Quad4, model.Rigid, vec.V{X: 10, Y: 0.5})
		switch body := s.Links[0]; how {
		case "a link for each node":
			s.Links = nil
			for _, node := range body.Nodes {
				s.Links = append(s.Links, model.Link{Reference: end, Nodes: []int{node}})
			}
		case "about a node of the shell":
			end = body.Nodes[1]
			s.Links[0].Reference = body.Nodes[1]
		}
		s.Support(model.Support{Nodes: []int{end}, Dof: model.RZ, Value: 1e-3})
		near(t, how+": the moment", solve(t, s).vector("reaction_moment", end).Z, 1, 1e-9)
	}
}

// A pipe under pressure has the hoop stress pR/h, also where a tie between unlike meshes meets its planes of symmetry.
func TestTieAcrossPlanesOfSymmetry(t *testing.T) {
	for _, shape := range []mesh.Shape{mesh.Quad4, mesh.Quad8} {
		ring := build.Cylinder(1, 1, math.Pi/2).Averaged()
		s := build.Grid{Shape: shape, U: 2, V: 8}.Mesh(ring)
		faces := s.Faces()
		nodes := len(s.Mesh.Points)
		s.Add(func(u, v float64) (vec.V, vec.V) { return ring(u+2, v) }, build.Grid{Shape: shape, U: 2, V: 16})
		s.Ties = []model.Tie{{Nodes: s.On(build.X, 2), Cells: faces}}
		for i := range s.Mesh.Points[nodes:] {
			s.Mesh.Points[nodes+i][0]--
		}
		s.Isotropic(1e6, 0.3, 0.01)
		s.Symmetry(build.X, build.Y, build.Z)
		s.Nonlinear(1).Pressure(1)
		if off := solve(t, s).deviation("von_mises", 100); !(off <= 1) {
			t.Errorf("%v: the stress is off by %g%%", shape, off)
		}
	}
}

func TestLoadThatNothingCarriesIsFoundWheneverItActs(t *testing.T) {
	s, end := withArm(mesh.Quad4, model.Equal, vec.V{X: 10})
	s.Links[0].Dofs = []model.Dof{model.UZ}
	late := model.Amplitude{Curve: model.Table, Times: []float64{0.5, 1}, Values: []float64{0, 1}}
	s.Nonlinear(2).Load(model.Load{Nodes: []int{end}, Value: [3]float64{1, 0, 0.1}, Amplitude: late})
	if _, err := try(t, s.Model, fem.Options{}); err == nil || !strings.Contains(err.Error(), "mainly in ux") {
		t.Error(err)
	}
}
