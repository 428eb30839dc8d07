package structure

import (
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/memory"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/fibre"
	"github.com/lamina/lamina/internal/vec"
)

// findSectors gives every node its directors and sectors.
func (b *builder) findSectors(normals [][]vec.V) error {
	nodes := len(b.X)
	b.Kinds = make([]Kind, nodes)
	b.Director = make([]vec.V, nodes)
	b.firstSector = make([]int32, nodes+1)
	b.Sectors = memory.Make[Sector](nodes)[:0]
	directors := b.givenDirectors()
	thickness := b.givenThickness()
	perfect := b.perfectNormals(normals)
	var (
		byNormal, byDirector fans
		ns, ds               []vec.V // the corners' normals and directors
		perfectNs, perfectDs []vec.V
		perfectMeans         []vec.V
		given                []bool
		compartments         []int
		anyGiven             bool
	)
	for node := range int32(nodes) {
		corners := b.CornersAt(node)
		ns = ns[:0]
		ds = ds[:0]
		perfectNs = perfectNs[:0]
		perfectDs = perfectDs[:0]
		given = given[:0]
		for _, c := range corners {
			n, perfectN := normals[c.Face][c.Index], perfect[c.Face][c.Index]
			d, ok := directors(node, b.Faces[c.Face].Cell)
			perfectD := d
			if !ok {
				d, perfectD = n, perfectN
			}
			ns = append(ns, n)
			ds = append(ds, d)
			given = append(given, ok)
			perfectNs = append(perfectNs, perfectN)
			perfectDs = append(perfectDs, perfectD)
		}
		if len(corners) > 0 {
			byNormal.find(perfectNs)
			byNormal.average(perfectNs, nil)
			perfectMeans = append(perfectMeans[:0], byNormal.mean...)
			if !slices.Equal(ns, perfectNs) {
				byNormal.average(ns, nil)
			}
			directed := &byNormal
			if slices.Contains(given, true) {
				directed, anyGiven = &byDirector, true
				directed.find(perfectDs)
				directed.average(ds, given)
			}
			if b.Kinds[node], b.Director[node] = Smooth, directed.mean[0]; len(directed.mean) > 1 {
				b.Kinds[node] = Fold
			}
			compartments = b.compartments(compartments[:0], node)
			for i, c := range corners {
				n, d := byNormal.mean[byNormal.of[i]], directed.mean[directed.of[i]]
				up := math.Copysign(1, d.Dot(ns[i]))
				sector := Sector{Node: node, Section: b.Faces[c.Face].Section, D: d.Scale(up), compartment: int16(compartments[i]), fan: int16(up) * (directed.of[i] + 1)}
				sector.Axes.N = towards(n, ns[i])
				sector.PerfectNormal = towards(perfectMeans[byNormal.of[i]], perfectNs[i])
				sector.H = thickness(node, &b.Faces[c.Face])
				b.Faces[c.Face].Sectors[c.Index] = b.addSector(&sector)
			}
		}
		b.firstSector[node+1] = int32(len(b.Sectors))
	}
	if anyGiven {
		b.findNormals()
	}
	return b.ctx.Err()
}

// towards returns v or −v, whichever is on the side of n.
func towards(v, n vec.V) vec.V { return v.Scale(math.Copysign(1, v.Dot(n))) }

// addSector returns the index of the sector, which it completes and adds unless its node has it already.
func (b *builder) addSector(sector *Sector) int32 {
	for i := b.firstSector[sector.Node]; int(i) < len(b.Sectors); i++ {
		if old := &b.Sectors[i]; old.Section == sector.Section && old.compartment == sector.compartment && old.fan == sector.fan && old.Axes.N == sector.Axes.N && fibre.SameThickness(old.H, sector.H) {
			return i
		}
	}
	section := b.Sections[sector.Section]
	if section.NodalThickness && math.IsNaN(sector.H) {
		b.errs.Addf(section.Origin, "%s has no nodal thickness; give one to every node of the section", b.NodeName(sector.Node))
	} else if !(sector.H > 0) || math.IsInf(sector.H, 0) {
		b.errs.Addf(section.Origin, "the thickness at %s is %g; it must be positive at every node of the section", b.NodeName(sector.Node), sector.H)
	}
	sector.Axes, sector.Depth = b.sectionAxes(sector), sector.H*sector.D.Dot(sector.Axes.N)
	b.Sectors = append(b.Sectors, *sector)
	return int32(len(b.Sectors) - 1)
}

// addNodes marks the reference nodes, and adds those for centroids and thickness unknowns.
func (b *builder) addNodes() {
	for node := range Joined(b.Model) {
		if b.Kinds[node] == Unused {
			b.Kinds[node] = Reference
		}
	}
	add := func(kind Kind, x vec.V) int32 {
		b.X = append(b.X, x)
		b.Kinds = append(b.Kinds, kind)
		b.Director = append(b.Director, vec.V{})
		return int32(len(b.X) - 1)
	}
	for i := range b.Links {
		if link := &b.Links[i]; link.Kind == model.Distributing {
			var centroid vec.V
			for k, weight := range Shares(link) {
				centroid = centroid.Plus(weight, b.X[link.Nodes[k]])
			}
			add(Reference, centroid)
		}
	}
	for i := range b.Faces {
		f := &b.Faces[i]
		for unknown := range f.ThicknessUnknowns {
			for _, at := range f.Sectors {
				sector := &b.Sectors[at]
				if *sector.unknown(unknown) == 0 {
					node := add(Thickness, b.X[sector.Node])
					sectors := b.SectorsAt(sector.Node)
					for k := range sectors {
						if sectors[k].fan == sector.fan && b.hasUnknown(&sectors[k], unknown) {
							*sectors[k].unknown(unknown) = node
						}
					}
				}
				f.Nodes = append(f.Nodes, *sector.unknown(unknown))
			}
		}
	}
	b.Bare = make([]bool, len(b.X))
	for node, kind := range b.Kinds {
		b.Bare[node] = kind == Reference
	}
}

func (s *Sector) unknown(i int) *int32 { return [2]*int32{&s.Stretch, &s.Gradient}[i] }

// hasUnknown reports whether some face of a sector has the first (0) or second (1) thickness unknown.
func (b *builder) hasUnknown(sector *Sector, unknown int) bool {
	return slices.ContainsFunc(b.CornersAt(sector.Node), func(c Corner) bool {
		f := &b.Faces[c.Face]
		return f.ThicknessUnknowns > unknown && &b.Sectors[f.Sectors[c.Index]] == sector
	})
}

// Shares returns a distributing link's weights, scaled to sum to 1.
func Shares(link *model.Link) []float64 {
	shares := slices.Clone(link.Weights)
	total := 0.0
	if shares == nil {
		shares = slices.Repeat([]float64{1}, len(link.Nodes))
	}
	for _, w := range shares {
		total += w
	}
	for i := range shares {
		shares[i] /= total
	}
	return shares
}

// Joined returns the set of nodes that equations, links and ties name.
func Joined(m *model.Model) map[int]bool {
	joined := map[int]bool{}
	add := func(nodes ...int) {
		for _, node := range nodes {
			joined[node] = true
		}
	}
	for _, e := range m.Equations {
		for _, t := range e.Terms {
			add(t.Node)
		}
	}
	for _, l := range m.Links {
		add(l.Reference)
		add(l.Nodes...)
	}
	for _, t := range m.Ties {
		add(t.Nodes...)
	}
	return joined
}
