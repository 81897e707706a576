package yaegi

import (
	"fmt"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/front/lower"
)

func (b *body) writeStore(store *ssa.Store) {
	if field, ok := store.Addr.(*ssa.FieldAddr); ok && b.fieldName(lower.Pointee(field.X.Type()), field.Field) == "_" {
		b.copyOf(store.Val) // a blank field stays zero
		return
	}
	o := b.operand(store.Val)
	local := lower.LocalVariable(store.Addr)
	_, isArithmetic := o.pending.(*ssa.BinOp)
	usedLater := 0
	if isArithmetic && local != nil {
		// Compute the value directly into the variable. Any later uses read it from there.
		usedLater = o.uses - 1
		o.uses = 1
	}
	// Go evaluates the value before it checks the target, and yaegi does the opposite. That matters if both can panic.
	valueFirst := b.mayPanic(store.Val) && (b.mayPanic(store.Addr) || !neverNil(store.Addr))
	value, _ := b.expression(store.Val)
	if valueFirst {
		value = b.toTemporary(value, b.erased(store.Val.Type()))
	}
	target, mayBeNil := b.lvalue(store.Addr)
	b.beforeWrite(rootOf(store.Addr))
	if mayBeNil {
		b.setLine(store.Pos())
	}
	if isArithmetic {
		b.printf("%s", assignOperation(target, value))
	} else {
		b.printf("%s = %s", target, value)
	}
	if usedLater > 0 {
		o.name = target
		o.alias = true
		o.root = local
		o.uses = usedLater
		b.pendingLoads = append(b.pendingLoads, o)
	}
}

// mayPanic reports whether the postponed instructions that compute a value can panic.
func (b *body) mayPanic(v ssa.Value) bool {
	instruction := b.operand(v).pending
	switch v := instruction.(type) {
	case nil:
		return false
	case *ssa.Index, *ssa.IndexAddr, *ssa.Lookup:
		return true
	case *ssa.FieldAddr:
		return !neverNil(v.X) || b.mayPanic(v.X)
	case *ssa.UnOp:
		return v.Op == token.MUL && !neverNil(v.X) || b.mayPanic(v.X)
	case *ssa.BinOp:
		_, byConstant := v.Y.(*ssa.Const)
		divides := (v.Op == token.QUO || v.Op == token.REM) && isBasic(v.Type(), types.IsInteger)
		return divides && !byConstant || b.mayPanic(v.X) || b.mayPanic(v.Y)
	}
	return slices.ContainsFunc(instruction.Operands(nil), func(operand *ssa.Value) bool {
		_, isBuiltin := (*operand).(*ssa.Builtin)
		return !isBuiltin && b.mayPanic(*operand)
	})
}

// assignOperation returns an assignment. It uses += or -= if the value adds a single term to the target.
//
//	x = x + a * b    →    x += a * b
func assignOperation(target, value string) string {
	for _, operator := range []string{"+", "-"} {
		if term, ok := strings.CutPrefix(value, target+" "+operator+" "); ok && !strings.ContainsAny(term, "+-|^") {
			return fmt.Sprintf("%s %s= %s", target, operator, term)
		}
	}
	return target + " = " + value
}
