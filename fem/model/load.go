package model

import (
	"sort"

	"github.com/lamina/lamina/diag"
)

// LoadKind says what a Load's value means and what it acts on.
type LoadKind int

// The kinds of load. Lengths, areas and volumes are those of the undeformed shell, except under Pressure
// and EdgePressure.
const (
	Force        LoadKind = iota // at each of Nodes
	Moment                       // at each of Nodes
	LineForce                    // per length of Edges
	LineMoment                   // per length of Edges
	EdgePressure                 // per length of Edges, following them: Value is (inward in the surface, along the edge, along +n)
	EdgeMoment                   // per length of Edges, following them: Value[0] about the edge's own direction
	Pressure                     // per area of Cells, following them: Value[0] along +n
	Traction                     // per area of Cells
	BodyForce                    // per volume of Cells
	Gravity                      // an acceleration of Cells, and of the point masses at Nodes
)

// Surface is one of the surfaces through a shell's thickness.
type Surface int

// The surfaces.
const (
	NodeSurface Surface = iota // that of the nodes, wherever an offset puts it
	BottomFace                 // on the −n side
	TopFace                    // on the +n side
)

// Load is one load in one step. Loads add up.
type Load struct {
	Kind  LoadKind
	Nodes []int
	Edges []Edge
	Cells []int

	Value   [3]float64
	ValueAt func(point [3]float64) [3]float64 // replaces Value, if set; point is an undeformed position
	Axes    *Axes                             // of a vector value

	// Follower turns a Force, Moment, LineForce, LineMoment or Traction with the shell in a nonlinear step.
	Follower bool
	// Undeformed measures an EdgePressure per undeformed length.
	Undeformed bool
	// On is where a Pressure acts, along +n as ever. On a face it has that face's area, and squeezes the wall.
	On Surface

	Amplitude Amplitude
	Origin    diag.Position
}

// Edge is one side of a face, directed counter-clockwise about the face's normal.
type Edge struct {
	Cell int
	Side int // index into the shape's Edges
}

// Curve is the way an Amplitude varies.
type Curve int

// The curves. A load that a step takes over unchanged is on Hold. One that it drops or replaces
// is listed once more with Fade, so that the change is gradual.
const (
	Ramp       Curve = iota // from 0 to 1 over the step
	Hold                    // 1 throughout
	Fade                    // from 1 to 0 over the step
	Table                   // linear between the points, constant outside them
	SmoothStep              // as Table, with a quintic that is flat at each point
)

// Amplitude is a factor that varies over a step. The zero value is a Ramp.
type Amplitude struct {
	Curve         Curve
	Times, Values []float64 // of a Table or SmoothStep; times rise and count from the step's start
}

// At returns the factor at time t of a step that lasts for period. Under arc-length control
// t/period is the load factor, which may leave the range from 0 to 1.
func (a Amplitude) At(t, period float64) float64 {
	switch a.Curve {
	case Ramp:
		return t / period
	case Hold:
		return 1
	case Fade:
		return 1 - t/period
	}
	i := sort.SearchFloat64s(a.Times, t)
	switch i {
	case 0:
		return a.Values[0]
	case len(a.Times):
		return a.Values[i-1]
	}
	x := (t - a.Times[i-1]) / (a.Times[i] - a.Times[i-1])
	if a.Curve == SmoothStep {
		x = x * x * x * (10 - 15*x + 6*x*x)
	}
	return a.Values[i-1] + x*(a.Values[i]-a.Values[i-1])
}
