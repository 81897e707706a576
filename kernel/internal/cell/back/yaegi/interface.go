package yaegi

import (
	"go/token"
	"go/types"
	"os"
	"reflect"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/front/lower"
	"hyperseed/kernel/internal/cell/runtime/rtype"
)

// An erased interface is a struct, so yaegi can only copy it. The helpers in this file do all else.

// unwrap returns what an erased interface holds, as the latest version of its type.
func unwrap(versions *lower.Versions, wrapper reflect.Value) any {
	return versions.Upgrade(wrapper.Field(0).Interface())
}

// A wrapper puts values into one type of erased interface.
type wrapper struct {
	*lower.Converter
	erased reflect.Type
}

func (u *unit) wrapper(t types.Type) wrapper { return wrapper{u.Converter(t), u.erased(t)} }

func (w wrapper) wrap(value any) (wrapped reflect.Value, implements bool) {
	words, implements := w.Convert(value)
	return words.As(w.erased), implements
}

func (w wrapper) mustWrap(value any) []reflect.Value {
	return []reflect.Value{w.MustConvert(value).As(w.erased)}
}

func (b *body) makeInterface(v *ssa.MakeInterface) (text string, isPath bool) {
	runtimeType, erased := b.RuntimeType(v.X.Type()), b.erased(v.X.Type())
	w := b.wrapper(v.Type())
	isPredeclared := runtimeType == erased && runtimeType == rtype.Basic(runtimeType.Kind())
	if isPredeclared && b.RuntimeType(v.Type()).NumMethod() == 0 { // yaegi does this case correctly, without a helper
		path, boxed := b.variablePath(v.X), b.scratch(w.erased)
		b.printf("%s.%s = %s", boxed, rtype.InterfaceField, path)
		return boxed, true
	}
	stdin := b.Stdin(v.X.Type(), w.Converter)
	return b.helper([]reflect.Type{erased}, []reflect.Type{w.erased}, func(in []reflect.Value) []reflect.Value {
		value := rtype.Cast(in[0], w.Latest(runtimeType)).Interface()
		if stdin != nil && value == os.Stdin {
			value = stdin
		}
		return w.mustWrap(value)
	}) + "(" + b.path(v.X) + ")", false
}

func (b *body) changeInterface(x ssa.Value, to types.Type) string {
	w := b.wrapper(to)
	return b.helper([]reflect.Type{b.erased(x.Type())}, []reflect.Type{w.erased}, func(in []reflect.Value) []reflect.Value {
		return w.mustWrap(unwrap(w.Versions, in[0]))
	}) + "(" + b.path(x) + ")"
}

func (b *body) compareInterfaces(v *ssa.BinOp) string {
	versions, wanted := b.Versions(), v.Op == token.EQL
	x, y := b.path(v.X), b.path(v.Y)
	b.setLine(v.Pos())
	return b.helper([]reflect.Type{b.erased(v.X.Type()), b.erased(v.Y.Type())}, []reflect.Type{boolType}, func(in []reflect.Value) []reflect.Value {
		return []reflect.Value{reflect.ValueOf((unwrap(versions, in[0]) == unwrap(versions, in[1])) == wanted)}
	}) + "(" + x + ", " + y + ")"
}

func (b *body) writeTypeAssert(v *ssa.TypeAssert) {
	versions, from := b.Versions(), b.RuntimeType(v.X.Type())
	runtimeType, erased := b.RuntimeType(v.AssertedType), b.erased(v.AssertedType)
	convert := func(value any) (reflect.Value, bool) {
		if !lower.SameType(reflect.TypeOf(value), versions.Latest(runtimeType)) {
			return reflect.Zero(erased), false
		}
		return rtype.Cast(reflect.ValueOf(value), erased), true
	}
	if types.IsInterface(v.AssertedType) {
		convert = b.wrapper(v.AssertedType).wrap
	}
	out, commaOk := []reflect.Type{erased}, v.CommaOk
	if commaOk {
		out = append(out, boolType)
	}
	x := b.path(v.X)
	if !commaOk {
		b.setLine(v.Pos())
	}
	b.assign(v, b.helper([]reflect.Type{b.erased(v.X.Type())}, out, func(in []reflect.Value) []reflect.Value {
		value := unwrap(versions, in[0])
		converted, ok := convert(value)
		if !ok && !commaOk {
			panic(lower.AssertionError(from, reflect.TypeOf(value), runtimeType))
		}
		return []reflect.Value{converted, reflect.ValueOf(ok)}[:len(out)]
	})+"("+x+")")
}
