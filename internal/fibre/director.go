package fibre

import (
	"math"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// Director is the direction that a face is given at a node.
type Director struct {
	Vector     vec.V // of any length and sign; zero if none is given
	Aimed      bool  // it runs to a fictitious node
	Fictitious int
}

// Aimed returns the director from a node to a fictitious one.
func Aimed(m *mesh.Mesh, node, fictitious int) Director {
	return Director{vec.Of(m.Points[fictitious]).Sub(vec.Of(m.Points[node])), true, fictitious}
}

// Given reports whether there is a director.
func (d Director) Given() bool { return usable(d.Vector) }

func usable(v vec.V) bool { return v.Finite() && v != vec.V{} }

// parallel is the angle within which two directors are one. It allows for a file in single precision.
const parallel = 1e-6

// SameDirection reports whether two directors are parallel, or both missing.
func SameDirection(a, b Director) bool {
	return a.Given() == b.Given() && (!a.Given() || sine(a.Vector, b.Vector) <= parallel)
}

// Directors returns the table of the directors that a model gives, or nil if it gives none. Its own Directors
// come first, then the lines of the group "fictitious", then the mesh's fields.
func Directors(m *model.Model, warnf Warnf) []Director {
	sources := slices.Concat(lineSources(m, warnf), fieldSources(m.Mesh, warnf))
	given := len(sources)+len(m.Directors) > 0
	warnOfUnused(m.Mesh, given, warnf)
	if !given {
		return nil
	}
	table := make([]Director, m.Mesh.Rows(mesh.OnCellNodes))
	combine(m.Mesh, table, sources, warnf)
	override(m, table, warnf)
	if !slices.ContainsFunc(table, Director.Given) {
		return nil
	}
	return table
}

// source is one of the ways in which a mesh gives directors.
type source struct {
	name string
	at   func(Corner) Director
}

// fieldSources returns the mesh's fields of directors, in order of precedence.
func fieldSources(m *mesh.Mesh, warnf Warnf) (sources []source) {
	result := IsResult(m)
	input := func(f mesh.Field) bool { return IsDirector(f) && (!result || !isOutput(f)) }
	for _, f := range candidates(m, input, DirectorField, 3, warnf) {
		checkRows(m, f, warnf)
		sources = append(sources, source{describe(f), func(c Corner) Director { return Director{Vector: c.vector(f)} }})
	}
	if result {
		sources = append(sources, resultSources(m, warnf)...)
	}
	return sources
}

// checkRows warns of rows that are neither a direction nor a gap, and of a field that has only gaps.
func checkRows(m *mesh.Mesh, f *mesh.Field, warnf Warnf) {
	var broken tally
	faces, filled := false, false
	for c := range Corners(m) {
		v := c.vector(f)
		faces = true
		filled = filled || usable(v)
		if gap := math.IsNaN(v.X) && math.IsNaN(v.Y) && math.IsNaN(v.Z); !gap && !v.Finite() {
			broken.add(c.Node)
		}
	}
	broken.report(m, warnf, "%s has no director from %s, whose value there is not finite; correct it", describe(f))
	if faces && !filled && broken.nodes == nil {
		warnf("%s is not used, since it has no direction on any face; fill it in, or remove it", describe(f))
	}
}

// combine gives each row the director of the first source that has one, and warns where a later one contradicts it.
func combine(m *mesh.Mesh, table []Director, sources []source, warnf Warnf) {
	for i, s := range sources {
		var overruled tally
		winner := ""
		for c := range Corners(m) {
			switch d := s.at(c); {
			case !d.Given():
			case !table[c.Row].Given():
				table[c.Row] = d
			case !SameDirection(d, table[c.Row]):
				overruled.add(c.Node)
				winner = sources[slices.IndexFunc(sources[:i], func(s source) bool { return s.at(c).Given() })].name
			}
		}
		overruled.report(m, warnf, "%s takes its director from %s, and not the other one from %s; remove one of the two", winner, s.name)
	}
}

// override enters a model's own Directors, of which the last holds.
func override(m *model.Model, table []Director, warnf Warnf) {
	listed := map[int][]model.Director{}
	var lost tally
	for _, d := range m.Directors {
		if usable(Direction(m.Mesh, d)) {
			listed[d.Node] = append(listed[d.Node], d)
		} else {
			lost.add(d.Node)
		}
	}
	lost.report(m.Mesh, warnf, "the director of %s has no direction, and is left out; give a finite vector, or a fictitious node at some distance")
	for c := range Corners(m.Mesh) {
		for _, d := range listed[c.Node] {
			if d.Cells != nil && !slices.Contains(d.Cells, c.Cell) {
				continue
			}
			table[c.Row] = Director{Vector: vec.Of(d.Vector)}
			if d.Vector == [3]float64{} {
				table[c.Row] = Aimed(m.Mesh, d.Node, d.Fictitious)
			}
		}
	}
}

// Direction returns a director's vector, or else the one to its fictitious node.
func Direction(m *mesh.Mesh, d model.Director) vec.V {
	if d.Vector != [3]float64{} {
		return vec.Of(d.Vector)
	}
	return Aimed(m, d.Node, d.Fictitious).Vector
}

// List returns a table as a model's Directors, in order of node: one for a node whose faces agree, else one for each face.
func List(m *mesh.Mesh, table []Director) (list []model.Director) {
	if table == nil {
		return nil
	}
	_, split := ByNode(m, table, SameDirection)
	listed := make([]bool, len(m.Points))
	for c := range Corners(m) {
		given := table[c.Row]
		if !given.Given() || listed[c.Node] {
			continue
		}
		d := model.Director{Node: c.Node}
		if split[c.Node] {
			d.Cells = []int{c.Cell}
		} else {
			listed[c.Node] = true
		}
		if given.Aimed {
			d.Fictitious = given.Fictitious
		} else {
			d.Vector = given.Vector.Array()
		}
		list = append(list, d)
	}
	slices.SortStableFunc(list, func(a, b model.Director) int { return a.Node - b.Node })
	return list
}

// Pin turns the directors that run to fictitious nodes into vectors, so that they keep their direction when nodes move.
func Pin(m *model.Model) {
	if sources := lineSources(m, Quiet); sources != nil {
		drawn := make([]Director, m.Mesh.Rows(mesh.OnCellNodes))
		combine(m.Mesh, drawn, sources, Quiet)
		m.Directors = append(List(m.Mesh, drawn), m.Directors...)
	}
	for i, d := range m.Directors {
		m.Directors[i].Vector = Direction(m.Mesh, d).Array()
	}
}
