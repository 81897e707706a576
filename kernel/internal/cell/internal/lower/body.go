package lower

import (
	"fmt"
	"go/ast"
	"go/token"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/internal/guard"
)

// A body writes the blocks of one function.
type body struct {
	*Unit
	f *function

	lines    []string
	locals   variables
	operands map[ssa.Value]*operand
	readers  []*operand                // loads that have not been written yet
	spare    map[reflect.Type][]string // temporaries that hold nothing
	released []variable                // spare once the current instruction is written
	skipped  map[ssa.Instruction]bool
	appended map[*ssa.Call][]ssa.Value
	returned map[*ssa.Return][]ssa.Value
	claim    string
	asSlice  map[ssa.Value]string // new arrays that are kept as slices

	block   *ssa.BasicBlock
	order   map[*ssa.BasicBlock]int
	looping map[*ssa.BasicBlock]bool
	targets map[string]bool
	labels  int
	line    int // the last one stored in this block
	stored  map[int]bool
}

func newBody(u *Unit, f *function) *body {
	return &body{
		Unit: u, f: f, operands: map[ssa.Value]*operand{}, spare: map[reflect.Type][]string{}, asSlice: map[ssa.Value]string{},
		skipped: map[ssa.Instruction]bool{}, appended: map[*ssa.Call][]ssa.Value{}, returned: map[*ssa.Return][]ssa.Value{},
		order: map[*ssa.BasicBlock]int{}, targets: map[string]bool{"B0": true}, stored: map[int]bool{},
	}
}

func (u *Unit) start(fn *ssa.Function) token.Pos {
	if fn.Pos().IsValid() && fn.Syntax() != nil {
		return fn.Pos()
	}
	return u.plan.Statements.Body.Lbrace
}

func (b *body) printf(format string, args ...any) {
	b.lines = append(b.lines, fmt.Sprintf(format, args...))
}

// refer returns the name of a function of this unit, which must be loaded no later than this one.
func (b *body) refer(f *function) string {
	b.f.needs = append(b.f.needs, f)
	return f.name
}

// bind names values that arrive as parameters.
func (b *body) bind(prefix string, values []ssa.Value) (bound variables) {
	for i, v := range values {
		t := b.inner(v.Type())
		bound = append(bound, variable{prefix + strconv.Itoa(i), b.typeName(t), t})
		b.operands[v] = &operand{name: bound[i].name, uses: forever}
	}
	return bound
}

// write returns the declarations and blocks.
func (b *body) write() string {
	blocks := reversePostorder(b.f.ssa)
	for i, block := range blocks {
		b.order[block] = i
	}
	b.looping = inLoops(blocks, b.order)
	b.simplify(blocks)
	for i, block := range blocks {
		b.block, b.line = block, 0
		b.label("B" + strconv.Itoa(block.Index))
		if i == 0 {
			b.takeClaim()
		}
		for _, instruction := range block.Instrs {
			b.writeInstruction(instruction)
		}
	}
	return b.finish()
}

const lineStore = "\x00"

// at notes the line before code that can panic. yaegi cannot tell where it is.
func (b *body) at(pos token.Pos) {
	place := b.plan.Place(pos)
	if place.Source == nil || place.Source != b.f.guard.Place.Source || place.Line == b.line {
		return
	}
	b.line, b.stored[place.Line] = place.Line, true
	b.printf("%sL%s = %d", lineStore, b.f.name, place.Line)
}

func (b *body) label(name string) { b.printf("%s:", name) }

func (b *body) newLabel() string {
	b.labels++
	return "X" + strconv.Itoa(b.labels)
}

func (b *body) jump(label string) string {
	b.targets[label] = true
	return "goto " + label
}

// finish drops what would only cost time: unused labels, jumps to the next
// line, and line stores in a function that has a single line to fail on.
func (b *body) finish() string {
	var out strings.Builder
	for _, v := range b.locals {
		fmt.Fprintf(&out, "var %s %s\n", v.name, v.typeName)
	}
	if len(b.stored) == 1 {
		for line := range b.stored {
			b.f.guard.OnlyLine = line
		}
		b.lines = slices.DeleteFunc(b.lines, func(line string) bool { return strings.HasPrefix(line, lineStore) })
	}
	labelled := ""
	for _, line := range b.lines {
		label, isLabel := strings.CutSuffix(line, ":")
		switch {
		case isLabel && !b.targets[label]:
			continue
		case isLabel && labelled != "":
			out.WriteString("goto " + label + "\n") // yaegi needs a statement after each label
			fallthrough
		case isLabel:
			labelled = label
		case labelled != "" && strings.TrimSpace(line) == "return":
			out.WriteString("{}\n") // yaegi loops for ever on a bare return that two jumps lead to
			fallthrough
		default:
			labelled = ""
		}
		out.WriteString(strings.TrimPrefix(line, lineStore) + "\n")
	}
	return out.String()
}

func reversePostorder(fn *ssa.Function) (blocks []*ssa.BasicBlock) {
	seen := map[*ssa.BasicBlock]bool{}
	var visit func(*ssa.BasicBlock)
	visit = func(block *ssa.BasicBlock) {
		if !seen[block] {
			seen[block] = true
			for _, successor := range slices.Backward(block.Succs) {
				visit(successor)
			}
			blocks = append(blocks, block)
		}
	}
	visit(fn.Blocks[0])
	slices.Reverse(blocks)
	return blocks
}

// inLoops returns at least the blocks that can run twice in one call.
func inLoops(blocks []*ssa.BasicBlock, order map[*ssa.BasicBlock]int) map[*ssa.BasicBlock]bool {
	looping := map[*ssa.BasicBlock]bool{}
	for i, block := range blocks {
		for _, successor := range block.Succs {
			for j := order[successor]; j <= i; j++ {
				looping[blocks[j]] = true
			}
		}
	}
	return looping
}

// edge returns the statements that lead to a successor. Every loop has a
// backward edge, so that is where an interrupt is noticed.
func (b *body) edge(index int) (statements []string) {
	to := b.block.Succs[index]
	from := slices.Index(to.Preds, b.block)
	if index == 1 && b.block.Succs[0] == to {
		from += 1 + slices.Index(to.Preds[from+1:], b.block)
	}
	for _, instruction := range to.Instrs {
		if phi, ok := instruction.(*ssa.Phi); ok {
			statements = append(statements, b.operand(phi).name+" = "+b.atom(phi.Edges[from]))
		}
	}
	if b.order[to] <= b.order[b.block] {
		statements = append(statements, b.poll(&guard.Stopping, b.firstLine(to)))
	}
	return append(statements, b.jump("B"+strconv.Itoa(to.Index)))
}

func (b *body) firstLine(block *ssa.BasicBlock) int {
	for _, instruction := range block.Instrs {
		if place := b.plan.Place(instruction.Pos()); place.Source != nil && place.Source == b.f.guard.Place.Source {
			return place.Line
		}
	}
	if code := b.f.ssa.Syntax(); code != nil { // "for {}" has no instruction with a position
		for n := range ast.Preorder(code) {
			if loop, ok := n.(*ast.ForStmt); ok && loop.Cond == nil && len(loop.Body.List) == 0 {
				return b.plan.Place(loop.For).Line
			}
		}
	}
	return 0
}

func (b *body) poll(flag *bool, line int) string {
	store := ""
	if line > 0 {
		store = fmt.Sprintf("L%s = %d; ", b.f.name, line)
	}
	return fmt.Sprintf("if *%s { %s%s() }", b.symbol("G", flag, func() reflect.Value { return reflect.ValueOf(flag) }), store, b.fixedHelper("poll", guard.Poll))
}

func (b *body) writeJump() {
	to := b.block.Succs[0]
	wasTarget := b.targets["B"+strconv.Itoa(to.Index)]
	statements := b.edge(0)
	if b.order[to] == b.order[b.block]+1 {
		statements = statements[:len(statements)-1]
		b.targets["B"+strconv.Itoa(to.Index)] = wasTarget
	}
	b.lines = append(b.lines, statements...)
}

func (b *body) writeIf(branch *ssa.If) {
	var condition string
	if _, isConstant := branch.Cond.(*ssa.Const); isConstant {
		condition = b.copyOf(branch.Cond)
	} else if b.looping[b.block] {
		condition, _ = b.expression(branch.Cond) // a slot in the frame, which is faster to use and slower to make
	} else {
		condition = b.path(branch.Cond)
	}
	b.printf("if %s { %s }", condition, strings.Join(b.edge(0), "; "))
	b.lines = append(b.lines, b.edge(1)...)
}
