package main

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/lamina/lamina/diag"
)

// console is where a command speaks: results go to stdout, warnings and errors to stderr.
// A failure to print is ignored, as there is nowhere left to report it.
type console struct {
	stdout, stderr io.Writer
}

func (c *console) printf(format string, args ...any) { _, _ = fmt.Fprintf(c.stdout, format, args...) }

func (c *console) warn(w diag.Error) {
	w.Message = "warning: " + w.Message
	_, _ = fmt.Fprintln(c.stderr, w.Error())
}

// table prints rows in aligned columns.
func (c *console) table(indent string, rows [][]string) {
	w := tabwriter.NewWriter(c.stdout, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		_, _ = fmt.Fprintln(w, indent+strings.Join(row, "\t"))
	}
	_ = w.Flush()
}
