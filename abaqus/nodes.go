package abaqus

import (
	"bytes"
	"math"
	"regexp"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/deckio"
	"github.com/lamina/lamina/internal/fibre"
	"github.com/lamina/lamina/internal/scan"
	"github.com/lamina/lamina/internal/vec"
)

// largestID is the highest number of a node or element. Both programs keep them in 32 bits.
const largestID = math.MaxInt32

// reserve makes room for the mesh at once, since growing it would touch twice the memory.
func (d *deck) reserve() {
	lines := map[string]int{}
	for _, c := range d.cards {
		lines[c.keyword.name] += c.lineCount()
	}
	d.mesh.Points = make([][3]float64, 0, lines["NODE"])
	d.mesh.NodeIDs = make([]int, 0, lines["NODE"])
	d.mesh.Cells = make([]mesh.Cell, 0, lines["ELEMENT"])
	if !d.meshOnly {
		d.model.CellOrigins = make([]diag.Position, 0, lines["ELEMENT"])
	}
}

func readNode(c *card) {
	system := c.coordinates("RECTANGULAR")
	moved := c.system != identity || c.placement != identity || system != "RECTANGULAR"
	into := c.optionalSet(node, "NSET", c.lineCount())
	var space [8]float64
	for r := range c.lines() {
		v, plain := deckio.PlainNumbers(r.line, space[:0], scan.FloatPrefix)
		var id int
		var p, normal vec.V
		if plain && len(v) == 4 && v[0] == float64(int32(v[0])) {
			id = int(v[0])
			p = vec.V{X: v[1], Y: v[2], Z: v[3]}
		} else {
			r.split()
			if len(r.fields) == 0 {
				continue
			}
			r.checkNodeLine()
			id = r.integer(0)
			p = r.vector(1)
			normal = r.vector(4)
		}
		if moved {
			p = c.placement.Point(c.system.Point(cartesian(system, p)))
		}
		n := r.addNode(id, p)
		into.add(n)
		if normal != (vec.V{}) && (!c.analysed || !c.differ(r.at, "takes fields 5 to 7 of *NODE as the shell's normal", "ignores them")) {
			if c.system.Axes != identity.Axes {
				c.warnOnce(r.at, "the normals of *NODE are turned by *SYSTEM, like the coordinates beside them; check the directors in the results")
			}
			normal := c.placement.Vector(c.system.Vector(cartesian(system, normal))).Array()
			c.setNodal(fibre.DirectorField, n, normal[:]...)
		}
	}
	c.padFields()
}

// coordinates returns the card's SYSTEM, given its name for the rectangular one.
func (c *card) coordinates(rectangular string) string {
	system := c.choice("SYSTEM", rectangular, "CYLINDRICAL", "SPHERICAL")
	if system == "SPHERICAL" {
		c.warnOnce(c.at, "the second angle of SYSTEM=S is measured from the plane z = 0, which is not confirmed against Abaqus; check the mesh")
	}
	return system
}

// cartesian converts a point that is given in the coordinates of a card's SYSTEM.
func cartesian(system string, p vec.V) vec.V {
	switch system {
	case "SPHERICAL":
		return deckio.Spherical(p.X, p.Y, p.Z)
	case "CYLINDRICAL":
		return deckio.Cylindrical(p.X, p.Y, p.Z)
	}
	return p
}

var tightComma = regexp.MustCompile(`\d,\d`)

// checkNodeLine refuses "1, 0,5, 2,5, 0,0", whose decimal commas would pass for a normal.
func (r *row) checkNodeLine() {
	r.atMost(7)
	if len(r.fields) > 4 && !bytes.Contains(r.line, []byte(".")) && bytes.Contains(r.line, []byte(", ")) && tightComma.Match(r.line) {
		r.fail("the coordinates seem to have decimal commas; write numbers with a decimal point")
	}
}

// addNode defines a node and returns its index. A second definition moves it, as in both programs.
func (r *row) addNode(id int, p vec.V) int {
	if id < 0 || id > largestID {
		r.fail("%d cannot be the number of a node; use 1 to %d", id, largestID)
	}
	if !p.Finite() {
		r.fail("node %d is infinitely far away; check its coordinates", id)
	}
	m, numbers := r.mesh, &r.numbering[node]
	if numbers.Len() == 0 {
		numbers.first = len(m.Points)
	}
	if numbers.Add(id, len(m.Points)) {
		m.Points = append(m.Points, p.Array())
		m.NodeIDs = append(m.NodeIDs, id)
		return len(m.Points) - 1
	}
	n, _ := numbers.Index(id)
	if m.Points[n] != p.Array() && !r.bad {
		r.warnOnce(r.at, "node %d is defined again, in another place; the last definition of a node holds", id)
	}
	m.Points[n] = p.Array()
	return n
}

// setNodal sets a node's row of a field, which is made if need be.
func (d *deck) setNodal(name string, n int, values ...float64) {
	f := d.mesh.Field(name, mesh.OnNodes)
	if f == nil {
		d.mesh.Fields = append(d.mesh.Fields, mesh.Field{Name: name, Width: len(values)})
		f = &d.mesh.Fields[len(d.mesh.Fields)-1]
	}
	d.padFields()
	copy(f.Row(n), values)
}

// padFields gives each nodal field a row for every node so far.
func (d *deck) padFields() {
	for i := range d.mesh.Fields {
		for f := &d.mesh.Fields[i]; f.Location == mesh.OnNodes && len(f.Values) < f.Width*len(d.mesh.Points); {
			f.Values = append(f.Values, math.NaN())
		}
	}
}

func (d *deck) point(n int) vec.V { return vec.Of(d.mesh.Points[n]) }

// readSystem sets the axes in which later coordinates are given: an origin, a point on the first
// axis, and one in the plane of the first two. Without that, the third axis stays Z.
func readSystem(c *card) {
	rows := c.fixedRows(2)
	rows[0].atMost(6)
	origin := rows[0].vector(0)
	c.system = deckio.System{Origin: origin, Axes: identity.Axes}
	if len(rows[0].fields) <= 3 {
		return
	}
	a := rows[0].vector(3).Sub(origin)
	b := rows[1].vector(0).Sub(origin)
	if len(rows[1].fields) == 0 {
		a.Z = 0
		b = vec.Axis(2).Cross(a)
	}
	var ok bool
	c.system.Axes, ok = deckio.Spanned(a, b)
	if !ok {
		c.fail("the points of *SYSTEM lie on one line; give three that span a plane")
	}
}
