package yaegi

import (
	"go/token"
	"go/types"
	"reflect"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/back/yaegi/steps"
)

// arrayOf returns the array type that t is or points to, or nil.
func arrayOf(t types.Type) *types.Array {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	array, _ := t.Underlying().(*types.Array)
	return array
}

// index returns base[index]. The code gets the line of the index, unless that is known to be in range.
func (b *body) index(base string, of types.Type, index ssa.Value, pos token.Pos) string {
	array := arrayOf(of)
	if c, isConstant := index.(*ssa.Const); isConstant && array != nil && c.Int64() < array.Len() {
		return base + "[" + b.asInt(index) + "]"
	}
	if load, ok := index.(*ssa.UnOp); ok && isCounter(load.X, "rangeindex") {
		return base + "[" + b.path(index) + "]"
	}
	i := b.path(index)
	b.setLine(pos)
	return base + "[" + i + "]"
}

func (b *body) writeSlice(v *ssa.Slice) {
	var base string
	if arrayOf(v.X.Type()) != nil {
		base = b.sliceable(v.X, v.Pos())
	} else {
		base = b.variablePath(v.X)
		if !token.IsIdentifier(base) {
			base = b.toTemporary(base, b.erased(v.X.Type()))
		}
	}
	bounds := [3]string{b.literal(reflect.ValueOf(0))}
	for i, bound := range []ssa.Value{v.Low, v.High, v.Max} {
		if _, isConstant := bound.(*ssa.Const); isConstant && !token.IsIdentifier(base) {
			bounds[i] = b.toTemporary(b.asInt(bound), intType) // yaegi would check a constant against the array's length while loading
		} else if bound != nil {
			bounds[i] = b.asInt(bound)
		}
	}
	if v.Low != nil || v.High != nil {
		b.setLine(v.Pos())
	}
	text := base + "[" + bounds[0] + ":" + bounds[1]
	if v.Max != nil {
		text += ":" + bounds[2]
	}
	text += "]"
	if v.Low == nil && v.High == nil && token.IsIdentifier(base) {
		text = base
	}
	if array := arrayOf(v.X.Type()); array != nil {
		if made := reflect.SliceOf(b.erased(array.Elem())); made != b.erased(v.Type()) {
			text = b.cast(b.toTemporary(text, made), made, b.erased(v.Type()))
		}
	}
	b.assign(v, text)
}

// smallArray is the size in bytes up to which an array is sliced through an indirection.
const smallArray = 128

// sliceable returns something that yaegi can slice in place of a pointer to an array, which it cannot
// slice. For a small array that is (*p). But yaegi allocates an array for each such indirection in a
// function, so a helper turns a pointer to a larger array into a slice.
func (b *body) sliceable(pointer ssa.Value, pos token.Pos) string {
	if slice, ok := b.asSlice[pointer]; ok {
		return slice
	}
	b.setLine(pos)
	t := b.erased(pointer.Type())
	if t.Elem().Size() <= smallArray {
		text, _ := b.expression(pointer)
		return "(*" + b.toTemporary(text, t) + ")"
	}
	whole := reflect.SliceOf(t.Elem().Elem())
	return b.toTemporary(b.helper([]reflect.Type{t}, []reflect.Type{whole}, func(in []reflect.Value) []reflect.Value {
		return []reflect.Value{in[0].Elem().Slice(0, t.Elem().Len())}
	})+"("+b.path(pointer)+")", whole)
}

func (b *body) writeSliceToArray(v *ssa.SliceToArrayPointer) {
	to := b.erased(v.Type())
	slice := b.path(v.X)
	b.setLine(v.Pos())
	b.assign(v, b.helper([]reflect.Type{b.erased(v.X.Type())}, []reflect.Type{to}, func(in []reflect.Value) []reflect.Value {
		if n := to.Elem().Len(); in[0].Len() < n {
			steps.BoundsError("cannot convert slice with length %d to array or pointer to array with length %d", in[0].Len(), n)
		}
		return []reflect.Value{reflect.NewAt(to.Elem(), in[0].UnsafePointer())}
	})+"("+slice+")")
}
