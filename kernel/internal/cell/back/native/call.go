package native

import (
	"fmt"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/front/check"
	"hyperseed/kernel/internal/cell/front/lower"
	"hyperseed/kernel/internal/cell/runtime/guard"
)

func (b *body) writeCall(call *ssa.Call) {
	common := &call.Call
	switch name := lower.BuiltinName(common); name {
	case "":
	case "ssa:deferstack":
		b.writeDeferStack(call)
		return
	case "recover":
		b.define(call, b.bindHelper("recover", "func(unsafe.Pointer) any", (*guard.RecoverToken).Recover)+"("+b.recoverToken+")")
		return
	default:
		b.defineAll(call, b.builtinCall(common, b.builtinArguments(common)))
		return
	}
	if b.writeMust(call) {
		return
	}
	values := b.valuesOf(common.Args)
	direct := b.directCallee(b.f, call)
	b.discardRecoverToken(common.StaticCallee())
	switch {
	case direct == nil || b.style == callEntries:
		b.defineAll(call, b.call(common, b.callee(common), values))
	case b.style == callDirectly:
		b.defineAll(call, b.directCall(direct, "", values))
	default:
		assignment, depth := "", "1"
		if names := b.declareAll(call); len(names) > 0 {
			assignment = strings.Join(names, ", ") + " = "
		}
		if b.countsDepth {
			depth = "depth+1"
		}
		b.printf("if b.changed { %s%s } else { %[1]s%[3]s }", assignment, b.call(common, b.callee(common), values), b.directCall(direct, depth, values))
	}
	if direct == nil && !returnsAtOnce(common) {
		b.printf("%s", b.pollIf("pollAfterCalls", &guard.PollAfterCalls)) // the run may have been stopped while the call was blocked
	}
}

// callee returns an expression for the function that is called. It returns "" for a built-in or
// imported function, since such a function cannot always be used as a value.
func (b *body) callee(call *ssa.CallCommon) string {
	if call.IsInvoke() {
		return b.value(call.Value) + "." + call.Method.Name()
	}
	if isCompiled(call) {
		return ""
	}
	return b.value(call.Value)
}

// isCompiled reports whether the callee is known to be a built-in function or a library's.
func isCompiled(call *ssa.CallCommon) bool {
	fn, static := call.Value.(*ssa.Function)
	return lower.BuiltinName(call) != "" || static && lower.Imported(fn)
}

func (b *body) call(call *ssa.CallCommon, callee string, values []string) string {
	switch {
	case callee != "":
		return callee + arguments(call.Signature(), values)
	case lower.BuiltinName(call) != "":
		return b.builtinCall(call, values)
	}
	return b.importedCall(call.StaticCallee(), values)
}

// thunk evaluates the operands of a go or defer statement now, and returns a function literal that makes the call later.
func (b *body) thunk(call *ssa.CallCommon) string {
	callee := b.callee(call)
	if callee != "" {
		name := b.newName()
		b.printf("%s := %s", name, callee)
		callee = name
	}
	var values []string
	for _, v := range call.Args {
		values = append(values, b.copyOf(v))
	}
	return "func() { " + b.call(call, callee, values) + " }"
}

// These generic functions inspect the run-time types of their type arguments, so they must not be given erased types.
var reflectiveGenerics = []string{"errors.AsType", "reflect.TypeFor", "reflect.TypeAssert", "hash/maphash.Comparable", "hash/maphash.WriteComparable"}

// linksFunction reports whether the plugin imports a library's function. If not, it calls the function through a binding.
func (u *unit) linksFunction(fn *ssa.Function) bool {
	object := fn.Object().(*types.Func).Origin()
	if fn.Origin() != nil {
		return object.Pkg().Path() != check.PreludePath && !slices.Contains(reflectiveGenerics, object.FullName())
	}
	return u.linksTo(object, fn.Signature) && (fn.Signature.Recv() == nil || u.isUnerased(fn.Signature.Recv().Type(), true))
}

func (u *unit) importedFunction(fn *ssa.Function) string {
	if u.linksFunction(fn) {
		return u.qualify(fn.Object()) + u.typeArguments(fn.Object(), fn.TypeArgs())
	}
	return u.bind(fn, "func"+u.flatSignature(fn.Signature, nil), func() any { return u.ImportedFunction(fn) })
}

func (u *unit) importedCall(fn *ssa.Function, values []string) string {
	if fn.Signature.Recv() != nil && u.linksFunction(fn) {
		return values[0] + "." + fn.Object().Name() + arguments(fn.Signature, values[1:])
	}
	return u.importedFunction(fn) + arguments(fn.Signature, values)
}

// writeMust writes a call of the prelude's must inline, and reports whether call is one.
// The host's own must is generic, and so would go through reflection.
func (b *body) writeMust(call *ssa.Call) bool {
	fn := call.Call.StaticCallee()
	if fn == nil || !lower.Imported(fn) || fn.Origin() == nil || fn.Object().Pkg().Path() != check.PreludePath {
		return false
	}
	values := b.valuesOf(call.Call.Args)
	last := len(values) - 1
	b.printf("%s(%s)", b.bindHelper("must", "func(error)", guard.Must), values[last])
	b.defineAll(call, strings.Join(values[:last], ", "))
	return true
}

func (b *body) builtinArguments(call *ssa.CallCommon) (values []string) {
	for _, v := range call.Args {
		if elements, ok := b.appended[v]; ok {
			values = append(values, b.valuesOf(elements)...)
		} else {
			values = append(values, b.nonConstant(v))
		}
	}
	return values
}

func (b *body) builtinCall(call *ssa.CallCommon, values []string) string {
	list := strings.Join(values, ", ")
	switch name := lower.BuiltinName(call); name {
	case "ssa:wrapnilchk":
		return values[0] // the load that follows fails on nil
	case "recover":
		return "_ = 0" // this is "defer recover()", which recovers nothing
	case "print", "println":
		return fmt.Sprintf("%s(%t, %s)", b.bindHelper("print", "func(bool, ...any)", guard.Print), name == "println", list)
	case "delete":
		return "guardedDelete(" + b.mapGuard() + ", " + list + ")"
	case "clear":
		if isMap(call.Args[0].Type()) {
			return "guardedClear(" + b.mapGuard() + ", " + list + ")"
		}
		return "clear(" + list + ")"
	case "append":
		if _, listsElements := b.appended[call.Args[1]]; !listsElements {
			list += "..."
		}
		return "append(" + list + ")"
	default:
		return name + "(" + list + ")"
	}
}
