package guard

import (
	"context"
	"fmt"
	"slices"
)

// This file has what a debugger needs to know of runs and goroutines.

// Debugging is set while a debugger is attached. The code of cells tests it at the start of each call,
// and then runs the function's version for the debugger (see lower.Function.ForDebugger).
var Debugging bool

// SetDebugging sets [Debugging]. Like [adjustFlags], it races with the code of cells on purpose.
//
//go:norace
func SetDebugging(on bool) { Debugging = on }

// IsDebugging reads [Debugging].
//
//go:norace
func IsDebugging() bool { return Debugging }

type expressionKey struct{}

// ForExpression returns a context for a run that evaluates an expression for the debugger.
func ForExpression(ctx context.Context, state any) context.Context {
	return context.WithValue(ctx, expressionKey{}, state)
}

// Expression returns the state that was given to [ForExpression] for the calling goroutine's run, or nil.
func Expression() any { return currentRun().expression }

// Suspend calls wait, which may block until its channel is closed. That happens when the calling goroutine's run is stopped.
func Suspend(wait func(stopped <-chan struct{})) {
	if call := currentGoroutine().innermost; call != nil {
		defer func(was bool) { call.Waiting = was }(call.Waiting)
		call.Waiting = true
	}
	wait(currentRun().stopped)
}

// AllSuspended reports whether every goroutine of the cells is in [Suspend] or waits for a library.
// It is false if a goroutine is older than the debugger, since that one may be in a compiled loop.
func AllSuspended() bool {
	return len(Interpreting()) == 0 && !slices.ContainsFunc(activeRuns(), func(r *run) bool { return !r.debugged })
}

// PanicMessage returns the text that users see for the value of a panic.
func PanicMessage(value any) string { return translateMessage(fmt.Sprint(translatePanic(value))) }
