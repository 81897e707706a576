package guard

import (
	"cmp"
	"path"
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"

	"hyperseed/kernel/internal/cell/front/syntax"
)

// A Frame is a call in a trace.
type Frame struct {
	Name  string
	Place syntax.Place
	// OuterCalls counts the further calls of a recursive function on the stack. A trace shows only the innermost.
	OuterCalls int
	function   *Function
}

// In a plugin, //line directives replace the file name of each function by the function's number,
// and its lines by those of the user's text. plugins leads from that number to the function.
var plugins sync.Map // []*Function, by package path

// LoopPrefix comes before the number in the code that takes over a loop from the interpreter.
const LoopPrefix = "loop"

// RegisterPlugin records a plugin's functions, in the order of their numbers. load is any function of that plugin.
func RegisterPlugin(load any, functions []*Function) { plugins.Store(packageOfPlugin(load), functions) }

func packageOfPlugin(load any) string {
	return packageOf(runtime.FuncForPC(reflect.ValueOf(load).Pointer()).Name())
}

func packageOf(function string) string {
	pkg, _, _ := strings.Cut(function, ".")
	return pkg
}

// CompiledFunction returns the cell's function that a frame of Go's stack belongs to, or nil.
// isLoop is set if the frame only runs one loop, for the interpreted call that comes next on the stack.
func CompiledFunction(frame runtime.Frame) (f *Function, isLoop bool) {
	functions, isPlugin := plugins.Load(packageOf(frame.Function))
	if !isPlugin {
		return nil, false
	}
	file, isLoop := strings.CutPrefix(path.Base(frame.File), LoopPrefix)
	number, err := strconv.Atoi(file)
	if err != nil {
		return nil, false
	}
	return functions.([]*Function)[number], isLoop
}

// A stackFrame is what a trace needs to know of a frame of Go's stack.
type stackFrame struct {
	name          string
	line          int
	compiled      *Function // see [CompiledFunction]
	isLoop        bool
	isInterpreter bool // the frame is the one that runs a [Call]
}

func (f *stackFrame) isCells() bool { return f.compiled != nil || f.isInterpreter }

// describe takes one of the addresses that runtime.Callers gives.
func describe(address uintptr) *stackFrame {
	frame, _ := runtime.CallersFrames([]uintptr{address}).Next()
	f := &stackFrame{name: frame.Function, line: frame.Line}
	f.compiled, f.isLoop = CompiledFunction(frame)
	f.isInterpreter = strings.HasSuffix(frame.Function, "/yaegi/steps.(*Frame).execute")
	return f
}

// goStack returns the frames of the calling goroutine, innermost first. A recursion may have millions.
func goStack() []*stackFrame {
	const usualFrame = 64 // bytes
	callers := make([]uintptr, max(256, stackInUse()/usualFrame))
	n := runtime.Callers(2, callers)
	for n == len(callers) {
		callers = make([]uintptr, 2*n)
		n = runtime.Callers(2, callers)
	}
	stack, described := make([]*stackFrame, n), map[uintptr]*stackFrame{}
	for i, address := range callers[:n] {
		if stack[i] = described[address]; stack[i] == nil {
			stack[i] = describe(address)
			described[address] = stack[i]
		}
	}
	return stack
}

// A trace lists each function once, with the line of its innermost call.
type trace []Frame

func (t *trace) add(f *Function, line func() int) {
	if i := slices.IndexFunc(*t, func(frame Frame) bool { return frame.function == f }); i >= 0 {
		(*t)[i].OuterCalls++
		return
	}
	place := f.Place
	reached := line()
	onlyCallsMain := f.Name == "" && reached == 0
	if place.Source != nil && !onlyCallsMain {
		place.Line = cmp.Or(reached, place.Line)
		*t = append(*t, Frame{Name: f.Name, Place: place, function: f})
	}
}

// merge returns the frames of cells in a part of Go's stack.
// call is the interpreted call that belongs to the first frame of the interpreter in that part.
func merge(stack []*stackFrame, call *Call) (merged trace) {
	inCompiledLoop := false
	for _, frame := range stack {
		if frame.compiled != nil {
			merged.add(frame.compiled, func() int { return frame.line })
			inCompiledLoop = frame.isLoop
		} else if frame.isInterpreter && call != nil {
			if !inCompiledLoop {
				merged.add(call.Body.Function, call.Line)
			}
			call, inCompiledLoop = call.Caller, false
		}
	}
	return merged
}

// currentTrace returns the calls of cells' functions that the calling goroutine is in.
func currentTrace() []Frame { return merge(goStack(), currentGoroutine().innermost) }

// panickedCall returns the innermost interpreted call at the start of the panic that has just been recovered.
func (g *goroutine) panickedCall() *Call {
	call := cmp.Or(g.panicked, g.innermost)
	g.panicked = nil
	return call
}

// traceOfPanic returns the trace of the panic that has just been recovered.
func (g *goroutine) traceOfPanic() []Frame {
	call := g.panickedCall()
	if wasRaisedAgain() {
		return g.raised
	}
	return merge(goStack(), call)
}

// wasRaisedAgain reports whether the panic that has just been recovered comes from [caughtPanic.raise].
func wasRaisedAgain() bool {
	var callers [24]uintptr
	for _, address := range callers[:runtime.Callers(2, callers[:])] {
		if frame := describe(address); frame.isCells() || frame.name == raiseName {
			return frame.name == raiseName
		}
	}
	return false
}

// traceOfCallback is [goroutine.traceOfPanic] for a panic that the engine has recovered. It leaves out
// the calls that lead to the engine, since the cell may report the error from another line.
func (g *goroutine) traceOfCallback() []Frame {
	whole := g.traceOfPanic()
	stack := goStack()
	start := max(0, slices.IndexFunc(stack, (*stackFrame).isCells))
	engine := slices.IndexFunc(stack[start:], func(f *stackFrame) bool { return strings.HasPrefix(f.name, "hyperseed/engine/") })
	if engine < 0 {
		return whole
	}
	outside := merge(stack[start+engine:], g.innermost)
	return whole[:max(0, len(whole)-len(outside))]
}
