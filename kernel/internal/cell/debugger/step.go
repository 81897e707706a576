package debugger

import "time"

// A Motion says how far the code runs after a stop. A breakpoint or a panic may stop it earlier.
type Motion int

// The motions. A step that leaves its function ends in the caller, on the line of the call.
const (
	Continue Motion = iota // to the end of the cell
	StepOver               // to the next line of the same call
	StepInto               // to the next line of any call
	StepOut                // to the end of the call
)

// A step is a motion in progress.
type step struct {
	motion Motion
	from   *Call // nil once the goroutine has left its outermost call
	began  time.Time
}

// Resume ends the stop. It does not wait for the next one.
func (d *Debugger) Resume(motion Motion) error {
	if !d.HasStopped() {
		return ErrNotStopped
	}
	d.resume(func() {
		if d.stop != nil && motion != Continue {
			d.step = &step{motion, d.stop.call.owner, time.Now()}
		}
	})
	return nil
}

// endsAt reports whether the step, which may be nil, ends at the statement that c has reached.
func (s *step) endsAt(c *Call) bool {
	switch {
	case s == nil:
		return false
	case s.from == nil:
		// A worker has finished its task, or the cell has come to a magic. The cell's statements go on from here.
		return s.motion == StepInto || c.name == ""
	case s.motion == StepInto:
		return c.outermost == s.from.outermost
	}
	return s.motion == StepOver && c.owner == s.from
}

// priorityOver returns how much longer the step, which may be nil, keeps c from stopping.
func (s *step) priorityOver(c *Call) time.Duration {
	if s == nil || s.from == nil || s.from.outermost == c.outermost {
		return 0
	}
	return time.Until(s.began.Add(stepPriority))
}

// stepLeaves moves the step to the caller of c, if c is the call that the step began in. It then returns that caller, or nil.
func (d *Debugger) stepLeaves(c *Call) *Call {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.step == nil || d.step.from != c {
		return nil
	}
	d.step.from = nil
	if c.caller != nil {
		d.step.from = c.caller.owner
	}
	if d.step.motion == StepOut {
		d.step.motion = StepOver
	}
	d.announce()
	return c.caller
}
