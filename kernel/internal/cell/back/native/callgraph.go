package native

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/front/lower"
)

func calls(fn *ssa.Function) (all []ssa.CallInstruction) {
	for _, block := range fn.Blocks {
		for _, instruction := range block.Instrs {
			if call, ok := instruction.(ssa.CallInstruction); ok {
				all = append(all, call)
			}
		}
	}
	return all
}

// callsCell reports whether an instruction is an ordinary call that names a function of a cell.
func callsCell(call ssa.CallInstruction) bool {
	fn, static := call.Common().Value.(*ssa.Function)
	return call.Value() != nil && static && !lower.Imported(fn)
}

// directCallee returns the callee if it can be called directly, or else nil.
func (u *unit) directCallee(caller *lower.Function, call ssa.CallInstruction) *lower.Function {
	if !callsCell(call) {
		return nil
	}
	return u.definition(caller.Unit, call.Common().Value.(*ssa.Function))
}

func (u *unit) directCallees(caller *lower.Function) (all []*lower.Function) {
	for _, call := range calls(caller.SSA) {
		if f := u.directCallee(caller, call); f != nil {
			all = append(all, f)
		}
	}
	return all
}

// reachable returns every function that f can reach through direct calls.
func (u *unit) reachable(f *lower.Function) []*lower.Function {
	all, known := u.reachableFrom[f]
	if known {
		return slices.Clip(all)
	}
	seen := map[*lower.Function]bool{}
	queue := u.directCallees(f)
	for len(queue) > 0 {
		next := queue[0]
		queue = queue[1:]
		if !seen[next] {
			seen[next] = true
			all = append(all, next)
			queue = append(queue, u.directCallees(next)...)
		}
	}
	u.reachableFrom[f] = all
	return slices.Clip(all)
}

func (u *unit) recursive(f *lower.Function) bool { return slices.Contains(u.reachable(f), f) }

// makesUnknownCall reports whether f makes a call that could lead to any function, including f itself.
func makesUnknownCall(f *lower.Function) bool {
	return slices.ContainsFunc(calls(f.SSA), func(call ssa.CallInstruction) bool { return !callsCell(call) && !returnsAtOnce(call.Common()) })
}

// returnsSoon reports whether a call of f can neither repeat anything nor wait.
func (u *unit) returnsSoon(f *lower.Function) bool {
	return !slices.ContainsFunc(append(u.reachable(f), f), func(f *lower.Function) bool {
		return u.recursive(f) || makesUnknownCall(f) || loopsOrBlocks(f.SSA)
	})
}

func loopsOrBlocks(fn *ssa.Function) bool {
	if fn.Blocks == nil {
		return true // nothing is known of an imported function
	}
	visited := map[*ssa.BasicBlock]bool{}
	for _, block := range lower.ReversePostorder(fn) {
		visited[block] = true
		if slices.ContainsFunc(block.Succs, func(b *ssa.BasicBlock) bool { return visited[b] }) || slices.ContainsFunc(block.Instrs, mayBlock) {
			return true
		}
	}
	return false
}

func mayBlock(instruction ssa.Instruction) bool {
	switch v := instruction.(type) {
	case *ssa.Send, *ssa.Select:
		return true
	case *ssa.UnOp:
		return v.Op == token.ARROW
	}
	return false
}

// The functions of these packages do not block. They call a cell's code only if they are given a
// function or an interface.
var nonBlockingPackages = []string{
	"bytes", "cmp", "maps", "math", "math/bits", "math/rand", "math/rand/v2", "slices", "sort", "strconv", "strings",
	"sync/atomic", "unicode", "unicode/utf8", "hyperseed/engine/hypergraph", "hyperseed/engine/spread",
}

// returnsAtOnce reports whether a call can neither block nor call a cell's code.
func returnsAtOnce(call *ssa.CallCommon) bool {
	fn, static := call.Value.(*ssa.Function)
	if !static || !lower.Imported(fn) {
		return lower.BuiltinName(call) != ""
	}
	pkg := fn.Object().Pkg()
	if pkg == nil || !slices.Contains(nonBlockingPackages, pkg.Path()) {
		return false
	}
	return !slices.ContainsFunc(call.Args, func(v ssa.Value) bool {
		_, isFunction := v.Type().Underlying().(*types.Signature)
		return isFunction || types.IsInterface(v.Type())
	})
}
