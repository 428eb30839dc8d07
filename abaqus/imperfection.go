package abaqus

import (
	"math"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/fibre"
	"github.com/lamina/lamina/internal/imperfection"
	"github.com/lamina/lamina/internal/vec"
)

// move is a node's part of an imperfection.
type move struct {
	node int
	by   vec.V
}

// readImperfection reads lines of mode and scale, for a step of another job or an earlier one of this, or lines of node and offset.
func readImperfection(c *card) {
	switch {
	case c.has("STEP") && !c.has("FILE"):
		c.imperfectionOfStep(c.value("STEP").integer(0))
	case len(c.model.Steps) > 0:
		c.fail("this imperfection would move the mesh of the earlier steps as well; put it before the first *STEP")
	case c.has("FILE") && c.meshOnly:
		c.fail("the imperfection is left out of the mesh")
	case c.has("FILE"):
		c.imperfectionOfJob(c.need("FILE"))
	default:
		if c.has("NSET") || c.has("INC") {
			c.warnOnce(c.at, "NSET and INC choose from another job's results, and do nothing here; add FILE, or remove them")
		}
		for r := range c.rows() {
			r.atMost(4)
			for _, n := range r.all(node, 0) {
				c.moves = append(c.moves, move{n, r.vector(1)})
			}
		}
	}
}

func (c *card) imperfectionOfStep(number int) {
	if number < 1 || number > len(c.model.Steps) || c.has("NSET") || c.has("INC") {
		c.fail("without FILE, *IMPERFECTION takes a whole earlier step of this deck, of which there are %d; correct STEP, or name the job",
			len(c.model.Steps))
	}
	for _, r := range c.allRows(1) {
		r.atMost(2)
		c.imperfections = append(c.imperfections, model.Imperfection{Step: number - 1, Mode: r.integer(0), Scale: r.float(1), Origin: r.at})
	}
}

func (c *card) imperfectionOfJob(job string) {
	path, info := c.locate(c.at, job+".pvd", job+".vtu", job)
	if info == nil || !info.Mode().IsRegular() || slices.Contains(c.Within, formatName) {
		c.fail("there are no results of the job %s, as %[1]s.pvd or %[1]s.vtu; solve that deck first", job)
		return
	}
	results, err := c.readOther(path)
	if err != nil {
		c.fail("%v", err)
		return
	}
	nodes := c.members(node, "NSET")
	if !c.has("NSET") {
		for n, solved := range solvedNodes(c.model) {
			if solved {
				nodes = append(nodes, n)
			}
		}
	}
	frames := imperfection.Frames(results)
	match := imperfection.NewMatch(c.mesh, results)
	for _, r := range c.allRows(1) {
		r.atMost(2)
		shape := r.findShape(frames, path)
		for i := 0; i < len(nodes) && !r.bad; i++ {
			if shift, ok := match.Shift(shape, nodes[i]); ok {
				c.moves = append(c.moves, move{nodes[i], shift.Scale(r.float(1))})
			} else {
				r.fail("%s has no result for node %d, or has that node elsewhere; solve that job on the same mesh", path, c.mesh.NodeIDs[nodes[i]])
			}
		}
	}
}

// findShape returns the displacement of the frame that a line of *IMPERFECTION means: a mode of the
// step or, in a step that has none, its last increment or that of INC.
func (r *row) findShape(frames []imperfection.Frame, path string) (shape *mesh.Field) {
	step := r.value("STEP").integerOr(0, 1)
	mode := r.integer(0)
	increment := r.value("INC").floatOr(0, math.NaN())
	for _, f := range frames {
		switch {
		case f.Step != step:
		case f.Mode == mode && mode > 0:
			r.checkModeSize(f.Displacement, path)
			return f.Displacement
		case f.Mode > 0: // the step has modes, so its static response is not meant
			shape = nil
			increment = -1
		case math.IsNaN(increment) || float64(f.Increment) == increment:
			shape = f.Displacement
		}
	}
	if shape == nil {
		r.fail("%s has no mode or increment %d in step %d; solve that job with enough modes, and to a .pvd", path, mode, step)
	}
	return shape
}

// checkModeSize warns of a mode whose largest displacement component is not 1, as with one of unit mass.
func (r *row) checkModeSize(mode *mesh.Field, path string) {
	const digits = 1e-4 // that a file of any precision keeps
	largest := 0.0
	for _, v := range mode.Values {
		if math.Abs(v) > largest {
			largest = math.Abs(v)
		}
	}
	if math.Abs(largest-1) > digits {
		r.warnOnce(r.at, "the largest displacement of mode %d in %s is %.3g, so this line moves the mesh by up to %.3g; "+
			"put NORMALIZATION=DISPLACEMENT on that job's *FREQUENCY to make each scale an amplitude",
			r.integer(0), path, largest, largest*math.Abs(r.float(1)))
	}
}

// applyMoves moves the nodes. It comes last, so that everything else is measured on the perfect mesh.
// Directors keep their direction.
func (d *deck) applyMoves() {
	if len(d.moves) > 0 {
		fibre.Pin(d.model)
		d.model.PerfectPoints = slices.Clone(d.mesh.Points)
	}
	for _, m := range d.moves {
		d.mesh.Points[m.node] = d.point(m.node).Add(m.by).Array()
	}
}
