// Package onelab is the solver's side of ONELAB, the protocol by which Gmsh runs other programs.
//
// A message is its kind and its length, as 32-bit integers in the machine's byte order, then its text.
package onelab

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"net"
	"os"
	"strconv"
	"strings"
	"sync"
	"time"
)

// Kind says what a message is.
type Kind int32

// The kinds of message that a solver may send.
const (
	Info     Kind = 10
	Warning  Kind = 11
	Error    Kind = 12 // Gmsh in batch mode will exit with 1
	Progress Kind = 13
	Merge    Kind = 20 // the path of a file to load
	Script   Kind = 21 // text in the language of .geo files

	start     Kind = 1
	stop      Kind = 2
	parameter Kind = 23
	query     Kind = 24
	notFound  Kind = 29
)

const (
	patience       = time.Minute // for Gmsh to answer
	longestMessage = 16 << 20
)

// Client is a connection to Gmsh. After a failure it does nothing, and Close reports the failure.
type Client struct {
	conn  net.Conn
	mutex sync.Mutex // over err, in Send
	err   error
}

// Dial connects to the address that Gmsh gave on the command line: a Unix socket, or host:port.
func Dial(ctx context.Context, address string) (*Client, error) {
	network := "unix"
	if strings.Contains(address, ":") && !strings.ContainsAny(address, `/\`) {
		network = "tcp"
	}
	conn, err := (&net.Dialer{Timeout: patience}).DialContext(ctx, network, address)
	if err != nil {
		return nil, fmt.Errorf("cannot reach Gmsh: %w; -onelab is for Gmsh to pass, when it starts a solver", err)
	}
	c := &Client{conn: conn}
	c.Send(start, strconv.Itoa(os.Getpid()))
	return c, nil
}

// Send sends a message. It alone may be called from several goroutines.
func (c *Client) Send(kind Kind, text string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.err == nil {
		message := binary.NativeEndian.AppendUint32(nil, uint32(kind))
		message = binary.NativeEndian.AppendUint32(message, uint32(len(text)))
		_, c.err = c.conn.Write(append(message, text...))
	}
}

// Get returns the value of a string parameter, or "" if Gmsh has none.
func (c *Client) Get(name string) string {
	c.Send(query, "1.3\x00string\x00"+name+"\x00")
	if c.err != nil {
		return ""
	}
	var value string
	kind, text, err := c.receive()
	switch {
	case err != nil:
		c.err = err
	case kind == parameter:
		value, c.err = firstValue(text)
	case kind != notFound:
		c.err = fmt.Errorf("it answered a query with a message of kind %d", kind)
	}
	return value
}

func (c *Client) receive() (Kind, string, error) {
	if err := c.conn.SetReadDeadline(time.Now().Add(patience)); err != nil {
		return 0, "", err
	}
	var header struct {
		Kind   Kind
		Length uint32
	}
	if err := binary.Read(c.conn, binary.NativeEndian, &header); err != nil {
		return 0, "", err
	}
	if header.Length > longestMessage {
		return 0, "", fmt.Errorf("it announced a message of %d bytes", header.Length)
	}
	text := make([]byte, header.Length)
	_, err := io.ReadFull(c.conn, text)
	return header.Kind, string(text), err
}

// firstValue takes the value from a parameter. Its fields each end with a zero byte: version, type,
// name, label, help, three flags, then counted lists of attribute pairs, client pairs and values.
func firstValue(text string) (string, error) {
	fields := strings.Split(text, "\x00")
	at := 8
	list := func(width int) ([]string, bool) {
		if at >= len(fields) {
			return nil, false
		}
		n, err := strconv.Atoi(fields[at])
		if err != nil || n < 0 || n > (len(fields)-at-1)/width {
			return nil, false
		}
		at += 1 + n*width
		return fields[at-n*width : at], true
	}
	_, attributes := list(2)
	_, clients := list(2)
	values, ok := list(1)
	switch {
	case !attributes || !clients || !ok:
		return "", fmt.Errorf("its parameters, of ONELAB version %.10q, are not understood", fields[0])
	case len(values) == 0:
		return "", nil
	}
	return values[0], nil
}

// Close says goodbye, and returns the first failure of the connection.
func (c *Client) Close() error {
	c.Send(stop, "Goodbye")
	if err := cmp.Or(c.err, c.conn.Close()); err != nil {
		return fmt.Errorf("lost touch with Gmsh: %w", err)
	}
	return nil
}
