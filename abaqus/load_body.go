package abaqus

import (
	"fmt"
	"slices"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/deckio"
	"github.com/lamina/lamina/internal/vec"
)

// onVolumes reads a body force. Without a set it acts on the whole model.
func (l loading) onVolumes(label string) {
	load := model.Load{Kind: model.BodyForce}
	slot := label
	var check func(*step)
	var pool string // what CalculiX tells one load from another by
	switch value := l.float(2); label {
	case "BX", "BY", "BZ":
		l.atMost(3)
		load.Value[label[1]-'X'] = value
	case "GRAV":
		l.atMost(6)
		load.Kind = model.Gravity
		load.Value = l.direction(3).Scale(value).Array()
		slot += l.bodySlot(l.direction(3))
		pool = fmt.Sprint(label, l.word(0), l.direction(3))
	case "CENTRIF", "CENT": // ω², or ρω², then a point on the axis and its direction
		l.atMost(9)
		origin, axis := l.vector(3), l.direction(6)
		load.ValueAt = func(p [3]float64) [3]float64 { return vec.Of(p).Sub(origin).Reject(axis).Scale(value).Array() }
		check = l.linearOnly(label)
		if label == "CENTRIF" {
			load.Kind = model.Gravity
			pool = fmt.Sprint(label, l.word(0), origin.Reject(axis), axis)
		}
	default:
		l.fail("the load type %.40q is not supported on *%s; use P, HP, TRVEC, TRSHR, GRAV, BX, BY, BZ, CENTRIF, or EDNOR, "+
			"EDSHR, EDTRA, EDMOM or EDLD, which on elements end in the edge's number", label, l.keyword.name)
		return
	}
	faces, points := l.bodies(load.Kind == model.Gravity)
	if label == "CENTRIF" && l.ccx {
		l.checkSpins(faces, pool)
	}
	before := len(l.step.given[l.family])
	if load.Kind == model.BodyForce {
		l.addBodyForce(slot, faces, load, check)
	} else {
		l.add(slot, faces, load, check)
	}
	load.Kind = model.Force // since one node may have several masses, of which not all are loaded
	for i, cell := range points {
		l.add(slot, points[i:i+1], scaled(load, l.masses[cell]), check)
	}
	if pool != "" {
		l.shareAmplitude(pool, l.step.given[l.family][before:])
	}
}

// addBodyForce is add for a force per volume. On a section that is given by its stiffness and has no thickness it is per area, as in Abaqus.
func (l loading) addBodyForce(slot string, faces []int, load model.Load, check func(*step)) {
	var solid, flat []int
	for _, cell := range faces {
		switch s := l.section(cell); {
		case l.isRigidElement(cell):
			l.fail("element %d is a rigid element, whose volume is not known; load it with P or TRVEC", l.mesh.Cells[cell].ID)
		case s.ABD != nil && s.Thickness == 0:
			flat = append(flat, cell)
		default:
			solid = append(solid, cell)
		}
	}
	l.add(slot, solid, load, check)
	load.Kind = model.Traction
	l.add(slot, flat, load, check)
}

// shareAmplitude gives the line's amplitude to the step's earlier loads of the same pool, where CalculiX is followed.
func (l loading) shareAmplitude(pool string, added []*condition) {
	earlier := l.step.pools[pool]
	if n := len(earlier); n > 0 && !sameAmplitude(earlier[n-1].amplitude, l.amplitude) &&
		l.differ(l.at, "lets two GRAV or CENTRIF loads on one set keep their own amplitudes", "gives both the last one's") {
		for _, c := range earlier {
			c.amplitude = l.amplitude
		}
	}
	l.step.pools[pool] = append(earlier, added...)
}

// checkSpins warns of faces that get a centrifugal load of another pool than before.
func (l loading) checkSpins(faces []int, pool string) {
	if l.spins == nil {
		l.spins = map[int]string{}
	}
	for _, cell := range faces {
		if earlier := l.spins[cell]; earlier != "" && earlier != pool {
			l.warnOnce(l.at, "CalculiX heeds only one of the CENTRIF loads that an element has through different sets or axes; following Abaqus")
		}
		l.spins[cell] = pool
	}
}

// bodySlot tells gravity loads apart as the dialect does.
func (l loading) bodySlot(direction vec.V) string {
	slot := fmt.Sprint(l.word(0), direction)
	if l.step.cleared[l.family] || len(l.standing[l.family]) == 0 {
		l.gravities = append(l.gravities, slot)
	} else if len(l.gravities) > 0 && !slices.Contains(l.gravities, slot) {
		l.differ(l.at, "lets GRAV replace an earlier step's on the same elements", "adds it unless set and direction are the same")
	}
	if l.ccx {
		return slot
	}
	return ""
}

// bodies returns the faces that the line names and, for an acceleration, its mass elements.
func (l loading) bodies(acceleration bool) (faces, points []int) {
	var named []int
	if l.has(0) {
		named = l.loaded(element, 0)
	} else if l.afford(l.at, len(l.mesh.Cells), deckio.MemberCost, "members of sets") {
		for c := range l.mesh.Cells {
			named = append(named, c)
		}
	}
	for _, c := range named {
		if isFace(l.mesh.Cells[c]) {
			faces = append(faces, c)
		} else if acceleration && l.masses[c] != 0 {
			points = append(points, c)
		}
	}
	if len(named) > 0 && points == nil && !slices.ContainsFunc(faces, func(c int) bool { return !acceleration || hasMass(l.section(c)) }) {
		l.fail("the elements under this load have no mass or volume; give them a shell section whose material has a *DENSITY")
	}
	return faces, points
}
