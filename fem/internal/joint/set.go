package joint

import (
	"iter"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/constraint"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// Set is the degrees of freedom and constraints of one step, in one state.
type Set struct {
	Layout motion.Layout
	Rows   []constraint.Row // the supports first, each with one Linear term
	Held   []Held           // for each of those
	// Provisional says that the rows may be others once the shell has turned.
	Provisional bool

	turnedBack restraints      // what the supports hold, as the undeformed shell would see it
	idle       map[int32]vec.V // the held axis at a node that only its spin obeys, and not the shell
	drills     map[int32]int   // the row that makes each node's spin follow the surface
	wholes     []whole
	parked     map[int32]bool // the nodes that have one more support, to hold a spin that nothing resists
}

// Own returns how many of the supports are the step's own. Those of the parked spins follow them.
func (s *Set) Own() int { return len(s.Held) - len(s.parked) }

// Situation is what decides a Set, besides the step's supports.
type Situation struct {
	State *motion.State // in which rotations are judged
	// Turning says that the shell turns or is stressed, so that a spin matters wherever a rotation does.
	Turning bool
	// Perturbation says that the supports' values are changes from the state.
	Perturbation bool
	// Spins are the rotations that loads and masses act on. A zero axis stands for any.
	Spins []constraint.Linear
	// Findings says what to do with the supports that cannot act.
	Findings Findings
}

// setBuilder makes the Set of one situation.
type setBuilder struct {
	*Joints
	Situation
	set    *Set
	needed map[int32]bool // the nodes that need their third rotation in this situation, besides those that always do
}

// Step adds a step's supports to the shared constraints.
func (j *Joints) Step(step *model.Step, at Situation) *Set {
	b := j.newSetBuilder(at)
	supports := j.supports(step)
	b.findNeeds(supports)
	supports = b.dropDrilling(supports)
	supports, drills := b.layOut(supports)

	set := b.set
	terms := make([]constraint.Linear, len(supports))
	for i, h := range supports {
		terms[i] = h.Linear
		set.Rows = append(set.Rows, constraint.Row{Linear: terms[i : i+1], Node: h.Node, Rotation: h.Rotation, Source: h.source})
		set.Held = append(set.Held, h.Held)
	}
	for i, row := range drills {
		set.drills[row.Node] = len(set.Rows) + len(j.rows) + i
	}
	set.Rows = slices.Concat(set.Rows, j.rows, drills)
	set.turnedBack = b.restraintsOf(supports)
	b.findAims()
	return set
}

func (j *Joints) newSetBuilder(at Situation) *setBuilder {
	layout := motion.Layout{First: make([]int32, len(j.s.X)+1), Directors: j.s.Director, Tilting: map[int32]vec.V{}}
	set := &Set{
		Layout:      layout,
		Provisional: len(j.turns) > 0,
		idle:        map[int32]vec.V{},
		drills:      map[int32]int{},
		parked:      map[int32]bool{},
	}
	return &setBuilder{Joints: j, Situation: at, set: set, needed: map[int32]bool{}}
}

// back returns a term's axis, turned back with its node to the undeformed shell.
func (b *setBuilder) back(l constraint.Linear) vec.V {
	return b.State.R[l.Node].Inverse().Apply(l.Along)
}

// findNeeds marks the nodes whose spin a load, a mass or an equation acts on. Where a director leans, the spin also tells
// where the surface's normal has gone, by which a support is judged.
func (b *setBuilder) findNeeds(supports []held) {
	need := func(l constraint.Linear) {
		if b.Turning || math.Abs(b.back(l).Dot(b.s.Director[l.Node])) >= squareSine*l.Along.Norm() {
			b.needed[l.Node] = true
		}
	}
	for _, l := range b.Spins {
		need(l)
	}
	for _, i := range b.turns {
		for _, l := range b.rows[i].Linear {
			if l.Rotation && l.Along != (vec.V{}) {
				need(l)
			}
		}
	}
	if !b.Turning {
		return
	}
	for node, r := range b.restraintsOf(supports) {
		if r.rotations.rank == 1 && b.leans(node) {
			b.needed[node] = true
		}
	}
}

// layOut gives each node its degrees of freedom. A cluster turns freely about its director unless it is stable, or has that
// axis held. Such a spin is parked, by one more support, if nothing depends on it; else a drill row makes it follow the surface.
func (b *setBuilder) layOut(supports []held) (withParked []held, drills []constraint.Row) {
	fixed := map[int32]span{} // the axes about which each cluster is held
	for _, h := range supports {
		if h.Rotation {
			axes := fixed[b.root(h.Node)]
			axes.add(b.back(h.Linear))
			fixed[b.root(h.Node)] = axes
		}
	}
	var loose []int32
	own := b.restraintsOf(supports)
	first := b.set.Layout.First
	sizes := [...]int32{
		structure.Smooth:    motion.Smooth,
		structure.Fold:      motion.Rigid,
		structure.Reference: motion.Rigid,
		structure.Thickness: motion.Scalar,
	}
	for n, kind := range b.s.Kinds {
		node, size := int32(n), sizes[kind]
		axes := fixed[b.root(node)]
		needed := b.spins[node] || b.needed[node]
		spins := kind == structure.Smooth && (needed || b.skewed(node, axes))
		if spins || kind == structure.Smooth && axes.rank > 1 {
			size = motion.Rigid
			free := axes.axes[0].Cross(axes.axes[1])
			switch c := b.cluster(node); {
			case c.smooth[0] != node || c.stable: // a cluster is dealt with at its first node, if it needs that
			case axes.rank == 3 || axes.rank == 2 && !b.leavesSpin(node, free): // the supports hold the spin
				b.markIdle(node, axes.nearestTo(b.s.Director[node]))
			case needed, spins && (axes.rank == 1 || !b.onPinnedEdge(node, own)):
				loose = append(loose, node)
			default:
				supports = append(supports, b.park(node, free))
				b.markIdle(node, b.s.Director[node])
			}
		}
		if b.onlyDirectorsFold(node, axes) {
			drills = append(drills, b.drill([]int32{node}))
		}
		b.set.Provisional = b.set.Provisional || axes.rank == 1 || axes.rank == 2
		first[n+1] = first[n] + size
	}
	return supports, append(drills, b.looseSpins(loose, fixed)...)
}

func (b *setBuilder) markIdle(node int32, axis vec.V) {
	if !b.spins[node] {
		b.set.idle[node] = b.State.R[node].Apply(axis)
	}
}

// Restraining yields the rows as they bear on the shell: without what a node's spin alone can meet.
func (s *Set) Restraining() iter.Seq[*constraint.Row] {
	return func(yield func(*constraint.Row) bool) {
		for i := range s.Rows {
			row := &s.Rows[i]
			if axis, idle := s.idle[row.Node]; idle && i < len(s.Held) && row.Rotation {
				term := row.Linear[0]
				term.Along = term.Along.Reject(axis)
				const little = 0.5 // with less than this left, another of the node's rows says the same with more digits
				if term.Along.Norm() < little {
					continue
				}
				row = &constraint.Row{Linear: []constraint.Linear{term}}
			}
			if !yield(row) {
				return
			}
		}
	}
}

// park returns the support that holds a node's spin where the step finds it. The axis is that of the undeformed shell.
func (b *setBuilder) park(node int32, axis vec.V) held {
	b.set.parked[node] = true
	return held{
		Held{Amplitude: model.Amplitude{Curve: model.Hold}},
		constraint.Linear{Node: node, Rotation: true, Along: b.State.R[node].Apply(axis)},
		&constraint.Source{Name: "the rotation supports"},
	}
}

// onPinnedEdge reports whether a node and a neighbour are pinned. The surface cannot spin there, so nor need the node.
func (j *Joints) onPinnedEdge(node int32, held restraints) bool {
	return held.pinned(node) && slices.ContainsFunc(j.s.CornersAt(node), func(c structure.Corner) bool {
		return slices.ContainsFunc(j.s.Faces[c.Face].Nodes, func(other int32) bool { return other != node && held.pinned(other) })
	})
}

// Drops reports whether row i of an earlier set made a spin follow the surface, which in this set it does not.
func (s *Set) Drops(earlier *Set, i int) bool {
	node := earlier.Rows[i].Node
	row, before := earlier.drills[node]
	_, now := s.drills[node]
	return before && row == i && !now
}

// Same reports whether another set of the same step has the same rows, but for some that have been added at its end.
func (s *Set) Same(other *Set, added int) bool {
	alike := func(a, b constraint.Row) bool { return a.Node == b.Node && a.Rotation == b.Rotation }
	return len(s.Held) == len(other.Held) && s.Own() == other.Own() && slices.EqualFunc(s.Rows, other.Rows[:len(other.Rows)-added], alike)
}

// CatchUp prepares the state that an earlier set has left for a step. A node whose spin nothing has followed so far,
// and which this step depends on, is spun about its director to where the surface has gone. That strains nothing.
func (j *Joints) CatchUp(step *model.Step, at Situation, earlier *Set) {
	b := j.newSetBuilder(at)
	state := at.State
	supports := j.supports(step)
	b.findNeeds(supports)
	now := b.restraintsOf(supports)
	before := earlier.turnedBack
	tied := j.equated()
	for n, kind := range j.s.Kinds {
		node := int32(n)
		rank := now[node].rotations.rank
		_, supported := now[node]
		wanted := b.needed[node] || rank > 0 || supported && j.leans(node)
		followed := j.spins[node] || tied[node] || rank > 1 && before[node].rotations.rank > 1
		if kind != structure.Smooth || !wanted || followed {
			continue
		}
		spin := state.R[node].Apply(j.s.Director[node]).Scale(j.surfaceSpin(node, state))
		state.R[node] = state.R[node].Then(vec.Exp(spin))
		if rank != 1 {
			state.Turn[node] = state.Turn[node].Add(spin)
		}
	}
}

// equated marks the nodes whose rotations are in an equation.
func (j *Joints) equated() map[int32]bool {
	nodes := map[int32]bool{}
	for _, i := range j.turns {
		for _, l := range j.rows[i].Linear {
			nodes[l.Node] = nodes[l.Node] || l.Rotation
		}
	}
	return nodes
}
