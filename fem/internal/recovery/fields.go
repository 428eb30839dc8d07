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

// newFields adds the nodal fields to a mesh.
func (r *Recovery) newFields(m *mesh.Mesh, solution *Solution) *fields {
	m.Fields = slices.Clip(m.Fields)
	add := func(name string, components ...string) column {
		width := max(1, len(components))
		values := make([]float64, width*len(m.Points))
		m.Fields = append(m.Fields, mesh.Field{Name: name, Width: width, Components: components, Values: values})
		return values
	}
	xyz, tensor := []string{"X", "Y", "Z"}, []string{"XX", "YY", "ZZ", "XY", "YZ", "XZ"}
	f := &fields{
		displacement: add("displacement", xyz...), rotation: add("rotation", xyz...), director: add("director", xyz...), axis: add("axis_1", xyz...),
		resultant: add("stress_resultant", "N11", "N22", "N12"), couple: add("stress_couple", "M11", "M22", "M12"), shear: add("shear_resultant", "Q1", "Q2"),
		thickness: add("thickness"), change: add("thickness_change"),
	}
	f.stress[1], f.stress[0], f.vonMises = add("stress_top", tensor...), add("stress_bottom", tensor...), add("von_mises")
	if solution.Reactions != nil {
		f.reactionForce, f.reactionMoment = add("reaction_force", xyz...), add("reaction_moment", xyz...)
	}
	if r.strains {
		f.strain[1], f.strain[0], f.normal = add("strain_top", tensor...), add("strain_bottom", tensor...), add("normal", xyz...)
		f.shearStrain = add("shear_strain", "G1", "G2")
	}
	for i := range r.s.Faces {
		if r.s.Faces[i].ThicknessUnknowns > 1 {
			f.gradient = add("stretch_gradient")
			break
		}
	}
	for _, section := range r.s.Sections {
		if f.offset == nil && section.Offset != 0 {
			f.offset = add("offset")
		}
		for section.PlyResults && len(f.plies) < section.Layers() {
			name := fmt.Sprintf("ply_%d_stress_", len(f.plies)+1)
			f.plies = append(f.plies, [2]column{unknown(add(name+"bottom", "S11", "S22", "S12")), unknown(add(name+"top", "S11", "S22", "S12"))})
		}
		if f.tsaiWu == nil && section.PlyResults && (section.Material != nil && section.Material.Strength != nil ||
			slices.ContainsFunc(section.Plies, func(p model.Ply) bool { return p.Material.Strength != nil })) {
			f.tsaiWu = unknown(add("tsai_wu"))
		}
	}
	// Tables and Gmsh's views are read by position, so a new field goes last.
	f.resultantTensor, f.coupleTensor = add("resultant_tensor", tensor...), add("couple_tensor", tensor...)
	f.principalResultant, f.principalCouple = add("principal_resultant", "N1", "N2"), add("principal_couple", "M1", "M2")
	if solution.Deformed {
		f.initialDirector = add("initial_director", xyz...)
	}
	if slices.ContainsFunc(r.s.Sectors, func(sector structure.Sector) bool { return sector.Leans }) {
		f.lean = add("director_lean")
	}
	large := mesh.Field{Name: "large_rotation", Location: mesh.OnMesh, Width: 1, Integer: true, Values: []float64{0}}
	if solution.Deformed && solution.Change == nil {
		large.Values[0] = 1
	}
	m.Fields = append(m.Fields, large)
	return f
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
