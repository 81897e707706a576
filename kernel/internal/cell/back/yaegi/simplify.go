package yaegi

import (
	"go/token"
	"go/types"

	"hyperseed/kernel/internal/cell/front/lower"

	"golang.org/x/tools/go/ssa"
)

// simplify applies peephole optimisations to go/ssa's naive form, which copies more values than it needs to.
func (b *body) simplify(blocks []*ssa.BasicBlock) {
	for _, block := range blocks {
		for _, instruction := range block.Instrs {
			switch instruction := instruction.(type) {
			case *ssa.Store:
				b.keepParameter(instruction)
				b.keepCounter(instruction)
			case *ssa.Call:
				b.appendDirectly(instruction)
			}
		}
		b.storeDirectly(block)
	}
}

// keepParameter uses a parameter as its own local copy.
//
//	var x int; x = p0; use(x)    →    use(p0)
func (b *body) keepParameter(store *ssa.Store) {
	if parameter, local := lower.ParameterCopy(store); local != nil && !local.Heap {
		b.operands[local] = &operand{lvalue: b.operands[parameter].name, uses: uncounted}
		b.skipped[local], b.skipped[store] = true, true
	}
}

// isCounter finds the hidden variable of a range loop by go/ssa's name for it.
func isCounter(v ssa.Value, name string) bool {
	local := lower.LocalVariable(v)
	return local != nil && !local.Pos().IsValid() && local.Comment == name
}

// keepCounter uses the hidden counter of a range loop as its key, if the body never assigns the key.
//
//	i := counter; use(i)    →    use(counter)
func (b *body) keepCounter(store *ssa.Store) {
	key := lower.LocalVariable(store.Addr)
	load, isLoad := store.Val.(*ssa.UnOp)
	if key == nil || !isLoad || load.Op != token.MUL || key.Block() != store.Block() {
		return
	}
	if !isCounter(load.X, "rangeindex") && !isCounter(load.X, "rangeint.iter") {
		return
	}
	for _, user := range *key.Referrers() {
		if _, reads := user.(*ssa.UnOp); !reads && user != store {
			return
		}
	}
	b.operands[key] = b.operand(load.X)
	b.skipped[key], b.skipped[store] = true, true
	b.use(b.operand(load))
	b.skipped[load] = b.operand(load).uses == 0
}

// storeDirectly removes the temporary between a call or allocation and its variable.
//
//	t = append(s, x); s = t    →    s = append(s, x)
func (b *body) storeDirectly(block *ssa.BasicBlock) {
	var made ssa.Value // the result of the previous instruction, if it can go directly into a variable
	for _, instruction := range block.Instrs {
		switch instruction := instruction.(type) {
		case *ssa.Alloc:
			if lower.AssignedBeforeUse(instruction) && !instruction.Heap {
				continue
			}
		case *ssa.Call:
			name := lower.BuiltinName(&instruction.Call)
			assignsRepeatedly := name == "min" || name == "max"
			if !canPostpone(instruction) && !assignsRepeatedly {
				made = instruction
				continue
			}
		case *ssa.MakeSlice, *ssa.Slice, *ssa.TypeAssert:
			made = instruction.(ssa.Value)
			continue
		case *ssa.Store:
			local := lower.LocalVariable(instruction.Addr)
			isOnlyUse := instruction.Val == made && len(*made.Referrers()) == 1
			if local != nil && isOnlyUse && !b.skipped[instruction] {
				b.destination[made] = local
				b.skipped[instruction] = true
			}
		}
		made = nil
	}
}

// appendDirectly removes the array that go/ssa makes for variadic arguments.
//
//	a := new([1]T); a[0] = x; append(s, a[:]...)    →    append(s, x)
func (b *body) appendDirectly(call *ssa.Call) {
	if lower.BuiltinName(&call.Call) != "append" {
		return
	}
	slice, ok := call.Call.Args[1].(*ssa.Slice)
	if !ok {
		return
	}
	array, ok := slice.X.(*ssa.Alloc)
	if !ok || array.Comment != "varargs" {
		return
	}
	// If the element type is a slice of itself, yaegi would read append(s, x) as append(s, x...).
	element := b.erased(lower.Pointee(array.Type())).Elem()
	elementType := lower.Pointee(array.Type()).(*types.Array).Elem().Underlying()
	if container, ok := elementType.(interface{ Elem() types.Type }); ok && b.erased(container.Elem()) == element {
		return
	}
	b.skipped[array], b.skipped[slice] = true, true
	for _, user := range *array.Referrers() {
		if address, ok := user.(*ssa.IndexAddr); ok {
			store := (*address.Referrers())[0].(*ssa.Store)
			b.skipped[address], b.skipped[store] = true, true
			b.appended[call] = append(b.appended[call], store.Val)
		}
	}
}
