package yaegi

import (
	"fmt"
	"strings"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/front/lower"
	"hyperseed/kernel/internal/cell/runtime/rtype"
)

func (b *body) writeStore(store *ssa.Store) {
	if field, ok := store.Addr.(*ssa.FieldAddr); ok && fieldName(lower.Pointee(field.X.Type()), field.Field) == rtype.ErasedField("_") {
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
	value, _ := b.expression(store.Val)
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
