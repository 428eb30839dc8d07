package material

// Moduli is a linear map from one Vector to another, such as the derivative of the resultants by the strains, row after row.
type Moduli [64]float64

// Apply returns D v.
func (d *Moduli) Apply(v *Vector) (u Vector) {
	for i := range u {
		row := (*Vector)(d[8*i:])
		u[i] = row[0]*v[0] + row[1]*v[1] + row[2]*v[2] + row[3]*v[3] + row[4]*v[4] + row[5]*v[5] + row[6]*v[6] + row[7]*v[7]
	}
	return u
}

// pullBack replaces v by s Dᵀv.
func (d *Moduli) pullBack(s float64, v *Vector) {
	if *v == (Vector{}) {
		return
	}
	from := *v
	for j := range v {
		v[j] = s * (d[j]*from[0] + d[8+j]*from[1] + d[16+j]*from[2] + d[24+j]*from[3] +
			d[32+j]*from[4] + d[40+j]*from[5] + d[48+j]*from[6] + d[56+j]*from[7])
	}
}

// block returns the part that starts at a row and a column.
func (d *Moduli) block(row, column int) block {
	from := d[8*row+column:]
	return block{PlaneOf(from), PlaneOf(from[8:]), PlaneOf(from[16:])}
}

func (d *Moduli) put(row, column int, b block) {
	to := d[8*row+column:]
	b[0].Store(to)
	b[1].Store(to[8:])
	b[2].Store(to[16:])
}
