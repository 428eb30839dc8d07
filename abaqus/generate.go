package abaqus

import (
	"math"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/deckio"
	"github.com/lamina/lamina/internal/vec"
)

// readNgen fills in the nodes between two, on a line, an arc or a parabola.
func readNgen(c *card) {
	line := c.choice("LINE", "LINE", "CIRCULAR", "PARABOLIC")
	system := c.coordinates("RC")
	into := c.optionalSet(node, "NSET", 0)
	for r := range c.rows() {
		r.atMost(10)
		first := r.one(node, 0)
		last := r.one(node, 1)
		step := r.integerOr(2, 1)
		extra := c.placement.Point(c.system.Point(cartesian(system, r.vector(4))))
		if r.integerOr(3, 0) != 0 {
			if n := r.one(node, 3); !r.bad {
				extra = c.point(n)
			}
		}
		if r.bad {
			continue
		}
		id, span := c.mesh.NodeIDs[first], c.mesh.NodeIDs[last]-c.mesh.NodeIDs[first]
		if step == 0 || span%step != 0 || span/step < 1 {
			r.fail("steps of %d do not lead from node %d to node %d; correct the increment", step, id, id+span)
			continue
		}
		count := span / step
		at := r.curve(line, c.point(first), c.point(last), extra)
		if r.bad || !c.afford(r.at, count, deckio.NodeCost, "nodes") {
			continue
		}
		into.add(first)
		for i := 1; i < count; i++ {
			into.add(r.addNode(id+i*step, at(float64(i)/float64(count))))
		}
		into.add(last)
	}
	c.dropRepeats(into)
	c.padFields()
}

// curve returns the line of *NGEN from a to b, for t from 0 to 1. Extra is an arc's centre or a parabola's middle.
func (r *row) curve(line string, a, b, extra vec.V) func(t float64) vec.V {
	switch line {
	case "PARABOLIC":
		return func(t float64) vec.V { return a.Scale((1-t)*(1-2*t)).Plus(4*t*(1-t), extra).Plus(t*(2*t-1), b) }
	case "CIRCULAR":
		from, to := a.Sub(extra), b.Sub(extra)
		normal := r.placement.Vector(r.system.Vector(r.vector(7))).Unit()
		if normal == (vec.V{}) {
			plane, ok := deckio.Spanned(from, to)
			normal = plane.N
			if !ok {
				r.fail("the ends and the centre of the arc lie on one line; give the normal of its plane in fields 8 to 10")
			}
		}
		const (
			rounding = 1e-3 // of the radius, for ends that are given to four digits
			noTurn   = 1e-9 // degrees; ends that coincide but for round-off mean the whole circle
		)
		if math.Abs(from.Norm()-to.Norm()) > rounding*from.Norm() {
			r.fail("the ends of the arc are %g and %g from its centre; put both on one circle", from.Norm(), to.Norm())
		}
		angle := math.Atan2(from.Cross(to).Dot(normal), from.Dot(to)) * 180 / math.Pi
		if angle < noTurn {
			angle += 360
		}
		return func(t float64) vec.V { return extra.Add(deckio.Turn(from, normal, t*angle)) }
	}
	return func(t float64) vec.V { return a.Plus(t, b.Sub(a)) }
}

// readNfill fills in the nodes on straight lines between the members of two sets. Each interval is BIAS times the next.
func readNfill(c *card) {
	for ; c.cards[c.setsRun] != c; c.setsRun++ {
		if earlier := c.cards[c.setsRun]; earlier.keyword.name == "NSET" && earlier.scope == c.scope && !earlier.has("ELSET") {
			earlier.run()
		}
	}
	bias := 1.0
	if c.has("BIAS") {
		bias = c.value("BIAS").positive(0, "the bias")
	}
	if bias != 1 {
		c.warnOnce(c.at, "a BIAS below 1 crowds the nodes towards the first set, which is not confirmed against Abaqus; check the mesh")
	}
	into := c.optionalSet(node, "NSET", 0)
	for r := range c.rows() {
		r.atMost(4)
		from := r.ordered(0)
		to := r.ordered(1)
		count := r.integer(2)
		step := r.integerOr(3, 1)
		if count < 1 || count > largestID || step == 0 {
			r.fail("*NFILL has %d intervals and a step of %d; neither may be 0", count, step)
		}
		pairs := min(len(from), len(to))
		if r.bad || !c.afford(r.at, pairs*count, deckio.NodeCost, "nodes") {
			continue
		}
		for k := range pairs {
			a, b := c.point(from[k]), c.point(to[k])
			into.add(from[k])
			for i := 1; i < count; i++ {
				t := float64(i) / float64(count)
				if bias != 1 {
					t = (1 - math.Pow(bias, -float64(i))) / (1 - math.Pow(bias, -float64(count)))
				}
				into.add(r.addNode(c.mesh.NodeIDs[from[k]]+i*step, a.Plus(t, b.Sub(a))))
			}
			into.add(to[k])
		}
	}
	c.dropRepeats(into)
	c.padFields()
}

// readElgen repeats a master element in up to three directions, each with a count, a step in the
// node numbers and a step in the element numbers.
func readElgen(c *card) {
	into := c.optionalSet(element, "ELSET", 0)
	for r := range c.rows() {
		r.atMost(10)
		master, total := r.one(element, 0), 1
		var count, nodeStep, elementStep [3]int
		for i := range 3 {
			count[i] = max(r.integerOr(1+3*i, 1), 1)
			nodeStep[i] = r.integerOr(2+3*i, 1)
			elementStep[i] = r.integerOr(3+3*i, 1)
			total = min(total*min(count[i], largestID), largestID)
		}
		if r.bad || !c.afford(r.at, total, deckio.CellCost, "elements") {
			continue
		}
		c.startBlock(c.blockOf(master).name)
		into.add(master)
		cell := c.mesh.Cells[master]
		if slices.ContainsFunc(cell.Nodes, func(n int) bool { return !c.numbering[node].holds(n) }) {
			r.fail("element %d has nodes of another instance, so it cannot be repeated here; list each element", cell.ID)
		}
		for k := 1; k < total && !r.bad; k++ {
			i := [3]int{k % count[0], k / count[0] % count[1], k / count[0] / count[1]}
			numbers := []int{cell.ID + i[0]*elementStep[0] + i[1]*elementStep[1] + i[2]*elementStep[2]}
			for _, n := range cell.Nodes {
				numbers = append(numbers, c.mesh.NodeIDs[n]+i[0]*nodeStep[0]+i[1]*nodeStep[1]+i[2]*nodeStep[2])
			}
			nodes := make([]int, len(cell.Nodes))
			r.findNodes(numbers, nil, nil, nodes)
			if !r.bad {
				into.add(r.addCell(mesh.Cell{Shape: cell.Shape, ID: numbers[0], Nodes: nodes}))
			}
		}
	}
	c.dropRepeats(into)
}
