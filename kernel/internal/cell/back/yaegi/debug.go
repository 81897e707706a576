package yaegi

import (
	"go/ast"
	"go/token"
	"reflect"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/back/yaegi/steps"
	"hyperseed/kernel/internal/cell/debugger"
	"hyperseed/kernel/internal/cell/front/lower"
)

// This file writes the calls by which the code for the debugger reports its statements and variables.

// describe returns the debugger's record of a function. It is nil if the unit is not for the debugger,
// or if the function is generated.
func (u *unit) describe(f *lower.Function) *debugger.Function {
	if u.debugger == nil || f.Place.Source == nil {
		return nil
	}
	if u.described[f] == nil {
		described := u.debugger.NewFunction(f.Name, f.Place.Source)
		if _, isLoopBody := f.SSA.Syntax().(*ast.RangeStmt); isLoopBody {
			described.LoopIn = u.describe(u.Function(f.SSA.Parent()))
		}
		u.described[f] = described
	}
	return u.described[f]
}

// reportStatements writes a call for each statement that starts at an instruction.
func (b *body) reportStatements(instruction ssa.Instruction) {
	if b.f.Debugged == nil {
		return
	}
	for _, s := range b.f.Lowered.StatementsBefore(instruction) {
		b.setLine(s.Pos)
		statement := &debugger.Statement{Line: b.Plan.Place(s.Pos).Line, Scope: s.Scope, Pos: s.ScopePos}
		b.printf("%s()", b.special(nil, nil, steps.Reach(statement)))
	}
}

// reportCaptured writes a call for each variable that a closure has captured.
func (b *body) reportCaptured() {
	for _, v := range b.fn.FreeVars {
		b.reportAddress(v, v.Pos())
	}
}

// reportVariable writes a call if the instruction gives a variable of the user's its address.
func (b *body) reportVariable(instruction ssa.Instruction) {
	switch v := instruction.(type) {
	case *ssa.Alloc:
		if b.asSlice[v] == "" && v.Comment != "complit" && v.Comment != "new" {
			b.reportAddress(v, v.Pos())
		}
	case *ssa.Phi: // each iteration has its own copy of a loop's variable, if a closure captures it
		if b.block.Comment == "for.loop" {
			b.reportAddress(v, v.Pos())
		}
	}
}

func (b *body) reportAddress(address ssa.Value, declared token.Pos) {
	if b.f.Debugged == nil || !declared.IsValid() {
		return
	}
	t := lower.Pointee(address.Type())
	variable := b.f.Debugged.AddVariable(declared, t, b.RuntimeType(t))
	if o := b.operand(address); o.lvalue != "" {
		b.printf("%s(%s)", b.special([]reflect.Type{b.erased(t)}, nil, steps.Declare(variable, false)), o.lvalue)
	} else {
		b.printf("%s(%s)", b.special([]reflect.Type{b.erased(address.Type())}, nil, steps.Declare(variable, true)), o.name)
	}
}
