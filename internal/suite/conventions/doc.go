// Package conventions has only tests, which read the module's source: which layer may import which, that kinds are
// never ordered, that the header of an if or a switch hides no statement, and that the code and docs/theory.md
// point at each other.
package conventions
