package lamina

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"time"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/fault"
	"github.com/lamina/lamina/internal/locate"
)

// Job is the way from a model to its result files. It needs an Input or a Model, and the rest may be left out.
type Job struct {
	Input string       // the path of a case or a deck
	Model *model.Model // is solved in place of an Input, and is not changed

	// Outputs are the result files, each in the format that its extension names. If it is nil, the result goes beside
	// the Input: a .vtu for one static step, and a .pvd otherwise. An empty list writes none, and so does nil with a Model.
	Outputs     []string
	MoreOutputs []string // are written too, and leave that default in place
	SummaryFile string   // receives the summary, as JSON
	MatrixFile  string   // receives the stiffness, in place of Options.Matrix

	// CheckOnly does all short of solving, as lamina check does. It tries the outputs, and writes only the summary.
	CheckOnly bool
	// Settings holds the choices that formats offer, by the names of the command's flags, such as "dialect": "ccx".
	Settings map[string]string
	// Options tunes the solver. Its Warn also hears the readers and the writers, and each warning only once.
	Options fem.Options

	// Begin sees a model before it is solved, and Frame each frame as it converges. They must change neither.
	// No two of Begin, Frame, Options.Warn and Options.Progress run at once.
	Begin func(*model.Model)
	Frame func(*model.Frame)
}

// Result says what a job did, whether or not it came to its end.
type Result struct {
	Model     *model.Model // nil if it could not be read
	Summary   *fem.Summary // nil if the solver never started
	Outputs   []string     // the result files that were asked for, or the default
	Frames    int          // how many converged frames the outputs were given; 0 if any could not be written
	CheckOnly bool         // nothing was to be solved, since the job or its deck said so
}

// Run reads a job's input, tries its outputs, solves it and records each frame as it converges.
//
// After a failure, or if ctx ends, the outputs hold the frames that converged. If none did, no result is written.
// A file appears whole or not at all, and never replaces an input. Jobs with different outputs may run at once.
// The error is [ErrUsage], [ErrInput], [ErrFile], [ErrAnalysis] or the context's.
func Run(ctx context.Context, job Job) (Result, error) {
	r := &run{job: job, log: newJournal(job)}
	err := r.do(ctx)
	if p, ok := errors.AsType[fault.Panic](err); ok { // in a writer's goroutine
		panic(p)
	}
	return r.result, classify(err)
}

// run is a job under way.
type run struct {
	job    Job
	log    *journal
	files  formats.Options
	result Result
}

func (r *run) do(ctx context.Context) error {
	start := time.Now()
	if err := r.read(); err != nil {
		return err
	}
	reading := time.Since(start)
	r.log.begin(r.result.Model)

	out, err := r.open()
	if err != nil {
		return err
	}
	defer out.discard()
	summary, err := r.solve(ctx, out)
	solved := time.Now()
	r.result.Frames, err = out.close(err)

	summary.Seconds.Read = reading.Seconds()
	summary.Seconds.Write += time.Since(solved).Seconds()
	summary.Seconds.Total = time.Since(start).Seconds()
	summary.Warnings = r.log.warnings
	r.result.Summary = summary
	if err == nil || r.result.Frames > 0 {
		err = errors.Join(err, out.summarise(summary))
	}
	return err
}

// read gets the model, and settles what follows from it.
func (r *run) read() (err error) {
	job := &r.job
	if job.Input != "" && job.Model != nil {
		return usagef("the job has both an Input and a Model; give one")
	}
	if job.Input == "" && job.Model == nil {
		return usagef("the job has neither an Input nor a Model; give one")
	}
	r.files, err = fileOptions(job.Settings, r.log.warn)
	if err != nil {
		return err
	}
	if job.Options.Threads > 0 {
		r.files.Settings["threads"] = strconv.Itoa(job.Options.Threads)
	}
	m := job.Model
	if m == nil {
		m, err = readAnalysis(job.Input, r.files)
	} else {
		err = m.Mesh.Validate()
	}
	if err != nil {
		return err
	}
	for _, path := range m.Sources {
		r.files.Inputs.Add(path)
	}
	r.result = Result{Model: m, Outputs: job.outputs(m), CheckOnly: job.CheckOnly || m.NoAnalysis}
	return nil
}

func readAnalysis(path string, files formats.Options) (*model.Model, error) {
	m, err := formats.ReadFile(path, files)
	if err == nil && len(m.Steps) == 0 && len(m.Sections) == 0 {
		return nil, diag.Errorf(diag.Position{File: path},
			"this is only a mesh, with no section or step; \"lamina init %s\" starts a case for it", path)
	}
	return m, err
}

// outputs lists the result files of a run on m.
func (job *Job) outputs(m *model.Model) []string {
	outputs := job.Outputs
	if outputs == nil && job.Model == nil {
		extension := ".pvd"
		if len(m.Steps) == 1 && m.Steps[0].Kind == model.Static {
			extension = ".vtu"
		}
		outputs = []string{locate.Stem(job.Input) + extension}
	}
	return slices.Concat(outputs, job.MoreOutputs)
}

func (r *run) solve(ctx context.Context, out *outputs) (*fem.Summary, error) {
	m := r.result.Model
	options := r.job.Options
	options.Warn = r.log.warn
	options.Progress = r.log.progress
	options.Strains = options.Strains || slices.ContainsFunc(r.result.Outputs, holdsStrains)
	if r.result.CheckOnly {
		return fem.Check(ctx, m, options)
	}
	if out.matrix != nil {
		options.Matrix = out.matrix
	}
	summary, err := fem.Solve(ctx, m, options, func(f *model.Frame) error {
		err := out.add(f)
		r.log.frame(f)
		return err
	})
	return summary, placeFailure(m, err)
}

// placeFailure gives a failed analysis the place of its step, or else of the model.
func placeFailure(m *model.Model, err error) error {
	failure, failed := errors.AsType[*fem.Failure](err)
	switch {
	case !failed:
		return err
	case failure.Step >= 0 && failure.Step < len(m.Steps) && m.Steps[failure.Step].Origin.File != "":
		return placed{m.Steps[failure.Step].Origin, failure}
	}
	return placed{m.Origin, err}
}
