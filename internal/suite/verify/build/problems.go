package build

import (
	"math"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// Problem is a linear benchmark with one answer: a weighted sum of displacements, which is 1 if it is right.
type Problem struct {
	*Shell
	Weights map[int]vec.V // by node
}

// Using picks an element by name for every section.
func (p Problem) Using(name string) Problem { return Problem{p.Shell.Using(name), p.Weights} }

// Answer returns the weighted sum for a frame's displacements.
func (p Problem) Answer(frame *model.Frame) (sum float64) {
	seen := map[int]bool{}
	for point, node := range frame.Nodes {
		if weight, ok := p.Weights[node]; ok && !seen[node] {
			seen[node] = true
			sum += weight.Dot(vec.Of([3]float64(frame.Mesh.Field("displacement", mesh.OnNodes).Row(point))))
		}
	}
	return sum
}

// Asking returns the problem whose answer is the displacement at a point along a unit direction, over its reference value.
func (s *Shell) Asking(point, direction vec.V, reference float64) Problem {
	return Problem{s, map[int]vec.V{s.At(point)[0]: direction.Scale(1 / reference)}}
}

// Tip loads the edges between some nodes with a uniform unit force. The answer is their mean displacement along it.
// The edges must be straight and evenly divided.
func (s *Shell) Tip(nodes []int, direction vec.V, reference float64) Problem {
	newtonCotes := [][]float64{{1.0 / 2, 1.0 / 2}, {1.0 / 6, 1.0 / 6, 4.0 / 6}, {1.0 / 8, 1.0 / 8, 3.0 / 8, 3.0 / 8}}
	shares := map[int]float64{}
	length := 0.0
	for _, e := range s.Edges(nodes) {
		cell := s.Mesh.Cells[e.Cell]
		edge := cell.Shape.Edges()[e.Side]
		l := s.Point(cell.Nodes[edge[1]]).Sub(s.Point(cell.Nodes[edge[0]])).Norm()
		length += l
		for i, k := range edge {
			shares[cell.Nodes[k]] += l * newtonCotes[len(edge)-2][i]
		}
	}
	s.LineForce(nodes, direction.Scale(1/length))
	p := Problem{s, map[int]vec.V{}}
	for node, share := range shares {
		p.Weights[node] = direction.Scale(share / length / reference)
	}
	return p
}

// Rigidity is the bending stiffness D = Eh³/12(1 − ν²).
func Rigidity(young, poisson, thickness float64) float64 {
	return young * thickness * thickness * thickness / (12 * (1 - poisson*poisson))
}

// RoofSurface is a quarter of the Scordelis-Lo roof, with mid-span at x = 0 and the crown at y = 0.
func RoofSurface() Surface { return Cylinder(25, 25, 40*Degree) }

// Roof is the Scordelis-Lo roof under its own weight. The answer is the drop of the free edge at mid-span over 0.3024.
func Roof(m Mesher) Problem {
	s := m.Mesh(RoofSurface())
	s.Isotropic(4.32e8, 0, 0.25)
	s.Symmetry(X, Y)
	s.Fix(s.On(X, 25), model.UY, model.UZ, model.RX)
	s.Traction(vec.V{Z: -90})
	edge, _ := RoofSurface()(0, 1)
	return s.Asking(edge, vec.V{Z: -1}, 0.3024)
}

// PinchedCylinder is an octant of the cylinder between diaphragms. The answer is the displacement under the load over 1.8248e-5.
func PinchedCylinder(m Mesher) Problem {
	s := m.Mesh(Cylinder(300, 300, 90*Degree))
	s.Isotropic(3e6, 0.3, 3)
	s.Symmetry(X, Y, Z)
	s.Fix(s.On(X, 300), model.UY, model.UZ, model.RX)
	s.Force(s.At(vec.V{Z: 300}), vec.V{Z: -0.25})
	return s.Asking(vec.V{Z: 300}, vec.V{Z: -1}, 1.8248e-5)
}

// openHemisphere is a quarter of the hemisphere of radius 10 with an 18° hole, between its planes of symmetry.
func openHemisphere(m Mesher, thickness float64) *Shell {
	s := m.Mesh(Sphere(10, 90*Degree, 72*Degree))
	s.Isotropic(6.825e7, 0.3, thickness)
	s.Symmetry(X, Y)
	return s
}

// PinchedHemisphere is the open hemisphere, pulled out at (10, 0, 0) and pushed in at (0, 10, 0).
func PinchedHemisphere(m Mesher, thickness, force float64) *Shell {
	s := openHemisphere(m, thickness)
	s.Fix(s.At(vec.V{X: 10}), model.UZ)
	s.Force(s.At(vec.V{X: 10}), vec.V{X: force})
	s.Force(s.At(vec.V{Y: 10}), vec.V{Y: -force})
	return s
}

// Hemisphere is PinchedHemisphere under unit forces. The answer is the mean of the displacements under them over the reference,
// which is 0.094 for the thickness 0.04 and 91.7 for 0.004.
func Hemisphere(m Mesher, thickness, reference float64) Problem {
	s := PinchedHemisphere(m, thickness, 1)
	return Problem{s, map[int]vec.V{s.At(vec.V{X: 10})[0]: {X: 0.5 / reference}, s.At(vec.V{Y: 10})[0]: {Y: -0.5 / reference}}}
}

// PressedSphere is the open hemisphere, held as a part of a whole sphere, under the pressure that moves it outward by 1.
func PressedSphere(m Mesher, slenderness float64) *Shell {
	const radius = 10
	s := openHemisphere(m, radius/slenderness)
	s.Symmetry(Z)
	hole := s.On(Z, radius*math.Sin(72*Degree))
	s.FixRotations(hole)
	for _, node := range hole {
		s.FixAlong([]int{node}, model.UX, vec.V{Z: 1}.Reject(s.Point(node).Unit()))
	}
	material := s.Sections[0].Material
	s.Pressure(2 * material.Young / (radius * slenderness * (1 - material.Poisson))) // w = pR²(1 − ν)/2Eh
	return s
}

// ClampedQuadrant is a quarter of the clamped square plate of side 1 and rigidity 1, centred on the origin and not yet loaded.
func ClampedQuadrant(m Mesher, thickness float64) *Shell {
	s := m.Mesh(Rectangle(0.5, 0.5))
	s.Isotropic(1/Rigidity(1, 0.3, thickness), 0.3, thickness)
	s.Symmetry(X, Y)
	s.Clamp(s.On(X, 0.5))
	s.Clamp(s.On(Y, 0.5))
	return s
}

// ClampedPlate is ClampedQuadrant under pressure. The answer is the deflection at the centre over 0.00126 qL⁴/D.
func ClampedPlate(m Mesher, thickness float64) Problem {
	s := ClampedQuadrant(m, thickness)
	s.Pressure(1)
	return s.Asking(vec.V{}, vec.V{Z: 1}, 0.00126)
}

// CurvedBeam is MacNeal and Harder's quarter ring under a unit force at its tip; v runs along it.
func CurvedBeam(m Mesher, inPlane bool) Problem {
	s := m.Mesh(Annulus(4.12, 4.32, 90*Degree))
	s.Isotropic(1e7, 0.25, 0.1)
	s.Clamp(s.On(Y, 0))
	if inPlane {
		return s.Tip(s.On(X, 0), vec.V{Y: 1}, 0.08734)
	}
	return s.Tip(s.On(X, 0), vec.V{Z: 1}, 0.5022)
}

// TwistedBeam is MacNeal and Harder's strip, twisted by 90°, under a unit force at its tip; u runs along it.
// It is 0.32 thick, or 0.0032 if thin.
func TwistedBeam(m Mesher, thin, inPlane bool) Problem {
	thickness := 0.32
	in := 0.005424
	out := 0.001754
	if thin {
		thickness = 0.0032
		in = 5256
		out = 1294
	}
	s := m.Mesh(Helicoid(12, 1.1, 90*Degree))
	s.Isotropic(29e6, 0.22, thickness)
	s.Clamp(s.On(X, 0))
	if inPlane {
		return s.Tip(s.On(X, 12), vec.V{Z: 1}, in)
	}
	return s.Tip(s.On(X, 12), vec.V{Y: 1}, out)
}

// ClosedHemisphere is a quarter of the hemisphere without a hole, clamped at its pole and pinched by unit forces.
// Its three patches are divided at equal angles. The answer is the outward displacement under the load
// over 0.0924 (0.04/h)³.
func ClosedHemisphere(m Mesher, thickness float64) Problem {
	s := m.Mesh(Octant(10, func(t float64) float64 { return math.Tan(t * math.Pi / 4) })...)
	s.Isotropic(6.825e7, 0.3, thickness)
	s.Symmetry(X, Y)
	s.Clamp(s.At(vec.V{Z: 10}))
	s.Force(s.At(vec.V{X: 10}), vec.V{X: 1})
	s.Force(s.At(vec.V{Y: 10}), vec.V{Y: -1})
	return s.Asking(vec.V{X: 10}, vec.V{X: 1}, 0.0924*math.Pow(0.04/thickness, 3))
}

// Plate meshes flat surfaces in the plane z = 0, and holds every node in that plane, so that they only bend.
func Plate(m Mesher, young, poisson, thickness float64, surfaces ...Surface) *Shell {
	s := m.Mesh(surfaces...)
	s.Isotropic(young, poisson, thickness)
	s.Fix(s.All(), model.UX, model.UY)
	return s
}
