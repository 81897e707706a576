package yaegi

import (
	"fmt"
	"reflect"
	"slices"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/front/lower"
	"hyperseed/kernel/internal/cell/runtime/guard"
)

func (b *body) writeAlloc(alloc *ssa.Alloc) {
	t := b.erased(lower.Pointee(alloc.Type()))
	lower.CheckSize(t)
	if backsASlice(alloc) {
		slice := b.newLocal(reflect.SliceOf(t.Elem()))
		b.asSlice[alloc] = slice.name
		b.printf("%s = make(%s, %d)", slice.name, slice.typeName, t.Len())
		return
	}
	if alloc.Heap {
		b.assign(alloc, "new("+b.typeName(t)+")")
		return
	}
	if b.inLoop[b.block] && (b.debugger != nil || !lower.AssignedBeforeUse(alloc)) {
		b.beforeWrite(alloc)
		b.printf("%s = %s", b.operand(alloc).lvalue, b.zero(t))
	}
}

// backsASlice reports whether an allocation is an array that go/ssa has made for the elements of a slice.
func backsASlice(alloc *ssa.Alloc) bool {
	if !slices.Contains([]string{"slicelit", "varargs", "makeslice"}, alloc.Comment) {
		return false
	}
	// The comment of a user's variable is its name, which could be one of those. So check the uses too.
	for _, user := range *alloc.Referrers() {
		switch user.(type) {
		case *ssa.IndexAddr, *ssa.Slice:
		default:
			return false
		}
	}
	return arrayOf(alloc.Type()) != nil
}

// writeMakeSlice writes a call of make, after a call of a helper that checks the sizes.
func (b *body) writeMakeSlice(v *ssa.MakeSlice) {
	t := b.erased(v.Type())
	length, capacity := b.asInt(v.Len), b.asInt(v.Cap)
	checked := b.helper([]reflect.Type{intType, intType}, nil, func(in []reflect.Value) []reflect.Value {
		guard.CheckMake(t.Elem(), int(in[0].Int()), int(in[1].Int()))
		return nil
	})
	b.setLine(v.Pos())
	b.printf("%s(%s, %s)", checked, length, capacity)
	b.assign(v, fmt.Sprintf("make(%s, %s, %s)", b.typeName(t), length, capacity))
}
