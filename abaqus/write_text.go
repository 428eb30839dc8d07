package abaqus

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/lamina/lamina/fem/model"
)

// printer writes the lines of a deck.
type printer struct {
	to     io.Writer
	err    error
	buffer []byte
}

// card writes a keyword line. Empty parameters are left out.
func (p *printer) card(keyword string, parameters ...string) {
	p.line("*" + joined(append([]string{keyword}, parameters...)...))
}

func joined(parts ...string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(parts), func(s string) bool { return s == "" }), ", ")
}

// when returns a parameter if it applies, and otherwise "".
func when(applies bool, parameter string) string {
	if applies {
		return parameter
	}
	return ""
}

func (p *printer) line(values ...any) { p.flush(appendFields(p.buffer[:0], values...)) }

func (p *printer) flush(line []byte) {
	p.buffer = append(line, '\n')
	if _, err := p.to.Write(p.buffer); p.err == nil {
		p.err = err
	}
}

// numbers writes so many to a line.
func (p *printer) numbers(perLine int, values ...float64) {
	for line := range slices.Chunk(values, perLine) {
		p.line(line)
	}
}

// integers writes 16 to a line, the most that both programs take. A comma says that more follow.
func (p *printer) integers(values []int) {
	line := p.buffer[:0]
	for i, v := range values {
		if i > 0 && i%16 == 0 {
			line = append(line, ",\n"...)
		} else if i > 0 {
			line = append(line, ", "...)
		}
		line = strconv.AppendInt(line, int64(v), 10)
	}
	if len(line) > 0 {
		p.flush(line)
	}
}

// fields returns values as they stand on a data line.
func fields(values ...any) string { return string(appendFields(nil, values...)) }

func appendFields(line []byte, values ...any) []byte {
	for i, value := range values {
		if i > 0 {
			line = append(line, ", "...)
		}
		switch v := value.(type) {
		case float64:
			line = appendNumbers(line, v)
		case [3]float64:
			line = appendNumbers(line, v[:]...)
		case []float64:
			line = appendNumbers(line, v...)
		case model.Dof:
			line = strconv.AppendInt(line, int64(v), 10)
		default:
			line = fmt.Append(line, v)
		}
	}
	return line
}

// widestNumber is how much of a field CalculiX reads. It drops the rest, exponent and all, without a word.
const widestNumber = 20

// appendNumbers writes each number exactly if that fits, and otherwise with as many digits as do: at least 13.
func appendNumbers(line []byte, values ...float64) []byte {
	for i, v := range values {
		if i > 0 {
			line = append(line, ", "...)
		}
		if v == 0 {
			v = 0 // without a sign
		}
		start := len(line)
		line = strconv.AppendFloat(line, v, 'g', -1, 64)
		for digits := 15; len(line)-start > widestNumber; digits-- {
			line = strconv.AppendFloat(line[:start], v, 'e', digits, 64)
			if n := len(line); line[n-2] == '0' && line[n-4] == 'e' {
				line = append(line[:n-2], line[n-1])
			}
		}
	}
	return line
}
