package steps

import (
	"reflect"
	"slices"
	"unsafe"

	"hyperseed/kernel/internal/cell/runtime/guard"
	"hyperseed/kernel/internal/cell/runtime/rtype"
)

// A Callee says what a call in the user's code calls.
type Callee struct {
	// Function is nil if the function is known only at run time. The first operand of the call is then
	// the function, or the interface whose method is called. The other operands are the arguments.
	Function unsafe.Pointer
	// IsMethod is set for a method of an interface, and Method is then its index in that interface.
	IsMethod bool
	Method   int
	// Signature is erased. For a method of an interface, its first parameter is the interface's data word.
	Signature reflect.Type
	// Reflective is set for a function of package generic. Those are slow only in interpreted
	// code, so their time counts as the interpreter's.
	Reflective bool
}

// find returns the function that is called, given the address of the first operand.
func (c *Callee) find(first unsafe.Pointer) unsafe.Pointer {
	if !c.IsMethod {
		return *(*unsafe.Pointer)(first)
	}
	words := *(*rtype.InterfaceWords)(first)
	if words.Itab == nil {
		panic(guard.NilDereference)
	}
	return words.Method(c.Method)
}

// Bind returns a function that makes the call with these operands, for a go or defer statement.
func (c Callee) Bind(operands []reflect.Value) func() {
	function := c.Function
	if function == nil {
		function = c.find(dataOf(&operands[0]))
		if c.IsMethod {
			operands[0] = reflect.ValueOf((*byte)(rtype.WordsOf(operands[0]).Data))
		} else {
			operands = operands[1:]
		}
	}
	for i, operand := range operands {
		operands[i] = rtype.Cast(operand, c.Signature.In(i))
	}
	return func() { rtype.FunctionAs(function, c.Signature).Call(operands) }
}

// A transfer is an argument or a result of a call, on the caller's side.
type transfer struct {
	place
	copier
	typ reflect.Type
}

func transfers(places []place, types []reflect.Type) (all []transfer) {
	for i, t := range types {
		all = append(all, transfer{places[i], copierOf(t), t})
	}
	return all
}

// Call is the helper that makes the call.
func (c Callee) Call(site Site) Step {
	places := slices.Clone(site.arguments)
	var first place
	if c.IsMethod {
		first, places[0] = places[0], places[0].plus(unsafe.Offsetof(rtype.InterfaceWords{}.Data))
	} else if c.Function == nil {
		first, places = places[0], places[1:]
	}
	arguments, results := transfers(places, slices.Collect(c.Signature.Ins())), transfers(site.results, slices.Collect(c.Signature.Outs()))
	callCompiled := throughRegisters(arguments, results)
	if callCompiled == nil {
		callCompiled = throughReflect(c.Signature, arguments, results)
	}
	next := site.Next
	return func(caller *Frame) Step {
		function := c.Function
		if function == nil {
			function = c.find(first.in(caller))
		}
		interpreted, compiled := resolve(function)
		if interpreted == nil {
			if !c.Reflective {
				caller.Wait()
			}
			callCompiled(compiled, caller)
			caller.Resume()
			if guard.PollAfterCalls { // the run may have been stopped while the call was blocked
				guard.Poll()
			}
			return next
		}
		frame := interpreted.newFrame()
		for i := range arguments {
			arguments[i].copy(frame.slot(len(results)+i), arguments[i].in(caller))
		}
		frame.Push(&caller.Call)
		frame.execute()
		frame.Pop()
		for i := range results {
			results[i].copy(results[i].in(caller), frame.slot(i))
		}
		frame.release()
		return next
	}
}

// A compiledCall calls a compiled function with the arguments in a frame, and stores its results there.
type compiledCall func(function unsafe.Pointer, caller *Frame)

func throughReflect(signature reflect.Type, arguments, results []transfer) compiledCall {
	// Each of these values is then made to refer to its argument, which is quicker than reflect.NewAt.
	templates := make([]reflect.Value, len(arguments))
	for i, argument := range arguments {
		templates[i] = reflect.NewAt(argument.typ, unsafe.Pointer(&noMemory)).Elem()
	}
	return func(function unsafe.Pointer, caller *Frame) {
		values := slices.Clone(templates)
		for i := range values {
			headerOf(&values[i]).pointer = arguments[i].in(caller)
		}
		caller.CountCrossing()
		returned := rtype.FunctionAs(function, signature).Call(values)
		for i := range results {
			results[i].copy(results[i].in(caller), dataOf(&returned[i]))
		}
	}
}
