package lamina_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina"
	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func contentOf(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	must(t, err)
	return string(text)
}

func modelIn(t *testing.T, path string) *model.Model {
	t.Helper()
	m, err := formats.ReadFile(path, formats.Options{})
	must(t, err)
	return m
}

// withStrip moves a test to a new folder that holds only strip.inp, changed by pairs of old and new text.
func withStrip(t *testing.T, changes ...string) {
	t.Helper()
	deck := strings.NewReplacer(changes...).Replace(contentOf(t, "testdata/strip.inp"))
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("strip.inp", []byte(deck), 0o600))
}

func run(t *testing.T, job lamina.Job) lamina.Result {
	t.Helper()
	result, err := lamina.Run(t.Context(), job)
	must(t, err)
	return result
}

func wantFiles(t *testing.T, want ...string) {
	t.Helper()
	if got, _ := filepath.Glob("*"); !slices.Equal(got, want) {
		t.Errorf("the folder holds %q, want %q", got, want)
	}
}

// wantClass checks that an error is of one class, and of no other.
func wantClass(t *testing.T, err, want error) {
	t.Helper()
	for _, class := range []error{lamina.ErrUsage, lamina.ErrInput, lamina.ErrFile, lamina.ErrAnalysis, context.Canceled} {
		if errors.Is(err, class) != (class == want) {
			t.Errorf("the error is %q; want it to be only %q, but to %q it is %v", err, want, class, errors.Is(err, class))
		}
	}
}

func TestWhichFilesAJobWrites(t *testing.T) {
	for name, c := range map[string]struct {
		job     lamina.Job
		changes []string
		want    string
	}{
		"one static step":  {want: "strip.inp strip.vtu"},
		"a nonlinear step": {changes: []string{"*STEP", "*STEP, NLGEOM"}, want: "strip.inp strip.pvd strip_frames"},
		"named outputs":    {job: lamina.Job{Outputs: []string{"a.msh"}, MatrixFile: "k.mtx"}, want: "a.msh k.mtx strip.inp"},
		"more outputs":     {job: lamina.Job{MoreOutputs: []string{"a.msh"}}, want: "a.msh strip.inp strip.vtu"},
		"no outputs":       {job: lamina.Job{Outputs: []string{}}, want: "strip.inp"},
		"a check":          {job: lamina.Job{CheckOnly: true, SummaryFile: "s.json", MatrixFile: "k.mtx"}, want: "s.json strip.inp"},
	} {
		t.Run(name, func(t *testing.T) {
			withStrip(t, c.changes...)
			c.job.Input = "strip.inp"
			run(t, c.job)
			wantFiles(t, strings.Fields(c.want)...)
		})
	}
}

func TestAModelIsSolvedAsItsFileIs(t *testing.T) {
	withStrip(t)
	m := modelIn(t, "strip.inp")
	run(t, lamina.Job{Model: m})
	wantFiles(t, "strip.inp")
	run(t, lamina.Job{Model: m, Outputs: []string{"a.vtu"}})
	run(t, lamina.Job{Input: "strip.inp"})
	if contentOf(t, "a.vtu") != contentOf(t, "strip.vtu") {
		t.Error("the results differ")
	}
}

func TestErrorsHaveOneClass(t *testing.T) {
	const deck = "strip.inp"
	for name, c := range map[string]struct {
		job     lamina.Job
		changes []string
		want    error
	}{
		"two inputs":          {job: lamina.Job{Input: deck, Model: &model.Model{}}, want: lamina.ErrUsage},
		"one output twice":    {job: lamina.Job{Input: deck, SummaryFile: "./strip.vtu"}, want: lamina.ErrUsage},
		"a misspelt setting":  {job: lamina.Job{Input: deck, Settings: map[string]string{"dialekt": "ccx"}}, want: lamina.ErrUsage},
		"a lenient reader":    {job: lamina.Job{Input: deck, Settings: map[string]string{"content": "mesh"}}, want: lamina.ErrUsage},
		"an unknown set":      {lamina.Job{Input: deck}, []string{"4, 1, 6", "root, 1, 6"}, lamina.ErrInput},
		"a bow tie":           {lamina.Job{Input: deck}, []string{"2, 2, 3, 6, 5", "2, 2, 3, 5, 6"}, lamina.ErrInput},
		"no mesh":             {job: lamina.Job{Model: &model.Model{}}, want: lamina.ErrInput},
		"an unknown format":   {job: lamina.Job{Input: deck, Outputs: []string{"a.unknown"}}, want: lamina.ErrInput},
		"a missing input":     {job: lamina.Job{Input: "none.inp"}, want: lamina.ErrFile},
		"a folder as input":   {job: lamina.Job{Input: "."}, want: lamina.ErrFile},
		"a missing folder":    {job: lamina.Job{Input: deck, Outputs: []string{"a.vtu", "none/a.vtu"}}, want: lamina.ErrFile},
		"the input as output": {job: lamina.Job{Input: deck, SummaryFile: deck}, want: lamina.ErrFile},
		"a hinge":             {lamina.Job{Input: deck}, []string{"1, 1, 6\n4, 1, 6", "1, 1, 3\n4, 1, 3"}, lamina.ErrAnalysis},
	} {
		t.Run(name, func(t *testing.T) {
			withStrip(t, c.changes...)
			_, err := lamina.Run(t.Context(), c.job)
			wantClass(t, err, c.want)
			wantFiles(t, deck)
			within := map[error]any{lamina.ErrFile: new(*fs.PathError), lamina.ErrAnalysis: new(*fem.Failure)}[c.want]
			if within != nil && !errors.As(err, within) {
				t.Errorf("%q holds no %T", err, within)
			}
		})
	}
}

func TestACancelledJobKeepsItsFrames(t *testing.T) {
	withStrip(t, "*STEP\n*STATIC", "*STEP, NLGEOM\n*STATIC\n0.1, 1, 0.1, 0.1")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result, err := lamina.Run(ctx, lamina.Job{Input: "strip.inp", Frame: func(f *model.Frame) {
		if f.Increment == 2 {
			cancel()
		}
	}})
	wantClass(t, err, context.Canceled)
	if listed := strings.Count(contentOf(t, "strip.pvd"), "<DataSet"); result.Frames != 2 || listed != 2 {
		t.Errorf("the result counts %d frames and the file %d, want 2", result.Frames, listed)
	}
}

func TestListenersHearAJobWhoseSettingsAreLeftAlone(t *testing.T) {
	withStrip(t, "2, 2, 3, 6, 5", "2, 5, 6, 3, 2") // a flipped face
	heard := map[string]int{}
	settings := map[string]string{"encoding": "ascii"}
	result := run(t, lamina.Job{
		Input:    "strip.inp",
		Settings: settings,
		Options: fem.Options{
			Threads:  1,
			Warn:     func(diag.Error) { heard["warning"]++ },
			Progress: func(fem.Progress) { heard["progress"] = 1 },
		},
		Begin: func(*model.Model) { heard["begin"]++ },
		Frame: func(*model.Frame) { heard["frame"]++ },
	})
	got := fmt.Sprint(heard, settings, result.Outputs, result.Frames, len(result.Summary.Warnings))
	if want := "map[begin:1 frame:1 progress:1 warning:1] map[encoding:ascii] [strip.vtu] 1 1"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

type faultyRecorder struct{}

func (faultyRecorder) Add(*model.Frame) error { panic("a bug") }
func (faultyRecorder) Close() error           { return nil }

// In a goroutine of its own the panic would end the whole program.
func TestAWritersPanicReachesTheCaller(t *testing.T) {
	withStrip(t)
	formats.Register(formats.Format{
		Name:       "faulty",
		Extensions: []string{".faulty"},
		Record:     func(*formats.Target, *model.Model) (formats.Recorder, error) { return faultyRecorder{}, nil },
	})
	defer formats.Register(formats.Format{Name: "faulty"}) // which can do nothing
	defer func() {
		if said := fmt.Sprint(recover()); !strings.Contains(said, "a bug") || !strings.Contains(said, "faultyRecorder.Add") {
			t.Errorf("the panic lacks its cause or its stack: %s", said)
		}
	}()
	run(t, lamina.Job{Input: "strip.inp", Outputs: []string{"a.faulty"}})
}

func TestAModelsFilesAreSafeFromItsJob(t *testing.T) {
	toml, msh := contentOf(t, "testdata/cantilever.toml"), contentOf(t, "testdata/cantilever.msh")
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("cantilever.toml", []byte(toml), 0o600))
	must(t, os.WriteFile("cantilever.msh", []byte(msh), 0o600))
	m := modelIn(t, "cantilever.toml")
	for _, job := range []lamina.Job{{Model: m, Outputs: []string{"cantilever.msh"}}, {Model: m, SummaryFile: "cantilever.toml"}} {
		if _, err := lamina.Run(t.Context(), job); err == nil {
			t.Errorf("the job with the outputs %q and the summary %q was run", job.Outputs, job.SummaryFile)
		}
	}
	if contentOf(t, "cantilever.toml") != toml || contentOf(t, "cantilever.msh") != msh {
		t.Error("an input has changed")
	}
}

func TestTwoOutputsMayNotMeetThroughALink(t *testing.T) {
	withStrip(t)
	if err := os.Symlink(".", "here"); err != nil {
		t.Skip(err)
	}
	_, err := lamina.Run(t.Context(), lamina.Job{Input: "strip.inp", Outputs: []string{"a.vtu"}, SummaryFile: "here/a.vtu"})
	wantClass(t, err, lamina.ErrUsage)
}
