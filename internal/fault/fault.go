// Package fault carries a panic, with its stack, to the goroutine that can report it.
package fault

import (
	"fmt"
	"runtime/debug"
)

// Panic is a fault of Lamina, not of its input.
type Panic struct {
	Cause any
	Stack []byte // where it first arose
}

func (p Panic) Error() string { return fmt.Sprintf("%v\n\n%s", p.Cause, p.Stack) }

// Catch calls f, and returns its panic as a Panic.
func Catch(f func() error) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case Panic:
			err = cause
		default:
			err = Panic{cause, debug.Stack()}
		}
	}()
	return f()
}
