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
