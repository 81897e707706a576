package native

import (
	"cmp"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/front/lower"
)

// writeBlocks writes the basic blocks as nested Go blocks, in the shape of their dominator tree. Each
// value can then be declared where it is computed. The compiler sees how long the value lives, and
// so keeps it off the heap.
func (b *body) writeBlocks() {
	b.analyse()
	for _, instruction := range b.f.SSA.Blocks[0].Instrs {
		if parameter, variable := lower.ParameterCopy(instruction); variable != nil && b.lvalues[variable] == "" {
			b.lvalues[variable] = b.values[parameter]
			b.skipped[instruction] = true
		}
	}
	if lower.CallsRecover(b.f.SSA) {
		b.recoverToken = b.newName()
		b.printf("%s := %s; _ = %[1]s", b.recoverToken, b.takeRecoverToken())
	}
	b.writeBlock(b.f.SSA.Blocks[0])
	b.printf("}")
}

func (b *body) analyse() {
	blocks := lower.ReversePostorder(b.f.SSA)
	for i, block := range blocks {
		b.order[block] = i
		b.findAppends(block)
	}
	for _, block := range blocks {
		b.findFolds(block)
	}
}

// writeBlock writes a block and all the blocks that it dominates. A block with one predecessor is
// written in place of the jump to it. A block with several, called a join, follows under a label.
func (b *body) writeBlock(block *ssa.BasicBlock) {
	var joins []*ssa.BasicBlock
	for _, child := range block.Dominees() {
		if len(child.Preds) > 1 && !b.outsideLoop(child) {
			joins = append(joins, child)
			b.declarePhis(child)
		}
	}
	slices.SortFunc(joins, func(x, y *ssa.BasicBlock) int { return b.order[x] - b.order[y] })
	for _, instruction := range b.instructions(block) {
		b.SetPosition(instruction.Pos())
		b.line = cmp.Or(b.lineOf(instruction), b.line)
		if next, ok := instruction.(*ssa.Next); ok {
			joins = b.writeRange(next, joins)
			break
		}
		b.writeInstruction(instruction)
	}
	b.writeJoins(joins)
}

func (b *body) writeJoins(joins []*ssa.BasicBlock) {
	for _, join := range joins {
		b.printf("L%d: {", join.Index)
		b.writeBlock(join)
		b.printf("}")
	}
}

func phis(block *ssa.BasicBlock) (all []*ssa.Phi) {
	for _, instruction := range block.Instrs {
		if phi, ok := instruction.(*ssa.Phi); ok {
			all = append(all, phi)
		}
	}
	return all
}

func (b *body) declarePhis(block *ssa.BasicBlock) {
	for _, phi := range phis(block) {
		b.values[phi] = b.newVariable(phi.Type())
	}
}

// writeEdge writes the jump from a block to its successor i, and assigns the successor's φ-nodes.
// The back edge of a loop also polls for an interrupt.
func (b *body) writeEdge(from *ssa.BasicBlock, i int) {
	to := from.Succs[i]
	if b.outsideLoop(to) {
		b.writeExit(lower.Edge{From: from, Successor: i})
		return
	}
	var targets, values []string
	for _, phi := range phis(to) {
		edge := phi.Edges[slices.Index(to.Preds, from)]
		if len(to.Preds) == 1 {
			b.values[phi] = b.copyOf(edge)
		} else if edge != phi {
			targets = append(targets, b.values[phi])
			values = append(values, b.value(edge))
		}
	}
	if len(to.Preds) == 1 {
		b.writeBlock(to)
		return
	}
	if len(targets) > 0 {
		b.printf("%s = %s", strings.Join(targets, ", "), strings.Join(values, ", "))
	}
	if isBackEdge := b.order[to] <= b.order[from]; isBackEdge {
		b.line = cmp.Or(b.FirstLine(b.f, to), b.line)
		b.printf("%s", b.poll())
	}
	if b.openRanges[to] {
		b.beginAccess(b.mapLoops[to])
		b.printf("continue R%d", to.Index)
	} else {
		b.printf("goto L%d", to.Index)
	}
}

func (b *body) writeIf(branch *ssa.If) {
	line := b.line
	b.printf("if %s {", b.value(branch.Cond))
	b.writeEdge(branch.Block(), 0)
	b.line = line
	b.printf("} else {")
	b.writeEdge(branch.Block(), 1)
	b.printf("}")
}
