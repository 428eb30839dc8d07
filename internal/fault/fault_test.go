package fault_test

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/lamina/lamina/internal/fault"
)

func TestCatchPassesAResultOn(t *testing.T) {
	for _, want := range []error{nil, io.EOF} {
		if got := fault.Catch(func() error { return want }); got != want {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func culprit() error { panic("out of range") }

func TestAPanicKeepsTheStackWhereItFirstArose(t *testing.T) {
	first := fault.Catch(culprit)
	again := fault.Catch(func() error { panic(first) })
	for _, err := range []error{first, again} {
		p, ok := errors.AsType[fault.Panic](err)
		if !ok || p.Cause != "out of range" || !strings.Contains(string(p.Stack), "culprit") || !strings.HasPrefix(err.Error(), "out of range\n") {
			t.Errorf("got %v", err)
		}
	}
}
