package model

import "github.com/lamina/lamina/diag"

// Section gives faces their thickness, material and element. It has a Material, Plies or an ABD matrix.
type Section struct {
	Name  string
	Cells []int // faces; lines and points among them are passed over

	Material *Material
	Plies    []Ply // from the bottom up
	ABD      *ABD

	// The thickness is measured along the director. It is the mesh's field "thickness" if
	// NodalThickness is set, else ThicknessAt at each node if that is set, else Thickness, else
	// the sum of the plies. Plies are scaled to it.
	Thickness      float64
	ThicknessAt    func(point [3]float64) float64
	NodalThickness bool

	Offset          float64      // from the mid-surface to the nodes along n, in thicknesses
	Orientation     *Orientation // of axis 1; nil is global X, or Z where X is normal
	TransverseShear *[3]float64  // K11 K22 K12 in Q = K γ, replacing the computed stiffness
	AddedMass       float64      // per area, without stiffness
	PlyResults      bool         // write each ply's stresses, and the Tsai-Wu index where strengths are given

	Element Element
	Origin  diag.Position
}

// Element picks a formulation and its constants. A zero value means the default.
type Element struct {
	Name            string
	Alpha           float64 // Zhong, Tan and Li: the weight α > 1
	ThicknessPoints int     // Zhong, Tan and Li: Gauss points through the thickness

	FilterDisplacement, FilterRotation float64 // Vu-Quoc and Mora: ε_dis and ε_rot of the printed filter
}

// Ply is one layer of a laminate.
type Ply struct {
	Material    *Material
	Thickness   float64
	Angle       float64      // of the fibres, in degrees from axis 1, counter-clockwise about n
	Orientation *Orientation // replaces the section's for this ply, if set
}

// Orientation gives a direction in the shell's surface: one of the Axes, projected on it, then turned about n.
type Orientation struct {
	Axes  *Axes
	Axis  int     // which of the three is projected, from 0
	Angle float64 // degrees, counter-clockwise about n
}

// ABD is a section given by its stiffness: (N11 N22 N12 M11 M22 M12) = Matrix (ε11 ε22 γ12 κ11 κ22 2κ12),
// in the section's axes and about its mid-surface. Its mass is the section's AddedMass. Its stresses, an Offset
// and a BodyForce go by the section's Thickness.
type ABD struct {
	Matrix [6][6]float64
}

// Law is the strain energy of a material under large strain. Under small strain all are Hooke's law.
type Law int

// The laws, with C the right Cauchy-Green tensor, J² = det C, and λ, μ, K from Young and Poisson.
const (
	// StVenantKirchhoff is Hooke's law between Green-Lagrange strain and second Piola-Kirchhoff stress.
	StVenantKirchhoff Law = iota
	// NeoHookean is the compressible energy of Brank, Korelc and Ibrahimbegović.
	NeoHookean
	// AbaqusNeoHooke is ½μ(J^(−2/3) tr C − 3) + ½K(J − 1)², so μ = 2 C10 and K = 2/D1. Poisson = 0.5 is incompressible.
	AbaqusNeoHooke
)

// Material is an elastic material: isotropic, or orthotropic if Lamina is set.
type Material struct {
	Name           string
	Law            Law
	Young, Poisson float64
	Lamina         *Lamina
	Density        float64
	Expansion      [3]float64 // thermal strain per degree: along the fibres, across them, through the thickness
	Strength       *Strength
	Origin         diag.Position
}

// Lamina holds the elastic constants of an orthotropic ply: 1 along the fibres, 2 across, 3 through the thickness.
type Lamina struct {
	E1, E2, Nu12, G12, G13, G23 float64
	E3, Nu13, Nu23              float64 // for thickness_change, and for a curved or squeezed wall; E3 = 0 takes the ply as transversely isotropic
}

// Strength holds a ply's failure stresses for the Tsai-Wu index, all as positive numbers.
type Strength struct {
	Xt, Xc, Yt, Yc, S float64
	Interaction       float64 // f* in F12 = f* √(F11 F22), between −1 and 1
}
