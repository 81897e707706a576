package guard

import (
	"errors"
	"slices"

	"hyperseed/engine/support/fault"
)

// Cause is why a run failed.
type Cause string

// The causes, as users see them.
const (
	Interrupt Cause = "Interrupted"
	Panic     Cause = "Panic"
	Error     Cause = "Error"
	Exit      Cause = "Exit"
	Memory    Cause = "OutOfMemory"
	Overflow  Cause = "StackOverflow"
)

// A Failure says how a run ended.
type Failure struct {
	Cause    Cause
	Message  string
	ExitCode int
	Trace    []Frame // innermost first
	Spawned  bool    // the failure was on a goroutine that the cell started
}

// mustError is the value that [Must] panics with.
type mustError struct{ error }

func (s mustError) Unwrap() error { return s.error }

// Must stops the cell if err is not nil. If the engine made err from a panic in a cell's callback,
// the trace includes the calls inside that callback.
func Must(err error) {
	if err == nil {
		return
	}
	(&caughtPanic{value: mustError{err}, trace: append(TraceOf(err), currentTrace()...)}).raise()
}

// TraceOf returns the trace of a panic in a cell's callback, if the engine has recovered that
// panic and turned it into err. Otherwise it returns nil.
func TraceOf(err error) []Frame {
	recovered, _ := errors.AsType[fault.Traced](err)
	trace, _ := recovered.Trace.([]Frame)
	return slices.Clone(trace)
}

func init() { fault.SetTracer(func() any { return currentGoroutine().traceOfCallback() }) }
