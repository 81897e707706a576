package steps

import (
	"unsafe"

	"hyperseed/kernel/internal/cell/front/lower"
	"hyperseed/kernel/internal/cell/runtime/guard"
)

// BackEdge returns the helper that ends an iteration of a loop. It polls for an interrupt, and lets
// compiled code take over if there is any. loop is the index in lower.Function.Loops, or -1.
func (f *Function) BackEdge(loop int) Helper {
	return func(site Site) Step {
		// The header's step does not exist yet, so site.Next only leads to it, and has no line.
		header := execOf(site.following)
		return func(frame *Frame) Step {
			if guard.PollInLoops {
				guard.Poll()
			}
			f.reportToObserver()
			if code := f.Lowered.Compiled(); code != nil && loop >= 0 && len(code.Loops) > 0 && !guard.Debugging {
				return frame.runCompiledLoop(loop, code.Loops[loop])
			}
			return *header
		}
	}
}

// runCompiledLoop runs the rest of a loop as compiled code, and returns the step after it.
func (f *Frame) runCompiledLoop(loop int, code lower.LoopCode) Step {
	function := f.function
	var variables []unsafe.Pointer
	for _, name := range function.LoopVariables[loop] {
		variables = append(variables, f.variable(name))
	}
	f.Wait()
	exit := code(variables, unsafe.Pointer(f.defers))
	f.Resume()
	return function.Exits[function.Lowered.Loops()[loop].Exits[exit]].step
}

// variable returns the address of a parameter or a local variable, given its name in the generated code.
func (f *Frame) variable(name string) unsafe.Pointer {
	slot, found := f.function.variableSlots()[name]
	if !found {
		panic("no variable " + name + " in " + f.function.Name)
	}
	return f.slot(slot)
}

// findVariables returns the slot of each parameter and local variable.
func (f *Function) findVariables() map[string]int {
	slots, finder := map[string]int{}, newFinder(f)
	first := f.Signature.NumOut()
	for i, parameter := range *childrenOf(f.declaration.child(2).child(1)) {
		slots[*identifierOf(parameter.child(0))] = first + i
	}
	f.declaration.child(3).walk(func(n node) {
		if name := *identifierOf(n); len(name) > 1 && name[0] == 'v' {
			if p, t := finder.find(n); t != nil && p.fixed == nil {
				slots[name] = p.slot
			}
		}
	})
	return slots
}
