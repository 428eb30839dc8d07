package lamina

import (
	"context"
	"errors"
	"fmt"
	"io/fs"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem"
)

// To [errors.Is], an error of [Run] or [Convert] is just one of these, or else the context's.
var (
	// ErrUsage means that the Job or the Conversion asks for something impossible. The command exits with 2.
	ErrUsage = errors.New("the request is wrong")
	// ErrInput means that the input is wrong or unsupported, as when it names a mesh that is missing, or that no format can write
	// what is asked. A [diag.List] or a [diag.Error] within gives the places that are known. The command exits with 1.
	ErrInput = errors.New("the input is wrong")
	// ErrFile means that the input cannot be opened or read, or that an output cannot be written.
	// An [*fs.PathError] is within. The command exits with 1.
	ErrFile = errors.New("a file cannot be read or written")
	// ErrAnalysis means that a sound model is singular, does not converge or does not fit in memory.
	// A [*fem.Failure] is within. The command exits with 3.
	ErrAnalysis = errors.New("the analysis failed")
)

// classified is an error that reads as before, and is also one of the classes above.
type classified struct {
	err, class error
}

func (e classified) Error() string   { return e.err.Error() }
func (e classified) Unwrap() []error { return []error{e.err, e.class} }

func usagef(format string, args ...any) error {
	return classified{fmt.Errorf(format, args...), ErrUsage}
}

// classify gives an error its class. If several things went wrong, the first that applies here decides.
func classify(err error) error {
	switch {
	case err == nil, errors.Is(err, ErrUsage), errors.Is(err, context.Canceled), errors.Is(err, context.DeadlineExceeded):
		return err
	case errors.As(err, new(*fem.Failure)):
		return classified{err, ErrAnalysis}
	case errors.As(err, new(*fs.PathError)):
		return classified{err, ErrFile}
	}
	return classified{err, ErrInput}
}

// placed gives an error its place in the input.
type placed struct {
	at  diag.Position
	err error
}

func (e placed) finding() diag.Error { return diag.Errorf(e.at, "%v", e.err) }
func (e placed) Error() string       { return e.finding().Error() }
func (e placed) Unwrap() []error     { return []error{e.finding(), e.err} }
