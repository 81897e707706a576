package debugger

import (
	"go/token"
	"go/types"
	"reflect"
	"unsafe"

	"hyperseed/kernel/internal/cell/front/syntax"
)

// A Function describes the version of a function that reports to the debugger.
type Function struct {
	// LoopIn is set if the function is the body of a loop over an iterator. The user sees that
	// body as a part of the function that has the loop.
	LoopIn *Function

	debugger *Debugger
	name     string // empty for a cell's statements
	file     *file
	numbers  map[token.Pos]int // of the variables, by the position of their declaration
}

// NewFunction returns a function that has no variables yet. The name of a cell's statements is empty.
func (d *Debugger) NewFunction(name string, source *syntax.Source) *Function {
	return &Function{debugger: d, name: name, file: d.file(d.frontend.Path(source)), numbers: map[token.Pos]int{}}
}

// A Statement is a place where code can stop.
type Statement struct {
	Line int
	// The local names are those that Scope and its parents have declared before Pos. Scope may be nil.
	Scope *types.Scope
	Pos   token.Pos
}

// A Variable is a parameter, a named result, a local variable or a captured variable.
type Variable struct {
	number  int
	static  types.Type
	runtime reflect.Type
}

// AddVariable describes a variable. One declaration may have several: a type switch has one for each case.
func (f *Function) AddVariable(declared token.Pos, static types.Type, runtime reflect.Type) *Variable {
	if _, known := f.numbers[declared]; !known {
		f.numbers[declared] = len(f.numbers)
	}
	return &Variable{f.numbers[declared], static, runtime}
}

// A Call is one call of a [Function]. Only its own goroutine may use it.
type Call struct {
	*Function
	caller    *Call
	outermost *Call // stands for the goroutine
	owner     *Call // the call itself, or for the body of a loop, the call that has the loop

	reached   *Statement    // nil before the first
	declared  []declaration // by the number of the variable
	panic     *panicState   // the panic that the current statement is passing on
	unwinding bool          // that panic has left the call
	iterated  bool          // the current statement is a loop over an iterator, whose body has begun
}

type declaration struct {
	*Variable // nil until it is declared
	address   unsafe.Pointer
}

// Enter begins a call. caller is the next call on the goroutine's stack, or nil.
func (f *Function) Enter(caller *Call) *Call {
	c := &Call{Function: f, caller: caller, declared: make([]declaration, len(f.numbers))}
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
	for c != nil && c.Function != f {
		c = c.caller
	}
	return c
}

// Declare gives the address of a variable. A variable in a loop may have a new address in each iteration.
func (c *Call) Declare(v *Variable, address unsafe.Pointer) {
	c.declared[v.number] = declaration{v, address}
}

// Reach reports that a statement is about to run. If the goroutine has waited, it may have been interrupted.
func (c *Call) Reach(s *Statement) (waited bool) {
	previous, d := c.reached, c.debugger
	if previous == nil && c.owner != c && !c.owner.iterated {
		previous, c.owner.iterated = c.owner.reached, true
	}
	c.reached, c.panic, c.iterated = s, nil, false
	if !d.alert.Load() && !c.file.hasBreakpoint(s.Line) {
		return false
	}
	// A line that has several statements stops once, unless a loop comes back to it.
	sameLine := previous != nil && previous.Line == s.Line && previous != s && previous.Pos <= s.Pos
	d.consider(c, func() Reason {
		switch {
		case d.pausing:
			return Paused
		case sameLine:
			return ""
		case c.file.hasBreakpoint(s.Line):
			return AtBreakpoint
		case d.step.endsAt(c):
			return Stepped
		}
		return ""
	})
	return true
}

// Return reports that the call has returned. Its result is as for [Call.Reach].
func (c *Call) Return() (waited bool) {
	d := c.debugger
	if !d.alert.Load() {
		return false
	}
	caller := d.stepLeaves(c)
	if caller == nil || caller.reached == nil {
		return false
	}
	d.consider(caller, func() Reason {
		if d.step.endsAt(caller) {
			return Stepped
		}
		return ""
	})
	return true
}
