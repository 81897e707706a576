package yaegi

import (
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/front/lower"
)

// layOut joins the written blocks. A block with one predecessor is written in place of the jump to it.
// Every branch ends in a goto or a return.
//
//	B1: {
//		i += 1
//		if i < n { ...; goto B1 } else { return }
//	}
func layOut(blocks []*ssa.BasicBlock, written map[*ssa.BasicBlock][]line) (all []line) {
	afterLabel := false
	var place func(lines []line)
	place = func(lines []line) {
		for _, l := range lines {
			if l.inPlace != nil {
				place(written[l.inPlace])
				continue
			}
			if afterLabel && strings.TrimSpace(l.text) == "return" {
				all = append(all, line{text: "{}"}) // yaegi loops for ever if two jumps lead to a bare return
			}
			afterLabel = false
			all = append(all, l)
		}
	}
	for _, block := range blocks {
		if len(block.Preds) != 1 {
			all = append(all, line{text: blockLabel(block) + ": {"})
			afterLabel = true
			place(written[block])
			all = append(all, line{text: "}"})
		}
	}
	return all
}

func blockLabel(block *ssa.BasicBlock) string { return "B" + strconv.Itoa(block.Index) }

// inLoops returns the blocks that can run more than once in one call. It may include a few that cannot.
func inLoops(blocks []*ssa.BasicBlock, order map[*ssa.BasicBlock]int) map[*ssa.BasicBlock]bool {
	inLoop := map[*ssa.BasicBlock]bool{}
	for i, block := range blocks {
		for _, successor := range block.Succs {
			for j := order[successor]; j <= i; j++ {
				inLoop[blocks[j]] = true
			}
		}
	}
	return inLoop
}

// writeEdge writes the jump to a successor of the current block, and assigns the successor's φ-nodes.
func (b *body) writeEdge(index int) {
	b.markExit(lower.Edge{From: b.block, Successor: index})
	to := b.block.Succs[index]
	from := slices.Index(to.Preds, b.block)
	if index == 1 && b.block.Succs[0] == to { // both branches lead to one block, which lists this predecessor twice
		from += 1 + slices.Index(to.Preds[from+1:], b.block)
	}
	for _, instruction := range to.Instrs {
		if phi, ok := instruction.(*ssa.Phi); ok {
			b.printf("%s = %s", b.operand(phi).name, b.atom(phi.Edges[from]))
		}
	}
	if len(to.Preds) == 1 {
		b.lines = append(b.lines, line{inPlace: to})
		return
	}
	if b.order[to] <= b.order[b.block] {
		b.writeBackEdge(to)
	}
	b.printf("goto %s", blockLabel(to))
}

func (b *body) writeIf(branch *ssa.If) {
	var condition string
	if _, isConstant := branch.Cond.(*ssa.Const); isConstant {
		condition = b.copyOf(branch.Cond)
	} else {
		condition, _ = b.expression(branch.Cond)
	}
	b.printf("if %s {", condition)
	b.writeEdge(0)
	b.printf("} else {")
	b.writeEdge(1)
	b.printf("}")
}
