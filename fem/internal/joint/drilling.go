package joint

import (
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/constraint"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// Findings says what becomes of a support that would act about a shell's normal.
type Findings int

// The ways.
const (
	Refuse  Findings = iota // it is an error to prescribe such a rotation, and holding one gets a warning
	Warn                    // either gets a warning: the shell has turned, and the support may have had its use
	Silence                 // the state is not the one in which the step will be solved
)

// drills reports whether a support holds a rotation of a node whose spin is not the shell's own.
// A node of a stable cluster has a real third rotation, as on a fold.
func (b *setBuilder) drills(h held) bool {
	return h.Rotation && b.s.Kinds[h.Node] == structure.Smooth && !b.cluster(h.Node).stable
}

// dropDrilling takes out the supports that hold a smooth node only about its normal. Such a support would have to act
// on the tangent rotations, through whatever error the normal has, and would clamp a curved shell (theory.md, "Spin rules").
func (b *setBuilder) dropDrilling(supports []held) []held {
	fixed := b.restraintsOf(supports)
	b.checkPrescribed(supports, fixed)
	var dropped tally
	kept := map[*constraint.Source]bool{}
	supports = slices.DeleteFunc(supports, func(h held) bool {
		if !b.drills(h) || fixed[h.Node].rotations.rank != 1 {
			return false
		}
		b.set.Provisional = true
		if b.inSurface(h.Node, b.back(h.Linear)) {
			kept[h.source] = true
			return false
		}
		if h.Value != 0 && !fixed.pinned(h.Node) {
			b.refuse(h)
		}
		dropped.add(h)
		return true
	})
	for _, source := range dropped.sources {
		why := "a shell has no such stiffness"
		if kept[source] {
			why = "it still holds the others, which may stiffen the shell; remove it unless that is meant"
		}
		b.warnOf(source, "%s is ignored at %s, where its axis is over 20° from the surface, so that it is largely about the shell's normal; %s",
			source.Name, dropped.name(b.s, source), why)
	}
	return supports
}

// checkPrescribed looks for nodes with two or three rotations held, where the spin would take up what is prescribed.
// That is harmless if prescribed translations carry the spin out.
func (b *setBuilder) checkPrescribed(supports []held, fixed restraints) {
	moves := func(h held) bool {
		return h.Value != 0 && h.Amplitude.Curve != model.Hold && b.drills(h) && b.root(h.Node) == h.Node && fixed[h.Node].rotations.rank > 1
	}
	prescribed := map[int32]vec.V{}
	for _, h := range supports {
		if moves(h) {
			change := h.Value
			if !b.Perturbation {
				change -= h.Along.Dot(b.State.Turn[h.Node])
			}
			prescribed[h.Node] = prescribed[h.Node].Plus(change, b.back(h.Linear))
		}
	}
	var lost tally
	for _, h := range supports {
		if !moves(h) {
			continue
		}
		normal, _ := b.s.Normal(h.Node)
		idle := fixed[h.Node].rotations.nearestTo(normal)
		rotation := prescribed[h.Node]
		switch {
		case fixed.pinned(h.Node) && nearNormal(idle, normal):
		case nearNormal(b.back(h.Linear), normal) && b.Findings == Refuse:
			b.refuse(h)
		case !b.parks(h.Node, fixed[h.Node].rotations) && rotation.Norm() > leastTurn && !nearTangent(rotation.Unit(), idle):
			lost.add(h)
		}
	}
	for _, source := range lost.sources {
		b.warnOf(source, "%s has less effect than its value says, or none, at %s: a spin about the shell's normal takes it up; "+
			"prescribe it about an axis that lies in the shell, or turn the reference node of a rigid link", source.Name, lost.name(b.s, source))
	}
}

// leastTurn is the change of a prescribed rotation below which it only repeats an earlier step's value.
const leastTurn = 1e-9

// parks reports whether two held axes leave a smooth node only its spin.
func (j *Joints) parks(node int32, held span) bool {
	return held.rank == 2 && j.leavesSpin(node, held.axes[0].Cross(held.axes[1]))
}

func (b *setBuilder) refuse(h held) {
	if b.Findings == Refuse {
		b.errs.Addf(h.source.Origin, "%s prescribes a rotation about the shell's normal, which a shell cannot be given at a node; "+
			"prescribe displacements, or turn the reference node of a rigid link", h.source.Name)
	}
}

// warnOf warns of a support, unless an earlier step or state has done so.
func (b *setBuilder) warnOf(source *constraint.Source, format string, args ...any) {
	if b.Findings != Silence && !b.warned[*source] {
		b.warned[*source] = true
		b.warn(diag.Errorf(source.Origin, format, args...))
	}
}

// tally counts the nodes at which something befalls each support.
type tally struct {
	sources []*constraint.Source
	nodes   map[*constraint.Source][]int32
}

func (t *tally) add(h held) {
	if t.nodes == nil {
		t.nodes = map[*constraint.Source][]int32{}
	}
	if t.nodes[h.source] == nil {
		t.sources = append(t.sources, h.source)
	}
	t.nodes[h.source] = append(t.nodes[h.source], h.Node)
}

// name gives one of a support's nodes, and the number of the others.
func (t *tally) name(s *structure.Structure, source *constraint.Source) string {
	nodes := t.nodes[source]
	return s.NodeName(nodes[len(nodes)-1]) + structure.AndMore(len(nodes)-1)
}
