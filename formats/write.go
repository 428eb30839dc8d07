package formats

import (
	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/recast"
)

// ForWriting returns the format that WriteFile would use for a path.
func ForWriting(path string) (Format, error) {
	return named(path, "write", func(f Format) bool { return f.Write != nil })
}

// WriteFile writes a model in the format that the path's extension names, as Target.Create does.
func WriteFile(path string, m *model.Model, options Options) error {
	format, err := ForWriting(path)
	if err != nil {
		return err
	}
	if err := m.Mesh.Validate(); err != nil {
		return located(path, err)
	}
	target := &Target{Options: options, Path: path, source: m.Origin.File}
	if format.MeshOnly {
		m = recast.Strip(m, func(format string, args ...any) { options.Warnf(diag.Position{File: path}, format, args...) })
	}
	return target.Create(path, func(out *Output) error { return format.Write(out, m) })
}

// Record starts a file for the results of a run on m, in the format that the path's extension names.
// It fails at once if the file could not be written. A format that holds one frame gets the last.
func Record(path string, m *model.Model, options Options) (Recorder, error) {
	format, err := named(path, "write results to", func(f Format) bool { return f.Record != nil || f.Write != nil })
	if err != nil {
		return nil, err
	}
	target := &Target{Options: options, Path: path, source: m.Origin.File}
	trial, err := target.Start(path)
	if err != nil {
		return nil, err
	}
	trial.Discard()
	if format.CheckSettings != nil {
		if err := format.CheckSettings(options); err != nil {
			return nil, located(path, err)
		}
	}
	if format.Record == nil {
		return &lastFrame{target: target, format: format, title: m.Title}, nil
	}
	recorder, err := format.Record(target, m)
	return recorder, located(path, err)
}

// lastFrame records into a format that holds one mesh.
type lastFrame struct {
	target *Target
	format Format
	title  string
	frame  *model.Frame
}

func (r *lastFrame) Add(frame *model.Frame) error {
	r.frame = frame
	return nil
}

func (r *lastFrame) Close() error {
	if r.frame == nil {
		return nil
	}
	m := &model.Model{Title: r.title, Mesh: r.frame.Mesh}
	r.frame = nil
	return r.target.Create(r.target.Path, func(out *Output) error { return r.format.Write(out, m) })
}
