package model

import "github.com/lamina/lamina/fem/mesh"

// Frame is one result: a converged increment or a mode. Whoever receives it may keep it, but not
// change it, since frames share their points and cells.
type Frame struct {
	// Mesh holds the undeformed shell and the result fields. A node where results jump, as on a fold or a supported line,
	// is one point per side, so NodeIDs repeat. It has no groups. Fields OnMesh repeat "step" (from 1),
	// "increment" and "load_factor", or "mode" and "buckling_factor" or "frequency". "large_rotation" is 1 if the
	// displacement is a finite motion, and 0 if it is a small one.
	Mesh  *mesh.Mesh
	Nodes []int // the model's node for each point
	Cells []int // the model's cell for each cell, or −1 for the vertex of a reference node

	Step       int // index into the model's steps
	Kind       Kind
	Increment  int     // from 1; 0 for a mode
	Iterations int     // linear solves that the increment took
	Attempts   int     // 1, and 1 more for each cut-back
	StepTime   float64 // in the step; under arc-length control, the arc so far
	Time       float64 // since the start of the first step
	LoadFactor float64
	Last       bool // no frame of this step follows

	// Mode counts from 1. A Buckling step first emits the static response to its loads, with Mode 0.
	Mode           int
	BucklingFactor float64
	Frequency      float64    // in cycles per time
	Participation  [6]float64 // of a mass-normalised mode in a unit motion along, then about, the global axes; its square is the effective mass
	TotalMass      [6]float64 // what the effective masses of all modes would sum to, the supported mass included

	Probes []Reading // one for each of the model's probes
	// ProbeSides has the sides of the shell at each of Probes: one where it is smooth, several on a fold or
	// another line across which resultants jump, and none at a reference node.
	ProbeSides [][]Side
}

// Reading is the state of a probe's node.
type Reading struct {
	Probe
	Displacement, Rotation        [3]float64
	ReactionForce, ReactionMoment [3]float64
}

// Side is the state of the shell at a node, as seen from faces that lie smoothly together there.
// Components are in that side's own axes, which the fields "axis_1" and "director" show.
type Side struct {
	Point   int // in the frame's mesh, where the side's other fields are
	Element int // the lowest id among its faces, which tells it from the node's other sides

	Resultant       [3]float64 // N11 N22 N12
	Couple          [3]float64 // M11 M22 M12
	Shear           [2]float64 // Q1 Q2
	ThicknessChange float64
}
