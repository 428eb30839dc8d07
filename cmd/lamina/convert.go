package main

import (
	"context"
	"math"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/mesh/mend"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/recast"
	"github.com/lamina/lamina/internal/stray"
)

func convertCommand() command {
	return command{
		name:      "convert",
		arguments: "IN OUT",
		summary:   "convert a mesh, a model or results to another format",
		details: "Numbers, groups and fields are kept, and whatever OUT cannot hold is named in a warning.\n" +
			"Mending happens in the order of the flags below. It is for meshes, so it implies --mesh-only.",
		example: "lamina convert roof.msh roof.vtu\nlamina convert roof.toml roof.inp\nlamina convert hull.inp hull.msh --merge --orient --scale 0.001",
		setup:   convertFlags,
	}
}

// mending is the repairs that convert is asked for.
type mending struct {
	dropOrphans, merge, orient bool
	tolerance, scale           float64
}

func convertFlags(flags *pflag.FlagSet) action {
	choices, repairs := settings{}, mending{}
	choices.readFlags(flags)
	choices.writeFlags(flags)
	meshOnly := flags.Bool("mesh-only", false, "leave out sections, constraints and steps")
	flags.BoolVar(&repairs.dropOrphans, "drop-orphans", false, "remove the nodes that no line, face or solid uses")
	flags.BoolVar(&repairs.merge, "merge", false, "join coincident nodes")
	flags.Float64Var(&repairs.tolerance, "tolerance", 0, "merge nodes within `DISTANCE` (default a millionth of the extent)")
	flags.BoolVar(&repairs.orient, "orient", false, "turn faces to agree with their neighbours")
	flags.Float64Var(&repairs.scale, "scale", 1, "multiply coordinates and thickness by `FACTOR`")

	return func(ctx context.Context, c *console, args []string) error {
		if err := repairs.check(); err != nil {
			return err
		}
		in, out := args[0], args[1]
		format, err := formats.ForWriting(out)
		if err != nil {
			return err
		}
		strip := *meshOnly || repairs != mending{scale: 1}
		if strip && choices.wantBody() {
			return usagef("--body is for a result as it was solved; leave out --mesh-only and the flags that mend")
		}
		if err := choices.checkBody(c.warn, out); err != nil {
			return err
		}
		if strip || format.MeshOnly {
			choices["content"] = "mesh"
		}
		files := formats.Options{Settings: choices, Warn: c.warn, Inputs: &formats.Inputs{}}
		m, err := formats.ReadFile(in, files)
		if err != nil {
			return err
		}
		warnf := func(format string, args ...any) { files.Warnf(diag.Position{File: out}, format, args...) }
		if strip {
			m = recast.Strip(m, warnf)
		}
		if err := repairs.apply(m.Mesh, c, warnf); err != nil {
			return placed{diag.Position{File: in}, err}
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := formats.WriteFile(out, m, files); err != nil {
			return err
		}
		if choices.wantBody() {
			c.printf("wrote %s: the body of %s\n", out, in)
			return nil
		}
		c.printf("wrote %s: %s, %s, %s\n", out, counted(len(m.Mesh.Points), "node"), counted(len(m.Mesh.Cells), "element"), counted(len(m.Mesh.Groups), "group"))
		return nil
	}
}

func (r mending) check() error {
	positive := func(v float64) bool { return v > 0 && !math.IsInf(v, 0) }
	switch {
	case !positive(r.scale):
		return usagef("--scale is %g; give a positive factor", r.scale)
	case r.tolerance != 0 && !positive(r.tolerance):
		return usagef("--tolerance is %g; give a positive distance", r.tolerance)
	case r.tolerance != 0 && !r.merge:
		return usagef("--tolerance is for merging; add --merge")
	}
	return nil
}

func (r mending) apply(m *mesh.Mesh, c *console, warnf func(string, ...any)) error {
	warn := func(w diag.Error) { warnf("%s", w.Message) }
	if r.merge || r.orient {
		if err := stray.Measurable(m); err != nil {
			return err
		}
	}
	if r.dropOrphans {
		c.printf("dropped %s\n", counted(mend.DropOrphans(m), "orphan node"))
	}
	if r.merge {
		merged, err := mend.Merge(m, r.tolerance, warn)
		if err != nil {
			return err
		}
		c.printf("merged %s within %.3g\n", counted(merged.Nodes, "node"), merged.Tolerance)
		if merged.Differing != nil {
			warnf("merged nodes differ in %s; the first node's values are kept", strings.Join(merged.Differing, ", "))
		}
	}
	if r.orient {
		c.printf("turned %s\n", counted(m.Orient(), "face"))
	}
	if r.scale != 1 {
		return mend.Scale(m, r.scale, warn)
	}
	return nil
}
