package yaegi

import (
	"go/types"
	"reflect"
	"strings"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/front/lower"
	"hyperseed/kernel/internal/cell/runtime/guard"
	"hyperseed/kernel/internal/cell/runtime/rtype"
)

// writeBuiltin writes the built-in functions that need no helper, and reports whether call is one.
func (b *body) writeBuiltin(call *ssa.Call) bool {
	arguments := call.Call.Args
	switch name := lower.BuiltinName(&call.Call); name {
	case "ssa:deferstack":
		b.assign(call, b.ownDefers())
	case "ssa:wrapnilchk":
		b.assign(call, b.path(arguments[0])) // the load that follows fails on nil
	case "recover":
		b.writeRecover(call)
	case "len", "cap":
		b.assign(call, name+"("+b.variablePath(arguments[0])+")")
	case "append":
		elements, ok := b.appended[call]
		if !ok {
			return false
		}
		operands := []string{b.variablePath(arguments[0]), b.path(elements[0])}
		for _, element := range elements[1:] {
			operands = append(operands, b.atom(element)) // a path could be changed by appending the elements before it
		}
		b.assign(call, "append("+strings.Join(operands, ", ")+")")
	case "min", "max":
		if isBasic(call.Type(), types.IsFloat) {
			return false
		}
		paths := b.paths(arguments)
		best := b.define(call)
		b.printf("%s = %s", best, paths[0])
		for _, path := range paths[1:] {
			b.printf("if %s %s %s { %[3]s = %[1]s }", path, map[string]string{"min": "<", "max": ">"}[name], best)
		}
	default:
		return false
	}
	return true
}

// builtinHelper returns the name of a helper that implements a built-in function.
func (u *unit) builtinHelper(name string, parameters []types.Type, results *types.Tuple) string {
	var in []reflect.Type
	for _, t := range parameters {
		in = append(in, u.erased(t))
	}
	out, f := lower.Tuple(results, u.erased), builtinNamed(name)
	if name == "append" {
		out = in[:1]
	}
	return u.helper(in, out, func(in []reflect.Value) []reflect.Value {
		result := f(in)
		if len(out) > 0 {
			return []reflect.Value{result.Convert(out[0])}
		}
		return nil
	})
}

func builtinNamed(name string) func([]reflect.Value) reflect.Value {
	if builtins[name] == nil {
		lower.Refuse("the built-in function %s is not available in cells", name)
	}
	return builtins[name]
}

// writingTo runs an operation that changes a map or a slice. If it is a map, guard is told.
func writingTo(container reflect.Value, operation func()) {
	if guard.GoroutinesRunning && container.Kind() == reflect.Map {
		defer guard.EndMapAccess(guard.BeginMapAccess(container.Pointer(), true))
	}
	operation()
}

// procedure adapts a built-in function that has no result.
func procedure(f func(in []reflect.Value)) func([]reflect.Value) reflect.Value {
	return func(in []reflect.Value) reflect.Value {
		f(in)
		return reflect.Value{}
	}
}

// foldFloats implements min and max of floats, which treat NaN and negative zero differently from a comparison.
func foldFloats(pick func(a, b float64) float64) func([]reflect.Value) reflect.Value {
	return func(in []reflect.Value) reflect.Value {
		best := in[0].Float()
		for _, v := range in[1:] {
			best = pick(best, v.Float())
		}
		return reflect.ValueOf(best)
	}
}

var builtins = map[string]func(in []reflect.Value) reflect.Value{
	"append": func(in []reflect.Value) reflect.Value {
		if in[1].Kind() == reflect.String {
			return reflect.AppendSlice(in[0], reflect.ValueOf([]byte(in[1].String())))
		}
		return reflect.AppendSlice(in[0], rtype.Cast(in[1], in[0].Type()))
	},
	"copy":    func(in []reflect.Value) reflect.Value { return reflect.ValueOf(reflect.Copy(in[0], in[1])) },
	"clear":   procedure(func(in []reflect.Value) { writingTo(in[0], in[0].Clear) }),
	"close":   procedure(func(in []reflect.Value) { in[0].Close() }),
	"delete":  procedure(func(in []reflect.Value) { writingTo(in[0], func() { in[0].SetMapIndex(in[1], reflect.Value{}) }) }),
	"panic":   procedure(func(in []reflect.Value) { panic(in[0].Field(0).Interface()) }),
	"print":   procedure(func(in []reflect.Value) { guard.Print(false, printable(in)...) }),
	"println": procedure(func(in []reflect.Value) { guard.Print(true, printable(in)...) }),
	"recover": func([]reflect.Value) reflect.Value { return reflect.Zero(rtype.Erase(reflect.TypeFor[any]())) },
	"min":     foldFloats(func(a, b float64) float64 { return min(a, b) }),
	"max":     foldFloats(func(a, b float64) float64 { return max(a, b) }),
	"real":    func(in []reflect.Value) reflect.Value { return reflect.ValueOf(real(in[0].Complex())) },
	"imag":    func(in []reflect.Value) reflect.Value { return reflect.ValueOf(imag(in[0].Complex())) },
	"complex": func(in []reflect.Value) reflect.Value { return reflect.ValueOf(complex(in[0].Float(), in[1].Float())) },
}

// printable takes interfaces and functions out of their erased wrappers.
// Package fmt prints a reflect.Value as the value that it holds.
func printable(values []reflect.Value) (all []any) {
	for _, v := range values {
		if v.Kind() == reflect.Struct {
			v = v.Field(0)
		}
		all = append(all, v)
	}
	return all
}
