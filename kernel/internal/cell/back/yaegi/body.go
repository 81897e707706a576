package yaegi

import (
	"fmt"
	"go/token"
	"reflect"
	"strconv"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/back/yaegi/steps"
	"hyperseed/kernel/internal/cell/front/lower"
)

// A body writes the blocks of one function.
type body struct {
	*unit
	f  *steps.Function
	fn *ssa.Function

	locals       variables
	operands     map[ssa.Value]*operand
	pendingLoads []*operand                // loads that have been postponed
	pendingLens  []*operand                // calls of len that have been postponed
	freeTemps    map[reflect.Type][]string // temporaries that can be used again
	released     []variable                // temporaries that become free after the current instruction
	asSlice      map[ssa.Value]string      // new arrays that are kept as slices
	recoverToken string                    // the variable that holds it, if the function calls recover

	// These are the results of simplify.
	skipped     map[ssa.Instruction]bool  // instructions that are not written
	appended    map[*ssa.Call][]ssa.Value // the elements in a call of append
	destination map[ssa.Value]*ssa.Alloc  // values that are computed directly into a local variable

	block    *ssa.BasicBlock         // the block being written
	lines    []line                  // its code so far
	order    map[*ssa.BasicBlock]int // each block's index in reverse postorder
	inLoop   map[*ssa.BasicBlock]bool
	userLine int // the user's line that is being written, or 0
}

func newBody(u *unit, f *steps.Function) *body {
	return &body{
		unit:        u,
		f:           f,
		fn:          f.Lowered.SSA,
		operands:    map[ssa.Value]*operand{},
		freeTemps:   map[reflect.Type][]string{},
		asSlice:     map[ssa.Value]string{},
		skipped:     map[ssa.Instruction]bool{},
		appended:    map[*ssa.Call][]ssa.Value{},
		destination: map[ssa.Value]*ssa.Alloc{},
		order:       map[*ssa.BasicBlock]int{},
	}
}

func (b *body) printf(format string, args ...any) {
	b.lines = append(b.lines, line{text: fmt.Sprintf(format, args...), userLine: b.userLine})
}

// bind names values that arrive as parameters.
func (b *body) bind(prefix string, values []ssa.Value) (bound variables) {
	for i, v := range values {
		t := b.erased(v.Type())
		bound = append(bound, variable{prefix + strconv.Itoa(i), b.typeName(t), t})
		b.operands[v] = &operand{name: bound[i].name, uses: uncounted}
	}
	return bound
}

// write returns the code of the function's blocks.
func (b *body) write() []line {
	blocks := lower.ReversePostorder(b.fn)
	if b.fn.Recover != nil {
		blocks = append(blocks, b.fn.Recover)
	}
	for i, block := range blocks {
		b.order[block] = i
	}
	b.inLoop = inLoops(blocks, b.order)
	if b.debugger == nil { // the debugger shows every variable as the user has written it
		b.simplify(blocks)
	}
	written := map[*ssa.BasicBlock][]line{}
	lastLine := map[*ssa.BasicBlock]int{}
	for i, block := range blocks {
		b.block, b.lines, b.userLine = block, nil, 0
		if len(block.Preds) > 0 {
			b.userLine = lastLine[block.Preds[0]]
		}
		if i == 0 {
			b.takeRecoverToken()
			b.reportCaptured()
		}
		if block == b.fn.Recover {
			b.mark(&b.f.AfterDefers)
		}
		for _, instruction := range block.Instrs {
			b.reportStatements(instruction)
			b.writeInstruction(instruction)
			b.reportVariable(instruction)
		}
		written[block] = b.lines
		lastLine[block] = b.userLine
	}
	b.describeLoops()
	return layOut(blocks, written)
}

// setLine makes the code that follows belong to the user's line at pos, if there is one.
// Traces and profiles show that line.
func (b *body) setLine(pos token.Pos) {
	if !pos.IsValid() {
		return
	}
	if place := b.Plan.Place(pos); place.Source != nil && place.Source == b.f.Lowered.Place.Source {
		b.userLine = place.Line
	}
}
