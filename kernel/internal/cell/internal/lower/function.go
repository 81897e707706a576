package lower

import (
	"fmt"
	"go/ast"
	"go/types"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/internal/check"
	"hyperseed/kernel/internal/cell/internal/guard"
	"hyperseed/kernel/internal/cell/internal/rtype"
)

// A function is one of the user's, or a wrapper that go/ssa made.
type function struct {
	ssa  *ssa.Function
	key  string // if other cells can refer to it
	slot *slot  // nil for a closure

	// The rest is set if this unit has its body.
	name      string // of the function, or of a closure's factory
	guard     *guard.Function
	body      *rtype.Slot // if it has defer statements
	needs     []*function
	text      strings.Builder
	firstLine int // of text, counted through the unit
	loaded    reflect.Value
}

func isCompiled(fn *ssa.Function) bool {
	if fn.Blocks != nil {
		return false
	}
	return fn.Object().Pkg() == nil || fn.Object().Pkg().Path() != "main"
}

// function returns what stands for fn, and queues its body if no earlier cell has it.
func (u *Unit) function(fn *ssa.Function) *function {
	if f := u.functions[fn]; f != nil {
		return f
	}
	f := &function{ssa: fn, key: u.functionKey(fn)}
	if same := u.byKey[f.key]; same != nil && f.key != "" {
		return same
	}
	u.functions[fn], u.byKey[f.key] = f, f
	f.slot = u.program.slots[f.key]
	if f.slot != nil && (fn.Blocks == nil || !u.plan.Defines(fn.Pos())) {
		return f
	}
	if fn.Blocks == nil {
		panic("no body for " + fn.String())
	}
	if f.slot == nil && len(fn.FreeVars) == 0 {
		f.slot = new(slot)
	}
	f.name, f.guard = "F"+strconv.Itoa(len(u.queue)), &guard.Function{Name: u.displayName(fn)}
	if fn.Syntax() != nil || fn == u.pkg.Func("init") {
		f.guard.Place = u.plan.Place(u.start(fn))
	}
	u.queue = append(u.queue, f)
	return f
}

// functionKey is equal for the definitions of a function that can replace each other.
func (u *Unit) functionKey(fn *ssa.Function) string {
	if _, declared := fn.Syntax().(*ast.FuncDecl); !declared || fn == u.pkg.Func(u.plan.Statements.Name.Name) {
		return ""
	}
	if slices.ContainsFunc(fn.TypeArgs(), func(t types.Type) bool { return !u.plan.Spellable(t) }) {
		return ""
	}
	if receiver := fn.Signature.Recv(); receiver != nil {
		return u.plan.Key(receiver.Type()) + "." + fn.Object().Name() + u.plan.Key(fn.Signature)
	}
	e := u.plan.EntityOf(fn.Object())
	if e == nil {
		return ""
	}
	key := strconv.Itoa(e.ID)
	for _, t := range fn.TypeArgs() {
		key += "," + u.plan.Key(t)
	}
	return key
}

func (u *Unit) displayName(fn *ssa.Function) string {
	if parent := fn.Parent(); parent != nil {
		for parent.Parent() != nil {
			parent = parent.Parent()
		}
		if _, isLoopBody := fn.Syntax().(*ast.RangeStmt); isLoopBody {
			return u.displayName(parent)
		} else if name := u.displayName(parent); name != "" {
			return "a function literal in " + name
		}
		return "a function literal"
	}
	if fn.Object() == nil || fn.Name() == u.plan.Statements.Name.Name {
		return ""
	}
	name := fn.Object().Name()
	if e := u.plan.EntityOf(fn.Object()); e != nil {
		name = e.Name
	}
	if receiver := fn.Signature.Recv(); receiver != nil {
		name = strings.TrimPrefix(types.TypeString(receiver.Type(), func(*types.Package) string { return "" }), "*") + "." + name
	}
	return check.Readable(name)
}

// writeFunction writes a function behind its guard. Declarations follow the
// guard's return, where they never run: yaegi has already zeroed the frame.
//
//	func F1(p0 int) int {
//		NF1--
//		if NF1 >= 0 { goto B0 }
//		return Relay(p0)
//		var v1 int
//	B0: ...
//
// A closure is made by a factory that takes its free variables, so that it
// shares nothing else with the frame that made it.
func (u *Unit) writeFunction(f *function) {
	fn := f.ssa
	u.position = u.start(fn)
	f.firstLine = len(u.lineOwner) + 1
	fmt.Fprintf(&u.globals, "var N%[1]s, L%[1]s int\n", f.name)
	b := newBody(u, f)
	wrapper := u.innerFunc(fn.Signature)
	signature := unwrapFunc(wrapper)
	parameters, free := b.bind("p", asValues(fn.Params)), b.bind("c", asValues(fn.FreeVars))
	results := u.typeNames(slices.Collect(signature.Outs()))
	if method := u.dereferencedMethod(fn); method != nil {
		parameters[0].name = "receiver"
		_, text, _ := strings.Cut(method.text.String(), "\n")
		f.needs = method.needs
		u.emit(f, fmt.Sprintf("func %s(%s) (%s) {\ngoto R\nvar p0 %s\nR: p0 = *receiver\n%s", f.name, parameters.declarations(), results, u.typeName(parameters[0].typ.Elem()), text), method.guard)
		return
	}
	head := fmt.Sprintf("(%s) (%s) {\n", parameters.declarations(), results)

	relay := u.relay(f, wrapper) + "(" + parameters.names() + ")"
	if len(free) > 0 {
		relay = fmt.Sprintf("%s(%s(%s), %s)", u.relay(f, wrapper), f.name, free.names(), parameters.names())
	}
	if signature.NumOut() == 0 {
		relay += "; return"
	} else {
		relay = "return " + relay
	}
	head += fmt.Sprintf("N%[1]s--\nif N%[1]s >= 0 { goto B0 }\n%s\n", f.name, relay)

	var text string
	if fn.Recover == nil {
		text = head + b.write() + "}\n"
	} else {
		text = head + b.writeDeferring(append(parameters, free...)) + "}\n"
	}
	if len(free) == 0 {
		text = "func " + f.name + text
	} else {
		text = fmt.Sprintf("func %s(%s) %s {\nvar r %[3]s\nr.%s = func%sreturn r\n}\n", f.name, free.declarations(), u.typeName(wrapper), rtype.FunctionField, text)
	}
	if fn.Recover == nil {
		u.emit(f, text, f.guard)
	} else {
		u.emit(f, text, nil) // its body is the frame that a trace shows
	}
}

// dereferencedMethod returns the method of T that fn, a method of *T, only passes
// its call on to. Interfaces call through such wrappers, so they get a copy of its text.
func (u *Unit) dereferencedMethod(fn *ssa.Function) *function {
	if fn.Syntax() != nil || fn.Signature.Recv() == nil {
		return nil
	}
	for _, instruction := range fn.Blocks[0].Instrs {
		if call, ok := instruction.(*ssa.Call); ok {
			method := u.functions[call.Call.StaticCallee()]
			if method != nil && method.text.Len() > 0 && method.body == nil && types.Identical(fn.Params[0].Type(), types.NewPointer(method.ssa.Params[0].Type())) {
				return method
			}
		}
	}
	return nil
}

// relay returns the helper that a function calls when its fuel runs out.
func (u *Unit) relay(f *function, wrapper reflect.Type) string {
	signature, g := unwrapFunc(wrapper), f.guard
	return u.symbol("H", g, func() reflect.Value {
		if f.slot != nil {
			current := f.slot.As(signature)
			return reflect.MakeFunc(signature, func(in []reflect.Value) []reflect.Value { return g.Relay(current, in) })
		}
		withClosure := reflect.FuncOf(slices.AppendSeq([]reflect.Type{wrapper}, signature.Ins()), slices.Collect(signature.Outs()), false)
		return reflect.MakeFunc(withClosure, func(in []reflect.Value) []reflect.Value { return g.Relay(in[0].Field(0), in[1:]) })
	})
}

func (u *Unit) typeNames(all []reflect.Type) string {
	var names []string
	for _, t := range all {
		names = append(names, u.typeName(t))
	}
	return strings.Join(names, ", ")
}

func asValues[V ssa.Value](values []V) (all []ssa.Value) {
	for _, v := range values {
		all = append(all, v)
	}
	return all
}

// A variable is a parameter or local of lowered code.
type variable struct {
	name, typeName string
	typ            reflect.Type
}

type variables []variable

func (vs variables) join(format func(variable) string) string {
	var all []string
	for _, v := range vs {
		all = append(all, format(v))
	}
	return strings.Join(all, ", ")
}

func (vs variables) names() string { return vs.join(func(v variable) string { return v.name }) }

func (vs variables) declarations() string {
	return vs.join(func(v variable) string { return v.name + " " + v.typeName })
}
