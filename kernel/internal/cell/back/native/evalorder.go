package native

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/front/lower"
)

// The Go specification does not say whether a statement reads a variable before or after its calls.
// go/ssa reads it before, and the Go compiler reads it after. Cells must give the same results as
// Go programs, so this file moves the reads.
//
//	t1 = *count; t2 = next(); print(t1, t2)    →    t2 = next(); t1 = *count; print(t1, t2)

// A schedule is the new order of a block's instructions, while it is being built.
type schedule struct {
	emitted   []ssa.Instruction
	postponed []ssa.Instruction
}

// emit appends an instruction, after any postponed instructions that compute its operands.
func (s *schedule) emit(instruction ssa.Instruction) {
	s.postponed = slices.DeleteFunc(s.postponed, func(p ssa.Instruction) bool { return p == instruction })
	for _, operand := range instruction.Operands(nil) {
		if needed, ok := (*operand).(ssa.Instruction); ok && slices.Contains(s.postponed, needed) {
			s.emit(needed)
		}
	}
	s.emitted = append(s.emitted, instruction)
}

// emitPostponed emits the postponed instructions that match, in their original order.
func (s *schedule) emitPostponed(match func(ssa.Instruction) bool) {
	for _, p := range slices.Clone(s.postponed) {
		if match(p) && slices.Contains(s.postponed, p) {
			s.emit(p)
		}
	}
}

func anyInstruction(ssa.Instruction) bool { return true }

// instructions returns the instructions of a block in the order in which they are written. Each one
// without side effects is postponed until its value is needed, or until its statement ends.
func (b *body) instructions(block *ssa.BasicBlock) []ssa.Instruction {
	if b.ordered[block] != nil {
		return b.ordered[block]
	}
	var s schedule
	var current ast.Node
	all := b.f.WithReferences(block)
	for i, instruction := range all {
		statement := b.statementOf(all[i:])
		if statement != nil && statement != current {
			s.emitPostponed(anyInstruction)
			current = statement
		}
		if _, isReference := instruction.(*ssa.DebugRef); isReference {
			continue
		}
		if canPostpone(instruction) {
			s.postponed = append(s.postponed, instruction)
			continue
		}
		switch v := instruction.(type) {
		case *ssa.Call, *ssa.UnOp: // calls and receives keep their order, and len counts as a call
			s.emitPostponed(func(p ssa.Instruction) bool {
				_, isLen := p.(*ssa.Call)
				return isLen || statement == nil
			})
		case *ssa.Store:
			s.emitPostponed(func(p ssa.Instruction) bool { return mustPrecede(p, v) })
		case *ssa.Select, *ssa.Next:
			s.emitPostponed(anyInstruction)
		case ssa.Value: // any other value, such as an allocation, needs only its operands
		default:
			s.emitPostponed(anyInstruction)
		}
		s.emit(instruction)
	}
	b.ordered[block] = s.emitted
	return s.emitted
}

// mustPrecede reports whether a postponed instruction must be emitted before a store.
func mustPrecede(postponed ssa.Instruction, store *ssa.Store) bool {
	target := localVariableOf(store.Addr)
	if target == nil {
		return true // the store could change anything that the instruction reads
	}
	if store.Parent().Recover != nil {
		return true // if the instruction panics, a deferred call can see whether the store has happened
	}
	load, ok := postponed.(*ssa.UnOp)
	return ok && localVariableOf(load.X) == target
}

// statementOf returns the statement that the first of the instructions belongs to, or nil if that is not known.
func (u *unit) statementOf(instructions []ssa.Instruction) ast.Node {
	if reference, ok := instructions[0].(*ssa.DebugRef); ok {
		return u.StatementOf(reference)
	}
	if v, ok := instructions[0].(ssa.Value); ok {
		if reference, ok := instructions[1].(*ssa.DebugRef); ok && reference.X == v {
			return u.StatementOf(reference)
		}
	}
	return nil
}

// canPostpone reports whether the Go compiler would evaluate an instruction after the calls of its statement.
func canPostpone(instruction ssa.Instruction) bool {
	switch v := instruction.(type) {
	case *ssa.Slice:
		return false
	case *ssa.ChangeType:
		return true
	case *ssa.Lookup:
		return !v.CommaOk
	case *ssa.Call:
		return lower.BuiltinName(&v.Call) == "len"
	case *ssa.Convert:
		basic, ok := v.X.Type().Underlying().(*types.Basic)
		return ok && basic.Info()&types.IsNumeric != 0
	case *ssa.MakeInterface:
		switch v.X.Type().Underlying().(type) {
		case *types.Struct, *types.Array:
			return false
		}
		return true
	}
	return isPure(instruction)
}

// localVariableOf returns the local variable that an address points into, if that variable does not escape.
func localVariableOf(address ssa.Value) *ssa.Alloc {
	switch v := address.(type) {
	case *ssa.FieldAddr:
		return localVariableOf(v.X)
	case *ssa.IndexAddr:
		return localVariableOf(v.X)
	case *ssa.Alloc:
		if !v.Heap {
			return v
		}
	}
	return nil
}
