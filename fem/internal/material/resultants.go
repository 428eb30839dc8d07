package material

// FreeStrain returns the strain of the mid-surface that heat causes without resultants.
func (s *Stack) FreeStrain(h float64, heat Heat) (strain Vector) {
	for i := range 3 {
		strain[i] = heat.Value*s.free[0][i] + h*heat.Gradient*s.free[1][i]
		strain[3+i] = heat.Value*s.free[0][3+i]/h + heat.Gradient*s.free[1][3+i]
	}
	return strain
}

// unitStrain returns (ε, hκ).
func unitStrain(h float64, strain *Vector) [6]float64 {
	return [6]float64{strain[0], strain[1], strain[2], h * strain[3], h * strain[4], h * strain[5]}
}

// addUnit takes resultants and moduli from unit thickness to h. It returns the former, and adds a multiple of the latter to d.
func addUnit(h float64, resultants *[6]float64, multiple float64, abd *[6][6]float64, d *Moduli) (stress Vector) {
	for i := range abd {
		row := &abd[i]
		scale := [2]float64{h, h * h}[i/3]
		stress[i] = scale * resultants[i]
		scale *= multiple
		to := d[8*i:][:6]
		PlaneOf(to).Plus(scale, PlaneOf(row[:])).Store(to)
		PlaneOf(to[3:]).Plus(scale*h, PlaneOf(row[3:])).Store(to[3:])
	}
	return stress
}

// addSqueeze returns the resultants of a unit σ33 at a given elastic strain, and adds the moduli of the given σ33 to d.
//
// A pressure on a face works on the volume that the wall loses by thinning, h a (1 − λ), where a is the stretch of the
// area and λ that of the thickness. So it finds the face where that is now, although the directors keep their length
// (theory.md, "Squeeze and thickness change").
func (s *Stack) addSqueeze(h float64, strain *Vector, stress float64, d *Moduli) Vector {
	x := variables(unitStrain(h, strain))
	stretch := s.section.response.stretch(s, x)
	lost := areaStretch(x[0], x[1], x[2]).times(stretch.affine(-1, 1))
	return addUnit(h, &lost.slope, stress, &lost.curvature, d)
}

// transverse returns K11 K22 K12 in Q = K γ.
func (s *Stack) transverse(h float64) [3]float64 {
	if given := s.section.TransverseShear; given != nil {
		return *given
	}
	if s.section.ABD != nil { // its default is as if given
		h = s.section.Nominal
	}
	return [3]float64{h * s.shear[0][0], h * s.shear[1][1], h * s.shear[0][1]}
}

// ShearStrain returns the transverse shear strain γ that goes with the resultants Q.
func (s *Stack) ShearStrain(h float64, q [2]float64) [2]float64 {
	k := s.transverse(h)
	return Map{{k[0], k[2]}, {k[2], k[1]}}.Inverse().Vector(q)
}

// Bending returns the couple of a curvature that comes without a normal force, and the membrane strain that goes with it.
func (s *Stack) Bending(h float64, curvature Plane) (couple, strain Plane) {
	unit := curvature.Scale(h)
	strain = s.relief.apply(unit)
	coupling, bending := blockOf(&s.abd, 3, 0), blockOf(&s.abd, 3, 3)
	return coupling.apply(strain).Plus(1, bending.apply(unit)).Scale(h * h), strain
}
