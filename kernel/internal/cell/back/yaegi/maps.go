package yaegi

import (
	"reflect"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/back/yaegi/steps"
)

// Helpers do all operations on maps, because each must report itself to guard while other goroutines are running.

// lookUp returns an expression for the value at a key. It has a second result if v asks whether the key is there.
func (b *body) lookUp(v *ssa.Lookup) string {
	operands := []ssa.Value{v.X, v.Index}
	out := []reflect.Type{b.erased(v.X.Type()).Elem()}
	if v.CommaOk {
		out = append(out, boolType)
	}
	paths := b.paths(operands)
	b.setLine(v.Pos())
	return b.special(b.erasedTypes(operands), out, steps.LookUp) + list(paths)
}

func (b *body) writeMapUpdate(v *ssa.MapUpdate) {
	operands := []ssa.Value{v.Map, v.Key, v.Value}
	paths := b.paths(operands)
	b.beforeWrite(nil)
	b.setLine(v.Pos())
	b.printf("%s%s", b.special(b.erasedTypes(operands), nil, steps.UpdateMap), list(paths))
}
