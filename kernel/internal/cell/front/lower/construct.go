package lower

import (
	"cmp"
	"go/types"
	"maps"
	"reflect"
	"strconv"
	"strings"

	"hyperseed/kernel/internal/cell/front/check"
	"hyperseed/kernel/internal/cell/runtime/rtype"
)

// A constructedType is a run-time type that package rtype has built, because reflect cannot.
type constructedType struct {
	runtime reflect.Type
	source  types.Type
}

// alreadyConstructed returns the run-time type with that key, or nil if there is none or it is stale.
func (u *Unit) alreadyConstructed(key string) reflect.Type {
	if t, ok := u.constructed[key]; ok || u.stale[key] {
		return t.runtime
	}
	return cmp.Or(u.program.constructed[key].runtime, u.program.local[key])
}

// construct returns the run-time type for a type that is not in the binary, and that reflect cannot make.
func (u *Unit) construct(t types.Type) reflect.Type {
	key := u.Plan.Key(t)
	if known := u.alreadyConstructed(key); known != nil {
		return known
	}
	name, pkgPath := u.runtimeName(t)
	if known := u.alreadyConstructed(key); known != nil { // runtimeName has constructed t as a part of a type argument
		return known
	}
	valueMethods, pointerMethods := u.MethodSets(t)
	builder := rtype.Declare(name, pkgPath, u.layoutOf(t), len(valueMethods), len(pointerMethods))
	u.constructed[key] = constructedType{builder.Type(), t} // before its parts, which may refer to it
	switch underlying := t.Underlying().(type) {
	case *types.Interface:
		var methods []rtype.Method
		for m := range underlying.Methods() {
			methods = append(methods, rtype.Method{Name: m.Name(), Signature: u.RuntimeSignature(m.Signature(), false)})
		}
		builder.SetInterface(methods)
	case *types.Struct:
		builder.SetUnderlying(unnamedType(underlying, u.RuntimeType))
		if embedded := embeddedFields(underlying); len(embedded) > 0 {
			builder.Embed(embedded)
		}
	default:
		builder.SetUnderlying(unnamedType(underlying, u.RuntimeType))
	}
	u.setMethods(builder, valueMethods, pointerMethods)
	return builder.Type()
}

// layoutOf returns a type that has the memory layout of t, but refers to no named type of a cell.
// So it exists before t is constructed, even if t is recursive.
func (u *Unit) layoutOf(t types.Type) reflect.Type {
	if named, ok := types.Unalias(t).(*types.Named); ok && isImported(named) && named.TypeArgs().Len() == 0 {
		if found := u.program.imported.find(named); found != nil {
			return found
		}
	}
	switch t := t.Underlying().(type) {
	case *types.Struct, *types.Array:
		return unnamedType(t, u.layoutOf)
	case *types.Map:
		return reflect.TypeFor[map[int]int]()
	default:
		return unnamedType(t, func(types.Type) reflect.Type { return reflect.TypeFor[[]byte]() })
	}
}

func isImported(t *types.Named) bool { return t.Obj().Pkg() != nil && t.Obj().Pkg().Path() != "main" }

// installTypes adds the types that the unit has constructed to the program.
func (u *Unit) installTypes() {
	p := u.program
	maps.Copy(p.methods, u.methods)
	hasNewVersions := false
	for key, t := range u.constructed {
		if old, ok := p.constructed[key]; ok {
			hasNewVersions = true
			p.versions.add(old.runtime, t.runtime)
		}
		if u.Plan.IsNameable(t.source) {
			p.constructed[key] = t
		} else if u.Plan.HasStableKey(t.source) {
			p.local[key] = t.runtime
		}
	}
	if hasNewVersions {
		p.versions.notify()
		p.upgradeVariables()
	}
}

// runtimeName returns what %T prints, and the package of a named type.
func (u *Unit) runtimeName(t types.Type) (name, pkgPath string) {
	var parts []string
	switch t := t.(type) {
	case *types.Named:
		name, pkgPath = t.Obj().Pkg().Name()+"."+t.Obj().Name(), t.Obj().Pkg().Path()
		if e := u.Plan.EntityOfType(t); e != nil {
			name = "main." + e.Name
		}
		for argument := range t.TypeArgs().Types() {
			parts = append(parts, u.RuntimeType(argument).String())
		}
		if len(parts) > 0 {
			name += "[" + strings.Join(parts, ",") + "]"
		}
		return name, pkgPath
	case *types.Interface:
		for m := range t.Methods() {
			parts = append(parts, m.Name()+strings.TrimPrefix(u.RuntimeSignature(m.Signature(), false).String(), "func"))
		}
		return "interface { " + strings.Join(parts, "; ") + " }", ""
	}
	s := t.(*types.Struct)
	for i := range s.NumFields() {
		field := u.RuntimeType(s.Field(i).Type()).String()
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
