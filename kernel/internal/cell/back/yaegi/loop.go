package yaegi

import (
	"cmp"
	"slices"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/back/yaegi/steps"
	"hyperseed/kernel/internal/cell/front/lower"
)

// This file prepares loops for being taken over by compiled code: see [lower.Loop].

// loops returns the loops that compiled code can take over. Code for the debugger has none.
func (b *body) loops() []*lower.Loop {
	if b.debugger != nil {
		return nil
	}
	return b.f.Lowered.Loops()
}

// writeBackEdge writes the helper that ends each iteration of a loop. It polls for an interrupt,
// and runs the loop's compiled code if there is any.
func (b *body) writeBackEdge(header *ssa.BasicBlock) {
	loop := slices.IndexFunc(b.loops(), func(l *lower.Loop) bool { return l.Header == header && l.Contains(b.block) })
	line := b.userLine
	b.userLine = cmp.Or(b.FirstLine(b.f.Lowered, header), line)
	b.printf("%s()", b.special(nil, nil, b.f.BackEdge(loop)))
	b.userLine = line
}

// markExit marks an edge if it leaves a loop, so that the interpreter can go on from there.
func (b *body) markExit(edge lower.Edge) {
	if !slices.ContainsFunc(b.loops(), func(l *lower.Loop) bool { return slices.Contains(l.Exits, edge) }) {
		return
	}
	if b.f.Exits == nil {
		b.f.Exits = map[lower.Edge]*steps.Mark{}
	}
	b.f.Exits[edge] = new(steps.Mark)
	b.mark(b.f.Exits[edge])
}

// mark records the place that the code has reached. That takes no time when the code runs.
func (b *body) mark(m *steps.Mark) { b.printf("%s()", b.special(nil, nil, m.Set)) }

// describeLoops records the variables that hold the inputs and outputs of each loop.
func (b *body) describeLoops() {
	for _, loop := range b.loops() {
		var names []string
		for _, v := range slices.Concat(loop.Inputs, loop.Outputs) {
			o := b.operand(v)
			names = append(names, cmp.Or(o.lvalue, o.name))
		}
		b.f.LoopVariables = append(b.f.LoopVariables, names)
	}
}
