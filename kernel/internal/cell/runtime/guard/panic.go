package guard

import (
	"fmt"
	"reflect"
	"runtime"
)

// A caughtPanic is a panic that has been caught and may be raised again.
type caughtPanic struct {
	value     any
	trace     []Frame
	recovered bool
}

// isAbort reports whether p is the panic that unwinds a stopped run. p may be nil.
func (p *caughtPanic) isAbort() bool { return p != nil && p.value == abortPanic{} }

// catch runs f, and returns its panic or nil.
func catch(f func()) (p *caughtPanic) {
	g := currentGoroutine()
	innermost := g.innermost
	defer func() {
		if value := recover(); value != nil {
			p = g.caught(value)
		}
		g.innermost = innermost
	}()
	f()
	return nil
}

// caught must be called by the deferred function that has recovered value, while the panic's frames are still on the stack.
func (g *goroutine) caught(value any) *caughtPanic {
	return &caughtPanic{value: translatePanic(value), trace: g.traceOfPanic()}
}

// raise panics again with the same value and the same trace.
// It is not inlined, because [goroutine.traceOfPanic] looks for it on the stack.
//
//go:noinline
func (p *caughtPanic) raise() {
	currentGoroutine().raised = p.trace
	panic(p.value)
}

var raiseName = runtime.FuncForPC(reflect.ValueOf((*caughtPanic).raise).Pointer()).Name()

func (p *caughtPanic) failure(spawned bool) *Failure {
	failure := &Failure{Cause: Panic, Message: translateMessage(fmt.Sprint(p.value)), Trace: p.trace, Spawned: spawned}
	if _, ok := p.value.(mustError); ok {
		failure.Cause = Error
	}
	return failure
}
