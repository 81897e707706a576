package yaegi

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/front/lower"
)

// postpone records an instruction, to be written when its value is needed or is about to change.
func (b *body) postpone(instruction ssa.Instruction) {
	o := b.operand(instruction.(ssa.Value))
	o.pending = instruction
	if o.uses <= 0 || isSwitchTag(o.value) || isSelectOperand(o.value) {
		b.materialize(o)
		return
	}
	switch load := instruction.(type) {
	case *ssa.Call:
		b.pendingLens = append(b.pendingLens, o)
	case *ssa.Lookup:
		b.pendingLoads = append(b.pendingLoads, o)
	case *ssa.UnOp:
		if load.Op != token.MUL {
			return
		}
		o.root = rootOf(load.X)
		if local := lower.LocalVariable(load.X); local != nil {
			// No code is needed: the variable itself holds the value, until it is next assigned.
			o.pending = nil
			o.name = b.operand(local).lvalue
			o.alias = true
		}
		b.pendingLoads = append(b.pendingLoads, o)
	}
}

// materializeLens writes the postponed calls of len if the next instruction is a call or a receive.
// Go evaluates all three from left to right.
func (b *body) materializeLens(next ssa.Instruction) {
	switch next.(type) {
	case *ssa.Call, *ssa.UnOp:
		for _, o := range b.pendingLens {
			if o.pending != nil {
				b.materialize(o)
			}
		}
		b.pendingLens = nil
	}
}

// isSwitchTag reports whether v is the tag of a switch, which must be read before any call in the cases.
func isSwitchTag(v ssa.Value) bool {
	block := v.(ssa.Instruction).Block()
	branch, ok := block.Instrs[len(block.Instrs)-1].(*ssa.If)
	if !ok || block.Succs[0].Comment != "switch.body" {
		return false
	}
	comparison, ok := branch.Cond.(*ssa.BinOp)
	if !ok || comparison.X != v {
		return false
	}
	_, isConstant := comparison.Y.(*ssa.Const)
	return !isConstant
}

// isSelectOperand reports whether v is an operand of a select, which must be read before any call in a later case.
func isSelectOperand(v ssa.Value) bool {
	return slices.ContainsFunc(*v.Referrers(), func(user ssa.Instruction) bool {
		_, isSelect := user.(*ssa.Select)
		return isSelect
	})
}

// beforeWrite materializes the postponed loads whose values a write could change. root is the local
// variable that is written, or nil for any other memory.
func (b *body) beforeWrite(root *ssa.Alloc) {
	for _, o := range slices.Clone(b.pendingLoads) {
		if o.root == root && o.uses > 0 && (o.pending != nil || o.alias) {
			b.materialize(o)
		}
	}
	b.pendingLoads = slices.DeleteFunc(b.pendingLoads, func(o *operand) bool { return o.uses == 0 || o.pending == nil && !o.alias })
}

// canPostpone reports whether an instruction has no side effects, and may be written after the calls
// of its statement. See [operand].
func canPostpone(instruction ssa.Instruction) bool {
	switch instruction := instruction.(type) {
	case *ssa.BinOp, *ssa.Field, *ssa.FieldAddr, *ssa.Index, *ssa.IndexAddr, *ssa.ChangeType:
		return true
	case *ssa.UnOp:
		return instruction.Op != token.ARROW
	case *ssa.Lookup:
		return !instruction.CommaOk
	case *ssa.Call:
		if lower.BuiltinName(&instruction.Call) == "len" {
			_, isSlice := instruction.Call.Args[0].Type().Underlying().(*types.Slice)
			return isSlice
		}
	case *ssa.Convert:
		return isBasic(instruction.X.Type(), types.IsNumeric)
	case *ssa.MakeInterface:
		switch instruction.X.Type().Underlying().(type) {
		case *types.Struct, *types.Array:
			return false
		}
		return true
	}
	return false
}
