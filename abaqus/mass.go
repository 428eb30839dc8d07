package abaqus

import (
	"cmp"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// pointElements returns the card's ELSET, whose elements must be of the given type.
func (c *card) pointElements(name string) []int {
	if c.need("ELSET") == "" {
		return nil
	}
	cells := c.value("ELSET").all(element, 0)
	for _, cell := range cells {
		if c.blockOf(cell).name != name {
			c.fail("*%s needs elements of type %s, and element %d is not one; correct the set", c.keyword.name, name, c.mesh.Cells[cell].ID)
			return nil
		}
	}
	return cells
}

func (d *deck) nodeOf(point int) int { return d.mesh.Cells[point].Nodes[0] }

func readMass(c *card) {
	c.choice("TYPE", "ISOTROPIC")
	r := c.fixedRows(1)[0]
	r.atMost(1)
	mass := r.positive(0, "the mass")
	for _, cell := range c.pointElements("MASS") {
		c.masses[cell] += mass
		c.model.Masses = append(c.model.Masses, model.PointMass{Node: c.nodeOf(cell), Mass: mass, Origin: c.at})
	}
}

// readRotaryInertia reads I11, I22, I33, I12, I13 and I23, in axes e, and gives the global tensor Σ Iᵢⱼ eᵢ ⊗ eⱼ.
func readRotaryInertia(c *card) {
	r := c.fixedRows(1)[0]
	r.atMost(6)
	diagonal, off := r.vector(0), r.vector(3)
	local := []vec.V{{X: diagonal.X, Y: off.X, Z: off.Y}, {X: off.X, Y: diagonal.Y, Z: off.Z}, {X: off.Y, Y: off.Z, Z: diagonal.Z}}
	times := func(v vec.V) vec.V { return local[0].Scale(v.X).Plus(v.Y, local[1]).Plus(v.Z, local[2]) }
	axes := cmp.Or(c.localAxes(), c.partAxes())
	for _, cell := range c.pointElements("ROTARYI") {
		n := c.nodeOf(cell)
		e := axes.At(c.mesh.Points[n])
		global := func(i int) vec.V { return vec.V{X: e[0][i], Y: e[1][i], Z: e[2][i]} } // a global axis, in local components
		mass := model.PointMass{Node: n, Origin: c.at}
		for k, ij := range [6][2]int{{0, 0}, {1, 1}, {2, 2}, {0, 1}, {1, 2}, {0, 2}} {
			mass.Inertia[k] = global(ij[0]).Dot(times(global(ij[1])))
		}
		c.model.Masses = append(c.model.Masses, mass)
	}
}
