package yaegi

import (
	"reflect"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/back/yaegi/steps"
	"hyperseed/kernel/internal/cell/front/lower"
	"hyperseed/kernel/internal/cell/runtime/guard"
	"hyperseed/kernel/internal/cell/runtime/rtype"
)

// yaegi's own defer cannot be used: it evaluates arguments too late, and its recover is wrong.
// So a function with defer statements runs in three parts. Its body runs up to a return or a panic,
// guard makes the deferred calls, and then go/ssa's block "recover" returns the results.

// writeRunDefers ends the first part.
func (b *body) writeRunDefers() {
	if b.fn.Recover != nil {
		b.printf("%s()", b.special(nil, nil, steps.Stop))
	}
}

// ownDefers returns an expression for the function's list of deferred calls.
func (b *body) ownDefers() string {
	return b.special(nil, []reflect.Type{pointerType}, steps.OwnDefers) + "()"
}

func (b *body) writeDefer(statement *ssa.Defer) {
	fn := statement.Call.StaticCallee()
	compiled := lower.BuiltinName(&statement.Call) != "" || fn != nil && lower.Imported(fn)
	mayRecover := b.MayRecover(statement)
	var defers string
	if statement.DeferStack == nil {
		defers = b.toTemporary(b.ownDefers(), pointerType)
	} else {
		defers = b.path(statement.DeferStack)
	}
	b.writeDelayedCall(statement, []string{defers}, func(leading []reflect.Value, call func()) {
		(*guard.Defers)(leading[0].UnsafePointer()).Push(guard.Deferred{Call: call, MayRecover: *mayRecover, Compiled: compiled})
	})
}

// takeRecoverToken writes the first line of a function that calls recover. The function takes the
// token before any of its callees can.
func (b *body) takeRecoverToken() {
	if !lower.CallsRecover(b.fn) {
		return
	}
	b.recoverToken = b.newLocal(pointerType).name
	b.printf("%s = %s()", b.recoverToken, b.helper(nil, []reflect.Type{pointerType}, func([]reflect.Value) []reflect.Value {
		return []reflect.Value{pointerValue(guard.TakeRecoverToken())}
	}))
}

func (b *body) discardRecoverToken(callee *ssa.Function) {
	if b.MustDiscardRecoverToken(b.fn, callee) {
		b.printf("%s()", b.procedure(func() { guard.TakeRecoverToken() }))
	}
}

func (b *body) writeRecover(call *ssa.Call) {
	t := b.erased(call.Type())
	b.assign(call, b.helper([]reflect.Type{pointerType}, []reflect.Type{t}, func(in []reflect.Value) []reflect.Value {
		value := (*guard.RecoverToken)(in[0].UnsafePointer()).Recover()
		return []reflect.Value{rtype.Cast(reflect.ValueOf(&value).Elem(), t)}
	})+"("+b.recoverToken+")")
}
