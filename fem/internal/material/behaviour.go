package material

import "github.com/lamina/lamina/fem/model"

// Behaviour is a kind of material. An element with a law of its own refuses it, unless a field here says otherwise.
type Behaviour struct {
	Name     string // as in "the material is hyperelastic"
	Response func(*model.Material) Response

	has          func(*model.Material) bool
	hookean      bool     // it obeys Hooke's law at any strain
	hyperelastic bool     // it obeys Hooke's law at small strain, and has an energy of its own at large
	solid        solidLaw // its form in three dimensions, if it has one
}

// behaviours is the table of laws. A material has the first row that it fits.
func behaviours() []Behaviour {
	law := func(law model.Law) func(*model.Material) bool {
		return func(m *model.Material) bool { return m.Law == law }
	}
	return []Behaviour{
		{Name: "hyperelastic", Response: newRubber, has: law(model.NeoHookean), hyperelastic: true, solid: (*Solid).neoHookean},
		{Name: "hyperelastic", Response: newRubber, has: law(model.AbaqusNeoHooke), hyperelastic: true, solid: (*Solid).neoHookean},
		{Name: "linear elastic", Response: newHooke, has: law(model.StVenantKirchhoff), hookean: true, solid: (*Solid).hooke},
	}
}

// behaviourOf returns a material's row, and whether it has one.
func behaviourOf(m *model.Material) (Behaviour, bool) {
	for _, b := range behaviours() {
		if b.has(m) {
			return b, true
		}
	}
	return Behaviour{}, false
}

// unitState is the state of a wall, reduced to unit thickness. It is filled in place, since copies showed in the time of a run.
type unitState struct {
	strain     [6]float64 // the elastic (ε, hχ) of the mid-surface
	resultants [6]float64 // (N/h, M/h²)
	moduli     [6][6]float64
}

// Response is how the resultants of a wall follow from its strain: by a stiffness integrated once (hooke), by an energy
// (rubber), or by a Law summed through the thickness (Layered). It is constant, and shared by all walls of a section.
type Response interface {
	historySize() int
	// respond adds the resultants of u's strain to u, where they are zero, and returns their derivatives, which it may build
	// in u too. It reads the old history and writes the trial one. ok is false if the material cannot take the strain.
	respond(w *Wall, u *unitState, history History) (moduli *[6][6]float64, ok bool)
	// stretch returns the stretch of the thickness, on which σ33 works, as a function of that strain.
	stretch(s *Stack, strain [6]jet) jet

	// The rest is asked only about the finite strain that respond last saw in the wall.

	// thicknessChange returns h/h₀ − 1, or NaN if no thickness is left.
	thicknessChange(w *Wall, p Profile) float64
	// faces returns the stress at the bottom and top of a single layer: Cauchy's, in axes that turn with the material,
	// or else the second Piola-Kirchhoff stress.
	faces(w *Wall, p Profile) (stress [2]Plane, cauchy bool)
}
