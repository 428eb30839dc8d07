package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/lamina/lamina/cmd/lamina/internal/onelab"
	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/model"
)

// onelabMode answers Gmsh, which starts "lamina -onelab NAME ADDRESS" once for each of the actions
// initialize, check and compute. Only the last has work to do, as the mesh is not saved before it.
func onelabMode(ctx context.Context, args []string, c *console) (status int, taken bool) {
	if len(args) < 2 || args[1] != "-onelab" {
		return 0, false
	}
	if len(args) != 4 {
		return c.exit(usagef("-onelab takes a name and an address; Gmsh passes them when it starts Lamina as its solver")), true
	}
	gmsh, err := onelab.Dial(ctx, args[3])
	if err != nil {
		return c.exit(err), true
	}
	if name := args[2]; gmsh.Get(name+"/Action") == "compute" {
		errs := &console{stderr: gmsh.Lines(onelab.Error)}
		status = errs.exit(guarded(func() error { return compute(ctx, gmsh, gmsh.Get(name+"/Model name")) }))
	}
	if err := gmsh.Close(); err != nil {
		return c.exit(err), true
	}
	return status, true
}

// compute solves a case or a deck as the solve command does, and has Gmsh show the frames that converged.
func compute(ctx context.Context, gmsh *onelab.Client, input string) error {
	job, views, err := onelab.Job(input)
	if err != nil {
		return err
	}
	r := &gmshReporter{gmsh: gmsh, mesh: gmsh.Get("Gmsh/MshFileName"), views: views}
	r.terminal = newTerminal(&console{stdout: gmsh.Lines(onelab.Info), stderr: gmsh.Lines(onelab.Warning)}, false)
	result, err := runJob(ctx, job, r)
	if result.Frames > 0 {
		views.Show(gmsh)
	}
	return err
}

// gmshReporter sends the terminal's report to Gmsh's message window, and progress to its status bar.
type gmshReporter struct {
	*terminal
	gmsh  *onelab.Client
	mesh  string // the file that Gmsh saved
	views *onelab.Views
	phase string
}

func (r *gmshReporter) begin(m *model.Model) {
	r.terminal.begin(m)
	onelab.CheckMesh(m, r.mesh, r.warn)
}

func (r *gmshReporter) progress(p fem.Progress) {
	r.terminal.progress(p)
	if phase := fmt.Sprintf("%s %d%%", p.Phase, 10*int(10*p.Fraction)); phase != r.phase {
		r.phase = phase
		r.gmsh.Send(onelab.Progress, strings.TrimSuffix(phase, " 0%"))
	}
}

func (r *gmshReporter) frame(f *model.Frame) {
	r.terminal.frame(f)
	displacement, _ := largest(f.Mesh, "displacement")
	r.views.Add(f, displacement)
}
