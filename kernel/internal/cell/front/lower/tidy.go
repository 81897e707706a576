package lower

import (
	"go/ast"
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// Cells are lowered to the naive form of go/ssa, in which each local variable is a piece of memory
// with loads and stores. Both back ends work from that one form. So they agree on what the variables
// of a running function are, and one can take over from the other.

// tidy removes the instructions that no back end needs. The DebugRef instructions are among them,
// but it returns a list of each block's instructions that still has those.
func tidy(fn *ssa.Function) (withReferences map[*ssa.BasicBlock][]ssa.Instruction) {
	withReferences = map[*ssa.BasicBlock][]ssa.Instruction{}
	for _, block := range fn.Blocks {
		withReferences[block] = slices.Clone(block.Instrs)
		block.Instrs = slices.DeleteFunc(block.Instrs, func(instruction ssa.Instruction) bool {
			_, isReference := instruction.(*ssa.DebugRef)
			if isReference {
				forgetUses(instruction)
			}
			return isReference
		})
	}
	removed := removal{}
	for _, block := range fn.Blocks {
		for _, instruction := range block.Instrs {
			switch instruction := instruction.(type) {
			case *ssa.Call:
				removed.ownDeferStack(instruction)
			case *ssa.Return:
				removed.resultVariables(instruction)
			}
		}
	}
	for _, local := range fn.Locals {
		if len(*local.Referrers()) == 0 && local.Comment == "" {
			removed.add(local)
		}
	}
	for _, block := range fn.Blocks {
		block.Instrs = slices.DeleteFunc(block.Instrs, removed.has)
		withReferences[block] = slices.DeleteFunc(withReferences[block], removed.has)
	}
	return withReferences
}

// WithReferences returns the instructions of a block, and among them the DebugRef instructions,
// which tell which expression of the source each value comes from.
func (f *Function) WithReferences(block *ssa.BasicBlock) []ssa.Instruction {
	return f.references[block]
}

// A removal is a set of instructions that are to be removed from their blocks.
type removal map[ssa.Instruction]bool

func (r removal) has(instruction ssa.Instruction) bool { return r[instruction] }

func (r removal) add(instruction ssa.Instruction) {
	r[instruction] = true
	forgetUses(instruction)
}

// forgetUses removes an instruction from the referrers of its operands.
func forgetUses(instruction ssa.Instruction) {
	for _, operand := range instruction.Operands(nil) {
		if *operand == nil {
			continue
		}
		if users := (*operand).Referrers(); users != nil {
			*users = slices.DeleteFunc(*users, func(user ssa.Instruction) bool { return user == instruction })
		}
	}
}

// ownDeferStack removes the variable that holds a function's list of deferred calls. The variable is
// needed only if the body of a loop over an iterator has a defer statement, since that body is a closure.
// A Defer instruction that has no DeferStack uses the list of its own function.
func (r removal) ownDeferStack(call *ssa.Call) {
	if BuiltinName(&call.Call) != "ssa:deferstack" {
		return
	}
	variable := (*call.Referrers())[0].(*ssa.Store).Addr.(*ssa.Alloc)
	if variable.Heap {
		return
	}
	for _, user := range slices.Clone(*variable.Referrers()) {
		if load, ok := user.(*ssa.UnOp); ok {
			for _, statement := range *load.Referrers() {
				statement.(*ssa.Defer).DeferStack = nil
			}
		}
		r.add(user)
	}
	r.add(call)
	r.add(variable)
}

// resultVariables returns values directly, if no deferred call can see the variables of the results.
//
//	r = x; return r    →    return x
func (r removal) resultVariables(ret *ssa.Return) {
	list, n := ret.Block().Instrs, len(ret.Results)
	start := len(list) - 2*n - 2 // the block should end with n stores, RunDefers, n loads and Return
	if ret.Parent().Recover != nil || n == 0 || start < 0 {
		return
	}
	var values []ssa.Value
	for i, result := range ret.Results {
		store, isStore := list[start+i].(*ssa.Store)
		load, isLoad := result.(*ssa.UnOp)
		if !isStore || !isLoad {
			return
		}
		readsItBack := load.Op == token.MUL && load.X == store.Addr && list[start+n+1+i] == load
		if !readsItBack || LocalVariable(store.Addr) == nil {
			return
		}
		values = append(values, store.Val)
	}
	for _, instruction := range list[start : len(list)-1] {
		r.add(instruction)
	}
	ret.Results = values
	for _, v := range values {
		if users := v.Referrers(); users != nil {
			*users = append(*users, ret)
		}
	}
}

// LocalVariable returns v if it is the address of a local variable that does not escape, or else nil.
func LocalVariable(v ssa.Value) *ssa.Alloc {
	if alloc, ok := v.(*ssa.Alloc); ok && !alloc.Heap {
		return alloc
	}
	return nil
}

// ParameterCopy returns the parameter and the variable if an instruction only copies a parameter
// to the local variable of the same name. A back end can use the parameter as that variable.
func ParameterCopy(instruction ssa.Instruction) (*ssa.Parameter, *ssa.Alloc) {
	store, ok := instruction.(*ssa.Store)
	if !ok || store.Block().Index != 0 {
		return nil, nil
	}
	parameter, isParameter := store.Val.(*ssa.Parameter)
	variable, isVariable := store.Addr.(*ssa.Alloc)
	if !isParameter || !isVariable || len(*parameter.Referrers()) != 1 {
		return nil, nil
	}
	return parameter, variable
}

// AssignedBeforeUse reports whether a variable is assigned before anything else touches it.
func AssignedBeforeUse(alloc *ssa.Alloc) bool {
	reached := false
	for _, instruction := range alloc.Block().Instrs {
		reached = reached || instruction == alloc
		for _, operand := range instruction.Operands(nil) {
			if reached && *operand == alloc {
				store, ok := instruction.(*ssa.Store)
				return ok && store.Addr == alloc && store.Val != alloc
			}
		}
	}
	return false
}

// StatementOf returns the innermost statement or declaration of variables around a reference's expression.
func (u *Unit) StatementOf(reference *ssa.DebugRef) ast.Node {
	if u.statements == nil {
		u.statements = statementsIn(u.Plan.File)
	}
	return u.statements[reference.Expr]
}

func statementsIn(file *ast.File) map[ast.Expr]ast.Node {
	statements := map[ast.Expr]ast.Node{}
	ast.PreorderStack(file, nil, func(n ast.Node, around []ast.Node) bool {
		if e, ok := n.(ast.Expr); ok {
			for _, outer := range slices.Backward(around) {
				switch outer.(type) {
				case ast.Stmt, *ast.ValueSpec:
					statements[e] = outer
					return true
				}
			}
		}
		return true
	})
	return statements
}
