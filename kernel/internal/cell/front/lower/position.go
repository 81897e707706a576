package lower

import (
	"go/ast"
	"go/token"

	"golang.org/x/tools/go/ssa"
)

// Position returns where an instruction is in the user's text. Unlike go/ssa, it also knows
// the position of the call that a range statement makes of its iterator.
func Position(instruction ssa.Instruction) token.Pos {
	call, isCall := instruction.(*ssa.Call)
	if !isCall || call.Pos().IsValid() || len(call.Call.Args) != 1 {
		return instruction.Pos()
	}
	if body, ok := call.Call.Args[0].(*ssa.MakeClosure); ok {
		if loop, ok := body.Fn.(*ssa.Function).Syntax().(*ast.RangeStmt); ok {
			return loop.Range
		}
	}
	return token.NoPos
}
