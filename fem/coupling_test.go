package fem_test

import (
	"slices"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// coupledEnd is a bar of section width × h along x, whose end x = 0 is coupled to a node at its centre. The weights are
// Simpson's, so the coupling's sums over the nodes are integrals over that rectangle.
func coupledEnd(width, h float64) (s *build.Shell, centre int) {
	s = build.Grid{Shape: mesh.Quad9, U: 2, V: 3, Shake: 0.2}.Mesh(build.Parallelogram(vec.V{Y: -width / 2}, vec.V{X: 2}, vec.V{Y: width}))
	s.Isotropic(1e6, 0.3, h)
	link := model.Link{Kind: model.Distributing, Nodes: s.On(build.X, 0)}
	link.Weights = make([]float64, len(link.Nodes))
	for _, e := range s.Edges(link.Nodes) {
		nodes := s.Mesh.Cells[e.Cell].Nodes
		edge := mesh.Quad9.Edges()[e.Side]
		length := s.Point(nodes[edge[0]]).Sub(s.Point(nodes[edge[1]])).Norm()
		for i, share := range []float64{1, 1, 4} {
			link.Weights[slices.Index(link.Nodes, nodes[edge[i]])] += share * length
		}
	}
	link.Reference = s.AddNode(vec.V{})
	s.Links = []model.Link{link}
	return s, link.Reference
}

// Sheared by w = γy while its fibres stay upright, a rectangle b × h is nearest to a rigid turn of γ b²/(b² + h²), in the
// sense of least squares. For a square that is the γ/2 of linear elasticity.
func TestCouplingFollowsTheMeanTurnOfASection(t *testing.T) {
	t.Parallel()
	const width, gamma = 1, 1e-3
	for _, h := range []float64{0.3, 1} {
		s, centre := coupledEnd(width, h)
		end := s.Links[0].Nodes
		s.FixRotations(end)
		s.Fix(end, model.UX, model.UY)
		s.Support(model.Support{Nodes: end, Dof: model.UZ, ValueAt: func(p [3]float64) float64 { return gamma * p[1] }})
		want := vec.V{X: gamma * width * width / (width*width + h*h)}
		nearVector(t, "the turn", solve(t, s.Turn(tilt)).vector("rotation", centre), tilted(want), 1e-9*gamma)
	}
}

// A torque is spread as the stress T r/Ip. Its part along the width adds up to couples at the nodes, which so carry
// ∫z² dA/Ip = h²/(b² + h²) of it. Forces carry the rest.
func TestCouplingSharesATorqueBetweenForcesAndCouples(t *testing.T) {
	t.Parallel()
	const width, h, torque = 1, 0.5, 10
	s, centre := coupledEnd(width, h)
	s.Clamp(s.Links[0].Nodes)
	s.Moment([]int{centre}, vec.V{X: torque})
	_, ofForces, ofMoments := solve(t, s.Turn(tilt)).reactions()
	nearVector(t, "the moment of the forces", ofForces, tilted(vec.V{X: -0.8 * torque}), 1e-9)
	nearVector(t, "the sum of the couples", ofMoments, tilted(vec.V{X: -0.2 * torque}), 1e-9)
}
