package guard

// This file has the functions that compiled cells call. Such cells use Go's own panic and defer.

// CheckStack polls, and fails the run if the stack is close to its limit.
// The code of cells calls it wherever a function may be recursive.
func CheckStack() {
	if PollInLoops {
		Poll()
	}
	if stackInUse() > stackLimit {
		failWithOverflow()
	}
}

func failWithOverflow() {
	failAndExit(&Failure{Cause: Overflow, Message: "stack overflow: the recursion is too deep, or never ends", Trace: currentTrace()})
}

// Stopped returns the channel that is closed when the calling goroutine's run is stopped.
func Stopped() <-chan struct{} { return currentRun().stopped }

// IsStopped reports whether the calling goroutine's run has been stopped. The cell's deferred functions are then skipped.
func IsStopped() bool { return currentRun().isStopped() }

// RunDeferred is what compiled code defers in place of a call of a cell's function, which may be
// interpreted. It recovers any panic, offers it to the call, and raises it again unless the call recovers it.
func RunDeferred(call func(), mayRecover bool) {
	if PollAfterCalls && IsStopped() {
		return
	}
	var value any
	if mayRecover {
		value = recover()
	}
	if value == nil {
		if mayRecover {
			currentGoroutine().recoverable = nil // a deferred call further out may have left its panic there
		}
		call()
		return
	}
	p := &caughtPanic{value: translatePanic(value)}
	g := currentGoroutine()
	if value != (abortPanic{}) {
		g.recoverable = p
		defer func() { g.recoverable = nil }()
		call()
	}
	if !p.recovered {
		panic(value)
	}
	g.panicked = nil
}

// Run makes the deferred calls. Compiled code defers it in a function that has a defer statement
// inside a loop over an iterator. The body of such a loop is a closure, so Go's own defer would run too early.
func (d *Defers) Run() {
	var p *caughtPanic
	g := currentGoroutine()
	if value := recover(); value != nil {
		p = g.caught(value)
	}
	p = d.unwind(g, p)
	if p != nil {
		p.raise()
	}
}
