package onelab

import (
	"io"
	"strings"
)

// Lines returns a writer that sends each line as a message.
func (c *Client) Lines(kind Kind) io.Writer { return &lines{gmsh: c, kind: kind} }

type lines struct {
	gmsh    *Client
	kind    Kind
	pending string // the start of the next line
}

func (l *lines) Write(p []byte) (int, error) {
	parts := strings.Split(l.pending+string(p), "\n")
	l.pending = parts[len(parts)-1]
	for _, line := range parts[:len(parts)-1] {
		if line != "" {
			l.gmsh.Send(l.kind, line)
		}
	}
	return len(p), nil
}
