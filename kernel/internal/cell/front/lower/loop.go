package lower

import (
	"slices"
	"unsafe"

	"golang.org/x/tools/go/ssa"
)

// A Loop is a natural loop of a function: a header, and the blocks that lead back to it.
//
// Compiled code can take over a loop that the interpreter has begun, which is known as on-stack
// replacement. The interpreter calls that code when it is about to go back to the header. The code
// reads the loop's inputs from the interpreter's variables, and runs until it reaches an exit.
// It then writes back what the rest of the function needs, and the interpreter goes on from that exit.
// If the loop lies within another, the outer loop is taken over in the same way a moment later.
type Loop struct {
	Header *ssa.BasicBlock
	// Exits are the edges that leave the loop. A return statement always lies beyond an exit.
	Exits []Edge
	// Inputs are the values from outside the loop that it uses, and the φ-nodes of its header.
	// Outputs are the values that it defines and that are used outside it.
	// For the address of a [LocalVariable], the input or output is the variable itself.
	// In place of a tuple, Outputs has the Extract instructions that read its parts.
	Inputs, Outputs []ssa.Value

	blocks map[*ssa.BasicBlock]bool
}

// An Edge leads from a block to one of its successors.
type Edge struct {
	From      *ssa.BasicBlock
	Successor int
}

// LoopCode runs a loop, and returns the index of the exit that it has reached. variables has the
// addresses of the loop's inputs and then of its outputs. defers is the function's *guard.Defers.
type LoopCode = func(variables []unsafe.Pointer, defers unsafe.Pointer) (exit int)

// Loops returns the loops of f that compiled code can take over.
func (f *Function) Loops() []*Loop { return f.loops() }

// Contains reports whether a block is part of the loop.
func (l *Loop) Contains(block *ssa.BasicBlock) bool { return l.blocks[block] }

func findLoops(fn *ssa.Function) (loops []*Loop) {
	for _, header := range fn.Blocks {
		blocks := loopBlocks(header)
		if blocks == nil {
			continue
		}
		l := &Loop{Header: header, blocks: blocks}
		recovers := false
		for _, block := range fn.Blocks {
			if blocks[block] {
				l.addBlock(block)
				recovers = recovers || slices.ContainsFunc(block.Instrs, isRecover)
			}
		}
		if !recovers { // only the interpreted call itself has the right to recover a panic
			loops = append(loops, l)
		}
	}
	return loops
}

// loopBlocks returns the blocks of the loop that has this header, or nil if there is no such loop.
func loopBlocks(header *ssa.BasicBlock) (blocks map[*ssa.BasicBlock]bool) {
	var add func(*ssa.BasicBlock)
	add = func(block *ssa.BasicBlock) {
		if !blocks[block] {
			blocks[block] = true
			for _, predecessor := range block.Preds {
				add(predecessor)
			}
		}
	}
	for _, predecessor := range header.Preds {
		if header.Dominates(predecessor) {
			if blocks == nil {
				blocks = map[*ssa.BasicBlock]bool{header: true}
			}
			add(predecessor)
		}
	}
	return blocks
}

// addBlock adds the exits, inputs and outputs that one of the loop's blocks has.
func (l *Loop) addBlock(block *ssa.BasicBlock) {
	for i, successor := range block.Succs {
		if !l.blocks[successor] {
			l.Exits = append(l.Exits, Edge{block, i})
		}
	}
	for _, instruction := range block.Instrs {
		phi, isPhi := instruction.(*ssa.Phi)
		if isPhi && block == l.Header {
			l.Inputs = append(l.Inputs, phi)
		}
		for i, operand := range instruction.Operands(nil) {
			comesWithEntry := isPhi && !l.blocks[block.Preds[i]]
			if !comesWithEntry && l.isDefinedOutside(*operand) && !slices.Contains(l.Inputs, *operand) {
				l.Inputs = append(l.Inputs, *operand)
			}
		}
		if v, ok := instruction.(ssa.Value); ok {
			l.addOutputs(v)
		}
	}
}

func (l *Loop) isDefinedOutside(v ssa.Value) bool {
	switch v := v.(type) {
	case *ssa.Parameter, *ssa.FreeVar:
		return true
	case ssa.Instruction:
		return !l.blocks[v.Block()]
	}
	return false
}

func (l *Loop) addOutputs(v ssa.Value) {
	for _, user := range *v.Referrers() {
		output := v
		if part, ok := user.(*ssa.Extract); ok {
			output = part
		}
		if !l.blocks[user.Block()] && !slices.Contains(l.Outputs, output) {
			l.Outputs = append(l.Outputs, output)
		}
	}
}
