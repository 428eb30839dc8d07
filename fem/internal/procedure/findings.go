package procedure

// findings are what a step has seen of stability, and warns of when it ends.
type findings struct {
	warned       bool   // of a loss of stability
	indefinite   string // where K first had a negative eigenvalue that its skew part made up for
	bifurcation  string // where an arc passed its first
	bifurcations int
}

// wouldGiveWay is what every warning of an unstable state under load control says.
const wouldGiveWay = "the stiffness has a negative eigenvalue, so a real structure would buckle or snap there"

// warnOfUnstableStart warns if a step is unstable before its loads change, unless the step before has ended so.
func (p *path) warnOfUnstableStart() {
	base := p.stage.Plan.Base
	if p.stability.Unstable > 0 && (base == nil || !base.Outcome.Unstable) {
		p.findings.warned = true
		p.stage.Run.Warnf("it starts from an unstable state: %s; keep the supports that held it, or unload it first", wouldGiveWay)
	}
}

// warnOfFindings gives one warning for each kind of finding.
func (p *path) warnOfFindings() {
	const remedy = "and stays on the unstable branch; add an imperfection to leave it"
	r := p.stage.Run
	switch f := p.findings; {
	case f.bifurcations == 1:
		r.Warnf("the path passes a bifurcation near %s, %s", f.bifurcation, remedy)
	case f.bifurcations > 1:
		r.Warnf("the path passes a bifurcation near %s and %d more after it, %s", f.bifurcation, f.bifurcations-1, remedy)
	case f.indefinite != "" && !f.warned:
		r.Warnf("the stiffness has a negative eigenvalue from %s, which moments or follower loads make up for: "+
			"the structure does not buckle, but it may flutter, which only a dynamic analysis can tell", f.indefinite)
	}
}
