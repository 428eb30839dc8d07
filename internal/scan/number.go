// Package scan reads numbers and words from text without allocating.
package scan

import (
	"bytes"
	"math"
	"strconv"
	"unsafe"
)

// Int parses a whole word as a decimal integer with an optional sign.
func Int(word []byte) (int, bool) {
	v, n := IntPrefix(word)
	return v, n > 0 && n == len(word)
}

// Float parses a whole word as a decimal number, correctly rounded. Fortran's exponent letter D is
// understood. So are NaN and Inf: a caller that cannot use them must check.
func Float(word []byte) (float64, bool) {
	if v, n := FloatPrefix(word); n > 0 {
		return v, n == len(word)
	}
	if _, n := sign(word); len(word) > n && (word[n]|0x20 == 'n' || word[n]|0x20 == 'i') {
		if bytes.EqualFold(word[n:], []byte("nan")) {
			return math.NaN(), true
		}
		v, err := strconv.ParseFloat(string(word), 64)
		return v, err == nil
	}
	return 0, false
}

// IntPrefix parses the integer that b starts with, and returns its length: 0 if there is none or it is too large.
func IntPrefix(b []byte) (v, length int) {
	negative, start := sign(b)
	i := start
	for ; i < len(b) && b[i]-'0' <= 9; i++ {
		v = 10*v + int(b[i]-'0')
	}
	switch {
	case i == start:
		return 0, 0
	case i-start > 9: // it may have overflowed
		v, err := strconv.Atoi(view(b[:i]))
		if err != nil {
			return 0, 0
		}
		return v, i
	case negative:
		return -v, i
	}
	return v, i
}

// FloatPrefix parses the finite number that b starts with, and returns its length: 0 if there is none or it is too large.
func FloatPrefix(b []byte) (v float64, length int) {
	negative, start := sign(b)
	mantissa, i := digits(b, start, 0)
	count, exponent := i-start, 0
	if i < len(b) && b[i] == '.' {
		point := i + 1
		mantissa, i = digits(b, point, mantissa)
		count, exponent = count+i-point, point-i
	}
	if count == 0 {
		return 0, 0
	}
	letter := i
	if i < len(b) && (b[i]|0x20 == 'e' || b[i]|0x20 == 'd') {
		if e, n := IntPrefix(b[i+1:]); n > 0 {
			exponent, i = exponent+max(-1000, min(e, 1000)), i+1+n
		}
	}
	// One operation on two exact numbers is correctly rounded (Clinger, How to read floating point numbers accurately).
	if count > 19 || mantissa > 1<<53 || exponent < -22 || exponent > 22 {
		return longFloat(b[:i], letter)
	}
	v = float64(mantissa)
	if exponent < 0 {
		v /= powersOfTen[-exponent]
	} else {
		v *= powersOfTen[exponent]
	}
	if negative {
		v = -v
	}
	return v, i
}

var powersOfTen = [...]float64{1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
	1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22}

// longFloat parses a well-formed number whose exponent letter, if it has one, is at the given place.
func longFloat(number []byte, letter int) (float64, int) {
	if letter < len(number) && number[letter]|0x20 == 'd' {
		number = bytes.Clone(number)
		number[letter] = 'e'
	}
	v, err := strconv.ParseFloat(view(number), 64)
	if err != nil {
		return 0, 0
	}
	return v, len(number)
}

func sign(b []byte) (negative bool, length int) {
	if len(b) > 0 && (b[0] == '-' || b[0] == '+') {
		return b[0] == '-', 1
	}
	return false, 0
}

// digits appends the digits from b[i] on to v, and returns where they end.
func digits(b []byte, i int, v uint64) (uint64, int) {
	for ; i < len(b) && b[i]-'0' <= 9; i++ {
		v = 10*v + uint64(b[i]-'0')
	}
	return v, i
}

// view lends b to strconv, which keeps no reference to it.
func view(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }
