package native

import (
	"bytes"
	"fmt"
	"go/types"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/front/lower"
	"hyperseed/kernel/internal/cell/runtime/guard"
)

// A unit is the file being written.
type unit struct {
	Options
	*lower.Unit // the cell of the function that is being written

	functions     []*lower.Function // by number, including closures
	numbers       map[*lower.Function]int
	written       int                                   // how many of the functions have been written
	reachableFrom map[*lower.Function][]*lower.Function // caches reachable
	ordered       map[*ssa.BasicBlock][]ssa.Instruction // caches instructions
	bindings      []binding
	bound         map[any]string // the expression for each binding, by its identity
	imports       []string
	erasedNames   map[string]string       // the name of each erased type, by type key
	erasedTypes   map[string]*types.Named // the type that each was declared for, by type key
	usedNames     map[string]bool         // the values of erasedNames
	forwarded     map[string]bool         // the erased types that have been given methods
	mapProbes     []string                // the map types whose hash functions are checked after loading

	// These are parts of the file: the fields of the value b, the top-level declarations, and the body of Load.
	fields, declarations, loading strings.Builder
}

func newUnit(options Options) *unit {
	return &unit{
		Options:       options,
		numbers:       map[*lower.Function]int{},
		reachableFrom: map[*lower.Function][]*lower.Function{},
		ordered:       map[*ssa.BasicBlock][]ssa.Instruction{},
		bound:         map[any]string{},
		erasedNames:   map[string]string{},
		erasedTypes:   map[string]*types.Named{},
		usedNames:     map[string]bool{},
		forwarded:     map[string]bool{},
	}
}

// number returns the number of a function. The first call adds the function to the plugin.
func (u *unit) number(f *lower.Function) int {
	n, ok := u.numbers[f]
	if !ok {
		n = len(u.functions)
		u.numbers[f] = n
		u.functions = append(u.functions, f)
	}
	return n
}

// writeWithCallees writes a function and all that it reaches, unless they have been written.
func (u *unit) writeWithCallees(f *lower.Function) {
	u.number(f)
	for ; u.written < len(u.functions); u.written++ {
		next := u.functions[u.written]
		u.Unit = next.Unit
		u.writeFunction(next)
	}
}

// definition returns the function that runs when the code of caller names fn. It may be from another cell.
func (u *unit) definition(caller *lower.Unit, fn *ssa.Function) *lower.Function {
	f := caller.Function(fn)
	if f.Slot == nil {
		return f
	}
	return u.Pending.Definition(f.Slot)
}

// addMethods adds the methods of a cell's type to the plugin, since they may be called through an interface.
func (u *unit) addMethods(t types.Type) {
	for _, slot := range u.MethodSlots(t) {
		u.number(u.Pending.Definition(slot))
	}
}

// A binding is a function or a pointer that the host gives the plugin. typ is its type as the plugin writes it.
type binding struct {
	typ   string
	value reflect.Value
}

// bind adds a binding, and returns the expression for it. Calls with the same identity share one
// binding, unless the identity is nil.
func (u *unit) bind(identity any, typ string, value func() any) string {
	if name, ok := u.bound[identity]; ok && identity != nil {
		return name
	}
	v := value()
	reflected, ok := v.(reflect.Value)
	if !ok {
		reflected = reflect.ValueOf(v)
	}
	name := "b.H" + strconv.Itoa(len(u.bindings))
	u.bound[identity] = name
	u.bindings = append(u.bindings, binding{typ, reflected})
	return name
}

// bindHelper binds a helper that is the same for every cell.
func (u *unit) bindHelper(name, typ string, value any) string {
	return u.bind(name, typ, func() any { return value })
}

// pollIf returns a statement that polls for an interrupt if one of guard's flags is set.
func (u *unit) pollIf(name string, flag *bool) string {
	return "if *" + u.bindHelper(name, "*bool", flag) + " { " + u.pollNow() + " }"
}

func (u *unit) pollNow() string { return u.bindHelper("poll", "func()", guard.Poll) + "()" }
func (u *unit) poll() string    { return u.pollIf("pollInLoops", &guard.PollInLoops) }
func (u *unit) checkStack() string {
	return u.bindHelper("checkStack", "func()", guard.CheckStack) + "()"
}

// qualify returns the plugin's name for an object of a package, and imports that package.
func (u *unit) qualify(object types.Object) string {
	path := object.Pkg().Path()
	if !slices.Contains(u.imports, path) {
		u.imports = append(u.imports, path)
	}
	return importName(slices.Index(u.imports, path)) + "." + object.Name()
}

func importName(i int) string { return "pᐧ" + strconv.Itoa(i) }

// generated is the directive before lines that belong to none of the user's functions.
const generated = "//line generated:1\n"

// helpers starts every plugin. same turns a constant into a value that is not constant.
// onHeap makes a slice escape, so that it gets the capacity that it has in the interpreter.
// latest is the value b of the most recent load, for the methods of erased types.
const helpers = `
type words struct{ table, data unsafe.Pointer }
type loop = func(variables []unsafe.Pointer, defers unsafe.Pointer) int

func split(x any) words { return *(*words)(unsafe.Pointer(&x)) }
func cast[To, From any](x From) To { return *(*To)(unsafe.Pointer(&x)) }
func same[T any](x T) T { return x }

func onHeap[T any](x T) T { if never { escaped = x }; return x }

var (
	never   bool
	escaped any
	latest  *unit
)
`

// source returns the text of the plugin.
func (u *unit) source() []byte {
	var body, file bytes.Buffer
	fmt.Fprintf(&body, "%s\ntype unit struct {\nchanged bool\nreplaced [%d]bool\n%s", helpers+mapHelpers, len(u.functions), &u.fields)
	for i, b := range u.bindings {
		fmt.Fprintf(&body, "H%d %s\n", i, b.typ)
	}
	fmt.Fprintf(&body, "}\n%s%sfunc Load(bindings []unsafe.Pointer) (makers []func(unsafe.Pointer) any, loops [][]loop, replaced []*bool, maps []any) {\n", &u.declarations, generated)
	fmt.Fprintf(&body, "b := new(unit)\nlatest = b\nmakers, loops = make([]func(unsafe.Pointer) any, %d), make([][]loop, %[1]d)\n", len(u.functions))
	for i := range u.bindings {
		fmt.Fprintf(&body, "*(*unsafe.Pointer)(unsafe.Pointer(&b.H%d)) = bindings[%[1]d]\n", i)
	}
	for _, m := range u.mapProbes {
		fmt.Fprintf(&body, "maps = append(maps, (%s)(nil))\n", m)
	}
	fmt.Fprintf(&body, "%sfor i := range b.replaced { replaced = append(replaced, &b.replaced[i]) }\nreturn makers, loops, append(replaced, &b.changed), maps\n}\n", &u.loading)

	// Equal texts are one plugin, so the first line keeps the two kinds apart.
	fmt.Fprintf(&file, "// Compiled on request: %t\n", u.Pending != nil)
	file.WriteString("package main\n\nimport \"unsafe\"\n")
	for i, path := range u.imports {
		if bytes.Contains(body.Bytes(), []byte(importName(i)+".")) {
			fmt.Fprintf(&file, "import %s %q\n", importName(i), path)
		}
	}
	return append(file.Bytes(), body.Bytes()...)
}
