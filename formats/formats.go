// Package formats is the registry of file formats, and opens and writes files through it.
//
// A format registers itself when its package is imported, as the codecs of package image do.
package formats

import (
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/model"
)

// Format is a file format. Whatever it cannot do is nil.
type Format struct {
	Name        string
	Description string
	Extensions  []string // in lower case, with the dot

	// Sniff reports whether a file that starts with head is in this format. Text is in UTF-8 by then.
	Sniff func(head []byte) bool
	// Read reads a model. A plain mesh is a model with no steps.
	Read func(in *Input) (*model.Model, error)
	// Write writes a model, and warns of whatever the format cannot hold. Where Record is nil,
	// results are written by giving it the last frame's mesh.
	Write func(out *Output, m *model.Model) error
	// Record starts a file of results that takes every frame of a run on m.
	Record func(target *Target, m *model.Model) (Recorder, error)
	// CheckSettings refuses the settings that Write would, so that a run learns of them before it is solved.
	CheckSettings func(options Options) error

	// MeshOnly says that the format cannot hold an analysis. WriteFile then moves directors and
	// thicknesses into the mesh before it calls Write, and names the rest of the model in a warning.
	MeshOnly bool

	// Settings lists what a user may choose in Options.Settings. The command has a flag for each.
	Settings []Setting
}

// Setting is a choice that a format offers. Formats may share a name, each with choices of its own but the same Usage.
type Setting struct {
	Name    string   // the key in Options.Settings, and the name of the flag
	Choices []string // in lower case; "false" and "true" make the flag a switch
	Usage   string   // the flag's help, in which a word in back quotes stands for the value
	Reading bool     // it applies to reading, whether or not it does to writing
}

// Recorder takes the frames of a run as they converge.
type Recorder interface {
	Add(frame *model.Frame) error
	// Close finishes the output with the frames so far. It is called after a failed run too.
	Close() error
}

// Options applies to reading and writing.
type Options struct {
	// Settings holds choices that only some formats know, such as "dialect": "ccx".
	// With "content": "mesh" a reader warns of an analysis that it would otherwise refuse.
	Settings map[string]string
	// Warn hears of whatever is ignored or lost.
	Warn func(diag.Error)
	// Inputs, if set, notes every file that is opened with these options, included ones too, and
	// no output written with them may replace one. The file that a model came from is safe without it.
	Inputs *Inputs
	// Within is for a reader that reads another file, as a case does its mesh. It adds its format's name here,
	// and so can tell when it is reached again and end a cycle.
	Within []string
}

// Warnf reports something that is ignored or lost, if anyone listens.
func (o Options) Warnf(at diag.Position, format string, args ...any) {
	if o.Warn != nil {
		o.Warn(diag.Errorf(at, format, args...))
	}
}

// Choice returns a setting, which must be one of the choices. The first is the default.
func (o Options) Choice(key string, choices ...string) (string, error) {
	value := strings.ToLower(o.Settings[key])
	switch {
	case value == "":
		return choices[0], nil
	case slices.Contains(choices, value):
		return value, nil
	}
	return "", diag.Errorf(diag.Position{}, "this format has no %s %q; choose from %s", key, value, strings.Join(choices, ", "))
}

var registry struct {
	sync.Mutex
	formats []Format
}

// Register adds a format, or replaces the one of the same name. It is usually called from an init function.
func Register(f Format) {
	registry.Lock()
	defer registry.Unlock()
	registry.formats = append(slices.DeleteFunc(registry.formats, func(g Format) bool { return g.Name == f.Name }), f)
	slices.SortFunc(registry.formats, func(a, b Format) int { return strings.Compare(a.Name, b.Name) })
}

// All returns the registered formats in order of name.
func All() []Format {
	registry.Lock()
	defer registry.Unlock()
	return slices.Clone(registry.formats)
}

// extension returns a path's extension in lower case, looking past that of a compression.
func extension(path string) string {
	path = strings.ToLower(path)
	if c := compressionNamed(path); c != nil {
		path = strings.TrimSuffix(path, c.extension)
	}
	return filepath.Ext(path)
}

// named returns the format that a path's extension stands for, among those that can do the job.
func named(path, job string, can func(Format) bool) (Format, error) {
	ext := extension(path)
	var known []string
	for _, f := range All() {
		if can(f) {
			if slices.Contains(f.Extensions, ext) {
				return f, nil
			}
			known = append(known, f.Extensions...)
		}
	}
	slices.Sort(known)
	remedy := "use one of " + strings.Join(slices.Compact(known), " ")
	if ext == "" {
		return Format{}, diag.Errorf(diag.Position{File: path}, "no extension says which format to %s; %s", job, remedy)
	}
	return Format{}, diag.Errorf(diag.Position{File: path}, "cannot %s %q files; %s", job, ext, remedy)
}
