package random_test

import (
	"regexp"
	"slices"
)

// unstable matches the findings after which two paths to one load need not end alike.
var unstable = regexp.MustCompile("unstable|negative eigenvalue|beyond a buckling load|already buckled|bifurcation")

var noPotential = regexp.MustCompile("no potential")

// withoutPotential lists the features that can make the stiffness unsymmetric.
var withoutPotential = []string{
	"equation", "equal-link", "held-rotation",
	"follower", "moment", "line-moment", "edge-moment", "edge-pressure", "pressure", "pressure-on-face",
}

// expected lists the other warnings that a model may get, each with the features that earn it. None means that any model may.
var expected = []struct {
	pattern  *regexp.Regexp
	features []string
}{
	{regexp.MustCompile("the reversed load buckles"), nil},
	{noPotential, withoutPotential},
	{regexp.MustCompile("does not join the rotation"), []string{"partial-rigid-link", "partial-distributing-link", "equal-link"}},
	{regexp.MustCompile("over 20° from the surface"), []string{"held-rotation"}}, // the shell may turn so far
	{regexp.MustCompile("is free to move along|although its rotations are held"), []string{"free-to-slide"}},
	{regexp.MustCompile("on faces away from their edges"), []string{"tied-rib"}},
	{regexp.MustCompile("sze|vu-quoc|zhong|[bB]rank"), []string{"sze", "vu-quoc", "zhong", "brank"}},
}

// solves fails a model that is refused, does not converge, or gets a warning that it has not earned.
func solves(t *trial) gap {
	r, err := t.baseRun()
	t.mustSolve(r, err)
	t.needStable(r)
warnings:
	for _, warning := range r.Warnings {
		for _, e := range expected {
			if e.pattern.MatchString(warning) && (e.features == nil || t.Has(e.features...)) {
				continue warnings
			}
		}
		t.failf("a sound model gets the warning: %s", warning)
	}
	return gap{}
}

// mustSolve fails the trial for an error, unless the structure had lost its stability.
func (t *trial) mustSolve(r *run, err error) {
	if err != nil && unstable.MatchString(err.Error()) {
		t.leaveOut("it is unstable")
	}
	if err != nil {
		t.needStable(r)
	}
	t.must(err)
}

// needStable leaves out a run that warns of instability, and returns any other.
func (t *trial) needStable(r *run) *run {
	if slices.ContainsFunc(r.Warnings, unstable.MatchString) {
		t.leaveOut("it is unstable")
	}
	return r
}
