package ccx

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// text is lines of fixed columns.
type text []byte

func (t *text) printf(format string, args ...any) { *t = fmt.Appendf(*t, format, args...) }

// right appends a word at the right of a column.
func (t *text) right(width int, word []byte) {
	for range width - len(word) {
		*t = append(*t, ' ')
	}
	*t = append(*t, word...)
}

// integer is %*d, but fast.
func (t *text) integer(width, n int) {
	t.right(width, strconv.AppendInt(make([]byte, 0, 24), int64(n), 10))
}

// reals is %*.*E for each value, but fast.
func (t *text) reals(width, decimals int, values ...float64) {
	for _, v := range values {
		t.right(width, strconv.AppendFloat(make([]byte, 0, 24), narrow(v), 'E', decimals, 64))
	}
}

// narrow takes to zero what would need a third digit in its exponent, and so shift the columns.
func narrow(v float64) float64 {
	const smallest = 1e-99
	if math.Abs(v) < smallest {
		return 0
	}
	return v
}

// fortran formats a number as Fortran's E descriptor does, with all digits after the point: 0.1234E+01.
func fortran(v float64, digits int) string {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(narrow(v), 'E', digits-1, 64), "E")
	power, _ := strconv.Atoi(exponent)
	if narrow(v) != 0 {
		power++
	}
	mantissa, negative := strings.CutPrefix(mantissa, "-")
	word := fmt.Sprintf("0.%sE%+03d", strings.Replace(mantissa, ".", "", 1), power)
	if negative {
		return "-" + word
	}
	return word
}
