package native

import (
	"fmt"
	"go/token"
	"go/types"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"hyperseed/kernel/internal/cell/front/check"
)

// linked reports whether the plugin imports a named type. It declares an erased type for any other.
func (u *unit) linked(t *types.Named) bool {
	object := t.Obj()
	if object.Pkg() == nil {
		return true
	}
	path := object.Pkg().Path()
	hidden := slices.ContainsFunc(strings.Split(path, "/"), func(part string) bool { return part == "internal" || part == "vendor" })
	importable := path != "main" && object.Exported() && !hidden
	isInstance := t.TypeArgs().Len() > 0 // the host has no code for it, so the plugin must compile its own
	return importable && (u.Links(path) || isInstance)
}

// isUnerased reports whether the plugin writes t as the very type that the linked packages know.
// If allowCellTypes is set, t may contain the cells' own types, which a linked package can take in
// erased form as type arguments.
func (u *unit) isUnerased(t types.Type, allowCellTypes bool) bool {
	inaccessible := func(member types.Object) bool {
		return !member.Exported() && (!allowCellTypes || member.Pkg().Path() != "main")
	}
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		if !u.linked(t) {
			return allowCellTypes && t.Obj().Pkg().Path() == "main"
		}
	case *types.Struct:
		for field := range t.Fields() {
			if inaccessible(field) {
				return false
			}
		}
	case *types.Interface:
		for m := range t.Methods() {
			if inaccessible(m) {
				return false
			}
		}
	}
	return !slices.ContainsFunc(check.Components(t), func(c types.Type) bool { return !u.isUnerased(c, allowCellTypes) })
}

// typeExpr returns the plugin's way of writing a type. It declares any erased type that is still missing.
func (u *unit) typeExpr(t types.Type) string {
	switch t := types.Default(types.Unalias(t)).(type) {
	case *types.Basic:
		if t.Kind() == types.UnsafePointer || t.Kind() == types.UntypedNil {
			return "unsafe.Pointer"
		}
		return t.Name()
	case *types.Named:
		return u.namedExpr(t)
	case *types.Pointer:
		return "*" + u.typeExpr(t.Elem())
	case *types.Slice:
		return "[]" + u.typeExpr(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), u.typeExpr(t.Elem()))
	case *types.Chan:
		return map[types.ChanDir]string{types.SendRecv: "chan", types.SendOnly: "chan<-", types.RecvOnly: "<-chan"}[t.Dir()] + " (" + u.typeExpr(t.Elem()) + ")"
	case *types.Map:
		return u.mapExpr(t)
	case *types.Signature:
		return "func" + u.signature(t, nil)
	case *types.Struct:
		return u.structExpr(t)
	case *types.Interface:
		return u.interfaceExpr(t)
	}
	panic("unexpected type " + t.String())
}

func (u *unit) namedExpr(t *types.Named) string {
	if t.Obj().Pkg() == nil {
		return t.Obj().Name()
	}
	if u.linked(t) {
		return u.qualify(t.Obj()) + u.typeArguments(t.Obj(), check.Components(t))
	}
	key := u.Plan.Key(t)
	if u.erasedNames[key] == "" {
		// The type keeps its name where it can, since a generic package may print it, and an embedded field is named after it.
		name := t.Obj().Name()
		valid := token.IsIdentifier(name) && token.IsExported(name) && !strings.Contains(name, "ᐧ")
		taken := name == "Load" || u.usedNames[name]
		if !valid || taken {
			name = "Tᐧ" + strconv.Itoa(len(u.erasedNames))
		}
		u.erasedNames[key] = name
		u.erasedTypes[key] = t
		u.usedNames[name] = true
		underlying := u.typeExpr(t.Underlying())
		fmt.Fprintf(&u.declarations, "type %s %s\n", name, underlying)
	}
	return u.erasedNames[key]
}

// asDeclared returns the type that the plugin's erased type for t was written from. That may come from
// another cell, in which an embedded field has another name (see [fieldName]).
func (u *unit) asDeclared(t types.Type) types.Type {
	if declared := u.erasedTypes[u.Plan.Key(t)]; declared != nil {
		return declared
	}
	return t
}

func (u *unit) typeArguments(generic types.Object, arguments []types.Type) string {
	if len(arguments) == 0 {
		return ""
	}
	var expressions []string
	for _, t := range arguments {
		expressions = append(expressions, u.typeExpr(t))
		if !u.BuiltIn(generic.Pkg().Path()) {
			u.forwardMethods(t)
		}
	}
	return "[" + strings.Join(expressions, ", ") + "]"
}

// forwardMethods gives methods to the erased types within t, because t is a type argument of a generic
// package that may call them. Each such method only calls the entry of the real one.
func (u *unit) forwardMethods(t types.Type) {
	for _, c := range check.Components(t) {
		u.forwardMethods(c)
	}
	named, ok := types.Unalias(t).(*types.Named)
	if !ok || u.linked(named) || u.forwarded[u.typeExpr(t)] {
		return
	}
	u.forwarded[u.typeExpr(t)] = true
	value, pointer := u.MethodSets(named)
	written := map[string]bool{}
	for _, selection := range slices.Concat(value, pointer) {
		if name := selection.Obj().Name(); !written[name] {
			written[name] = true
			f, signature := u.Pending.Definition(u.Method(selection).Slot), selection.Type().(*types.Signature)
			names := parameterNames(f.SSA.Signature)
			text := fmt.Sprintf("func (p0 %s) %s%s { b := latest; %s }\n", u.typeExpr(selection.Recv()), name, u.signature(signature, names[1:]),
				returning(signature, u.entry(f)+arguments(signature, names)))
			u.declarations.WriteString(generated + text)
		}
	}
}

func (u *unit) mapExpr(t *types.Map) string {
	key := u.typeExpr(t.Key())
	switch t.Key().Underlying().(type) {
	case *types.Struct, *types.Array:
		if probe := "map[" + key + "]bool"; !slices.Contains(u.mapProbes, probe) {
			u.mapProbes = append(u.mapProbes, probe)
		}
	}
	return "map[" + key + "]" + u.typeExpr(t.Elem())
}

func (u *unit) structExpr(t *types.Struct) string {
	var fields []string
	for i := range t.NumFields() {
		name, typ := fieldName(t, i), u.typeExpr(t.Field(i).Type())
		if !t.Field(i).Embedded() || typ[strings.LastIndexAny(typ, "*.")+1:] != name {
			typ = name + " " + typ
		}
		if t.Tag(i) != "" {
			typ += " " + strconv.Quote(t.Tag(i))
		}
		fields = append(fields, typ)
	}
	return "struct{" + strings.Join(fields, "; ") + "}"
}

// fieldName returns a valid name for field i. An embedded type that has been redefined has a name such as
// "T (as defined in In[1])", which is meant for messages.
func fieldName(t *types.Struct, i int) string {
	if name := t.Field(i).Name(); token.IsIdentifier(name) {
		return name
	}
	return "fᐧ" + strconv.Itoa(i)
}

// interfaceExpr writes an interface with the same methods in the same order. That is enough for a call
// through it to find the right entry of the itab.
func (u *unit) interfaceExpr(t *types.Interface) string {
	var methods []string
	for m := range t.Methods() {
		methods = append(methods, m.Name()+u.signature(m.Signature(), nil))
	}
	return "interface{" + strings.Join(methods, "; ") + "}"
}

var sizes = types.SizesFor("gc", runtime.GOARCH)
