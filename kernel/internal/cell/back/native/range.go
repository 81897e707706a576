package native

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/runtime/guard"
)

// writeRange writes a loop over a map or a string as a range statement, which is the fastest way to
// go through them. It writes the joins that are inside the loop, and returns those that come after it.
func (b *body) writeRange(next *ssa.Next, joins []*ssa.BasicBlock) (after []*ssa.BasicBlock) {
	head, line := next.Block(), b.line
	leadsBackToHead := func(block *ssa.BasicBlock) bool { return slices.ContainsFunc(head.Preds, block.Dominates) }
	var within []*ssa.BasicBlock
	for _, join := range joins {
		if leadsBackToHead(join) {
			within = append(within, join)
		} else {
			after = append(after, join)
		}
	}
	begunByInterpreter := b.outsideLoop(next.Iter.(*ssa.Range).Block())
	if !next.IsString && !begunByInterpreter {
		b.mapLoops[head] = &mapLoop{m: b.value(next.Iter), mayBeShared: b.mayBeShared(next.Iter.(*ssa.Range).X), access: b.newName()}
		b.printf("var %s unsafe.Pointer", b.mapLoops[head].access)
	}
	b.beginAccess(b.mapLoops[head])
	if slices.ContainsFunc(head.Preds, head.Dominates) {
		b.printf("R%d:", head.Index)
	}
	parts := b.nameParts(next)[1:] // the key and the value
	switch {
	case begunByInterpreter:
		b.writeIteratorHead(next, parts)
	case parts[0] == "_" && parts[1] == "_":
		b.printf("for range %s {", b.value(next.Iter))
	default:
		b.printf("for %s := range %s {", strings.Join(parts, ", "), b.value(next.Iter))
	}
	b.endAccess(b.mapLoops[head])
	b.printf("{")
	b.openRanges[head] = true
	b.writeEdge(head, 0)
	b.printf("}")
	b.writeJoins(within)
	b.openRanges[head] = false
	b.line = line
	b.printf("}; {")
	b.endAccess(b.mapLoops[head])
	b.writeEdge(head, 1)
	b.printf("}")
	return after
}

// writeIteratorHead starts a loop that takes its keys and values from the interpreter's *guard.Iterator.
func (b *body) writeIteratorHead(next *ssa.Next, parts []string) {
	b.printf("for {")
	partTypes := []types.Type{types.Typ[types.Int], types.Typ[types.Rune]}
	if m, ok := next.Iter.(*ssa.Range).X.Type().Underlying().(*types.Map); ok {
		partTypes = []types.Type{m.Key(), m.Elem()}
	}
	addresses := []string{"nil", "nil"}
	for i, name := range parts {
		if name != "_" {
			b.printf("var %s %s", name, b.typeExpr(partTypes[i]))
			addresses[i] = "unsafe.Pointer(&" + name + ")"
		}
	}
	advance := b.bindHelper("next", "func(iterator, key, value unsafe.Pointer) bool", (*guard.Iterator).Next)
	b.printf("if !%s(%s, %s) { break }", advance, b.value(next.Iter), strings.Join(addresses, ", "))
}
