package fibre

import (
	"math"
	"slices"

	"github.com/lamina/lamina/internal/vec"
)

// sides groups the corners that are at one place and have one direction of a vector.
func (r *frame) sides(vectors []vec.V) (sides [][]Corner) {
	sidesAt := map[[3]float64][]int{}
	for c := range Corners(r.Mesh) {
		place := r.Points[c.Node]
		known := slices.IndexFunc(sidesAt[place], func(side int) bool { return sine(vectors[sides[side][0].Row], vectors[c.Row]) <= parallel })
		if known < 0 {
			known = len(sidesAt[place])
			sidesAt[place] = append(sidesAt[place], len(sides))
			sides = append(sides, nil)
		}
		side := sidesAt[place][known]
		sides[side] = append(sides[side], c)
	}
	return sides
}

func meanNormal(side []Corner, normals []vec.V) (sum vec.V) {
	for _, c := range side {
		sum = sum.Add(towards(normals[c.Row], sum))
	}
	return sum.Unit()
}

// isSmooth reports whether some faces at a node would share a director if they were given none.
func (r *frame) isSmooth(side []Corner) bool {
	for i, a := range side {
		for _, b := range side[:i] {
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
