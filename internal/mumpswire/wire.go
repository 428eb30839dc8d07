// Package mumpswire is the protocol between Lamina and its MUMPS worker.
//
// The worker speaks first, with its version. Then each Request, and the arrays that its Op lists, is answered by one
// Reply. Arrays are little-endian 64-bit words. If the connection ends before a Quit, the worker stops at once.
package mumpswire

import (
	"bufio"
	"encoding/binary"
	"encoding/gob"
	"fmt"
	"io"
	"math"
	"strings"
)

// greeting names the version of the protocol. Raise it with any change to this package.
const greeting = "lamina-mumps protocol 1"

// Op is what a request asks for.
type Op int32

// Equations are numbered from 1, as in MUMPS.
const (
	Start   Op = iota + 1
	Analyse    // the place of each equation in the elimination order follows, then row<<32 | column for each entry
	Factor     // the value of each entry follows
	Solve      // the right-hand sides follow; the solutions follow a reply without an error
	Quit       // has no reply
)

// Request is a message to the worker.
type Request struct {
	Op Op

	Threads int    // Start: for the ranks of each host to share; 0 means one per core
	Scratch string // Start: a folder to make for the factor and remove at the end, or ""

	Equations, Entries int // Analyse: the size of the lower triangle
	Vectors            int // Solve
}

// Reply is the answer to a request.
type Reply struct {
	Code, Detail int // INFOG(1) and INFOG(2) of MUMPS; a negative code is an error

	Nonzeros int64   // Analyse
	Flops    float64 // Analyse
	Bytes    int64   // Analyse: what the ranks on Lamina's machine will need to factor

	Negative int // Factor: the number of negative pivots
	Null     int // Factor: an equation whose pivot is null, or 0
}

// Conn is one end of a connection. An error in writing is kept until Flush.
type Conn struct {
	in      *bufio.Reader
	out     *bufio.Writer
	decoder *gob.Decoder
	encoder *gob.Encoder
}

// NewConn returns a connection over a pair of streams.
func NewConn(r io.Reader, w io.Writer) *Conn {
	in := bufio.NewReaderSize(r, 1<<18)
	out := bufio.NewWriterSize(w, 1<<18)
	return &Conn{in, out, gob.NewDecoder(in), gob.NewEncoder(out)}
}

// Greet sends the version of the protocol.
func (c *Conn) Greet() error {
	_, _ = c.out.WriteString(greeting + "\n")
	return c.Flush()
}

// VersionError reports a worker that speaks another version of the protocol.
type VersionError struct{ Greeting string }

func (e *VersionError) Error() string {
	return fmt.Sprintf("it speaks %.40q, and this program %q", e.Greeting, greeting)
}

// AwaitGreeting reads the other end's version, and returns a *VersionError if it is not ours.
func (c *Conn) AwaitGreeting() error {
	line, err := c.in.ReadString('\n')
	line = strings.TrimSpace(line)
	if err == nil && line != greeting {
		return &VersionError{line}
	}
	return err
}

// Put queues a Request or a Reply.
func (c *Conn) Put(message any) { _ = c.encoder.Encode(message) }

// PutWord queues one word of an array.
func (c *Conn) PutWord(word uint64) {
	if c.out.Available() < 8 {
		_ = c.out.Flush()
	}
	_, _ = c.out.Write(binary.LittleEndian.AppendUint64(c.out.AvailableBuffer(), word))
}

// PutFloat queues one number of an array.
func (c *Conn) PutFloat(v float64) { c.PutWord(math.Float64bits(v)) }

// Flush sends all that is queued.
func (c *Conn) Flush() error { return c.out.Flush() }

// Wait blocks until there is something to read.
func (c *Conn) Wait() error {
	_, err := c.in.Peek(1)
	return err
}

// Get reads into a *Request or a *Reply, which must be zero.
func (c *Conn) Get(message any) error { return c.decoder.Decode(message) }

// GetWords reads an array of n words.
func (c *Conn) GetWords(n int, store func(i int, word uint64)) error {
	for i := 0; i < n; {
		chunk, err := c.in.Peek(8 * min(n-i, 1<<12))
		if err != nil {
			return err
		}
		for at := 0; at < len(chunk); at, i = at+8, i+1 {
			store(i, binary.LittleEndian.Uint64(chunk[at:]))
		}
		_, _ = c.in.Discard(len(chunk))
	}
	return nil
}

// GetFloats fills x with an array of numbers.
func (c *Conn) GetFloats(x []float64) error {
	return c.GetWords(len(x), func(i int, word uint64) { x[i] = math.Float64frombits(word) })
}
