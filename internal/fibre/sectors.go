package fibre

import (
	"math"
	"slices"

	"github.com/lamina/lamina/internal/vec"
)

// sectors groups the corners that are at one place and have one direction of a vector.
func (r *frame) sectors(vectors []vec.V) (sectors [][]Corner) {
	sectorsAt := map[[3]float64][]int{}
	for c := range Corners(r.Mesh) {
		place := r.Points[c.Node]
		known := slices.IndexFunc(sectorsAt[place], func(sector int) bool { return sine(vectors[sectors[sector][0].Row], vectors[c.Row]) <= parallel })
		if known < 0 {
			known = len(sectorsAt[place])
			sectorsAt[place] = append(sectorsAt[place], len(sectors))
			sectors = append(sectors, nil)
		}
		sector := sectorsAt[place][known]
		sectors[sector] = append(sectors[sector], c)
	}
	return sectors
}

func meanNormal(sector []Corner, normals []vec.V) (sum vec.V) {
	for _, c := range sector {
		sum = sum.Add(normals[c.Row].Towards(sum))
	}
	return sum.Unit()
}

// isSmooth reports whether some faces at a node would share a director if they were given none.
func (r *frame) isSmooth(sector []Corner) bool {
	for i, a := range sector {
		for _, b := range sector[:i] {
			if sine(r.normals[a.Row], r.normals[b.Row]) > math.Sin(foldAngle) {
				return false
			}
		}
	}
	return true
}

// kinks returns for each face the widest angle to a face with which it may share a mean normal.
func (r *frame) kinks() []float64 {
	kinks := make([]float64, len(r.Cells))
	around := map[[3]float64][]Corner{}
	for c := range Corners(r.Mesh) {
		place := r.Points[c.Node]
		for _, other := range around[place] {
			if kink := between(r.normals[c.Row], r.normals[other.Row]); kink <= foldAngle {
				kinks[c.Cell] = max(kinks[c.Cell], kink)
				kinks[other.Cell] = max(kinks[other.Cell], kink)
			}
		}
		around[place] = append(around[place], c)
	}
	return kinks
}

// between returns the angle between two lines.
func between(a, b vec.V) float64 { return math.Atan2(a.Cross(b).Norm(), math.Abs(a.Dot(b))) }
