package lamina

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/mesh/mend"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/counted"
	"github.com/lamina/lamina/internal/stray"
)

// Conversion is the way from a mesh, a model or results to another format. Only the paths are needed.
type Conversion struct {
	Input    string            // in any format that can be read
	Output   string            // in the format that its extension names
	Settings map[string]string // as in a Job
	MeshOnly bool              // leaves out sections, constraints and steps

	// The repairs are made in this order. They are for meshes, so each implies MeshOnly.
	DropOrphans bool    // removes the nodes that no line, face or solid uses
	Merge       bool    // joins the nodes that lie within Tolerance of one another
	Tolerance   float64 // 0 means a millionth of the mesh's extent
	Orient      bool    // turns faces to agree with their neighbours
	Scale       float64 // multiplies coordinates and thickness; 0 means 1

	Warn func(diag.Error) // hears of whatever is ignored or lost
	Note func(string)     // hears what is done, a line at a time, such as "turned 2 faces"
}

// Convert reads a file, mends its mesh if asked to, and writes another. It keeps numbers, groups and fields, and warns
// of whatever the output cannot hold. It returns the model that it gave to the writer.
//
// The output appears whole or not at all, and never replaces an input. The error is [ErrUsage], [ErrInput], [ErrFile] or the context's.
func Convert(ctx context.Context, c Conversion) (*model.Model, error) {
	m, err := c.do(ctx)
	return m, classify(err)
}

func (c *Conversion) do(ctx context.Context) (*model.Model, error) {
	files, err := c.prepare()
	if err != nil {
		return nil, err
	}
	m, err := formats.ReadFile(c.Input, files)
	if err != nil {
		return nil, err
	}
	if c.strips() {
		m = &model.Model{Title: m.Title, Mesh: mend.Strip(m, c.warn), Origin: m.Origin}
	}
	if err := c.mend(m.Mesh); err != nil {
		return nil, placed{diag.Position{File: c.Input}, err}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if err := formats.WriteFile(c.Output, m, files); err != nil {
		return nil, err
	}
	if wantsBody(files) {
		c.notef("wrote %s: the body of %s", c.Output, c.Input)
	} else {
		c.notef("wrote %s: %s, %s, %s", c.Output,
			counted.Of(len(m.Mesh.Points), "node"), counted.Of(len(m.Mesh.Cells), "element"), counted.Of(len(m.Mesh.Groups), "group"))
	}
	return m, nil
}

func (c *Conversion) scales() bool { return c.Scale != 0 && c.Scale != 1 }
func (c *Conversion) strips() bool {
	return c.MeshOnly || c.DropOrphans || c.Merge || c.Orient || c.scales()
}

// prepare refuses what it can before anything is read, and returns the options of both files.
func (c *Conversion) prepare() (formats.Options, error) {
	files, err := fileOptions(c.Settings, c.Warn)
	if err != nil {
		return files, err
	}
	if err := c.checkRepairs(); err != nil {
		return files, err
	}
	format, err := formats.ForWriting(c.Output)
	if err != nil {
		return files, err
	}
	if c.strips() && wantsBody(files) {
		return files, usagef("--body is for a result as it was solved; leave out --mesh-only and the flags that mend")
	}
	if c.strips() || format.MeshOnly {
		files.Settings["content"] = "mesh"
	}
	return files, checkBody(files, c.Output)
}

func (c *Conversion) checkRepairs() error {
	possible := func(v float64) bool { return v >= 0 && !math.IsInf(v, 0) }
	switch {
	case !possible(c.Scale):
		return usagef("--scale is %g; give a positive factor", c.Scale)
	case !possible(c.Tolerance):
		return usagef("--tolerance is %g; give a positive distance", c.Tolerance)
	case c.Tolerance != 0 && !c.Merge:
		return usagef("--tolerance is for merging; add --merge")
	}
	return nil
}

func (c *Conversion) mend(m *mesh.Mesh) error {
	if c.Merge || c.Orient {
		if err := stray.Measurable(m); err != nil {
			return err
		}
	}
	if c.DropOrphans {
		dropped := mend.DropOrphans(m)
		c.notef("dropped %s", counted.Of(dropped, "orphan node"))
	}
	if c.Merge {
		merged, err := mend.Merge(m, c.Tolerance, c.warn)
		if err != nil {
			return err
		}
		c.notef("merged %s within %.3g", counted.Of(merged.Nodes, "node"), merged.Tolerance)
		if merged.Differing != nil {
			c.warn(diag.Error{Message: "merged nodes differ in " + strings.Join(merged.Differing, ", ") + "; the first node's values are kept"})
		}
	}
	if c.Orient {
		turned := m.Orient()
		c.notef("turned %s", counted.Of(turned, "face"))
	}
	if c.scales() {
		return mend.Scale(m, c.Scale, c.warn)
	}
	return nil
}

// warn passes on a finding about the output.
func (c *Conversion) warn(w diag.Error) {
	if c.Warn != nil {
		w.File = c.Output
		c.Warn(w)
	}
}

func (c *Conversion) notef(format string, args ...any) {
	if c.Note != nil {
		c.Note(fmt.Sprintf(format, args...))
	}
}
