package model

// NominalThickness returns the section's Thickness, or else the sum of its plies. It is 0 if the section has neither.
// It is the thickness at every node unless ThicknessVaries.
func (s *Section) NominalThickness() float64 {
	if s.Thickness != 0 {
		return s.Thickness
	}
	sum := 0.0
	for _, ply := range s.Plies {
		sum += ply.Thickness
	}
	return sum
}

// ThicknessVaries reports whether the section takes its thickness node by node, from the mesh or from ThicknessAt.
func (s *Section) ThicknessVaries() bool { return s.NodalThickness || s.ThicknessAt != nil }
