package structure

import (
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/memory"
	"github.com/lamina/lamina/internal/fibre"
	"github.com/lamina/lamina/internal/vec"
)

// findSectors gives every node its directors and sectors (theory.md, "Folds and sectors").
func (b *builder) findSectors(normals [][]vec.V) error {
	nodes := len(b.X)
	b.Kinds = make([]Kind, nodes)
	b.Director = make([]vec.V, nodes)
	b.firstSector = make([]int32, nodes+1)
	b.Sectors = memory.Make[Sector](nodes)[:0]
	directors := b.givenDirectors()
	thickness := b.givenThickness()
	perfect := b.perfectNormals(normals)
	var at star
	anyGiven := false
	for node := range int32(nodes) {
		if corners := b.CornersAt(node); len(corners) > 0 {
			at.reset()
			for _, c := range corners {
				d, given := directors(node, b.Faces[c.Face].Cell)
				at.add(normals[c.Face][c.Index], perfect[c.Face][c.Index], d, given)
			}
			anyGiven = at.findFans() || anyGiven
			b.addSectors(node, &at, thickness)
		}
		b.firstSector[node+1] = int32(len(b.Sectors))
	}
	if anyGiven {
		b.findNormals()
	}
	return b.ctx.Err()
}

// star is the corners at one node, while they are sorted into sectors.
type star struct {
	normals, perfectNormals     []vec.V
	directors, perfectDirectors []vec.V // the normals, where none is given
	given                       []bool
	compartments                []int

	byNormal, byDirector fans
	directed             *fans   // whichever of those two the directors come from
	perfectMeans         []vec.V // of byNormal
}

func (s *star) reset() {
	s.normals, s.perfectNormals = s.normals[:0], s.perfectNormals[:0]
	s.directors, s.perfectDirectors = s.directors[:0], s.perfectDirectors[:0]
	s.given = s.given[:0]
}

// add adds a corner with its normal, that on the perfect shell, and its director if one is given.
func (s *star) add(n, perfectN, d vec.V, given bool) {
	perfectD := d
	if !given {
		d, perfectD = n, perfectN
	}
	s.normals = append(s.normals, n)
	s.perfectNormals = append(s.perfectNormals, perfectN)
	s.directors = append(s.directors, d)
	s.perfectDirectors = append(s.perfectDirectors, perfectD)
	s.given = append(s.given, given)
}

// findFans groups the corners on the perfect shell, and averages them on the shell as it is.
// It reports whether any director is given.
func (s *star) findFans() bool {
	s.byNormal.find(s.perfectNormals)
	s.byNormal.average(s.perfectNormals, nil)
	s.perfectMeans = append(s.perfectMeans[:0], s.byNormal.mean...)
	if !slices.Equal(s.normals, s.perfectNormals) {
		s.byNormal.average(s.normals, nil)
	}
	s.directed = &s.byNormal
	if !slices.Contains(s.given, true) {
		return false
	}
	s.directed = &s.byDirector
	s.directed.find(s.perfectDirectors)
	s.directed.average(s.directors, s.given)
	return true
}

// addSectors gives a node its kind and its director, and each of its corners a sector.
func (b *builder) addSectors(node int32, at *star, thickness func(node int32, f *Face) float64) {
	b.Director[node] = at.directed.mean[0]
	b.Kinds[node] = Smooth
	if len(at.directed.mean) > 1 {
		b.Kinds[node] = Fold
	}
	at.compartments = b.compartments(at.compartments, node)
	for i, c := range b.CornersAt(node) {
		f := &b.Faces[c.Face]
		normalFan, directorFan := at.byNormal.of[i], at.directed.of[i]
		d := at.directed.mean[directorFan]
		up := math.Copysign(1, d.Dot(at.normals[i]))
		f.Sectors[c.Index] = b.addSector(&Sector{
			Node:          node,
			Section:       f.Section,
			Axes:          vec.Frame{N: at.byNormal.mean[normalFan].Towards(at.normals[i])},
			D:             d.Scale(up),
			H:             thickness(node, f),
			PerfectNormal: at.perfectMeans[normalFan].Towards(at.perfectNormals[i]),
			compartment:   int16(at.compartments[i]),
			fan:           int16(up) * (directorFan + 1),
		})
	}
}

// same reports whether two corners of a node lie in one sector.
func (s *Sector) same(other *Sector) bool {
	return s.Section == other.Section && s.compartment == other.compartment && s.fan == other.fan &&
		s.Axes.N == other.Axes.N && fibre.SameThickness(s.H, other.H)
}

// addSector returns the index of the sector, which it completes and adds unless its node has it already.
func (b *builder) addSector(sector *Sector) int32 {
	for i := b.firstSector[sector.Node]; int(i) < len(b.Sectors); i++ {
		if b.Sectors[i].same(sector) {
			return i
		}
	}
	section := b.Sections[sector.Section]
	if section.NodalThickness && math.IsNaN(sector.H) {
		b.errs.Addf(section.Origin, "%s has no nodal thickness; give one to every node of the section", b.NodeName(sector.Node))
	} else if !(sector.H > 0) || math.IsInf(sector.H, 0) {
		b.errs.Addf(section.Origin, "the thickness at %s is %g; it must be positive at every node of the section", b.NodeName(sector.Node), sector.H)
	}
	sector.Depth = sector.H * sector.D.Dot(sector.Axes.N)
	sector.Axes = b.sectionAxes(sector)
	b.Sectors = append(b.Sectors, *sector)
	return int32(len(b.Sectors) - 1)
}
