package material

import (
	"math"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/fibre"
)

// ply is one layer of a Stack, in plane stress.
type ply struct {
	*model.Material
	bottom, top float64 // z/h of its faces
	turn        Map     // from the section's axes to the fibres'

	stiffness block // Q in σ = Q ε, in the fibres' axes
	shear     [2]float64
	thinning  Plane   // ε33 = thinning·σ + σ33/E3 + α3 T
	e3        float64 // E3
}

func newPly(m *model.Material) ply {
	l := constants(m)
	s := 1 / (1 - l.Nu12*l.Nu12*l.E2/l.E1)
	return ply{
		Material:  m,
		stiffness: block{{s * l.E1, s * l.Nu12 * l.E2, 0}, {s * l.Nu12 * l.E2, s * l.E2, 0}, {0, 0, l.G12}},
		shear:     [2]float64{l.G13, l.G23},
		thinning:  Plane{-l.Nu13 / l.E1, -l.Nu23 / l.E2, 0},
		e3:        l.E3,
	}
}

// constants returns all the elastic constants that a material implies.
func constants(m *model.Material) model.Lamina {
	if m.Lamina == nil {
		e, nu := m.Young, m.Poisson
		g := e / (2 * (1 + nu))
		return model.Lamina{E1: e, E2: e, E3: e, Nu12: nu, Nu13: nu, Nu23: nu, G12: g, G13: g, G23: g}
	}
	return fibre.Completed(*m.Lamina)
}

// stress returns the stress in the fibres' axes, for a strain in the section's axes and a temperature.
func (p *ply) stress(strain Plane, temperature float64) Plane {
	return p.stiffness.apply(p.turn.Strain(strain).Plus(-temperature, Plane{p.Expansion[0], p.Expansion[1], 0}))
}

// squeezed adds to a stress in the fibres' axes what σ33 causes at the same strain.
func (p *ply) squeezed(stress Plane, squeeze float64) Plane {
	if squeeze == 0 {
		return stress
	}
	return stress.Plus(-squeeze, p.stiffness.apply(p.thinning))
}

// sectionStress is stress in the section's axes.
func (p *ply) sectionStress(strain Plane, temperature float64) Plane {
	return p.turn.Transpose().Stress(p.stress(strain, temperature))
}

// tsaiWu returns Fᵢσᵢ + Fᵢⱼσᵢσⱼ, which is 1 at failure (Tsai and Wu, "A general theory of strength for anisotropic materials").
func tsaiWu(s *model.Strength, stress Plane) float64 {
	f11, f22 := 1/(s.Xt*s.Xc), 1/(s.Yt*s.Yc)
	a, b, c := stress.XX, stress.YY, stress.XY/s.S
	return (1/s.Xt-1/s.Xc)*a + (1/s.Yt-1/s.Yc)*b + f11*a*a + f22*b*b + c*c + 2*s.Interaction*math.Sqrt(f11*f22)*a*b
}
