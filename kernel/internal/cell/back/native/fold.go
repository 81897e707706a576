package native

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/front/lower"
)

// findFolds picks the values that are written inside the expression that uses them, and not in a
// temporary. The compiler inlines a function only if its text is small, and a temporary for each
// value would make the text about three times as long.
//
//	t1 := a * b; t2 := t1 + c; return t2    →    return ((a * b) + c)
func (b *body) findFolds(block *ssa.BasicBlock) {
	// A value may move only within its segment. A segment is a sequence of instructions
	// from one line of the cell, of which only the last may have a side effect.
	segment := map[ssa.Instruction]int{}
	current, line := 1, 0
	for _, instruction := range b.instructions(block) {
		if next := b.lineOf(instruction); next != 0 && next != line {
			current++
			line = next
		}
		segment[instruction] = current
		if !isPure(instruction) && !b.skipped[instruction] {
			current++
		}
	}
	for _, instruction := range b.instructions(block) {
		if !isPure(instruction) || b.skipped[instruction] {
			continue
		}
		v := instruction.(ssa.Value)
		users := *v.Referrers()
		if len(users) != 1 {
			continue
		}
		if user := users[0]; segment[user] == segment[instruction] && takesExpressions(user) && !b.skipped[user] {
			b.folded[v] = true
		}
	}
}

// isPure reports whether an instruction has no side effect, other than a possible panic.
func isPure(instruction ssa.Instruction) bool {
	switch v := instruction.(type) {
	case *ssa.BinOp, *ssa.FieldAddr, *ssa.IndexAddr, *ssa.Field, *ssa.Index, *ssa.Convert, *ssa.Slice:
		return true
	case *ssa.UnOp:
		return v.Op != token.ARROW
	case *ssa.Call:
		return slices.Contains([]string{"len", "cap", "min", "max"}, lower.BuiltinName(&v.Call))
	}
	return false
}

// takesExpressions reports whether an instruction evaluates its operands at once.
func takesExpressions(instruction ssa.Instruction) bool {
	switch instruction.(type) {
	case *ssa.Store, *ssa.MapUpdate, *ssa.Lookup, *ssa.If, *ssa.Return, *ssa.Call:
		return true
	}
	return isPure(instruction)
}

// findAppends removes the slice that go/ssa makes of the elements in a call of append.
// Appending that slice would call the runtime to copy it.
func (b *body) findAppends(block *ssa.BasicBlock) {
	for _, instruction := range b.instructions(block) {
		call, ok := instruction.(*ssa.Call)
		if !ok || lower.BuiltinName(&call.Call) != "append" {
			continue
		}
		slice, _ := call.Call.Args[1].(*ssa.Slice)
		if slice == nil {
			continue
		}
		array, _ := slice.X.(*ssa.Alloc)
		if array == nil || array.Comment != "varargs" {
			continue
		}
		b.skipped[array], b.skipped[slice] = true, true
		for _, user := range *array.Referrers() {
			if element, ok := user.(*ssa.IndexAddr); ok {
				store := (*element.Referrers())[0].(*ssa.Store)
				b.skipped[element], b.skipped[store] = true, true
				b.appended[slice] = append(b.appended[slice], store.Val)
			}
		}
	}
}
