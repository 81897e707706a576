package debugger

import (
	"go/token"
	"go/types"
	"reflect"
	"sync/atomic"
	"unsafe"

	"hyperseed/kernel/internal/cell/front/syntax"
)

// A Function describes the version of a function that reports to the debugger.
type Function struct {
	Name       string // empty for a cell's statements
	Source     *syntax.Source
	Statements []Statement
	Variables  []Variable
	// LoopIn is set if the function is the body of a loop over an iterator. The user sees that
	// body as a part of the function that has the loop.
	LoopIn *Function

	file atomic.Pointer[file] // found at the first call
}

// A Statement is a place where code can stop. A function lists them in the order of its text.
type Statement struct {
	Line int
	Pos  token.Pos // tells which variables are in scope
}

// A Variable is a parameter, a named result, a local variable or a captured variable.
type Variable struct {
	Object types.Object
	Type   reflect.Type
}

// A Call is one call of a [Function]. Only its own goroutine may use it.
type Call struct {
	debugger  *Debugger
	function  *Function
	file      *file
	caller    *Call
	outermost *Call            // stands for the goroutine
	owner     *Call            // the call itself, or for the body of a loop, the call that has the loop
	reached   int              // the index of the current statement, or -1
	addresses []unsafe.Pointer // of the variables; nil until a variable is declared
	panic     *panicState      // the panic that the current statement is passing on
	unwinding bool             // that panic has left the call
	iterated  bool             // the current statement is a loop over an iterator, whose body has begun
}

// Enter begins a call. caller is the next call on the goroutine's stack, or nil.
func (d *Debugger) Enter(f *Function, caller *Call) *Call {
	if f.file.Load() == nil {
		f.file.Store(d.file(d.frontend.Path(f.Source)))
	}
	c := &Call{debugger: d, function: f, file: f.file.Load(), caller: caller, reached: -1, addresses: make([]unsafe.Pointer, len(f.Variables))}
	c.outermost, c.owner = c, c
	if caller != nil {
		c.outermost = caller.outermost
	}
	if f.LoopIn != nil {
		if loop := caller.innermostOf(f.LoopIn); loop != nil {
			c.owner = loop.owner
		}
	}
	return c
}

// innermostOf returns the first call of f among c and its callers, or nil.
func (c *Call) innermostOf(f *Function) *Call {
	for c != nil && c.function != f {
		c = c.caller
	}
	return c
}

// Declare gives the address of a variable. A variable in a loop may have a new address in each iteration.
func (c *Call) Declare(variable int, address unsafe.Pointer) { c.addresses[variable] = address }

// Reach reports that a statement is about to run.
func (c *Call) Reach(statement int) {
	previous, line := c.reached, c.function.Statements[statement].Line
	// A line that has several statements stops once, unless a loop comes back to it.
	sameLine := previous >= 0 && previous < statement && c.function.Statements[previous].Line == line
	if previous < 0 && c.owner != c {
		sameLine = c.owner.reached >= 0 && c.owner.line() == line && !c.owner.iterated
		c.owner.iterated = true
	} else {
		c.iterated = false
	}
	c.reached, c.panic = statement, nil
	d := c.debugger
	if !d.alert.Load() && !c.file.hasBreakpoint(line) {
		return
	}
	d.consider(c, func() Reason {
		switch {
		case d.pausing:
			return Paused
		case sameLine:
			return ""
		case c.file.hasBreakpoint(line):
			return AtBreakpoint
		case d.step.endsAt(c):
			return Stepped
		}
		return ""
	})
}

// Return reports that the call has returned.
func (c *Call) Return() {
	if d := c.debugger; d.alert.Load() {
		if caller := d.stepLeaves(c); caller != nil {
			d.consider(caller, func() Reason {
				if d.step.endsAt(caller) {
					return Stepped
				}
				return ""
			})
		}
	}
}

// statement returns where the call is. Before its first statement, that is its first statement.
func (c *Call) statement() Statement {
	if len(c.function.Statements) == 0 {
		return Statement{}
	}
	return c.function.Statements[max(c.reached, 0)]
}

func (c *Call) line() int { return c.statement().Line }
