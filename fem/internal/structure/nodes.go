package structure

import (
	"slices"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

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
