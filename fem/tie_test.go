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

// part is the faces and nodes of a piece of a model that shares no node with the rest.
type part struct {
	s            *build.Shell
	faces, nodes []int
}

// addPart meshes some surfaces with nodes of their own.
func addPart(s *build.Shell, g build.Grid, surfaces ...build.Surface) part {
	p := part{s: s}
	var averaged []build.Surface
	for _, surface := range surfaces {
		averaged = append(averaged, surface.Averaged())
	}
	m := g.Mesh(averaged...).Mesh
	for _, x := range m.Points {
		p.nodes = append(p.nodes, s.AddNode(vec.Of(x)))
	}
	for _, cell := range m.Cells {
		for i, node := range cell.Nodes {
			cell.Nodes[i] = p.nodes[node]
		}
		p.faces = append(p.faces, len(s.Mesh.Cells))
		s.Mesh.Cells = append(s.Mesh.Cells, cell)
	}
	return p
}

// on returns the part's nodes that have one of some coordinates.
func (p part) on(axis int, values ...float64) []int {
	return slices.DeleteFunc(p.s.On(axis, values...), func(node int) bool { return !slices.Contains(p.nodes, node) })
}

func flatPart(x, y, z, length, width float64) build.Surface {
	return build.Parallelogram(vec.V{X: x, Y: y, Z: z}, vec.V{X: length}, vec.V{Y: width})
}

var askew = &model.Axes{A: [3]float64{2, 1, 2}, B: [3]float64{-1, 3, 1}}

// buttJoint is two unit squares side by side, tied along x = 1.
func buttJoint(main, dependent build.Grid) (s *build.Shell, left, right part) {
	s = build.New()
	left = addPart(s, main, flatPart(0, 0, 0, 1, 1))
	right = addPart(s, dependent, flatPart(1, 0, 0, 1, 1))
	s.Isotropic(1e6, 0.3, 0.01)
	s.Ties = []model.Tie{{Nodes: right.on(build.X, 1), Cells: left.faces}}
	return s, left, right
}

// prescribePatch gives some nodes a uniform strain and curvature in the plane z = 0, and returns their displacement.
func prescribePatch(s *build.Shell, nodes []int) func(p vec.V) vec.V {
	field := func(p vec.V) [6]float64 {
		rx, ry := 1e-2*(p.X-3*p.Y), -1e-2*(2*p.X+p.Y)
		return [6]float64{1e-4*(p.X+p.Y) + ry*p.Z, 1e-4*(2*p.X-2*p.Y) - rx*p.Z, 1e-2 * (p.X*p.X + p.X*p.Y - 1.5*p.Y*p.Y), rx, ry}
	}
	for dof := model.UX; dof <= model.RY; dof++ {
		s.Support(model.Support{Nodes: nodes, Dof: dof, ValueAt: func(p [3]float64) float64 { return field(vec.Of(p))[dof-model.UX] }})
	}
	return func(p vec.V) vec.V { f := field(p); return vec.V{X: f[0], Y: f[1], Z: f[2]} }
}

// misfit returns the largest difference of the displacements from a field.
func misfit(s *build.Shell, r result, field func(vec.V) vec.V) (worst float64) {
	for _, node := range r.frame.Nodes {
		worst = max(worst, r.vector("displacement", node).Sub(field(s.Point(node))).Norm())
	}
	return worst
}

// unevenness returns how far von Mises's stress is from uniform, as a part of it.
func unevenness(r result) float64 {
	values := r.field("von_mises").Values
	return 1 - slices.Min(values)/slices.Max(values)
}

// eachMismatch runs a test on pairs of uneven meshes, of one shape and of two, with either side the finer.
func eachMismatch(t *testing.T, test func(t *testing.T, name string, main, dependent build.Grid)) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		for i, counts := range [][2]int{{4, 1}, {2, 3}, {3, 2}, {1, 4}, {3, 4}} {
			other := shapes[(slices.Index(shapes, shape)+max(i-1, 0))%len(shapes)]
			main := build.Grid{Shape: shape, U: 1, V: counts[0], Shake: 0.2}
			dependent := build.Grid{Shape: other, U: 1, V: counts[1], Shake: 0.2}
			test(t, fmt.Sprintf("%d:%d to %v", counts[0], counts[1], other), main, dependent)
		}
	})
}

// The patch test: a uniform strain and curvature that the border is given must hold inside too.
func TestTiePassesThePatchTest(t *testing.T) {
	eachMismatch(t, func(t *testing.T, name string, main, dependent build.Grid) {
		s, _, _ := buttJoint(main, dependent)
		field := prescribePatch(s, slices.Concat(s.On(build.X, 0, 2), s.On(build.Y, 0, 1)))
		r := solve(t, s)
		atMost(t, name+": the misfit", misfit(s, r, field), 1e-10)
		atMost(t, name+": the stress's unevenness", unevenness(r), 1e-7)
	})
}

// A pull N and a couple M give the stress N/h + 6M/h² everywhere, with the ends of the seam free and the plate tilted.
func TestTiePassesAUniformForceAndCouple(t *testing.T) {
	eachMismatch(t, func(t *testing.T, name string, main, dependent build.Grid) {
		s, left, right := buttJoint(main, dependent)
		for end, nodes := range [][]int{left.on(build.X, 0), right.on(build.X, 2)} {
			s.LineForce(nodes, vec.V{X: float64(2*end - 1)})
			s.LineMoment(nodes, vec.V{Y: float64(2*end-1) * 1e-3})
		}
		s.Pin(s.At(vec.V{}))
		s.Fix(s.At(vec.V{X: 2}), model.UY, model.UZ)
		s.Fix(s.At(vec.V{Y: 1}), model.UZ)
		atMost(t, name+": the stress's error", solve(t, s.Turn(askew)).deviation("von_mises", 160), 1e-5)
	})
}

// A couple in the plane gives the stress σ = y − ½, which faces of higher order hold exactly.
func TestTiePassesBendingInThePlane(t *testing.T) {
	for _, shape := range []mesh.Shape{mesh.Tri6, mesh.Tri10, mesh.Quad8, mesh.Quad9} {
		s, left, right := buttJoint(build.Grid{Shape: shape, U: 1, V: 3}, build.Grid{Shape: shape, U: 1, V: 5})
		s.Sections[0].Material.Poisson = 0
		s.Clamp(left.on(build.X, 0))
		s.Support(model.Support{Nodes: right.on(build.X, 2), Dof: model.UX, ValueAt: func(p [3]float64) float64 { return 2 * (p[1] - 0.5) }})
		field := func(p vec.V) vec.V { return vec.V{X: p.X * (p.Y - 0.5), Y: -p.X * p.X / 2} }
		atMost(t, shape.String()+": the misfit", misfit(s, solve(t, s), field), 1e-9)
	}
}

// The force per length jumps at the corners of a patch that is let into a hole.
func TestTieRoundAnInlay(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		for _, counts := range [][2]int{{1, 2}, {2, 1}} {
			s := build.New()
			var ring []build.Surface
			for _, i := range []int{0, 1, 2, 3, 5, 6, 7, 8} {
				ring = append(ring, flatPart(float64(i/3), float64(i%3), 0, 1, 1))
			}
			outer := addPart(s, build.Square(shape, counts[0]), ring...)
			inlay := addPart(s, build.Square(shape, counts[1]), flatPart(1, 1, 0, 1, 1))
			s.Isotropic(1e6, 0.3, 0.01)
			s.Ties = []model.Tie{{Nodes: slices.Concat(inlay.on(build.X, 1, 2), inlay.on(build.Y, 1, 2)), Cells: outer.faces}}
			field := prescribePatch(s, slices.Concat(s.On(build.X, 0, 3), s.On(build.Y, 0, 3)))
			atMost(t, fmt.Sprint(counts, ": the misfit"), misfit(s, solve(t, s), field), 1e-9)
		}
	})
}

// Four squares meet at one point, and each seam is a tie of its own.
func TestTiesMeetAtACrosspoint(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		s := build.New()
		var p [4]part
		for i, n := range []int{2, 3, 1, 2} {
			p[i] = addPart(s, build.Square(shape, n), flatPart(float64(i/2), float64(i%2), 0, 1, 1))
		}
		s.Isotropic(1e6, 0.3, 0.01)
		for _, pair := range [][3]int{{0, 1, build.Y}, {1, 3, build.X}, {3, 2, build.Y}, {2, 0, build.X}} {
			s.Ties = append(s.Ties, model.Tie{Nodes: p[pair[0]].on(pair[2], 1), Cells: p[pair[1]].faces})
		}
		field := prescribePatch(s, slices.Concat(s.On(build.X, 0, 2), s.On(build.Y, 0, 2)))
		atMost(t, "the misfit", misfit(s, solve(t, s), field), 1e-9)
	})
}

// Two sheets that are tied face to face take one uniform strain and curvature, and pass a uniform traction.
func TestTiedFacesPassThePatchTest(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		for _, counts := range [][2]int{{2, 3}, {3, 2}} {
			sheets := func(lift float64) (s *build.Shell, lower, upper part) {
				s = build.New()
				grid := func(n int) build.Grid {
					if shape.Corners() == 4 {
						return build.Square(shape, n)
					}
					// A three-node triangle in a corner has no inner node to pass its share on to.
					return build.Grid{Shape: shape, U: n, V: n, Falling: func(i, j int) bool { return (2*i < n) != (2*j < n) }}
				}
				lower = addPart(s, grid(counts[0]), flatPart(0, 0, 0, 1, 1))
				upper = addPart(s, grid(counts[1]), flatPart(0, 0, lift, 1, 1))
				s.Isotropic(1e6, 0.3, 0.01)
				s.Ties = []model.Tie{{Nodes: upper.nodes, Cells: lower.faces}}
				return s, lower, upper
			}
			s, lower, _ := sheets(0.01)
			field := prescribePatch(s, slices.Concat(lower.on(build.X, 0, 1), lower.on(build.Y, 0, 1)))
			atMost(t, fmt.Sprint(counts, ": the misfit"), misfit(s, solve(t, s), field), 1e-9)

			if shape == mesh.Quad8 { // its inner node takes some of a load, and is not tied
				continue
			}
			s, lower, upper := sheets(0)
			s.Clamp(lower.on(build.X, 0))
			s.Load(model.Load{Kind: model.Traction, Cells: upper.faces, Value: [3]float64{1, 2}})
			s.Load(model.Load{Kind: model.Traction, Cells: lower.faces, Value: [3]float64{-1, -2}})
			atMost(t, fmt.Sprint(counts, ": the stress"), solve(t, s).deviation("von_mises", 0), 1e-7)
		}
	})
}

// tiedRib is a cantilever 1 × 0.2 × 0.01 with EI = 1/600, and a rib 0.2 high that is tied across it at some x.
func tiedRib(shape mesh.Shape, at float64, across int) (s *build.Shell, skin, rib part) {
	s = build.New()
	skin = addPart(s, build.Grid{Shape: shape, U: 4, V: 2}, flatPart(0, 0, 0, 1, 0.2))
	rib = addPart(s, build.Grid{Shape: shape, U: 2, V: across}, build.Parallelogram(vec.V{X: at}, vec.V{Z: 0.2}, vec.V{Y: 0.2}))
	s.Isotropic(1e5, 0, 0.01).Density = 1
	s.Ties = []model.Tie{{Nodes: rib.on(build.Z, 0), Cells: skin.faces}}
	s.Clamp(skin.on(build.X, 0))
	return s, skin, rib
}

// Beam theory: a couple M on the rib turns its top by M (a + 0.2)/EI, and stresses both parts by 6M/bh².
func TestTiedRibTurnsWithTheShell(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		for i, at := range []float64{0.5 - 1e-6, 0.5, 0.5 + 1e-6, 1} {
			across := 1 + i%3
			s, _, rib := tiedRib(shape, at, across)
			top := rib.on(build.Z, 0.2)
			s.LineMoment(top, vec.V{Y: 1e-3})
			r := solve(t, s)
			name := fmt.Sprint(at, " with ", across)
			near(t, name+": the rotation", r.vector("rotation", top[0]).Y, 0.12*(at+0.2), 1e-4)
			for _, stress := range r.field("von_mises").Values { // the skin's is not averaged across the rib
				if !(math.Abs(stress-60) < 0.01 || stress < 0.01) {
					t.Fatalf("%s: a stress is %g, want 60 or 0", name, stress)
				}
			}
		}
	})
}

// With matching meshes a tie is the model with shared nodes, in any kind of step.
func TestTiedFoldsAreSharedNodes(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		grid := build.Grid{Shape: shape, U: 1, V: max(3-build.Order(shape), 1)}
		across := vec.V{Y: 0.5}
		wall := func(from, along vec.V) build.Surface { return build.Parallelogram(from, along, across).Averaged() }
		root := wall(vec.V{}, vec.V{X: 1})
		corner := vec.V{X: 1}
		top := vec.V{X: 1.3, Z: 0.5}
		for name, main := range map[string][]build.Surface{
			"a corner": {root}, "a T": {root, wall(corner, vec.V{X: 1})}, "a fold": {root, wall(corner, vec.V{Z: -1})},
			"a T with opposed normals": {root, wall(vec.V{X: 2}, vec.V{X: -1})},
		} {
			rib := wall(corner, top.Sub(corner))
			tied := build.New()
			skin := addPart(tied, grid, main...)
			tied.Ties = []model.Tie{{Nodes: addPart(tied, grid, rib).on(build.Z, 0), Cells: skin.faces}}
			var answers [2][]float64
			for i, s := range []*build.Shell{tied, grid.Mesh(append(main, rib)...)} {
				s.Isotropic(1e6, 0.3, 0.02).Density = 1
				s.Clamp(s.On(build.X, 0))
				end := s.At(top)
				s.Nonlinear(1).Force(end, vec.V{X: 0.05, Y: 0.02, Z: -0.05})
				s.Then(model.Buckling).Modes = 1
				s.Force(end, vec.V{X: -1})
				s.Then(model.Frequency).Modes = 1
				r := solve(t, s)
				first := r.frames[slices.IndexFunc(r.frames, func(f frame) bool { return f.Increment > 0 })]
				answers[i] = []float64{
					first.vector("displacement", end[0]).Norm(), slices.Max(first.field("von_mises").Values),
					r.frames[len(r.frames)-2].BucklingFactor, r.Frequency,
				}
			}
			for k, what := range []string{"displacement", "stress", "buckling factor", "frequency"} {
				near(t, name+": the "+what, answers[0][k], answers[1][k], 1e-4)
			}
		}
	})
}

// A pipe with R/h = 100 carries a pull in its surface, though the polygons of its two meshes are apart by up to half the
// thickness. The quarter is held by its planes of symmetry.
func TestTiedPipesDoNotBend(t *testing.T) {
	for _, c := range []struct {
		shape           mesh.Shape
		main, dependent int
		limit           float64
	}{{mesh.Quad4, 8, 12, 5}, {mesh.Quad4, 32, 24, 2}, {mesh.Quad9, 4, 6, 0.6}, {mesh.Tri6, 6, 4, 0.6}} {
		s := build.New()
		pipe := build.Cylinder(1, 0.1, math.Pi/2)
		left := addPart(s, build.Grid{Shape: c.shape, U: 2, V: c.main}, pipe)
		right := addPart(s, build.Grid{Shape: c.shape, U: 2, V: c.dependent}, func(u, v float64) (vec.V, vec.V) { return pipe(u+1, v) })
		s.Isotropic(1e6, 0, 0.01)
		s.Ties = []model.Tie{{Nodes: right.on(build.X, 0.1), Cells: left.faces}}
		s.Symmetry(build.X, build.Y, build.Z)
		s.LineForce(right.on(build.X, 0.2), vec.V{X: 1})
		atMost(t, fmt.Sprint(c, ": the stress's error"), solve(t, s).deviation("von_mises", 100), c.limit)
	}
}

func largestMotion(r result) float64 { return slices.Max(r.field("displacement").Values) }

// Timoshenko and Woinowsky-Krieger, table 8: a simply supported plate deflects by 0.01013 qa⁴/D if it is twice as long as
// wide, and by 0.00406 qa⁴/D if it is square. Two sheets that are tied face to face have 8 times the rigidity of one.
func TestThinTiesDoNotLock(t *testing.T) {
	const thin = 1e-4
	rigidity := build.Rigidity(1e6, 0.3, thin)
	for _, shape := range []mesh.Shape{mesh.Quad4, mesh.Quad9} {
		main := build.Square(shape, 10/build.Order(shape))
		dependent := build.Square(shape, 14/build.Order(shape))
		s, _, _ := buttJoint(main, dependent)
		s.Sections[0].Thickness = thin
		s.Pin(slices.Concat(s.On(build.X, 0, 2), s.On(build.Y, 0, 1)))
		s.Pressure(1e-6 * rigidity)
		near(t, shape.String()+": the butt joint's deflection", largestMotion(solve(t, s)), 0.01013e-6, 0.01)

		s = build.New()
		lower := addPart(s, main, flatPart(0, 0, 0, 1, 1))
		upper := addPart(s, dependent, flatPart(0, 0, thin, 1, 1))
		s.Isotropic(1e6, 0.3, thin)
		s.Ties = []model.Tie{{Nodes: upper.nodes, Cells: lower.faces}}
		s.Fix(slices.Concat(lower.on(build.X, 0, 1), lower.on(build.Y, 0, 1)), model.UZ)
		s.Fix(s.At(vec.V{}, vec.V{X: 1}), model.UY)
		s.Fix(s.At(vec.V{}), model.UX)
		s.Pressure(4e-6 * rigidity)
		near(t, shape.String()+": the lap's deflection", largestMotion(solve(t, s)), 0.00406e-6, 0.01)
	}
}

// Whichever side is named first, the finer one follows the coarser, so a point load on it opens no gap.
func TestTiedEdgesDoNotGape(t *testing.T) {
	s, left, right := buttJoint(build.Square(mesh.Quad4, 4), build.Square(mesh.Quad4, 1))
	s.Clamp(slices.Concat(left.on(build.X, 0), right.on(build.X, 2)))
	middle := s.At(vec.V{X: 1, Y: 0.5})
	s.Force(middle, vec.V{X: 1})
	r := solve(t, s)
	near(t, "the middle's motion", r.vector("displacement", middle[0]).X, r.vector("displacement", right.on(build.X, 1)[0]).X, 1e-9)
}

// Without rotations the seam is a hinge, and a beam that is hinged there and propped at its end carries no couple.
func TestTieWithoutRotationsIsAHinge(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		s, left, right := buttJoint(build.Grid{Shape: shape, U: 1, V: 3}, build.Grid{Shape: shape, U: 1, V: 2})
		s.Ties[0].NoRotation = true
		s.Clamp(left.on(build.X, 0))
		s.Support(model.Support{Nodes: right.on(build.X, 2), Dof: model.UZ, Value: 1})
		atMost(t, "the misfit", misfit(s, solve(t, s), func(p vec.V) vec.V { return vec.V{Z: max(p.X-1, 0)} }), 1e-9)
	})
}

// Beam theory: a couple M about y on a lone node, tied above the tip, turns it by ML/EI. The node has all three rotations.
func TestTieCarriesALoneNode(t *testing.T) {
	s := strip(mesh.Quad9, 5)
	node := []int{s.AddNode(vec.V{X: 10, Y: 0.4, Z: 2})}
	s.Ties = []model.Tie{{Nodes: node, Cells: s.Faces(), Tolerance: 2}}
	s.Moment(node, vec.V{Y: 1, Z: 1})
	r := solve(t, s)
	near(t, "the rotation", r.vector("rotation", node[0]).Y, 0.1, 0.03)
	total := vec.V{}
	for _, root := range s.On(build.X, 0) {
		total = total.Add(s.Point(root).Cross(r.vector("reaction_force", root))).Add(r.vector("reaction_moment", root))
	}
	nearVector(t, "the reaction", total, vec.V{Y: -1, Z: -1}, 1e-8)
}

// curvedJoints is a piece of a sphere with a second piece butted to it, and a rib across both.
func curvedJoints(shape mesh.Shape) (s *build.Shell, root []int) {
	s = build.New()
	dome := build.Sphere(2, 25*build.Degree, 30*build.Degree)
	first := addPart(s, build.Grid{Shape: shape, U: 2, V: 2, Shake: 0.2}, dome)
	second := addPart(s, build.Grid{Shape: shape, U: 1, V: 3, Shake: 0.2}, func(u, v float64) (vec.V, vec.V) { return dome(u+1, v) })
	rib := addPart(s, build.Grid{Shape: shape, U: 4, V: 1}, func(u, v float64) (vec.V, vec.V) {
		x, _ := dome(0.1+1.8*u, 0.2+0.5*u)
		return x.Scale(1 + 0.1*v), vec.V{}
	})
	where := func(p part, distance func(vec.V) float64) []int {
		return slices.DeleteFunc(s.Where(distance), func(node int) bool { return !slices.Contains(p.nodes, node) })
	}
	s.Ties = []model.Tie{
		{Nodes: where(second, func(x vec.V) float64 { return math.Atan2(x.Y, x.X) - 25*build.Degree }), Cells: first.faces},
		{Nodes: where(rib, func(x vec.V) float64 { return x.Norm() - 2 }), Cells: slices.Concat(first.faces, second.faces)},
	}
	s.Isotropic(1e6, 0.3, 0.02).Expansion = [3]float64{1e-5, 1e-5, 1e-5}
	return s, first.on(build.Y, 0)
}

func TestTiesAreExactUnderARigidTurn(t *testing.T) {
	for _, shape := range []mesh.Shape{mesh.Tri3, mesh.Quad4, mesh.Quad8} {
		s, root := curvedJoints(shape)
		hub := []int{s.AddNode(vec.V{})}
		s.Links = []model.Link{{Reference: hub[0], Nodes: root}}
		s.Pin(hub)
		s.Fix(hub, model.RX, model.RZ)
		s.Nonlinear(2).Support(model.Support{Nodes: hub, Dof: model.RY, Value: 1.2})
		atMost(t, shape.String()+": the stress", solve(t, s).deviation("von_mises", 0), 1e-4)
	}
}

// Even heating stresses nothing. Held still, the shell would have EαT/(1 − ν) = 14.
func TestTiesLetAShellExpand(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		s, root := curvedJoints(shape)
		s.Fix(root, model.UY)
		s.Pin(root[:1])
		s.FixAlong(root[:1], model.RX, vec.V{Y: 1})
		s.Step().Temperatures = []model.Temperature{{Nodes: s.All(), Value: 1}}
		atMost(t, "the stress", solve(t, s).deviation("von_mises", 0), 1e-2)
	})
}

func TestTiesBalanceAndDependOnNothingArbitrary(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		var stresses []float64
		for _, scale := range []float64{1, 1e3} {
			s, root := curvedJoints(shape)
			end := len(s.Mesh.Points) - 1
			force := vec.V{X: 1, Y: 2, Z: 3}
			s.Clamp(root)
			s.Force([]int{end}, force.Scale(scale*scale))
			if scale != 1 {
				s.Turn(askew).Sections[0].Thickness *= scale
				for node := range s.Mesh.Points {
					s.Mesh.Points[node] = s.Point(node).Add(vec.V{X: 50}).Scale(scale).Array()
				}
				slices.Reverse(s.Mesh.Cells)
				for _, tie := range s.Ties {
					for i := range tie.Cells {
						tie.Cells[i] = len(s.Mesh.Cells) - 1 - tie.Cells[i]
					}
				}
			}
			r := solve(t, s)
			stresses = append(stresses, slices.Max(r.field("von_mises").Values), r.vector("displacement", end).Norm()/scale)
			moment := s.Point(end).Cross(force)
			for _, node := range root {
				moment = moment.Add(s.Point(node).Cross(r.vector("reaction_force", node))).Add(r.vector("reaction_moment", node))
			}
			if scale == 1 {
				atMost(t, "the sum of the moments", moment.Norm(), 1e-7)
			}
		}
		near(t, "the stress", stresses[2], stresses[0], 1e-6)
		near(t, "the displacement", stresses[3], stresses[1], 1e-6)
	})
}

// The sheets are 0.1 thick. The second starts at some x and z; the first ends at x = 2.
func TestTieTolerances(t *testing.T) {
	for name, c := range map[string]struct {
		x, z    float64
		tie     model.Tie
		offset  float64
		tied    float64 // the second sheet's length over which it follows the first
		message string
	}{
		"faces that touch":        {x: 0, z: 0.1, tie: model.Tie{Tolerance: 1e-3}, tied: 2},
		"an offset":               {x: 0, z: 0.15, tie: model.Tie{Tolerance: 1e-3}, offset: 0.5, tied: 2},
		"an offset the other way": {x: 0, z: 0.15, tie: model.Tie{Tolerance: 1e-3}, offset: -0.5, message: "widen"},
		"no thickness":            {x: 0, z: 0.1, tie: model.Tie{Tolerance: 0.09, NoThickness: true}, message: "widen"},
		"an overhang":             {x: 1, z: 0.1, tie: model.Tie{Tolerance: 5}, tied: 1, message: "past the edge"},
		"a butt joint with a gap": {x: 2.2, tie: model.Tie{Tolerance: 5}, message: "past the edge"},
		"too wide a gap":          {x: 2.2, tie: model.Tie{Tolerance: 0.1}, message: "widen"},
	} {
		s := build.New()
		first := addPart(s, build.Grid{Shape: mesh.Quad4, U: 3, V: 1}, flatPart(0, 0, 0, 2, 1))
		second := addPart(s, build.Grid{Shape: mesh.Quad4, U: 4, V: 2}, flatPart(c.x, 0, c.z, 2, 1))
		s.Isotropic(1.2e4, 0, 0.1)
		s.Sections = append(s.Sections, s.Sections[0])
		s.Sections[0].Cells = first.faces
		s.Sections[1].Cells = second.faces
		s.Sections[1].Offset = c.offset
		c.tie.Nodes = second.nodes
		c.tie.Cells = first.faces
		s.Ties = []model.Tie{c.tie}
		s.Clamp(first.nodes)
		end := second.on(build.X, c.x+2)
		s.LineMoment(end, vec.V{Y: 1})
		r, err := try(t, s.Model, fem.Options{})
		if c.message == "widen" {
			if err == nil || !strings.Contains(err.Error(), c.message) {
				t.Errorf("%s: the error is %v", name, err)
			}
			continue
		}
		if err != nil || r.warned("tie") != (c.message != "") || c.message != "" && !r.warned(c.message) {
			t.Fatalf("%s: %v, %v", name, err, r.Warnings)
		}
		// Beam theory: the free length turns by ML/EI, with EI = 1.
		atMost(t, name+": the error of the rotation", r.vector("rotation", end[0]).Y-(2-c.tied), 1e-9)
	}
}

// A box of perimeter 4 is tied end to end across a gap, with folds on both sides. A pull stresses it by N/h, and a
// torque by T/2Ah (Bredt).
func TestTiedBoxes(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		box := func(x float64) []build.Surface {
			return build.Walls(vec.V{X: 1}, vec.V{X: x}, vec.V{X: x, Y: 1}, vec.V{X: x, Y: 1, Z: 1}, vec.V{X: x, Z: 1}, vec.V{X: x})
		}
		for gap, torque := range map[float64]float64{0: 1, 0.02: 0} {
			s := build.New()
			first := addPart(s, build.Grid{Shape: shape, U: 1, V: 3}, box(0)...)
			second := addPart(s, build.Grid{Shape: shape, U: 1, V: 2}, box(1+gap)...)
			s.Isotropic(1e6, 0, 1e-3)
			s.Ties = []model.Tie{{Nodes: second.on(build.X, 1+gap), Cells: first.faces}}
			s.Pin(first.on(build.X, 0))
			end := second.on(build.X, 2+gap)
			s.LineForce(end, vec.V{X: 0.1})
			for _, wall := range [][4]float64{{build.Z, 0, 1, 0}, {build.Y, 1, 0, 1}, {build.Z, 1, -1, 0}, {build.Y, 0, 0, -1}} {
				s.LineForce(build.Without(end, build.Without(end, s.On(int(wall[0]), wall[1]))), vec.V{Y: wall[2], Z: wall[3]}.Scale(0.1*torque))
			}
			atMost(t, fmt.Sprint(gap, ": the stress's error"), solve(t, s).deviation("von_mises", 100*math.Sqrt(1+3*torque)), 0.5)
		}
	})
}

// The two sides share the node at one end of the seam.
func TestTieBesideASharedNode(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		s, left, right := buttJoint(build.Grid{Shape: shape, U: 1, V: 2}, build.Grid{Shape: shape, U: 1, V: 3})
		kept, merged := left.on(build.X, 1)[0], right.on(build.X, 1)[0]
		nearVector(t, "the merged node", s.Point(merged), s.Point(kept), 0)
		for _, cell := range s.Mesh.Cells {
			if i := slices.Index(cell.Nodes, merged); i >= 0 {
				cell.Nodes[i] = kept
			}
		}
		s.Ties[0].Nodes[0] = kept
		field := prescribePatch(s, build.Without(slices.Concat(s.On(build.X, 0, 2), s.On(build.Y, 0, 1)), []int{merged}))
		atMost(t, "the misfit", misfit(s, solve(t, s), field), 1e-10)
	})
}

func TestThinLapsThatMayLockGetAWarning(t *testing.T) {
	const thin = 1e-3
	for _, c := range []struct {
		shape  mesh.Shape
		faces  int
		warned bool
	}{{mesh.Tri6, 3, true}, {mesh.Quad8, 3, true}, {mesh.Tri6, 2, false}, {mesh.Quad9, 3, false}} {
		s := build.New()
		lower := addPart(s, build.Square(c.shape, 2), flatPart(0, 0, 0, 1, 1))
		upper := addPart(s, build.Square(c.shape, c.faces), flatPart(0, 0, thin, 1, 1))
		s.Isotropic(1e6, 0.3, thin)
		s.Ties = []model.Tie{{Nodes: upper.nodes, Cells: lower.faces}}
		s.Clamp(lower.on(build.X, 0))
		s.Pressure(1e-6)
		if r := solve(t, s); r.warned("laps thin faces") != c.warned {
			t.Errorf("%+v: %q", c, r.Warnings)
		}
	}
}
