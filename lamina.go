// Package lamina does from Go what the lamina command does: [Run] reads a model, solves it and records the results,
// and [Convert] changes a file's format and mends its mesh. Importing it registers every format.
//
// The parts are in packages of their own: fem solves, fem/model and fem/mesh hold the data, formats reads and writes files,
// and fem/mesh/mend and fem/mesh/survey repair and describe a mesh.
//
// Errors and warnings are worded as the command prints them, so a remedy may name one of its flags.
package lamina
