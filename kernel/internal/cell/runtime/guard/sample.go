package guard

import (
	"context"
	"sync/atomic"
)

// This file lets another goroutine find out what the interpreter is doing.

// Interpreting returns the innermost interpreted functions of each goroutine that the interpreter is
// running at this moment. It leaves out the goroutines that wait for compiled code or for a channel.
//
// It reads the calls of running goroutines without a lock, so it may return a function that has just
// returned. That is good enough for a sample, and costs those goroutines nothing.
//
//go:norace
func Interpreting() (functions []*Function) {
	const mostCalls = 32 // of each goroutine
	for _, g := range allGoroutines() {
		call := g.innermost
		if call == nil || call.Waiting {
			continue
		}
		for i := 0; i < mostCalls && call != nil; i++ {
			functions = append(functions, call.Body.Function)
			call = call.Caller
		}
	}
	return functions
}

// Crossings counts the calls that the live goroutines have made through reflect, from the interpreter to compiled
// code or the other way. Most of the time of such a call is spent outside the interpreter, where [Interpreting] misses it.
//
//go:norace
func Crossings() (n int) {
	for _, g := range allGoroutines() {
		n += g.crossings
	}
	return n
}

// Observer, if it is not nil, is called by the interpreter at the start of each call and after each
// iteration of a loop. It is called on the goroutine that runs the code.
var Observer atomic.Pointer[func(*Function)]

type runKey struct{}

// Ended returns a channel that is closed when the last goroutine has ended in the run that ctx belongs to.
func Ended(ctx context.Context) <-chan struct{} { return ctx.Value(runKey{}).(*run).idle }
