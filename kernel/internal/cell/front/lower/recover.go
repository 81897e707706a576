package lower

import (
	"slices"

	"golang.org/x/tools/go/ssa"
)

// CallsRecover reports whether fn itself calls recover.
func CallsRecover(fn *ssa.Function) bool {
	return slices.ContainsFunc(fn.Blocks, func(block *ssa.BasicBlock) bool { return slices.ContainsFunc(block.Instrs, isRecover) })
}

func isRecover(instruction ssa.Instruction) bool {
	call, ok := instruction.(*ssa.Call)
	return ok && BuiltinName(&call.Call) == "recover"
}

// MustDiscardRecoverToken reports whether caller must take and drop the guard.RecoverToken before
// it calls callee, which is nil if the call is dynamic.
//
// The token goes to the first function that asks for it. If caller is a deferred function that does
// not call recover itself, then a callee that calls recover would get the token, which Go forbids.
// A wrapper that go/ssa has generated keeps the token for its callee, as Go's own wrappers do.
func (u *Unit) MustDiscardRecoverToken(caller, callee *ssa.Function) bool {
	isWrapper := caller.Syntax() == nil
	if callee == nil || Imported(callee) || isWrapper {
		return false
	}
	if f := u.Function(callee); !f.DefinedHere {
		callee = f.Slot.definition.SSA
	}
	return CallsRecover(callee)
}

// MayRecover returns a flag that is false if the callee of a defer statement is known not to call recover itself.
// The flag must be read when the statement runs, because a later cell may redefine the callee.
func (u *Unit) MayRecover(statement *ssa.Defer) *bool {
	fn := statement.Call.StaticCallee()
	switch {
	case BuiltinName(&statement.Call) != "" || fn != nil && Imported(fn):
		return new(false)
	case fn == nil:
		return new(true)
	case u.Function(fn).Slot != nil:
		return &u.Function(fn).Slot.mayRecover
	}
	return new(mayRecover(fn))
}

// mayRecover is [CallsRecover], but it is also true for a wrapper, which passes the right to recover on to its callee.
func mayRecover(fn *ssa.Function) bool { return fn.Syntax() == nil || CallsRecover(fn) }
