package yaegi

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/back/yaegi/steps"
	"hyperseed/kernel/internal/cell/front/lower"
)

// writeFunction writes a function. A closure takes its captured variables as further parameters.
// The code jumps over the declarations of the local variables, since each call starts with a zeroed frame.
//
//	func F1(p0 int, c0 *int) int {
//		goto B0
//		var v1 int
//	B0: ...
func (u *unit) writeFunction(lowered *lower.Function) {
	fn := lowered.SSA
	f := &steps.Function{
		Lowered:     lowered,
		Name:        "F" + strconv.Itoa(len(u.functions)),
		Signature:   u.flatSignature(fn.Signature),
		Captured:    u.capturedType(fn),
		ForDebugger: u.debugger != nil,
		Debugged:    u.describe(lowered),
	}
	u.functions = append(u.functions, f)
	b := newBody(u, f)
	parameters := slices.Concat(b.bind("p", asValues(fn.Params)), b.bind("c", asValues(fn.FreeVars)))
	lines := b.write()
	u.emit(line{text: fmt.Sprintf("func %s(%s) (%s) {", f.Name, parameters.declarations(), u.typeNames(slices.Collect(f.Signature.Outs())))})
	u.emit(line{text: "goto B0"})
	for _, v := range b.locals {
		u.emit(line{text: "var " + v.name + " " + v.typeName})
	}
	u.emit(lines...)
	u.emit(line{text: "}"})
}

// A line is one line of generated code.
type line struct {
	text     string
	userLine int             // or 0
	inPlace  *ssa.BasicBlock // if not nil, the line stands for the code of this block
}

func (u *unit) emit(lines ...line) {
	for _, l := range lines {
		u.text.WriteString(l.text + "\n")
		u.userLines = append(u.userLines, l.userLine)
	}
}

// capturedType returns the struct that holds the free variables of a closure, or nil if fn has none.
func (u *unit) capturedType(fn *ssa.Function) reflect.Type {
	if len(fn.FreeVars) == 0 {
		return nil
	}
	var fields []reflect.StructField
	for i, v := range fn.FreeVars {
		fields = append(fields, reflect.StructField{Name: "C" + strconv.Itoa(i), Type: u.erased(v.Type())})
	}
	return reflect.StructOf(fields)
}

func (b *body) writeClosure(closure *ssa.MakeClosure) {
	f := b.Function(closure.Fn.(*ssa.Function))
	captured := b.capturedType(f.SSA)
	helper := b.special(b.erasedTypes(closure.Bindings), []reflect.Type{b.erased(closure.Type())}, steps.MakeClosure(f, captured))
	b.assign(closure, helper+list(b.paths(closure.Bindings)))
}

func (u *unit) erasedTypes(values []ssa.Value) (all []reflect.Type) {
	for _, v := range values {
		all = append(all, u.erased(v.Type()))
	}
	return all
}

// list returns the arguments of a call, in parentheses.
func list(paths []string) string { return "(" + strings.Join(paths, ", ") + ")" }

func (u *unit) typeNames(all []reflect.Type) string {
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

func (vs variables) declarations() string {
	var all []string
	for _, v := range vs {
		all = append(all, v.name+" "+v.typeName)
	}
	return strings.Join(all, ", ")
}
