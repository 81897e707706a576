package native

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/front/lower"
	"hyperseed/kernel/internal/cell/runtime/guard"
)

// A callStyle says how a body calls the other functions of its plugin.
type callStyle int

const (
	// callDirectly lets the compiler inline the callee.
	callDirectly callStyle = iota
	// callEntries calls through function values, which notice a redefinition.
	callEntries
	// callEither tests at each call whether any function has been redefined, and picks one of the
	// other two. It is for code that may be running during a redefinition, and for closures.
	callEither
)

// A body writes one form of a function (see [unit.writeFunction]).
// The bodies of the function's closures share its text and its supply of names.
type body struct {
	*unit
	*text
	f           *lower.Function
	style       callStyle
	loop        *lower.Loop // set if only this loop of f is written
	countsDepth bool        // the function has the parameter depth

	values  map[ssa.Value]string   // the name of each value that has been written
	lvalues map[ssa.Value]string   // for an address, the variable or field that it points to
	parts   map[ssa.Value][]string // the names of the parts of each tuple
	folded  map[ssa.Value]bool     // values that are written inside the expression that uses them
	// appended holds the elements a and b of append(s, a, b), under the slice that go/ssa makes of them.
	appended map[ssa.Value][]ssa.Value
	// skipped holds the instructions that make such slices or only copy a parameter, which are not written.
	skipped map[ssa.Instruction]bool

	order        map[*ssa.BasicBlock]int      // each block's index in reverse postorder
	openRanges   map[*ssa.BasicBlock]bool     // the first blocks of the range statements that are open
	mapLoops     map[*ssa.BasicBlock]*mapLoop // those among them that are over a map
	line         int                          // in the user's text, or 0
	recoverToken string                       // the variable that holds it, if the function calls recover
}

type text struct {
	strings.Builder
	names int
}

func newBody(u *unit, f *lower.Function, style callStyle) *body {
	return &body{
		unit:       u,
		text:       new(text),
		f:          f,
		style:      style,
		values:     map[ssa.Value]string{},
		lvalues:    map[ssa.Value]string{},
		parts:      map[ssa.Value][]string{},
		folded:     map[ssa.Value]bool{},
		appended:   map[ssa.Value][]ssa.Value{},
		skipped:    map[ssa.Instruction]bool{},
		order:      map[*ssa.BasicBlock]int{},
		mapLoops:   map[*ssa.BasicBlock]*mapLoop{},
		openRanges: map[*ssa.BasicBlock]bool{},
	}
}

func (t *text) newName() string {
	t.names++
	return "t" + strconv.Itoa(t.names)
}

// printf writes one line of code after a //line directive. The directive has the function's number
// in place of a file name, and the user's line. Package guard reads both when it makes a trace.
func (b *body) printf(format string, args ...any) {
	line := fmt.Sprintf(format, args...)
	switch {
	case b.line == 0:
		b.WriteString(generated + line + "\n")
	case b.loop != nil:
		fmt.Fprintf(&b.Builder, "//line %s%d:%d\n%s\n", guard.LoopPrefix, b.number(b.f), b.line, line)
	default:
		fmt.Fprintf(&b.Builder, "//line %d:%d\n%s\n", b.number(b.f), b.line, line)
	}
}

func (b *body) lineOf(instruction ssa.Instruction) int {
	if place := b.Plan.Place(lower.Position(instruction)); place.Source != nil && place.Source == b.f.Place.Source {
		return place.Line
	}
	return 0
}

// callsPerStackCheck is how many levels a direct recursion descends between two checks of the stack.
// It must be a power of two.
const callsPerStackCheck = 256

// method returns the function as a method of the plugin's value b. form is the first letter of its name.
func (b *body) method(form string) string {
	header := b.header()
	b.countsDepth = b.recursive(b.f)
	if b.countsDepth {
		header = "(depth int, " + header[1:]
	}
	b.printf("func (b *unit) %s%d%s {", form, b.number(b.f), header)
	if b.countsDepth {
		b.printf("if depth&%d == 0 || *%s { %s }", callsPerStackCheck-1, b.bindHelper("pollInLoops", "*bool", &guard.PollInLoops), b.checkStack())
	}
	b.writeBlocks()
	return b.String()
}

// header returns the function's parameters and results. The results are named if a deferred call can change them.
func (b *body) header() string {
	fn := b.f.SSA
	var parameters, results []string
	for _, p := range fn.Params {
		b.values[p] = b.newName()
		parameters = append(parameters, b.values[p])
	}
	if fn.Recover != nil {
		returnAfterRecover := fn.Recover.Instrs[len(fn.Recover.Instrs)-1].(*ssa.Return)
		for _, result := range returnAfterRecover.Results {
			results = append(results, b.newName())
			if load, ok := result.(*ssa.UnOp); ok {
				b.lvalues[load.X] = results[len(results)-1]
			}
		}
	}
	if fn.Syntax() != nil && fn.Pos().IsValid() {
		b.line = b.f.Place.Line
	}
	return b.list(parametersOf(fn.Signature), fn.Signature.Variadic(), parameters) +
		b.list(slices.Collect(fn.Signature.Results().Variables()), false, results)
}
