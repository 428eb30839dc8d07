// Package starter makes the files that a user starts from: a case for a mesh, an example, and the plug-in for ParaView.
package starter

import (
	"bytes"
	"errors"
	"io/fs"
	"os"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/formats"
)

// File is a file for the user to edit.
type File struct {
	Path string
	Text []byte
}

// Create writes some files. It writes none if one is there with other content.
func Create(files []File) error {
	var errs diag.List
	for _, f := range files {
		old, err := os.ReadFile(f.Path)
		switch {
		case err == nil && !bytes.Equal(old, f.Text):
			errs.Addf(diag.Position{File: f.Path}, "this file exists and would be lost; move it away, or work in another folder")
		case err != nil && !errors.Is(err, fs.ErrNotExist):
			return err
		}
	}
	if errs != nil {
		return errs
	}
	for _, f := range files {
		if err := f.Write(); err != nil {
			return err
		}
	}
	return nil
}

// Write writes the file, in place of any that is there.
func (f File) Write() error {
	return new(formats.Target).Create(f.Path, func(out *formats.Output) error {
		_, err := out.Write(f.Text)
		return err
	})
}
