package mumpswire

import (
	"bufio"
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"slices"
)

// A worker with no rank on Lamina's host answers through the launcher's output, which also carries chatter and may
// have labels added. So its data goes in marked lines of base 64, each with the checksum of the whole stream so far.
const (
	marker    = "lamina-mumps-data:"
	lineBytes = 720 // keeps a line within the 1024 bytes that launchers forward in one piece
)

// ErrGarbled reports data that the launcher lost or changed.
var ErrGarbled = errors.New("the launcher garbled the worker's output")

// LineWriter writes data as marked lines.
type LineWriter struct {
	To  io.Writer
	sum uint32
}

func (w *LineWriter) Write(data []byte) (int, error) {
	for chunk := range slices.Chunk(data, lineBytes) {
		w.sum = crc32.Update(w.sum, crc32.IEEETable, chunk)
		line := base64.StdEncoding.AppendEncode([]byte(marker), binary.LittleEndian.AppendUint32(chunk, w.sum))
		if _, err := w.To.Write(append(line, '\n')); err != nil {
			return 0, err
		}
	}
	return len(data), nil
}

// Sift reads a launcher's output, and passes on the data of the marked lines and the text of the others.
// It stops at the end of the output, or with ErrGarbled.
func Sift(output io.Reader, data, chatter func([]byte)) error {
	in := bufio.NewReader(output)
	sum := uint32(0)
	var label []byte // that of the first marked line; a launcher repeats it wherever it has cut a line in two
	for {
		line, err := in.ReadBytes('\n')
		before, text, marked := bytes.Cut(bytes.ReplaceAll(line, label, nil), []byte(marker))
		if !marked {
			chatter(line)
		} else if err == nil {
			if label == nil {
				label = before
			}
			chunk, err := base64.StdEncoding.AppendDecode(nil, bytes.TrimSpace(text))
			end := len(chunk) - 4
			if err != nil || end < 0 {
				return ErrGarbled
			}
			sum = crc32.Update(sum, crc32.IEEETable, chunk[:end])
			if sum != binary.LittleEndian.Uint32(chunk[end:]) {
				return ErrGarbled
			}
			data(chunk[:end])
		}
		if err != nil {
			return nil
		}
	}
}
