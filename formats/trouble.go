package formats

import (
	"errors"
	"io/fs"
	"os"

	"github.com/lamina/lamina/diag"
)

// trouble is the finding that a file cannot be had, whatever it holds. To errors.As it is an *fs.PathError too.
type trouble struct {
	finding diag.Error
	cause   *fs.PathError
}

func (e trouble) Error() string   { return e.finding.Error() }
func (e trouble) Unwrap() []error { return []error{e.finding, e.cause} }

// troublef words the failure of an operation on a file.
func troublef(operation, path string, err error, format string, args ...any) error {
	return trouble{diag.Errorf(diag.Position{File: path}, format, args...), &fs.PathError{Op: operation, Path: path, Err: cause(err)}}
}

// cause strips the operation and the path from an error of the operating system.
func cause(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return e.Err
	}
	return err
}
