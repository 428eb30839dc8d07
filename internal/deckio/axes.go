package deckio

import (
	"cmp"
	"iter"
	"maps"
	"math"
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// NodeAxes is the one set of axes that a deck gives each node for all its steps, and states a model's degrees of freedom in them.
type NodeAxes struct {
	Own map[int]*model.Axes // of the nodes that do not have the global ones

	mesh   *mesh.Mesh
	absent map[int]bool
	faults *diag.List
}

// ChooseAxes finds for each node axes in which all its supports, and the stop of an arc-length step, can be given.
// It prefers those in which results are asked for, then the global ones. Absent nodes are not in the deck, and nor are their supports.
// Supports that no axes suit, or that contradict each other, are added to faults, here and by Supports.
func ChooseAxes(m *model.Model, absent map[int]bool, faults *diag.List) *NodeAxes {
	a := &NodeAxes{Own: map[int]*model.Axes{}, mesh: m.Mesh, absent: absent, faults: faults}
	demands := a.demands(m.Steps)
	for _, n := range slices.Sorted(maps.Keys(demands)) {
		if axes := a.meet(demands[n], m.Mesh.Points[n]); axes != nil {
			a.Own[n] = axes
		}
	}
	return a
}

// demand is what the steps ask of a node's axes.
type demand struct {
	needed     []vec.V
	candidates []*model.Axes
	shown      *model.Axes // those in which results are asked for, if any
	origin     diag.Position
}

func (a *NodeAxes) demands(steps []model.Step) map[int]*demand {
	demands := map[int]*demand{}
	ask := func(n int, axes *model.Axes, origin diag.Position, needed ...vec.V) {
		if demands[n] == nil {
			demands[n] = &demand{candidates: []*model.Axes{nil}}
		}
		d := demands[n]
		if axes != nil {
			d.candidates = append(d.candidates, axes)
			d.origin = origin
		}
		d.needed = append(d.needed, needed...)
	}
	for i, s := range steps {
		for n, at := range a.fixities(&steps[i]) {
			for _, f := range slices.Concat(at[translations], at[rotations]) {
				ask(n, f.Axes, f.Origin)
			}
			ask(n, nil, s.Origin, slices.Concat(a.neededAxes(at[translations]), a.neededAxes(at[rotations]))...)
		}
		if stop := s.Stop; stop.Dof != 0 {
			ask(stop.Node, stop.Axes, s.Origin, a.direction(stop.Node, stop.Dof, stop.Axes))
		}
	}
	for _, s := range steps {
		for n, axes := range OutputAxes(s.Output) {
			if axes != nil {
				ask(n, axes, s.Origin)
				demands[n].shown = axes
			}
		}
	}
	return demands
}

// meet returns axes that meet a demand at a point: the global ones, those of a support, or new ones.
func (a *NodeAxes) meet(d *demand, point [3]float64) *model.Axes {
	if len(d.needed) > 0 {
		fresh := &model.Axes{A: d.needed[0].Array()}
		if i := slices.IndexFunc(d.needed, func(v vec.V) bool { return !parallel(v, d.needed[0]) }); i >= 0 {
			fresh.B = d.needed[i].Array()
		}
		d.candidates = append(d.candidates, fresh)
	}
	if d.shown != nil {
		d.candidates = slices.Insert(d.candidates, 0, d.shown)
	}
	for _, axes := range d.candidates {
		if !slices.ContainsFunc(d.needed, func(v vec.V) bool { return axisAlong(axes.At(point), v) < 0 }) {
			return axes
		}
	}
	a.faults.Addf(d.origin, "the supports at a node fix directions that are neither parallel nor at right angles, "+
		"but a deck gives a node one set of axes for all steps; write the steps as separate decks, or use equations")
	return nil
}

// OutputAxes yields the nodes whose results are asked for in their own axes, with those axes.
func OutputAxes(o model.Output) iter.Seq2[int, *model.Axes] {
	all := map[int]*model.Axes{}
	maps.Copy(all, o.NodeAxes)
	for _, p := range o.Prints {
		for i, axes := range p.Axes {
			all[p.Nodes[i]] = axes
		}
	}
	return maps.All(all)
}

// At returns a node's three unit axes.
func (a *NodeAxes) At(node int) [3][3]float64 { return a.Own[node].At(a.mesh.Points[node]) }

// Terms returns a term on a translation or rotation as terms in its node's axes, the largest first.
// Defined is false if the term's own axes are not, as on a cylinder's axis.
func (a *NodeAxes) Terms(t model.Term) (terms []model.Term, defined bool) {
	const noise = 1e-14 // the cosine between axes that are at right angles
	along := a.direction(t.Node, t.Dof, t.Axes)
	for i, axis := range a.At(t.Node) {
		if share := along.Dot(vec.Of(axis)); math.Abs(share) > noise {
			terms = append(terms, model.Term{Node: t.Node, Dof: onAxis(t.Dof, i), Coefficient: share * t.Coefficient})
		}
	}
	slices.SortStableFunc(terms, func(a, b model.Term) int { return cmp.Compare(math.Abs(b.Coefficient), math.Abs(a.Coefficient)) })
	return terms, along != vec.V{}
}

// Stop returns the degree of freedom and the value at which one of the model's steps stops, in its node's axes.
func (a *NodeAxes) Stop(stop model.Stop) (model.Dof, float64) {
	along := a.direction(stop.Node, stop.Dof, stop.Axes)
	axes := a.At(stop.Node)
	i := max(axisAlong(axes, along), 0)
	return onAxis(stop.Dof, i), stop.Value * along.Dot(vec.Of(axes[i]))
}

// direction returns the unit vector along or about which a node's degree of freedom moves it.
func (a *NodeAxes) direction(node int, dof model.Dof, axes *model.Axes) vec.V {
	return vec.Of(axes.At(a.mesh.Points[node])[(dof-1)%3])
}

// onAxis returns the translation or rotation, whichever dof is, of one of three axes.
func onAxis(dof model.Dof, axis int) model.Dof { return dof - (dof-1)%3 + model.Dof(axis) }

// sameDirection is the sine of the angle within which two directions are one. It allows for axes that came from a deck's digits.
const sameDirection = 1e-9

func parallel(a, b vec.V) bool { return a.Cross(b).Norm() < sameDirection }

// axisAlong returns which axis is parallel to a unit vector, or −1.
func axisAlong(axes [3][3]float64, v vec.V) int {
	return slices.IndexFunc(axes[:], func(e [3]float64) bool { return parallel(vec.Of(e), v) })
}
