package yaegi

import (
	"reflect"
	"strings"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/back/yaegi/steps"
	"hyperseed/kernel/internal/cell/runtime/guard"
)

// go/ssa turns most range loops into plain loops. Only those over strings and maps remain.
// The state of such a loop is a *guard.Iterator.

func (b *body) writeRange(v *ssa.Range) {
	subject := b.path(v.X)
	o := b.operand(v)
	o.name, o.uses = b.newLocal(pointerType).name, uncounted
	b.printf("%s = %s(%s)", o.name, b.helper(b.erasedTypes([]ssa.Value{v.X}), []reflect.Type{pointerType}, func(in []reflect.Value) []reflect.Value {
		return []reflect.Value{pointerValue(guard.NewIterator(in[0]))}
	}), subject)
}

func (b *body) writeNext(v *ssa.Next) {
	parts := []reflect.Type{boolType, intType, reflect.TypeFor[rune]()}
	if !v.IsString {
		m := b.erased(v.Iter.(*ssa.Range).X.Type())
		parts[1], parts[2] = m.Key(), m.Elem()
	}
	o := b.operand(v)
	var names []string
	for _, part := range parts {
		result := b.newLocal(part)
		o.parts = append(o.parts, result)
		names = append(names, result.name)
	}
	b.printf("%s = %s(%s)", strings.Join(names, ", "), b.special([]reflect.Type{pointerType}, parts, steps.Next), b.operand(v.Iter).name)
}
