package recovery

import (
	"fmt"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// column is the values of a nodal field. It is nil, and takes nothing, if the frame lacks that field.
type column []float64

func (c column) set(point int, values ...float64) {
	if c != nil {
		copy(c[point*len(values):], values)
	}
}

func (c column) setVector(point int, v vec.V) { c.set(point, v.X, v.Y, v.Z) }

func (c column) vector(point int) vec.V {
	if c == nil {
		return vec.V{}
	}
	return vec.Of([3]float64(c[3*point:]))
}

// setTensor writes, as XX YY ZZ XY YZ XZ, the tensor with these components in the plane of some axes and normal to it.
func (c column) setTensor(point int, axes vec.Frame, p material.Plane, normal float64) {
	a, b, n := axes.E1.Array(), axes.E2.Array(), axes.N.Array()
	at := func(i, j int) float64 {
		return p.XX*a[i]*a[j] + p.YY*b[i]*b[j] + p.XY*(a[i]*b[j]+b[i]*a[j]) + normal*n[i]*n[j]
	}
	c.set(point, at(0, 0), at(1, 1), at(2, 2), at(0, 1), at(1, 2), at(0, 2))
}

// setPrincipal writes the principal values of a tensor, the larger first. Unlike a tensor, they survive ParaView's Transform.
func (c column) setPrincipal(point int, p material.Plane) {
	mean, radius := (p.XX+p.YY)/2, math.Hypot((p.XX-p.YY)/2, p.XY)
	c.set(point, mean+radius, mean-radius)
}

type fields struct {
	displacement, rotation, director, axis, normal column
	initialDirector, lean                          column
	resultant, couple, shear, shearStrain          column
	resultantTensor, coupleTensor                  column
	principalResultant, principalCouple            column
	thickness, change, gradient, offset            column
	stress, strain                                 [2]column
	vonMises, tsaiWu                               column
	reactionForce, reactionMoment                  column
	plies                                          [][2]column
}

// newFields adds the nodal fields to a mesh. Tables and Gmsh's views are read by position, so a new field goes last.
func (r *Recovery) newFields(m *mesh.Mesh, solution *Solution) *fields {
	m.Fields = slices.Clip(m.Fields)
	vector := func(name string) column { return add(m, name, "X", "Y", "Z") }
	tensor := func(name string) column { return add(m, name, "XX", "YY", "ZZ", "XY", "YZ", "XZ") }
	f := &fields{}
	f.displacement = vector("displacement")
	f.rotation = vector("rotation")
	f.director = vector("director")
	f.axis = vector("axis_1")
	f.resultant = add(m, "stress_resultant", "N11", "N22", "N12")
	f.couple = add(m, "stress_couple", "M11", "M22", "M12")
	f.shear = add(m, "shear_resultant", "Q1", "Q2")
	f.thickness = add(m, "thickness")
	f.change = add(m, "thickness_change")
	f.stress[1] = tensor("stress_top")
	f.stress[0] = tensor("stress_bottom")
	f.vonMises = add(m, "von_mises")
	if solution.Reactions != nil {
		f.reactionForce = vector("reaction_force")
		f.reactionMoment = vector("reaction_moment")
	}
	if r.strains {
		f.strain[1] = tensor("strain_top")
		f.strain[0] = tensor("strain_bottom")
		f.normal = vector("normal")
		f.shearStrain = add(m, "shear_strain", "G1", "G2")
	}
	if slices.ContainsFunc(r.s.Faces, func(f structure.Face) bool { return f.ThicknessUnknowns > 1 }) {
		f.gradient = add(m, "stretch_gradient")
	}
	for _, section := range r.s.Sections {
		f.addForSection(m, section)
	}
	f.resultantTensor = tensor("resultant_tensor")
	f.coupleTensor = tensor("couple_tensor")
	f.principalResultant = add(m, "principal_resultant", "N1", "N2")
	f.principalCouple = add(m, "principal_couple", "M1", "M2")
	if solution.Deformed {
		f.initialDirector = vector("initial_director")
	}
	if slices.ContainsFunc(r.s.Sectors, func(sector structure.Sector) bool { return sector.Leans }) {
		f.lean = add(m, "director_lean")
	}
	large := mesh.Field{Name: "large_rotation", Location: mesh.OnMesh, Width: 1, Integer: true, Values: []float64{0}}
	if solution.Deformed && solution.Change == nil {
		large.Values[0] = 1
	}
	m.Fields = append(m.Fields, large)
	return f
}

// addForSection adds the fields that a section needs, unless another has.
func (f *fields) addForSection(m *mesh.Mesh, section *material.Section) {
	if f.offset == nil && section.Offset != 0 {
		f.offset = add(m, "offset")
	}
	if !section.PlyResults {
		return
	}
	for len(f.plies) < section.Layers() {
		name := fmt.Sprintf("ply_%d_stress_", len(f.plies)+1)
		bottom := unknown(add(m, name+"bottom", "S11", "S22", "S12"))
		top := unknown(add(m, name+"top", "S11", "S22", "S12"))
		f.plies = append(f.plies, [2]column{bottom, top})
	}
	strong := section.Material != nil && section.Material.Strength != nil ||
		slices.ContainsFunc(section.Plies, func(p model.Ply) bool { return p.Material.Strength != nil })
	if f.tsaiWu == nil && strong {
		f.tsaiWu = unknown(add(m, "tsai_wu"))
	}
}

// add adds a nodal field of zeros to a mesh. One without components is a scalar.
func add(m *mesh.Mesh, name string, components ...string) column {
	width := max(1, len(components))
	values := make([]float64, width*len(m.Points))
	m.Fields = append(m.Fields, mesh.Field{Name: name, Width: width, Components: components, Values: values})
	return values
}

// lean returns the angle from the undeformed normal to the director.
func lean(sector *structure.Sector) float64 { return math.Asin(sector.D.Cross(sector.Normal()).Norm()) }

// unknown fills a column with NaN, which stays where a section has no such value.
func unknown(c column) column {
	for i := range c {
		c[i] = math.NaN()
	}
	return c
}
