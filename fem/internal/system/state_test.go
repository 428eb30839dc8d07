package system

import "testing"

func TestGuessKeepsTheHistory(t *testing.T) {
	x := State{stress: []float64{1}, history: []float64{2}}
	x.Guess(&State{stress: []float64{3}, history: []float64{4}})
	if x.stress[0] != 3 || x.history[0] != 2 {
		t.Errorf("the stress is %v and the history %v, want the guess's 3 and the state's own 2", x.stress, x.history)
	}
}
