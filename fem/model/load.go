package model

import (
	"sort"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/internal/vec"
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

// Dimension returns that of what the load is spread over: 0 for Nodes, 1 for Edges and 2 for Cells. It is −1 for no known kind.
func (k LoadKind) Dimension() int {
	switch k {
	case Force, Moment:
		return 0
	case LineForce, LineMoment, EdgePressure, EdgeMoment:
		return 1
	case Pressure, Traction, BodyForce, Gravity:
		return 2
	}
	return -1
}

// AlwaysFollows reports whether a load of this kind is given in the surface's own directions, and so turns with it.
func (k LoadKind) AlwaysFollows() bool { return k == Pressure || k == EdgePressure || k == EdgeMoment }

// MayFollow reports whether a load of this kind turns with the shell if it is a Follower, and else keeps its direction.
func (k LoadKind) MayFollow() bool {
	return k == Force || k == Moment || k == LineForce || k == LineMoment || k == Traction
}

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

// At returns the load's value at an undeformed point. A vector is in global axes.
func (l *Load) At(point [3]float64) [3]float64 {
	value := l.Value
	if l.ValueAt != nil {
		value = l.ValueAt(point)
	}
	if l.Axes == nil || l.Kind.AlwaysFollows() {
		return value
	}
	return vec.FrameOf(l.Axes.At(point)).Global(vec.Of(value)).Array()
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

// Tabulated reports whether an amplitude on this curve has Times and Values.
func (c Curve) Tabulated() bool { return c == Table || c == SmoothStep }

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
