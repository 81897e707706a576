package yaegi

import (
	"fmt"
	"go/types"
	"reflect"
	"strings"

	"golang.org/x/tools/go/ssa"

	"hyperseed/engine/support/interpreter"
	"hyperseed/kernel/internal/cell/front/lower"
)

func (b *body) writeInstruction(instruction ssa.Instruction) {
	if b.skipped[instruction] {
		return
	}
	b.SetPosition(instruction.Pos())
	if canPostpone(instruction) {
		b.postpone(instruction)
	} else {
		b.setLine(lower.Position(instruction))
		b.materializeLens(instruction)
		if lower.UsesChance(instruction) {
			b.printf("%s()", b.procedure(interpreter.UseChance))
		}
		b.writeEffect(instruction)
	}
	for _, v := range b.released {
		b.freeTemps[v.typ] = append(b.freeTemps[v.typ], v.name)
	}
	b.released = nil
}

func isBasic(t types.Type, info types.BasicInfo) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&info != 0
}

// writeEffect writes an instruction that cannot be postponed.
func (b *body) writeEffect(instruction ssa.Instruction) {
	switch v := instruction.(type) {
	case *ssa.Phi:
	case *ssa.RunDefers:
		b.writeRunDefers()
	case *ssa.Jump:
		b.writeEdge(0)
	case *ssa.If:
		b.writeIf(v)
	case *ssa.Return:
		b.writeReturn(v)
	case *ssa.Panic:
		value := b.path(v.X)
		b.setLine(v.Pos())
		b.printf("%s(%s)", b.builtinHelper("panic", []types.Type{v.X.Type()}, nil), value)
		b.printf("goto B0") // not reached
	case *ssa.Alloc:
		b.writeAlloc(v)
	case *ssa.Store:
		b.writeStore(v)
	case *ssa.Extract:
		b.operand(v).name = b.operand(v.Tuple).parts[v.Index].name
	case *ssa.Call:
		b.writeCall(v)
	case *ssa.Go:
		b.writeGo(v)
	case *ssa.Defer:
		b.writeDefer(v)
	case *ssa.MakeClosure:
		b.writeClosure(v)
	case *ssa.MakeSlice:
		b.writeMakeSlice(v)
	case *ssa.MakeMap:
		b.assign(v, "make("+b.typeName(b.erased(v.Type()))+")")
	case *ssa.MakeChan:
		b.writeMakeChan(v)
	case *ssa.Slice:
		b.writeSlice(v)
	case *ssa.SliceToArrayPointer:
		b.writeSliceToArray(v)
	case *ssa.MapUpdate:
		b.writeMapUpdate(v)
	case *ssa.Lookup:
		b.assign(v, b.lookUp(v))
	case *ssa.Range:
		b.writeRange(v)
	case *ssa.Next:
		b.writeNext(v)
	case *ssa.TypeAssert:
		b.writeTypeAssert(v)
	case *ssa.ChangeInterface:
		b.assign(v, b.changeInterface(v.X, v.Type()))
	case *ssa.Send:
		b.writeSend(v)
	case *ssa.UnOp:
		b.writeReceive(v)
	case *ssa.Select:
		b.writeSelect(v)
	case *ssa.Convert, *ssa.MakeInterface:
		text, _ := b.evaluate(v)
		b.assign(v.(ssa.Value), text)
	default:
		panic(fmt.Sprintf("unexpected instruction %T", v))
	}
}

// assign puts the results of text, if any, into the variables of v.
func (b *body) assign(v ssa.Value, text string) {
	if names := b.defineParts(v); len(names) > 0 {
		text = strings.Join(names, ", ") + " = " + text
	}
	b.printf("%s", text)
}

func (b *body) paths(values []ssa.Value) (all []string) {
	for _, v := range values {
		all = append(all, b.path(v))
	}
	return all
}

func (b *body) writeReturn(ret *ssa.Return) {
	results := ret.Results
	if len(results) == 1 {
		if operation, ok := b.operand(results[0]).pending.(*ssa.BinOp); ok && isBasic(operation.X.Type(), types.IsOrdered) {
			text, _ := b.expression(operation)
			b.printf("return %s", text)
			return
		}
	}
	b.printf("return %s", strings.Join(b.paths(results), ", "))
}

// asInt returns an index or a size as an atom of type int.
func (b *body) asInt(v ssa.Value) string {
	if c, ok := v.(*ssa.Const); ok {
		return b.literal(reflect.ValueOf(int(c.Int64())))
	}
	text := b.atom(v)
	if b.erased(v.Type()) != intType {
		return b.toTemporary("int("+text+")", intType)
	}
	return text
}

var (
	intType  = reflect.TypeFor[int]()
	boolType = reflect.TypeFor[bool]()
)
