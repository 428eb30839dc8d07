package abaqus

import (
	"bytes"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/elastic"
)

type material struct {
	definition
	model.Material
	elastic   bool
	criterion *card // its *DAMAGE INITIATION
}

func readMaterial(c *card) {
	c.material = &material{}
	c.material.Name = define(c, &c.materials, c.material)
	c.material.Origin = c.at
	c.fixedRows(0)
}

// materialNamed returns the material that a field names.
func (r *row) materialNamed(i int) *model.Material {
	m := r.materials.get(r.name(i))
	if m == nil {
		r.undefined("material", r.name(i), r.materials.names)
		return nil
	}
	if r.use(&m.definition) && !m.elastic {
		r.faults.Addf(m.Origin, "the material %s has no stiffness; add *ELASTIC", m.Name)
	}
	if m.criterion != nil && r.analysed {
		r.warnOnce(m.criterion.at, "the criterion of *DAMAGE INITIATION is not evaluated, and the material stays elastic; "+
			"*FAIL STRESS gives the Tsai-Wu index")
	}
	return &m.Material
}

// reportUnused notes the materials that would have been refused.
func (d *deck) reportUnused() {
	for _, name := range d.materials.names {
		if m := d.materials.get(name); !m.used && len(m.faults) > 0 {
			d.ignore("the unused material %s", name)
		}
	}
}

// constants reads a material's constants, eight to a line. A temperature may follow them, and they may
// be given for several, as long as they do not vary.
func (c *card) constants(count int) []float64 {
	var first []float64
	perRecord := (count + 7) / 8
	for record := range slices.Chunk(c.allRows(perRecord), perRecord) {
		var values []float64
		for i, r := range record {
			onLine := min(8, count-8*i)
			if i+1 < perRecord && bytes.Count(r.line, []byte(",")) < 7 {
				r.fail("this line of *%s has %d values, but needs 8; the rest go on the next line", c.keyword.name, len(r.fields))
			}
			r.atMost(min(8, onLine+1))
			r.checkTemperature(onLine)
			for j := range onLine {
				values = append(values, r.float(j))
			}
		}
		if first == nil {
			first = values
		} else if !slices.Equal(first, values) {
			record[0].fail("*%s varies with temperature, which is not supported; give its values for one temperature", c.keyword.name)
		}
	}
	return first
}

// checkTemperature warns where a temperature may be the second half of a number with a decimal comma, as in "7,85e-9".
func (r *row) checkTemperature(i int) {
	if r.float(i) != 0 && !bytes.Contains(r.line, []byte(".")) && bytes.Contains(r.line, slices.Concat(r.fields[i-1], []byte(","), r.fields[i])) {
		r.Warnf(r.at, "%s,%s is read as a value and its temperature; if it is one number, write a decimal point", r.fields[i-1], r.fields[i])
	}
}

// setElastic notes that the material has its law.
func (c *card) setElastic() *material {
	if c.material.elastic {
		c.fail("the material %s has two elastic laws; keep one", c.material.Name)
	}
	c.material.elastic = true
	return c.material
}

func readElastic(c *card) {
	m := c.setElastic()
	switch c.choice("TYPE", "ISOTROPIC", "LAMINA", "ENGINEERING CONSTANTS", "ORTHOTROPIC") {
	case "ISOTROPIC":
		v := c.constants(2)
		m.Young, m.Poisson = v[0], v[1]
		if m.Young <= 0 || !elastic.PossiblePoisson(m.Poisson) {
			c.fail("Young's modulus is %g and Poisson's ratio is %g; the modulus must be positive, and the ratio above −1 and at most 0.5",
				m.Young, m.Poisson)
		}
	case "LAMINA":
		v := c.constants(6)
		m.Lamina = &model.Lamina{E1: v[0], E2: v[1], Nu12: v[2], G12: v[3], G13: v[4], G23: v[5]}
	case "ENGINEERING CONSTANTS":
		v := c.constants(9)
		m.Lamina = &model.Lamina{E1: v[0], E2: v[1], E3: v[2], Nu12: v[3], Nu13: v[4], Nu23: v[5], G12: v[6], G13: v[7], G23: v[8]}
	case "ORTHOTROPIC":
		m.Lamina = c.orthotropic(c.constants(9))
	}
	if c.choice("LAW", "ST VENANT-KIRCHHOFF", "NEO-HOOKEAN") == "NEO-HOOKEAN" {
		m.Law = model.NeoHookean
	}
}

// orthotropic converts D1111 D1122 D2222 D1133 D2233 D3333 D1212 D1313 D2323, by way of the compliance S = D⁻¹.
func (c *card) orthotropic(v []float64) *model.Lamina {
	var factor mat.Cholesky
	var s mat.SymDense
	if !factor.Factorize(mat.NewSymDense(3, []float64{v[0], v[1], v[3], v[1], v[2], v[4], v[3], v[4], v[5]})) || factor.InverseTo(&s) != nil {
		c.fail("the stiffness is not positive definite; give D1111, D1122, D2222, D1133, D2233, D3333, D1212, D1313, D2323")
		return nil
	}
	return &model.Lamina{
		E1: 1 / s.At(0, 0), E2: 1 / s.At(1, 1), E3: 1 / s.At(2, 2), G12: v[6], G13: v[7], G23: v[8],
		Nu12: -s.At(0, 1) / s.At(0, 0), Nu13: -s.At(0, 2) / s.At(0, 0), Nu23: -s.At(1, 2) / s.At(1, 1),
	}
}

// readHyperelastic reads C10 = μ/2 and D1 = 2/K.
func readHyperelastic(c *card) {
	m := c.setElastic()
	if !c.has("NEO HOOKE") {
		c.fail("*HYPERELASTIC is supported only with NEO HOOKE; fit C10 and D1 to the material")
		return
	}
	v := c.constants(2)
	shear, ratio := 2*v[0], v[0]*v[1] // μ/K
	if v[0] <= 0 || v[1] < 0 {
		c.fail("C10 is %g and D1 is %g; C10 must be positive, and D1 not negative", v[0], v[1])
	}
	m.Law, m.Poisson = model.AbaqusNeoHooke, (3-2*ratio)/(6+2*ratio)
	if ratio == 0 && c.differ(c.at, "takes D1 = 0 as incompressible", "as a Poisson's ratio of 0.475") {
		m.Poisson = 0.475
	}
	m.Young = 2 * shear * (1 + m.Poisson)
}

func readDensity(c *card) { c.material.Density = c.constants(1)[0] }

// readExpansion reads constant coefficients, for which the reference temperature ZERO drops out.
func readExpansion(c *card) {
	if c.choice("TYPE", "ISO", "ORTHO") == "ORTHO" {
		c.material.Expansion = [3]float64(c.constants(3))
		return
	}
	alpha := c.constants(1)[0]
	c.material.Expansion = [3]float64{alpha, alpha, alpha}
}

// readFailStress reads Xt, Xc, Yt, Yc, S, f* and the equibiaxial strength σ, which replaces f* if it is given.
func readFailStress(c *card) {
	v := c.constants(7)
	s := &model.Strength{Xt: v[0], Xc: math.Abs(v[1]), Yt: v[2], Yc: math.Abs(v[3]), S: v[4], Interaction: v[5]}
	if sigma := v[6]; sigma != 0 {
		// Tsai and Wu's criterion at σ11 = σ22 = σ: (F1 + F2) σ + (F11 + F22 + 2 F12) σ² = 1.
		f11, f22 := 1/(s.Xt*s.Xc), 1/(s.Yt*s.Yc)
		f12 := (1 - (1/s.Xt-1/s.Xc+1/s.Yt-1/s.Yc)*sigma - (f11+f22)*sigma*sigma) / (2 * sigma * sigma)
		s.Interaction = f12 / math.Sqrt(f11*f22)
	}
	c.material.Strength = s
}

// readDamageInitiation notes a criterion. Without *DAMAGE EVOLUTION, which is refused, it only gives output.
func readDamageInitiation(c *card) { c.material.criterion = c }
