package ccx

import (
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// tensor is symmetric, in the order of the result fields.
type tensor [6]float64

const (
	xx = iota
	yy
	zz
	xy
	yz
	xz
)

func (t tensor) plus(s float64, u tensor) tensor {
	for i := range t {
		t[i] += s * u[i]
	}
	return t
}

// in returns the components in the axes e1, n × e1 and n.
func (t tensor) in(e1, n vec.V) tensor {
	e2 := n.Cross(e1)
	between := func(a, b vec.V) float64 {
		return a.Dot(vec.V{X: t[xx]*b.X + t[xy]*b.Y + t[xz]*b.Z, Y: t[xy]*b.X + t[yy]*b.Y + t[yz]*b.Z, Z: t[xz]*b.X + t[yz]*b.Y + t[zz]*b.Z})
	}
	return tensor{xx: between(e1, e1), yy: between(e2, e2), zz: between(n, n), xy: between(e1, e2), yz: between(e2, n), xz: between(e1, n)}
}

// profile is a tensor field through the thickness: linear between the faces, plus a parabola of transverse shear.
type profile struct {
	*state
	bottom, top *mesh.Field
	shear       *mesh.Field // Q or γ, along the shell's two axes
	strain      bool
}

// profileOf returns a frame's "stress" or "strain", if it has that.
func profileOf(f *model.Frame, name string) (p profile, ok bool) {
	get := func(name string) *mesh.Field { return f.Mesh.Field(name, mesh.OnNodes) }
	p = profile{stateOf(f), get(name + "_bottom"), get(name + "_top"), get("shear_resultant"), name == "strain"}
	if p.strain {
		p.shear = get("shear_strain")
	}
	return p, p.bottom != nil && p.top != nil && p.shear != nil
}

// at returns the tensor at a height. As in CalculiX, a strain is Lagrangian: it does not turn with the shell.
func (p profile) at(point int, height float64) tensor {
	t := p.turned(point, height)
	if p.strain && p.Large {
		r := vec.Exp(p.Rotation.Vector(point))
		return t.in(r.Apply(vec.V{X: 1}), r.Apply(vec.V{Z: 1}))
	}
	return t
}

// local returns the tensor at a height in the shell's own axes. As in CalculiX, they do not turn with it.
func (p profile) local(point int, height float64) tensor {
	return p.at(point, height).in(p.turnedBack(p.axis, point), p.turnedBack(p.normal, point))
}

// turned returns the tensor at a height as it has turned with the shell, in global axes.
func (p profile) turned(point int, height float64) tensor {
	t := tensor{}.plus((1-height)/2, tensor(p.bottom.Row(point))).plus((1+height)/2, tensor(p.top.Row(point)))
	h := p.Thickness.Scalar(point)
	if h == 0 || height*height == 1 {
		return t
	}
	mean := 1 / h // of the stress, for a unit Q
	if p.strain {
		mean = 5. / 12 // Q/2Gh, where Q = 5/6 Ghγ
	}
	e1 := p.axis.Vector(point)
	n := p.normal.Vector(point)
	shear := p.shear.Row(point)
	q := e1.Scale(shear[0]).Plus(shear[1], n.Cross(e1))
	transverse := tensor{ // q ⊗ n + n ⊗ q
		xx: 2 * q.X * n.X, yy: 2 * q.Y * n.Y, zz: 2 * q.Z * n.Z,
		xy: q.X*n.Y + q.Y*n.X, yz: q.Y*n.Z + q.Z*n.Y, xz: q.X*n.Z + q.Z*n.X,
	}
	return t.plus(1.5*(1-height*height)*mean, transverse)
}

// throughWall gives a tensor at a height above a point.
type throughWall func(point int, height float64) tensor

// in returns the profile in local or in global axes.
func (p profile) in(local bool) throughWall {
	if local {
		return p.local
	}
	return p.at
}

// mean averages through the thickness, by Simpson's rule.
func (at throughWall) mean(point int) tensor {
	return tensor{}.plus(1./6, at(point, -1)).plus(4./6, at(point, 0)).plus(1./6, at(point, 1))
}
