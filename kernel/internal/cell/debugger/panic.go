package debugger

// Panics says at which panics the code stops.
type Panics struct {
	// All stops where a panic begins, before any deferred call has run.
	All bool
	// Uncaught stops when a panic has left the goroutine's outermost call. Only then is it certain that
	// nothing recovers it. The stop still shows the calls that the panic has left, with their variables.
	Uncaught bool
}

// A panicState is a panic on its way up the stack.
type panicState struct {
	origin  *Call
	message string
	shown   bool // the code has stopped at it
}

// StopAtPanics chooses the panics at which the code stops.
func (d *Debugger) StopAtPanics(which Panics) { d.update(func() { d.panics = which }) }

// Panic reports a panic in the call's current statement, before the call's deferred calls run.
//
// If a function that the statement has called panicked too, the two count as one panic. That is also
// right if the engine has turned the first panic into an error, and must has panicked with that error.
func (c *Call) Panic(message string) {
	if c.panic != nil {
		return
	}
	c.panic = &panicState{origin: c, message: message}
	c.stopAtPanic(func(d *Debugger) bool { return d.panics.All })
}

// Unwind reports that the panic has left the call.
func (c *Call) Unwind() {
	c.unwinding = true
	if c.caller != nil {
		c.caller.panic = c.panic
	} else {
		// Workers that run the same code tend to panic together, and the first of them ends the cell.
		c.stopAtPanic(func(d *Debugger) bool { return d.panics.Uncaught && !c.panic.shown && !d.shownUncaught })
	}
	if c.debugger.alert.Load() {
		c.debugger.stepLeaves(c)
	}
}

func (c *Call) stopAtPanic(wanted func(*Debugger) bool) {
	c.debugger.consider(c, func() Reason {
		if !wanted(c.debugger) {
			return ""
		}
		return AtPanic
	})
}
