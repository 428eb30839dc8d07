package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// threads is what every program is given.
const threads = 2

// bench runs programs in a scratch directory.
//
// Linux counts a parent's peak memory into its child's, so this process must stay small: it streams the decks that it
// writes and leaves the reading of results to others.
type bench struct {
	ctx  context.Context
	dir  string
	runs int
}

// program is a command line, with settings to add to its environment.
type program struct {
	args, env []string
	summary   string // the file in which it writes a summary, if any; "-" for standard output
}

// sample is what one run of a program gave.
type sample struct {
	wall, memory float64 // of the whole process, in seconds and GB
	output       []byte

	Equations      float64
	FactorNonzeros float64 `json:"factor_nonzeros"`
	Seconds        struct{ Order, Factor, Solve float64 }
	Steps          []struct{ Frequencies []float64 }
}

func wall(s sample) float64 { return s.wall }

func memory(s sample) float64 { return s.memory }

func median(samples []sample, of func(sample) float64) float64 {
	var values []float64
	for _, s := range samples {
		values = append(values, of(s))
	}
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

func (b *bench) path(name string) string { return filepath.Join(b.dir, name) }

// build compiles the lamina command of the module that holds the current directory.
func (b *bench) build() error {
	cmd := exec.CommandContext(b.ctx, "go", "build", "-o", b.dir, "github.com/lamina/lamina/cmd/lamina")
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("building lamina: %w\n%s", err, output)
	}
	return nil
}

func (b *bench) lamina(args ...string) program {
	return program{args: append([]string{b.path("lamina")}, args...)}
}

// solve is the command that solves job.inp and, unless told otherwise, writes every frame.
func (b *bench) solve(flags ...string) program {
	p := b.lamina("solve", "job.inp", "--threads", strconv.Itoa(threads), "--summary", "job.json")
	p.args = append(p.args, flags...)
	p.summary = "job.json"
	return p
}

// create writes a file in the scratch directory.
func (b *bench) create(name string, write func(io.Writer) error) error {
	file, err := os.Create(b.path(name))
	if err != nil {
		return err
	}
	return errors.Join(write(file), file.Close())
}

// environment is the user's, with the thread count set for every program and OpenBLAS left to its own choices.
func environment() []string {
	env := slices.DeleteFunc(os.Environ(), func(setting string) bool {
		return strings.HasPrefix(setting, "OPENBLAS_") || strings.HasPrefix(setting, "OMP_") || strings.HasPrefix(setting, "CCX_NPROC_")
	})
	for _, name := range []string{"GOMAXPROCS", "OMP_NUM_THREADS", "OMP_THREAD_LIMIT", "OPENBLAS_NUM_THREADS"} {
		env = append(env, fmt.Sprint(name, "=", threads))
	}
	return env
}

// run runs a program once.
func (b *bench) run(p program) (sample, error) {
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(b.ctx, p.args[0], p.args[1:]...)
	cmd.Dir = b.dir
	cmd.Env = append(environment(), p.env...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	start := time.Now()
	if err := cmd.Run(); err != nil {
		said := strings.TrimSpace(stdout.String() + stderr.String())
		return sample{}, fmt.Errorf("%s: %w\n%s", filepath.Base(p.args[0]), err, said[max(len(said)-1000, 0):])
	}
	s := sample{wall: time.Since(start).Seconds(), memory: peakBytes(cmd.ProcessState) / 1e9, output: stdout.Bytes()}
	if p.summary == "" {
		return s, nil
	}
	summary, err := s.output, error(nil)
	if p.summary != "-" {
		summary, err = os.ReadFile(b.path(p.summary))
	}
	if err == nil {
		err = json.Unmarshal(summary, &s)
	}
	return s, err
}

// race runs the programs in turn, over and over, so that a slow spell of the machine falls on all alike.
// It returns the samples of each.
func (b *bench) race(programs ...program) ([][]sample, error) {
	samples := make([][]sample, len(programs))
	for range b.runs {
		for i, p := range programs {
			s, err := b.run(p)
			if err != nil {
				return nil, err
			}
			samples[i] = append(samples[i], s)
		}
	}
	return samples, nil
}
