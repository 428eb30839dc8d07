package onelab

import (
	"encoding/binary"
	"io"
	"net"
	"strings"
	"testing"
	"testing/iotest"
)

// script is a connection on which the replies arrive a byte at a time.
type script struct {
	net.Conn
	replies io.Reader
	sent    strings.Builder
}

func (s *script) Read(p []byte) (int, error)  { return iotest.OneByteReader(s.replies).Read(p) }
func (s *script) Write(p []byte) (int, error) { return s.sent.Write(p) }

func connected(replies string) (*Client, *script) {
	conn, _ := net.Pipe()
	s := &script{Conn: conn, replies: strings.NewReader(replies)}
	return &Client{conn: s}, s
}

// message writes a zero byte for each bar in the text.
func message(kind uint32, text string) string {
	header := binary.NativeEndian.AppendUint32(binary.NativeEndian.AppendUint32(nil, kind), uint32(len(text)))
	return string(header) + strings.ReplaceAll(text, "|", "\x00")
}

func TestConversation(t *testing.T) {
	c, s := connected(message(23, "1.3|string|Lamina/Action|||31|0|0|1|Closed|1|2|Gmsh|0|Lamina|31|1|compute|generic|0|") + message(29, "no"))
	if action, other := c.Get("Lamina/Action"), c.Get("Other"); action != "compute" || other != "" {
		t.Errorf("got %q and %q", action, other)
	}
	c.Send(Merge, "a.msh")
	if err := c.Close(); err != nil {
		t.Error(err)
	}
	want := message(24, "1.3|string|Lamina/Action|") + message(24, "1.3|string|Other|") + message(20, "a.msh") + message(2, "Goodbye")
	if got := s.sent.String(); got != want {
		t.Errorf("sent %q\nwant %q", got, want)
	}
}

func TestCloseReportsABadReply(t *testing.T) {
	for reply, want := range map[string]string{
		"":                                 "EOF",
		message(23, "1.3|string|")[:12]:    "unexpected EOF",
		message(10, "hello"):               "of kind 10",
		message(23, "9.9|string|a|||||||"): `version "9.9"`,
		message(23, "1.3|s|a||||||0|0|5|"): "not understood",
		strings.Repeat("\x7f", 8):          "announced a message",
	} {
		c, _ := connected(reply)
		if value, err := c.Get("a"), c.Close(); value != "" || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %q and %v; want %q", reply, value, err, want)
		}
	}
}
