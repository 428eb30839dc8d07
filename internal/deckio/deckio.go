// Package deckio has what the readers and writers of solvers' input decks share, whatever their cards are called.
//
// A reader finds Fortran's numbers (Float), coordinate systems (System) and a bound on what a deck may ask for (Budget).
// A writer finds consistent nodal loads (Spread), their sums (Sum), one set of axes for each node (NodeAxes)
// and numbers that fit (IDs). Both measure lines and faces by Samples.
package deckio
