// Command same solves the examples and some random models, and prints a digest of every part of every result.
// scripts/same runs it in two revisions and compares what they print.
//
// A line has four columns, with tabs between: the model, the frame, the field and the digest.
//
// The script builds this program in older revisions too, so it keeps to the released API and the generator's New.
package main

import (
	"bufio"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"reflect"

	_ "github.com/lamina/lamina/abaqus"
	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	_ "github.com/lamina/lamina/formats/casefile"
	_ "github.com/lamina/lamina/gmsh"
	"github.com/lamina/lamina/internal/suite/random"
)

func main() {
	models := flag.Uint64("models", 300, "the number of random models")
	examples := flag.Bool("examples", true, "solve the examples too")
	flag.Parse()
	log.SetFlags(0)

	out := bufio.NewWriter(os.Stdout)
	if *examples {
		if err := solveExamples(out); err != nil {
			log.Fatal(err)
		}
	}
	for seed := range *models {
		solveRandom(out, seed+1)
	}
	if err := out.Flush(); err != nil {
		log.Fatal(err)
	}
}

// solveExamples solves examples/NAME/NAME.toml or NAME.inp, on two threads.
func solveExamples(out io.Writer) error {
	geometries, _ := filepath.Glob("examples/*/*.geo")
	if geometries == nil {
		return errors.New("there are no examples here; run this at the top of the repository")
	}
	for _, geometry := range geometries {
		folder := filepath.Dir(geometry)
		name := filepath.Base(folder)
		path := filepath.Join(folder, name+".toml")
		if _, err := os.Stat(path); err != nil {
			path = filepath.Join(folder, name+".inp")
		}
		r := report{out, name}
		m, err := formats.ReadFile(path, formats.Options{Warn: r.warn})
		if err != nil {
			return err
		}
		matrix := sha256.New()
		r.solve(m, fem.Options{Threads: 2, Matrix: matrix})
		r.add("run", "matrix", matrix.Sum(nil))
	}
	return nil
}

// solveRandom solves the model of a seed. Those are all sound, so some are also spoiled, to reach the solver's refusals.
func solveRandom(out io.Writer, seed uint64) {
	options := fem.Options{Threads: 1, Strains: true}
	name := fmt.Sprint("seed ", seed)
	report{out, name}.solve(random.New(seed).Model, options)

	const spoilEvery = 4
	if seed%spoilEvery != 0 {
		return
	}
	all := faults()
	fault := all[seed/spoilEvery%uint64(len(all))]
	m := random.New(seed).Model
	for i := range m.Steps {
		fault.spoil(&m.Steps[i])
	}
	report{out, name + " " + fault.name}.solve(m, options)
}

type fault struct {
	name  string
	spoil func(*model.Step)
}

func faults() []fault {
	return []fault{
		{"without supports", func(s *model.Step) { s.Supports = nil }},
		{"without loads", func(s *model.Step) { s.Loads = nil }},
		{"in too few increments", func(s *model.Step) { s.Increments = model.Increments{First: 0.01, Limit: 2} }},
	}
}

// report prints the lines of one model.
type report struct {
	out   io.Writer
	model string
}

func (r report) solve(m *model.Model, options fem.Options) {
	r.add("input", "model", m)
	options.Warn = r.warn
	summary, err := fem.Solve(context.Background(), m, options, r.frame)
	if err != nil {
		r.line("run", "error", fmt.Sprintf("%T %q", err, err))
	}
	summary.Seconds = fem.Seconds{}
	r.addFields("summary", *summary)
	text, _ := json.Marshal(summary) // which tells an empty list from none; a NaN gives no text
	r.add("summary", "JSON", text)
}

func (r report) warn(warning diag.Error) { r.line("run", "warning", fmt.Sprintf("%q", warning)) }

func (r report) frame(f *model.Frame) error {
	name := fmt.Sprintf("step %d (%s) increment %d mode %d", f.Step+1, f.Kind, f.Increment, f.Mode)
	for _, field := range f.Mesh.Fields {
		r.add(name, field.Name, field)
	}
	geometry := *f.Mesh
	geometry.Fields = nil
	rest := *f
	rest.Mesh = &geometry
	r.addFields(name, rest)
	return nil
}

// addFields adds a line for each field of a struct.
func (r report) addFields(frame string, value any) {
	for field, v := range reflect.ValueOf(value).Fields() {
		r.add(frame, field.Name, v.Interface())
	}
}

func (r report) add(frame, field string, value any) {
	if d := digest(reflect.ValueOf(value)); d != 0 {
		r.line(frame, field, fmt.Sprintf("%016x", d))
	}
}

func (r report) line(frame, field, text string) {
	fmt.Fprintf(r.out, "%s\t%s\t%s\t%s\n", r.model, frame, field, text)
}
