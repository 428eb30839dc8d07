package vec

// Resultant sums forces, and their moments about the origin.
type Resultant struct {
	Force, Moment V
	Size          float64 // the sum of the forces' magnitudes
}

// Add adds a force at a point.
func (r *Resultant) Add(force, at V) {
	r.Join(Resultant{force, at.Cross(force), force.Norm()})
}

// Join adds the forces of another resultant.
func (r *Resultant) Join(other Resultant) {
	r.Force = r.Force.Add(other.Force)
	r.Moment = r.Moment.Add(other.Moment)
	r.Size += other.Size
}
