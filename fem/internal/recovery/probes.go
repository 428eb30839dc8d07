package recovery

import (
	"cmp"
	"slices"

	"github.com/lamina/lamina/fem/model"
)

// readings returns what the fields say at each probe.
func (r *Recovery) readings(f *fields) (readings []model.Reading, sides [][]model.Side) {
	for _, probe := range r.s.Probes {
		point := int(r.pointOf[probe.Node])
		readings = append(readings, model.Reading{
			Probe:          probe,
			Displacement:   f.displacement.vector(point).Array(),
			Rotation:       f.rotation.vector(point).Array(),
			ReactionForce:  f.reactionForce.vector(point).Array(),
			ReactionMoment: f.reactionMoment.vector(point).Array(),
		})
		sides = append(sides, r.sidesAt(f, int32(probe.Node)))
	}
	return readings, sides
}

// sidesAt returns the resultants on each side of a node, in order of element.
func (r *Recovery) sidesAt(f *fields, node int32) []model.Side {
	var sides []model.Side
	for _, corner := range r.s.CornersAt(node) {
		face := &r.s.Faces[corner.Face]
		point, element := int(face.Sectors[corner.Index]), r.s.CellID(face.Cell)
		if i := slices.IndexFunc(sides, func(s model.Side) bool { return s.Point == point }); i >= 0 {
			sides[i].Element = min(sides[i].Element, element)
			continue
		}
		sides = append(sides, model.Side{
			Point:           point,
			Element:         element,
			Resultant:       f.resultant.vector(point).Array(),
			Couple:          f.couple.vector(point).Array(),
			Shear:           [2]float64(f.shear[2*point:]),
			ThicknessChange: f.change[point],
		})
	}
	slices.SortStableFunc(sides, func(a, b model.Side) int { return cmp.Compare(a.Element, b.Element) })
	return sides
}
