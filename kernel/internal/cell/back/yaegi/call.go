package yaegi

import (
	"go/types"
	"reflect"
	"unsafe"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/back/yaegi/steps"
	"hyperseed/kernel/internal/cell/front/lower"
	"hyperseed/kernel/internal/cell/runtime/guard"
	"hyperseed/kernel/internal/cell/runtime/rtype"
)

// function returns a function of a cell or of a package as a value. That of a cell is its slot, so
// the value follows a redefinition, and a change to compiled code.
func (u *unit) function(fn *ssa.Function) unsafe.Pointer {
	if lower.Imported(fn) {
		return rtype.FunctionOf(u.ImportedFunction(fn))
	}
	return u.Function(fn).Slot.Function()
}

// functionValue returns a path to a function as a value.
func (u *unit) functionValue(fn *ssa.Function) string {
	return "*" + u.symbol("G", fn, func() reflect.Value {
		return rtype.FunctionAs(u.function(fn), rtype.Erase(u.RuntimeSignature(fn.Signature, true))).Addr()
	})
}

// callee describes what a call, go or defer statement calls, unless that is a built-in function.
// The operands are the arguments, after the function or interface if that is known only at run time.
func (b *body) callee(call *ssa.CallCommon) (c steps.Callee, operands []ssa.Value) {
	if fn, static := call.Value.(*ssa.Function); static {
		c = steps.Callee{Function: b.function(fn), Signature: b.flatSignature(fn.Signature)}
		c.Reflective = lower.Imported(fn) && fn.Origin() != nil
		return c, call.Args
	}
	operands = append([]ssa.Value{call.Value}, call.Args...)
	if !call.IsInvoke() {
		return steps.Callee{Signature: unwrapFunc(b.erased(call.Value.Type()))}, operands
	}
	method, _ := b.RuntimeType(call.Value.Type()).MethodByName(call.Method.Name())
	in := append([]reflect.Type{pointerType}, lower.Tuple(call.Signature().Params(), b.erased)...)
	signature := reflect.FuncOf(in, lower.Tuple(call.Signature().Results(), b.erased), false)
	return steps.Callee{IsMethod: true, Method: method.Index, Signature: signature}, operands
}

// pointerType is the type of a pointer that the generated code only passes from one helper to another.
var pointerType = rtype.Erase(reflect.TypeFor[unsafe.Pointer]())

func pointerValue[T any](p *T) reflect.Value { return reflect.ValueOf((*byte)(unsafe.Pointer(p))) }

func typesOf(values []ssa.Value) (all []types.Type) {
	for _, v := range values {
		all = append(all, v.Type())
	}
	return all
}

func (b *body) writeCall(call *ssa.Call) {
	var helper string
	operands := call.Call.Args
	if builtin, ok := call.Call.Value.(*ssa.Builtin); ok {
		if b.writeBuiltin(call) {
			return
		}
		helper = b.builtinHelper(builtin.Name(), typesOf(operands), builtin.Type().(*types.Signature).Results())
	} else {
		var c steps.Callee
		c, operands = b.callee(&call.Call)
		helper = b.special(b.erasedTypes(operands), lower.Tuple(call.Call.Signature().Results(), b.erased), c.Call)
	}
	paths := b.paths(operands)
	b.discardRecoverToken(call.Call.StaticCallee())
	b.setLine(call.Pos())
	b.assign(call, helper+list(paths))
}

// writeDelayedCall writes a go or defer statement. The code evaluates the leading paths, the callee and
// its arguments. It then calls schedule, which arranges for the call to be made later.
func (b *body) writeDelayedCall(statement ssa.CallInstruction, leading []string, schedule func(leading []reflect.Value, call func())) {
	common := statement.Common()
	operands := common.Args
	var bind func(operands []reflect.Value) func()
	if name := lower.BuiltinName(common); name != "" {
		builtin := builtinNamed(name)
		bind = func(operands []reflect.Value) func() { return func() { builtin(operands) } }
	} else {
		var c steps.Callee
		c, operands = b.callee(common)
		bind = c.Bind
	}
	n := len(leading)
	var in []reflect.Type
	for range n {
		in = append(in, pointerType)
	}
	helper := b.helper(append(in, b.erasedTypes(operands)...), nil, func(in []reflect.Value) []reflect.Value {
		copies := make([]reflect.Value, len(in)-n)
		for i, v := range in[n:] {
			copies[i] = reflect.New(v.Type()).Elem()
			copies[i].Set(v)
		}
		schedule(in[:n], bind(copies))
		return nil
	})
	paths := append(leading, b.paths(operands)...)
	b.setLine(statement.Pos())
	b.printf("%s%s", helper, list(paths))
}

func (b *body) writeGo(statement *ssa.Go) {
	b.writeDelayedCall(statement, nil, func(_ []reflect.Value, call func()) { guard.Go(call) })
}
