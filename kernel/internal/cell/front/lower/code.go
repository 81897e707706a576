package lower

import (
	"cmp"
	"unsafe"

	"hyperseed/kernel/internal/cell/runtime/rtype"
)

// Code is what a back end makes of a function. One function may have interpreted code, compiled code
// and code for the debugger at once. They all have the same meaning, and work on the same data.
type Code struct {
	// Make returns the function as a value (see [rtype.Slot]). A method takes its receiver as the first
	// parameter. For a closure, captured points to a struct that has the closure's free variables in order.
	// Make is nil if the code serves only as a part of another function.
	Make func(captured unsafe.Pointer) (function unsafe.Pointer)
	// Loops has compiled code for each of [Function.Loops], or is empty.
	Loops []LoopCode
	// Replaced, unless it is nil, is called when a later cell has put another definition in the function's slot.
	Replaced func()
	// OnRequest is set if the user has asked for the code to be compiled. The engine may then call it on all cores.
	OnRequest bool
}

// Define gives a function of the unit's queue its first code, which takes effect at [Unit.Commit].
func (f *Function) Define(code *Code) { f.first = code }

// Make is [Code.Make] for the function's first code. Interpreted code changes over to compiled code by itself.
func (f *Function) Make(captured unsafe.Pointer) unsafe.Pointer { return f.first.Make(captured) }

// Interpreted reports whether the function's first code is the interpreter's.
func (f *Function) Interpreted() bool { return !f.Unit.compiled }

// Compiled returns the compiled code that has taken over from the function's first code, or nil.
func (f *Function) Compiled() *Code { return f.compiled.Load() }

// A Compilation holds compiled code for functions that already have code.
type Compilation map[*Function]*Code

// TakeOver makes every later call of the functions run their compiled code. That also holds for
// function values that already exist. A loop that is being interpreted changes over after its current iteration.
func (c Compilation) TakeOver() {
	// The functions call each other directly, so all must learn of a redefinition before any can run.
	for f, code := range c {
		if f.Slot != nil && f.Slot.definition != f {
			code.Replaced()
		} else if f.Slot != nil {
			f.Slot.onReplace = append(f.Slot.onReplace, code.Replaced)
		}
	}
	for f, code := range c {
		if code.Make == nil {
			continue
		}
		staysInSlot := cmp.Or(f.Compiled(), f.first).OnRequest && !code.OnRequest
		f.compiled.Store(&Code{Make: code.Make, Loops: code.Loops, OnRequest: staysInSlot || code.OnRequest})
		if f.Slot != nil && f.Slot.definition == f && !staysInSlot {
			f.Slot.Set(code.Make(nil))
		}
	}
}

// A Slot holds the current definition of a function that any cell may call.
type Slot struct {
	*rtype.Slot
	definition *Function
	mayRecover bool // see [Unit.MayRecover]
	// onReplace has the Replaced function of each copy of the definition. There may be many copies,
	// because a plugin has its own copy of every function that it calls.
	onReplace []func()
}

// install makes f the definition in its slot.
func (u *Unit) install(f *Function) {
	p, slot := u.program, f.Slot
	isNewInstance := f.key != "" && len(f.SSA.TypeArgs()) > 0 && slot.definition == nil
	if e := u.Plan.EntityOf(f.SSA.Object()); e != nil && isNewInstance {
		p.instances[e] = append(p.instances[e], f.SSA.TypeArgs())
	}
	earlierCopies := slot.onReplace
	slot.definition, slot.onReplace = f, nil
	slot.mayRecover = mayRecover(f.SSA)
	slot.Set(f.Make(nil))
	if f.first.Replaced != nil {
		slot.onReplace = append(slot.onReplace, f.first.Replaced)
	}
	for _, replaced := range earlierCopies {
		replaced()
	}
	if f.key != "" {
		p.slots[f.key] = slot
	}
}

// Definition returns the function whose body runs when a slot is called. If u is not nil, its
// definitions count as if it had been committed.
func (u *Unit) Definition(slot *Slot) *Function {
	if u != nil && u.definitions[slot] != nil {
		return u.definitions[slot]
	}
	return slot.definition
}

// ForDebugger returns the code that runs in place of any other while guard.Debugging is set. That code
// is made when it is first needed. ForDebugger returns nil if the function cannot be interpreted.
func (f *Function) ForDebugger() *Code {
	u := f.Unit
	u.debugOnce.Do(func() {
		if translate := u.program.host.ForDebugger; translate != nil && !u.compiled {
			u.debugCode = translate(u)
		}
	})
	return u.debugCode[f]
}
