package steps

import (
	"reflect"
	"sync"
	"sync/atomic"
	"unsafe"

	"hyperseed/kernel/internal/cell/debugger"
	"hyperseed/kernel/internal/cell/front/lower"
	"hyperseed/kernel/internal/cell/runtime/guard"
	"hyperseed/kernel/internal/cell/runtime/rtype"
)

// A Function is an interpreted function. The writer of its text sets the exported fields.
type Function struct {
	Lowered *lower.Function
	// Name is its name in the text.
	Name string
	// Signature is its erased type, without the captured variables.
	Signature reflect.Type
	// Captured is the struct of a closure's free variables, or nil.
	Captured    reflect.Type
	ForDebugger bool
	// Debugged is nil unless the function reports to the debugger.
	Debugged *debugger.Function
	// AfterDefers marks the code that returns the results, if the function has defer statements.
	AfterDefers Mark
	// Exits marks each edge that leaves a loop.
	Exits map[lower.Edge]*Mark
	// LoopVariables names the variables that hold the inputs and outputs of each loop.
	LoopVariables [][]string

	declaration   node
	globals       *yaegiFrame
	start         Step
	body          guard.Body
	runsOnce      bool
	captured      []capturedVariable
	variableSlots func() map[string]int

	slotTypes       []reflect.Type
	refersElsewhere []bool // for each slot, whether its step makes it refer to other memory
	layOut          sync.Once
	storage         reflect.Type // these three are set by layOut
	offsets         []uintptr
	emptySlots      []reflect.Value
	idleFrames      sync.Pool

	profiledLines atomic.Pointer[lineTable] // nil until the function has been profiled
}

type capturedVariable struct {
	copier
	offset uintptr
	slot   int
}

func capturedVariables(captured reflect.Type, firstSlot int) (all []capturedVariable) {
	if captured != nil {
		for field := range captured.Fields() {
			all = append(all, capturedVariable{copierOf(field.Type), field.Offset, firstSlot + len(all)})
		}
	}
	return all
}

// A closure is an interpreted function as a value. That value is a slot, so that compiled code can take its place.
type closure struct {
	slot     *rtype.Slot
	function *Function
	captured unsafe.Pointer
}

// Make implements [lower.Code.Make].
func (f *Function) Make(captured unsafe.Pointer) unsafe.Pointer {
	c := &closure{slot: rtype.NewSlot(), function: f, captured: captured}
	c.slot.Interpreted = unsafe.Pointer(c)
	c.slot.Set(rtype.FunctionOf(reflect.MakeFunc(f.Signature, c.callFromCompiledCode)))
	return c.slot.Function()
}

// MakeClosure returns the helper that makes a closure of f from its captured variables.
func MakeClosure(f *lower.Function, captured reflect.Type) Helper {
	variables := capturedVariables(captured, 0)
	return func(site Site) Step {
		return func(frame *Frame) Step {
			record := reflect.New(captured).UnsafePointer()
			for i, v := range variables {
				v.copy(unsafe.Add(record, v.offset), site.arguments[i].in(frame))
			}
			*(*unsafe.Pointer)(site.results[0].in(frame)) = f.Make(record)
			return site.Next
		}
	}
}

// replacement returns the function that is to run in place of the closure's own steps, or nil.
func (c *closure) replacement() unsafe.Pointer {
	f := c.function
	if f.ForDebugger {
		return nil
	}
	if guard.Debugging {
		if code := f.Lowered.ForDebugger(); code != nil {
			return code.Make(c.captured)
		}
	}
	code := f.Lowered.Compiled()
	if code == nil {
		return nil
	}
	compiled := code.Make(c.captured)
	c.slot.Set(compiled)
	atomic.StorePointer(&c.slot.Interpreted, nil) // from now on, every call goes straight to the compiled code
	return compiled
}

// resolve follows a function through any slots. It returns either an interpreted closure or a compiled function.
func resolve(function unsafe.Pointer) (interpreted *closure, compiled unsafe.Pointer) {
	for {
		if function == nil {
			panic(guard.NilDereference)
		}
		slot := rtype.SlotOf(function)
		if slot == nil {
			return nil, function
		}
		c := (*closure)(atomic.LoadPointer(&slot.Interpreted))
		if c == nil {
			function = slot.Get()
		} else if function = c.replacement(); function == nil {
			return c, nil
		}
	}
}

// newFrame returns a frame that holds the closure's captured variables.
func (c *closure) newFrame() *Frame {
	frame := c.function.newFrame()
	for _, v := range c.function.captured {
		v.copy(frame.slot(v.slot), unsafe.Add(c.captured, v.offset))
	}
	return frame
}

func (c *closure) callFromCompiledCode(arguments []reflect.Value) []reflect.Value {
	signature := c.function.Signature
	if other := c.replacement(); other != nil {
		return rtype.FunctionAs(other, signature).Call(arguments)
	}
	frame, n := c.newFrame(), signature.NumOut()
	for i, argument := range arguments {
		frame.data[n+i].Set(argument)
	}
	frame.FromCompiledCode(frame.execute)
	results := make([]reflect.Value, n)
	for i := range results {
		results[i] = reflect.ValueOf(frame.data[i].Interface()) // a copy, since the frame is used again
	}
	frame.release()
	return results
}
