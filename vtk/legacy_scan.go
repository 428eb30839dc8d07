package vtk

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"strings"

	"github.com/lamina/lamina/internal/limit"
	"github.com/lamina/lamina/internal/scan"
)

func (r *legacyReader) failf(format string, args ...any) {
	if r.err == nil {
		r.err = fmt.Errorf(format, args...)
	}
}

// next returns the next word, or "" at the end or after an error.
func (r *legacyReader) next() string {
	if r.err != nil {
		return ""
	}
	start, end := nextWord(r.data, r.at)
	r.at = end
	return string(r.data[start:end])
}

func (r *legacyReader) keyword() string { return strings.ToUpper(r.next()) }

// word returns the next word, which must be there.
func (r *legacyReader) word() string {
	word := r.next()
	if word == "" {
		r.failf("the file ends inside a section; copy or export it again")
	}
	return word
}

// accept takes the next word if it is the given one.
func (r *legacyReader) accept(word string) bool {
	start, end := nextWord(r.data, r.at)
	if r.err != nil || !bytes.EqualFold(r.data[start:end], []byte(word)) {
		return false
	}
	r.at = end
	return true
}

// line returns the rest of the line, and stays before its end, where binary values expect to start.
func (r *legacyReader) line() string {
	if r.err != nil {
		return ""
	}
	line, _, _ := bytes.Cut(r.data[r.at:], []byte("\n"))
	r.at += len(line)
	return string(bytes.TrimSpace(line))
}

// nextLine returns the line after this one.
func (r *legacyReader) nextLine() string {
	r.endLine()
	return r.line()
}

func (r *legacyReader) endLine() {
	r.line()
	r.at = min(r.at+1, len(r.data))
}

func (r *legacyReader) count() int {
	word := r.word()
	n, ok := scan.Int([]byte(word))
	if !ok || n < 0 || n > math.MaxInt32 {
		r.failf("%.40q stands where a count is due; check this line", word)
		return 0
	}
	return n
}

// otherNumbers are the names of types besides those that are written. A long is taken to have 64 bits.
var otherNumbers = map[string]number{
	"signed_char": i8, "long": i64, "unsigned_long": u64, "vtkidtype": i32,
	"vtktypeint8": i8, "vtktypeint16": i16, "vtktypeint32": i32, "vtktypeuint8": u8, "vtktypeuint16": u16, "vtktypeuint32": u32,
}

func (r *legacyReader) number() number {
	word := strings.ToLower(r.word())
	for n := range numbers {
		if numbers[n].legacy == word {
			return number(n)
		}
	}
	n, ok := otherNumbers[word]
	if !ok {
		r.failf("arrays of the type %.40q are not read; remove the array, or save it as numbers", word)
	}
	return n
}

// values reads a table, which in a binary file starts on the next line.
func (r *legacyReader) values(n number, rows, width int) (values []float64) {
	size := 2 // a digit and a blank
	if r.binary {
		size = n.size()
		r.endLine()
	}
	if width < 1 || width > maxWidth {
		r.failf("an array cannot have %d components; check this line", width)
	}
	if r.err == nil {
		r.err = limit.Fits(rows*width, size, len(r.data)-r.at, "values")
	}
	if r.err == nil {
		values, r.err = r.budget.floats(rows, width)
	}
	switch {
	case r.err != nil:
	case r.binary:
		n.decode(values, r.data[r.at:], binary.BigEndian)
		r.at += len(values) * size
	default:
		var length int
		length, r.err = n.parse(values, r.data[r.at:])
		r.at += length
	}
	return values
}

// skipStrings passes strings: a line each in text, and in a binary file each after its length, whose
// top two bits say whether it takes 8, 4, 2 or 1 bytes.
func (r *legacyReader) skipStrings(count int) {
	for r.endLine(); count > 0 && r.err == nil; count-- {
		rest := r.data[r.at:]
		if len(rest) == 0 {
			r.failf("the file ends inside an array of text; copy or export it again")
		} else if !r.binary {
			r.endLine()
		} else {
			size := min(8>>(rest[0]>>6), len(rest))
			length := int(rest[0] & 0x3f)
			for _, b := range rest[1:size] {
				length = length<<8 | int(b)
			}
			r.at += min(size+length, len(rest))
		}
	}
}
