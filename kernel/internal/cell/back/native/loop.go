package native

import (
	"fmt"
	"slices"
	"strconv"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/front/lower"
)

// writeLoops writes the form L for each loop of a function: see [lower.Loop].
//
//	func (b *unit) L3_0(variables []unsafe.Pointer, defers unsafe.Pointer) int {
//		i, n := *(*int)(variables[0]), *(*int)(variables[1])
//	L1:	if i < n { ...; goto L1 }
//		*(*int)(variables[0]) = i
//		return 0
//	}
func (u *unit) writeLoops(f *lower.Function) {
	n := u.number(f)
	for i, loop := range f.Loops() {
		b := newBody(u, f, callEither)
		b.loop = loop
		b.printf("func (b *unit) L%d_%d(variables []unsafe.Pointer, defers unsafe.Pointer) int {", n, i)
		for j, input := range loop.Inputs {
			b.readInput(j, input)
		}
		b.line = b.FirstLine(f, loop.Header)
		b.analyse()
		b.printf("goto L%d", loop.Header.Index)
		b.writeJoins([]*ssa.BasicBlock{loop.Header})
		b.printf("}")
		u.declare(b.String())
		fmt.Fprintf(&u.loading, "loops[%d] = append(loops[%[1]d], b.L%[1]d_%d)\n", n, i)
	}
}

// interpretersVariable returns an expression for the variable that holds input or output i, which is v.
func (b *body) interpretersVariable(i int, v ssa.Value) string {
	var typ string
	if _, isIterator := v.(*ssa.Range); isIterator {
		typ = "unsafe.Pointer"
	} else if lower.LocalVariable(v) != nil {
		typ = b.typeExpr(lower.Pointee(v.Type()))
	} else {
		typ = b.typeExpr(v.Type())
	}
	return "(*(*" + typ + ")(variables[" + strconv.Itoa(i) + "]))"
}

func (b *body) readInput(i int, v ssa.Value) {
	variable := b.interpretersVariable(i, v)
	if b.isResult(v) { // after a panic in the loop, the function may still return it
		b.lvalues[v] = variable
		return
	}
	name := b.newName()
	b.printf("%s := %s; _ = %[1]s", name, variable)
	if lower.LocalVariable(v) != nil {
		b.lvalues[v] = name
	} else {
		b.values[v] = name
	}
}

// isResult reports whether v is the local variable of a result, in a function that has defer statements.
func (b *body) isResult(v ssa.Value) bool {
	return lower.LocalVariable(v) != nil && slices.ContainsFunc(*v.Referrers(), func(user ssa.Instruction) bool { return user.Block() == b.f.SSA.Recover })
}

// outsideLoop reports whether the body is that of a loop, and the block is no part of it.
func (b *body) outsideLoop(block *ssa.BasicBlock) bool {
	return b.loop != nil && !b.loop.Contains(block)
}

// writeExit gives the interpreter the values that it needs after an exit of the loop, and returns to it.
func (b *body) writeExit(exit lower.Edge) {
	for i, v := range slices.Concat(b.loop.Inputs, b.loop.Outputs) {
		var value string
		isInput := i < len(b.loop.Inputs)
		part, isPart := v.(*ssa.Extract)
		switch {
		case isInput:
			if lower.LocalVariable(v) != nil && !b.isResult(v) {
				value = b.lvalues[v]
			}
		case isPart && b.outsideLoop(part.Block()):
			if exit.From.Succs[exit.Successor].Dominates(part.Block()) {
				value = b.parts[part.Tuple][part.Index]
			}
		case !v.(ssa.Instruction).Block().Dominates(exit.From): // it has no value at this exit
		case lower.LocalVariable(v) != nil:
			value = b.lvalues[v]
		default:
			value = b.value(v)
		}
		if value != "" && value != "_" {
			b.printf("%s = %s", b.interpretersVariable(i, v), value)
		}
	}
	b.printf("return %d", slices.Index(b.loop.Exits, exit))
}
