package native

import (
	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/front/lower"
	"hyperseed/kernel/internal/cell/runtime/guard"
)

// Go's recover works only in the very function that was deferred. But a cell's function may be
// interpreted, or reached through its entry. So guard recovers the panic, and hands it to that
// function as a guard.RecoverToken.

func (b *body) writeDefer(statement *ssa.Defer) {
	call := b.thunk(&statement.Call)
	compiled := isCompiled(&statement.Call)
	mayRecover := "*" + b.bind(statement, "*bool", func() any { return b.MayRecover(statement) })
	fn := statement.Call.StaticCallee()
	isLiteral := fn != nil && fn.Parent() != nil
	switch {
	case statement.DeferStack != nil:
		b.writePush("unsafe.Pointer("+b.value(statement.DeferStack)+")", call, mayRecover, compiled)
	case b.loop != nil: // the interpreter will make the deferred calls
		b.writePush("defers", call, mayRecover, compiled)
	case compiled:
		b.printf("defer %s()", call)
	case isLiteral && !lower.CallsRecover(fn): // this form needs no allocation
		b.printf("defer func() { if !*%s || !%s() { %s() } }()", b.bindHelper("pollAfterCalls", "*bool", &guard.PollAfterCalls),
			b.bindHelper("isStopped", "func() bool", guard.IsStopped), call)
	default:
		b.printf("defer %s(%s, %s)", b.bindHelper("deferred", "func(func(), bool)", guard.RunDeferred), call, mayRecover)
	}
}

// writePush adds a call to a *guard.Defers.
func (b *body) writePush(defers, call, mayRecover string, compiled bool) {
	push := b.bindHelper("push", "func(unsafe.Pointer, func(), bool, bool)", func(d *guard.Defers, call func(), mayRecover, compiled bool) {
		d.Push(guard.Deferred{Call: call, MayRecover: mayRecover, Compiled: compiled})
	})
	b.printf("%s(%s, %s, %s, %t)", push, defers, call, mayRecover, compiled)
}

// writeDeferStack makes the list of deferred calls for a function that has a defer statement inside
// a loop over an iterator.
func (b *body) writeDeferStack(call *ssa.Call) {
	name := b.newName()
	b.printf("%s := %s()", name, b.bindHelper("defers", "func() unsafe.Pointer", func() *guard.Defers { return new(guard.Defers) }))
	b.printf("defer %s(%s)", b.bindHelper("unwind", "func(unsafe.Pointer)", (*guard.Defers).Run), name)
	b.define(call, b.typeExpr(call.Type())+"("+name+")")
}

func (b *body) takeRecoverToken() string {
	return b.bindHelper("recoverToken", "func() unsafe.Pointer", guard.TakeRecoverToken) + "()"
}

func (b *body) discardRecoverToken(callee *ssa.Function) {
	if b.MustDiscardRecoverToken(b.f.SSA, callee) {
		b.printf("%s", b.takeRecoverToken())
	}
}
