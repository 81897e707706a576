package native

import (
	"fmt"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"hyperseed/engine/support/interpreter"
	"hyperseed/kernel/internal/cell/front/lower"
	"hyperseed/kernel/internal/cell/runtime/guard"
)

func (b *body) writeInstruction(instruction ssa.Instruction) {
	if v, isValue := instruction.(ssa.Value); b.skipped[instruction] || isValue && b.folded[v] {
		return
	}
	if lower.UsesChance(instruction) {
		b.printf("if !*%s { *%[1]s = true }", b.bindHelper("chance", "*bool", interpreter.ChanceFlag()))
	}
	switch v := instruction.(type) {
	case *ssa.Phi, *ssa.RunDefers:
	case *ssa.Jump:
		b.printf("{")
		b.writeEdge(v.Block(), 0)
		b.printf("}")
	case *ssa.If:
		b.writeIf(v)
	case *ssa.Return:
		b.printf("return %s", strings.Join(b.valuesOf(v.Results), ", "))
	case *ssa.Panic:
		b.printf("panic(%s)", b.value(v.X))
	case *ssa.Store:
		b.writeStore(v)
	case *ssa.MapUpdate:
		b.writeMapUpdate(v)
	case *ssa.Lookup:
		b.writeLookup(v)
	case *ssa.Alloc:
		b.writeAlloc(v)
	case *ssa.FieldAddr:
		if _, inVariable := b.lvalues[v.X]; inVariable { // taking the field's address would keep the variable out of registers
			b.lvalues[v] = b.selected(v)
		} else {
			b.define(v, b.expression(v))
		}
	case *ssa.Extract:
		b.values[v] = b.parts[v.Tuple][v.Index]
	case *ssa.MakeSlice:
		b.checkMemory(v.Type().Underlying().(*types.Slice).Elem(), "int("+b.nonConstant(v.Cap)+")")
		b.define(v, fmt.Sprintf("make(%s, %s, %s)", b.typeExpr(v.Type()), b.nonConstant(v.Len), b.nonConstant(v.Cap)))
	case *ssa.MakeChan:
		b.checkMemory(v.Type().Underlying().(*types.Chan).Elem(), "int("+b.nonConstant(v.Size)+")")
		b.define(v, fmt.Sprintf("make(%s, %s)", b.typeExpr(v.Type()), b.nonConstant(v.Size)))
	case *ssa.MakeClosure:
		b.writeClosure(v)
	case *ssa.MakeInterface:
		b.define(v, b.makeInterface(v))
	case *ssa.TypeAssert:
		b.writeTypeAssert(v)
	case *ssa.Call:
		b.writeCall(v)
	case *ssa.Go:
		b.printf("%s(%s)", b.bindHelper("go", "func(func())", guard.Go), b.thunk(&v.Call))
	case *ssa.Defer:
		b.writeDefer(v)
	case *ssa.Send:
		b.writeBlocking([]string{"case " + b.value(v.Chan) + " <- " + b.value(v.X) + ":"})
	case *ssa.Select:
		b.writeSelect(v)
	case *ssa.UnOp:
		if v.Op == token.ARROW {
			b.writeBlocking([]string{"case " + strings.Join(b.declareAll(v), ", ") + " = <-" + b.value(v.X) + ":"})
		} else {
			b.define(v, b.expression(v))
		}
	default:
		b.defineAll(v.(ssa.Value), b.expression(v.(ssa.Value)))
	}
}

func (b *body) writeAlloc(v *ssa.Alloc) {
	if _, isResult := b.lvalues[v]; isResult {
		return
	}
	t := lower.Pointee(v.Type())
	if sizes.Sizeof(t) > largeAllocation {
		b.checkMemory(t, "1")
	}
	if !lower.AssignedBeforeUse(v) { // otherwise the first store declares it
		b.lvalues[v] = b.newVariable(t)
	}
}

func (b *body) writeStore(store *ssa.Store) {
	variable, isVariable := store.Addr.(*ssa.Alloc)
	if !isVariable || b.lvalues[variable] != "" || b.values[variable] != "" {
		b.printf("%s = %s", b.lvalue(store.Addr), b.value(store.Val))
		return
	}
	name, value := b.newName(), b.value(store.Val)
	b.lvalues[variable] = name
	b.printf("var %s %s = %s", name, b.typeExpr(lower.Pointee(variable.Type())), value)
	isRead := slices.ContainsFunc(*variable.Referrers(), func(user ssa.Instruction) bool {
		_, isLoad := user.(*ssa.UnOp)
		return isLoad && !b.outsideLoop(user.Block())
	})
	if !isRead {
		b.printf("_ = %s", name)
	}
}

// largeAllocation is the size in bytes above which an allocation is first checked against the memory limit.
// Smaller ones are left to guard's watch on the total.
const largeAllocation = 1 << 30

func (b *body) checkMemory(element types.Type, count string) {
	if size := sizes.Sizeof(element); size > 0 {
		b.printf("if %s > %d { %s(%d, %[1]s) }", count, largeAllocation/size, b.bindHelper("memory", "func(int, int)", guard.CheckMemory), size)
	}
}
