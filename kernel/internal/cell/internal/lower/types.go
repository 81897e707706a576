package lower

import (
	"go/types"
	"reflect"
	"strconv"
	"strings"

	"hyperseed/kernel/internal/cell/internal/check"
	"hyperseed/kernel/internal/cell/internal/guard"
	"hyperseed/kernel/internal/cell/internal/rtype"
)

// A madeType is a run-time type that reflect could not build.
type madeType struct {
	outer  reflect.Type
	source types.Type
}

// inner returns the type that yaegi uses for t.
func (u *Unit) inner(t types.Type) reflect.Type { return rtype.Erase(u.outer(t)) }

// outer returns the type that compiled code sees for t.
func (u *Unit) outer(t types.Type) reflect.Type {
	t = types.Default(types.Unalias(t))
	if u.outerTypes[t] == nil {
		u.outerTypes[t] = u.findOuter(t)
	}
	return u.outerTypes[t]
}

func (u *Unit) findOuter(t types.Type) reflect.Type {
	switch t := t.(type) {
	case *types.Named:
		switch pkg := t.Obj().Pkg(); {
		case pkg == nil:
			return reflect.TypeFor[error]()
		case pkg.Path() == "$ssa":
			return reflect.TypeFor[*handle]()
		case pkg.Path() != "main" && t.TypeArgs().Len() == 0:
			if found := u.program.compiled.find(t); found != nil {
				return found
			}
		}
		return u.make(t)
	case *types.Interface:
		if t.NumMethods() > 0 {
			return u.make(t)
		}
	case *types.Struct:
		if len(embeddedFields(t)) > 0 {
			return u.make(t)
		}
	}
	return structure(t, u.outer)
}

// A handle is a helper's own state, which lowered code only passes on.
type handle struct {
	defers   *guard.Defers
	claim    *guard.Claim
	iterator *reflect.MapIter
}

var basicKinds = map[types.BasicKind]reflect.Kind{
	types.Bool: reflect.Bool, types.String: reflect.String, types.UnsafePointer: reflect.UnsafePointer, types.UntypedNil: reflect.UnsafePointer,
	types.Int: reflect.Int, types.Int8: reflect.Int8, types.Int16: reflect.Int16, types.Int32: reflect.Int32, types.Int64: reflect.Int64,
	types.Uint: reflect.Uint, types.Uint8: reflect.Uint8, types.Uint16: reflect.Uint16, types.Uint32: reflect.Uint32, types.Uint64: reflect.Uint64,
	types.Uintptr: reflect.Uintptr, types.Float32: reflect.Float32, types.Float64: reflect.Float64,
	types.Complex64: reflect.Complex64, types.Complex128: reflect.Complex128,
}

var directions = map[types.ChanDir]reflect.ChanDir{types.SendRecv: reflect.BothDir, types.SendOnly: reflect.SendDir, types.RecvOnly: reflect.RecvDir}

// structure builds an unnamed type from its parts. It leaves out methods and embedding.
func structure(t types.Type, part func(types.Type) reflect.Type) reflect.Type {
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
		return reflect.MapOf(part(t.Key()), part(t.Elem()))
	case *types.Signature:
		return reflect.FuncOf(tuple(t.Params(), part), tuple(t.Results(), part), t.Variadic())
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

func tuple(t *types.Tuple, part func(types.Type) reflect.Type) (all []reflect.Type) {
	for v := range t.Variables() {
		all = append(all, part(v.Type()))
	}
	return all
}

// shape returns a type with the layout of t that refers to no named type of a cell.
func (u *Unit) shape(t types.Type) reflect.Type {
	if named, ok := types.Unalias(t).(*types.Named); ok && named.Obj().Pkg() != nil && named.Obj().Pkg().Path() != "main" && named.TypeArgs().Len() == 0 {
		if found := u.program.compiled.find(named); found != nil {
			return found
		}
	}
	switch t := t.Underlying().(type) {
	case *types.Struct, *types.Array:
		return structure(t, u.shape)
	case *types.Map:
		return reflect.TypeFor[map[int]int]()
	default:
		return structure(t, func(types.Type) reflect.Type { return reflect.TypeFor[[]byte]() })
	}
}

func embeddedFields(t *types.Struct) (indices []int) {
	for i := range t.NumFields() {
		if t.Field(i).Embedded() {
			indices = append(indices, i)
		}
	}
	return indices
}

func (u *Unit) alreadyMade(key string) reflect.Type {
	if made, ok := u.made[key]; ok || u.stale[key] {
		return made.outer
	}
	return u.program.made[key].outer
}

func (u *Unit) make(t types.Type) reflect.Type {
	key := u.plan.Key(t)
	if known := u.alreadyMade(key); known != nil {
		return known
	}
	name, pkgPath := u.runtimeName(t)
	if known := u.alreadyMade(key); known != nil { // made on the way, as part of a type argument
		return known
	}
	valueMethods, pointerMethods := u.methodSets(t)
	draft := rtype.Declare(name, pkgPath, u.shape(t), len(valueMethods), len(pointerMethods))
	u.made[key] = madeType{draft.Type(), t}
	switch underlying := t.Underlying().(type) {
	case *types.Interface:
		var methods []rtype.Method
		for m := range underlying.Methods() {
			methods = append(methods, rtype.Method{Name: m.Name(), Signature: u.outerSignature(m.Signature(), false)})
		}
		draft.SetInterface(methods)
	case *types.Struct:
		draft.SetUnderlying(structure(underlying, u.outer))
		if embedded := embeddedFields(underlying); len(embedded) > 0 {
			draft.Embed(embedded)
		}
	default:
		draft.SetUnderlying(structure(underlying, u.outer))
	}
	u.setMethods(draft, valueMethods, pointerMethods)
	return draft.Type()
}

// runtimeName returns what %T prints, and the package of a named type.
func (u *Unit) runtimeName(t types.Type) (name, pkgPath string) {
	var parts []string
	switch t := t.(type) {
	case *types.Named:
		name, pkgPath = t.Obj().Pkg().Name()+"."+t.Obj().Name(), t.Obj().Pkg().Path()
		if e := u.plan.EntityOfType(t); e != nil {
			name = "main." + e.Name
		}
		for argument := range t.TypeArgs().Types() {
			parts = append(parts, u.outer(argument).String())
		}
		if len(parts) > 0 {
			name += "[" + strings.Join(parts, ",") + "]"
		}
		return name, pkgPath
	case *types.Interface:
		for m := range t.Methods() {
			parts = append(parts, m.Name()+strings.TrimPrefix(u.outerSignature(m.Signature(), false).String(), "func"))
		}
		return "interface { " + strings.Join(parts, "; ") + " }", ""
	}
	s := t.(*types.Struct)
	for i := range s.NumFields() {
		field := u.outer(s.Field(i).Type()).String()
		if !s.Field(i).Embedded() {
			field = check.Readable(s.Field(i).Name()) + " " + field
		}
		if s.Tag(i) != "" {
			field += " " + strconv.Quote(s.Tag(i))
		}
		parts = append(parts, field)
	}
	return "struct { " + strings.Join(parts, "; ") + " }", ""
}

// outerSignature may turn the receiver into a first parameter. The last parameter is then a plain slice.
func (u *Unit) outerSignature(signature *types.Signature, flat bool) reflect.Type {
	in := tuple(signature.Params(), u.outer)
	if flat && signature.Recv() != nil {
		in = append([]reflect.Type{u.outer(signature.Recv().Type())}, in...)
	}
	return reflect.FuncOf(in, tuple(signature.Results(), u.outer), signature.Variadic() && !flat)
}

// innerFunc returns the erased wrapper of a function's flat signature.
func (u *Unit) innerFunc(signature *types.Signature) reflect.Type {
	return rtype.Erase(u.outerSignature(signature, true))
}

func unwrapFunc(wrapper reflect.Type) reflect.Type { return wrapper.Field(0).Type }
