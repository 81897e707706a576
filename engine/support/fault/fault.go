// Package fault defines the kinds of error that callers can distinguish with errors.As.
//
// This is for hyperseed's own use.
package fault

import (
	"fmt"
	"runtime"
)

// A Panic is an error that was made from a recovered panic.
type Panic struct {
	Value any
	// Callers is the call stack at the time of the panic, as runtime.Callers gives it.
	Callers []uintptr
}

// Recovered returns the error for a panic. Call it in the deferred function that recovered the value.
func Recovered(value any) error {
	callers := make([]uintptr, 128)
	p := Panic{value, callers[:runtime.Callers(2, callers)]}
	if tracer == nil {
		return p
	}
	return Traced{p, tracer()}
}

// Traced is a [Panic] with the lines of the user's code at which it happened. Only the kernel knows those lines.
type Traced struct {
	Panic
	Trace any
}

// Unwrap returns the Panic.
func (t Traced) Unwrap() error { return t.Panic }

var tracer func() any

// SetTracer makes [Recovered] return a [Traced], whose Trace is the result of trace.
// It must be called while the program is being initialised.
func SetTracer(trace func() any) { tracer = trace }

func (p Panic) Error() string { return fmt.Sprint("panic: ", p.Value) }

// Unwrap returns the panic's value, if that is an error.
func (p Panic) Unwrap() error {
	err, _ := p.Value.(error)
	return err
}

// An Exception is the failure of one call of a Python function, whose traceback the user has been shown.
// Whatever runs several algorithms goes on with the others, and says in a note which result is missing.
type Exception struct{ Err error }

func (e Exception) Error() string { return e.Err.Error() }

// An Argument is an error in a name or a number that the caller chose. It would be an error for any data.
type Argument struct{ Err error }

func (a Argument) Error() string { return a.Err.Error() }

// Unwrap returns the error that describes the mistake.
func (a Argument) Unwrap() error { return a.Err }

// Argumentf is fmt.Errorf for an [Argument].
func Argumentf(format string, args ...any) error { return Argument{fmt.Errorf(format, args...)} }
