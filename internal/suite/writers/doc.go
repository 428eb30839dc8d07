// Package writers has only a test: that nothing which passes a model on drops a part of it in silence.
//
// It finds the fields of model.Model by reflection. For each it passes on two models that differ only there, and demands
// that what arrives differs too, or else the warnings. So a new field fails it until each writer keeps the field,
// names it in a warning, or is excused in writers_test.go with a reason.
// That a deck keeps a field rightly is for the relation "deck" of package random to show.
//
//	go test ./internal/suite/writers -v    what becomes of each field
package writers
