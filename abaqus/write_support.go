package abaqus

import (
	"maps"
	"math"
	"reflect"
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// fixity is a support at one node.
type fixity struct {
	*model.Support
	along vec.V // for a translation or rotation
	value float64
}

// fixities holds a node's supports of translation, of rotation, and of the thickness unknowns.
type fixities [3][]fixity

func (w *writer) fixities(s *model.Step) map[int]*fixities {
	at := map[int]*fixities{}
	for i := range s.Supports {
		support := &s.Supports[i]
		for _, n := range support.Nodes {
			if w.centres[n] {
				continue
			}
			p := w.Mesh.Points[n]
			f := fixity{support, vec.Of(support.Axes.At(p)[(support.Dof-1)%3]), support.Value}
			if support.ValueAt != nil {
				f.value = support.ValueAt(p)
			}
			if at[n] == nil {
				at[n] = &fixities{}
			}
			at[n][(support.Dof-1)/3] = append(at[n][(support.Dof-1)/3], f)
		}
	}
	return at
}

const roundOff = 1e-9

func parallel(a, b vec.V) bool { return a.Cross(b).Norm() < roundOff }

// span returns an orthonormal basis of the directions that are fixed, and the motion in it (Gram-Schmidt).
func (w *writer) span(fixed []fixity) (basis []vec.V, motion vec.V) {
	for _, f := range fixed {
		along, left := f.along, f.value-motion.Dot(f.along)
		for _, e := range basis {
			along = along.Reject(e)
		}
		if along.Norm() > roundOff {
			basis, motion = append(basis, along.Unit()), motion.Plus(left/along.Norm(), along.Unit())
		} else if math.Abs(left) > roundOff*motion.Norm() {
			w.faults.Addf(f.Origin, "this support contradicts another at the same node; give them one value")
		}
	}
	return basis, motion
}

// neededAxes returns the directions that must be axes of a node, for a deck to fix what these supports fix.
func (w *writer) neededAxes(fixed []fixity) (needed []vec.V) {
	if slices.ContainsFunc(fixed, func(f fixity) bool { return !reflect.DeepEqual(f.Amplitude, fixed[0].Amplitude) }) {
		for _, f := range fixed {
			needed = append(needed, f.along)
		}
		return needed
	}
	switch basis, _ := w.span(fixed); len(basis) {
	case 1:
		return basis
	case 2:
		return []vec.V{basis[0].Cross(basis[1])}
	}
	return nil
}

// demand is what the steps ask of a node's axes.
type demand struct {
	needed     []vec.V
	candidates []*model.Axes
	shown      *model.Axes // those in which results are asked for, if any
	origin     diag.Position
}

// writeTransforms finds for each node the one set of axes in which all its supports can be given.
func (w *writer) writeTransforms() {
	demands := map[int]*demand{}
	ask := func(n int, axes *model.Axes, origin diag.Position, needed ...vec.V) {
		if demands[n] == nil {
			demands[n] = &demand{candidates: []*model.Axes{nil}}
		}
		if d := demands[n]; axes != nil {
			d.candidates, d.origin = append(d.candidates, axes), origin
		}
		demands[n].needed = append(demands[n].needed, needed...)
	}
	for i, s := range w.Steps {
		at := w.fixities(&w.Steps[i])
		for _, n := range slices.Sorted(maps.Keys(at)) {
			for _, f := range slices.Concat(at[n][0], at[n][1]) {
				ask(n, f.Axes, f.Origin)
			}
			ask(n, nil, s.Origin, slices.Concat(w.neededAxes(at[n][0]), w.neededAxes(at[n][1]))...)
		}
		if stop := s.Stop; stop.Dof != 0 {
			ask(stop.Node, stop.Axes, s.Origin, vec.Of(stop.Axes.At(w.Mesh.Points[stop.Node])[(stop.Dof-1)%3]))
		}
	}
	for _, s := range w.Steps {
		for n, axes := range outputAxes(s.Output) {
			if axes != nil {
				ask(n, axes, s.Origin)
				demands[n].shown = axes
			}
		}
	}
	var lines listing
	w.axes = map[int]*model.Axes{}
	for _, n := range slices.Sorted(maps.Keys(demands)) {
		switch axes := w.meet(demands[n], w.Mesh.Points[n]); {
		case axes == nil:
		case axes.Cylindrical:
			w.axes[n] = axes
			lines.add("TYPE=C", fields(axes.A, axes.B), n)
		default:
			w.axes[n] = axes
			e := axes.At([3]float64{})
			lines.add("TYPE=R", fields(e[0], e[1]), n)
		}
	}
	for _, system := range lines.cards {
		for _, points := range lines.rests[system] {
			w.card("TRANSFORM", "NSET="+w.set(node, lines.members[[2]string{system, points}]), system)
			w.line(points)
		}
	}
}

// meet returns axes that meet a demand at a point: the global ones, those of a support, or new ones.
func (w *writer) meet(d *demand, point [3]float64) *model.Axes {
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
	w.faults.Addf(d.origin, "the supports at a node fix directions that are neither parallel nor at right angles, "+
		"but a deck gives a node one set of axes for all steps; write the steps as separate decks, or use equations")
	return nil
}

// axisAlong returns which axis is parallel to a unit vector, or −1.
func axisAlong(axes [3][3]float64, v vec.V) int {
	return slices.IndexFunc(axes[:], func(e [3]float64) bool { return parallel(vec.Of(e), v) })
}

// localAxes returns the axes in which the deck gives a node's degrees of freedom.
func (w *writer) localAxes(n int) [3][3]float64 { return w.axes[n].At(w.Mesh.Points[n]) }

// inLocalAxes returns a node's supports by the deck's degree of freedom, from 0.
func (w *writer) inLocalAxes(n int, at *fixities) (dofs [model.StretchGradient]fixity) {
	for block, fixed := range at[:2] {
		basis, motion := w.span(fixed)
		for i, e := range w.localAxes(n) {
			free := vec.Of(e)
			for _, b := range basis {
				free = free.Reject(b)
			}
			if own := slices.IndexFunc(fixed, func(f fixity) bool { return parallel(f.along, vec.Of(e)) }); own >= 0 {
				dofs[3*block+i] = fixity{Support: fixed[own].Support, value: fixed[own].value * math.Round(fixed[own].along.Dot(vec.Of(e)))}
			} else if free.Norm() < 10*roundOff {
				dofs[3*block+i] = fixity{Support: fixed[0].Support, value: motion.Dot(vec.Of(e))}
			}
		}
	}
	for _, f := range at[2] {
		dofs[f.Dof-1] = f
		w.beyond("supports of the thickness unknowns, which only Lamina has", abaqus, calculix)
	}
	return dofs
}

// freedom is a node's degree of freedom, from 0.
type freedom struct{ node, dof int }

// writeSupports writes all of a step's supports. It uses OP=NEW only to release some, since CalculiX
// mishandles it on the rotations of shells.
func (w *writer) writeSupports(s *model.Step) {
	var lines listing
	resting := map[freedom]bool{} // for each that is held, whether it ends the step at zero
	at := w.fixities(s)
	for _, n := range slices.Sorted(maps.Keys(at)) {
		var cards, values [model.StretchGradient + 1]string
		for dof, f := range w.inLocalAxes(n, at[n]) {
			if f.Support == nil {
				continue
			}
			parameter, value := when(s.General() && w.resting != nil && !w.resting[freedom{n, dof}], "FIXED"), 0.0
			if f.Amplitude.Curve != model.Hold {
				parameter, value = w.timing(s, f.Amplitude, f.Origin)
				value *= f.value
			}
			cards[dof], values[dof] = joined("BOUNDARY", parameter), when(value != 0, fields(value))
			resting[freedom{n, dof}] = value == 0 && parameter != "FIXED"
		}
		for first, dof := 0, 1; dof < len(cards); dof++ {
			if cards[dof] != cards[first] || values[dof] != values[first] {
				if cards[first] != "" {
					lines.add(cards[first], joined(fields(first+1, dof), values[first]), n)
				}
				first = dof
			}
		}
	}
	released := false
	for f := range w.held {
		_, stays := resting[f]
		released = released || !stays
	}
	if released {
		w.beyond("supports that a later step releases, if shell rotations are fixed", calculix)
	}
	w.listAnew(lines, node, "BOUNDARY", released)
	if s.General() {
		clear(w.held)
		w.resting = resting
	}

	maps.Copy(w.held, resting)
}
