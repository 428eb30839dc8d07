package casefile

import (
	"maps"
	"slices"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/elastic"
	"github.com/lamina/lamina/internal/suggest"
)

func (r *reader) readMaterials(root *table) {
	r.materials = map[string]*model.Material{}
	if values, ok := root.values["material"].(map[string]any); root.has("material") && (!ok || values["young"] != nil || values["e1"] != nil) {
		root.errorf("material", "a material needs a name; head its table [material.NAME], with single brackets")
		r.materials = nil
		return
	}
	root.one("material", func(all *table) {
		for _, name := range all.keys() {
			all.one(name, func(t *table) { r.materials[name] = readMaterial(t, name) })
		}
	})
}

func readMaterial(t *table, name string) *model.Material {
	m := &model.Material{Name: name, Density: t.nonNegative("density"), Origin: t.origin()}
	m.Law = model.Law(t.choice("law", "st-venant-kirchhoff", "neo-hookean", "abaqus-neo-hooke"))
	if t.has("e1", "e2", "nu12", "g12", "g13", "g23", "e3", "nu13", "nu23") {
		t.refuse("is for an isotropic material, and this one has a ply's constants; keep one kind", "young", "poisson")
		m.Lamina = readLamina(t)
	} else {
		t.need("young")
		t.need("poisson")
		m.Young = t.positive("young")
		m.Poisson = t.bounded("poisson", elastic.PossiblePoisson, "it must lie between -1 and 0.5")
	}
	if given := t.numbers("expansion", "a number, or [along the fibres, across them]", 1, 2, 3); given != nil {
		for i := range m.Expansion {
			m.Expansion[i] = given[min(i, len(given)-1)]
		}
	}
	t.one("strength", func(t *table) {
		m.Strength = &model.Strength{
			Xt: t.needed("xt"), Xc: t.needed("xc"), Yt: t.needed("yt"), Yc: t.needed("yc"), S: t.needed("s"),
			Interaction: -0.5,
		}
		if t.has("interaction") {
			m.Strength.Interaction = t.bounded("interaction", elastic.PossibleInteraction, "it must lie between -1 and 1")
		}
	})
	return m
}

// needed returns a positive number that must be given.
func (t *table) needed(key string) float64 {
	t.need(key)
	return t.positive(key)
}

func readLamina(t *table) *model.Lamina {
	l := &model.Lamina{E1: t.needed("e1"), E2: t.needed("e2"), G12: t.needed("g12"), G13: t.needed("g13"), G23: t.needed("g23")}
	t.need("nu12")
	possible := func(nu12 float64) bool { return l.E1 <= 0 || l.E2 <= 0 || elastic.PossibleNu12(nu12, l.E1, l.E2) }
	l.Nu12 = t.bounded("nu12", possible, "its square must be less than e1/e2")
	if t.has("e3", "nu13", "nu23") {
		t.need("nu13")
		t.need("nu23")
		l.E3 = t.needed("e3")
		l.Nu13 = t.number("nu13")
		l.Nu23 = t.number("nu23")
	}
	return l
}

// material returns the material that a table names, or nil.
func (r *reader) material(t *table) *model.Material {
	name := t.text("material")
	m := r.materials[name]
	switch {
	case m != nil || name == "" || r.materials == nil:
	case len(r.materials) == 0:
		t.errorf("material", "there is no material %q; define it under [material.%s]", name, name)
	default:
		t.errorf("material", "there is no material %q; %s", name, suggest.Remedy(name, slices.Collect(maps.Keys(r.materials))))
	}
	return m
}
