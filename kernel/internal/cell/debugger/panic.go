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

// IsPanicking reports whether the current statement has a panic already, from a function that it has called.
// A further panic in that statement counts as the same. That is what users want if the engine has turned
// the first panic into an error, and must has panicked with that error.
func (c *Call) IsPanicking() bool { return c.panic != nil }

// Panic reports a panic that begins in the current statement, before the call's deferred calls run.
func (c *Call) Panic(message func() string) {
	d := c.debugger
	d.mu.Lock()
	wanted := d.panics != Panics{}
	d.mu.Unlock()
	p := &panicState{origin: c}
	if wanted { // the message may come from a method of the user's
		p.message = message()
	}
	c.panic = p
	c.stopAtPanic(func(d *Debugger) bool { return d.panics.All })
}

// Unwind reports that the call has ended without returning.
func (c *Call) Unwind() {
	c.unwinding = true
	if c.caller != nil {
		c.caller.panic = c.panic
	} else if c.panic != nil { // it is nil after runtime.Goexit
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
