package steps

import (
	"go/token"
	"reflect"
	"slices"
	"sync"
	"unsafe"

	"github.com/traefik/yaegi/interp"

	"hyperseed/kernel/internal/cell/runtime/guard"
)

// A Source is the generated code of one cell.
type Source struct {
	// Globals declares the global variables, and Text the functions.
	Globals, Text string
	// UserLines has the user's line for each line of Text, or 0.
	UserLines []int
	// Functions describes each function of Text, in order. [Load] completes them.
	Functions []*Function
	Symbols   map[string]reflect.Value
	// Helpers make the steps for the calls in Text, by the name of the symbol that is called.
	Helpers map[string]Helper
}

// Load loads a cell into a new interpreter, and makes the steps of its functions.
func Load(source Source) {
	instance := interp.New(interp.Options{Args: []string{}, Env: []string{}})
	must(instance.Use(interp.Exports{"host/host": source.Symbols, yaegiHooks: {"convert": reflect.ValueOf(convertNumbers)}}))
	const packageClause = "package cell;"
	_, err := instance.Eval(packageClause + `import . "host";` + source.Globals)
	must(err)
	program, err := instance.Compile(packageClause + source.Text)
	must(err)
	declarations := (*childrenOf(rootOf(program)))[1:] // after the package's name
	files, userLines := instance.FileSet(), source.UserLines
	for i, f := range source.Functions {
		f.declaration = declarations[i]
		f.globals = globalFrameOf(instance)
		f.load(source.Helpers)
		lines := sync.OnceValue(func() map[uintptr]int { return f.lines(files, userLines) })
		f.body = guard.Body{Function: f.Lowered.Function, LineOf: func(step uintptr) int { return lines()[step] }}
	}
}

func must(err error) {
	if err != nil {
		panic(err)
	}
}

// These steps overwrite their slot in the frame with a reference to existing memory, so the slot needs none of its own.
var selectors = []string{"deref", "getIndexArray", "getIndexSeq", "getIndexSeqField", "getPtrIndexSeq"}

// load edits the graph of a function, and makes its steps.
func (f *Function) load(helpers map[string]Helper) {
	f.slotTypes = *slotTypesOf(f.declaration)
	f.refersElsewhere = make([]bool, len(f.slotTypes))
	f.variableSlots = sync.OnceValue(f.findVariables)
	f.runsOnce = f.Lowered.RunsOnce()
	f.captured = capturedVariables(f.Captured, f.Signature.NumOut()+f.Signature.NumIn())
	body := f.declaration.child(3)
	body.walk(func(n node) {
		skipNops(onTrue(n))
		skipNops(onFalse(n))
	})
	skipNops(startOf(body))
	finder := newFinder(f)
	var calls []node
	body.walk(func(n node) {
		operation := n.operation()
		if slices.Contains(selectors, operation) && *slotOf(n) > 0 { // a * in a type has no slot
			f.refersElsewhere[*slotOf(n)] = true
		}
		if operation != "callBin" {
			finder.improve(n, operation)
			return
		}
		calls = append(calls, n)
		helper := helpers[*identifierOf(n.child(0))]
		*generatorOf(n) = func(n node) { *execOf(n) = finder.helperStep(n, helper) }
	})
	f.start = stepOf(*startOf(body))
	for _, call := range calls {
		stepOf(call) // a mark may be in code that nothing jumps to
	}
}

// lines returns the user's line for each step of the function.
func (f *Function) lines(files *token.FileSet, userLines []int) map[uintptr]int {
	lines := map[uintptr]int{}
	f.declaration.walk(func(n node) {
		step, next := *execOf(n), *onTrue(n)
		isMark := next.exists() && next != n && step.address() == execOf(next).address()
		if step != nil && !isMark {
			lines[step.address()] = userLines[files.Position(*positionOf(n)).Line-1]
		}
	})
	return lines
}

func (s Step) address() uintptr { return *(*uintptr)(unsafe.Pointer(&s)) }
