package steps

import (
	"unsafe"

	"hyperseed/kernel/internal/cell/debugger"
	"hyperseed/kernel/internal/cell/runtime/guard"
)

// executeDebugged is the part of [Frame.execute] that runs a function which reports to the debugger.
func (f *Frame) executeDebugged() {
	call := f.function.Debugged.Enter(f.debuggedCaller())
	f.debugged = call
	returned := false
	defer func() {
		if !returned {
			call.Unwind()
		}
	}()
	body := func() { f.run(f.function.start) }
	if f.function.AfterDefers.isSet {
		f.defers = new(guard.Defers)
		reportPanic(call, func() { f.defers.RunAfter(func() { reportPanic(call, body) }) })
		f.defers = nil
		f.run(f.function.AfterDefers.step)
	} else {
		reportPanic(call, body)
	}
	returned, f.debugged = true, nil
	if waited := call.Return(); waited {
		guard.Poll()
	}
}

// debuggedCaller returns the debugger's record of the nearest caller that has one, or nil.
func (f *Frame) debuggedCaller() *debugger.Call {
	for c := f.Caller; c != nil; c = c.Caller {
		if frame := (*Frame)(unsafe.Add(unsafe.Pointer(c), -int(unsafe.Offsetof(f.Call)))); frame.debugged != nil {
			return frame.debugged
		}
	}
	return nil
}

// reportPanic calls run, and tells the debugger if a panic begins in it. The panic then goes on.
// Its frames are still on Go's stack, so its trace stays the same.
func reportPanic(call *debugger.Call, run func()) {
	defer func() {
		if call.IsPanicking() { // to recover in every frame would take quadratic time
			return
		}
		if value := recover(); value != nil {
			call.Panic(func() string { return guard.PanicMessage(value) })
			panic(value)
		}
	}()
	run()
}

// Reach returns the helper that reports a statement.
func Reach(statement *debugger.Statement) Helper {
	return func(site Site) Step {
		return func(frame *Frame) Step {
			if frame.debugged != nil && frame.debugged.Reach(statement) {
				guard.Poll()
			}
			return site.Next
		}
	}
}

// Declare returns the helper that reports the address of a variable. Its argument is that variable, or a pointer to it.
func Declare(variable *debugger.Variable, isPointer bool) Helper {
	return func(site Site) Step {
		return func(frame *Frame) Step {
			address := site.arguments[0].in(frame)
			if isPointer {
				address = *(*unsafe.Pointer)(address)
			}
			if frame.debugged != nil {
				frame.debugged.Declare(variable, address)
			}
			return site.Next
		}
	}
}
