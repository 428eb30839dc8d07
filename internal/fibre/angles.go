package fibre

import (
	"math"

	"github.com/lamina/lamina/internal/vec"
)

// The solver decides by these rules where a surface folds and whether directors lean, and a result is read by the same.

// Faces meet in a fold beyond foldAngle, and then have a director each (theory.md, "Folds and sectors").
const (
	// FoldDegrees is that angle as the manual gives it.
	FoldDegrees = 20
	// FoldMargin, in degrees, keeps round-off from sorting the edges of an 18-sided tube both ways.
	FoldMargin = 1e-3

	foldAngle = (FoldDegrees + FoldMargin) * math.Pi / 180
	// FoldCosine is the cosine of the angle beyond which faces meet in a fold.
	FoldCosine = 0.9396866512651761
)

const (
	// LeastLean is the angle in radians below which a director is normal to the surface but for the digits of its input.
	LeastLean = 1e-3
	// uprightPart is the part of the angle between a face's directors by which exact normals may seem to lean,
	// where the curvature varies.
	uprightPart = 0.25
)

// EdgeLean returns the sine of the angle by which the mean of two unit directors is off the normal to the chord between
// their nodes. It is zero for the normals of a sphere or a cylinder.
func EdgeLean(from, to, chord vec.V) float64 { return math.Abs(from.Add(to).Unit().Dot(chord.Unit())) }

// Upright reports whether a face's directors could be the exact normals of a smooth surface (theory.md, "Directors").
// They lean by so much at most, differ by the angle spread along an edge, and are known to within slack.
func Upright(lean, spread, slack float64) bool { return lean <= uprightPart*spread+slack }
