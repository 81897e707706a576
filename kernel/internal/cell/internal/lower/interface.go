package lower

import (
	"fmt"
	"go/token"
	"go/types"
	"io"
	"os"
	"reflect"
	"slices"
	"sync"
	"unsafe"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/internal/guard"
	"hyperseed/kernel/internal/cell/internal/rtype"
)

// Interface values are the runtime's own, and hold values of outer types. To
// yaegi they are structs, which only the helpers in this file look into.

// unwrap returns what an erased interface holds, as the latest version of its type.
func (v *versions) unwrap(wrapper reflect.Value) any {
	held := wrapper.Field(0).Elem()
	if !held.IsValid() {
		return nil
	}
	return rtype.Cast(held, v.latest(held.Type())).Interface()
}

// A wrapper puts values into one type of interface.
type wrapper struct {
	versions     *versions
	outer, inner reflect.Type
	tables       sync.Map // by [2]reflect.Type; nil where the type lacks a method
}

func (u *Unit) wrapper(t types.Type) *wrapper {
	return &wrapper{versions: &u.program.versions, outer: u.outer(t), inner: u.inner(t)}
}

func (w *wrapper) wrap(value any) (wrapped reflect.Value, implements bool) {
	words := rtype.WordsOf(reflect.ValueOf(&value).Elem())
	if value == nil || w.outer.NumMethod() == 0 {
		return words.As(w.inner), value != nil
	}
	key := [2]reflect.Type{w.versions.latest(w.outer), reflect.TypeOf(value)}
	table, known := w.tables.Load(key)
	if !known {
		converted := reflect.New(key[0]).Elem()
		if key[1].Implements(key[0]) {
			converted.Set(reflect.ValueOf(value))
		}
		table = rtype.WordsOf(converted).Table
		w.tables.Store(key, table)
	}
	if words.Table = table.(unsafe.Pointer); words.Table == nil {
		return reflect.Zero(w.inner), false
	}
	return words.As(w.inner), true
}

func (w *wrapper) mustWrap(value any) []reflect.Value {
	wrapped, implements := w.wrap(value)
	if !implements && value != nil {
		panic(guard.RuntimeError(fmt.Sprintf("%T does not implement %v: it has lost a method, or embeds one that only its package can call", value, w.outer)))
	}
	return []reflect.Value{wrapped}
}

func (b *body) makeInterface(v *ssa.MakeInterface) (text string, isPath bool) {
	outer, inner, w := b.outer(v.X.Type()), b.inner(v.X.Type()), b.wrapper(v.Type())
	if outer == inner && w.outer.NumMethod() == 0 && outer == rtype.Basic(outer.Kind()) {
		path, boxed := b.variablePath(v.X), b.scratch(w.inner)
		b.printf("%s.%s = %s", boxed, rtype.InterfaceField, path)
		return boxed, true
	}
	stdin := b.program.host.Stdin
	readsOnly := stdin != nil && outer == reflect.TypeFor[*os.File]() && w.outer.NumMethod() > 0 && reflect.TypeFor[io.Reader]().Implements(w.outer)
	return b.helper([]reflect.Type{inner}, []reflect.Type{w.inner}, func(in []reflect.Value) []reflect.Value {
		value := rtype.Cast(in[0], w.versions.latest(outer)).Interface()
		if readsOnly && value == os.Stdin {
			value = stdin
		}
		return w.mustWrap(value)
	}) + "(" + b.path(v.X) + ")", false
}

func (b *body) changeInterface(x ssa.Value, to types.Type) string {
	w := b.wrapper(to)
	return b.helper([]reflect.Type{b.inner(x.Type())}, []reflect.Type{w.inner}, func(in []reflect.Value) []reflect.Value {
		return w.mustWrap(w.versions.unwrap(in[0]))
	}) + "(" + b.path(x) + ")"
}

func (b *body) compareInterfaces(v *ssa.BinOp) string {
	versions, wanted := &b.program.versions, v.Op == token.EQL
	x, y := b.path(v.X), b.path(v.Y)
	b.at(v.Pos())
	return b.helper([]reflect.Type{b.inner(v.X.Type()), b.inner(v.Y.Type())}, []reflect.Type{boolType}, func(in []reflect.Value) []reflect.Value {
		return []reflect.Value{reflect.ValueOf((versions.unwrap(in[0]) == versions.unwrap(in[1])) == wanted)}
	}) + "(" + x + ", " + y + ")"
}

func (b *body) writeTypeAssert(v *ssa.TypeAssert) {
	versions, from := &b.program.versions, b.outer(v.X.Type())
	outer, inner := b.outer(v.AssertedType), b.inner(v.AssertedType)
	convert := func(value any) (reflect.Value, bool) {
		if !sameType(reflect.TypeOf(value), versions.latest(outer)) {
			return reflect.Zero(inner), false
		}
		return rtype.Cast(reflect.ValueOf(value), inner), true
	}
	if types.IsInterface(v.AssertedType) {
		convert = b.wrapper(v.AssertedType).wrap
	}
	out, commaOk := []reflect.Type{inner}, v.CommaOk
	if commaOk {
		out = append(out, boolType)
	}
	x := b.path(v.X)
	if !commaOk {
		b.at(v.Pos())
	}
	b.assign(v, b.helper([]reflect.Type{b.inner(v.X.Type())}, out, func(in []reflect.Value) []reflect.Value {
		value := versions.unwrap(in[0])
		converted, ok := convert(value)
		if !ok && !commaOk {
			panic(assertionError(from, reflect.TypeOf(value), outer))
		}
		return []reflect.Value{converted, reflect.ValueOf(ok)}[:len(out)]
	})+"("+x+")")
}

// sameType also matches a compiled instance of a generic type, such as iter.Seq[string], with the one made for cells.
func sameType(a, b reflect.Type) bool {
	return a == b || a != nil && a.PkgPath() == "iter" && b.PkgPath() == "iter" && a.Name() == b.Name() && a.In(0) == b.In(0)
}

func assertionError(from, held, wanted reflect.Type) guard.RuntimeError {
	message := fmt.Sprintf("%v is %v, not %v", from, held, wanted)
	switch {
	case held == nil && wanted.Kind() == reflect.Interface:
		message = fmt.Sprintf("interface is nil, not %v", wanted)
	case held == nil:
		message = fmt.Sprintf("%v is nil, not %v", from, wanted)
	case wanted.Kind() == reflect.Interface:
		message = fmt.Sprintf("%v is not %v", held, wanted)
		for m := range wanted.Methods() {
			if _, ok := held.MethodByName(m.Name); !ok {
				message += ": missing method " + m.Name
				break
			}
		}
	case held.String() == wanted.String():
		message += " (types from different scopes)"
	}
	return guard.RuntimeError("interface conversion: " + message)
}

// invoker returns a helper that calls a method of the interface in its first argument.
func (b *body) invoker(call *ssa.CallCommon) string {
	method, _ := b.outer(call.Value.Type()).MethodByName(call.Method.Name())
	in, out := tuple(call.Signature().Params(), b.inner), tuple(call.Signature().Results(), b.inner)
	target := reflect.FuncOf(slices.Insert(in, 0, reflect.TypeFor[unsafe.Pointer]()), out, false)
	return b.helper(append([]reflect.Type{b.inner(call.Value.Type())}, tuple(call.Signature().Params(), b.inner)...), out, func(in []reflect.Value) []reflect.Value {
		words := rtype.WordsOf(in[0])
		if words.Table == nil {
			panic(guard.NilDereference)
		}
		in[0] = reflect.ValueOf(words.Data)
		return words.Method(method.Index, target).Call(in)
	})
}
