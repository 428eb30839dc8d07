package main

import (
	"context"
	"runtime"

	"github.com/lamina/lamina"
	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/model"
)

// reporter shows a job's course to its user: at a terminal, as CalculiX would, or in Gmsh.
type reporter interface {
	warn(diag.Error)
	begin(*model.Model)
	progress(fem.Progress)
	frame(*model.Frame)
	finish(lamina.Result, error)
	stop()
}

// runJob runs a job under the eyes of a reporter. A limit on threads holds for the whole process, readers and writers included.
func runJob(ctx context.Context, job lamina.Job, r reporter) (lamina.Result, error) {
	defer r.stop()
	if job.Options.Threads > 0 {
		before := runtime.GOMAXPROCS(min(job.Options.Threads, runtime.NumCPU()))
		defer runtime.GOMAXPROCS(before)
	}
	job.Options.Warn = r.warn
	job.Options.Progress = r.progress
	job.Begin = r.begin
	job.Frame = r.frame
	result, err := lamina.Run(ctx, job)
	r.finish(result, err)
	return result, err
}
