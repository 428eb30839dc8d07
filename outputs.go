package lamina

import (
	"bytes"
	"encoding/json"
	"errors"
	"path/filepath"

	"golang.org/x/sync/errgroup"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/fault"
)

// outputs is the open files of a job. It writes each frame while the solver works on the next.
type outputs struct {
	recorders       []formats.Recorder
	summary, matrix *formats.Output // nil unless asked for

	writing *errgroup.Group // the frame in flight, or nil
	frames  int             // written so far
}

// open opens every output, so that a wrong name is found before the solver has spent any time.
func (r *run) open() (_ *outputs, err error) {
	paths := r.result.Outputs
	if err := distinct(append([]string{r.job.SummaryFile, r.job.MatrixFile}, paths...)); err != nil {
		return nil, err
	}
	if err := checkBody(r.files, paths...); err != nil {
		return nil, err
	}
	out := &outputs{}
	target := &formats.Target{Options: r.files}
	var errs []error
	if r.job.SummaryFile != "" {
		out.summary, err = target.Start(r.job.SummaryFile)
		errs = append(errs, err)
	}
	if r.job.MatrixFile != "" && !r.result.CheckOnly {
		out.matrix, err = target.Start(r.job.MatrixFile)
		errs = append(errs, err)
	}
	for _, path := range paths {
		recorder, err := formats.Record(path, r.result.Model, r.files)
		if err == nil {
			out.recorders = append(out.recorders, recorder)
		}
		errs = append(errs, err)
	}
	if err := errors.Join(errs...); err != nil {
		out.discard()
		return nil, err
	}
	return out, nil
}

// distinct refuses two outputs of one name, since one would be lost.
func distinct(paths []string) error {
	seen := map[string]bool{}
	for _, path := range paths {
		absolute, err := filepath.Abs(path)
		if path == "" || err != nil {
			continue
		}
		if folder, err := filepath.EvalSymlinks(filepath.Dir(absolute)); err == nil {
			absolute = filepath.Join(folder, filepath.Base(absolute))
		}
		if seen[absolute] {
			return usagef("%s is named for two outputs; give each its own file", path)
		}
		seen[absolute] = true
	}
	return nil
}

// add starts writing a frame once the one before is written, and returns that one's error.
func (o *outputs) add(f *model.Frame) error {
	if err := o.wait(); err != nil {
		return err
	}
	o.writing = &errgroup.Group{}
	for _, recorder := range o.recorders {
		o.writing.Go(func() error { return fault.Catch(func() error { return recorder.Add(f) }) })
	}
	return nil
}

func (o *outputs) wait() error {
	if o.writing == nil {
		return nil
	}
	err := o.writing.Wait()
	o.writing = nil
	if err == nil {
		o.frames++
	}
	return err
}

// close finishes the frames and the matrix of a run that ended with the given error.
// It returns how many frames are safely written, and every error.
func (o *outputs) close(solving error) (frames int, err error) {
	errs := []error{o.wait()}
	for _, recorder := range o.recorders {
		errs = append(errs, recorder.Close())
	}
	o.recorders = nil
	if o.matrix != nil && (solving == nil || o.frames > 0) {
		errs = append(errs, o.matrix.Finish())
	}
	if err := errors.Join(errs...); err != nil {
		return 0, errors.Join(solving, err)
	}
	return o.frames, solving
}

// summarise writes the summary, if it is asked for.
func (o *outputs) summarise(summary *fem.Summary) error {
	if o.summary == nil {
		return nil
	}
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(summary); err != nil {
		return diag.Errorf(diag.Position{File: o.summary.Path}, "cannot write the summary: %v", err)
	}
	_, _ = text.WriteTo(o.summary) // Finish reports a failure
	return o.summary.Finish()
}

// discard drops whatever is not finished. Frames that converged are kept.
func (o *outputs) discard() {
	for _, out := range []*formats.Output{o.summary, o.matrix} {
		if out != nil {
			out.Discard()
		}
	}
	o.matrix = nil
	_, _ = o.close(nil) // there is something left to close only if the job has already failed
}
