package debugger

import (
	"errors"
	"time"
)

// A Reason says why the code has stopped.
type Reason string

// The reasons.
const (
	AtBreakpoint Reason = "breakpoint"
	Stepped      Reason = "step"
	Paused       Reason = "pause"
	AtPanic      Reason = "panic"
)

// ErrNotStopped is the error for a request that needs a stop.
var ErrNotStopped = errors.New("the code has not stopped")

// A stop is one goroutine that waits for the user.
type stop struct {
	call  *Call       // the goroutine's innermost call
	panic *panicState // nil unless the reason is AtPanic
}

// shownCall returns the innermost call that the user sees. After a panic, that call may have ended already.
func (s *stop) shownCall() *Call {
	if s.panic != nil {
		return s.panic.origin
	}
	return s.call
}

// stepPriority is how long a step may keep other goroutines from stopping. Without this priority, the user
// could not follow one of several workers. Without its limit, a step that waits for those workers would never end.
const stepPriority = 300 * time.Millisecond

// consider waits until no other goroutine has stopped. It then stops if reason, which is called with
// d.mu held, is not empty. It returns early if the goroutine is interrupted.
func (d *Debugger) consider(c *Call, reason func() Reason) {
	d.session.Suspend(func(interrupted <-chan struct{}) { d.considerUntil(interrupted, c, reason) })
}

func (d *Debugger) considerUntil(interrupted <-chan struct{}, c *Call, reason func() Reason) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for d.on && !isClosed(interrupted) {
		if d.stop != nil {
			d.wait(interrupted, nil)
			continue
		}
		why := reason()
		if why == "" {
			return
		}
		if rest := d.step.priorityOver(c); rest > 0 && why != Paused {
			d.wait(interrupted, time.After(rest))
			continue
		}
		d.halt(c, why, interrupted)
		return
	}
}

// wait unlocks d.mu until the state changes, or until one of the channels is ready.
func (d *Debugger) wait(interrupted <-chan struct{}, timeout <-chan time.Time) {
	changed := d.changed
	d.mu.Unlock()
	defer d.mu.Lock()
	select {
	case <-changed:
	case <-interrupted:
	case <-timeout:
	}
}

func isClosed(c <-chan struct{}) bool {
	select {
	case <-c:
		return true
	default:
		return false
	}
}

// halt stops the calling goroutine until the user goes on, or until it is interrupted. d.mu must be held.
func (d *Debugger) halt(c *Call, why Reason, interrupted <-chan struct{}) {
	s, message := &stop{call: c}, ""
	if why == AtPanic {
		s.panic, message = c.panic, c.panic.message
		c.panic.shown = true
		d.shownUncaught = d.shownUncaught || c.caller == nil && c.unwinding
	}
	d.stop, d.step, d.pausing = s, nil, false
	d.announce()
	d.session.Settle()
	d.frontend.Stopped(why, message)
	for d.stop == s && !isClosed(interrupted) {
		d.wait(interrupted, nil)
	}
	if d.stop == s {
		d.mu.Unlock()
		defer d.mu.Lock()
		d.resume(func() {})
	}
}

// resume ends the stop, if there is one. It first calls prepare, with d.mu held.
func (d *Debugger) resume(prepare func()) {
	d.update(func() { d.resuming++ })
	d.InterruptExpression()
	d.inspection.Lock()
	defer d.inspection.Unlock()
	d.update(func() {
		d.resuming--
		prepare()
		if d.stop != nil {
			d.stop = nil
			d.frontend.Continued()
		}
	})
}

// HasStopped reports whether the code waits for the user.
func (d *Debugger) HasStopped() bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.stop != nil
}

// Pause stops the code at the next statement that any goroutine reaches.
func (d *Debugger) Pause() { d.update(func() { d.pausing = d.on && d.stop == nil }) }
