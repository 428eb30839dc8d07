package main

import (
	"fmt"
	"math"
	"strconv"
)

const heading = "| work | measure | Lamina | peer | ratio | floor | verdict |\n|---|---|--:|--:|--:|--:|---|"

// row is one measure of one benchmark.
type row struct {
	measure, ours, peer, ratio string
	value                      float64 // what the floor applies to
	floor                      floor
}

// floor is the range in which a value must lie. The zero floor asks nothing.
type floor struct {
	text      string
	low, high float64
}

func atLeast(low float64) floor { return floor{fmt.Sprintf("≥ %.3g", low), low, math.Inf(1)} }

func atMost(high float64) floor { return floor{fmt.Sprintf("≤ %.3g", high), math.Inf(-1), high} }

// unit formats a quantity.
type unit func(float64) string

func seconds(v float64) string { return fmt.Sprintf("%.2f s", v) }

func gigabytes(v float64) string { return fmt.Sprintf("%.3f GB", v) }

func millions(v float64) string { return fmt.Sprintf("%.1f M", v/1e6) }

func plain(v float64) string { return strconv.FormatFloat(v, 'g', 5, 64) }

func whole(v float64) string { return strconv.FormatFloat(v, 'f', 0, 64) }

// advantage is a row that says how many times more the peer needs.
func advantage(measure string, u unit, ours, peer float64, f floor) row {
	return row{measure, u(ours), u(peer), fmt.Sprintf("%.1f× less", peer/ours), peer / ours, f}
}

// share is a row that gives our value as a fraction of the peer's.
func share(measure string, u unit, ours, peer float64, f floor) row {
	return row{measure, u(ours), u(peer), fmt.Sprintf("%.3f of it", ours/peer), ours / peer, f}
}

// agreement is a share that must be 1 within a tolerance.
func agreement(measure string, u unit, ours, peer, tolerance float64) row {
	return share(measure, u, ours, peer, floor{fmt.Sprintf("1 ± %g", tolerance), 1 - tolerance, 1 + tolerance})
}

// alone is a row with no peer.
func alone(measure string, u unit, ours float64, f floor) row {
	return row{measure: measure, ours: u(ours), value: ours, floor: f}
}

// missed reports whether the row has a floor and fails it, as a value that could not be measured (NaN) does.
func (r row) missed() bool {
	met := r.floor.low <= r.value && r.value <= r.floor.high
	return r.floor != floor{} && !met
}

func (r row) markdown(work string) string {
	verdict := ""
	if r.missed() {
		verdict = "**missed**"
	} else if r.floor != (floor{}) {
		verdict = "met"
	}
	return fmt.Sprintf("| %s | %s | %s | %s | %s | %s | %s |", work, r.measure, r.ours, r.peer, r.ratio, r.floor.text, verdict)
}
