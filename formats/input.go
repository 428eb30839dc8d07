package formats

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/limit"
	"github.com/lamina/lamina/internal/suggest"
)

// headSize is how much of a file a format's Sniff sees.
const headSize = 16 << 10

// Input is an open file, already decompressed. One made from any other Reader works too.
type Input struct {
	io.Reader
	Options
	Path string

	size    int64 // of the content, if it is known beforehand
	stored  int64 // of the file, if it is known
	content []byte
	closers []io.Closer
}

// Inputs is a record of files that were read. The zero value is empty.
type Inputs struct {
	mutex sync.Mutex
	files []fs.FileInfo
	paths []string // of those, absolute
	outer *Inputs  // hears of each too
}

// Add notes a file that was read in some other way. One that is not there needs no note.
func (r *Inputs) Add(path string) {
	if file, err := os.Stat(path); err == nil {
		r.add(path, file)
	}
}

func (r *Inputs) add(path string, file fs.FileInfo) {
	if r == nil {
		return
	}
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	r.outer.add(path, file)
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.files = append(r.files, file)
	r.paths = append(r.paths, path)
}

func (r *Inputs) has(file fs.FileInfo) bool {
	if r == nil {
		return false
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return slices.ContainsFunc(r.files, func(f fs.FileInfo) bool { return os.SameFile(f, file) }) || r.outer.has(file)
}

// ReadFile reads a model from a file in any registered format, plain or compressed with gzip or
// Zstandard. The content decides the format and, failing that, the name.
func ReadFile(path string, options Options) (*model.Model, error) {
	options.Inputs = &Inputs{outer: options.Inputs}
	in, err := Open(path, options)
	if err != nil {
		return nil, err
	}
	defer func() { _ = in.Close() }() // what was read is good whether or not the file closes
	format, err := in.format()
	if err != nil {
		return nil, err
	}
	m, err := format.Read(in)
	if err != nil {
		return nil, located(path, err)
	}
	if err := m.Mesh.Validate(); err != nil {
		return nil, located(path, err)
	}
	if m.Origin.File == "" {
		m.Origin.File = path
	}
	m.Sources = options.Inputs.paths
	return m, nil
}

// Open opens a file, such as one that another includes, and decompresses it if need be.
// If there is no such file, the error is fs.ErrNotExist to errors.Is.
func Open(path string, options Options) (*Input, error) {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, missing(path)
	} else if err != nil {
		return nil, troublef("open", path, err, "cannot open the file: %v", cause(err))
	}
	in := &Input{Options: options, Path: path, closers: []io.Closer{file}}
	if err := in.attach(file); err != nil {
		_ = in.Close()
		return nil, in.failed(err)
	}
	return in, nil
}

// attach makes in read the content of a file.
func (in *Input) attach(file *os.File) error {
	info, err := file.Stat()
	switch {
	case err != nil:
		return err
	case info.IsDir():
		return &fs.PathError{Op: "read", Path: in.Path, Err: errors.New("it is a folder")}
	case info.Size() > limit.Bytes:
		return errors.New("it is larger than the limit of 16 GiB")
	}
	in.Inputs.add(in.Path, info)
	buffered := bufio.NewReader(file)
	in.Reader = buffered
	in.size = info.Size()
	in.stored = info.Size()
	magic, _ := buffered.Peek(4) // an error will come again when the content is read
	if c := compressionOf(magic); c != nil {
		expanded, err := c.reader(buffered)
		if err != nil {
			return err
		}
		in.Reader = expanded
		in.size = 0
		in.closers = append(in.closers, expanded)
	}
	in.Reader = limit.Reader(in.Reader, limit.Expanded(info.Size()))
	return nil
}

// Close closes a file that Open opened.
func (in *Input) Close() (err error) {
	for _, c := range slices.Backward(in.closers) {
		err = errors.Join(err, c.Close())
	}
	in.closers = nil
	return err
}

// Bytes returns all the content that has not been taken with Read. It may be called again, and so may Text.
func (in *Input) Bytes() (content []byte, err error) {
	if in.content != nil {
		return in.content, nil
	}
	if in.size > 0 {
		buffer := bytes.NewBuffer(make([]byte, 0, in.size+bytes.MinRead))
		_, err = buffer.ReadFrom(in.Reader)
		content = buffer.Bytes()
	} else {
		content, err = io.ReadAll(in.Reader)
	}
	if err != nil {
		return nil, in.failed(err)
	}
	in.content = content
	return content, nil
}

// StoredSize returns the file's size before decompression or, for a stream, the length of what Bytes
// returned. A reader that keeps its memory in proportion to it is safe from decompression bombs.
func (in *Input) StoredSize() int64 { return cmp.Or(in.stored, int64(len(in.content))) }

// Text returns the content as UTF-8 with LF line ends and no byte order mark. It understands UTF-16,
// and takes bytes that are not UTF-8 for Windows-1252, which covers Latin-1. Clean text is not copied.
func (in *Input) Text() ([]byte, error) {
	content, err := in.Bytes()
	return cleanText(content), err
}

// format picks the format to read in with. Where several know the content, the name decides among them.
func (in *Input) format() (Format, error) {
	buffered := bufio.NewReaderSize(in.Reader, headSize)
	in.Reader = buffered
	head, err := buffered.Peek(headSize)
	if err != nil && err != io.EOF {
		return Format{}, in.failed(err)
	}
	if len(head) == 0 {
		return Format{}, diag.Errorf(diag.Position{File: in.Path}, "the file is empty; save or export it again")
	}
	head = cleanText(head)
	knows := func(f Format) bool { return f.Read != nil && f.Sniff != nil && f.Sniff(head) }
	if f, err := named(in.Path, "read", knows); err == nil {
		return f, nil
	}
	for _, f := range All() {
		if knows(f) {
			return f, nil
		}
	}
	return named(in.Path, "read", func(f Format) bool { return f.Read != nil })
}

func (in *Input) failed(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return diag.Errorf(diag.Position{File: in.Path}, "the compressed file is cut short; copy or export it again")
	}
	if errors.As(err, new(*fs.PathError)) {
		return troublef("read", in.Path, err, "cannot read the file: %v", cause(err))
	}
	return diag.Errorf(diag.Position{File: in.Path}, "cannot read the file: %v", err)
}

// missing says that a file does not exist, and which of its neighbours may have been meant.
func missing(path string) error {
	entries, _ := os.ReadDir(filepath.Dir(path)) // without a listing there is just no suggestion
	var names []string
	for _, e := range entries {
		if e.Name() != filepath.Base(path) && extension(e.Name()) == extension(path) {
			names = append(names, e.Name())
		}
	}
	remedy := "check the name and the folder"
	if suggest.Nearest(filepath.Base(path), names) != "" {
		remedy = suggest.Remedy(filepath.Base(path), names)
	}
	return troublef("open", path, fs.ErrNotExist, "no such file; %s", remedy)
}

// located makes sure that an error names a file.
func located(path string, err error) error {
	if _, ok := errors.AsType[diag.List](err); ok || err == nil {
		return err
	}
	if e, ok := errors.AsType[diag.Error](err); ok && e.File != "" {
		return err
	}
	return diag.Errorf(diag.Position{File: path}, "%v", err)
}
