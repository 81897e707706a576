package lower

import (
	"fmt"
	"go/types"
	"slices"

	"hyperseed/kernel/internal/cell/runtime/rtype"
)

// MethodSets returns the methods of t and *t that need an entry in a method table.
func (u *Unit) MethodSets(t types.Type) (value, pointer []*types.Selection) {
	if types.IsInterface(t) {
		return nil, nil
	}
	if named, ok := t.(*types.Named); ok && named.Obj().Pkg().Path() != "main" {
		if named.TypeArgs().Len() == 0 || u.program.host.Library.BuiltIn(named.Obj().Pkg().Path()) {
			return nil, nil
		}
		u.needCompiler("the generic " + named.Obj().Pkg().Name() + "." + named.Obj().Name())
	}
	callable := func(t types.Type) (selections []*types.Selection) {
		for selection := range u.ssa.MethodSets.MethodSet(t).Methods() {
			if m := selection.Obj(); m.Exported() || m.Pkg().Path() == "main" {
				selections = append(selections, selection)
			}
		}
		return selections
	}
	return callable(t), callable(types.NewPointer(t))
}

// Method returns the function behind an entry of a method set.
func (u *Unit) Method(selection *types.Selection) *Function {
	fn := u.methodValue(selection)
	isFromEarlierCell := fn.Blocks == nil && !Imported(fn)
	if fn.Syntax() != nil || isFromEarlierCell {
		return u.Function(fn)
	}
	// This is a wrapper. Its key is made of its receiver, the embedded fields that it goes through,
	// and the method that it calls. So a compiled wrapper can replace an interpreted one.
	target, path := selection.Obj().(*types.Func), selection.Index()
	return u.keyedFunction(fn, fmt.Sprint(u.Plan.Key(selection.Recv()), path[:len(path)-1],
		u.Plan.Key(target.Signature().Recv().Type()), target.Name(), u.Plan.Key(selection.Type())))
}

// MethodSlots returns the slots of the methods of a cell's type, which t is or points to.
func (u *Unit) MethodSlots(t types.Type) []*Slot {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		if isImported(t) && t.TypeArgs().Len() == 0 {
			return nil
		}
	case *types.Struct:
	default:
		return nil
	}
	runtimeType := u.Versions().Latest(u.RuntimeType(t))
	if slots, ok := u.methods[runtimeType]; ok {
		return slots
	}
	return u.program.methods[runtimeType]
}

func (u *Unit) setMethods(builder *rtype.Builder, valueSet, pointerSet []*types.Selection) {
	table := func(set []*types.Selection) (methods []rtype.Method) {
		for _, selection := range set {
			slot := u.Method(selection).Slot
			u.methods[builder.Type()] = append(u.methods[builder.Type()], slot)
			signature := u.RuntimeSignature(selection.Type().(*types.Signature), false)
			methods = append(methods, rtype.Method{Name: selection.Obj().Name(), Signature: signature, ViaInterface: slot.Slot, Direct: slot.Slot})
		}
		return methods
	}
	value, pointer := table(valueSet), table(pointerSet)
	// An interface holds most values through a pointer, so a call through it uses the method of *T.
	for i, m := range value {
		if !rtype.PointerShaped(builder.Type()) {
			value[i].ViaInterface = pointer[slices.IndexFunc(pointer, func(p rtype.Method) bool { return p.Name == m.Name })].Direct
		}
	}
	if err := builder.SetMethods(value, pointer); err != nil {
		Refuse("%v", err)
	}
}
