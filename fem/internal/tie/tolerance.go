package tie

import (
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/internal/fibre"
	"github.com/lamina/lamina/internal/vec"
)

// sag is how far a facet may be from the surface or the border that it stands for, as a part of its size.
const sag = 0.05

// within reports whether a node is within the tie's tolerance of a foot. By default the shells must touch, but for the sag.
func (p *pairing) within(node int32, f foot) bool {
	switch tolerance := p.tie.Tolerance; {
	case tolerance == 0:
		return f.gap.Norm() <= p.touching(node, f)+sag*size(p.s, f.face)
	case f.gap.Norm() <= tolerance:
		return true
	default:
		return !p.tie.NoThickness && p.clearance(node, f) <= tolerance
	}
}

// touches reports whether a node within the tolerance is where its shell meets the main surface. By default it is not
// if the shell runs on from there to a tied node that is much nearer, as a rib does to its foot.
func (p *pairing) touches(node int32) bool {
	const towards = 0.5 // how much nearer a neighbour on that way is, as a part of its distance
	f := p.feet[node]
	if p.tie.Tolerance != 0 {
		return true
	}
	return all(p.s.CornersAt(node), func(c structure.Corner) bool {
		return !slices.ContainsFunc(p.s.Faces[c.Face].Nodes, func(other int32) bool {
			below, tied := p.feet[other]
			return tied && f.gap.Norm()-below.gap.Norm() > towards*p.s.X[node].Sub(p.s.X[other]).Norm()
		})
	})
}

// touching returns the widest gap at which the shells can touch. The thickness of a rib, which lies along the main
// surface and across the gap, does not count.
func (p *pairing) touching(node int32, f foot) (gap float64) {
	if p.tie.NoThickness {
		return 0
	}
	reach := func(sector *structure.Sector) float64 {
		return sector.H/2 + math.Abs(p.s.Sections[sector.Section].Middle(sector.H))
	}
	for _, sector := range p.s.SectorsAt(node) {
		part := math.Abs(sector.D.Dot(f.director(p.s)))
		if f.gap != (vec.V{}) {
			part = max(part, math.Abs(sector.D.Dot(f.gap.Unit())))
		}
		gap = max(gap, part*reach(&sector))
	}
	for i, sector := range f.face.Sectors {
		gap += f.shape[i] * reach(&p.s.Sectors[sector])
	}
	return gap
}

// clearance returns the distance between the lines through the thickness at a node and at its foot.
func (p *pairing) clearance(node int32, f foot) float64 {
	middle := func(sector *structure.Sector) vec.V {
		return sector.D.Scale(p.s.Sections[sector.Section].Middle(sector.H))
	}
	half := func(sector *structure.Sector) vec.V { return sector.D.Scale(sector.H / 2) }
	between := f.gap.Sub(f.mean(p.s, middle))
	main := f.mean(p.s, half)
	least := distanceToLine(between, main)
	for _, sector := range p.s.SectorsAt(node) {
		least = min(least, distanceOfLines(between.Add(middle(&sector)), half(&sector), main))
	}
	return least
}

// distanceToLine returns the distance from x to the line from −a to a.
func distanceToLine(x, a vec.V) float64 {
	if a == (vec.V{}) {
		return x.Norm()
	}
	return x.Plus(-min(max(x.Dot(a)/a.Dot(a), -1), 1), a).Norm()
}

// distanceOfLines returns the distance from the line between x − a and x + a to the line from −b to b.
func distanceOfLines(x, a, b vec.V) float64 {
	if s, t := components(x, a, b); math.Abs(s) < 1 && math.Abs(t) < 1 {
		return x.Plus(-s, a).Plus(-t, b).Norm()
	}
	return min(distanceToLine(x.Add(a), b), distanceToLine(x.Sub(a), b), distanceToLine(x.Add(b), a), distanceToLine(x.Sub(b), a))
}

// overhangs reports whether a node is past the edge of the main surface, and its own shell runs back towards that edge.
// A node at which its shell ends short of the edge, as across the gap of a butt joint, does not overhang.
func (p *pairing) overhangs(node int32, feet []foot) bool {
	const (
		towards = 0.5  // how much nearer a neighbour on the way back is, as a part of the most that it could be
		ownPart = 0.25 // of the way to that neighbour: a node so far out overhangs, however large the main faces are
	)
	sideways, doubt, slack := p.sideways(feet)
	past := sideways.Norm() - doubt
	for _, c := range p.s.CornersAt(node) {
		for _, x := range p.s.Positions(nil, &p.s.Faces[c.Face]) {
			back := x.Sub(p.s.X[node])
			if past <= min(slack, ownPart*back.Norm()) || back.Dot(sideways) >= 0 {
				continue
			}
			left, _, _ := p.sideways(p.main.nearest(x))
			if sideways.Norm()-left.Norm() > towards*min(sideways.Norm(), back.Norm()) {
				return true
			}
		}
	}
	return false
}

// sideways returns the part of a gap that is normal to none of the faces at its foot. It also returns how much of that
// may come from an error of their normals, and how much from the sag of their border.
func (p *pairing) sideways(feet []foot) (part vec.V, doubt, slack float64) {
	var normals, across []vec.V // across is an orthonormal basis of the normals
	part = feet[0].gap
	for _, f := range feet {
		n := f.normal(p.s)
		if !slices.ContainsFunc(normals, func(other vec.V) bool { return parallel(n, other) }) {
			rest := n
			for _, axis := range across {
				rest = rest.Reject(axis)
			}
			if rest.Norm() > sag {
				normals = append(normals, n)
				across = append(across, rest.Unit())
				part = part.Reject(rest.Unit())
			}
		}
		for _, sector := range f.face.Sectors {
			doubt = max(doubt, 2*p.s.Sectors[sector].Normal().Sub(n).Norm()*math.Abs(f.gap.Dot(n)))
		}
		slack = max(slack, sag*size(p.s, f.face))
	}
	return part, doubt, slack
}

// parallel reports whether faces with these unit normals would meet without a fold.
func parallel(a, b vec.V) bool { return math.Abs(a.Dot(b)) >= fibre.FoldCosine }

// facing reports whether two unit normals are nearer to parallel than to square.
func facing(a, b vec.V) bool {
	const cosine = 0.75 // of 41°, which keeps clear of joints at 45°
	return math.Abs(a.Dot(b)) > cosine
}
