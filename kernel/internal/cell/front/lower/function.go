package lower

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/front/check"
	"hyperseed/kernel/internal/cell/runtime/guard"
	"hyperseed/kernel/internal/cell/runtime/rtype"
)

// A Function is a function of a cell, or a wrapper that go/ssa has generated.
type Function struct {
	*guard.Function // nil unless DefinedHere
	SSA             *ssa.Function
	Unit            *Unit
	Slot            *Slot // nil for a closure
	// DefinedHere is set if the function is in its unit's queue. The back end must then call
	// [Function.Define]. Otherwise the slot already holds a definition from an earlier cell.
	DefinedHere bool

	key        string // empty if no other cell can refer to the function
	index      int    // in the unit's queue
	references map[*ssa.BasicBlock][]ssa.Instruction
	statements map[ssa.Instruction][]Statement
	loops      func() []*Loop
	first      *Code
	compiled   atomic.Pointer[Code]
}

// Compare orders functions by their cells, and then by their places in the queue.
func Compare(f, g *Function) int {
	return cmp.Or(f.Unit.number-g.Unit.number, f.index-g.index)
}

// RunsOnce reports whether f is the cell's statements, or gives the cell's variables their values.
func (f *Function) RunsOnce() bool { return f == f.Unit.Statements || f == f.Unit.initialise }

// Imported reports whether fn belongs to a package and not to a cell.
func Imported(fn *ssa.Function) bool {
	return fn.Blocks == nil && (fn.Object().Pkg() == nil || fn.Object().Pkg().Path() != "main")
}

// BuiltinName returns the name of the built-in function that is called, or "".
func BuiltinName(call *ssa.CallCommon) string {
	if builtin, ok := call.Value.(*ssa.Builtin); ok {
		return builtin.Name()
	}
	return ""
}

// Function returns the unit's record of fn. The first call queues the function for the back end,
// unless the definition from an earlier cell can be used.
func (u *Unit) Function(fn *ssa.Function) *Function {
	if f := u.functions[fn]; f != nil {
		return f
	}
	return u.keyedFunction(fn, u.functionKey(fn))
}

func (u *Unit) keyedFunction(fn *ssa.Function, key string) *Function {
	if same := cmp.Or(u.functions[fn], u.byKey[key]); same != nil {
		return same
	}
	f := &Function{SSA: fn, Unit: u, key: key, Slot: u.program.slots[key]}
	u.functions[fn] = f
	if key != "" {
		u.byKey[key] = f
	}
	hasBody := fn.Blocks != nil || Imported(fn)
	if f.Slot != nil && (!hasBody || !u.redefines(f)) {
		return f
	}
	if !hasBody {
		panic("no body for " + fn.String())
	}
	if f.Slot == nil && len(fn.FreeVars) == 0 {
		f.Slot = &Slot{Slot: rtype.NewSlot()}
	}
	if f.Slot != nil {
		u.definitions[f.Slot] = f
	}
	f.DefinedHere = true
	f.Function = &guard.Function{Name: u.displayName(fn), Lowered: f}
	if fn.Syntax() != nil || fn == u.pkg.Func("init") {
		f.Place = u.Plan.Place(u.start(fn))
	}
	f.references = tidy(fn)
	u.findStatements(f)
	f.loops = sync.OnceValue(func() []*Loop { return findLoops(fn) })
	f.index = len(u.queue)
	u.queue = append(u.queue, f)
	return f
}

// redefines reports whether the cell's own text declares f. It is false for a wrapper,
// because two wrappers with the same key have the same code.
func (u *Unit) redefines(f *Function) bool {
	return f.SSA.Syntax() != nil && u.Plan.Defines(f.SSA.Pos())
}

// start returns the position of fn, or that of the cell's statements if fn is generated.
func (u *Unit) start(fn *ssa.Function) token.Pos {
	if fn.Pos().IsValid() && fn.Syntax() != nil {
		return fn.Pos()
	}
	return u.Plan.Statements.Body.Lbrace
}

// functionKey returns a string that is equal for two definitions if one can replace the other.
// It is empty for a function that later cells cannot name, such as a function literal.
func (u *Unit) functionKey(fn *ssa.Function) string {
	if _, declared := fn.Syntax().(*ast.FuncDecl); !declared || fn == u.pkg.Func(u.Plan.Statements.Name.Name) {
		return ""
	}
	if slices.ContainsFunc(fn.TypeArgs(), func(t types.Type) bool { return !u.Plan.IsNameable(t) }) {
		return ""
	}
	if receiver := fn.Signature.Recv(); receiver != nil {
		return u.Plan.Key(receiver.Type()) + "." + fn.Object().Name() + u.Plan.Key(fn.Signature)
	}
	e := u.Plan.EntityOf(fn.Object())
	if e == nil {
		return ""
	}
	key := strconv.Itoa(e.ID)
	for _, t := range fn.TypeArgs() {
		key += "," + u.Plan.Key(t)
	}
	return key
}

// displayName returns the name of fn in a trace.
func (u *Unit) displayName(fn *ssa.Function) string {
	if parent := fn.Parent(); parent != nil {
		for parent.Parent() != nil {
			parent = parent.Parent()
		}
		if _, isLoopBody := fn.Syntax().(*ast.RangeStmt); isLoopBody {
			return u.displayName(parent) // go/ssa makes a closure of the body of a loop over an iterator
		}
		if name := u.displayName(parent); name != "" {
			return "a function literal in " + name
		}
		return "a function literal"
	}
	if fn.Object() == nil || fn.Name() == u.Plan.Statements.Name.Name {
		return ""
	}
	name := fn.Object().Name()
	if e := u.Plan.EntityOf(fn.Object()); e != nil {
		name = e.Name
	}
	if receiver := fn.Signature.Recv(); receiver != nil {
		name = strings.TrimPrefix(types.TypeString(receiver.Type(), func(*types.Package) string { return "" }), "*") + "." + name
	}
	return check.Readable(name)
}
