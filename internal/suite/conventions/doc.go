// Package conventions has only tests, which read the module's source: which layer may import which, that kinds are
// never ordered, and that the header of an if or a switch hides no statement.
package conventions
