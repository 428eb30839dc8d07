package fibre

import (
	"math"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/vec"
)

// leanSlack allows for points in single precision too.
const leanSlack = 2 * LeastLean

// clearly is the share of one misfit below which another is the better by more than chance.
const clearly = 0.25

// bestFit returns whichever of two tables of directors makes the angles in lean with the surface, or nil.
// Any of the three may be missing; without lean, the angles are zero.
func (r *frame) bestFit(lean *mesh.Field, initial, current []vec.V) []vec.V {
	switch initialFits, currentFits := r.fits(lean, initial), r.fits(lean, current); {
	case currentFits && (!initialFits || r.leanMisfit(lean, current) < clearly*r.leanMisfit(lean, initial)):
		return current
	case initialFits:
		return initial
	}
	return nil
}

func leanAt(lean *mesh.Field, c Corner) float64 {
	if lean == nil {
		return 0
	}
	return c.In(lean)[0]
}

// fits reports whether some directors make the angles in lean with the surface, as nearly as its faces can tell.
func (r *frame) fits(lean *mesh.Field, directors []vec.V) bool {
	if directors == nil {
		return false
	}
	first := FirstRows(r.Mesh)
	var kinks []float64
	if lean != nil {
		kinks = r.kinks()
	}
	for _, sector := range r.sectors(directors) {
		mean := meanNormal(sector, r.normals)
		for _, c := range sector {
			d := directors[c.Row]
			stated := leanAt(lean, c)
			if math.Abs(between(d, mean)-stated) <= leanSlack {
				continue
			}
			upright, spread := r.upright(r.Cells[c.Cell], directors[first[c.Cell]:])
			if upright && stated == 0 {
				continue
			}
			// The normal that the lean was measured from may be that of other faces too, which a filter has since added or cut away.
			if lean == nil || !(math.Abs(between(d, r.normals[c.Row])-stated) <= leanSlack+max(kinks[c.Cell], spread)) {
				return false
			}
		}
	}
	return true
}

// upright reports whether a face's directors could be the exact normals of a smooth surface through its corners,
// which the solver does not call leaning. It also returns the widest angle between two of them.
func (r *frame) upright(face mesh.Cell, directors []vec.V) (upright bool, spread float64) {
	lean := 0.0
	for _, edge := range face.Shape.Edges() {
		from := directors[edge[0]].Unit()
		to := directors[edge[1]].Unit().Towards(from)
		chord := vec.Of(r.Points[face.Nodes[edge[1]]]).Sub(vec.Of(r.Points[face.Nodes[edge[0]]]))
		lean = max(lean, EdgeLean(from, to, chord))
		spread = max(spread, between(from, to))
	}
	return Upright(lean, spread, leanSlack), spread
}

// leanMisfit returns the root mean square of the angle by which some directors miss their lean from the mean normal.
func (r *frame) leanMisfit(lean *mesh.Field, directors []vec.V) float64 {
	sum := 0.0
	sectors := r.sectors(directors)
	for _, sector := range sectors {
		miss := between(directors[sector[0].Row], meanNormal(sector, r.normals)) - leanAt(lean, sector[0])
		sum += miss * miss
	}
	return math.Sqrt(sum / float64(len(sectors)))
}
