package native

import (
	"fmt"
	"go/ast"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/front/lower"
)

// writeClosure writes a function literal. go/ssa passes a closure the addresses of its variables,
// but the literal can refer to the variables directly.
func (b *body) writeClosure(closure *ssa.MakeClosure) {
	inner := newBody(b.unit, b.Function(closure.Fn.(*ssa.Function)), callEither)
	inner.text = b.text
	for i, free := range inner.f.SSA.FreeVars {
		if lvalue, ok := b.lvalues[closure.Bindings[i]]; ok {
			inner.lvalues[free] = lvalue
		} else {
			inner.values[free] = b.copyOf(closure.Bindings[i])
		}
	}
	b.define(closure, "func"+inner.header()+" {")
	inner.writeLiteralBody(mayBeKept(closure))
}

// writeMaker writes the form M of a closure, which takes a pointer to the struct of its free variables.
func (u *unit) writeMaker(f *lower.Function) {
	b := newBody(u, f, callEither)
	b.printf("func (b *unit) M%d(captured unsafe.Pointer) any {", u.number(f))
	for i, free := range f.SSA.FreeVars {
		b.values[free] = b.newName()
		b.printf("%s := (*%s)(captured).C%d", b.values[free], b.capturedType(), i)
	}
	b.printf("return func%s {", b.header())
	b.writeLiteralBody(true)
	b.printf("}")
	u.declare(b.String())
	fmt.Fprintf(&u.loading, "makers[%d] = b.M%[1]d\n", u.number(f))
}

// writeLiteralBody writes the body of a closure. If the closure may be kept, it may be called after a
// debugger has been attached. Handing such a call to the debugger moves the captured variables to
// the heap, so other closures do without it.
func (b *body) writeLiteralBody(mayBeKept bool) {
	b.printf("%s", b.onEntry(b.f))
	if mayBeKept {
		var captured, parameters []string
		for _, free := range b.f.SSA.FreeVars {
			captured = append(captured, b.value(free))
		}
		for _, p := range b.f.SSA.Params {
			parameters = append(parameters, b.values[p])
		}
		b.printf("%s", b.whileDebugging(b.f, "unsafe.Pointer(&"+b.capturedType()+"{"+strings.Join(captured, ", ")+"})", parameters))
	}
	b.writeBlocks()
}

// capturedType returns the struct of the closure's free variables: see [lower.Code].
func (b *body) capturedType() string {
	var fields []string
	for i, free := range b.f.SSA.FreeVars {
		fields = append(fields, fmt.Sprintf("C%d %s", i, b.typeExpr(free.Type())))
	}
	return "struct{" + strings.Join(fields, "; ") + "}"
}

// The functions of these packages do not keep a function that they are given.
var packagesThatOnlyCall = []string{"maps", "slices", "sort"}

// mayBeKept reports whether a function value may outlive the call that has made it.
func mayBeKept(function ssa.Value) bool {
	if closure, ok := function.(*ssa.MakeClosure); ok {
		if _, isLoopBody := closure.Fn.(*ssa.Function).Syntax().(*ast.RangeStmt); isLoopBody {
			return false
		}
	}
	return slices.ContainsFunc(*function.Referrers(), func(user ssa.Instruction) bool {
		switch user := user.(type) {
		case ssa.CallInstruction:
			call := user.Common()
			callee := call.StaticCallee()
			onlyCalls := callee != nil && lower.Imported(callee) && callee.Object().Pkg() != nil &&
				slices.Contains(packagesThatOnlyCall, callee.Object().Pkg().Path())
			return slices.Contains(call.Args, function) && !onlyCalls
		case *ssa.Store:
			variable := lower.LocalVariable(user.Addr)
			_, wasLoaded := function.(*ssa.UnOp) // copies between variables are not followed
			return variable == nil || wasLoaded || slices.ContainsFunc(*variable.Referrers(), func(use ssa.Instruction) bool {
				load, ok := use.(*ssa.UnOp)
				return ok && mayBeKept(load)
			})
		}
		return true
	})
}
