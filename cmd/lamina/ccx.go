package main

import (
	"context"

	"github.com/lamina/lamina/cmd/lamina/internal/standin"
	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/model"
)

// ccxMode answers the calls made to CalculiX. All goes to stdout, since FreeCAD takes anything on stderr for a failure.
func ccxMode(ctx context.Context, args []string, c *console) (status int, taken bool) {
	if !standin.Called(args[0]) {
		return 0, false
	}
	c = &console{stdout: c.stdout, stderr: c.stdout}
	c.printf("%s\nLamina %s\n\n", standin.Greeting, version())
	name, ok := standin.JobName(args[1:])
	switch {
	case !ok:
		c.printf("Usage: ccx [-i] JOB\nIt solves JOB.inp, and writes JOB.frd, JOB.dat and JOB.sta.\n")
		return exitUsage, true
	case name == "":
		return exitDone, true
	}
	err := guarded(func() error {
		job := standin.Job(name)
		standin.RemoveResults(job)
		_, err := runJob(ctx, job, ccxReporter{newTerminal(c, false)})
		return err
	})
	if err != nil {
		c.printf("%s", standin.Errors(err))
	} else {
		c.printf("\n Job finished\n")
	}
	return exitStatus(err), true
}

// ccxReporter marks warnings as CalculiX does.
type ccxReporter struct{ *terminal }

func (r ccxReporter) warn(w diag.Error) { r.print(func() { r.printf(" *WARNING: %v\n", w) }) }

func (r ccxReporter) begin(m *model.Model) {
	r.terminal.begin(m)
	if m.NoAnalysis {
		r.warn(diag.Error{Message: standin.NoAnalysis})
	}
}
