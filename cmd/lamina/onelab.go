package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/near"
	"github.com/lamina/lamina/internal/onelab"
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
		errs := &console{stderr: &messages{gmsh: gmsh, kind: onelab.Error}}
		status = errs.exit(guarded(func() error { return compute(ctx, gmsh, gmsh.Get(name+"/Model name")) }))
	}
	if err := gmsh.Close(); err != nil {
		return c.exit(err), true
	}
	return status, true
}

// compute solves a case or a deck as the solve command does, and has Gmsh show the frames that converged.
func compute(ctx context.Context, gmsh *onelab.Client, input string) error {
	if input == "" {
		return errors.New("there is no case to solve; open one, as in: gmsh model.geo case.toml -run")
	}
	r := &gmshReporter{gmsh: gmsh, mesh: gmsh.Get("Gmsh/MshFileName"), views: stem(input) + viewsSuffix}
	r.terminal = newTerminal(&console{stdout: &messages{gmsh: gmsh, kind: onelab.Info}, stderr: &messages{gmsh: gmsh, kind: onelab.Warning}}, false)
	defer r.stop()
	j := &job{input: input, settings: settings{"encoding": "binary"}}
	done, err := j.run(ctx, r)
	r.finish(j, done, err)
	if done.frames > 0 {
		views, _ := filepath.Abs(r.views) // it was just written, so the working folder exists
		gmsh.Send(onelab.Script, dropOldViews)
		gmsh.Send(onelab.Merge, views)
		gmsh.Send(onelab.Script, fmt.Sprintf(showDisplacement, r.shown, r.magnification))
	}
	return err
}

const viewsSuffix = "_views.msh"

// dropOldViews removes the views of earlier runs, which have the same names as the new ones.
const dropOldViews = `For laminaView In {PostProcessing.NbViews - 1 : 0 : -1}
  If (StrFind(View[laminaView].FileName, "` + viewsSuffix + `"))
    Delete View[laminaView];
  EndIf
EndFor
`

// showDisplacement hides every view but the newest displacement, and draws that as the deformed shape.
const showDisplacement = `laminaShown = 0;
For laminaView In {PostProcessing.NbViews - 1 : 0 : -1}
  View[laminaView].Visible = 0;
  If (!laminaShown && !StrCmp(View[laminaView].Name, "displacement"))
    laminaShown = 1;
    View[laminaView].Visible = 1;
    View[laminaView].VectorType = 5;
    View[laminaView].TimeStep = %d;
    View[laminaView].RangeType = 3; // the colours span this step alone
    View[laminaView].DisplacementFactor = %.3g;
  EndIf
EndFor
`

// gmshReporter sends the terminal's report to Gmsh's message window, and progress to its status bar.
type gmshReporter struct {
	*terminal
	gmsh          *onelab.Client
	mesh, views   string // the file that Gmsh saved, and the one that it is to load
	phase         string
	frames        int
	shown         int     // the frame to draw: the last that is not a higher mode
	magnification float64 // at which its displacement shows well
}

func (r *gmshReporter) begin(j *job, m *model.Model) {
	r.terminal.begin(j, m)
	j.outputs = append(j.outputs, r.views)
	saved, err := os.Stat(r.mesh)
	if err != nil || len(m.CellOrigins) == 0 {
		return
	}
	if used, err := os.Stat(m.CellOrigins[0].File); err == nil && !os.SameFile(saved, used) {
		r.warn(diag.Errorf(m.Origin, "this solves the mesh in %s, not the one that Gmsh has saved as %s; set mesh = %q to use that",
			m.CellOrigins[0].File, r.mesh, filepath.Base(r.mesh)))
	}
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
	if r.frames++; f.Mode > 1 {
		return
	}
	r.shown, r.magnification = r.frames-1, 1
	if size, _ := largest(f.Mesh, "displacement"); size > 0 && f.Kind != model.Nonlinear && f.Kind != model.ArcLength {
		r.magnification = 0.05 * near.Extent(f.Mesh.Points) / size
	}
}

// messages sends each line that is written to it as a message.
type messages struct {
	gmsh    *onelab.Client
	kind    onelab.Kind
	pending string
}

func (m *messages) Write(p []byte) (int, error) {
	lines := strings.Split(m.pending+string(p), "\n")
	m.pending = lines[len(lines)-1]
	for _, line := range lines[:len(lines)-1] {
		if line != "" {
			m.gmsh.Send(m.kind, line)
		}
	}
	return len(p), nil
}
