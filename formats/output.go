package formats

import (
	"bufio"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

// Target is the place that output goes to.
type Target struct {
	Options
	Path string

	source string   // the file that the model came from
	tidied sync.Map // the folders from which abandoned files have been removed
}

// Output is a file being written. In one that a Target made, writing is buffered and the first
// failure is reported when the file is finished, so a writer need not check each call.
type Output struct {
	io.Writer
	*Target

	buffer      *bufio.Writer
	compressor  io.WriteCloser
	file        *os.File
	destination string // what file is renamed to once it is whole
}

// Create writes a file, which appears whole or not at all. It is compressed if path ends in .gz
// or .zst, and never replaces an input.
func (t *Target) Create(path string, write func(*Output) error) error {
	out, err := t.Start(path)
	if err != nil {
		return err
	}
	defer out.Discard()
	if err := write(out); err != nil {
		if failure := out.buffer.Flush(); failure != nil {
			return unwritable(path, failure)
		}
		return located(path, err)
	}
	return out.Finish()
}

// Start is Create for a file that is written bit by bit. The caller must call Finish or Discard.
func (t *Target) Start(path string) (*Output, error) {
	destination, old, err := t.destination(path)
	if err != nil {
		return nil, err
	}
	folder := filepath.Dir(destination)
	if _, again := t.tidied.LoadOrStore(folder, true); !again {
		removeAbandoned(folder)
	}
	file, err := createTemporary(folder)
	if err != nil {
		return nil, unwritable(path, err)
	}
	if old != nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no permissions to keep
	}
	out := &Output{Writer: file, Target: &Target{Options: t.Options, Path: path, source: t.source}, file: file, destination: destination}
	if c := compressionNamed(path); c != nil {
		out.compressor, err = c.writer(file)
		if err != nil {
			out.Discard()
			return nil, unwritable(path, err)
		}
		out.Writer = out.compressor
	}
	out.buffer = bufio.NewWriterSize(out.Writer, 256<<10)
	out.Writer = out.buffer
	return out, nil
}

// destination returns the file that writing to path would replace, through any links, and what is there now.
func (t *Target) destination(path string) (string, fs.FileInfo, error) {
	old, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return path, nil, nil
	} else if err != nil {
		return "", nil, unwritable(path, err)
	}
	source, err := os.Stat(t.source)
	switch {
	case t.Inputs.has(old), err == nil && os.SameFile(source, old):
		return "", nil, troublef("write", path, fs.ErrExist, "the output would replace an input; choose another name")
	case !old.Mode().IsRegular():
		return "", nil, troublef("write", path, fs.ErrExist, "the output would replace a folder or a device; name a file")
	case old.Mode().Perm()&0o222 == 0:
		return "", nil, troublef("write", path, fs.ErrPermission, "the file is read-only; choose another name, or remove it")
	}
	resolved, err := filepath.EvalSymlinks(path)
	if err != nil {
		return "", nil, unwritable(path, err)
	}
	return resolved, old, nil
}

// Finish puts a file that Start began in its place. If that fails, nothing of it is left.
func (o *Output) Finish() error {
	defer o.Discard()
	err := o.buffer.Flush()
	if err == nil && o.compressor != nil {
		err = o.compressor.Close()
	}
	if err == nil {
		defer keepLock(o.file)()
		err = o.file.Close()
	}
	if err == nil {
		err = os.Rename(o.file.Name(), o.destination)
	}
	if err != nil {
		return unwritable(o.Path, err)
	}
	return nil
}

// Discard drops a file that Start began. After Finish it does nothing.
func (o *Output) Discard() {
	_ = o.file.Close()
	_ = os.Remove(o.file.Name())
}

func unwritable(path string, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return troublef("write", path, err, "there is no folder %s; create it, or write somewhere else", filepath.Dir(path))
	}
	return troublef("write", path, err, "cannot write the file: %v; check the folder's permissions and free space", cause(err))
}
