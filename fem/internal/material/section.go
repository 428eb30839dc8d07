package material

import (
	"cmp"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/elastic"
	"github.com/lamina/lamina/internal/vec"
)

// Section is a model's section, prepared for the elements.
type Section struct {
	*model.Section
	// Nominal is the thickness where neither a field nor a formula gives one.
	Nominal float64
	// Isotropic says that the stiffness is the same in any axes.
	Isotropic bool

	layers  []model.Ply
	stack   Stack
	varying bool       // some ply has its own orientation, so the stack differs from point to point
	density [3]float64 // ∫ρ zᵏ dz at unit thickness

	behaviour Behaviour
	response  Response
}

// New prepares a section that has passed Check.
func New(given *model.Section) *Section {
	behaviour, _ := behaviourOf(firstMaterial(given))
	return NewAs(given, behaviour)
}

// firstMaterial returns the material that decides a section's Behaviour: all the plies of a laminate are linear elastic,
// and so is an ABD matrix.
func firstMaterial(s *model.Section) *model.Material {
	switch {
	case s.ABD != nil:
		return &model.Material{Law: model.StVenantKirchhoff}
	case len(s.Plies) > 0:
		return s.Plies[0].Material
	}
	return s.Material
}

// NewAs is New for a section whose material behaves as given, whatever the table of laws says.
func NewAs(given *model.Section, behaviour Behaviour) *Section {
	s := &Section{Section: given, Nominal: given.Thickness, layers: given.Plies}
	s.stack.section = s
	s.behaviour = behaviour
	s.response = behaviour.Response(firstMaterial(given))
	if given.ABD != nil {
		s.fromMatrix()
		return s
	}
	if len(s.layers) == 0 {
		s.layers = []model.Ply{{Material: given.Material, Thickness: 1}}
	}
	total := 0.0
	for _, layer := range s.layers {
		total += layer.Thickness
	}
	s.Nominal = given.NominalThickness()
	s.Isotropic = given.TransverseShear == nil
	z := -0.5
	for _, layer := range s.layers {
		p := newPly(layer.Material)
		sin, cos := math.Sincos(layer.Angle * math.Pi / 180)
		p.bottom, p.top = z, z+layer.Thickness/total
		p.turn = Turn(cos, sin)
		z = p.top
		for k := range s.density {
			s.density[k] += p.Density * (math.Pow(p.top, float64(k+1)) - math.Pow(p.bottom, float64(k+1))) / float64(k+1)
		}
		s.stack.plies = append(s.stack.plies, p)
		s.Isotropic = s.Isotropic && p.Lamina == nil && p.Expansion[0] == p.Expansion[1]
		s.varying = s.varying || layer.Orientation != nil
	}
	s.stack.laminate()
	return s
}

// fromMatrix takes an ABD matrix as a stack of its given thickness, or else of that of the homogeneous plate with the
// same ratio of bending to membrane stiffness.
func (s *Section) fromMatrix() {
	m := &s.ABD.Matrix
	equivalent := math.Sqrt(12 * (m[3][3] + m[4][4] + m[5][5]) / (m[0][0] + m[1][1] + m[2][2]))
	s.Nominal = cmp.Or(s.Nominal, equivalent)
	for i := range m {
		for j := range m {
			s.stack.abd[i][j] = m[i][j] / math.Pow(s.Nominal, float64(1+i/3+j/3))
		}
	}
	k := elastic.DefaultShear(&s.stack.abd)
	s.stack.shear = Map{{k, 0}, {0, k}}
	part := equivalent / s.Nominal // so that the given thickness does not change the stiffness
	s.stack.layers = []layer{{-part / 2, part / 2, blockOf(&s.stack.abd, 3, 3).scale(12 / (part * part * part))}}
	s.stack.relieve()
}

// Layers returns the number of plies: 1 for a single material, 0 for an ABD matrix.
func (s *Section) Layers() int { return len(s.layers) }

// Hyperelastic reports whether the section has an energy of its own under large strain.
func (s *Section) Hyperelastic() bool { return s.behaviour.hyperelastic }

// Hookean reports whether the section obeys Hooke's law at any strain.
func (s *Section) Hookean() bool { return s.behaviour.hookean }

// HistorySize returns how many numbers the section remembers at a point of the surface.
func (s *Section) HistorySize() int { return s.response.historySize() }

// Expands reports whether a temperature strains the section.
func (s *Section) Expands() bool {
	return slices.ContainsFunc(s.layers, func(p model.Ply) bool { return p.Material.Expansion != [3]float64{} })
}

// Modulus returns a typical elastic modulus.
func (s *Section) Modulus() float64 { return (s.stack.abd[0][0] + s.stack.abd[1][1]) / 2 }

// Twisting returns D66 of a wall of thickness h, in the mean over all axes.
func (s *Section) Twisting(h float64) float64 {
	d := &s.stack.abd
	return h * h * h * (d[3][3] + d[4][4] - 2*d[3][4] + 4*d[5][5]) / 8
}

// Middle returns the height of the mid-surface above the nodes.
func (s *Section) Middle(h float64) float64 { return -s.Offset * h }

// HasMass reports whether the section has any.
func (s *Section) HasMass() bool { return s.Inertia(1)[0] > 0 }

// Inertia returns ∫ρ dz, ∫ρz dz and ∫ρz² dz about the nodes' surface. The added mass lies in the mid-surface.
func (s *Section) Inertia(h float64) [3]float64 {
	m0, m1, m2 := h*s.density[0]+s.AddedMass, h*h*s.density[1], h*h*h*s.density[2]
	m := s.Middle(h)
	return [3]float64{m0, m1 + m*m0, m2 + m*(2*m1+m*m0)}
}

// Stack returns the stiffness at a point where the section has the given Axes. It may be built in scratch.
func (s *Section) Stack(point vec.V, axes vec.Frame, scratch *Stack) *Stack {
	if !s.varying {
		return &s.stack
	}
	scratch.section = s
	scratch.plies = append(scratch.plies[:0], s.stack.plies...)
	for i, layer := range s.layers {
		if layer.Orientation != nil {
			e1, _ := direction(layer.Orientation, point, axes.N)
			fibre := Turn(e1.Dot(axes.E1), e1.Dot(axes.E2)).Transpose().Vector(scratch.plies[i].turn[0])
			scratch.plies[i].turn = Turn(fibre[0], fibre[1])
		}
	}
	scratch.laminate()
	return scratch
}
