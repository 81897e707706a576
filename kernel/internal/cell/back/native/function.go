package native

import (
	"fmt"
	"slices"
	"strconv"
	"unsafe"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/front/lower"
	"hyperseed/kernel/internal/cell/runtime/guard"
)

// writeFunction writes the forms of a function. Together they make the calls within a plugin
// as fast as in any Go program, and still let a later cell redefine the callee. For function number 3:
//
//	F3    is the function itself; it calls the plugin's other functions directly, so they can be inlined
//	C3    calls them through their entries; it is used once any of them has been redefined
//	E3    is the entry, which is the function as a value; it checks the stack, and then calls
//	      F3, C3 or, if this function has been redefined, the definition in its slot
//	M3    makes a closure, in place of one that the interpreter has made (see closure.go)
//	L3_0  takes over the function's first loop from the interpreter (see loop.go)
//
// Only a function that returns soon has a form C. Any other may be running during a redefinition,
// so its form F tests for one before each call. A closure is written inside the function that makes it.
func (u *unit) writeFunction(f *lower.Function) {
	if receiver := f.SSA.Signature.Recv(); receiver != nil {
		u.addMethods(receiver.Type())
	}
	mayBeRunning := u.Pending == nil && f.Interpreted()
	if f.Slot != nil {
		u.writeDeclared(f)
	} else if mayBeRunning {
		u.writeMaker(f)
	}
	if mayBeRunning {
		u.writeLoops(f)
	}
}

// writeDeclared writes the forms F, C and E.
func (u *unit) writeDeclared(f *lower.Function) {
	n, signature := u.number(f), f.SSA.Signature
	names := parameterNames(signature)
	afterRedefinition := fmt.Sprintf("if b.replaced[%d] { %s }; %s", n, returning(signature, u.slot(f)+arguments(signature, names)), u.checkStack())
	switch {
	case lower.Imported(f.SSA): // a method of a generic package's type
		u.declare(fmt.Sprintf("func (b *unit) F%d%s { %s }\n", n, u.flatSignature(signature, names),
			returning(signature, u.importedCall(f.SSA, names))))
	case !u.returnsSoon(f):
		u.declare(newBody(u, f, callEither).method("F"))
	default:
		u.declare(newBody(u, f, callDirectly).method("F"))
		if len(u.directCallees(f)) > 0 {
			u.declare(newBody(u, f, callEntries).method("C"))
			afterRedefinition += "; " + returning(signature, fmt.Sprintf("b.C%d%s", n, arguments(signature, names)))
		}
	}
	fmt.Fprintf(&u.fields, "E%d func%s\n", n, u.flatSignature(signature, nil))
	fmt.Fprintf(&u.loading, "b.E%d = func%s {\n%s\nif b.changed { %s }\n%s\n%s\n}\n", n, u.flatSignature(signature, names),
		u.onEntry(f), afterRedefinition, u.whileDebugging(f, "nil", names), returning(signature, u.directCall(f, "1", names)))
	fmt.Fprintf(&u.loading, "makers[%d] = func(unsafe.Pointer) any { return b.E%[1]d }\n", n)
}

func (u *unit) declare(text string) { u.declarations.WriteString(generated + text) }

// slot returns an expression for the function's current definition.
func (u *unit) slot(f *lower.Function) string {
	return u.bind(f.Slot, "func"+u.flatSignature(f.SSA.Signature, nil), func() any { return f.Slot.Function() })
}

// entry returns an expression for the function as a value.
func (u *unit) entry(f *lower.Function) string { return "b.E" + strconv.Itoa(u.number(f)) }

// directCall returns a call of the form F. A recursive function also gets the depth of the recursion,
// because counting is cheaper than measuring the stack in every call.
func (u *unit) directCall(f *lower.Function, depth string, values []string) string {
	if u.recursive(f) {
		values = append([]string{depth}, values...)
	}
	return "b.F" + strconv.Itoa(u.number(f)) + arguments(f.SSA.Signature, values)
}

// onEntry returns the check at the start of an entry or a closure. A recursion that does not consist of
// direct calls must pass through an entry. So the entry checks the stack if f can make such a call,
// and otherwise only polls.
func (u *unit) onEntry(f *lower.Function) string {
	if slices.ContainsFunc(append(u.reachable(f), f), makesUnknownCall) {
		return u.checkStack()
	}
	return u.poll()
}

// whileDebugging returns the statement that hands a call to the function's code for the debugger, if one is attached.
func (u *unit) whileDebugging(f *lower.Function, captured string, parameters []string) string {
	type forDebugger struct{ *ssa.Function }
	find := u.bind(forDebugger{f.SSA}, "func(unsafe.Pointer) unsafe.Pointer", func() any {
		return func(captured unsafe.Pointer) unsafe.Pointer {
			if code := f.ForDebugger(); code != nil {
				return code.Make(captured)
			}
			return nil
		}
	})
	signature := f.SSA.Signature
	call := "cast[func" + u.flatSignature(signature, nil) + "](f)" + arguments(signature, parameters)
	return fmt.Sprintf("if *%s { if f := %s(%s); f != nil { %s } }", u.bindHelper("debugging", "*bool", &guard.Debugging), find, captured, returning(signature, call))
}
