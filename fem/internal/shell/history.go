package shell

import (
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/memory"
)

// Every evaluation of an element starts from its History, and writes what the state would leave to scratch. Only Commit
// keeps that, so iterations and results leave no trace (theory.md, "Laws and history").

// HistorySize returns the length of Element.History, which holds the section's history at each point in turn.
func (f *Formulation) HistorySize(section *material.Section) int {
	return len(f.points) * section.HistorySize()
}

// history returns the element's history, with room for the trial one.
func (w *Work) history() material.History {
	size := w.HistorySize(w.Section)
	w.trial = memory.Resize(w.trial, size)
	if len(w.History) > 0 {
		return material.History{Old: w.History, Trial: w.trial}
	}
	w.virgin = memory.Resize(w.virgin, size)
	return material.History{Old: w.virgin, Trial: w.trial}
}

// Commit makes the element's state the one that its History remembers, unless its Flaw is Overstrained.
func (w *Work) Commit(e *Element) {
	w.flaw = Sound
	if len(e.History) == 0 {
		return
	}
	w.prepare(e)
	if w.flaw != Overstrained {
		copy(e.History, w.trial)
	}
}
