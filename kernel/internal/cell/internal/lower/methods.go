package lower

import (
	"go/types"

	"hyperseed/kernel/internal/cell/internal/rtype"
)

// methodSets returns the methods of t and *t that need an entry in a method table.
func (u *Unit) methodSets(t types.Type) (value, pointer []*types.Selection) {
	if named, ok := t.(*types.Named); ok && named.Obj().Pkg().Path() != "main" || types.IsInterface(t) {
		return nil, nil
	}
	reachable := func(t types.Type) (selections []*types.Selection) {
		for selection := range u.ssa.MethodSets.MethodSet(t).Methods() {
			if m := selection.Obj(); m.Exported() || m.Pkg().Path() == "main" {
				selections = append(selections, selection)
			}
		}
		return selections
	}
	return reachable(t), reachable(types.NewPointer(t))
}

func (u *Unit) setMethods(draft *rtype.Draft, value, pointer []*types.Selection) {
	entry := func(selection *types.Selection) rtype.Method {
		s := &u.function(u.ssa.MethodValue(selection)).slot.Slot
		return rtype.Method{Name: selection.Obj().Name(), Signature: u.outerSignature(selection.Type().(*types.Signature), false), ViaInterface: s, Direct: s}
	}
	var valueMethods, pointerMethods []rtype.Method
	byName := map[string]*rtype.Slot{}
	for _, selection := range pointer {
		m := entry(selection)
		pointerMethods, byName[m.Name] = append(pointerMethods, m), m.Direct
	}
	for _, selection := range value {
		m := entry(selection)
		if !rtype.PointerShaped(draft.Type()) {
			m.ViaInterface = byName[m.Name]
		}
		valueMethods = append(valueMethods, m)
	}
	if err := draft.SetMethods(valueMethods, pointerMethods); err != nil {
		refuse("%v", err)
	}
}
