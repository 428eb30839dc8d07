package vtk

import (
	"bufio"
	"fmt"
	"io"
)

// sink is a buffered writer whose first error comes from Flush.
type sink struct{ *bufio.Writer }

func newSink(w io.Writer) sink { return sink{bufio.NewWriterSize(w, 1<<18)} }

func (s sink) printf(format string, args ...any) { _, _ = fmt.Fprintf(s, format, args...) }

func (s sink) put(b []byte) { _, _ = s.Write(b) }

// text writes an array as text, in whole rows of about nine values a line.
func (s sink) text(a array) {
	perLine, i := a.width*max(1, 9/a.width), 0
	for v := range a.values {
		b := append(a.number.appendText(s.AvailableBuffer(), v), ' ')
		i++
		if i%perLine == 0 || i == a.rows*a.width {
			b[len(b)-1] = '\n'
		}
		s.put(b)
	}
}
