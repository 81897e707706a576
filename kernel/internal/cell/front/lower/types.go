package lower

import (
	"go/types"
	"reflect"

	"hyperseed/kernel/internal/cell/runtime/rtype"
)

// RuntimeType returns the run-time type of t, which is the type that compiled libraries see.
func (u *Unit) RuntimeType(t types.Type) reflect.Type {
	t = types.Default(types.Unalias(t))
	if u.runtimeTypes[t] == nil {
		u.runtimeTypes[t] = u.findRuntimeType(t)
	}
	return u.runtimeTypes[t]
}

func (u *Unit) findRuntimeType(t types.Type) reflect.Type {
	switch t := t.(type) {
	case *types.Named:
		switch pkg := t.Obj().Pkg(); {
		case pkg == nil: // error is the only predeclared named type that has values
			return reflect.TypeFor[error]()
		case pkg.Path() == "$ssa": // go/ssa's own types, such as that of a defer stack
			return rtype.Basic(reflect.UnsafePointer)
		case pkg.Path() != "main" && t.TypeArgs().Len() == 0:
			if found := u.program.imported.find(t); found != nil {
				return found
			}
		}
		return u.construct(t)
	case *types.Interface:
		if t.NumMethods() > 0 {
			return u.construct(t)
		}
	case *types.Struct:
		if len(embeddedFields(t)) > 0 {
			return u.construct(t)
		}
	}
	return unnamedType(t, u.RuntimeType)
}

var basicKinds = map[types.BasicKind]reflect.Kind{
	types.Bool: reflect.Bool, types.String: reflect.String, types.UnsafePointer: reflect.UnsafePointer, types.UntypedNil: reflect.UnsafePointer,
	types.Int: reflect.Int, types.Int8: reflect.Int8, types.Int16: reflect.Int16, types.Int32: reflect.Int32, types.Int64: reflect.Int64,
	types.Uint: reflect.Uint, types.Uint8: reflect.Uint8, types.Uint16: reflect.Uint16, types.Uint32: reflect.Uint32, types.Uint64: reflect.Uint64,
	types.Uintptr: reflect.Uintptr, types.Float32: reflect.Float32, types.Float64: reflect.Float64,
	types.Complex64: reflect.Complex64, types.Complex128: reflect.Complex128,
}

var directions = map[types.ChanDir]reflect.ChanDir{types.SendRecv: reflect.BothDir, types.SendOnly: reflect.SendDir, types.RecvOnly: reflect.RecvDir}

// unnamedType builds an unnamed type with reflect. The function part gives the types of its elements,
// fields or parameters. The result has no embedded fields, and error stands in for any interface
// that has methods, since all such interfaces have one layout.
func unnamedType(t types.Type, part func(types.Type) reflect.Type) reflect.Type {
	switch t := t.(type) {
	case *types.Basic:
		return rtype.Basic(basicKinds[t.Kind()])
	case *types.Pointer:
		return reflect.PointerTo(part(t.Elem()))
	case *types.Slice:
		return reflect.SliceOf(part(t.Elem()))
	case *types.Array:
		return reflect.ArrayOf(int(t.Len()), part(t.Elem()))
	case *types.Chan:
		return reflect.ChanOf(directions[t.Dir()], part(t.Elem()))
	case *types.Map:
		return rtype.MapOf(part(t.Key()), part(t.Elem()))
	case *types.Signature:
		return reflect.FuncOf(Tuple(t.Params(), part), Tuple(t.Results(), part), t.Variadic())
	case *types.Interface:
		if t.NumMethods() > 0 {
			return reflect.TypeFor[error]()
		}
		return reflect.TypeFor[any]()
	case *types.Struct:
		fields := make([]reflect.StructField, t.NumFields())
		for i := range fields {
			f := t.Field(i)
			fields[i] = reflect.StructField{Name: f.Name(), Type: part(f.Type()), Tag: reflect.StructTag(t.Tag(i))}
			if !f.Exported() {
				fields[i].PkgPath = f.Pkg().Path()
			}
		}
		return reflect.StructOf(fields)
	}
	panic("unexpected type " + t.String())
}

// Tuple returns the run-time types of parameters or results.
func Tuple(t *types.Tuple, part func(types.Type) reflect.Type) (all []reflect.Type) {
	for v := range t.Variables() {
		all = append(all, part(v.Type()))
	}
	return all
}

func embeddedFields(t *types.Struct) (indices []int) {
	for i := range t.NumFields() {
		if t.Field(i).Embedded() {
			indices = append(indices, i)
		}
	}
	return indices
}

// RuntimeSignature returns the run-time type of a function. If flat is set, a receiver becomes the
// first parameter, and a variadic parameter becomes a plain slice.
func (u *Unit) RuntimeSignature(signature *types.Signature, flat bool) reflect.Type {
	in := Tuple(signature.Params(), u.RuntimeType)
	if flat && signature.Recv() != nil {
		in = append([]reflect.Type{u.RuntimeType(signature.Recv().Type())}, in...)
	}
	return reflect.FuncOf(in, Tuple(signature.Results(), u.RuntimeType), signature.Variadic() && !flat)
}
