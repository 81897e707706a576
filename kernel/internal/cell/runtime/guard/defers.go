package guard

// Defers holds the deferred calls of one call of a function.
type Defers struct{ calls []Deferred }

// A Deferred is a call whose arguments have been evaluated.
type Deferred struct {
	Call func()
	// MayRecover is false if the function is known not to call recover itself.
	MayRecover bool
	// Compiled is set for a library's function, such as Unlock or Close. It runs even if the cell is stopped.
	Compiled bool
}

// Push defers a call.
func (d *Defers) Push(call Deferred) { d.calls = append(d.calls, call) }

// RunAfter runs a function's body and then its deferred calls.
func (d *Defers) RunAfter(body func()) {
	g := currentGoroutine()
	defer func() {
		// Deferred calls remain at this point only if the body has called runtime.Goexit.
		if p := d.unwind(g, nil); p != nil {
			p.raise()
		}
	}()
	if p := d.unwind(g, catch(body)); p != nil {
		p.raise()
	}
}

// unwind makes the deferred calls, last first, while the panic p is in progress. p may be nil.
// It returns the panic that is still in progress after them, or nil.
func (d *Defers) unwind(g *goroutine, p *caughtPanic) *caughtPanic {
	for len(d.calls) > 0 {
		call := d.calls[len(d.calls)-1]
		d.calls = d.calls[:len(d.calls)-1]
		if !call.Compiled && (p.isAbort() || currentRun().isStopped()) {
			continue
		}
		if call.MayRecover {
			g.recoverable = p
		}
		next := catch(call.Call)
		g.recoverable = nil
		if next != nil && !p.isAbort() {
			p = next // as in Go, a new panic replaces the earlier one
		} else if p != nil && p.recovered {
			p = nil
		}
	}
	return p
}

// A RecoverToken is a function's permission to recover a panic. As in Go, only a function that is
// called directly as a deferred call may recover. The token of any other call holds no panic.
type RecoverToken struct{ panic *caughtPanic }

// TakeRecoverToken is called on entry by every function that calls recover. Only the first call
// after a deferred call starts gets the panic.
func TakeRecoverToken() *RecoverToken {
	g := currentGoroutine()
	token := &RecoverToken{g.recoverable}
	g.recoverable = nil
	return token
}

// Recover implements the built-in function recover.
func (c *RecoverToken) Recover() any {
	if c.panic == nil || c.panic.recovered {
		return nil
	}
	c.panic.recovered = true
	return c.panic.value
}
